//! Setting a model up, and looking at what it did.

use glcd_sim::{Config, Kind, Line, Measured, Rule, Sim};
use std::ops::RangeInclusive;

/// Longer than every bus timing, even when doubled.
pub const LONG: u64 = 5000;

pub fn power_up(config: impl Into<Config>) -> Sim {
    Sim::try_new(config).unwrap()
}

/// The violations since the last call.
pub fn found(sim: &Sim) -> Vec<(Rule, u64, Measured)> {
    let taken = sim.take_violations().into_iter();
    taken.map(|v| (v.rule, v.time_ns, v.measured)).collect()
}

/// The same, without their times.
pub fn broken(sim: &Sim) -> Vec<(Rule, Measured)> {
    let found = found(sim).into_iter();
    found.map(|(rule, _, measured)| (rule, measured)).collect()
}

pub fn time(ns: u64, limit_ns: u64) -> Measured {
    Measured::Time { ns, limit_ns }
}

/// Checks that `rule` holds at its limit, and is reported one nanosecond short of it. `act` has to
/// end with the edge that comes the given time after another.
#[track_caller]
pub fn assert_limit(config: impl Into<Config>, rule: Rule, limit: u64, act: impl Fn(&Sim, u64)) {
    let config = config.into();
    let sim = power_up(config.clone());
    act(&sim, limit);
    assert_eq!(found(&sim), [], "{rule} at {limit} ns");

    let sim = power_up(config);
    act(&sim, limit - 1);
    assert_eq!(found(&sim), [(rule, sim.now_ns(), time(limit - 1, limit))]);
}

/// The same for a bus timing, which also has to follow `timing_percent`.
#[track_caller]
pub fn assert_timing(config: impl Into<Config>, rule: Rule, limit: u64, act: impl Fn(&Sim, u64)) {
    let config = config.into();
    assert_limit(config.clone(), rule, limit, &act);
    assert_limit(config.timing_percent(200), rule, 2 * limit, &act);
}

/// Sends commands to the left or only chip.
pub fn commands(sim: &Sim, bytes: &[u8]) {
    feed(sim, 1, Kind::Command, bytes);
}

/// Sends data to the left or only chip.
pub fn data(sim: &Sim, bytes: &[u8]) {
    feed(sim, 1, Kind::Data, bytes);
}

pub fn feed(sim: &Sim, chips: u8, kind: Kind, bytes: &[u8]) {
    for &byte in bytes {
        sim.feed(chips, kind, byte).unwrap();
    }
}

/// Checks that of all 256 opcodes, just those outside `listed` are reported. `prepare` gives a
/// module that is ready for one.
#[track_caller]
pub fn assert_listed(listed: &[RangeInclusive<u8>], prepare: impl Fn() -> Sim) {
    for opcode in 0..=u8::MAX {
        let sim = prepare();
        sim.record_cycles();
        commands(&sim, &[opcode]);
        let latched = sim.take_cycles()[0].time_ns;
        let mut found = found(&sim);
        found.retain(|&(rule, ..)| rule == Rule::UnlistedOpcode);
        match listed.iter().any(|range| range.contains(&opcode)) {
            true => assert_eq!(found, [], "{opcode:#04X}"),
            false => {
                let unlisted = (Rule::UnlistedOpcode, latched, Measured::Byte(opcode));
                assert_eq!(found, [unlisted]);
            }
        }
    }
}

pub fn clear_ram(sim: &Sim) {
    let mut address = 0;
    while sim.poke(address, 0).is_some() {
        address += 1;
    }
}

pub fn ram<const N: usize>(sim: &Sim, from: usize) -> [u8; N] {
    std::array::from_fn(|offset| sim.peek(from + offset).unwrap())
}

/// The dots that are on, row by row.
pub fn lit(sim: &Sim) -> Vec<(u32, u32)> {
    let glass = sim.glass();
    let all = (0..glass.height()).flat_map(|y| (0..glass.width()).map(move |x| (x, y)));
    all.filter(|&(x, y)| glass.get(x, y)).collect()
}

pub fn has(sim: &Sim, line: Line) -> bool {
    sim.lines().contains(&line)
}
