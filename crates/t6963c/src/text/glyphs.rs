//! Custom glyphs in CG RAM.

use embedded_hal::digital::OutputPin;
use glcd_bus::Bus;

use crate::{
    Need, Panel, T6963c,
    error::{Outcome, require},
    map::{Has, LOWER_HALF},
    rom::{glyph_char, glyph_code},
};

/// What both ROMs show as `?`.
const STAND_IN: u8 = 0x1F;

/// # Custom glyphs
impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Gives `code` a glyph, and returns the character that prints it.
    ///
    /// `rows` go from the top down. Bit 0 is the right-hand dot, at either cell width. Codes below
    /// 0x80 need [`Glyphs::All256`](crate::Glyphs::All256), where text still maps to the ROM's
    /// codes: put a font's `A` at 0x21 and its `?` at 0x1F, and leave code 0 blank, as cleared
    /// cells show it.
    pub fn define_glyph(&mut self, code: u8, rows: [u8; 8]) -> Outcome<B, R, char> {
        require(self.has(Has::GLYPHS), Need::Glyphs)?;
        require(self.is_custom(code), Need::AllGlyphs)?;
        let address = u16::from(self.map.cg_offset) << 11 | u16::from(code) << 3;
        self.write_ram(address, &rows)?;
        if P::DUAL_SCAN {
            self.write_ram(address | LOWER_HALF, &rows)?;
        }
        Ok(glyph_char(code))
    }

    pub(super) fn code_of(&self, character: char) -> u8 {
        let custom = glyph_code(character).filter(|&code| self.is_custom(code));
        custom
            .or_else(|| self.extras.rom().code(character))
            .unwrap_or(STAND_IN)
    }

    fn is_custom(&self, code: u8) -> bool {
        self.has(if code < 0x80 {
            Has::NO_ROM
        } else {
            Has::GLYPHS
        })
    }
}
