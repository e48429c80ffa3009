//! Polling, pacing and turnaround on the 8080 and 6800 buses.

use std::{cell::Cell, rc::Rc};

use embedded_hal::digital::OutputPin;
use fastrand::Rng;
use glcd_bus::{Burst, Bus, Fault, FnPort, NoPin, ParallelBus, Pins8080, Register, Rules, Timing};
use glcd_sim::{Floating, Kind, Ks0108Config, Line, Rule, Sim};
use glcd_tests::cost;

use crate::{
    chip::{Chip, TIMEOUT_NS, is_high, ram, random_bytes},
    rig::{Call, Rig, over_interface, polled, write_only},
};

const CHIPS: [Chip; 2] = [Chip::T6963c, Chip::Ks0108];

#[test]
fn polling_follows_any_chip_clock_untold() {
    for (chip, clocks) in [
        (Chip::T6963c, [400_000, 5_500_000]),
        (Chip::Ks0108, [50_000, 400_000]),
    ] {
        let [slow_ns, fast_ns] = clocks.map(|hz| {
            let mut rig = polled("a port", chip, Sim::port);
            rig.sim.inject(glcd_sim::Fault::Clock(hz)).unwrap();
            rig.assert_stores(&[0x5A; 16]);
            rig.sim.now_ns()
        });
        assert!(slow_ns > 5 * fast_ns, "{chip:?}: {slow_ns}, {fast_ns}");
    }
}

#[test]
fn write_only_wiring_waits_the_busy_time_and_no_longer() {
    let busy_ns = Chip::Ks0108.rules().busy_ns;
    let mut rig = write_only("a port", Chip::Ks0108, Sim::port);
    rig.assert_stores(&[1, 2, 3]);
    assert_eq!(rig.sim.counters().status_reads, 0);

    let bursts = rig.chip.storing(&[1, 2, 3]);
    let hasty = rig.chip.rules().busy_for(busy_ns - 1);
    rig.call_with(Call::Write(&bursts), &hasty).unwrap();
    assert_eq!(rig.sim.violations()[0].rule, Rule::WriteWhileBusy);
}

#[test]
fn rules_with_no_mask_poll_nothing() {
    let mut rig = polled("a port", Chip::Ks0108, Sim::port);
    let bursts = [rig.chip.burst(Kind::Command, &[0x3F])];
    rig.call_with(Call::Write(&bursts), &Rules::new(0)).unwrap();
    let counters = rig.sim.counters();
    assert_eq!((counters.writes, counters.status_reads), (1, 0));
}

#[test]
fn a_silent_chip_times_out_with_its_select_and_status() {
    for (chip, floating, status) in [
        (Chip::T6963c, Floating::PullDown, 0x00),
        (Chip::Ks0108, Floating::PullUp, 0xFF),
    ] {
        let mut rig = polled("a port", chip, Sim::port);
        rig.sim.set_floating(floating);
        rig.sim.inject(glcd_sim::Fault::AbsentModule).unwrap();
        let select = chip.select();
        assert_eq!(rig.store(&[1]), Err(Fault::Timeout { select, status }));
        let limit = u64::from(TIMEOUT_NS);
        assert!((limit..limit + limit / 10).contains(&rig.sim.now_ns()));
        assert_eq!(rig.sim.counters().writes, 0);
        rig.assert_at_rest();

        rig.sim.repair_all();
        rig.assert_stores(&[1]);
    }
}

#[test]
fn a_poll_ends_at_the_extremes_of_timing_and_limit() {
    for (factor, timeout_ns) in [(0, 0), (0, 1_000), (u16::MAX, u32::MAX)] {
        let sim = Chip::Ks0108.power_up();
        sim.inject(glcd_sim::Fault::AbsentModule).unwrap();
        let mut bus = sim.bus_6800().with_timing(Timing::M6800.times(factor));
        let rules = Rules::new(0).polled(Register::Low, 0x80, 0, timeout_ns);
        let outcome = bus.write(&Chip::Ks0108.storing(&[]), &rules);
        assert!(matches!(outcome, Err(Fault::Timeout { .. })));
    }
}

