//! Copying packed bitmaps, a byte or an 8x8 block at a time.

use embedded_graphics_core::prelude::*;

use super::{
    Frame, Packing,
    bits::{covering, edges, rows_in_page},
};
use crate::{Bitmap, clip::Visible};

impl<P: Packing, const W: usize, const H: usize, const N: usize> Frame<P, W, H, N> {
    pub(super) fn blit_rows(&mut self, at: Point, bitmap: &Bitmap<'_>, visible: &Visible) {
        let (first, last) = (visible.x.start / 8, (visible.x.end - 1) / 8);
        let (first_mask, last_mask) = edges(&visible.x);
        let bytes = bitmap.rows(at.y, &visible.y).bytes();
        let mut start = (first as i32).abs_diff(at.x >> 3) as usize;
        for y in visible.y.clone() {
            let (Some(mut line), Some((before, row))) =
                (self.line_mut(y), bytes.split_at_checked(start))
            else {
                return;
            };
            start += bitmap.stride();
            // Each byte of the frame is cut from two neighbours in the bitmap. If one of those is
            // from another row, it falls outside the masks.
            let mut pair = before.last().map_or(0, |&byte| u32::from(byte));
            let mut cut = |&byte: &u8| {
                pair = pair << 8 | u32::from(byte);
                (pair >> (at.x & 7)) as u8
            };
            let mut mask = last_mask;
            if let Some([leftmost, middle @ ..]) = row.get(..last - first) {
                line.merge(first, cut(leftmost), first_mask);
                line.merge_all(first + 1..last, middle.iter().map(&mut cut), 0xFF);
            } else {
                mask &= first_mask;
            }
            line.merge(last, cut(row.get(last - first).unwrap_or(&0)), mask);
        }
    }

    pub(super) fn blit_pages(&mut self, at: Point, bitmap: &Bitmap<'_>, visible: &Visible) {
        let (bytes, stride) = (bitmap.rows(at.y, &visible.y).bytes(), bitmap.stride());
        for page in covering(&visible.y) {
            let Some(mut line) = self.line_mut(page) else {
                return;
            };
            // This wraps round for a page that starts above the bitmap, whose rows `mask` leaves out.
            let top = (page * 8)
                .wrapping_sub(visible.y.start)
                .wrapping_mul(stride);
            let mask = rows_in_page(page, &visible.y);
            let mut x = visible.x.start;
            while x < visible.x.end {
                let source = (x as u32).wrapping_sub(at.x as u32) as usize;
                let mut index = top.wrapping_add(source / 8);
                let block = transpose([(); 8].map(|()| {
                    let byte = bytes.get(index).copied().unwrap_or(0);
                    index = index.wrapping_add(stride);
                    byte
                }));
                let columns = block.get(source % 8..).unwrap_or_default();
                line.merge_all(x..visible.x.end, columns.iter().copied(), mask);
                x += 8 - source % 8;
            }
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
