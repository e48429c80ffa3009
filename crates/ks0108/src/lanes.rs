//! Sending a frame's changes with all chips working at once.

use core::ops::Range;

use glcd_bus::{Burst, Bus};
use glcd_frame::driver::{Packed, Run};

use crate::{
    Command, Panel,
    link::{COMMAND, DATA, Link, MAX_CHIPS, Sent},
};

const NOWHERE: usize = usize::MAX;

impl<B: Bus, P: Panel> Link<'_, B, P> {
    /// Sends the unsent bytes of `lines`, whose line 0 belongs on `first_page`.
    ///
    /// Each chip works through its own columns. A round of bursts lasts as long as the shortest,
    /// so no chip waits for another.
    #[inline(never)] // Beside a frame on the stack, its variables would cost more flash to reach.
    pub fn send_pages<F: Packed>(
        &mut self,
        frame: &mut F,
        lines: Range<usize>,
        first_page: usize,
    ) -> Sent<B> {
        let mut lanes = [Lane::new(lines.start); MAX_CHIPS];
        let lanes = lanes.get_mut(..Self::CHIPS).unwrap_or_default();
        loop {
            let mut bursts = [Burst::new(0, DATA, &[]); MAX_CHIPS];
            let mut length = usize::MAX;
            for (chip, (lane, burst)) in lanes.iter_mut().zip(&mut bursts).enumerate() {
                if lane.x == lane.end {
                    let columns = chip * 64..chip * 64 + 64;
                    // Sending over a gap never beats the one write that moves the column.
                    let Some(run) = frame.next_run(lane.line..lines.end, columns, 0) else {
                        lane.line = NOWHERE;
                        continue;
                    };
                    lane.aim_at(run, first_page);
                }
                let select = self.select.patterns().get(chip).copied().unwrap_or(0);
                *burst = lane.burst(select, frame);
                length = length.min(burst.bytes.len());
            }
            if length == usize::MAX {
                return Ok(());
            }
            for burst in bursts.iter_mut().take(Self::CHIPS) {
                burst.bytes = burst.bytes.get(..length).unwrap_or_default();
            }
            self.write_in_turns(&bursts)?;
            for lane in &mut *lanes {
                lane.advance(length, frame);
            }
        }
    }
}

/// One chip's progress through a flush.
#[derive(Clone, Copy)]
struct Lane {
    /// What is left of the chip's run: the columns from `x` to `end` of this line of the frame.
    line: usize,
    x: usize,
    end: usize,
    /// The instructions that point the chip there. It still needs the last `due` of them.
    address: [u8; 2],
    due: usize,
}

impl Lane {
    #[inline]
    fn new(line: usize) -> Self {
        Self {
            line,
            x: NOWHERE,
            end: NOWHERE,
            address: [0; 2],
            due: 0,
        }
    }

    /// Takes on `run`. The chip points just past its last one, if it had any.
    #[inline]
    fn aim_at(&mut self, run: Run, first_page: usize) {
        let [page, column] = Command::address(first_page + run.line, run.columns.start);
        (self.address, self.due) = if self.x == run.columns.start {
            ([0, page], 1)
        } else if self.line == run.line && self.x != NOWHERE {
            ([0, column], 1)
        } else {
            ([page, column], 2)
        };
        (self.line, self.x, self.end) = (run.line, run.columns.start, run.columns.end);
    }

    #[inline]
    fn burst<'a>(&'a self, select: u8, frame: &'a impl Packed) -> Burst<'a> {
        let (register, bytes) = match self.due {
            0 => (DATA, frame.line(self.line).get(self.x..self.end)),
            due => (COMMAND, self.address.get(2 - due..)),
        };
        Burst::new(select, register, bytes.unwrap_or_default())
    }

    /// Records that the chip took the first `length` bytes of its burst, if it had one.
    #[inline]
    fn advance(&mut self, length: usize, frame: &mut impl Packed) {
        if self.due > 0 {
            self.due -= length;
        } else if self.x != self.end {
            frame.mark_sent(&Run::new(self.line, self.x..self.x + length));
            self.x += length;
        }
    }
}
