//! Pins, delays, counters, and two modules on one bus.

use crate::pins::*;
use crate::support::*;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use glcd_sim::{ConfigError, Floating, Kind, Line, Measured, Module, PinMode, Rule, Sim};

#[test]
fn a_pin_drives_its_line_as_its_mode_says() {
    // The wire after a high is written, and the contention when the chip then answers.
    let cases = [
        (PinMode::PushPull, true, 1),
        (PinMode::OpenDrain, true, 0),
        (PinMode::Switched, false, 0),
    ];
    for (mode, high, contention) in cases {
        let sim = Sim::new(Module::Ks0108_128x64);
        sim.set_floating(Floating::PullDown);
        let [.., mut d7] = sim.data_pins(mode);
        d7.set_high().unwrap();
        assert_eq!(d7.is_high(), Ok(high));
        begin_at(&sim, 0, Direction::Read, Kind::Command);
        assert_eq!(found(&sim).len(), contention);
        sim.advance(LONG);
        assert_eq!(d7.is_low(), Ok(true));
    }
}

#[test]
fn a_switched_pin_drives_its_last_level_while_it_is_an_output() {
    let sim = Sim::new(Module::T6963c128x64);
    let [mut d0, ..] = sim.data_pins(PinMode::Switched);
    d0.set_low().unwrap();
    d0.set_as_output().unwrap();
    assert_eq!(sim.data_wires(), 0xFE);
    d0.set_as_input().unwrap();
    assert_eq!(sim.data_wires(), 0xFF);
}

#[test]
fn a_pin_call_takes_the_time_set_for_it_before_it_acts() {
    assert_limit(Module::T6963c128x64, Rule::PulseWidth, 80, |sim, ns| {
        prepare(sim, Direction::Write);
        sim.set_operation_cost_ns(ns as u32);
        pulse(sim, Direction::Write, 0);
    });
}

#[test]
fn a_delay_is_exact_or_up_to_a_tick_early() {
    let sim = Sim::new(Module::T6963c128x64);
    sim.delay().delay_ms(5000);
    sim.advance_to(0);
    assert_eq!(sim.now_ns(), 5_000_000_000);

    let mut delay = sim.tick_delay(1000);
    let mut waits = [0; 200].map(|_| {
        let before = sim.now_ns();
        delay.delay_ns(1450);
        sim.now_ns() - before
    });
    waits.sort_unstable();
    assert!(matches!(waits, [1001..1100, .., 1900..=2000]), "{waits:?}");
}

#[test]
fn counters_and_the_log_tell_what_went_over_the_bus() {
    let sim = Sim::new(Module::Ks0108_128x64);
    commands(&sim, &[0x3F]);
    let before = sim.counters();
    sim.record_cycles();
    feed(&sim, 0b11, Kind::Command, &[0x40]);
    feed(&sim, 0b10, Kind::Data, &[1, 2]);
    status(&sim);
    read::<4>(&sim);
    let cost = sim.counters() - before;
    assert_eq!(
        (cost.writes, cost.commands, cost.status_reads, cost.reads),
        (3, 1, 1, 4)
    );
    assert_eq!(cost.time_ns, sim.now_ns() - 1000);
    let log: Vec<_> = sim
        .take_cycles()
        .iter()
        .map(|c| (c.chips, c.kind, c.byte))
        .collect();
    assert_eq!(
        log,
        [
            (3, Kind::Command, 0x40),
            (2, Kind::Data, 1),
            (2, Kind::Data, 2)
        ]
    );
    assert_eq!(sim.take_cycles(), []);
}

#[test]
fn modules_on_one_bus_take_only_what_they_are_selected_for() {
    let first = Sim::new(Module::T6963c240x128);
    let second = first
        .attach(Module::T6963c128x64, &[Line::Cd, Line::Wr, Line::Rd])
        .unwrap();
    let displays = || [&first, &second].map(|sim| sim.t6963c_registers().unwrap().display);
    commands(&first, &[0x94]);
    commands(&second, &[0x98]);
    assert_eq!((displays(), first.now_ns()), ([4, 8], second.now_ns()));

    select(&second, true);
    write_at(&first, 100_000, Kind::Command, 0x9C);
    assert_eq!(
        (displays(), found(&first), found(&second)),
        ([12, 12], vec![], vec![])
    );
    read_at(&first, 200_000, Kind::Command);
    for sim in [&first, &second] {
        assert_eq!(
            found(sim),
            [(Rule::Contention, 200_000, Measured::Byte(0xFF))]
        );
    }
    let error = first.attach(Module::Ks0108_128x64, &[Line::E]).unwrap_err();
    assert_eq!(error, ConfigError::Line(Line::E));
}
