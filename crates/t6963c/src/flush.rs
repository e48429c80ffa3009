//! Sending a frame's changes.

use core::{convert::Infallible, ops::Range};

use embedded_hal::digital::OutputPin;
use glcd_bus::{
    Bus,
    driver::{Progress, yield_now},
};
use glcd_frame::{
    Rows,
    driver::{Banded, Packed, Source},
};

use crate::{
    Need, Panel, T6963c,
    cell::MAX_COLUMNS,
    error::{Outcome, require},
    link::{Sent, State},
};

/// A new address costs three commands and two operands: 128 clocks, or eight bytes' worth.
const MAX_GAP: usize = 7;
const STEP_ROWS: usize = 8;

impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Sends what has changed in `frame`.
    pub fn flush<S: Source<Frame = P::Frame>>(&mut self, frame: &mut S) -> Outcome<B, R> {
        let staged = self.stage(frame)?;
        // Settings are read before the link is lent out, while the optimiser still knows them.
        let home = self.slid_home();
        self.send_rows(staged, 0..P::Frame::LINES, self.ring_shift::<S>())?;
        Ok(self.reveal(home)?)
    }

    /// Sends the changes in at most eight rows, for a superloop or an interrupt-driven task.
    ///
    /// The frame may be drawn on between steps.
    pub fn flush_step<S: Source<Frame = P::Frame>>(
        &mut self,
        frame: &mut S,
    ) -> Outcome<B, R, Progress> {
        let staged = self.stage(frame)?;
        let mut next = None;
        if let Some(row) = staged.next_line(self.pages.next_row.into()) {
            self.send_rows(staged, row..row + STEP_ROWS, self.ring_shift::<S>())?;
            next = staged.next_line(row);
            if let Some(next) = next.filter(|&next| next > row) {
                self.pages.next_row = next as u8;
                self.link.end_auto()?;
                return Ok(Progress::Pending);
            }
        }
        // A scroll shows after each pass, since a frame that changes at every step is never done.
        self.pages.next_row = 0;
        self.reveal(self.slid_home())?;
        Ok(next.map_or(Progress::Done, |_| Progress::Pending))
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
    ///
    /// A strip for another panel does not build:
    ///
    /// ```compile_fail,E0080
    /// # use t6963c::*;
    /// # let bus = glcd_sim::Sim::new(glcd_sim::Module::T6963c240x128).bus_8080();
    /// let mut lcd = T6963c::builder(bus, Module240x128, Cell::Dots8).init().unwrap();
    /// lcd.draw_strips(&mut Strip240x64::new(), |_| Ok(()));
    /// ```
    pub fn draw_strips<S: Banded<Band: Packed<Packing = Rows>>>(
        &mut self,
        strip: &mut S,
        mut draw: impl FnMut(&mut S) -> Result<(), Infallible>,
    ) -> Outcome<B, R> {
        const {
            let fits = S::Band::WIDTH == P::Frame::WIDTH && S::HEIGHT == P::Frame::HEIGHT;
            assert!(fits, "the strip is for a panel of another size");
        }
        require(self.map.pages > 0, Need::Graphics)?;
        self.stale = true;
        self.chip()?;
        for top in (0..P::Frame::HEIGHT).step_by(S::Band::HEIGHT) {
            strip.start_band(top);
            let Ok(()) = draw(strip);
            self.send_rows(strip.band(), 0..P::Frame::HEIGHT - top, top)?;
            self.link.end_auto()?;
        }
        Ok(self.reveal(self.slid_home())?)
    }

    #[inline]
    pub(crate) fn stage<'a, S: Source<Frame = P::Frame>>(
        &mut self,
        frame: &'a mut S,
    ) -> Outcome<B, R, &'a mut P::Frame> {
        require(self.map.pages > 0, Need::Graphics)?;
        self.chip()?;
        let top = frame.top();
        let staged = frame.stage();
        if S::SCROLLS {
            self.slide(staged, top);
        }
        self.pages.top = top as u8;
        if core::mem::take(&mut self.stale) {
            staged.mark_unsent(0..P::Frame::LINES);
        }
        Ok(staged)
    }

    /// What turns a row of a staged frame into a row of the glass, when added round the ring.
    #[inline(always)]
    pub(crate) fn ring_shift<S: Source>(&self) -> usize {
        if S::SCROLLS {
            P::Frame::HEIGHT - usize::from(self.pages.top)
        } else {
            0
        }
    }

    /// Sends the unsent bytes of `rows`, each `shift` rows further down the glass.
    ///
    /// One auto write goes on from row to row for as long as the addresses do.
    #[inline]
    fn send_rows<F: Packed>(
        &mut self,
        frame: &mut F,
        mut rows: Range<usize>,
        shift: usize,
    ) -> Sent<B> {
        let (cell, page) = (self.cell(), self.drawn_page());
        let mut buffer = [0; MAX_COLUMNS];
        let mut pointer = u32::MAX;
        while let Some(run) = frame.next_run(rows.clone(), 0..F::STRIDE, MAX_GAP) {
            rows.start = run.line;
            let row = frame.line(run.line);
            let (column, bytes) = cell.pack(row, F::WIDTH, run.columns.clone(), &mut buffer);
            let address = page
                .row_address::<P>(run.line + shift)
                .wrapping_add(column as u16);
            if pointer == address.into() && self.link.state == State::AutoWrite {
                self.link.transfer(bytes, None)?;
            } else {
                self.link.write_at(address, bytes)?;
            }
            pointer = u32::from(address) + bytes.len() as u32;
            frame.mark_sent(&run);
        }
        Ok(())
    }
}
