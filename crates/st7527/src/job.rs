//! Bytes on their way to RAM, a packet at a time. This does no I/O.

use core::ops::Range;

use glcd_frame::driver::{Packed, Run};

use crate::packet::Packet;

/// A new column takes two words, so a gap of up to two bytes is as cheap to send.
const MAX_GAP: usize = 2;

pub(crate) trait Job {
    /// Adds the next bytes to `packet`, if there are any. Column `left` of RAM is x = 0.
    fn load(&mut self, packet: &mut Packet, left: u8) -> bool;

    /// Records that the chip has what was loaded.
    fn sent(&mut self) {}
}

/// The unsent bytes of some lines of a frame.
pub(crate) struct Changes<'a, F> {
    frame: &'a mut F,
    /// The page for the frame's line 0.
    first_page: usize,
    end_line: usize,
    /// The line and column at which the last packet starts and ends.
    from: (usize, usize),
    to: (usize, usize),
}

impl<'a, F: Packed> Changes<'a, F> {
    pub fn new(frame: &'a mut F, lines: Range<usize>, first_page: usize) -> Self {
        Self {
            frame,
            first_page,
            end_line: lines.end,
            from: (lines.start, 0),
            to: (lines.start, 0),
        }
    }

    fn next_run(&self) -> Option<Run> {
        let (line, column) = self.to;
        let search = |lines, column| self.frame.next_run(lines, column..F::STRIDE, MAX_GAP);
        search(line..line + 1, column).or_else(|| search(line + 1..self.end_line, 0))
    }
}

impl<F: Packed> Job for Changes<'_, F> {
    fn load(&mut self, packet: &mut Packet, left: u8) -> bool {
        let mut first = None;
        while let Some(Run { line, columns, .. }) = self.next_run() {
            let (page, x) = ((self.first_page + line) as u8, columns.start);
            let bytes = self.frame.line(line).get(columns).unwrap_or_default();
            match packet.ram(page, left.wrapping_add(x as u8), bytes) {
                0 => break,
                taken => self.to = (line, x + taken),
            }
            self.from = *first.get_or_insert((line, x));
        }
        first.is_some()
    }

    fn sent(&mut self) {
        let ((first, mut start), (last, end)) = (self.from, self.to);
        for line in first..last + 1 {
            let end = if line == last { end } else { F::STRIDE };
            self.frame.mark_sent(&Run::new(line, start..end));
            start = 0;
        }
    }
}

/// Bytes for one page, from panel column `x` on.
pub(crate) struct Bytes<'a> {
    pub page: u8,
    pub x: u8,
    pub bytes: &'a [u8],
}

impl Job for Bytes<'_> {
    fn load(&mut self, packet: &mut Packet, left: u8) -> bool {
        let taken = packet.ram(self.page, left.wrapping_add(self.x), self.bytes);
        self.bytes = self.bytes.get(taken..).unwrap_or_default();
        self.x = self.x.wrapping_add(taken as u8);
        taken > 0
    }
}
