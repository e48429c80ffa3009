//! The VCD, decoded as a logic analyser would.

use std::{collections::HashMap, fs};

use glcd_sim::Module;
use vcd::{Command, ScopeItem, TimescaleUnit, Value};

use crate::support::*;

/// The level of each wire, from one time on.
#[derive(Clone, Default)]
struct Sample {
    ns: u64,
    high: u32,
}

struct Waveform {
    names: Vec<String>,
    samples: Vec<Sample>,
}

/// A write cycle or a serial word: its time, and its line in a trace.
type Write = (u64, String);

impl Waveform {
    fn parse(file: &[u8]) -> Self {
        let mut parser = vcd::Parser::new(file);
        let header = parser.parse_header().unwrap();
        assert_eq!(header.timescale, Some((1, TimescaleUnit::NS)));
        let [ScopeItem::Scope(scope)] = header.items.as_slice() else {
            panic!("expected one scope");
        };
        let (mut names, mut bits) = (Vec::new(), HashMap::new());
        for item in &scope.items {
            let ScopeItem::Var(wire) = item else { continue };
            assert_eq!(wire.size, 1);
            bits.insert(wire.code, 1 << names.len());
            names.push(wire.reference.clone());
        }
        let mut samples = Vec::<Sample>::new();
        for command in parser {
            match (command.unwrap(), samples.last_mut()) {
                (Command::Timestamp(ns), last) => {
                    let high = last.map_or(0, |last| last.high);
                    samples.push(Sample { ns, high });
                }
                (Command::ChangeScalar(code, Value::V1), Some(now)) => now.high |= bits[&code],
                (Command::ChangeScalar(code, Value::V0), Some(now)) => now.high &= !bits[&code],
                (Command::Begin(_) | Command::End(_), _) => {}
                (other, _) => panic!("unexpected {other:?}"),
            }
        }
        assert_eq!(samples[0].ns, 0, "the dump starts at power-on");
        Self { names, samples }
    }

    fn is_high(&self, sample: &Sample, wire: &str) -> bool {
        sample.high >> self.names.iter().position(|name| name == wire).unwrap() & 1 != 0
    }

    /// The levels just before each change of `wire` to `level`, with the time of that change.
    fn edges(&self, wire: &str, level: bool) -> Vec<Sample> {
        let is_edge = |pair: &&[Sample]| {
            self.is_high(&pair[0], wire) != level && self.is_high(&pair[1], wire) == level
        };
        let edges = self.samples.windows(2).filter(is_edge);
        edges
            .map(|pair| Sample {
                ns: pair[1].ns,
                ..pair[0]
            })
            .collect()
    }

    fn write(&self, at: &Sample, chips: u8, is_command: bool) -> Write {
        let bit = |bit| u8::from(self.is_high(at, &format!("D{bit}"))) << bit;
        write(at.ns, chips, is_command, (0..8).map(bit).sum())
    }

    fn writes_8080(&self) -> Vec<Write> {
        let strobes = self.edges("WR", true);
        let selected = strobes.iter().filter(|at| !self.is_high(at, "CE"));
        selected
            .map(|at| self.write(at, 1, self.is_high(at, "CD")))
            .collect()
    }

    fn writes_6800(&self, selects: [&str; 2], chips: [u8; 4]) -> Vec<Write> {
        let strobes = self.edges("E", false);
        let write = |at| {
            let [low, high] = selects.map(|wire| usize::from(self.is_high(at, wire)));
            self.write(at, chips[2 * high + low], !self.is_high(at, "RS"))
        };
        strobes
            .iter()
            .filter(|at| !self.is_high(at, "RW"))
            .map(write)
            .collect()
    }

