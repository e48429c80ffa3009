//! A look-alike of the T6963C's character ROM.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1, jis_x0201};
use embedded_graphics::prelude::{OriginDimensions, Point};
use std::sync::LazyLock;

const ACCENTED: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ";
const SYMBOLS: &str = "千万円→←█";

/// The mask version of a T6963C's character ROM.
///
/// The codes mean what they do on the chip. The shapes are look-alikes, made from the fonts of
/// embedded-graphics, and do not match the chip dot for dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rom {
    /// ASCII and accented Latin letters.
    Code0101,
    /// Upper-case ASCII and katakana.
    Code0201,
}

impl Rom {
    /// The character that a code stands for. Codes from 0x80 are not in the ROM.
    pub fn character(self, code: u8) -> Option<char> {
        match (self, code) {
            (_, 0x80..) => None,
            (Self::Code0201, 0x3C) => Some('¥'),
            (Self::Code0201, 0x40..=0x45) => SYMBOLS.chars().nth(usize::from(code - 0x40)),
            (Self::Code0201, 0x46..) => char::from_u32(0xFF66 + u32::from(code - 0x46)),
            (_, 0x5F) => Some(' '),
            (_, 0x60..) => ACCENTED.chars().nth(usize::from(code - 0x60)),
            _ => Some(char::from(code + 0x20)),
        }
    }

    /// The model's dots for a code, top row first, in bits 4 (left) to 0. Blank from 0x80.
    pub fn glyph(self, code: u8) -> [u8; 8] {
        static GLYPHS: LazyLock<[Vec<[u8; 8]>; 2]> = LazyLock::new(|| {
            [Rom::Code0101, Rom::Code0201].map(|rom| {
                (0..0x80)
                    .filter_map(|code| rom.character(code))
                    .map(draw)
                    .collect()
            })
        });
        let glyph = GLYPHS[self as usize].get(usize::from(code));
        glyph.copied().unwrap_or_default()
    }
}

fn draw(character: char) -> [u8; 8] {
    match character {
        // No small font of embedded-graphics has these.
        '千' => [0x01, 0x1E, 0x04, 0x1F, 0x04, 0x04, 0x04, 0],
        '万' => [0x1F, 0x08, 0x0F, 0x09, 0x09, 0x11, 0x13, 0],
        '円' => [0x1F, 0x15, 0x15, 0x1F, 0x11, 0x11, 0x13, 0],
        '→' => [0x00, 0x04, 0x02, 0x1F, 0x02, 0x04, 0x00, 0],
        '←' => [0x00, 0x04, 0x08, 0x1F, 0x08, 0x04, 0x00, 0],
        '₧' => [0x18, 0x14, 0x18, 0x12, 0x17, 0x12, 0x13, 0],
        'ƒ' => [0x02, 0x05, 0x04, 0x0E, 0x04, 0x14, 0x08, 0],
        '█' => [0x1F; 8],
        // The smallest katakana are nine rows high, so two pairs of rows are merged.
        '\u{FF66}'.. => {
            let row = |y| font_row(&jis_x0201::FONT_6X13, character, y);
            [
                row(2),
                row(3),
                row(4),
                row(5),
                row(6) | row(7),
                row(8) | row(9),
                row(10),
                0,
            ]
        }
        _ => std::array::from_fn(|y| font_row(&iso_8859_1::FONT_5X8, character, y as u32)),
    }
}

/// The five leftmost dots in one row of a font's glyph.
fn font_row(font: &MonoFont, character: char, y: u32) -> u8 {
    let size = font.character_size;
    let per_row = font.image.size().width / size.width;
    let index = font.glyph_mapping.index(character) as u32;
    let (left, top) = (index % per_row * size.width, index / per_row * size.height);
    (0..5).fold(0, |row, x| {
        let dot = font
            .image
            .pixel(Point::new((left + x) as i32, (top + y) as i32));
        (row << 1) | u8::from(dot.is_some_and(|dot| dot.is_on()))
    })
}
