//! Sending a frame's changes, with all chips working at once.

use core::{convert::Infallible, ops::Range};

use embedded_hal::digital::OutputPin;
use glcd_bus::{
    Burst, Bus,
    driver::{Progress, yield_now},
};
use glcd_frame::{
    Pages,
    driver::{Banded, Packed, Run, Source},
};

use crate::{
    Command, Ks0108, Panel,
    error::Outcome,
    link::{COMMAND, DATA},
};

impl<B: Bus, P: Panel, R: OutputPin> Ks0108<B, P, R> {
    /// Sends what has changed in `frame`. After an error, the next flush completes the picture.
    ///
    /// The frame must be the panel's own:
    ///
    /// ```compile_fail,E0271
    /// # use ks0108::{Frame192x64, Ks0108, Module128x64, bus::Bus};
    /// fn too_wide(lcd: &mut Ks0108<impl Bus, Module128x64>) {
    ///     lcd.flush(&mut Frame192x64::new());
    /// }
    /// ```
    pub fn flush<S: Source<Frame = P::Frame>>(&mut self, frame: &mut S) -> Outcome<B, R> {
        self.show_from(frame.top() as u8)?;
        let staged = self.stage(frame);
        self.send_pages(staged, 0..P::Frame::LINES, 0)?;
        staged.finish();
        Ok(())
    }

    /// Sends the changes in at most eight rows, for a superloop or an interrupt-driven task.
    ///
    /// The frame may be drawn on between steps.
    pub fn flush_step<S: Source<Frame = P::Frame>>(
        &mut self,
        frame: &mut S,
    ) -> Outcome<B, R, Progress> {
        // First, because a frame that changes at every step is never done.
        self.show_from(frame.top() as u8)?;
        let staged = self.stage(frame);
        if let Some(page) = staged.next_line(self.next_page.into()) {
            self.send_pages(staged, page..page + 1, 0)?;
            self.next_page = page as u8 + 1;
            if staged.next_line(page).is_some() {
                return Ok(Progress::Pending);
            }
        }
        staged.finish();
        self.next_page = 0;
        Ok(Progress::Done)
    }

    /// As [`flush`](Self::flush), but yields between [steps](Self::flush_step).
    ///
    /// If the future is dropped, the next flush completes the picture.
    pub async fn flush_async<S: Source<Frame = P::Frame>>(
        &mut self,
        frame: &mut S,
    ) -> Outcome<B, R> {
        while self.flush_step(frame)? == Progress::Pending {
            yield_now().await;
        }
        Ok(())
    }

    /// Shows a scene with no whole frame in RAM. `draw` is called once for each band of `strip`.
    pub fn draw_strips<S: Banded<Band: Packed<Packing = Pages>>>(
        &mut self,
        strip: &mut S,
        mut draw: impl FnMut(&mut S) -> Result<(), Infallible>,
    ) -> Outcome<B, R> {
        const {
            let fits = S::Band::WIDTH == P::Frame::WIDTH && S::HEIGHT == P::Frame::HEIGHT;
            assert!(fits, "the strip is for a panel of another size");
            assert!(S::Band::HEIGHT % 8 == 0, "a band must be whole pages");
        }
        self.stale = true;
        for page in (0..P::Frame::LINES).step_by(S::Band::LINES) {
            strip.start_band(page * 8);
            let Ok(()) = draw(strip);
            self.send_pages(strip.band(), 0..P::Frame::LINES - page, page)?;
        }
        self.show_from(0)
    }

    #[inline]
    pub(crate) fn stage<'a, S: Source<Frame = P::Frame>>(
        &mut self,
        frame: &'a mut S,
    ) -> &'a mut P::Frame {
        const {
            assert!(
                !S::SCROLLS || P::Frame::HEIGHT == 64,
                "scrolling needs all 64 rows"
            )
        };
        let staged = frame.stage();
        if core::mem::take(&mut self.stale) {
            staged.mark_unsent(0..P::Frame::LINES);
        }
        staged
    }

    /// Sends the unsent bytes of `lines`, whose line 0 belongs on `first_page`.
    ///
    /// Each chip works through its own columns. A round of bursts lasts as long as the shortest,
    /// so no chip waits for another.
    fn send_pages<F: Packed>(
        &mut self,
        frame: &mut F,
        lines: Range<usize>,
        first_page: usize,
    ) -> Outcome<B, R> {
        let mut lanes = [Lane::new(lines.start); 4];
        let lanes = lanes.get_mut(..Self::CHIPS).unwrap_or_default();
        loop {
            let mut length = u8::MAX;
            for (chip, lane) in lanes.iter_mut().enumerate() {
                let columns = chip * 64..chip * 64 + 64;
                // Sending over a gap never beats the one write that moves the column.
                let run = frame.next_run(lane.line.into()..lines.end, columns, 0);
                length = length.min(lane.plan(run, first_page));
            }
            if length == u8::MAX {
                return Ok(());
            }

            let mut bursts = [Burst::new(0, DATA, &[]); 4];
            for ((burst, lane), &select) in
                bursts.iter_mut().zip(&*lanes).zip(self.select.patterns())
            {
                *burst = match &lane.next {
                    Next::Nothing => continue,
                    Next::Command(opcode) => {
                        Burst::new(select, COMMAND, core::slice::from_ref(opcode))
                    }
                    Next::Data => {
                        let run = lane.run(length);
                        Burst::new(
                            select,
                            DATA,
                            frame.line(run.line).get(run.columns).unwrap_or_default(),
                        )
                    }
                };
            }
            self.write_in_turns(bursts.get(..Self::CHIPS).unwrap_or_default())?;

            for lane in lanes
                .iter_mut()
                .filter(|lane| matches!(lane.next, Next::Data))
            {
                frame.mark_sent(&lane.run(length));
                lane.x += u16::from(length);
            }
        }
    }
}

/// One chip's progress through a flush.
#[derive(Clone, Copy)]
struct Lane {
    /// The frame's line that this chip has reached.
    line: u8,
    /// The line and panel column that the chip points at. They start as impossible values.
    addressed_line: u8,
    x: u16,
    next: Next,
}

#[derive(Clone, Copy)]
enum Next {
    Nothing,
    Command(u8),
    Data,
}

impl Lane {
    #[inline]
    fn new(line: usize) -> Self {
        Self {
            line: line as u8,
            addressed_line: u8::MAX,
            x: u16::MAX,
            next: Next::Nothing,
        }
    }

    /// Chooses what brings the chip closer to having `run`, and returns how many bytes that is.
    #[inline]
    fn plan(&mut self, run: Option<Run>, first_page: usize) -> u8 {
        let Some(Run { line, columns, .. }) = run else {
            (self.line, self.next) = (u8::MAX, Next::Nothing);
            return u8::MAX;
        };
        self.line = line as u8;
        let command = if self.addressed_line != self.line {
            self.addressed_line = self.line;
            Command::page(first_page + line)
        } else if usize::from(self.x) != columns.start {
            self.x = columns.start as u16;
            Command::column_of(columns.start)
        } else {
            self.next = Next::Data;
            return columns.len() as u8;
        };
        self.next = Next::Command(command.opcode());
        1
    }

    #[inline]
    fn run(&self, length: u8) -> Run {
        let x = usize::from(self.x);
        Run::new(self.line.into(), x..x + usize::from(length))
    }
}
