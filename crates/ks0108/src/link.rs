//! Bus cycles to the chips, each when its chip is ready.

use core::marker::PhantomData;

use glcd_bus::{Burst, Bus, Fault, Register, Rules, SelectTable, Wiring};
use glcd_frame::driver::Packed;

use crate::{Command, Panel, Status};

pub(crate) const COMMAND: Register = Register::Low;
pub(crate) const DATA: Register = Register::High;
pub(crate) const MAX_CHIPS: usize = 4;
pub(crate) const NOT_READY: Status = Status::BUSY.union(Status::RESET);

/// The longest that a chip is busy: three periods of the slowest clock.
pub(crate) const WORST_BUSY_NS: u32 = 60_000;

pub(crate) type Sent<B, T = ()> = Result<T, Fault<<B as Bus>::Error>>;

/// A bus, lent together with what it takes to reach the chips. Chips are named by select pattern.
pub(crate) struct Link<'a, B, P> {
    pub bus: &'a mut B,
    pub select: &'a SelectTable,
    /// The limit of a poll, or on write-only wiring the wait after each byte.
    patience_ns: u32,
    /// The status bits that a poll looks at beside [`NOT_READY`], and those of them that it wants.
    watched: Status,
    wanted: Status,
    panel: PhantomData<fn() -> P>,
}

impl<'a, B: Bus, P: Panel> Link<'a, B, P> {
    pub const CHIPS: usize = P::Frame::WIDTH.div_ceil(64);
    pub const READS: bool = B::Wiring::READS;

    #[inline(always)]
    pub fn new(bus: &'a mut B, select: &'a SelectTable, patience_ns: u32) -> Self {
        Self {
            bus,
            select,
            patience_ns,
            watched: Status::empty(),
            wanted: Status::empty(),
            panel: PhantomData,
        }
    }

    #[inline(always)]
    pub fn unpolled(&self) -> Rules {
        Rules::new(self.select.idle())
    }

    #[inline(always)]
    fn rules(&self) -> Rules {
        let (mask, ready) = (NOT_READY.union(self.watched).bits(), self.wanted.bits());
        if Self::READS {
            self.unpolled()
                .polled(COMMAND, mask, ready, self.patience_ns)
        } else {
            self.unpolled().busy_for(self.patience_ns)
        }
    }

    /// Sends a burst to each chip. Their number is a constant, so the bus's loop can be unrolled.
    pub fn write_in_turns(&mut self, bursts: &[Burst<'_>; MAX_CHIPS]) -> Sent<B> {
        let bursts = bursts.get(..Self::CHIPS).unwrap_or_default();
        let outcome = self.bus.write_in_turns(bursts, &self.rules());
        outcome.inspect_err(|_| self.let_finish())
    }

    pub fn write(&mut self, chip: u8, register: Register, bytes: &[u8]) -> Sent<B> {
        let burst = Burst::new(chip, register, bytes);
        let outcome = self.bus.write(&[burst], &self.rules());
        outcome.inspect_err(|_| self.let_finish())
    }

    /// A failed cycle may still have reached a chip, and write-only wiring cannot ask.
    #[inline(always)]
    fn let_finish(&mut self) {
        if !Self::READS {
            self.bus.delay_ns(WORST_BUSY_NS);
        }
    }

    /// Sends the same bytes to every chip, at once if nothing has to be read and the selects allow.
    pub fn write_all(&mut self, register: Register, bytes: &[u8]) -> Sent<B> {
        if let (false, Some(all)) = (Self::READS, self.select.broadcast()) {
            return self.write(all, register, bytes);
        }
        let mut bursts = [Burst::new(0, register, bytes); MAX_CHIPS];
        for (burst, &chip) in bursts.iter_mut().zip(self.select.patterns()) {
            burst.select = chip;
        }
        self.write_in_turns(&bursts)
    }

    #[inline(always)]
    pub fn command_all(&mut self, command: Command) -> Sent<B> {
        self.write_all(COMMAND, &[command.opcode()])
    }

    /// Sends one instruction to every chip in the same cycle, where the selects allow it.
    pub fn broadcast(&mut self, command: Command) -> Sent<B> {
        let (true, Some(all)) = (Self::READS, self.select.broadcast()) else {
            return self.command_all(command);
        };
        // Chips would fight over a status read, so each is polled alone first.
        for &chip in self.select.patterns() {
            self.read_byte(chip, COMMAND)?;
        }
        let opcode = [command.opcode()];
        self.bus
            .write(&[Burst::new(all, COMMAND, &opcode)], &self.unpolled())
    }

    /// Turns every chip on or off. Where the wiring can read, this times out unless they obey.
    pub fn switch(&mut self, on: bool) -> Sent<B> {
        self.command_all(Command::DisplayOn(on))?;
        if !Self::READS {
            return Ok(());
        }
        // The poll before a harmless repeat does the checking, so a program that never reads RAM
        // links no code to read.
        self.watched = Status::OFF;
        self.wanted = if on { Status::empty() } else { Status::OFF };
        let outcome = self.command_all(Command::DisplayOn(on));
        (self.watched, self.wanted) = (Status::empty(), Status::empty());
        outcome
    }

    pub fn read(&mut self, chip: u8, register: Register, buffer: &mut [u8]) -> Sent<B> {
        self.bus.read(chip, register, buffer, &self.rules())
    }

    pub fn read_byte(&mut self, chip: u8, register: Register) -> Sent<B, u8> {
        let mut byte = [0];
        self.read(chip, register, &mut byte)?;
        Ok(u8::from_le_bytes(byte))
    }

    /// The status of `chip` at this instant, ready or not.
    pub fn status(&mut self, chip: u8) -> Sent<B, u8> {
        let mut status = [0];
        self.bus
            .read(chip, COMMAND, &mut status, &self.unpolled())?;
        Ok(u8::from_le_bytes(status))
    }

    /// Points `chip` at panel column `x` of `page`.
    pub fn seek(&mut self, chip: u8, page: usize, x: usize) -> Sent<B> {
        self.write(chip, COMMAND, &Command::address(page, x))
    }
}
