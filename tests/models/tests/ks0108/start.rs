//! The builder: what it refuses, how it starts a module, and how it gives the pins back.

use embedded_hal::digital::InputPin;
use glcd_sim::{BusError, Fault, Floating, Ks0108Config, Line, Module, Sim};
use glcd_tests::{assert_shows, blank};
use ks0108::{
    Command, ConfigError, Error, Field, Frame128x64, Frame192x64, Ks0108, Module128x64,
    Module192x64, SelectTable,
    bus::{Burst, Bus, ParallelBus, Readable, Rules, WriteOnly6800},
};

use crate::{each_reading, power_up, registers, show_noise, start, three_chips};

#[test]
fn init_leaves_every_chip_blank_on_and_unscrolled() {
    for (sim, with_reset) in each_reading().flat_map(|sim| [(sim.clone(), true), (sim, false)]) {
        let builder = Ks0108::builder(sim.bus_6800(), Module192x64);
        if with_reset {
            builder.reset_pin(sim.pin(Line::Rst)).init().unwrap();
        } else {
            builder.init().unwrap();
        }
        assert_shows(&sim, &blank(&sim));
        for chip in (0..3).map(|chip| registers(&sim, chip)) {
            assert_eq!((chip.on, chip.start_line), (true, 0));
        }
        (0..3 * 512).for_each(|address| assert_eq!(sim.poke(address, 0xFF), Some(0)));
    }
}

#[test]
fn random_ram_is_shown_for_far_less_than_the_glass_takes_to_respond() {
    let sim = Sim::new(Module::Ks0108_192x64);
    sim.record_cycles();
    start(&sim, Module192x64);
    let cycles = sim.take_cycles();
    let first = |byte| cycles.iter().find(|cycle| cycle.byte == byte).unwrap();
    assert!(first(0x3E).time_ns - first(0x3F).time_ns < 50_000);
    // From then on the display is off until the last byte is cleared.
    let clearing = first(0x3E).time_ns..cycles.iter().rfind(|c| c.byte == 0).unwrap().time_ns;
    let mut switched_on = cycles.iter().filter(|cycle| cycle.byte == 0x3F);
    assert!(!switched_on.any(|cycle| clearing.contains(&cycle.time_ns)));
}

#[test]
fn a_module_with_no_reset_pin_starts_again_from_any_state() {
    let (sim, mut lcd) = three_chips();
    show_noise(&sim, &mut lcd, &mut Frame192x64::new());
    lcd.send_to(0, Command::DisplayOn(false)).unwrap();
    lcd.send(Command::StartLine(Field::of::<33>())).unwrap();
    let mut lcd = start(&sim, Module192x64);
    assert_shows(&sim, &blank(&sim));
    show_noise(&sim, &mut lcd, &mut Frame192x64::new());
}

#[test]
fn the_reset_pin_is_pulsed_and_left_high() {
    let sim = Sim::new(Module::Ks0108_128x64);
    start(&sim, Module128x64);
    // Instructions now reach no chip, so only a reset can turn them off.
    sim.inject(Fault::Stuck(Line::E, false)).unwrap();
    let builder = Ks0108::builder(sim.write_only_6800(), Module128x64);
    builder.reset_pin(sim.pin(Line::Rst)).init().unwrap();
    assert_eq!([0, 1].map(|chip| registers(&sim, chip).on), [false; 2]);
    assert_eq!(sim.pin(Line::Rst).is_high(), Ok(true));
    assert_eq!(sim.violations(), []);
}

#[test]
fn a_reset_pin_that_fails_is_named_with_its_own_error() {
    for operation in 0..2 {
        let [sim, elsewhere] = [Module::Ks0108_128x64; 2].map(Sim::new);
        elsewhere.inject(Fault::ErrorAt(operation)).unwrap();
        let builder = Ks0108::builder(sim.bus_6800(), Module128x64);
        let failed = builder.reset_pin(elsewhere.pin(Line::Rst)).init();
        let (failed, cause) = (failed.unwrap_err(), BusError::Injected { operation });
        assert_eq!(failed.error, Error::ResetPin(cause));
        assert!(failed.to_string().contains("reset pin failed: Injected"));
    }
}

#[test]
fn settings_made_before_the_reset_pin_is_given_are_kept() {
    let sim = power_up(Ks0108Config::one_line_each(&[Line::Cs1, Line::Cs2], false));
    let builder = Ks0108::builder(sim.write_only_6800(), Module128x64)
        .select(SelectTable::active_low::<2>())
        .clock_hz(250_000)
        .startup_ms(0);
    builder.reset_pin(sim.pin(Line::Rst)).init().unwrap();
    assert!(registers(&sim, 0).on && registers(&sim, 1).on);
    assert!(sim.now_ns() < 8_000_000, "{} ns", sim.now_ns());
}

