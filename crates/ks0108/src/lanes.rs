//! Sending a frame's changes with all chips working at once.

use core::{ops::Range, slice};

use glcd_bus::{Burst, Bus};
use glcd_frame::driver::{Packed, Run};

use crate::{
    Command,
    link::{COMMAND, DATA, Link, MAX_CHIPS, Sent},
};

const NOWHERE: usize = usize::MAX;

impl<B: Bus> Link<'_, B> {
    /// Sends the unsent bytes of `lines`, whose line 0 belongs on `first_page`.
    ///
    /// Each chip works through its own columns. A round of bursts lasts as long as the shortest,
    /// so no chip waits for another.
    // Inlined beside a frame on the stack, its variables are out of reach of short instructions.
    #[inline(never)]
    pub fn send_pages<F: Packed>(
        &mut self,
        frame: &mut F,
        lines: Range<usize>,
        first_page: usize,
    ) -> Sent<B> {
        let chips = F::WIDTH.div_ceil(64);
        let mut lanes = [Lane::new(lines.start); MAX_CHIPS];
        let lanes = lanes.get_mut(..chips).unwrap_or_default();
        loop {
            let mut bursts = [Burst::new(0, DATA, &[]); MAX_CHIPS];
            let bursts = bursts.get_mut(..chips).unwrap_or_default();
            let mut length = usize::MAX;
            for (chip, (lane, burst)) in lanes.iter_mut().zip(&mut *bursts).enumerate() {
                let columns = chip * 64..chip * 64 + 64;
                // Sending over a gap never beats the one write that moves the column.
                let Some(run) = frame.next_run(lane.line..lines.end, columns, 0) else {
                    (lane.line, lane.writing) = (NOWHERE, false);
                    continue;
                };
                *burst = lane.approach(run, frame, first_page);
                burst.select = self.select.patterns().get(chip).copied().unwrap_or(0);
                length = length.min(burst.bytes.len());
            }
            if length == usize::MAX {
                return Ok(());
            }
            for burst in &mut *bursts {
                burst.bytes = burst.bytes.get(..length).unwrap_or_default();
            }
            self.write_in_turns(bursts)?;
            for lane in lanes.iter_mut().filter(|lane| lane.writing) {
                frame.mark_sent(&Run::new(lane.line, lane.x..lane.x + length));
                lane.x += length;
            }
        }
    }
}

/// One chip's progress through a flush.
#[derive(Clone, Copy)]
struct Lane {
    /// The frame's line that this chip has reached.
    line: usize,
    /// The line and panel column that the chip points at.
    addressed_line: usize,
    x: usize,
    /// Whether this round's burst is data. If it is an instruction, `opcode` holds it.
    writing: bool,
    opcode: u8,
}

impl Lane {
    #[inline]
    fn new(line: usize) -> Self {
        Self {
            line,
            addressed_line: NOWHERE,
            x: NOWHERE,
            writing: false,
            opcode: 0,
        }
    }

    /// What brings the chip closer to having `run`: its page, else its column, else its bytes.
    #[inline]
    fn approach<'a>(
        &'a mut self,
        run: Run,
        frame: &'a impl Packed,
        first_page: usize,
    ) -> Burst<'a> {
        (self.line, self.writing) = (run.line, false);
        if self.addressed_line != run.line {
            self.addressed_line = run.line;
            self.opcode = Command::page(first_page + run.line).opcode();
        } else if self.x != run.columns.start {
            self.x = run.columns.start;
            self.opcode = Command::column_of(self.x).opcode();
        } else {
            self.writing = true;
            let bytes = frame.line(run.line).get(run.columns);
            return Burst::new(0, DATA, bytes.unwrap_or_default());
        }
        Burst::new(0, COMMAND, slice::from_ref(&self.opcode))
    }
}
