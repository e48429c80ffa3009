//! The part of a self-test that is the same for every controller.

use super::diagnosis::{Diagnosis, Swap};
use crate::{Burst, Fault, ReadBus, Register, Rules};

/// Bus cycles to one chip over wiring that may be faulty, so they wait and never poll.
#[derive(Debug)]
pub struct Probe<'a, B> {
    bus: &'a mut B,
    select: u8,
    rules: Rules,
    busy_ns: u32,
    swap: Swap,
}

impl<'a, B: ReadBus> Probe<'a, B> {
    /// A probe of the chip at `select`, which is given `busy_ns` after every cycle.
    pub fn new(bus: &'a mut B, select: u8, rules: Rules, busy_ns: u32) -> Self {
        Self {
            bus,
            select,
            rules: Rules::new(rules.idle),
            busy_ns,
            swap: Swap::NONE,
        }
    }

    /// One write cycle.
    pub fn write(&mut self, register: Register, byte: u8) -> Result<(), Fault<B::Error>> {
        let bytes = [self.swap.apply(byte)];
        self.bus
            .write(&[Burst::new(self.select, register, &bytes)], &self.rules)?;
        self.bus.delay_ns(self.busy_ns);
        Ok(())
    }

    /// One read cycle.
    pub fn read(&mut self, register: Register) -> Result<u8, Fault<B::Error>> {
        let mut byte = [0];
        self.bus
            .read(self.select, register, &mut byte, &self.rules)?;
        self.bus.delay_ns(self.busy_ns);
        Ok(self.swap.apply(u8::from_le_bytes(byte)))
    }

    /// Looks for shorts at the port, then at the chip, then for crossed lines.
    ///
    /// `echo` stores a byte in the chip and reads it back. Crossed lines pass that test, so
    /// `obeys` must succeed only if every bit of a command arrives in its place. It is tried with
    /// each crossing undone in turn.
    pub fn diagnose(
        &mut self,
        chip: u8,
        status: Register,
        mut echo: impl FnMut(&mut Self, u8) -> Result<u8, Fault<B::Error>>,
        mut obeys: impl FnMut(&mut Self) -> Result<bool, Fault<B::Error>>,
    ) -> Result<Diagnosis, Fault<B::Error>> {
        self.swap = Swap::NONE;
        let at_port = |byte| {
            self.bus
                .echo(byte, &self.rules)
                .map(|seen| seen.unwrap_or(byte))
        };
        if let Some(fault) = Diagnosis::of_lines(at_port)? {
            return Ok(fault);
        }
        if let Some(fault) = Diagnosis::of_lines(|byte| echo(self, byte))? {
            return Ok(fault);
        }
        if obeys(self)? {
            return Ok(Diagnosis::Healthy);
        }
        for swap in Swap::all() {
            self.swap = swap;
            if obeys(self)? {
                return Ok(Diagnosis::Swapped(swap.0, swap.1));
            }
        }
        self.swap = Swap::NONE;
        Ok(Diagnosis::Silent {
            chip,
            status: self.read(status)?,
        })
    }
}
