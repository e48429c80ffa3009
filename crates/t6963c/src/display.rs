//! The driver, and its settings.

use core::marker::PhantomData;

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, NoReset, driver::Field};
use glcd_frame::driver::Source;

use crate::{
    Command, DisplayMode, Mode, Need, Panel,
    error::{Outcome, require},
    link::{Link, MILLISECOND_NS, State},
    map::{Has, Map},
    pages::Pages,
    ra6963::Extras,
    text::Pen,
};

/// A running T6963C module: panel `P` on bus `B`, with reset pin `R`.
#[derive(Debug)]
pub struct T6963c<B, P, R = NoReset> {
    pub(crate) bus: B,
    pub(crate) reset: Option<R>,
    pub(crate) link: Link,
    pub(crate) map: Map,
    pub(crate) pages: Pages,
    pub(crate) pen: Pen,
    pub(crate) extras: Extras,
    pub(crate) mode: Mode,
    /// What shows while the display is on.
    pub(crate) showing: DisplayMode,
    pub(crate) on: bool,
    /// The page that is drawn on may differ from what a frame has marked as sent.
    pub(crate) stale: bool,
    pub(crate) panel: PhantomData<fn() -> P>,
}

impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Turns the picture on or off. RAM is kept, and can still be drawn to.
    pub fn set_display_on(&mut self, on: bool) -> Outcome<B, R> {
        self.on = on;
        self.settle()?;
        self.command(self.display_mode())
    }

    /// Shows or hides the text. It can still be printed to.
    pub fn set_text_visible(&mut self, visible: bool) -> Outcome<B, R> {
        require(self.has(Has::TEXT), Need::Text)?;
        self.show(DisplayMode::TEXT, visible)
    }

    /// Shows or hides the graphics. They can still be drawn to.
    pub fn set_graphics_visible(&mut self, visible: bool) -> Outcome<B, R> {
        require(self.map.pages > 0, Need::Graphics)?;
        self.show(DisplayMode::GRAPHICS, visible)
    }

    /// Chooses how text and graphics are combined. They start as [`Mode::Or`].
    pub fn set_mode(&mut self, mode: Mode) -> Outcome<B, R> {
        match mode {
            Mode::Attributes => require(self.has(Has::ATTRIBUTES), Need::Attributes)?,
            _ => require(self.map.pages > 0, Need::Graphics)?,
        }
        self.mode = mode;
        self.send(self.mode_set())
    }

    /// Makes the next flush send its whole frame. Call it when you change to another frame.
    pub fn invalidate(&mut self) {
        self.stale = true;
    }

    /// Restores every setting and repaints, from any state of the chip. It needs no reset pin.
    ///
    /// Text, attributes, glyphs and the other pages live only in the chip's RAM. If a glitch may
    /// have reached them, [clear](Self::clear_text) and write them again.
    pub fn resync(&mut self, frame: &mut impl Source<Frame = P::Frame>) -> Outcome<B, R> {
        self.resync_settings()?;
        self.flush(frame)
    }

    /// The first half of [`resync`](Self::resync), for a program that has no frame.
    ///
    /// The next flush or `draw_strips` repaints.
    pub fn resync_settings(&mut self) -> Outcome<B, R> {
        self.stale = true;
        self.restore()
    }

    /// Gives back the bus and the reset pin. The picture stays.
    pub fn release(self) -> (B, Option<R>) {
        (self.bus, self.reset)
    }

    pub(crate) fn show(&mut self, what: DisplayMode, visible: bool) -> Outcome<B, R> {
        self.showing.set(what, visible);
        self.set_display_on(self.on)
    }

    /// Leaves any auto mode, and writes every register.
    #[inline(never)]
    pub(crate) fn restore(&mut self) -> Outcome<B, R> {
        // Which status bits are valid depends on the mode, so this one command is timed instead.
        self.quiet()?;
        self.bus.delay_ns(MILLISECOND_NS);
        self.shift(Command::AutoReset, State::Idle)?;
        let registers = [
            self.text_home().encode(),
            Command::TextArea(self.map.stride).encode(),
            Command::GraphicHome(self.pages.shown).encode(),
            Command::GraphicArea(self.map.stride).encode(),
            Command::Offset(Field::clamped(self.map.cg_offset)).encode(),
            self.cursor_pointer().encode(),
            Command::CursorPattern(self.pen.cursor_pattern).encode(),
            self.mode_set().encode(),
            self.display_mode().encode(),
        ];
        for &register in &registers {
            self.issue(register)?;
        }
        self.restore_extras()
    }

    #[inline(always)]
    fn mode_set(&self) -> Command {
        Command::Mode {
            mode: self.mode,
            external_cg: self.has(Has::NO_ROM),
        }
    }

    #[inline(always)]
    fn display_mode(&self) -> Command {
        Command::Display(if self.on {
            self.showing
        } else {
            DisplayMode::empty()
        })
    }
}
