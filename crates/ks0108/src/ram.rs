//! Direct access to the chips' RAM.

use core::ops::Range;

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, ReadBus};
use glcd_frame::driver::{Packed, Source};

use crate::{
    Error, Ks0108, Panel,
    error::Outcome,
    link::{DATA, Link, Sent},
};

impl<B: Bus, P: Panel, R: OutputPin> Ks0108<B, P, R> {
    /// Writes `bytes` to `page` from panel column `x` on, across chips as needed.
    ///
    /// No frame knows of them, so they stay until a flush sends those columns.
    pub fn write_ram(&mut self, page: usize, x: usize, bytes: &[u8]) -> Outcome<B, R> {
        self.for_each_chip(page, x, bytes.len(), |link, chip, part| {
            link.write(chip, DATA, bytes.get(part).unwrap_or_default())
        })
    }

    /// Fills `buffer` from `page`, from panel column `x` on, across chips as needed.
    pub fn read_ram(&mut self, page: usize, x: usize, buffer: &mut [u8]) -> Outcome<B, R>
    where
        B: ReadBus,
    {
        self.for_each_chip(page, x, buffer.len(), |link, chip, part| {
            // Reads lag by one access, so the first gives whatever was latched before.
            link.read_byte(chip, DATA)?;
            link.read(chip, DATA, buffer.get_mut(part).unwrap_or_default())
        })
    }

    /// Counts the bytes of RAM that differ from `frame`. The next flush repairs them.
    ///
    /// Changes that are not yet flushed count too. Settings are not checked.
    pub fn verify(&mut self, frame: &mut impl Source<Frame = P::Frame>) -> Outcome<B, R, usize>
    where
        B: ReadBus,
    {
        let frame = self.stage(frame);
        let mut wrong = 0;
        for page in 0..P::Frame::LINES {
            for x in (0..P::Frame::STRIDE).step_by(64) {
                let mut buffer = [0; 64];
                self.read_ram(page, x, &mut buffer)?;
                let expected = frame.line(page).iter().skip(x);
                let differing = expected.zip(&buffer).filter(|(a, b)| a != b).count();
                if differing > 0 {
                    frame.mark_unsent(page..page + 1);
                }
                wrong += differing;
            }
        }
        Ok(wrong)
    }

    /// Addresses each chip that holds some of `length` bytes, and tells `access` which of them.
    fn for_each_chip(
        &mut self,
        page: usize,
        x: usize,
        length: usize,
        mut access: impl FnMut(&mut Link<'_, B, P>, u8, Range<usize>) -> Sent<B>,
    ) -> Outcome<B, R> {
        if page >= 8 || x.saturating_add(length) > self.select.chips() * 64 {
            return Err(Error::OutOfRange);
        }
        let mut done = 0;
        while done < length {
            let column = x + done;
            let end = length.min(done + 64 - column % 64);
            let chip = self.pattern(column / 64)?;
            self.talk(|link| {
                link.seek(chip, page, column)?;
                access(link, chip, done..end)
            })?;
            done = end;
        }
        Ok(())
    }
}
