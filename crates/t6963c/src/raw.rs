//! The command list, one cycle at a time.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, ReadBus};

use crate::{
    Command, Need, Panel, Status, T6963c,
    error::{Outcome, require},
    link::{COMMAND, DATA, State, UNPOLLED},
    map::Has,
};

/// # Commands
///
/// The driver does not remember what these change, so [`resync`](Self::resync) undoes it, as does
/// the first call after an error.
impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Sends a command with its operands. If the chip is in an auto mode, that is ended first.
    pub fn send(&mut self, command: Command) -> Outcome<B, R> {
        require(
            self.has(Has::RA6963) || !command.needs_an_ra6963(),
            Need::Ra6963,
        )?;
        let command = command.encode();
        self.send_raw(command.operands(), command.opcode)
    }

    /// As [`send`](Self::send), with any bytes.
    pub fn send_raw(&mut self, operands: &[u8], opcode: u8) -> Outcome<B, R> {
        Ok(self.chip()?.send(operands, opcode)?)
    }

    /// Sends bytes after [`Command::AutoWrite`].
    pub fn write_data(&mut self, bytes: &[u8]) -> Outcome<B, R> {
        require(self.link.state == State::AutoWrite, Need::DataCommand)?;
        Ok(self.link.transfer(bytes, None)?)
    }

    /// Reads bytes after [`Command::AutoRead`], or one after a data read or a screen peek.
    pub fn read_data(&mut self, buffer: &mut [u8]) -> Outcome<B, R>
    where
        B: ReadBus,
    {
        let fetched = matches!(
            (self.link.state, buffer.len()),
            (State::AutoRead, _) | (State::Idle, 1)
        );
        require(fetched, Need::DataCommand)?;
        Ok(self.link.read(DATA, buffer, &self.link.rules())?)
    }

    /// The status at this instant, ready or not.
    pub fn status(&mut self) -> Outcome<B, R, Status>
    where
        B: ReadBus,
    {
        Ok(Status::from_bits_retain(
            self.link.read_byte(COMMAND, &UNPOLLED)?,
        ))
    }
}
