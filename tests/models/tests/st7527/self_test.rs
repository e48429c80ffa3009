//! Wiring faults on the parallel buses.

use glcd_bus::Readable;
use glcd_sim::{Fault, Line, Pin};
use glcd_tests::{assert_shows, blank};
use st7527::{Diagnosis, Module80x80};

use crate::{
    rig::{Setup, builder, config, timed_commands},
    wires::{PARALLEL, Wire},
};

const DATA: [Line; 8] = {
    use Line::*;
    [D0, D1, D2, D3, D4, D5, D6, D7]
};

/// Also checks that nothing which reached the chip could have started its voltages.
fn diagnose(wire: Wire, fault: Fault) -> Diagnosis {
    let sim = wire.module(config::<Module80x80>());
    sim.inject(fault).unwrap();
    sim.record_cycles();
    let mut builder: Setup<Module80x80, Pin, Readable> = builder(wire, &sim);
    let diagnosis = builder.self_test().unwrap();
    let mut table = 0;
    for (opcode, _) in timed_commands(&sim) {
        match opcode {
            0x20..=0x3F => table = opcode & 3,
            0x46 | 0x47 => assert_ne!(table, 1, "{fault:?} started the regulator"),
            _ => {}
        }
    }
    diagnosis
}

#[test]
fn sound_wiring_is_healthy_and_then_starts() {
    for wire in PARALLEL {
        for dummy_read in [true, false] {
            let sim = wire.module(config::<Module80x80>().dummy_read(dummy_read));
            let mut builder: Setup<Module80x80, Pin, Readable> = builder(wire, &sim);
            assert_eq!(builder.self_test(), Ok(Diagnosis::Healthy));
            builder.init().unwrap();
            assert_shows(&sim, &blank(&sim));
        }
    }
}

#[test]
fn a_stuck_bridged_or_swapped_data_line_is_named() {
    for wire in PARALLEL {
        for (a, first) in (0..).zip(DATA) {
            let stuck = [false, true].map(|high| diagnose(wire, Fault::Stuck(first, high)));
            assert_eq!(stuck, [Diagnosis::StuckLow(a), Diagnosis::StuckHigh(a)]);
            for (b, second) in (0..).zip(DATA).skip(usize::from(a) + 1) {
                let faults = [Fault::Bridged(first, second), Fault::Swapped(first, second)];
                let expected = [Diagnosis::Bridged(a, b), Diagnosis::Swapped(a, b)];
                assert_eq!(faults.map(|fault| diagnose(wire, fault)), expected);
            }
        }
    }
}

#[test]
fn a_fault_that_the_port_cannot_see_is_named_rightly_or_called_silent() {
    for wire in PARALLEL {
        let absent = diagnose(wire, Fault::AbsentModule);
        assert!(matches!(absent, Diagnosis::Silent { chip: 0, .. }));
        for (number, line) in (0..).zip(DATA) {
            for (high, named) in [
                (false, Diagnosis::StuckLow(number)),
                (true, Diagnosis::StuckHigh(number)),
            ] {
                let found = diagnose(wire, Fault::StuckAtModule(line, high));
                let silent = matches!(found, Diagnosis::Silent { .. });
                assert!(found == named || silent, "{named}: {found}");
            }
        }
    }
}
