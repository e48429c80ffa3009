//! Sending a frame's changes.

use core::convert::Infallible;

use embedded_hal::digital::OutputPin;
#[cfg(feature = "async")]
use glcd_bus::AsyncBus;
use glcd_bus::{Bus, driver::Progress};
use glcd_frame::{
    Pages,
    driver::{Banded, Packed, Source},
};

use crate::{ConfigError, Error, Panel, St7527, error::Outcome, job::Changes};

impl<B: Bus, P: Panel, R: OutputPin> St7527<B, P, R> {
    /// Sends what has changed in `frame`.
    pub fn flush<S: Source<Frame = P::Frame>>(&mut self, frame: &mut S) -> Outcome<B::Error, R> {
        self.settle()?;
        let staged = self.stage(frame)?;
        self.transfer(Changes::new(staged, 0..P::Frame::LINES, 0))?;
        self.finish(frame);
        self.settle()
    }

    /// Sends the changes in at most eight rows, for a superloop or an interrupt-driven task.
    ///
    /// The frame may be drawn on between steps. If an error has left a start-up or power sequence
    /// to be done, the next step does that first, with its waits.
    pub fn flush_step<S: Source<Frame = P::Frame>>(
        &mut self,
        frame: &mut S,
    ) -> Outcome<B::Error, R, Progress> {
        self.settle()?;
        let staged = self.stage(frame)?;
        if let Some(page) = staged.next_line(self.next_page.into()) {
            self.transfer(Changes::new(staged, page..page + 1, 0))?;
            self.next_page = page as u8 + 1;
            if staged.next_line(page).is_some() {
                return Ok(Progress::Pending);
            }
        }
        self.finish(frame);
        self.settle().map(|()| Progress::Done)
    }

    /// Shows a scene with no whole frame in RAM. `draw` is called once for each band of `strip`.
    pub fn draw_strips<S: Banded<Band: Packed<Packing = Pages>>>(
        &mut self,
        strip: &mut S,
        mut draw: impl FnMut(&mut S) -> Result<(), Infallible>,
    ) -> Outcome<B::Error, R> {
        self.settle()?;
        for page in self.bands::<S>() {
            self.transfer(Self::draw_band(strip, page, &mut draw))?;
        }
        self.protocol.show_from(0);
        self.settle()
    }

    /// Resets the chip, restores every setting and repaints, from any state.
    ///
    /// It takes as long as `init`. With no reset pin it uses the software reset, which is enough
    /// unless a counted transfer was cut short: see [`Error::NeedsReset`].
    pub fn resync(&mut self, frame: &mut impl Source<Frame = P::Frame>) -> Outcome<B::Error, R> {
        self.resync_settings()?;
        self.flush(frame)
    }
}

#[cfg(feature = "async")]
impl<B: AsyncBus, P: Panel, R: OutputPin> St7527<B, P, R> {
    /// As [`flush`](Self::flush). If the future is dropped, the next flush completes the picture.
    pub async fn flush_async<S: Source<Frame = P::Frame>>(
        &mut self,
        frame: &mut S,
    ) -> Outcome<B::Error, R> {
        self.settle_async().await?;
        let changes = Changes::new(self.stage(frame)?, 0..P::Frame::LINES, 0);
        self.transfer_async(changes).await?;
        self.finish(frame);
        self.settle_async().await
    }

    /// As [`draw_strips`](Self::draw_strips).
    pub async fn draw_strips_async<S: Banded<Band: Packed<Packing = Pages>>>(
        &mut self,
        strip: &mut S,
        mut draw: impl FnMut(&mut S) -> Result<(), Infallible>,
    ) -> Outcome<B::Error, R> {
        self.settle_async().await?;
        for page in self.bands::<S>() {
            let band = Self::draw_band(strip, page, &mut draw);
            self.transfer_async(band).await?;
        }
        self.protocol.show_from(0);
        self.settle_async().await
    }

    /// As [`resync`](Self::resync).
    pub async fn resync_async(
        &mut self,
        frame: &mut impl Source<Frame = P::Frame>,
    ) -> Outcome<B::Error, R> {
        self.resync_settings_async().await?;
        self.flush_async(frame).await
    }
}

impl<B, P: Panel, R: OutputPin> St7527<B, P, R> {
    /// Call it after settling, since that may restart the chip.
    #[inline]
    pub(crate) fn stage<'a, S: Source<Frame = P::Frame>, E>(
        &mut self,
        frame: &'a mut S,
    ) -> Outcome<E, R, &'a mut P::Frame> {
        if S::SCROLLS && P::Frame::HEIGHT != self.protocol.settings.ram_rows() {
            return Err(Error::Config(ConfigError::ScrollHeight));
        }
        let staged = frame.stage();
        if core::mem::take(&mut self.protocol.stale) {
            staged.mark_unsent(0..P::Frame::LINES);
        }
        Ok(staged)
    }

    #[inline]
    fn finish(&mut self, frame: &impl Source) {
        self.next_page = 0;
        self.protocol.show_from(frame.top());
    }

    /// The first page of each band of a scene that is about to replace the picture.
    fn bands<S: Banded>(&mut self) -> core::iter::StepBy<core::ops::Range<usize>> {
        const {
            let fits = S::Band::WIDTH == P::Frame::WIDTH && S::HEIGHT == P::Frame::HEIGHT;
            assert!(fits, "the strip is for a panel of another size");
            assert!(S::Band::HEIGHT % 8 == 0, "a band must be whole pages");
        }
        self.invalidate();
        (0..P::Frame::LINES).step_by(S::Band::LINES)
    }

    fn draw_band<'a, S: Banded>(
        strip: &'a mut S,
        page: usize,
        draw: &mut impl FnMut(&mut S) -> Result<(), Infallible>,
    ) -> Changes<'a, S::Band> {
        strip.start_band(page * 8);
        let Ok(()) = draw(strip);
        Changes::new(strip.band(), 0..P::Frame::LINES - page, page)
    }
}
