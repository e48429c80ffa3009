//! Write-only parallel buses behind 16 expander outputs: a data byte and a control byte.

mod hc595;
mod mcp23017;

pub use hc595::Hc595Bus;
pub use mcp23017::Mcp23017Bus;

use crate::Register;

/// Which bit of an expander's control byte is wired to which pin of the module.
///
/// Each field is a mask. Bits that are in none of them stay low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ControlMap {
    /// The address line: C/D, RS or A0.
    pub address: u8,
    /// The write strobe: WR or E.
    pub strobe: u8,
    /// The select lines, in order. An unused one is 0.
    pub selects: [u8; 4],
    /// The bits that rest high: an active-low strobe, RD, reset, a backlight.
    pub high: u8,
}

impl ControlMap {
    /// Bit 0 is C/D, 1 is WR, 2 is RD, 3 is CE, and 7 is held high for RST.
    pub const I8080: Self = Self {
        address: 0x01,
        strobe: 0x02,
        selects: [0x08, 0, 0, 0],
        high: 0x86,
    };

    /// Bit 0 is RS, 1 is E, 2 is R/W, 3 to 6 are the select lines, and 7 is held high for RST.
    pub const M6800: Self = Self {
        address: 0x01,
        strobe: 0x02,
        selects: [0x08, 0x10, 0x20, 0x40],
        high: 0x80,
    };

    /// The control byte with the strobe at rest.
    fn resting(&self, select: u8, register: Register) -> u8 {
        let address = if register == Register::High {
            self.address
        } else {
            0
        };
        let lines = (0..)
            .zip(self.selects)
            .filter(|(line, _)| select >> line & 1 != 0);
        lines.fold(self.high | address, |control, (_, mask)| control | mask)
    }

    /// `control` with nothing changed but that its strobe has ended.
    fn end_strobe(&self, control: u8) -> u8 {
        control & !self.strobe | self.high & self.strobe
    }
}

/// The least time that `bits` take at `clock_hz`.
const fn transfer_ns(bits: u32, clock_hz: u32) -> u32 {
    match 1_000_000_000u32.checked_div(clock_hz) {
        Some(bit_ns) => bit_ns.saturating_mul(bits),
        None => 0,
    }
}
