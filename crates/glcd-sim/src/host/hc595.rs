//! Two chained 74HC595 shift registers.

use super::{bit_ns, outgoing, port_levels};
use crate::{BusError, Line, Sim};
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

/// Two chained 74HC595s in front of a parallel module, latched when their select rises.
///
/// Of the last two bytes sent, the first goes to the control lines and the second to D0 to D7.
/// The select also rises after an error, and latches whatever was shifted in by then.
#[derive(Debug)]
pub struct Hc595 {
    sim: Sim,
    control: [Option<Line>; 8],
    bit_ns: u64,
    shifted: [u8; 2],
}

/// # Shift registers
impl Sim {
    /// Shift registers at this SPI clock. `control[n]` is the line wired to bit n of the first byte.
    pub fn hc595(&self, clock_hz: u32, control: [Option<Line>; 8]) -> Hc595 {
        let idle = self.with_panel(|panel| panel.idle);
        let is_high = |line: &Option<Line>| line.is_some_and(|line| idle & line.bit() != 0);
        let at_rest = control
            .iter()
            .rev()
            .fold(0, |byte, line| (byte << 1) | u8::from(is_high(line)));
        Hc595 {
            sim: self.clone(),
            control,
            bit_ns: bit_ns(clock_hz),
            shifted: [at_rest, 0],
        }
    }
}

impl Hc595 {
    fn shift(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        let mut board = self.sim.board();
        for operation in operations {
            if let Operation::DelayNs(ns) = *operation {
                board.advance(ns.into());
            }
            for byte in outgoing(operation) {
                board.operate(|board| {
                    board.advance(8 * self.bit_ns);
                    self.shifted = [self.shifted[1], byte];
                })?;
            }
        }
        Ok(())
    }
}

impl ErrorType for Hc595 {
    type Error = BusError;
}

impl SpiDevice for Hc595 {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        self.sim.board().operate(|board| board.transactions += 1)?;
        let result = self.shift(operations);
        let [control, data] = self.shifted;
        let mut board = self.sim.board();
        (board.data.latch, board.data.driven) = (data, 0xFF);
        board.drive(
            self.sim.panel,
            port_levels(&self.control, |bit, _| control & bit != 0),
        );
        result
    }
}
