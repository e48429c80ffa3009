//! The one loop behind solid fills of both packings, and behind their marks.

use core::ops::Range;

/// What happens to painted bits: those in `clear` become 0, then those in `flip` are inverted.
#[derive(Clone, Copy)]
pub(super) struct Ink {
    clear: u32,
    flip: u32,
}

impl Ink {
    pub const ON: Self = Self {
        clear: !0,
        flip: !0,
    };
    pub const OFF: Self = Self { clear: !0, flip: 0 };
    pub const INVERT: Self = Self { clear: 0, flip: !0 };

    #[inline(always)]
    pub fn within(self, mask: u32) -> Self {
        Self {
            clear: self.clear & mask,
            flip: self.flip & mask,
        }
    }

    #[inline(always)]
    fn over(self, bits: u32) -> u32 {
        bits & !self.clear ^ self.flip
    }
}

/// Paints the span `bits` of `words`, and the same span on each of `lines` lines that are `pitch`
/// bytes apart. Bits count from the top of each byte, in memory order. Nothing may be empty.
#[inline]
pub(super) fn paint(words: &mut [u32], bits: Range<usize>, pitch: usize, lines: usize, ink: Ink) {
    let (mut first, mut last) = (bits.start, bits.end - 1);
    if first / 8 == last / 8 {
        let ink = ink.within(0xFF >> (first % 8) & 0xFF << (7 - last % 8));
        return paint_column(
            bytemuck::must_cast_slice_mut(words),
            first / 8,
            pitch,
            lines,
            ink,
        );
    }
    for _ in 0..lines {
        let Some([leading @ .., final_word]) = words.get_mut(first / 32..last / 32 + 1) else {
            return;
        };
        let mut edge = ink.within((u32::MAX >> (first % 32)).to_be());
        for word in leading {
            *word = edge.over(*word);
            edge = ink;
        }
        *final_word = edge
            .within((u32::MAX << (31 - last % 32)).to_be())
            .over(*final_word);
        first += pitch * 8;
        last += pitch * 8;
    }
}

/// The span lies within one byte, so one mask serves every line.
#[inline(always)]
fn paint_column(bytes: &mut [u8], mut index: usize, pitch: usize, lines: usize, ink: Ink) {
    let Some(bytes) = bytes.get_mut(..index + (lines - 1) * pitch + 1) else {
        return;
    };
    while let Some(byte) = bytes.get_mut(index) {
        *byte = ink.over(u32::from(*byte)) as u8;
        index += pitch;
    }
}
