//! The driver, and its settings.

use core::marker::PhantomData;

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, NoReset, ReadBus, SelectTable, driver::Field};
use glcd_frame::driver::Source;

use crate::{
    Command, Error, Panel, Status,
    error::Outcome,
    link::{COMMAND, Link, Sent},
};

/// A running KS0108 module: panel `P` on bus `B`, with reset pin `R`.
///
/// With one type for all control pins, its own type is short enough for a field:
///
/// ```
/// # use glcd_sim::{Delay, Pin, Port};
/// use ks0108::bus::{ParallelBus, Pins6800};
/// use ks0108::{Frame128x64, Ks0108, Module128x64};
///
/// struct Screen {
///     lcd: Ks0108<ParallelBus<Port, Pins6800<Pin>, Delay>, Module128x64, Pin>,
///     frame: Frame128x64,
/// }
/// ```
#[derive(Debug)]
pub struct Ks0108<B, P, R = NoReset> {
    pub(crate) bus: B,
    pub(crate) reset: Option<R>,
    pub(crate) select: SelectTable,
    /// The limit of a poll, or on write-only wiring the wait after each byte.
    pub(crate) patience_ns: u32,
    pub(crate) on: bool,
    pub(crate) start_line: u8,
    /// Every chip is known to have `start_line`.
    pub(crate) start_line_sent: bool,
    /// The chips' RAM may differ from what a frame has marked as sent.
    pub(crate) stale: bool,
    /// Where a flush in steps goes on.
    pub(crate) next_page: u8,
    pub(crate) panel: PhantomData<fn() -> P>,
}

impl<B: Bus, P: Panel, R: OutputPin> Ks0108<B, P, R> {
    /// Turns the picture on or off. RAM is kept, and can still be drawn to.
    ///
    /// Polled wiring checks that every chip obeys.
    pub fn set_display_on(&mut self, on: bool) -> Outcome<B, R> {
        self.on = on;
        self.talk(|link| link.switch(on))
    }

    /// Makes the next flush send its whole frame. Call it when you change to another frame.
    pub fn invalidate(&mut self) {
        self.stale = true;
    }

    /// Restores every setting and repaints, from any state of the chips. It needs no reset pin.
    pub fn resync(&mut self, frame: &mut impl Source<Frame = P::Frame>) -> Outcome<B, R> {
        self.resync_settings()?;
        self.flush(frame)
    }

    /// The first half of [`resync`](Self::resync), for a program that has no frame.
    ///
    /// The next flush or `draw_strips` repaints.
    pub fn resync_settings(&mut self) -> Outcome<B, R> {
        (self.stale, self.start_line_sent) = (true, false);
        self.show_from(self.start_line)?;
        self.set_display_on(self.on)
    }

    /// Sends an instruction to every chip, in one cycle where the select table can broadcast.
    ///
    /// The driver does not remember it, so [`resync`](Self::resync) undoes it.
    pub fn send(&mut self, command: Command) -> Outcome<B, R> {
        self.talk(|link| link.broadcast(command))
    }

    /// Sends an instruction to one chip, counted from 0 on the left.
    pub fn send_to(&mut self, chip: u8, command: Command) -> Outcome<B, R> {
        self.send_raw(chip, command.opcode())
    }

    /// Sends any byte to one chip as an instruction.
    pub fn send_raw(&mut self, chip: u8, opcode: u8) -> Outcome<B, R> {
        let chip = self.pattern(chip.into())?;
        self.talk(|link| link.write(chip, COMMAND, &[opcode]))
    }

    /// One chip's status at this instant, ready or not.
    ///
    /// Like every call that reads, it does not exist on write-only wiring:
    ///
    /// ```compile_fail,E0271
    /// # use ks0108::{Ks0108, Module128x64, bus::{Bus, WriteOnly}};
    /// fn ask(lcd: &mut Ks0108<impl Bus<Wiring = WriteOnly>, Module128x64>) {
    ///     lcd.status(0);
    /// }
    /// ```
    pub fn status(&mut self, chip: u8) -> Outcome<B, R, Status>
    where
        B: ReadBus,
    {
        let chip = self.pattern(chip.into())?;
        let status = self.talk(|link| link.status(chip))?;
        Ok(Status::from_bits_retain(status))
    }

    /// Gives back the bus and the reset pin. The picture stays.
    pub fn release(self) -> (B, Option<R>) {
        (self.bus, self.reset)
    }

    /// Runs `cycles`, and names the chip if they fail.
    #[inline(always)]
    pub(crate) fn talk<T>(
        &mut self,
        cycles: impl FnOnce(&mut Link<'_, B, P>) -> Sent<B, T>,
    ) -> Outcome<B, R, T> {
        let mut link = Link::new(&mut self.bus, &self.select, self.patience_ns);
        cycles(&mut link).map_err(|fault| Error::of(fault, &self.select))
    }

    #[inline]
    pub(crate) fn pattern(&self, chip: usize) -> Outcome<B, R, u8> {
        let pattern = self.select.patterns().get(chip);
        pattern.copied().ok_or(Error::OutOfRange)
    }

    /// Sets the start line, unless the chips have it already.
    #[inline]
    pub(crate) fn show_from(&mut self, row: u8) -> Outcome<B, R> {
        if !self.start_line_sent || self.start_line != row {
            (self.start_line, self.start_line_sent) = (row, false);
            self.talk(|link| link.command_all(Command::StartLine(Field::clamped(row))))?;
            self.start_line_sent = true;
        }
        Ok(())
    }
}
