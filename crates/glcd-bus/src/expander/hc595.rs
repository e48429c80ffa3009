//! A parallel module behind two 74HC595 shift registers.

use embedded_hal::{delay::DelayNs, spi::SpiDevice};

use super::{ControlMap, transfer_ns};
use crate::{Burst, Bus, Fault, Register, Rules, WriteOnly};

/// The least time for which each state is held. It covers a doubled 6800 strobe.
const STATE_NS: u32 = 1_000;

/// A write-only parallel bus on two chained 74HC595s, whose latch clock is the SPI chip select.
///
/// The register nearest the microcontroller drives D0 to D7, and the far one a [`ControlMap`].
/// Outputs change only at a latch pulse, so a bus cycle takes two 2-byte transactions.
///
/// A transaction that fails part way latches half-shifted bytes, so the module can see any
/// levels. Strap RD or R/W in hardware, and follow an error with the driver's `resync`.
#[derive(Debug)]
pub struct Hc595Bus<Spi, Delay> {
    spi: Spi,
    delay: Delay,
    map: ControlMap,
    /// How long one transaction takes.
    shift_ns: u32,
    /// The control and data bytes of a transaction that failed, perhaps in mid-strobe.
    torn: Option<[u8; 2]>,
}

impl<Spi: SpiDevice, Delay: DelayNs> Hc595Bus<Spi, Delay> {
    /// A bus on `spi`, which runs in mode 0 at no more than `clock_hz`.
    pub const fn new(spi: Spi, clock_hz: u32, map: ControlMap, delay: Delay) -> Self {
        Self {
            spi,
            delay,
            map,
            shift_ns: transfer_ns(15, clock_hz),
            torn: None,
        }
    }

    /// Gives the parts back.
    pub fn release(self) -> (Spi, Delay) {
        (self.spi, self.delay)
    }

    /// Sets the outputs, and lets at least `hold_ns` pass before they can change again.
    fn latch(&mut self, control: u8, data: u8, hold_ns: u32) -> Result<(), Spi::Error> {
        self.torn = Some([control, data]);
        self.spi.write(&[control, data])?;
        self.torn = None;
        if let wait @ 1.. = hold_ns.max(STATE_NS).saturating_sub(self.shift_ns) {
            self.delay.delay_ns(wait);
        }
        Ok(())
    }
}

impl<Spi: SpiDevice, Delay: DelayNs> Bus for Hc595Bus<Spi, Delay> {
    type Error = Spi::Error;
    type Wiring = WriteOnly;
    const SELECT_LINES: u8 = 4;

    fn write(&mut self, bursts: &[Burst<'_>], rules: &Rules) -> Result<(), Fault<Spi::Error>> {
        if let Some([control, data]) = self.torn {
            self.latch(self.map.end_strobe(control), data, rules.busy_ns)?;
        }
        let mut data = 0;
        for burst in bursts.iter().filter(|burst| !burst.bytes.is_empty()) {
            let control = self.map.resting(burst.select, burst.register);
            self.latch(control, data, 0)?;
            for &byte in burst.bytes {
                data = byte;
                self.latch(control ^ self.map.strobe, data, 0)?;
                self.latch(control, data, rules.busy_ns)?;
            }
        }
        Ok(self.latch(self.map.resting(rules.idle, Register::Low), data, 0)?)
    }

    fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns);
    }
}
