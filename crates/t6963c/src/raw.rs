//! The command list, one cycle at a time.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, ReadBus};

use crate::{
    Command, Need, Panel, Status, T6963c,
    error::{Outcome, require},
    link::{DATA, Link, MILLISECOND_NS, State, UNPOLLED},
    map::Has,
};

/// A peek or copy may wait for the scan to come round, which takes 410 ms at worst.
const SCAN_TIMEOUT_NS: u32 = 500 * MILLISECOND_NS;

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
        self.chip()?.send(operands, opcode)?;
        let waits_for_scan = [Command::ScreenPeek.opcode(), Command::ScreenCopy.opcode()];
        if Link::<B>::READS && waits_for_scan.contains(&opcode) {
            let mut rules = self.link.rules();
            rules.timeout_ns = rules.timeout_ns.max(SCAN_TIMEOUT_NS);
            self.link.status(&rules)?;
        }
        Ok(())
    }

    /// Sends bytes after [`Command::AutoWrite`].
    pub fn write_data(&mut self, bytes: &[u8]) -> Outcome<B, R> {
        require(self.link.state == State::AutoWrite, Need::DataCommand)?;
        Ok(self.link.transfer(bytes, None)?)
    }

    /// Reads bytes after [`Command::AutoRead`], or one after a data read or a screen peek.
    ///
    /// A single byte that no command has fetched is junk, and the driver does not notice.
    pub fn read_data(&mut self, buffer: &mut [u8]) -> Outcome<B, R>
    where
        B: ReadBus,
    {
        let fetched = matches!(
            (self.link.state, buffer.len()),
            (State::AutoRead, _) | (State::Idle, 1)
        );
        require(fetched, Need::DataCommand)?;
        Ok(self.link.read(DATA, buffer)?)
    }

    /// The status at this instant, ready or not.
    pub fn status(&mut self) -> Outcome<B, R, Status>
    where
        B: ReadBus,
    {
        Ok(Status::from_bits_retain(self.link.status(&UNPOLLED)?))
    }
}
