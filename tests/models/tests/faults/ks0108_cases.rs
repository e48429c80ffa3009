//! Faults that people meet only with the KS0108.

use embedded_graphics::Drawable;
use embedded_hal::digital::OutputPin;
use glcd_bus::Timing;
use glcd_sim::{Fault, Ks0108Config, Line, Module, Picture, Rule, Sim};
use glcd_tests::{assert_shows, blank};
use ks0108::{
    Error, Frame128x64, Ks0108, Module128x64, Module192x64, SelectTable, Strip192x64, TestPattern,
};

use crate::{rig::Rig, scene::Scene};

const MILLISECOND_NS: u64 = 1_000_000;

fn rigs() -> impl Iterator<Item = Rig> {
    Rig::all().filter(|rig| rig.is_ks0108())
}

fn test_pattern(sim: &Sim) -> Picture {
    let mut picture = blank(sim);
    let Ok(()) = TestPattern.draw(&mut picture);
    picture
}

#[test]
fn swapped_thirds_show_in_the_test_pattern_and_the_right_table_cures_them() {
    // The part of each chip's columns that holds its number.
    let number = |glass: &Picture, chip: u32| {
        Picture::from_fn(16, 16, |x, y| glass.get(chip * 64 + 24 + x, 42 + y))
    };
    let orders = [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    for codes in orders {
        let sim = Sim::try_new(Ks0108Config::encoded(&codes)).unwrap();
        let show = |table: SelectTable| {
            let builder = Ks0108::builder(sim.bus_6800(), Module192x64).select(table);
            let mut lcd = builder.init().unwrap();
            lcd.draw_strips(&mut Strip192x64::new(), |strip| TestPattern.draw(strip))
                .unwrap();
        };
        show(SelectTable::new([0, 1, 2]).idle_at(3));
        let (glass, right) = (sim.glass(), test_pattern(&sim));
        let read_off = |chip| (0..3).find(|&n| number(&right, n) == number(&glass, chip));
        let numbers = [0, 1, 2].map(|chip| read_off(chip).unwrap() as u8);
        assert_eq!(numbers, codes);

        show(SelectTable::new(numbers).idle_at(3));
        assert_shows(&sim, &right);
    }
}

#[test]
fn pixels_do_not_shift_with_zero_cost_pins_at_any_legal_clock() {
    for rig in rigs() {
        for clock_hz in (50_000..=400_000).step_by(14_000) {
            let sim = rig.power_up();
            sim.inject(Fault::Clock(clock_hz)).unwrap();
            Scene::on(&sim, rig.start(&sim));
            assert_eq!(sim.counters().lost_bytes, 0);
        }
    }
}

#[test]
fn a_clone_that_needs_doubled_times_works_with_the_slow_preset() {
    let show_with = |timing| {
        let sim = Sim::try_new(Ks0108Config::module_128x64().timing_percent(200)).unwrap();
        let builder = Ks0108::builder(sim.bus_6800().with_timing(timing), Module128x64);
        if let Ok(mut lcd) = builder.reset_pin(sim.pin(Line::Rst)).init() {
            let mut frame = Frame128x64::new();
            let Ok(()) = TestPattern.draw(&mut frame);
            lcd.flush(&mut frame).unwrap();
        }
        sim
    };
    assert_ne!(show_with(Timing::M6800).violations(), []);
    let sim = show_with(Timing::M6800_SLOW);
    assert_shows(&sim, &test_pattern(&sim));
}

#[test]
fn a_cold_start_that_ignores_commands_for_250_ms_is_waited_out() {
    for rig in rigs() {
        // The short ones end at each point of the first tries.
        let short = (0..1_500_000).step_by(20_000);
        for deaf_ns in short.chain([100 * MILLISECOND_NS, 250 * MILLISECOND_NS]) {
            let sim = rig.power_up();
            sim.inject(Fault::SlowStart(deaf_ns)).unwrap();
            let lcd = rig.start(&sim);
            assert!(!rig.polled || sim.now_ns() < deaf_ns + 30 * MILLISECOND_NS);
            assert_shows(&sim, &blank(&sim));
            Scene::on(&sim, lcd);
        }
    }
}

#[test]
fn a_cold_start_that_outlasts_the_limit_is_an_error_until_the_limit_is_raised() {
    let sim = Sim::new(Module::Ks0108_128x64);
    sim.inject(Fault::SlowStart(900 * MILLISECOND_NS)).unwrap();
    let builder = Ks0108::builder(sim.bus_6800(), Module128x64);
    let failed = builder.init().unwrap_err();
    let (chip, status) = (0, 0x20);
    assert_eq!(failed.error, Error::NoResponse { chip, status });
    assert!((300..400).contains(&(sim.now_ns() / MILLISECOND_NS)));
    failed.builder.startup_ms(600).init().unwrap();
}

#[test]
fn init_confirms_that_display_on_took_effect_in_every_chip() {
    let builder = |sim: &Sim| Ks0108::builder(sim.bus_6800(), Module192x64);
    let healthy = Sim::new(Module::Ks0108_192x64);
    builder(&healthy).init().unwrap();
    for chip in 0..3 {
        let sim = Sim::new(Module::Ks0108_192x64);
        let display_on = healthy.counters().strobes - 6 + u64::from(chip);
        sim.inject(Fault::LostStrobe(display_on)).unwrap();
        let (failed, status) = (builder(&sim).init().unwrap_err(), 0x20);
        assert_eq!(failed.error, Error::NoResponse { chip, status });
        failed.builder.init().unwrap();
    }
}

#[test]
fn status_sampled_after_e_falls_is_junk_and_driving_during_a_read_is_contention() {
    let sim = Sim::new(Module::Ks0108_128x64);
    let set = |line, high: bool, wait_ns| {
        sim.pin(line).set_state(high.into()).unwrap();
        sim.advance(wait_ns);
    };
    let rules = || Vec::from_iter(sim.take_violations().iter().map(|seen| seen.rule));
    set(Line::Cs1, true, 0);
    set(Line::Rw, true, 200);
    set(Line::E, true, 500);
    assert_eq!((sim.port().read(), rules()), (Ok(0x20), vec![]));
    set(Line::E, false, 0);
    assert_ne!(sim.port().read(), Ok(0x20));
    assert_eq!(rules(), [Rule::SampledLate]);

    sim.advance(1_000);
    sim.port().drive(0x00).unwrap();
    set(Line::E, true, 500);
    assert_eq!(rules(), [Rule::Contention]);
}

#[test]
fn read_back_is_not_one_byte_off_with_a_stale_output_latch() {
    for wraps in [false, true] {
        let sim = Sim::try_new(Ks0108Config::module_128x64().column_wraps(wraps)).unwrap();
        let builder = Ks0108::builder(sim.bus_6800(), Module128x64);
        let mut lcd = builder.init().unwrap();
        lcd.write_ram(5, 0, &Vec::from_iter(100..228)).unwrap();
        for x in [0, 63, 64, 127] {
            let (mut byte, expected) = ([0], 100 + x as u8);
            lcd.read_ram(0, x, &mut byte).unwrap();
            assert_ne!(sim.ks0108_registers(x / 64).unwrap().output, expected);
            lcd.read_ram(5, x, &mut byte).unwrap();
            assert_eq!(byte, [expected]);
        }
        assert_eq!(sim.violations(), []);
    }
}
