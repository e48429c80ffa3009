//! An SPI peripheral wired to SCL and SDA.

use super::{bit_ns, outgoing, yield_now};
use crate::line::Levels;
use crate::{BusError, Line, Sim};
use embedded_hal::spi::{ErrorType, Operation};

/// An SPI bus in mode 0, most significant bit first. It leaves CSB to the caller, and reads zeros.
///
/// Each byte is one operation, so an error can strike in mid-transfer. The async form yields before
/// each byte.
#[derive(Clone, Debug)]
pub struct SpiBus {
    pub(super) sim: Sim,
    pub(super) low_ns: u64,
    pub(super) high_ns: u64,
}

/// # SPI bus
impl Sim {
    /// An SPI bus at this clock. Its period is rounded to the nearest nanosecond.
    pub fn spi_bus(&self, clock_hz: u32) -> SpiBus {
        let period = bit_ns(clock_hz);
        SpiBus {
            sim: self.clone(),
            low_ns: period - period / 2,
            high_ns: period / 2,
        }
    }
}

impl SpiBus {
    fn send(&self, byte: u8) -> Result<(), BusError> {
        let panel = self.sim.panel;
        self.sim.board().operate(|board| {
            let clock_low = Levels::of(Line::Scl, false);
            for bit in (0..8).rev() {
                board.drive(panel, clock_low.with(Line::Sda, (byte >> bit) & 1 != 0));
                board.advance(self.low_ns);
                board.drive(panel, Levels::of(Line::Scl, true));
                board.advance(self.high_ns);
            }
            board.drive(panel, clock_low);
        })
    }

    /// Waits out a delay, and returns the bytes that any other operation sends.
    fn begin(&self, operation: &mut Operation<'_, u8>) -> Vec<u8> {
        if let Operation::DelayNs(ns) = *operation {
            self.sim.advance(ns.into());
        }
        outgoing(operation)
    }

    pub(super) fn run(&self, operation: &mut Operation<'_, u8>) -> Result<(), BusError> {
        self.begin(operation)
            .into_iter()
            .try_for_each(|byte| self.send(byte))
    }

    pub(super) async fn run_async(
        &self,
        operation: &mut Operation<'_, u8>,
    ) -> Result<(), BusError> {
        for byte in self.begin(operation) {
            yield_now().await;
            self.send(byte)?;
        }
        Ok(())
    }
}

impl ErrorType for SpiBus {
    type Error = BusError;
}

impl embedded_hal::spi::SpiBus for SpiBus {
    fn read(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        self.run(&mut Operation::Read(words))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), BusError> {
        self.run(&mut Operation::Write(words))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), BusError> {
        self.run(&mut Operation::Transfer(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        self.run(&mut Operation::TransferInPlace(words))
    }

    fn flush(&mut self) -> Result<(), BusError> {
        self.sim.board().operate(|_| ())
    }
}

impl embedded_hal_async::spi::SpiBus for SpiBus {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        self.run_async(&mut Operation::Read(words)).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), BusError> {
        self.run_async(&mut Operation::Write(words)).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), BusError> {
        self.run_async(&mut Operation::Transfer(read, write)).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        self.run_async(&mut Operation::TransferInPlace(words)).await
    }

    async fn flush(&mut self) -> Result<(), BusError> {
        embedded_hal::spi::SpiBus::flush(self)
    }
}
