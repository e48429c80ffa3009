//! One to four chips, every select scheme, and every legal clock.

use embedded_graphics::prelude::*;
use glcd_sim::{
    Ks0108Config,
    Line::{Cs1, Cs2, Cs3, Cs4},
    Module, Picture, Sim,
};
use glcd_tests::{assert_shows, blank, paint};
use ks0108::{
    Diagnosis, Frame192x64, Ks0108, Module64x64, Module128x64, Module192x64, Module256x64, Panel,
    SelectTable, Strip, page_frame,
};

use crate::{power_up, show_noise, start};

/// Starts, draws, reads back and switches a module with both wirings.
#[track_caller]
fn assert_works<P: Panel + Copy>(panel: P, table: SelectTable, config: Ks0108Config) {
    let sim = power_up(config.clone());
    let mut builder = Ks0108::builder(sim.bus_6800(), panel).select(table);
    assert_eq!(builder.self_test(), Ok(Diagnosis::Healthy));
    let (mut lcd, mut frame) = (builder.init().unwrap(), P::Frame::default());
    assert_shows(&sim, &blank(&sim));
    show_noise(&sim, &mut lcd, &mut frame);
    assert_eq!(lcd.verify(&mut frame), Ok(0));
    lcd.set_display_on(false).unwrap();
    assert_shows(&sim, &blank(&sim));

    let sim = power_up(config);
    let builder = Ks0108::builder(sim.write_only_6800(), panel).select(table);
    let mut lcd = builder.init().unwrap();
    assert_shows(&sim, &blank(&sim));
    show_noise(&sim, &mut lcd, &mut frame);
    lcd.set_display_on(false).unwrap();
    assert_shows(&sim, &blank(&sim));
}

#[test]
fn each_preset_drives_its_module() {
    let one_chip = Ks0108Config::one_line_each(&[Cs1], true);
    assert_works(Module64x64, Module64x64::SELECT, one_chip);
    let two_chips = Ks0108Config::module_128x64();
    assert_works(Module128x64, Module128x64::SELECT, two_chips);
    let three_chips = Ks0108Config::module_192x64();
    assert_works(Module192x64, Module192x64::SELECT, three_chips);
    let four_chips = Ks0108Config::encoded(&[0, 1, 2, 3]);
    assert_works(Module256x64, Module256x64::SELECT, four_chips);
}

#[test]
fn one_line_for_each_chip_in_either_polarity() {
    let each = |chips, active| Ks0108Config::one_line_each(&[Cs1, Cs2, Cs3, Cs4][..chips], active);
    assert_works(Module64x64, SelectTable::active_low::<1>(), each(1, false));
    assert_works(Module128x64, SelectTable::active_low::<2>(), each(2, false));
    assert_works(Module192x64, SelectTable::active_low::<3>(), each(3, false));
    assert_works(Module256x64, SelectTable::active_low::<4>(), each(4, false));
    assert_works(Module192x64, SelectTable::active_high::<3>(), each(3, true));
    assert_works(Module256x64, SelectTable::active_high::<4>(), each(4, true));
}

#[test]
fn one_line_for_each_chip_in_another_order() {
    let table = SelectTable::new([0b10, 0b01]).broadcast_at(0b11);
    let config = Ks0108Config::one_line_each(&[Cs2, Cs1], true);
    assert_works(Module128x64, table, config);
    let table = SelectTable::new([0b011, 0b110, 0b101]).idle_at(0b111);
    let config = Ks0108Config::one_line_each(&[Cs3, Cs1, Cs2], false);
    assert_works(Module192x64, table.broadcast_at(0), config);
}

#[test]
fn one_line_for_two_chips() {
    for left in [false, true] {
        let table = SelectTable::new([left.into(), (!left).into()]);
        let config = Ks0108Config::new(&[&[(Cs1, left)], &[(Cs1, !left)]]);
        assert_works(Module128x64, table, config);
    }
}

#[test]
fn two_lines_for_three_or_four_chips() {
    let codes = [0b00, 0b10, 0b01];
    let table = SelectTable::new(codes).idle_at(0b11);
    assert_works(Module192x64, table, Ks0108Config::encoded(&codes));
    let codes = [0b00, 0b10, 0b11, 0b01];
    let table = SelectTable::new(codes);
    assert_works(Module256x64, table, Ks0108Config::encoded(&codes));
}

#[test]
fn one_chip_that_is_always_selected() {
    let config = Ks0108Config::new(&[&[]]);
    assert_works(Module64x64, SelectTable::new([0]), config);
}

#[test]
fn write_only_wiring_waits_just_long_enough_at_the_clock_it_is_told() {
    for clock_hz in (50_000..=400_000).step_by(17_500).chain([50_001, 399_999]) {
        let sim = power_up(Ks0108Config::module_192x64().clock_hz(clock_hz));
        let builder = Ks0108::builder(sim.write_only_6800(), Module192x64);
        let mut lcd = builder.clock_hz(clock_hz).init().unwrap();
        sim.record_cycles();
        show_noise(&sim, &mut lcd, &mut Frame192x64::new());

        let to_left_chip = sim.take_cycles().into_iter().filter(|c| c.chips == 1);
        let latched: Vec<_> = to_left_chip.map(|cycle| cycle.time_ns).collect();
        let busy_ns = 3_000_000_000u64.div_ceil(clock_hz.into());
        // Two data bytes: the chip's busy time, and then the 450 ns strobe.
        assert_eq!(latched[11] - latched[10], busy_ns + 450, "{clock_hz} Hz");
    }
}

#[test]
fn write_only_wiring_told_too_fast_a_clock_loses_bytes() {
    let sim = Sim::new(Module::Ks0108_192x64);
    let builder = Ks0108::builder(sim.write_only_6800(), Module192x64);
    builder.clock_hz(300_000).init().unwrap();
    assert_ne!(sim.counters().lost_bytes, 0);
}

/// Neither side fills its chips.
struct Outsider;

impl Panel for Outsider {
    type Frame = page_frame!(150, 37);
    const SELECT: SelectTable = SelectTable::active_low::<3>();
}

#[test]
fn another_crate_can_define_a_panel() {
    let sim = power_up(Ks0108Config::one_line_each(&[Cs1, Cs2, Cs3], false));
    let (mut lcd, mut frame) = (start(&sim, Outsider), <Outsider as Panel>::Frame::new());
    assert_eq!(frame.size(), Size::new(150, 37));
    let stripes = |period| move |x, y| x < 150 && y < 37 && (x + 2 * y) % period == 0;

    let picture = Picture::from_fn(192, 64, stripes(3));
    paint(&mut frame, &picture);
    lcd.flush(&mut frame).unwrap();
    assert_shows(&sim, &picture);
    assert_eq!(lcd.verify(&mut frame), Ok(0));

    let picture = Picture::from_fn(192, 64, stripes(5));
    let mut strip = Strip::<page_frame!(150, 16), 37>::new();
    let draw = |strip: &mut _| {
        paint(strip, &picture);
        Ok(())
    };
    lcd.draw_strips(&mut strip, draw).unwrap();
    assert_shows(&sim, &picture);
}
