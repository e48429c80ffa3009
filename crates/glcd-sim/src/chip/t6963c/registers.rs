//! The T6963C's registers.

use crate::Rom;
use fastrand::Rng;

/// The registers of a T6963C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct T6963cRegisters {
    /// The address pointer.
    pub pointer: u16,
    /// The cursor's column and row.
    pub cursor: (u8, u8),
    /// The cursor's height, from 1 to 8.
    pub cursor_lines: u8,
    /// The top five address bits of CG RAM.
    pub offset: u8,
    /// The text home address.
    pub text_home: u16,
    /// The bytes from one text row to the next.
    pub text_area: u8,
    /// The graphic home address.
    pub graphic_home: u16,
    /// The bytes from one graphic row to the next.
    pub graphic_area: u8,
    /// The low four bits of Mode Set.
    pub mode: u8,
    /// The low four bits of Display Mode: graphics, text, cursor and blink.
    pub display: u8,
    /// Whether the chip is in auto write mode.
    pub auto_write: bool,
    /// Whether the chip is in auto read mode.
    pub auto_read: bool,
    /// The character ROM in use.
    pub rom: Rom,
    /// RA6963: whether the whole screen is reversed.
    pub reversed: bool,
    /// RA6963: the blink time, from 0 to 7.
    pub blink_time: u8,
    /// RA6963: whether the cursor follows writes to the text plane.
    pub cursor_follows: bool,
}

impl T6963cRegisters {
    pub(super) fn at_power_up(rom: Rom, rng: &mut Rng) -> Self {
        Self {
            pointer: rng.u16(..),
            cursor: (rng.u8(..0x50), rng.u8(..0x20)),
            cursor_lines: rng.u8(1..=8),
            offset: rng.u8(..0x20),
            text_home: rng.u16(..),
            text_area: rng.u8(..),
            graphic_home: rng.u16(..),
            graphic_area: rng.u8(..),
            mode: [0, 1, 3, 4][rng.usize(..4)] | (rng.u8(..) & 8),
            display: 0,
            auto_write: false,
            auto_read: false,
            rom,
            reversed: false,
            blink_time: 2,
            cursor_follows: false,
        }
    }

    pub(super) fn reset(&mut self, rom: Rom, ends_auto_mode: bool) {
        (self.display, self.rom, self.blink_time) = (0, rom, 2);
        (self.reversed, self.cursor_follows) = (false, false);
        if ends_auto_mode {
            (self.auto_write, self.auto_read) = (false, false);
        }
    }
}
