//! Which bytes are yet to be sent.

use core::ops::Range;

use super::{
    Frame, Packing,
    paint::{Ink, paint},
};
use crate::driver::{Packed, Run, Source};

impl<P: Packing, const W: usize, const H: usize, const N: usize> Frame<P, W, H, N> {
    /// Changes one byte, and marks it if its value is new.
    #[inline(always)]
    pub(super) fn update(&mut self, line: usize, column: usize, change: impl FnOnce(u8) -> u8) {
        let Some(byte) = self.storage_mut().get_mut(line * Self::STRIDE + column) else {
            return;
        };
        let new = change(*byte);
        if new != *byte {
            *byte = new;
            let mark = line * Self::MARK_STRIDE + column / 8;
            if let Some(marks) = self.storage_mut().get_mut(Self::MARKS + mark) {
                *marks &= !(0x80 >> (column % 8));
            }
            self.sent_groups &= !(1 << ((line >> Self::GROUP_SHIFT) % 32));
        }
    }

    /// Marks a block as unsent. It must be on the frame, and not empty.
    #[inline(always)]
    pub(super) fn mark_block(&mut self, lines: Range<usize>, columns: Range<usize>) {
        let (first, last) = (
            lines.start >> Self::GROUP_SHIFT,
            (lines.end - 1) >> Self::GROUP_SHIFT,
        );
        self.sent_groups &= !(u32::MAX << first & u32::MAX >> (31 - last));
        self.paint_marks(lines, columns, Ink::OFF);
    }

    #[inline(always)]
    fn paint_marks(&mut self, lines: Range<usize>, columns: Range<usize>, ink: Ink) {
        let start = (Self::MARKS + lines.start * Self::MARK_STRIDE) * 8;
        let bits = start + columns.start..start + columns.end;
        paint(
            &mut self.words,
            bits,
            Self::MARK_STRIDE,
            lines.end - lines.start,
            ink,
        );
    }

    #[inline(always)]
    fn run_in_line(&self, line: usize, columns: Range<usize>, max_gap: usize) -> Option<Run> {
        let marks = self
            .storage()
            .get(Self::MARKS + line * Self::MARK_STRIDE..)?;
        let (mut column, mut found) = (columns.start, 0..0);
        while column < columns.end {
            let unsent = !marks.get(column / 8)? << (column % 8);
            // Whole bytes of marks are passed over at once.
            let next = if matches!(unsent, 0 | 0xFF) {
                (column | 7) + 1
            } else {
                column + 1
            };
            if unsent & 0x80 != 0 {
                if found.end == 0 {
                    found.start = column;
                }
                found.end = next;
            } else if found.end != 0 && next - found.end > max_gap {
                break;
            }
            column = next;
        }
        (found.end != 0).then(|| Run::new(line, found.start..found.end.min(columns.end)))
    }
}

impl<P: Packing, const W: usize, const H: usize, const N: usize> Packed for Frame<P, W, H, N> {
    type Packing = P;
    const WIDTH: usize = W;
    const HEIGHT: usize = H;
    const LINES: usize = Self::LINES;
    const STRIDE: usize = Self::STRIDE;
    const BLANK: Self = Self::new();

    #[inline]
    fn line(&self, line: usize) -> &[u8] {
        if line >= Self::LINES {
            return &[];
        }
        self.bytes()
            .get(line * Self::STRIDE..(line + 1) * Self::STRIDE)
            .unwrap_or_default()
    }

    #[inline]
    fn set_byte(&mut self, line: usize, column: usize, byte: u8) {
        if line < Self::LINES && column < Self::STRIDE {
            self.update(line, column, |_| byte);
        }
    }

    #[inline]
    fn next_run(&self, lines: Range<usize>, columns: Range<usize>, max_gap: usize) -> Option<Run> {
        let columns = columns.start..columns.end.min(Self::STRIDE);
        let mut line = lines.start;
        while line < lines.end.min(Self::LINES) {
            let group = line >> Self::GROUP_SHIFT;
            let unsent_groups = !self.sent_groups >> group;
            if unsent_groups == 0 {
                break;
            } else if unsent_groups & 1 == 0 {
                line = (group + 1) << Self::GROUP_SHIFT;
            } else if let Some(run) = self.run_in_line(line, columns.clone(), max_gap) {
                return Some(run);
            } else {
                line += 1;
            }
        }
        None
    }

    #[inline]
    fn mark_sent(&mut self, run: &Run) {
        let columns = run.columns.start..run.columns.end.min(Self::STRIDE);
        if run.line < Self::LINES && !columns.is_empty() {
            self.paint_marks(run.line..run.line + 1, columns, Ink::ON);
        }
    }

    #[inline]
    fn mark_unsent(&mut self, lines: Range<usize>) {
        let lines = lines.start..lines.end.min(Self::LINES);
        if !lines.is_empty() {
            self.mark_block(lines, 0..Self::STRIDE);
        }
    }

    #[inline]
    fn finish(&mut self) {
        self.sent_groups = !0;
    }
}

impl<P: Packing, const W: usize, const H: usize, const N: usize> Source for Frame<P, W, H, N> {
    type Frame = Self;

    #[inline]
    fn stage(&mut self) -> &mut Self {
        self
    }
}