/// R/W or RD may steer a transceiver, which then drives the microcontroller's side.
#[test]
fn the_port_never_drives_against_a_transceiver() {
    for (chip, steering, towards_host) in [
        (Chip::T6963c, Line::Rd, false),
        (Chip::Ks0108, Line::Rw, true),
    ] {
        let turns = Rc::new(Cell::new(0));
        let mut rig = polled("a transceiver", chip, |sim| {
            let [mut out, mut off, mut input] = [(); 3].map(|()| sim.port());
            let (sim, turns) = (sim.clone(), turns.clone());
            let faces_the_module = move || assert_ne!(is_high(&sim, steering), towards_host);
            let still_faces_it = faces_the_module.clone();
            let write = move |byte| {
                faces_the_module();
                out.drive(byte).unwrap();
            };
            let release = move || {
                still_faces_it();
                turns.set(turns.get() + 1);
                off.release().unwrap();
            };
            FnPort::new(write).readable(release, move || input.read().unwrap())
        });
        rig.assert_stores(&[0x00, 0xFF]);
        assert_eq!(turns.get(), rig.sim.counters().writes);
    }
}

#[test]
fn a_port_that_does_not_let_go_is_caught() {
    for chip in CHIPS {
        let mut rig = polled("a stubborn port", chip, |sim| {
            let [mut out, mut input] = [(); 2].map(|()| sim.port());
            FnPort::new(move |byte| out.drive(byte).unwrap())
                .readable(|| (), move || input.read().unwrap())
        });
        let _ = rig.store(&[1]);
        assert_eq!(rig.sim.violations()[0].rule, Rule::Contention, "{chip:?}");
    }
}

#[test]
fn the_first_call_brings_pins_to_rest_from_any_levels() {
    for (chip, lines) in [
        (Chip::T6963c, [Line::Ce, Line::Cd, Line::Wr, Line::Rd]),
        (Chip::Ks0108, [Line::Cs1, Line::Cs2, Line::Rw, Line::E]),
    ] {
        for levels in 0..16 {
            let mut rig = polled("a port", chip, Sim::port);
            assert_eq!(rig.sim.counters().operations, 0, "`new` touches no pin");
            for (bit, line) in lines.into_iter().enumerate() {
                let level = (levels >> bit & 1 != 0).into();
                rig.sim.pin(line).set_state(level).unwrap();
            }
            rig.call(Call::Write(&[])).unwrap();
            assert_eq!(chip.active_lines(&rig.sim), [], "{chip:?} {levels:04b}");
        }
    }
}

#[test]
fn a_strapped_chip_enable_needs_no_pin() {
    let mut rig = Rig::new("CE tied low", Chip::T6963c, |sim| {
        sim.pin(Line::Ce).set_low().unwrap();
        let [cd, wr, rd] = [Line::Cd, Line::Wr, Line::Rd].map(|line| sim.pin(line));
        let ce = NoPin::new();
        ParallelBus::new(sim.port(), Pins8080 { cd, wr, rd, ce }, sim.delay())
    });
    rig.store(&[7, 8]).unwrap();
    assert_eq!(ram(&rig.sim, 0, 2), [7, 8]);
    assert_eq!(rig.sim.violations(), []);
}

/// Runs of random lengths to three chips take about as long as the longest alone.
fn assert_takes_turns<B: Bus>(wire: impl Fn(&Sim) -> B) {
    let sim = Sim::try_new(Ks0108Config::module_192x64().clock_hz(100_000)).unwrap();
    let (mut bus, mut rng) = (wire(&sim), Rng::with_seed(3));
    let mut rules = Chip::Ks0108.rules().busy_for(30_000);
    rules.idle = 0b11;
    let home = [0, 1, 2].map(|chip| Burst::new(chip, Register::Low, &[0xB8, 0x40]));
    for _ in 0..40 {
        let runs = [(); 3].map(|()| {
            let length = rng.usize(..12);
            random_bytes(&mut rng, length)
        });
        let bursts = [0, 1, 2].map(|chip| Burst::new(chip as u8, Register::High, &runs[chip]));
        bus.write_in_turns(&home, &rules).unwrap();
        let spent = cost(&sim, || bus.write_in_turns(&bursts, &rules).unwrap());

        assert_eq!(sim.violations(), []);
        for (chip, run) in runs.iter().enumerate() {
            assert_eq!(&ram(&sim, chip * 512, run.len()), run);
        }
        let rounds = runs.iter().map(Vec::len).max().unwrap().max(1) as u64;
        assert!(spent.time_ns < rounds * 39_000, "{spent:?} for {rounds}");
    }
}

#[test]
fn chips_take_turns_when_polled() {
    assert_takes_turns(Sim::bus_6800);
}

#[test]
fn chips_take_turns_on_write_only_wiring() {
    assert_takes_turns(Sim::write_only_6800);
}

#[test]
fn chips_take_turns_over_a_display_interface() {
    assert_takes_turns(over_interface);
}
