//! The four instruction tables, Vop, and the reads of the parallel buses.

use super::*;
use crate::pins::{read, status};
use glcd_sim::{Measured, ParallelTiming, Rule, St7527Interface};
use std::ops::RangeInclusive;

fn on_parallel_buses() -> [St7527Config; 2] {
    let (i8080, m6800) = (ParallelTiming::T6963C, ParallelTiming::KS0108);
    [St7527Interface::I8080(i8080), St7527Interface::M6800(m6800)]
        .map(|bus| module().interface(bus))
}

fn unsafe_vop(millivolts: u32) -> Vec<(Rule, Measured)> {
    vec![(
        Rule::UnsafeVop,
        Measured::Voltage {
            millivolts,
            limit_millivolts: 13_500,
        },
    )]
}

#[test]
fn each_table_takes_only_its_own_opcodes() {
    let tables: [&[RangeInclusive<u8>]; 4] = [
        &[0x04..=0x09, 0x0C..=0x0D, 0x20..=0x77, 0xE0..=0xFF],
        &[0x10..=0x13, 0x20..=0x47, 0x64..=0x67, 0x80..=0xFF],
        &[0x04..=0x05, 0x08..=0x09, 0x10..=0x3F, 0x80..=0xFF],
        &[0x03..=0x03, 0x08..=0x0F, 0x20..=0x5F],
    ];
    for (listed, function_set) in tables.into_iter().zip(0x20..) {
        assert_listed(listed, || {
            let sim = power_up(module());
            commands(&sim, &[function_set]);
            sim
        });
    }
}

#[test]
fn every_function_set_rewrites_mx_my_pd_and_the_table() {
    let sim = power_up(module());
    let cases = [
        (0x31, (true, false, false, 1)),
        (0x2A, (false, true, false, 2)),
        (0x27, (false, false, true, 3)),
        (0x20, (false, false, false, 0)),
    ];
    for (opcode, expected) in cases {
        commands(&sim, &[opcode]);
        let r = registers(&sim);
        assert_eq!((r.mx, r.my, r.power_down, r.table), expected);
    }
}

#[test]
fn each_instruction_sets_its_own_field() {
    let sim = ready(module());
    commands(&sim, &[0x04, 0x49, 0xF7, 0xEA, 0x75, 0x6B, 0x5C]);
    commands(&sim, &[0x21, 0x12, 0x46, 0x65, 0xD5]);
    commands(&sim, &[0x22, 0x05, 0x09, 0x16, 0xCF]);
    commands(&sim, &[0x23, 0x0B, 0x59]);
    let r = registers(&sim);
    assert_eq!((r.vop_high_range, r.page, r.column), (false, 9, 0x7A));
    assert_eq!((r.length, r.data_left), (0x5BC, 0));
    assert_eq!((r.bias, r.power, r.booster, r.vop), (2, 6, 1, 0x55));
    assert_eq!(
        (r.partial, r.partial_large, r.partial_part, r.start_line),
        (true, true, 6, 79)
    );
    assert_eq!((r.frame_rate, r.n_line, found(&sim)), (3, 0x19, vec![]));
}

#[test]
fn a_start_line_past_the_ram_is_caught() {
    let sim = ready(module());
    commands(&sim, &[0x22, 0x80 + 80]);
    assert_eq!(broken(&sim), [(Rule::BadOperand, Measured::Byte(0xD0))]);
}

#[test]
fn both_resets_power_down_and_keep_the_ram() {
    let resets: [fn(&Sim); 2] = [reset, |sim| commands(sim, &[0x3B, 0x03])];
    for reset in resets {
        let sim = ready(module());
        data(&sim, &[0xAA]);
        reset(&sim);
        let mut expected = St7527Registers::default();
        expected.power_down = true;
        assert_eq!(
            (registers(&sim), sim.peek(0), lit(&sim)),
            (expected, Some(0xAA), vec![])
        );
    }
}

