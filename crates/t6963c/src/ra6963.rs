//! The settings that only the RA6963 clone has.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, driver::Field};

use crate::{
    Command, Need, Panel, Rom, T6963c,
    command::Encoded,
    error::{Outcome, require},
    map::Has,
};

/// The blink time, the screen reverse and the ROM, in one byte. A T6963C keeps its ROM here too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extras(u8);

impl Extras {
    const BLINK_TIME: u8 = 0b0_0111;
    const INVERTED: u8 = 0b0_1000;
    const ROM_0201: u8 = 0b1_0000;

    #[inline]
    pub const fn new(rom: Rom) -> Self {
        Self(2 | (rom as u8 * Self::ROM_0201))
    }

    #[inline(always)]
    pub const fn commands(self) -> [Encoded; 4] {
        [
            Command::BlinkTime(Field::clamped(self.0 & Self::BLINK_TIME)).encode(),
            Command::CursorAutoMove(false).encode(),
            Command::SelectRom(self.rom()).encode(),
            Command::ScreenReverse(self.0 & Self::INVERTED != 0).encode(),
        ]
    }

    #[inline]
    pub const fn rom(self) -> Rom {
        if self.0 & Self::ROM_0201 == 0 {
            Rom::Code0101
        } else {
            Rom::Code0201
        }
    }
}

/// # RA6963
///
/// These need [`Builder::ra6963`](crate::Builder::ra6963). They are unconfirmed: the commands are
/// known from other drivers, not from a datasheet.
impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Inverts every dot of the glass, or stops.
    pub fn set_inverted(&mut self, inverted: bool) -> Outcome<B, R> {
        self.set_extra(Extras::INVERTED, u8::from(inverted) * Extras::INVERTED)?;
        self.send(Command::ScreenReverse(inverted))
    }

    /// Sets how slowly the cursor and text blink. It starts at 2.
    pub fn set_blink_time(&mut self, time: Field<7>) -> Outcome<B, R> {
        self.set_extra(Extras::BLINK_TIME, time.get())?;
        self.send(Command::BlinkTime(time))
    }

    /// Changes the character ROM, also for the text that is already there.
    pub fn set_rom(&mut self, rom: Rom) -> Outcome<B, R> {
        self.set_extra(Extras::ROM_0201, rom as u8 * Extras::ROM_0201)?;
        self.send(Command::SelectRom(rom))
    }

    fn set_extra(&mut self, mask: u8, bits: u8) -> Outcome<B, R> {
        require(self.has(Has::RA6963), Need::Ra6963)?;
        self.extras.0 = self.extras.0 & !mask | bits;
        Ok(())
    }
}
