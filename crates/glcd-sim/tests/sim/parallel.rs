//! The rules of the 8080 and 6800 buses.

use crate::pins::Direction::{Read, Write};
use crate::pins::*;
use crate::support::*;
use glcd_sim::{
    Config, Kind, Line, Measured, Module, ParallelTiming, Rule, Sim, St7527Config, St7527Interface,
};

const T6963C: Module = Module::T6963c240x128;
const KS0108: Module = Module::Ks0108_128x64;

/// Every parallel bus, with its limit: the T6963C's, the KS0108's, or one given to an ST7527.
fn buses(
    t6963c: u64,
    ks0108: u64,
    field: fn(&mut ParallelTiming) -> &mut u64,
) -> Vec<(Config, u64)> {
    let mut timing = ParallelTiming::T6963C;
    *field(&mut timing) = 123;
    let st7527 = |interface| St7527Config::module_80x80().interface(interface).into();
    vec![
        (T6963C.into(), t6963c),
        (Module::T6963c128x64.into(), t6963c),
        (KS0108.into(), ks0108),
        (Module::Ks0108_192x64.into(), ks0108),
        (st7527(St7527Interface::I8080(timing)), 123),
        (st7527(St7527Interface::M6800(timing)), 123),
    ]
}

fn slow_write(sim: &Sim) {
    prepare(sim, Write);
    pulse(sim, Write, LONG);
}

#[test]
fn a_short_pulse_is_caught() {
    for (config, limit) in buses(80, 450, |timing| &mut timing.pulse) {
        for direction in [Write, Read] {
            assert_timing(config.clone(), Rule::PulseWidth, limit, |sim, ns| {
                prepare(sim, direction);
                pulse(sim, direction, ns);
            });
        }
    }
}

#[test]
fn ce_can_be_the_strobe_and_has_the_same_width() {
    assert_timing(T6963C, Rule::PulseWidth, 80, |sim, ns| {
        drive(sim, 0x55);
        set(sim, Line::Wr, false);
        sim.advance(LONG);
        select(sim, true);
        sim.advance(ns);
        select(sim, false);
        assert_eq!(sim.counters().writes, 1);
    });
}

#[test]
fn e_has_a_low_time_and_a_cycle_time() {
    let strobe_again = |sim: &Sim, high, low| {
        prepare(sim, Read);
        pulse(sim, Read, high);
        sim.advance(low);
        strobe(sim, Read, true);
    };
    assert_timing(KS0108, Rule::PulseGap, 450, |sim, ns| {
        strobe_again(sim, LONG, ns)
    });
    assert_timing(KS0108, Rule::CycleTime, 1000, |sim, ns| {
        strobe_again(sim, ns / 2, ns - ns / 2)
    });
}

#[test]
fn the_register_select_has_a_set_up_and_a_hold_time() {
    for (config, limit) in buses(100, 140, |timing| &mut timing.address_setup) {
        assert_timing(config, Rule::AddressSetup, limit, |sim, ns| {
            prepare(sim, Write);
            register(sim, Kind::Command);
            sim.advance(ns);
            strobe(sim, Write, true);
        });
    }
    for (config, limit) in buses(10, 10, |timing| &mut timing.address_hold) {
        assert_timing(config, Rule::AddressHold, limit, |sim, ns| {
            slow_write(sim);
            sim.advance(ns);
            register(sim, Kind::Command);
        });
    }
}

#[test]
fn rw_and_the_selects_of_a_ks0108_count_as_address() {
    for line in [Line::Rw, Line::Cs2] {
        assert_timing(KS0108, Rule::AddressSetup, 140, |sim, ns| {
            select(sim, true);
            sim.advance(LONG);
            set(sim, line, true);
            sim.advance(ns);
            set(sim, Line::E, true);
        });
        assert_timing(KS0108, Rule::AddressHold, 10, |sim, ns| {
            slow_write(sim);
            sim.advance(ns);
            set(sim, line, true);
        });
    }
}

#[test]
fn an_address_that_changes_during_a_strobe_has_no_hold_time() {
    for module in [T6963C, KS0108] {
        let sim = Sim::new(module);
        prepare(&sim, Write);
        strobe(&sim, Write, true);
        sim.advance(LONG);
        register(&sim, Kind::Command);
        assert_eq!(found(&sim), [(Rule::AddressHold, 2 * LONG, time(0, 10))]);
    }
}

#[test]
fn data_has_a_set_up_and_a_hold_time() {
    for (config, limit) in buses(80, 200, |timing| &mut timing.data_setup) {
        assert_timing(config, Rule::DataSetup, limit, |sim, ns| {
            prepare(sim, Write);
            strobe(sim, Write, true);
            sim.advance(LONG);
            drive(sim, 0x54);
            sim.advance(ns);
            strobe(sim, Write, false);
        });
    }
    for (config, limit) in buses(40, 10, |timing| &mut timing.data_hold) {
        for change in [|sim: &Sim| drive(sim, 0x54), release] {
            assert_timing(config.clone(), Rule::DataHold, limit, |sim, ns| {
                slow_write(sim);
                sim.advance(ns);
                change(sim);
            });
        }
    }
}

#[test]
fn lines_that_change_with_an_edge_have_no_set_up_or_hold_time() {
    let sim = Sim::new(T6963C);
    sim.set_lines(
        &[(Line::Cd, true), (Line::Ce, false), (Line::Wr, false)],
        0xFF,
        0x9C,
    );
    sim.advance(100);
    sim.set_lines(&[(Line::Cd, false), (Line::Wr, true)], 0xFF, 0x00);
    let expected = [
        (Rule::AddressSetup, 0, time(0, 100)),
        (Rule::AddressHold, 100, time(0, 10)),
        (Rule::DataHold, 100, time(0, 40)),
    ];
    assert_eq!(found(&sim), expected);
    assert_eq!(sim.t6963c_registers().unwrap().display, 0xC);
}

