//! Bus cycles to the chip, each when it is ready.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Burst, Bus, Fault, Register, Rules, Wiring};

use crate::{
    Command, ConfigError, Error, Panel, Status, Step, T6963c,
    command::Encoded,
    error::Outcome,
    map::{LOWER_HALF, Span},
};

pub(crate) const COMMAND: Register = Register::High;
pub(crate) const DATA: Register = Register::Low;
pub(crate) const SELECTED: u8 = 0;
pub(crate) const UNPOLLED: Rules = Rules::new(1);
pub(crate) const MILLISECOND_NS: u32 = 1_000_000;

/// What the chip is doing. The value is the status bits that say when it is ready for more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum State {
    /// A cycle failed, or none was made yet. No status bit can be trusted.
    Unknown = 0,
    Idle = Status::COMMAND_READY.bits() | Status::DATA_READY.bits(),
    AutoRead = Status::AUTO_READ_READY.bits(),
    AutoWrite = Status::AUTO_WRITE_READY.bits(),
}

/// How long the chip is given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// The limit of a poll in milliseconds, or on write-only wiring 16 clocks in nanoseconds.
    pub patience: u16,
    /// On write-only wiring, the allowance for an end-of-line stall, in units of 16 clocks.
    pub stall: u8,
    pub state: State,
}

impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    pub(crate) const READS: bool = B::Wiring::READS;

    #[inline(always)]
    pub(crate) fn rules(&self) -> Rules {
        let (ready, patience) = (self.link.state as u8, u32::from(self.link.patience));
        if Self::READS {
            UNPOLLED.polled(COMMAND, ready, ready, patience * MILLISECOND_NS)
        } else {
            UNPOLLED.busy_for(patience)
        }
    }

    /// Brings the chip to where it takes commands. Every public call starts with this.
    pub(crate) fn settle(&mut self) -> Outcome<B, R> {
        match self.link.state {
            State::Idle => Ok(()),
            State::Unknown => self.restore(),
            State::AutoRead | State::AutoWrite => self.shift(Command::AutoReset, State::Idle),
        }
    }

    /// Ends any strobe that a failed call left open, and forgets what the chip is doing.
    #[inline(always)]
    pub(crate) fn quiet(&mut self) -> Outcome<B, R> {
        self.link.state = State::Unknown;
        self.transfer(&[], &[])
    }

    /// Sends a command that puts the chip in `state`.
    #[inline(always)]
    pub(crate) fn shift(&mut self, command: Command, state: State) -> Outcome<B, R> {
        self.command(command)?;
        self.link.state = state;
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn command(&mut self, command: Command) -> Outcome<B, R> {
        self.issue(command.encode())
    }

    #[inline(never)]
    pub(crate) fn issue(&mut self, command: Encoded) -> Outcome<B, R> {
        self.transfer(command.operands(), &[command.opcode])
    }

    /// Sends `data`, then the command byte if there is one.
    #[inline(never)]
    pub(crate) fn transfer(&mut self, data: &[u8], opcode: &[u8]) -> Outcome<B, R> {
        let bursts = [
            Burst::new(SELECTED, DATA, data),
            Burst::new(SELECTED, COMMAND, opcode),
        ];
        let outcome = self.bus.write(&bursts, &self.rules());
        if let (false, [opcode]) = (Self::READS, opcode) {
            // A command takes twice as long as data, and one with bit 7 clear can stall.
            let stall = if opcode & 0x80 == 0 {
                self.link.stall
            } else {
                0
            };
            self.bus
                .delay_ns(u32::from(self.link.patience) * (1 + u32::from(stall)));
        }
        outcome.map_err(|fault| self.explain(fault))
    }

    #[inline]
    pub(crate) fn read(&mut self, register: Register, buffer: &mut [u8]) -> Outcome<B, R> {
        let outcome = self.bus.read(SELECTED, register, buffer, &self.rules());
        outcome.map_err(|fault| self.explain(fault))
    }

    pub(crate) fn read_byte(&mut self, register: Register) -> Outcome<B, R, u8> {
        let mut byte = [0];
        self.read(register, &mut byte)?;
        Ok(u8::from_le_bytes(byte))
    }

    pub(crate) fn seek(&mut self, address: u16) -> Outcome<B, R> {
        self.settle()?;
        self.command(Command::Address(address))
    }

    /// Writes `bytes` at `address`. It may leave the chip in auto write, for more to follow.
    pub(crate) fn begin_write(&mut self, address: u16, bytes: &[u8]) -> Outcome<B, R> {
        self.seek(address)?;
        if let [byte] = *bytes {
            // Entering and leaving auto mode would cost a command more.
            return self.command(Command::Write(byte, Step::Increment));
        }
        self.shift(Command::AutoWrite, State::AutoWrite)?;
        self.transfer(bytes, &[])
    }

    pub(crate) fn fill(&mut self, address: u16, byte: u8, count: usize) -> Outcome<B, R> {
        self.seek(address)?;
        self.shift(Command::AutoWrite, State::AutoWrite)?;
        let outcome = self.bus.fill(SELECTED, DATA, byte, count, &self.rules());
        outcome.map_err(|fault| self.explain(fault))
    }

    /// Zeroes `span` in each half. That is blank as dots, as a character and as an attribute.
    #[inline(always)]
    pub(crate) fn erase(&mut self, span: Span) -> Outcome<B, R> {
        if span.bytes > 0 {
            self.fill(span.start as u16, 0, span.bytes as usize)?;
            if P::DUAL_SCAN {
                self.fill(span.start as u16 | LOWER_HALF, 0, span.bytes as usize)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn explain(&mut self, fault: Fault<B::Error>) -> Error<B::Error, R::Error> {
        self.link.state = State::Unknown;
        match fault {
            Fault::Hal(error) => Error::Bus(error),
            Fault::Timeout { status, .. } => Error::Timeout { status },
            _ => Error::Config(ConfigError::CannotRead),
        }
    }
}
