//! The ways to flush.

use core::convert::Infallible;

use embedded_hal::digital::OutputPin;
use glcd_bus::{
    Bus,
    driver::{Progress, yield_now},
};
use glcd_frame::{
    Pages,
    driver::{Banded, Packed, Source},
};

use crate::{Ks0108, Panel, error::Outcome};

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
        self.talk(|link| link.send_pages(staged, 0..P::Frame::LINES, 0))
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
            self.talk(|link| link.send_pages(staged, page..page + 1, 0))?;
            self.next_page = page as u8 + 1;
            if staged.next_line(page).is_some() {
                return Ok(Progress::Pending);
            }
        }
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
            self.talk(|link| link.send_pages(strip.band(), 0..P::Frame::LINES - page, page))?;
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
}
