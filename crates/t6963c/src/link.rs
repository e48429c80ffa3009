//! Bus cycles to the chip, each when it is ready.

use glcd_bus::{Burst, Bus, Fault, Register, Rules, Wiring};

use crate::{Command, Status, Step, command::Encoded, error::Failure};

pub(crate) const COMMAND: Register = Register::High;
pub(crate) const DATA: Register = Register::Low;
pub(crate) const SELECTED: u8 = 0;
pub(crate) const UNPOLLED: Rules = Rules::new(1);
pub(crate) const MILLISECOND_NS: u32 = 1_000_000;

const AUTO_WRITE: u8 = Command::AutoWrite.opcode();
const AUTO_READ: u8 = Command::AutoRead.opcode();
const AUTO_RESET: u8 = Command::AutoReset.opcode();

pub(crate) type Sent<B, T = ()> = Result<T, Failure<<B as Bus>::Error>>;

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

/// The bus, and what it takes to pace the chip on it.
#[derive(Debug)]
#[repr(align(4))] // Moving it in words takes less flash.
pub(crate) struct Link<B> {
    pub bus: B,
    /// The limit of a poll in milliseconds, or on write-only wiring 16 clocks in nanoseconds.
    pub patience: u16,
    /// On write-only wiring, the allowance for an end-of-line stall, in units of 16 clocks.
    pub stall: u8,
    pub state: State,
}

impl<B: Bus> Link<B> {
    pub const READS: bool = B::Wiring::READS;

    #[inline(never)]
    pub fn rules(&self) -> Rules {
        let (ready, patience) = (self.state as u8, u32::from(self.patience));
        if Self::READS {
            UNPOLLED.polled(COMMAND, ready, ready, patience * MILLISECOND_NS)
        } else {
            UNPOLLED.busy_for(patience)
        }
    }

    /// Ends any strobe that a failed call left open, and gives the chip a millisecond.
    ///
    /// Which status bits are valid depends on a mode that may not be known, so the next command is
    /// sent unpolled. It must be auto reset.
    pub fn pause(&mut self) -> Sent<B> {
        self.state = State::Unknown;
        let outcome = self.transfer(&[], None);
        self.bus.delay_ns(MILLISECOND_NS);
        outcome
    }

    #[inline(always)]
    pub fn command(&mut self, command: Command) -> Sent<B> {
        self.issue(command.encode())
    }

    pub fn run(&mut self, commands: &[Encoded]) -> Sent<B> {
        commands.iter().try_for_each(|&command| self.issue(command))
    }

    #[inline(never)]
    fn issue(&mut self, command: Encoded) -> Sent<B> {
        self.send(command.operands(), command.opcode)
    }

    /// Sends a command, after ending any auto mode.
    #[inline]
    pub fn send(&mut self, operands: &[u8], opcode: u8) -> Sent<B> {
        if opcode != AUTO_RESET {
            self.end_auto()?;
        }
        self.transfer(operands, Some(opcode))
    }

    pub fn end_auto(&mut self) -> Sent<B> {
        if self.state as u8 & (State::AutoRead as u8 | State::AutoWrite as u8) == 0 {
            return Ok(());
        }
        self.transfer(&[], Some(AUTO_RESET))
    }

    /// Sends `data`, then the command byte if there is one.
    #[inline(never)]
    pub fn transfer(&mut self, data: &[u8], opcode: Option<u8>) -> Sent<B> {
        let bursts = [
            Burst::new(SELECTED, DATA, data),
            Burst::new(SELECTED, COMMAND, opcode.as_slice()),
        ];
        let outcome = self.bus.write(&bursts, &self.rules());
        if let Some(opcode) = opcode {
            self.state = match opcode {
                AUTO_WRITE => State::AutoWrite,
                AUTO_READ => State::AutoRead,
                _ => State::Idle,
            };
            if !Self::READS {
                // A command takes twice as long as data, and one with bit 7 clear can stall.
                let stall = if opcode & 0x80 == 0 { self.stall } else { 0 };
                self.bus
                    .delay_ns(u32::from(self.patience) * (1 + u32::from(stall)));
            }
        }
        self.note(outcome)
    }

    #[inline(never)]
    pub fn read(&mut self, register: Register, buffer: &mut [u8]) -> Sent<B> {
        let outcome = self.bus.read(SELECTED, register, buffer, &self.rules());
        self.note(outcome)
    }

    /// The status, once any poll of `rules` has passed.
    pub fn status(&mut self, rules: &Rules) -> Sent<B, u8> {
        let mut status = [0];
        let outcome = self.bus.read(SELECTED, COMMAND, &mut status, rules);
        self.note(outcome).map(|()| u8::from_le_bytes(status))
    }

    /// Writes `bytes` at `address`. It may leave the chip in auto write, for more to follow.
    #[inline(never)]
    pub fn write_at(&mut self, address: u16, bytes: &[u8]) -> Sent<B> {
        self.command(Command::Address(address))?;
        if let [_] = bytes {
            // Entering and leaving auto mode would cost a command more.
            return self.transfer(bytes, Some(Command::Write(0, Step::Increment).opcode()));
        }
        self.command(Command::AutoWrite)?;
        self.transfer(bytes, None)
    }

    #[inline(never)]
    pub fn fill(&mut self, address: u16, byte: u8, count: usize) -> Sent<B> {
        self.write_at(address, &[])?;
        let outcome = self.bus.fill(SELECTED, DATA, byte, count, &self.rules());
        self.note(outcome)
    }

    #[inline(never)]
    fn note(&mut self, outcome: Result<(), Fault<B::Error>>) -> Sent<B> {
        outcome.map_err(|fault| {
            self.state = State::Unknown;
            fault.into()
        })
    }
}
