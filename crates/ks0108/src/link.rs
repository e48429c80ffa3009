//! Bus cycles to the chips, each when its chip is ready.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Burst, Bus, Fault, Register, Rules, Wiring};
use glcd_frame::driver::Packed;

use crate::{Command, ConfigError, Error, Ks0108, Panel, Status, error::Outcome};

pub(crate) const COMMAND: Register = Register::Low;
pub(crate) const DATA: Register = Register::High;

/// The longest that a chip is busy: three periods of the slowest clock.
pub(crate) const WORST_BUSY_NS: u32 = 60_000;

impl<B: Bus, P: Panel, R: OutputPin> Ks0108<B, P, R> {
    pub(crate) const READS: bool = B::Wiring::READS;
    pub(crate) const CHIPS: usize = P::Frame::WIDTH.div_ceil(64);

    #[inline]
    fn rules(&self) -> Rules {
        let rules = Rules::new(self.select.idle());
        if Self::READS {
            rules.polled(
                COMMAND,
                Status::BUSY.bits() | Status::RESET.bits(),
                0,
                self.patience_ns,
            )
        } else {
            rules.busy_for(self.patience_ns)
        }
    }

    #[inline]
    pub(crate) fn pattern(&self, chip: usize) -> Outcome<B, R, u8> {
        self.select
            .patterns()
            .get(chip)
            .copied()
            .ok_or(Error::OutOfRange)
    }

    /// Sends bursts that are each for a different chip.
    pub(crate) fn write_in_turns(&mut self, bursts: &[Burst<'_>]) -> Outcome<B, R> {
        let outcome = self.bus.write_in_turns(bursts, &self.rules());
        outcome.map_err(|fault| self.explain(fault))
    }

    pub(crate) fn write(&mut self, chip: usize, register: Register, bytes: &[u8]) -> Outcome<B, R> {
        self.write_in_turns(&[Burst::new(self.pattern(chip)?, register, bytes)])
    }

    /// Sends the same bytes to every chip, at once if nothing has to be read and the selects allow.
    pub(crate) fn write_all(&mut self, register: Register, bytes: &[u8]) -> Outcome<B, R> {
        if let (false, Some(all)) = (Self::READS, self.select.broadcast()) {
            return self.write_in_turns(&[Burst::new(all, register, bytes)]);
        }
        (0..Self::CHIPS).try_for_each(|chip| self.write(chip, register, bytes))
    }

    /// Sends one instruction to every chip in the same cycle, where the selects allow it.
    pub(crate) fn broadcast(&mut self, opcode: u8) -> Outcome<B, R> {
        let (true, Some(all)) = (Self::READS, self.select.broadcast()) else {
            return self.write_all(COMMAND, &[opcode]);
        };
        // Chips would fight over a status read, so each is polled alone first.
        for chip in 0..Self::CHIPS {
            self.read(chip, COMMAND, &mut [0])?;
        }
        let outcome = self
            .bus
            .write(&[Burst::new(all, COMMAND, &[opcode])], &self.unpolled());
        outcome.map_err(|fault| self.explain(fault))
    }

    pub(crate) fn read(
        &mut self,
        chip: usize,
        register: Register,
        buffer: &mut [u8],
    ) -> Outcome<B, R> {
        let outcome = self
            .bus
            .read(self.pattern(chip)?, register, buffer, &self.rules());
        outcome.map_err(|fault| self.explain(fault))
    }

    #[inline]
    pub(crate) fn unpolled(&self) -> Rules {
        Rules::new(self.select.idle())
    }

    /// Points the chip that owns column `x` at that column of `page`.
    pub(crate) fn seek(&mut self, page: usize, x: usize) -> Outcome<B, R> {
        self.write(
            x / 64,
            COMMAND,
            &[Command::page(page).opcode(), Command::column_of(x).opcode()],
        )
    }

    pub(crate) fn explain(&mut self, fault: Fault<B::Error>) -> Error<B::Error, R::Error> {
        match fault {
            Fault::Hal(error) => {
                // The failed cycle may still have reached a chip.
                self.bus.delay_ns(WORST_BUSY_NS);
                Error::Bus(error)
            }
            Fault::Timeout { select, status } => {
                let chip = self
                    .select
                    .patterns()
                    .iter()
                    .position(|&pattern| pattern == select);
                Error::Timeout {
                    chip: chip.unwrap_or(0) as u8,
                    status,
                }
            }
            _ => Error::Config(ConfigError::CannotRead),
        }
    }
}
