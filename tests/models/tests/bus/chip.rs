//! Just enough of each controller's protocol to store bytes at the start of its RAM.

use embedded_hal::digital::{InputPin, OutputPin};
use glcd_bus::{Burst, Register, Rules};
use glcd_sim::{Kind, Line, Module, Sim, St7527Config, St7527Interface};

pub const TIMEOUT_NS: u32 = 100_000;

/// Function Set, which changes nothing after a reset.
pub const FILLER: u8 = 0x20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Chip {
    T6963c,
    /// The left chip of the 128x64 module.
    Ks0108,
    St7527(St7527Interface),
}

impl Chip {
    pub fn power_up(self) -> Sim {
        let sim = match self {
            Self::T6963c => Sim::new(Module::T6963c240x128),
            Self::Ks0108 => Sim::new(Module::Ks0108_128x64),
            Self::St7527(interface) => {
                let sim = Sim::try_new(St7527Config::module_80x80().interface(interface)).unwrap();
                sim.pin(Line::Resb).set_low().unwrap();
                sim.advance(1_000_000);
                sim.pin(Line::Resb).set_high().unwrap();
                sim
            }
        };
        sim.record_cycles();
        sim
    }

    pub fn rules(self) -> Rules {
        match self {
            Self::T6963c => Rules::new(1)
                .polled(Register::High, 0x03, 0x03, TIMEOUT_NS)
                .busy_for(6_511),
            Self::Ks0108 => Rules::new(0)
                .polled(Register::Low, 0x90, 0x00, TIMEOUT_NS)
                .busy_for(12_000),
            Self::St7527(_) => Rules::new(1).padded_with(FILLER),
        }
    }

    pub fn select(self) -> u8 {
        u8::from(self == Self::Ks0108)
    }

    pub fn register(self, kind: Kind) -> Register {
        if (kind == Kind::Command) == (self == Self::T6963c) {
            Register::High
        } else {
            Register::Low
        }
    }

    pub fn burst(self, kind: Kind, bytes: &[u8]) -> Burst<'_> {
        Burst::new(self.select(), self.register(kind), bytes)
    }

    /// The bursts that store `bytes` from RAM address 0.
    pub fn storing(self, bytes: &[u8]) -> Vec<Burst<'_>> {
        let command = |bytes| self.burst(Kind::Command, bytes);
        let data = |bytes| self.burst(Kind::Data, bytes);
        match self {
            Self::T6963c => {
                let each = bytes.chunks(1).flat_map(|b| [data(b), command(&[0xC0])]);
                let seek = [data(&[0, 0]), command(&[0x24])];
                seek.into_iter().chain(each).collect()
            }
            Self::Ks0108 => vec![command(&[0xB8, 0x40]), data(bytes)],
            Self::St7527(_) => vec![command(&[0x40, 0xE0, 0xF0]), data(bytes)],
        }
    }

    /// The bytes that the chip has taken since the last call, without padding and counts.
    pub fn received(self, sim: &Sim) -> Vec<(Register, u8)> {
        let is_framing = |kind, byte| {
            matches!(
                (self, kind, byte),
                (Self::St7527(_), Kind::Command, FILLER | 0x50..=0x77)
            )
        };
        let cycles = sim.take_cycles().into_iter();
        cycles
            .filter(|cycle| cycle.taken && !is_framing(cycle.kind, cycle.byte))
            .map(|cycle| (self.register(cycle.kind), cycle.byte))
            .collect()
    }

    /// The control lines that are not at their idle level.
    pub fn active_lines(self, sim: &Sim) -> Vec<Line> {
        use Line::*;
        let is_active = |&line: &Line| match line {
            E | Rw | Cs1 | Cs2 | Scl => is_high(sim, line),
            Wr | Rd | Ce | Csb => !is_high(sim, line),
            _ => false,
        };
        sim.lines().into_iter().filter(is_active).collect()
    }
}

pub fn is_high(sim: &Sim, line: Line) -> bool {
    sim.pin(line).is_high().unwrap()
}

/// Each byte of `bursts`, as [`Chip::received`] lists them.
pub fn flatten(bursts: &[Burst<'_>]) -> Vec<(Register, u8)> {
    let each = |burst: &Burst<'_>| -> Vec<_> {
        burst.bytes.iter().map(|&b| (burst.register, b)).collect()
    };
    bursts.iter().flat_map(each).collect()
}

pub fn ram(sim: &Sim, start: usize, length: usize) -> Vec<u8> {
    (start..start + length)
        .map(|address| sim.peek(address).unwrap())
        .collect()
}

pub fn random_bytes(rng: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| rng.u8(..)).collect()
}
