//! How the T6963C makes a picture of its planes.

use super::{LOWER_HALF, T6963c};
use crate::Picture;

const XOR_MODE: u8 = 0b001;
const AND_MODE: u8 = 0b011;
pub(super) const ATTRIBUTE_MODE: u8 = 0b100;
const EXTERNAL_CG: u8 = 0b1000;

const BLINK_ON: u8 = 0b0001;
const CURSOR_ON: u8 = 0b0010;
const TEXT_ON: u8 = 0b0100;
const GRAPHICS_ON: u8 = 0b1000;

/// A phase of the T6963C's blinking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blink {
    /// Blinking characters and cursors show. STA7 is 1.
    Shown,
    /// They do not.
    Hidden,
}

fn with_attribute(glyph: u8, attribute: u8, phase: Blink) -> u8 {
    match attribute & 0b111 {
        _ if attribute & 0b1000 != 0 && phase == Blink::Hidden => 0,
        0b101 => !glyph,
        0b011 => 0,
        _ => glyph,
    }
}

impl T6963c {
    pub(super) fn picture(&self, phase: Blink) -> Picture {
        let (dots, columns) = (self.config.cell_dots(), self.config.hardware_columns());
        let (mut column, mut byte, mut dots_left) = (0, 0, 0);
        Picture::from_fn(self.config.width, self.config.height, |x, y| {
            if x == 0 || dots_left == 0 {
                column = if x == 0 { 0 } else { column + 1 };
                let scanned = column < columns.into();
                byte = if scanned {
                    self.shown_byte(column, y, phase)
                } else {
                    0
                };
                dots_left = dots;
            }
            dots_left -= 1;
            ((byte >> dots_left) & 1 != 0) != self.registers.reversed
        })
    }

    /// The dots of one cell on row `y` of the glass.
    pub(super) fn shown_byte(&self, column: u32, y: u32, phase: Blink) -> u8 {
        let r = &self.registers;
        let lower = y >= self.config.scan_rows();
        let row = if lower {
            y - self.config.scan_rows()
        } else {
            y
        };
        let (text_row, line) = (row / 8, (row % 8) as u8);
        let fetch = |address: u16| self.byte_at(address ^ (u16::from(lower) * LOWER_HALF));
        let plane = |home: u16, area: u8, row: u32| {
            fetch(home.wrapping_add((row * u32::from(area) + column) as u16))
        };
        let graphics = |row| plane(r.graphic_home, r.graphic_area, row);
        let glyph = || match plane(r.text_home, r.text_area, text_row) {
            code @ ..0x80 if r.mode & EXTERNAL_CG == 0 => r.rom.glyph(code)[usize::from(line)],
            code => fetch((u16::from(r.offset) << 11) | (u16::from(code) << 3) | u16::from(line)),
        };

        let at_cursor = r.cursor == (column as u8, text_row as u8 + u8::from(lower) * 0x10);
        let cursor_shows = r.display & CURSOR_ON != 0
            && (r.display & BLINK_ON == 0 || phase == Blink::Shown)
            && line >= 8 - r.cursor_lines;
        let cursor = if at_cursor && cursor_shows { 0xFF } else { 0 };

        match (
            r.display & TEXT_ON != 0,
            r.display & GRAPHICS_ON != 0,
            r.mode & 7,
        ) {
            (false, false, _) | (false, true, ATTRIBUTE_MODE) => cursor,
            (false, true, _) => graphics(row) | cursor,
            (true, false, _) => glyph() | cursor,
            (true, true, ATTRIBUTE_MODE) => {
                with_attribute(glyph(), graphics(text_row), phase) | cursor
            }
            (true, true, XOR_MODE) => (glyph() | cursor) ^ graphics(row),
            (true, true, AND_MODE) => (glyph() | cursor) & graphics(row),
            (true, true, _) => glyph() | cursor | graphics(row),
        }
    }
}
