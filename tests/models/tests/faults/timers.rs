//! Strobes that are too short, because a timer's delay returns up to one tick early.

use fastrand::Rng;
use glcd_bus::{BitBang3Wire, Pins3Wire, TickDelay};
use glcd_sim::{Line, Module, Rule, Sim};
use glcd_tests::{assert_shows, noise, paint};
use st7527::{Frame80x80, Module80x80, St7527};

use crate::{rig::Rig, scene::Scene};

/// The tick rates of common timers, with their ticks in nanoseconds.
const TIMERS: [(u32, u32); 3] = [(10_000_000, 100), (1_000_000, 1_000), (32_768, 30_518)];

#[test]
fn a_bare_timer_cuts_strobes_short() {
    for rig in Rig::all() {
        let sim = rig.power_up();
        let _ = rig.builder_with(&sim, sim.tick_delay(1_000)).init();
        let mut rules = sim.violations().into_iter().map(|seen| seen.rule);
        assert!(rules.any(|rule| rule == Rule::PulseWidth));
    }
}

#[test]
fn a_wrapped_timer_breaks_no_rule_on_a_parallel_bus() {
    for rig in Rig::all() {
        for (tick_hz, tick_ns) in TIMERS {
            let sim = rig.power_up();
            let delay = TickDelay::new(sim.tick_delay(tick_ns), tick_hz);
            Scene::on(&sim, rig.builder_with(&sim, delay).init().unwrap());
        }
    }
}

#[test]
fn a_wrapped_timer_breaks_no_rule_on_a_bit_banged_st7527() {
    for (tick_hz, tick_ns) in TIMERS {
        let sim = Sim::new(Module::St7527_80x80);
        let [sda, scl, csb] = [Line::Sda, Line::Scl, Line::Csb].map(|line| sim.pin(line));
        let delay = TickDelay::new(sim.tick_delay(tick_ns), tick_hz);
        let bus = BitBang3Wire::new(Pins3Wire { sda, scl, csb }, delay);
        let builder = St7527::builder(bus, Module80x80).reset_pin(sim.pin(Line::Resb));
        let (picture, mut frame) = (noise(&sim, &mut Rng::with_seed(1)), Frame80x80::new());
        paint(&mut frame, &picture);
        builder.init().unwrap().flush(&mut frame).unwrap();
        assert_shows(&sim, &picture);
    }
}
