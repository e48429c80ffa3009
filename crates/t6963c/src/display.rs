//! The driver, and its settings.

use core::marker::PhantomData;

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, NoReset};
use glcd_frame::driver::Source;

use crate::{
    DisplayMode, Mode, Need, Panel,
    error::{Outcome, require},
    link::Link,
    map::{Has, Map},
    pages::Pages,
    ra6963::Extras,
    text::Pen,
};

/// A running T6963C module: panel `P` on bus `B`, with reset pin `R`.
#[derive(Debug)]
pub struct T6963c<B, P, R = NoReset> {
    pub(crate) link: Link<B>,
    pub(crate) reset: Option<R>,
    pub(crate) map: Map,
    pub(crate) pages: Pages,
    pub(crate) pen: Pen,
    pub(crate) extras: Extras,
    pub(crate) mode: Mode,
    pub(crate) showing: DisplayMode,
    /// The page that is drawn on may differ from what a frame has marked as sent.
    pub(crate) stale: bool,
    pub(crate) panel: PhantomData<fn() -> P>,
}

impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Turns the picture on or off. RAM is kept, and can still be drawn to.
    pub fn set_display_on(&mut self, on: bool) -> Outcome<B, R> {
        self.show(DisplayMode::OFF, !on)
    }

    /// Shows or hides the text. It can still be printed to.
    pub fn set_text_visible(&mut self, visible: bool) -> Outcome<B, R> {
        require(self.has(Has::TEXT), Need::Text)?;
        let mut planes = DisplayMode::TEXT;
        // On their own, attributes could show as dots.
        planes.set(DisplayMode::GRAPHICS, self.has(Has::ATTRIBUTES));
        self.show(planes, visible)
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
        require(self.map.pages > 0, Need::Graphics)?;
        self.resync_settings()?;
        self.flush(frame)
    }

    /// The first half of [`resync`](Self::resync), for a program that has no frame.
    ///
    /// The next flush or `draw_strips` repaints.
    pub fn resync_settings(&mut self) -> Outcome<B, R> {
        self.stale = true;
        Ok(self.restore()?)
    }

    /// Gives back the bus and the reset pin. The picture stays.
    pub fn release(self) -> (B, Option<R>) {
        (self.link.bus, self.reset)
    }

    fn show(&mut self, what: DisplayMode, visible: bool) -> Outcome<B, R> {
        self.showing.set(what, visible);
        self.send(self.display_mode())
    }
}
