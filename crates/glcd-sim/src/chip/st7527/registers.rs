//! The ST7527's registers.

use super::{COLUMNS, LINES};
use fastrand::Rng;

/// The registers of an ST7527. Numbers are the raw bit fields of their instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct St7527Registers {
    /// H1, H0: the instruction table.
    pub table: u8,
    /// MX: columns are reversed.
    pub mx: bool,
    /// MY: rows are reversed.
    pub my: bool,
    /// PD: the chip is powered down.
    pub power_down: bool,
    /// D of Display Control: RAM is shown.
    pub display_d: bool,
    /// E of Display Control: inverse with D, and all dots on without.
    pub display_e: bool,
    /// The page (Y address).
    pub page: u8,
    /// The column (X address).
    pub column: u8,
    /// During read-modify-write, the column that END returns to.
    pub modify_from: Option<u8>,
    /// DA10 to DA0: the length of a counted transfer.
    pub length: u16,
    /// The data bytes that a counted transfer still expects.
    pub data_left: u16,
    /// PRS: Vop is in the high range.
    pub vop_high_range: bool,
    /// EV: the Vop step.
    pub vop: u8,
    /// BS1, BS0.
    pub bias: u8,
    /// VC, VR and VF, as bits 2 to 0.
    pub power: u8,
    /// B1, B0.
    pub booster: u8,
    /// PS: partial screen mode is on.
    pub partial: bool,
    /// WS: the partial screen has the larger size.
    pub partial_large: bool,
    /// DP3 to DP0: the page where the partial screen starts.
    pub partial_part: u8,
    /// The RAM line at the top of the glass.
    pub start_line: u8,
    /// FR2 to FR0.
    pub frame_rate: u8,
    /// NL4 to NL0.
    pub n_line: u8,
}

impl St7527Registers {
    /// Vop by the ST7588's formula: 42 mV a step, from 8,862 mV in the high range and 3,528 mV in
    /// the low one.
    pub fn vop_millivolts(&self) -> u32 {
        let base = if self.vop_high_range { 8862 } else { 3528 };
        base + 42 * u32::from(self.vop)
    }

    /// Whether the chip is awake with its booster, regulator and follower all on.
    pub fn is_powered(&self) -> bool {
        !self.power_down && self.power == 0b111
    }

    pub(super) fn after_reset() -> Self {
        Self {
            power_down: true,
            ..Self::default()
        }
    }

    pub(super) fn at_power_up(rng: &mut Rng) -> Self {
        Self {
            table: rng.u8(..4),
            mx: rng.bool(),
            my: rng.bool(),
            page: rng.u8(..(LINES / 8) as u8),
            column: rng.u8(..COLUMNS as u8),
            length: rng.u16(..0x800),
            vop_high_range: rng.bool(),
            vop: rng.u8(..0x80),
            bias: rng.u8(..4),
            booster: rng.u8(..4),
            partial: rng.bool(),
            partial_large: rng.bool(),
            partial_part: rng.u8(..8),
            start_line: rng.u8(..LINES as u8),
            frame_rate: rng.u8(..8),
            n_line: rng.u8(..32),
            ..Self::after_reset()
        }
    }
}
