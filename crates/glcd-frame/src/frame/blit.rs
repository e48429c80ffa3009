//! Copying packed bitmaps, a byte or an 8x8 block at a time.

use super::{Frame, Packing};
use crate::{Bitmap, clip::Visible};

/// In both, `bitmap` holds just the visible rows, and its left edge is at `left`.
impl<P: Packing, const W: usize, const H: usize, const N: usize> Frame<P, W, H, N> {
    pub(super) fn blit_rows(&mut self, left: i32, bitmap: &Bitmap<'_>, visible: &Visible) {
        let (first, last) = (visible.x.start / 8, (visible.x.end - 1) / 8);
        let first_mask = 0xFF >> (visible.x.start % 8);
        let last_mask = 0xFF << (7 - (visible.x.end - 1) % 8);
        // Each byte of the frame is cut from two neighbours in the bitmap.
        let shift = left & 7;
        let skipped = (first as i32).abs_diff(left >> 3) as usize;
        let mut rest = bitmap.bytes();
        for y in visible.y.clone() {
            let Some((row, below)) = rest.split_at_checked(bitmap.stride()) else {
                return;
            };
            rest = below;
            let Some((before, row)) = row.split_at_checked(skipped) else {
                return;
            };
            let mut pair = before.last().map_or(0, |&byte| u32::from(byte));
            let mut row = row.iter();
            let mut mask = first_mask;
            for column in first..last + 1 {
                pair = pair << 8 | row.next().map_or(0, |&byte| u32::from(byte));
                if column == last {
                    mask &= last_mask;
                }
                self.update(y, column, |old| old ^ (old ^ (pair >> shift) as u8) & mask);
                mask = 0xFF;
            }
        }
    }

    pub(super) fn blit_pages(&mut self, left: i32, bitmap: &Bitmap<'_>, visible: &Visible) {
        let hidden = (visible.x.start as i32).abs_diff(left) as usize;
        let stride = bitmap.stride();
        let mut rest = bitmap.bytes();
        let mut y = visible.y.start;
        while y < visible.y.end {
            let count = (8 - y % 8).min(visible.y.end - y);
            let Some((rows, below)) = rest.split_at_checked(count * stride) else {
                return;
            };
            let mask = (0xFF >> (8 - count) << (y % 8)) as u8;
            let (mut x, mut source) = (visible.x.start, hidden);
            while x < visible.x.end {
                let mut block = [0; 8];
                let mut index = source / 8;
                for slot in block.iter_mut().skip(y % 8) {
                    let Some(byte) = rows.get(index) else { break };
                    *slot = *byte;
                    index += stride;
                }
                let columns = transpose(block);
                let wanted = (8 - source % 8).min(visible.x.end - x);
                for &bits in columns
                    .get(source % 8..source % 8 + wanted)
                    .unwrap_or_default()
                {
                    self.update(y / 8, x, |old| old & !mask | bits);
                    x += 1;
                }
                source += wanted;
            }
            rest = below;
            y += count;
        }
    }
}

/// Turns eight rows (top first, bit 7 left) into eight columns (left first, bit 0 top).
///
/// It swaps ever larger squares across the diagonal, on two words so that it suits a 32-bit CPU.
#[inline(always)]
fn transpose([r0, r1, r2, r3, r4, r5, r6, r7]: [u8; 8]) -> [u8; 8] {
    let swap = |word: u32, distance: u32, mask: u32| {
        let differ = (word ^ word >> distance) & mask;
        word ^ differ ^ differ << distance
    };
    let squares = |rows| {
        swap(
            swap(u32::from_le_bytes(rows), 7, 0x00AA_00AA),
            14,
            0x0000_CCCC,
        )
    };
    let (upper, lower) = (squares([r0, r1, r2, r3]), squares([r4, r5, r6, r7]));
    let [c0, c1, c2, c3] = (lower & 0xF0F0_F0F0 | upper >> 4 & 0x0F0F_0F0F).to_be_bytes();
    let [c4, c5, c6, c7] = (lower << 4 & 0xF0F0_F0F0 | upper & 0x0F0F_0F0F).to_be_bytes();
    [c0, c1, c2, c3, c4, c5, c6, c7]
}