#[test]
fn an_answer_is_junk_until_the_access_time() {
    for (config, limit) in buses(150, 320, |timing| &mut timing.access) {
        assert_timing(config, Rule::SampledEarly, limit, |sim, ns| {
            prepare(sim, Read);
            strobe(sim, Read, true);
            sim.advance(ns);
            sample(sim);
        });
    }
    let sim = Sim::new(KS0108);
    begin_at(&sim, 0, Read, Kind::Command);
    sim.advance(319);
    assert_ne!(sample(&sim), 0x20);
    sim.advance(1);
    assert_eq!((sample(&sim), sim.chip_output()), (0x20, Some(0x20)));
}

#[test]
fn an_answer_is_junk_after_the_strobe_and_then_the_bus_floats() {
    for (config, release_ns) in buses(50, 20, |timing| &mut timing.release) {
        let sim = power_up(config);
        prepare(&sim, Read);
        strobe(&sim, Read, true);
        sim.advance(LONG);
        let answer = sample(&sim);
        strobe(&sim, Read, false);
        for wait in [0, release_ns - 1] {
            sim.advance(wait);
            let late = sample(&sim);
            assert_ne!(late, answer);
            assert_eq!(
                found(&sim),
                [(Rule::SampledLate, sim.now_ns(), Measured::Byte(late))]
            );
        }
        sim.advance(1);
        assert_eq!(
            (sample(&sim), sim.chip_output(), found(&sim)),
            (0xFF, None, vec![])
        );
    }
}

#[test]
fn driving_the_bus_during_a_read_is_contention_each_time() {
    for module in [T6963C, KS0108] {
        let sim = Sim::new(module);
        prepare(&sim, Read);
        set(&sim, Line::D2, true);
        for _ in 0..2 {
            let began = sim.now_ns();
            pulse(&sim, Read, LONG);
            assert_eq!(
                found(&sim),
                [(Rule::Contention, began, Measured::Byte(0x04))]
            );
            sim.advance(LONG);
        }
    }
}

#[test]
fn driving_the_bus_before_the_chip_lets_go_is_contention() {
    for (config, release_ns) in buses(50, 20, |timing| &mut timing.release) {
        for (wait, contends) in [(release_ns - 1, true), (release_ns, false)] {
            let sim = power_up(config.clone());
            prepare(&sim, Read);
            pulse(&sim, Read, LONG);
            sim.advance(wait);
            drive(&sim, 0);
            let contention = (Rule::Contention, sim.now_ns(), Measured::Byte(0xFF));
            assert_eq!(found(&sim), Vec::from_iter(contends.then_some(contention)));
        }
    }
}

#[test]
fn reading_two_chips_at_once_is_contention() {
    let sim = Sim::new(KS0108);
    set(&sim, Line::Cs2, true);
    read_at(&sim, 1000, Kind::Command);
    assert_eq!(
        found(&sim),
        [(Rule::Contention, 1000, Measured::Byte(0xFF))]
    );
}

#[test]
fn rd_and_wr_together_do_neither() {
    let sim = Sim::new(T6963C);
    prepare(&sim, Write);
    for level in [false, true] {
        sim.set_lines(&[(Line::Rd, level), (Line::Wr, level)], 0xFF, 0x55);
        sim.advance(LONG);
    }
    assert_eq!(
        found(&sim),
        [(Rule::ReadAndWrite, LONG, Measured::Line(Line::Rd))]
    );
    assert_eq!((sim.counters().writes, sim.counters().reads), (0, 0));
}

#[test]
fn a_write_needs_all_eight_data_lines() {
    let sim = Sim::new(T6963C);
    address(&sim, Write, Kind::Data);
    sim.set_lines(&[], 0x7F, 0x01);
    sim.advance(LONG);
    pulse(&sim, Write, LONG);
    assert_eq!(
        found(&sim),
        [(Rule::UndrivenData, 2 * LONG, Measured::Byte(0x81))]
    );
}

#[test]
fn a_module_that_is_not_selected_ignores_the_bus() {
    for (config, _) in buses(0, 0, |timing| &mut timing.gap) {
        let sim = power_up(config);
        pulse(&sim, Write, 1);
        pulse(&sim, Read, 1);
        assert_eq!((found(&sim), sim.counters().strobes), (vec![], 0));
    }
}

#[test]
fn driving_a_line_that_the_module_lacks_is_caught() {
    let cases = [
        (Module::Ks0108_192x64, Line::Rst),
        (T6963C, Line::E),
        (Module::St7527_80x80, Line::A0),
        (Module::St7527_80x80, Line::D0),
    ];
    for (module, line) in cases {
        let sim = Sim::new(module);
        sim.advance(7);
        set(&sim, line, false);
        assert_eq!(found(&sim), [(Rule::NoSuchLine, 7, Measured::Line(line))]);
    }
}

#[test]
fn a_violation_prints_its_time_rule_and_value_and_the_list_is_bounded() {
    let sim = Sim::new(KS0108);
    prepare(&sim, Read);
    for _ in 0..1001 {
        pulse(&sim, Read, 300);
        sim.advance(LONG);
    }
    let violations = sim.violations();
    assert_eq!(
        violations[0].to_string(),
        "at 5300 ns: strobe too short (300 ns, limit 450 ns)"
    );
    assert_eq!((violations.len(), sim.counters().violations), (1000, 1001));
}