    fn serial_words(&self) -> Vec<Write> {
        let mut bits = self.edges("SCL", true);
        bits.retain(|at| !self.is_high(at, "CSB"));
        let shortest = bits.windows(2).map(|pair| pair[1].ns - pair[0].ns).min();
        assert_eq!(shortest, Some(300), "SCL runs at the top clock");
        let word = |bits: &[Sample]| {
            let sda = |at| self.is_high(at, "SDA");
            let byte = bits[1..]
                .iter()
                .fold(0, |byte, at| byte << 1 | u8::from(sda(at)));
            write(bits[8].ns, 1, !sda(&bits[0]), byte)
        };
        bits.chunks(9).map(word).collect()
    }

    fn writes(&self, module: Module) -> Vec<Write> {
        match module {
            Module::Ks0108_128x64 => self.writes_6800(["CS1", "CS2"], [0, 1, 2, 3]),
            Module::Ks0108_192x64 => self.writes_6800(["CSA", "CSB"], [1, 2, 4, 0]),
            Module::St7527_80x80 => self.serial_words(),
            _ => self.writes_8080(),
        }
    }
}

fn write(ns: u64, chips: u8, is_command: bool, byte: u8) -> Write {
    let kind = if is_command { 'C' } else { 'D' };
    (ns, format!("{chips} {kind} {byte:02X}\n"))
}

/// Records noise being shown, and checks the recording against the picture and the figures.
#[track_caller]
fn record(module: Module, options: &str) -> Waveform {
    let dots = noise(module.size());
    let folder = Folder::with(png(&dots));
    let printed = folder.run(&format!("show in --module {module} --vcd x.vcd {options}"));
    let waveform = Waveform::parse(&fs::read(folder.path("x.vcd")).unwrap());
    let (times, lines): (Vec<_>, Vec<_>) = waveform.writes(module).into_iter().unzip();
    let replay = |lines: &[String]| {
        Folder::with(lines.concat()).glass(&format!("replay in --module {module}"))
    };
    assert_eq!(replay(&lines), dots, "{module}");

    // The figures are the flush's: the writes before those leave the glass started and blank.
    let (writes, ms) = printed.figures()[0];
    let first = lines.len() - writes;
    assert_eq!(replay(&lines[..first]).count_on(), 0, "{module}");
    assert!(writes < rows(&dots, 8).len() * 6 / 5, "{module}: {writes}");
    let span_ms = (times[times.len() - 1] - times[first]) as f64 / 1e6;
    assert!(
        (ms - span_ms).abs() < 0.02 * ms,
        "{module}: {ms} and {span_ms} ms"
    );
    waveform
}

#[test]
fn a_t6963c_is_reset_and_polled() {
    let waveform = record(Module::T6963c128x64, "");
    assert_eq!(
        waveform.names.join(" "),
        "D0 D1 D2 D3 D4 D5 D6 D7 CD WR RD CE RST"
    );
    assert!(!waveform.edges("RST", true).is_empty());
    assert!(waveform.edges("RD", false).len() >= 1024);
}

#[test]
fn a_ks0108_is_polled_and_has_its_own_selects() {
    for (module, last) in [
        (Module::Ks0108_128x64, "CS1 CS2 RST"),
        (Module::Ks0108_192x64, "CSA CSB"),
    ] {
        let waveform = record(module, "");
        assert_eq!(
            waveform.names.join(" "),
            format!("D0 D1 D2 D3 D4 D5 D6 D7 RS RW E {last}")
        );
        assert!(waveform.edges("RW", true).len() >= 1024);
    }
}

#[test]
fn an_st7527_gets_nine_bit_words() {
    let waveform = record(Module::St7527_80x80, "");
    assert_eq!(waveform.names.join(" "), "SDA SCL CSB RESB");
    assert!(!waveform.edges("RESB", true).is_empty());
}

#[test]
fn write_only_wiring_never_reads() {
    for (module, wire, idle) in [(Module::T6963c240x128, "RD", true), (MODULE, "RW", false)] {
        let waveform = record(module, "--wiring write-only");
        assert!(
            waveform
                .samples
                .iter()
                .all(|at| waveform.is_high(at, wire) == idle)
        );
    }
}
