//! Bringing the chip's registers back to what the driver remembers.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, driver::Field};

use crate::{
    Command, DisplayMode, Panel, T6963c,
    command::Encoded,
    link::{Link, Sent, State},
    map::Has,
};

/// The commands that set every register in use.
#[derive(Clone, Copy)]
pub(crate) struct Registers {
    common: [Encoded; 4],
    text: Option<[Encoded; 5]>,
    ra6963: Option<[Encoded; 4]>,
}

impl<B: Bus> Link<B> {
    /// Writes `registers`.
    #[inline(always)]
    pub fn set(&mut self, registers: Registers) -> Sent<B> {
        let Registers {
            common,
            text,
            ra6963,
        } = registers;
        self.run(&common)?;
        if let Some(text) = text {
            self.run(&text)?;
        }
        if let Some(ra6963) = ra6963 {
            self.run(&ra6963)?;
        }
        Ok(())
    }
}

impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// The link, once the chip has been restored after any error. Every call starts with this.
    #[inline(always)]
    pub(crate) fn chip(&mut self) -> Sent<B, &mut Link<B>> {
        if self.link.state == State::Unknown {
            self.restore()?;
        }
        Ok(&mut self.link)
    }

    #[cold]
    pub(crate) fn restore(&mut self) -> Sent<B> {
        self.link.pause()?;
        self.link.command(Command::AutoReset)?;
        self.link.set(self.registers())
    }

    #[inline(always)]
    pub(crate) fn registers(&self) -> Registers {
        let common = [
            Command::GraphicHome(self.pages.shown).encode(),
            Command::GraphicArea(self.map.stride).encode(),
            self.mode_set().encode(),
            self.display_mode().encode(),
        ];
        let text = [
            self.text_home().encode(),
            Command::TextArea(self.map.stride).encode(),
            Command::Offset(Field::clamped(self.map.cg_offset)).encode(),
            self.cursor_pointer().encode(),
            Command::CursorPattern(self.pen.cursor_pattern).encode(),
        ];
        Registers {
            common,
            text: if self.has(Has::TEXT) {
                Some(text)
            } else {
                None
            },
            ra6963: if self.has(Has::RA6963) {
                Some(self.extras.commands())
            } else {
                None
            },
        }
    }

    #[inline(always)]
    pub(crate) fn mode_set(&self) -> Command {
        Command::Mode {
            mode: self.mode,
            external_cg: self.has(Has::NO_ROM),
        }
    }

    #[inline(always)]
    pub(crate) fn display_mode(&self) -> Command {
        let off = self.showing.bits() & DisplayMode::OFF.bits() != 0;
        Command::Display(if off {
            DisplayMode::empty()
        } else {
            self.showing
        })
    }
}
