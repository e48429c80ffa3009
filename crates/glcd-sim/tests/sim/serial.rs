//! The ST7527's serial timing and its three framings.

use crate::pins::{reset, select, set, shift};
use crate::support::*;
use glcd_sim::Line::{A0, Csb, Scl, Sda};
use glcd_sim::{Kind, Line, Module, Rule, Sim, St7527Config, St7527Interface};

/// Selects the chip, and sets each line after the pause that goes with it.
fn play(sim: &Sim, edges: &[(u64, Line, bool)]) {
    select(sim, true);
    for &(pause, line, level) in edges {
        sim.advance(pause);
        set(sim, line, level);
    }
}

fn strapped(interface: St7527Interface) -> St7527Config {
    St7527Config::module_80x80().interface(interface)
}

/// A selected chip in table 0, at the start of a clear RAM, whose cycles are logged.
fn listening(config: St7527Config) -> Sim {
    let sim = power_up(config);
    reset(&sim);
    clear_ram(&sim);
    sim.record_cycles();
    select(&sim, true);
    sim
}

fn received(sim: &Sim) -> Vec<(Kind, u8)> {
    assert_eq!(found(sim), []);
    let cycles = sim.take_cycles();
    cycles
        .iter()
        .map(|cycle| (cycle.kind, cycle.byte))
        .collect()
}

fn shift_bytes(sim: &Sim, bytes: &[u8]) {
    bytes.iter().for_each(|&byte| shift(sim, byte.into(), 8));
}

#[test]
fn each_serial_timing_holds_at_its_limit_and_no_further() {
    type Edges = fn(u64) -> Vec<(u64, Line, bool)>;
    const RISE: (u64, Line, bool) = (LONG, Scl, true);
    let cases: [(Rule, u64, Edges); 8] = [
        (Rule::CycleTime, 300, |ns| {
            vec![RISE, (ns / 2, Scl, false), (ns - ns / 2, Scl, true)]
        }),
        (Rule::PulseWidth, 80, |ns| vec![RISE, (ns, Scl, false)]),
        (Rule::PulseGap, 80, |ns| {
            vec![RISE, (LONG, Scl, false), (ns, Scl, true)]
        }),
        (Rule::PulseGap, 80, |ns| {
            vec![
                RISE,
                (LONG, Csb, true),
                (LONG, Scl, false),
                (0, Csb, false),
                (ns, Scl, true),
            ]
        }),
        (Rule::DataSetup, 40, |ns| {
            vec![(LONG, Sda, true), (ns, Scl, true)]
        }),
        (Rule::DataHold, 30, |ns| vec![RISE, (ns, Sda, true)]),
        (Rule::SelectSetup, 40, |ns| vec![(ns, Scl, true)]),
        (Rule::SelectHold, 300, |ns| vec![RISE, (ns, Csb, true)]),
    ];
    for (rule, limit, edges) in cases {
        assert_timing(Module::St7527_80x80, rule, limit, |sim, ns| {
            play(sim, &edges(ns))
        });
    }
}

#[test]
fn a0_is_timed_like_the_last_bit_of_a_byte() {
    let seven_bits = |sim: &Sim| {
        select(sim, true);
        shift(sim, 0x20 >> 1, 7);
    };
    let four_wire = || strapped(St7527Interface::FourWire);
    assert_timing(four_wire(), Rule::AddressSetup, 40, |sim, ns| {
        seven_bits(sim);
        play(sim, &[(LONG, A0, true), (ns, Scl, true)]);
    });
    assert_timing(four_wire(), Rule::AddressHold, 30, |sim, ns| {
        seven_bits(sim);
        play(sim, &[(LONG, Scl, true), (ns, A0, true)]);
    });
}

#[test]
fn a_nine_bit_word_is_a0_and_then_d7_to_d0() {
    let sim = listening(St7527Config::module_80x80());
    shift(&sim, 0x0E2, 9);
    shift(&sim, 0x1C1, 9);
    assert_eq!(received(&sim), [(Kind::Command, 0xE2), (Kind::Data, 0xC1)]);
    assert_eq!(ram(&sim, 0), [0, 0, 0xC1, 0]);
}

#[test]
fn csb_or_reset_drops_half_a_word_and_a_deselected_chip_is_deaf() {
    let sim = listening(St7527Config::module_80x80());
    shift(&sim, 0b1111, 4);
    select(&sim, false);
    shift(&sim, 0x1FF, 9);
    select(&sim, true);
    shift(&sim, 0x101, 9);
    shift(&sim, 0b111, 3);
    reset(&sim);
    shift(&sim, 0x102, 9);
    assert_eq!(received(&sim), [(Kind::Data, 1), (Kind::Data, 2)]);
    assert_eq!(sim.counters().partial_words, 1);
}

#[test]
fn four_wires_tell_data_by_a0() {
    let sim = listening(strapped(St7527Interface::FourWire));
    for level in [false, true] {
        set(&sim, A0, level);
        shift_bytes(&sim, &[0xE2]);
    }
    assert_eq!(received(&sim), [(Kind::Command, 0xE2), (Kind::Data, 0xE2)]);
}

#[test]
fn a_count_is_n_or_one_less() {
    for (one_less, bytes) in [(false, 0x123), (true, 0x124)] {
        let sim = listening(strapped(St7527Interface::Counted).count_is_one_less(one_less));
        shift_bytes(&sim, &[0x71, 0x62, 0x53]);
        assert_eq!(sim.st7527_registers().unwrap().data_left, bytes);
    }
    for (one_less, stored) in [(false, [0x40, 0x40, 0, 0]), (true, [0x40, 0x40, 0x40, 0])] {
        let sim = listening(strapped(St7527Interface::Counted).count_is_one_less(one_less));
        shift_bytes(&sim, &[0x70, 0x60, 0x52, 0x40, 0x40, 0x40, 0x40]);
        assert_eq!((ram(&sim, 0), found(&sim)), (stored, vec![]));
    }
}

#[test]
fn csb_ends_a_count_or_does_not() {
    for (ends, kind) in [(false, Kind::Data), (true, Kind::Command)] {
        let sim = listening(strapped(St7527Interface::Counted).csb_ends_count(ends));
        shift_bytes(&sim, &[0x70, 0x60, 0x52, 0x41]);
        play(&sim, &[(LONG, Csb, true), (LONG, Csb, false)]);
        shift_bytes(&sim, &[0x42]);
        assert_eq!(received(&sim)[3..], [(Kind::Data, 0x41), (kind, 0x42)]);
    }
}

#[test]
fn reset_ends_a_count() {
    let sim = listening(strapped(St7527Interface::Counted));
    shift_bytes(&sim, &[0x70, 0x60, 0x55]);
    reset(&sim);
    shift_bytes(&sim, &[0x42]);
    assert_eq!(received(&sim)[3..], [(Kind::Command, 0x42)]);
}
