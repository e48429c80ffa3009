//! Select tables and select lines.

use glcd_bus::{Burst, Bus, Register, Rules, SelectLines, SelectTable};
use glcd_sim::{
    Ks0108Config,
    Line::{self, Cs1, Cs2, Cs3, Cs4},
    Sim,
};
use glcd_tests::cost;

use crate::chip::is_high;

const LINES: [Line; 4] = [Cs1, Cs2, Cs3, Cs4];

fn one_line_each(chips: usize, active: bool) -> Ks0108Config {
    Ks0108Config::one_line_each(&LINES[..chips], active)
}

/// The mask of the chips that take a command sent at `select`.
fn reached(sim: &Sim, bus: &mut impl Bus, select: u8, idle: u8) -> u8 {
    sim.record_cycles();
    let (bursts, rules) = (
        [Burst::new(select, Register::Low, &[0x3F])],
        Rules::new(idle).busy_for(12_000),
    );
    assert!(bus.write(&bursts, &rules).is_ok());
    assert_eq!(sim.violations(), []);
    sim.take_cycles().iter().map(|cycle| cycle.chips).sum()
}

#[test]
fn each_pattern_reaches_its_chip_alone() {
    let encoded = Ks0108Config::encoded;
    let one_line = Ks0108Config::new(&[&[(Cs1, false)], &[(Cs1, true)]]);
    let can_deselect = [
        (one_line_each(1, true), SelectTable::active_high::<1>()),
        (one_line_each(2, true), SelectTable::active_high::<2>()),
        (one_line_each(4, true), SelectTable::active_high::<4>()),
        (one_line_each(1, false), SelectTable::active_low::<1>()),
        (one_line_each(3, false), SelectTable::active_low::<3>()),
        (one_line_each(4, false), SelectTable::active_low::<4>()),
        (encoded(&[0, 1, 2]), SelectTable::new([0, 1, 2]).idle_at(3)),
        (encoded(&[0, 2, 1]), SelectTable::new([0, 2, 1]).idle_at(3)),
    ];
    let cannot = [
        (one_line, SelectTable::new([0, 1])),
        (encoded(&[0, 2, 3, 1]), SelectTable::new([0, 2, 3, 1])),
    ];
    for (schemes, at_idle) in [(&can_deselect[..], 0), (&cannot, 1)] {
        for (config, table) in schemes {
            let sim = Sim::try_new(config.clone()).unwrap();
            let mut bus = sim.write_only_6800();
            let mut reach = |select| reached(&sim, &mut bus, select, table.idle());
            assert_eq!(table.patterns().len() * 64, sim.glass().width() as usize);
            for (chip, &pattern) in table.patterns().iter().enumerate() {
                assert_eq!(reach(pattern), 1 << chip, "{table:?}");
            }
            assert_eq!(reach(table.idle()), at_idle, "{table:?}");
            if let Some(all) = table.broadcast() {
                assert_eq!(reach(all), (1 << table.chips()) - 1, "{table:?}");
            }
        }
    }
}

/// As when a failed `init` is retried with another table.
#[test]
fn a_bus_can_change_to_a_table_with_other_idle_levels() {
    let sim = Sim::try_new(one_line_each(2, false)).unwrap();
    let mut bus = sim.write_only_6800();
    assert_eq!(reached(&sim, &mut bus, 0b01, 0b00), 0b10);
    assert_eq!(reached(&sim, &mut bus, 0b10, 0b11), 0b01);
}

#[test]
fn a_table_counts_its_lines() {
    let lines = [
        SelectTable::new([0]),
        SelectTable::new([0, 1]),
        SelectTable::new([0, 1]).idle_at(0b10),
        SelectTable::new([0, 1]).broadcast_at(0b100),
        SelectTable::active_low::<4>(),
        SelectTable::new([0, 1, 2, 0xFF]),
    ];
    assert_eq!(lines.map(|table| table.lines()), [0, 1, 2, 3, 4, 8]);

    for users in 1..64 {
        let [a, b, c, d, idle, all] = [0, 1, 2, 3, 4, 5].map(|user| (users >> user & 1) * 0b100);
        let table = SelectTable::new([a, b, c, d])
            .idle_at(idle)
            .broadcast_at(all);
        assert_eq!(table.lines(), 3, "{table:?}");
    }
}

#[test]
fn a_table_knows_whether_two_chips_share_a_pattern() {
    let all_differ = |p: &[u8]| (1..p.len()).all(|at| !p[..at].contains(&p[at]));
    for code in 0..=255u8 {
        let [a, b, c, d] = [0, 2, 4, 6].map(|shift| code >> shift & 3);
        for table in [
            SelectTable::new([a]),
            SelectTable::new([a, b]),
            SelectTable::new([a, b, c]),
            SelectTable::new([a, b, c, d]),
        ] {
            assert_eq!(table.is_distinct(), all_differ(table.patterns()));
        }
    }
}

fn assert_lines<L: SelectLines>(sim: &Sim, mut lines: L, count: u8) {
    assert_eq!(L::COUNT, count);
    let wires = || (0..count).map(|n| u8::from(is_high(sim, LINES[usize::from(n)])) << n);
    for code in 0..=255u8 {
        let (before, levels, changed) = (wires().sum::<u8>(), code >> 4, code & 0x0F);
        let touched = cost(sim, || assert!(lines.set(levels, changed).is_ok())).operations;
        let changed = changed & ((1 << count) - 1);
        assert_eq!(wires().sum::<u8>(), before & !changed | levels & changed);
        assert_eq!(touched, changed.count_ones().into());
    }
}

#[test]
fn tuples_and_arrays_drive_only_the_lines_that_change() {
    let sim = Sim::try_new(one_line_each(4, true)).unwrap();
    let pin = |line| sim.pin(line);
    assert_lines(&sim, (), 0);
    assert_lines(&sim, (pin(Cs1),), 1);
    assert_lines(&sim, (pin(Cs1), pin(Cs2)), 2);
    assert_lines(&sim, (pin(Cs1), pin(Cs2), pin(Cs3)), 3);
    assert_lines(&sim, (pin(Cs1), pin(Cs2), pin(Cs3), pin(Cs4)), 4);
    assert_lines(&sim, LINES.map(pin), 4);
}