#[test]
fn a_set_up_that_cannot_work_is_refused_before_any_pin_moves() {
    let sim = Sim::new(Module::Ks0108_128x64);
    let builder = || {
        let [rs, e, cs1, cs2] = [Line::Rs, Line::E, Line::Cs1, Line::Cs2].map(|l| sim.pin(l));
        let cs = (cs1, cs2);
        let bus = ParallelBus::new(sim.port(), WriteOnly6800 { rs, e, cs }, sim.delay());
        Ks0108::builder(bus, Module128x64)
    };
    let with = |table| builder().select(table);
    use ConfigError::{ChipCount, Clock, SharedPattern, TooFewSelectLines};
    for (builder, cause, words) in [
        (with(SelectTable::new([1])), ChipCount, "64 columns"),
        (with(SelectTable::new([0, 1, 2])), ChipCount, "64 columns"),
        (with(SelectTable::new([1, 1])), SharedPattern, "same select"),
        (with(SelectTable::new([1, 4])), TooFewSelectLines, "lines"),
        (builder().clock_hz(0), Clock, "50 to 400 kHz"),
        (builder().clock_hz(49_999), Clock, "50 to 400 kHz"),
        (builder().clock_hz(400_001), Clock, "50 to 400 kHz"),
    ] {
        let failed = builder.init().unwrap_err();
        assert!(failed.to_string().contains(words), "{failed}");
        assert_eq!(Error::from(failed), Error::<_>::Config(cause));
    }
    assert_eq!(sim.counters().operations, 0);
}

#[test]
fn another_select_table_can_be_tried_after_a_failed_start() {
    let sim = power_up(Ks0108Config::one_line_each(&[Line::Cs1, Line::Cs2], false));
    let wrong = SelectTable::new([0b11, 0b01]);
    let builder = Ks0108::builder(sim.bus_6800(), Module128x64).startup_ms(0);
    let failed = builder.select(wrong).init().unwrap_err();
    let right = SelectTable::active_low::<2>();
    let mut lcd = failed.builder.select(right).init().unwrap();
    show_noise(&sim, &mut lcd, &mut Frame128x64::new());
}

/// A bus from another crate that says that it can read, and left the call out.
#[derive(Debug)]
struct Boastful;

impl Bus for Boastful {
    type Error = ();
    type Wiring = Readable;
    const SELECT_LINES: u8 = 2;

    fn write(&mut self, _: &[Burst<'_>], _: &Rules) -> Result<(), ks0108::bus::Fault<()>> {
        Ok(())
    }

    fn delay_ns(&mut self, _: u32) {}
}

#[test]
fn a_bus_that_refuses_to_read_is_named() {
    let mut lcd = Ks0108::builder(Boastful, Module128x64).init().unwrap();
    let error = lcd.status(0).unwrap_err();
    assert_eq!(error, Error::Config(ConfigError::CannotRead));
    assert!(error.to_string().contains("refused to read"));
}

#[test]
fn release_gives_back_working_pins_and_keeps_the_picture() {
    let sim = Sim::new(Module::Ks0108_128x64);
    let builder = Ks0108::builder(sim.bus_6800(), Module128x64).reset_pin(sim.pin(Line::Rst));
    let (bus, reset) = builder.release();
    let builder = Ks0108::builder(bus, Module128x64).reset_pin(reset.unwrap());
    let (bus, reset) = builder.init().unwrap().release();
    assert_eq!(reset.unwrap().is_high(), Ok(true));

    let mut lcd = Ks0108::builder(bus, Module128x64).init().unwrap();
    let picture = show_noise(&sim, &mut lcd, &mut Frame128x64::new());
    assert!(lcd.release().1.is_none());
    assert_shows(&sim, &picture);
}

#[test]
fn a_missing_chip_is_named_with_what_its_lines_read() {
    for chip in 0..4 {
        let errors = [
            (Floating::PullUp, Error::Timeout { chip, status: 0xFF }),
            (Floating::PullDown, Error::NoResponse { chip, status: 0 }),
        ];
        for (floating, error) in errors {
            let sim = power_up(Ks0108Config::encoded(&[0, 1, 2, 3]));
            sim.set_floating(floating);
            sim.inject(Fault::AbsentChip(chip)).unwrap();
            let builder = Ks0108::builder(sim.bus_6800(), ks0108::Module256x64);
            assert_eq!(builder.startup_ms(0).init().unwrap_err().error, error);
        }
    }
}
