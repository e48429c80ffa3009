//! The VCD trace, read back with a parser and decoded like a logic analyser would.

use crate::pins::{Direction, begin_at, reset, strobe};
use crate::support::*;
use glcd_sim::{Fault, Kind, Line, Module, Sim};
use std::collections::HashMap;
use vcd::{Command, ScopeItem, TimescaleUnit, Value};

type Levels = HashMap<String, bool>;

/// The wires' names, and their levels at the end of each timestamp.
fn parse(sim: &Sim) -> (Vec<String>, Vec<(u64, Levels)>) {
    let mut text = Vec::new();
    sim.write_vcd(&mut text).unwrap();
    let mut parser = vcd::Parser::new(&text[..]);
    let header = parser.parse_header().unwrap();
    assert_eq!(header.timescale, Some((1, TimescaleUnit::NS)));
    let [ScopeItem::Scope(scope)] = &header.items[..] else {
        panic!("expected one scope");
    };
    let wire = |item: &ScopeItem| match item {
        ScopeItem::Var(var) if var.size == 1 => (var.code, var.reference.clone()),
        _ => panic!("expected a one-bit wire"),
    };
    let wires: Vec<_> = scope.items.iter().map(wire).collect();

    let mut samples: Vec<(u64, Levels)> = Vec::new();
    for command in parser {
        match command.unwrap() {
            Command::Timestamp(time) => {
                assert!(samples.last().is_none_or(|last| last.0 < time));
                samples.push((
                    time,
                    samples
                        .last()
                        .map(|last| last.1.clone())
                        .unwrap_or_default(),
                ));
            }
            Command::ChangeScalar(code, value @ (Value::V0 | Value::V1)) => {
                let (_, name) = wires.iter().find(|wire| wire.0 == code).unwrap();
                samples
                    .last_mut()
                    .unwrap()
                    .1
                    .insert(name.clone(), value == Value::V1);
            }
            Command::Begin(_) | Command::End(_) => {}
            other => panic!("unexpected {other:?}"),
        }
    }
    (wires.into_iter().map(|wire| wire.1).collect(), samples)
}

/// The time of each edge that takes `wire` to `level`, and all levels just before it.
fn edges(sim: &Sim, wire: &str, level: bool) -> Vec<(u64, Levels)> {
    let (_, samples) = parse(sim);
    let pairs = samples.windows(2);
    let edges = pairs.filter(|pair| pair[0].1[wire] != level && pair[1].1[wire] == level);
    edges.map(|pair| (pair[1].0, pair[0].1.clone())).collect()
}

fn byte(levels: &Levels) -> u8 {
    (0..8)
        .map(|bit| u8::from(levels[&format!("D{bit}")]) << bit)
        .sum()
}

fn recording(module: Module) -> Sim {
    let sim = Sim::new(module);
    sim.record_vcd();
    sim.record_cycles();
    sim
}

#[test]
fn each_module_has_its_wires_from_power_on_at_their_idle_levels() {
    let cases = [
        (Module::T6963c240x128, "CD=0 WR=1 RD=1 CE=1 RST=1"),
        (Module::T6963c128x64, "CD=0 WR=1 RD=1 CE=1 RST=1"),
        (Module::Ks0108_128x64, "RS=0 RW=0 E=0 CS1=0 CS2=0 RST=1"),
        (Module::Ks0108_192x64, "RS=0 RW=0 E=0 CSA=1 CSB=1"),
        (Module::St7527_80x80, "SDA=0 SCL=0 CSB=1 RESB=1"),
    ];
    for (module, control) in cases {
        let sim = recording(module);
        sim.advance(7);
        let (names, samples) = parse(&sim);
        let shown = |name| format!("{name}={}", u8::from(samples[0].1[name]));
        let data_lines = if module == Module::St7527_80x80 { 0 } else { 8 };
        let data: String = (0..data_lines).map(|bit| format!("D{bit}=1 ")).collect();
        assert_eq!(
            names.iter().map(shown).collect::<Vec<_>>().join(" "),
            data + control
        );
        assert_eq!(
            Vec::from_iter(samples.iter().map(|sample| sample.0)),
            [0, 7]
        );
    }
}

#[test]
fn parallel_writes_decode_at_the_latching_edge() {
    // The strobe's closing level, the register select's level for data, and the select's for on.
    let cases = [
        (
            Module::T6963c240x128,
            ("WR", true),
            ("CD", false),
            ("CE", false),
        ),
        (
            Module::Ks0108_128x64,
            ("E", false),
            ("RS", true),
            ("CS1", true),
        ),
        (
            Module::Ks0108_192x64,
            ("E", false),
            ("RS", true),
            ("CSA", false),
        ),
    ];
    for (module, strobe, register, select) in cases {
        let sim = recording(module);
        data(&sim, &[0x00, 0xA7, 0xA7, 0xFF]);
        commands(&sim, &[0x40]);
        let decode = |(time, levels): &(u64, Levels)| {
            assert_eq!(levels[select.0], select.1);
            (*time, levels[register.0] == register.1, byte(levels))
        };
        let decoded: Vec<_> = edges(&sim, strobe.0, strobe.1).iter().map(decode).collect();
        let cycles = sim.take_cycles().into_iter();
        let sent: Vec<_> = cycles
            .map(|c| (c.time_ns, c.kind == Kind::Data, c.byte))
            .collect();
        assert_eq!((decoded.len(), decoded), (5, sent));
    }
}

#[test]
fn serial_words_decode_at_the_rising_edges() {
    let sim = recording(Module::St7527_80x80);
    reset(&sim);
    commands(&sim, &[0x20]);
    data(&sim, &[0xC1]);
    let digit = |(_, levels): &(u64, Levels)| if levels["SDA"] { '1' } else { '0' };
    let bits: String = edges(&sim, "SCL", true).iter().map(digit).collect();
    assert_eq!(bits, "000100000111000001");
    assert_eq!(edges(&sim, "CSB", true).len(), 2);
    assert_eq!(edges(&sim, "RESB", true)[0].0, 1_000_000);
}

#[test]
fn the_chips_answer_and_a_short_are_on_the_wires() {
    let sim = recording(Module::Ks0108_128x64);
    begin_at(&sim, 1000, Direction::Read, Kind::Command);
    sim.advance(500);
    strobe(&sim, Direction::Read, false);
    sim.advance(500);
    sim.inject(Fault::Stuck(Line::D7, false)).unwrap();
    let bus: Vec<_> = parse(&sim)
        .1
        .iter()
        .map(|(time, levels)| (*time, byte(levels)))
        .collect();
    let junk = bus[1].1;
    assert_ne!(junk, 0x20);
    assert_eq!(
        bus,
        [
            (0, 0xFF),
            (1000, junk),
            (1320, 0x20),
            (1500, junk),
            (1520, 0xFF),
            (2000, 0x7F)
        ]
    );
}

#[test]
fn writing_needs_a_recording_and_room() {
    let error = Sim::new(Module::St7527_80x80)
        .write_vcd(Vec::new())
        .unwrap_err();
    assert!(error.to_string().contains("record_vcd"));
    assert!(
        recording(Module::St7527_80x80)
            .write_vcd(&mut [0; 20][..])
            .is_err()
    );
}
