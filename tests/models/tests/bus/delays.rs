//! Delays that never return early.

use std::cell::Cell;

use embedded_hal::delay::DelayNs;
use fastrand::Rng;
use glcd_bus::{CycleDelay, ParallelBus, TickDelay};
use glcd_sim::{Rule, Sim};

use crate::{chip::Chip, rig::Rig};

const SECOND_NS: u128 = 1_000_000_000;

/// Pairs of a clock and a wait: the edges against each other, then every order of magnitude.
fn cases() -> Vec<(u32, u32)> {
    let clocks = [1, 3, 32_768, 1_000_000, 48_000_000, 1_000_000_001, u32::MAX];
    let waits = [
        0,
        1,
        450,
        2_100,
        30_518,
        50_000,
        50_001,
        1_000_000_001,
        u32::MAX,
    ];
    let edges = clocks.iter().flat_map(|&hz| waits.map(|ns| (hz, ns)));
    let mut rng = Rng::with_seed(5);
    let mut any = move || rng.u32(..) >> rng.u8(..32);
    let random = (0..5_000).map(|_| (any().max(1), any()));
    edges.chain(random).collect()
}

fn cycles_spun(cpu_hz: u32, ns: u32) -> u128 {
    let mut cycles = 0;
    CycleDelay::new(cpu_hz, |n| cycles += u128::from(n)).delay_ns(ns);
    cycles
}

#[test]
fn a_cycle_delay_is_never_early() {
    for (hz, ns) in cases() {
        let needed = (u128::from(ns) * u128::from(hz)).div_ceil(SECOND_NS);
        assert!(cycles_spun(hz, ns) >= needed, "{ns} ns at {hz} Hz");
    }
}

#[test]
fn a_cycle_delay_adds_at_most_a_cycle_and_one_percent() {
    for mhz in [16, 48, 72, 100, 125, 133, 168, 480] {
        for ns in [20, 80, 450, 12_000, 1_000_000, 200_000_000] {
            let needed = (u128::from(ns) * u128::from(mhz)).div_ceil(1_000);
            let spun = cycles_spun(mhz * 1_000_000, ns);
            assert!(spun <= needed + needed / 100 + 1, "{ns} ns at {mhz} MHz");
        }
    }
}

/// The worst timer: it rounds down to whole ticks, and its first tick comes at once.
struct HastyTimer<'a> {
    hz: u32,
    whole_ticks: &'a Cell<u128>,
}

impl DelayNs for HastyTimer<'_> {
    fn delay_ns(&mut self, ns: u32) {
        let ticks = u128::from(ns) * u128::from(self.hz) / SECOND_NS;
        self.whole_ticks
            .set(self.whole_ticks.get() + ticks.saturating_sub(1));
    }
}

fn ticks_waited(hz: u32, ns: u32) -> u128 {
    let whole_ticks = &Cell::new(0);
    TickDelay::new(HastyTimer { hz, whole_ticks }, hz).delay_ns(ns);
    whole_ticks.get()
}

#[test]
fn a_tick_delay_is_never_early() {
    for (hz, ns) in cases() {
        let needed = (u128::from(ns) * u128::from(hz)).div_ceil(SECOND_NS);
        assert!(ticks_waited(hz, ns) >= needed, "{ns} ns at {hz} Hz");
    }
}

#[test]
fn a_tick_delay_adds_only_the_tick_that_may_be_lost() {
    assert_eq!(ticks_waited(1_000_000, 0), 0);
    assert_eq!(ticks_waited(1_000_000, 450), 1);
    assert_eq!(ticks_waited(1_000_000, 12_000), 12);
    assert_eq!(ticks_waited(32_768, 450), 1);
}

#[test]
fn a_clock_of_zero_counts_as_the_slowest() {
    let sim = Chip::Ks0108.power_up();
    TickDelay::new(sim.delay(), 0).delay_ns(1);
    assert_eq!(sim.now_ns(), 2_000_000_000);
    assert_eq!(cycles_spun(0, 450), cycles_spun(1, 450));
}

fn timed_by<D: DelayNs + 'static>(delay: impl FnOnce(&Sim) -> D) -> Rig {
    Rig::new("a delay", Chip::Ks0108, |sim| {
        let (port, pins, _) = sim.bus_6800().release();
        ParallelBus::new(port, pins, delay(sim))
    })
}

#[test]
fn a_bare_timer_cuts_strobes_short_and_a_wrapped_one_does_not() {
    for (tick_ns, tick_hz) in [(1_000, 1_000_000), (30_518, 32_768)] {
        let mut wrapped = timed_by(|sim| TickDelay::new(sim.tick_delay(tick_ns), tick_hz));
        let mut bare = timed_by(|sim| sim.tick_delay(tick_ns));
        for _ in 0..8 {
            wrapped.assert_stores(&[0x5A; 64]);
            let _ = bare.store(&[0x5A; 64]);
        }
        let violations = bare.sim.violations();
        assert!(violations.iter().any(|v| v.rule == Rule::PulseWidth));
    }
}

#[test]
fn a_cycle_delay_times_a_bus() {
    let mut rig = timed_by(|sim| {
        let sim = sim.clone();
        CycleDelay::new(125_000_000, move |cycles| {
            sim.advance(u64::from(cycles) * 8)
        })
    });
    rig.assert_stores(&[0x5A; 8]);
}
