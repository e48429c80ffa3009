//! Direct access to the chip's RAM.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, ReadBus, driver::Field};
use glcd_frame::driver::{Packed, Source};

use crate::{
    Command, Error, Need, Panel, Status, T6963c,
    cell::MAX_COLUMNS,
    error::{Outcome, require},
    map::Has,
};

/// # RAM
///
/// A frame does not see these calls. [`invalidate`](Self::invalidate) makes it paint over them.
impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Writes `bytes` from `address` on.
    pub fn write_ram(&mut self, address: u16, bytes: &[u8]) -> Outcome<B, R> {
        Self::check_range(address, bytes.len())?;
        self.chip()?.write_at(address, bytes)?;
        Ok(self.link.end_auto()?)
    }

    /// Fills `buffer` from `address` on.
    pub fn read_ram(&mut self, address: u16, buffer: &mut [u8]) -> Outcome<B, R>
    where
        B: ReadBus,
    {
        Self::check_range(address, buffer.len())?;
        self.send(Command::Address(address))?;
        self.send(Command::AutoRead)?;
        self.read_data(buffer)?;
        Ok(self.link.end_auto()?)
    }

    /// The address of the byte that holds a dot, on the page that is drawn on.
    pub fn dot_address(&self, x: usize, y: usize) -> Outcome<B, R, u16> {
        require(self.map.pages > 0, Need::Graphics)?;
        if x >= P::Frame::WIDTH || y >= P::Frame::HEIGHT {
            return Err(Error::OutOfRange);
        }
        Ok(self.drawn_page().row_address::<P>(y) + self.cell().within(x) as u16)
    }

    /// Turns one dot on or off with a bit command, which needs no frame and no read.
    pub fn set_dot(&mut self, x: usize, y: usize, on: bool) -> Outcome<B, R> {
        self.send(Command::Address(self.dot_address(x, y)?))?;
        let cell = self.cell();
        let bit = Field::clamped((cell.covering(x + 1) * cell.dots() - 1 - x) as u8);
        self.send(if on {
            Command::BitSet(bit)
        } else {
            Command::BitReset(bit)
        })
    }

    /// The byte that the glass shows at a [graphic address](Self::dot_address), text included.
    ///
    /// The layout's [stride](crate::Layout::stride) must equal the hardware columns.
    pub fn screen_peek(&mut self, address: u16) -> Outcome<B, R, u8>
    where
        B: ReadBus,
    {
        self.on_screen(address, Command::ScreenPeek)?;
        let mut byte = [0];
        self.read_data(&mut byte)?;
        Ok(u8::from_le_bytes(byte))
    }

    /// Copies a row of what the glass shows into the graphics, from `address` on.
    ///
    /// It needs what [`screen_peek`](Self::screen_peek) does, and a single-scan panel.
    pub fn screen_copy(&mut self, address: u16) -> Outcome<B, R>
    where
        B: ReadBus,
    {
        require(!P::DUAL_SCAN, Need::SingleScan)?;
        self.on_screen(address, Command::ScreenCopy)
    }

    /// Counts the bytes of RAM that differ from `frame`. The next flush repairs them.
    pub fn verify<S: Source<Frame = P::Frame>>(&mut self, frame: &mut S) -> Outcome<B, R, usize>
    where
        B: ReadBus,
    {
        let frame = self.stage(frame)?;
        let (mut packed, mut stored, mut wrong) = ([0; MAX_COLUMNS], [0; MAX_COLUMNS], 0);
        for y in 0..P::Frame::LINES {
            let whole = 0..P::Frame::STRIDE;
            let (_, expected) =
                self.cell()
                    .pack(frame.line(y), P::Frame::WIDTH, whole, &mut packed);
            let stored = stored.get_mut(..expected.len()).unwrap_or_default();
            self.read_ram(
                self.drawn_page()
                    .row_address::<P>(y + self.ring_shift::<S>()),
                stored,
            )?;
            let differing = expected
                .iter()
                .zip(&*stored)
                .filter(|(a, b)| a != b)
                .count();
            if differing > 0 {
                frame.mark_unsent(y..y + 1);
            }
            wrong += differing;
        }
        Ok(wrong)
    }

    fn on_screen(&mut self, address: u16, command: Command) -> Outcome<B, R>
    where
        B: ReadBus,
    {
        require(self.map.pages > 0, Need::Graphics)?;
        require(self.has(Has::HARDWARE_STRIDE), Need::HardwareStride)?;
        self.send(Command::Address(address))?;
        self.send(command)?;
        if self.status()?.contains(Status::SCREEN_ERROR) {
            return Err(Error::OutsideGraphicArea);
        }
        Ok(())
    }

    fn check_range(address: u16, length: usize) -> Outcome<B, R> {
        let fits = length.saturating_sub(1) <= usize::from(u16::MAX - address);
        if fits { Ok(()) } else { Err(Error::OutOfRange) }
    }
}