#[test]
fn step_27_is_10_volts_and_step_111_is_unsafe() {
    let sim = ready(module());
    assert_eq!(registers(&sim).vop_millivolts(), 9996);
    commands(&sim, &[0x21, 0x80 + 110]);
    assert_eq!(found(&sim), []);
    sim.record_cycles();
    commands(&sim, &[0x80 + 111]);
    assert_eq!(sim.violations()[0].time_ns, sim.take_cycles()[0].time_ns);
    assert!(
        sim.violations()[0]
            .to_string()
            .ends_with("unsafe Vop (13524 mV, limit 13500 mV)")
    );
    assert_eq!(broken(&sim), unsafe_vop(13_524));
}

#[test]
fn a_column_address_in_table_1_is_an_unsafe_vop_even_when_powered_down() {
    let sim = ready(module());
    commands(&sim, &[0x25, 0xF0]);
    assert_eq!(broken(&sim), unsafe_vop(13_566));
}

#[test]
fn a_high_step_becomes_unsafe_with_the_high_range_and_power() {
    let orders: [(&[u8], u8); 3] = [
        (&[0x20], 0x05),
        (&[0x40, 0x20, 0x05, 0x21], 0x44),
        (&[0x24, 0x05], 0x20),
    ];
    for (harmless, last) in orders {
        let sim = ready(module());
        commands(&sim, &[0x04, 0x21, 0xFF]);
        commands(&sim, harmless);
        assert_eq!(found(&sim), []);
        commands(&sim, &[last]);
        assert_eq!(broken(&sim), unsafe_vop(14_196));
    }
}

#[test]
fn a_write_past_the_last_column_or_page_is_caught() {
    let sim = ready(module());
    commands(&sim, &[0x48, 0xF8, 0xE3]);
    data(&sim, &[1, 2]);
    commands(&sim, &[0x4A, 0xF0, 0xE0]);
    data(&sim, &[3]);
    assert_eq!(
        broken(&sim),
        [2, 3].map(|byte| (Rule::OutsideRam, Measured::Byte(byte)))
    );
    assert_eq!(
        (ram(&sim, 8 * 132 + 131), sim.peek(10 * 132)),
        ([1, 0], None)
    );
}

#[test]
fn status_is_pd_0_0_d_e_mx_my_0() {
    for config in on_parallel_buses() {
        let sim = ready(config);
        for (bytes, expected) in [
            ([0x24, 0x08], 0x80),
            ([0x30, 0x0C], 0x14),
            ([0x28, 0x09], 0x0A),
        ] {
            commands(&sim, &bytes);
            assert_eq!((status(&sim), found(&sim)), (expected, vec![]));
        }
    }
}

#[test]
fn reads_lag_or_do_not_and_stop_at_the_end_of_the_ram() {
    for (config, lags) in on_parallel_buses().into_iter().zip([true, false]) {
        let sim = ready(config.dummy_read(lags));
        commands(&sim, &[0xF8, 0xE2]);
        data(&sim, &[7, 8]);
        commands(&sim, &[0xE2]);
        if lags {
            read::<1>(&sim);
        }
        assert_eq!((read(&sim), found(&sim)), ([7, 8], vec![]));
        read::<1>(&sim);
        commands(&sim, &[0x4A, 0xF0, 0xE0]);
        read::<1>(&sim);
        let columns = [132 + u8::from(lags), 0];
        assert_eq!(
            broken(&sim),
            columns.map(|column| (Rule::OutsideRam, Measured::Byte(column)))
        );
    }
}

#[test]
fn in_read_modify_write_only_writes_move_the_column_and_end_restores_it() {
    for config in on_parallel_buses() {
        let sim = ready(config);
        data(&sim, &[9, 1, 2]);
        commands(&sim, &[0xE1, 0x07]);
        for _ in 0..2 {
            let [_, byte] = read(&sim);
            data(&sim, &[byte | 0x80]);
        }
        commands(&sim, &[0x06]);
        assert_eq!((ram(&sim, 0), registers(&sim).column), ([9, 0x81, 0x82], 1));
        assert_eq!((registers(&sim).modify_from, found(&sim)), (None, vec![]));
    }
}
