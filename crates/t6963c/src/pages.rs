//! Page flipping and hardware scrolling, which both move the graphic home address.

use embedded_hal::digital::OutputPin;
use glcd_bus::Bus;
use glcd_frame::driver::Packed;

use crate::{
    Command, Error, Need, Panel, T6963c,
    error::{Outcome, require},
    link::Sent,
    map::{LOWER_HALF, scan_rows},
};

/// Which part of the graphic RAM is in use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pages {
    /// The graphic home address.
    pub shown: u16,
    /// The start of the page that is drawn on.
    pub drawn: u16,
    /// The row of a scrolling frame that is the first of that page.
    pub top: u8,
    /// Where a flush in steps goes on.
    pub next_row: u8,
}

impl Pages {
    #[inline]
    pub const fn at(home: u16) -> Self {
        Self {
            shown: home,
            drawn: home,
            top: 0,
            next_row: 0,
        }
    }
}

/// One page of graphics.
#[derive(Clone, Copy)]
pub(crate) struct Page {
    home: u16,
    stride: u8,
}

impl Page {
    /// The address of row `y` of the glass. Rows past the last start again.
    #[inline]
    pub fn row_address<P: Panel>(self, y: usize) -> u16 {
        let y = y.checked_sub(P::Frame::HEIGHT).unwrap_or(y);
        let (half, y) = match y.checked_sub(scan_rows::<P>()) {
            Some(y) if P::DUAL_SCAN => (LOWER_HALF, y),
            _ => (0, y),
        };
        (usize::from(self.home) + y * usize::from(self.stride)) as u16 | half
    }
}

/// # Pages
///
/// A [`Layout`](crate::Layout::pages) can have several pages of graphics, counted from 0.
impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    /// Shows a page. This takes one command.
    pub fn show_page(&mut self, page: u8) -> Outcome<B, R> {
        self.pages.shown = self.page_address(page)?;
        self.send(Command::GraphicHome(self.pages.shown))
    }

    /// Sends later flushes to a page. If it is another one, the next sends its whole frame.
    pub fn set_draw_page(&mut self, page: u8) -> Outcome<B, R> {
        let address = self.page_address(page)?;
        self.stale |= core::mem::replace(&mut self.pages.drawn, address) != address;
        Ok(())
    }

    /// Shows the page that was drawn on, and draws on the next from now on.
    ///
    /// Start with `set_draw_page(1)` and flip after each flush, and no half-drawn picture shows.
    pub fn flip(&mut self) -> Outcome<B, R> {
        require(self.map.pages > 0, Need::Graphics)?;
        let drawn = self.pages.drawn;
        let page = (0..self.map.pages)
            .position(|page| matches!(self.page_address(page), Ok(at) if at == drawn));
        let page = page.unwrap_or(0) as u8;
        self.show_page(page)?;
        self.set_draw_page((page + 1) % self.map.pages)
    }

    fn page_address(&self, page: u8) -> Outcome<B, R, u16> {
        require(self.map.pages > 0, Need::Graphics)?;
        match self.map.pages {
            pages if page >= pages => Err(Error::OutOfRange),
            // A lone page may have slid.
            1 => Ok(self.pages.drawn),
            _ => Ok(self
                .map
                .below(self.map.graphics, usize::from(page) * scan_rows::<P>())),
        }
    }

    #[inline(always)]
    pub(crate) fn drawn_page(&self) -> Page {
        Page {
            home: self.pages.drawn,
            stride: self.map.stride,
        }
    }

    /// Follows a scrolling frame to its new `top` by sliding the page through spare RAM.
    ///
    /// Only the rows that came in must then be sent. At the end of that RAM the page jumps back,
    /// and is sent whole.
    pub(crate) fn slide(&mut self, frame: &mut P::Frame, top: usize) {
        let (height, old_top) = (P::Frame::HEIGHT, usize::from(self.pages.top));
        if top == old_top {
            return;
        }
        if P::DUAL_SCAN || self.map.pages > 1 {
            self.stale = true;
            return;
        }
        let up = if top > old_top {
            top - old_top
        } else {
            top + height - old_top
        };
        let goes_up = up <= height / 2;
        let (first, rows) = if goes_up {
            (old_top, up)
        } else {
            (top, height - up)
        };
        let bytes = self.map.below(0, rows);
        let (home, restart) = if goes_up {
            (self.pages.drawn.checked_add(bytes), self.map.graphics)
        } else {
            (self.pages.drawn.checked_sub(bytes), self.map.last_home)
        };
        let home = home.filter(|home| (self.map.graphics..=self.map.last_home).contains(home));
        self.stale |= home.is_none();
        self.pages.drawn = home.unwrap_or(restart);
        frame.mark_unsent(first..first + rows);
        frame.mark_unsent(0..(first + rows).saturating_sub(height));
    }

    /// Ends a flush, and shows a page that slid to `home` now that it is complete.
    #[inline]
    pub(crate) fn reveal(&mut self, home: Option<u16>) -> Sent<B> {
        match home {
            Some(home) => {
                self.pages.shown = home;
                self.link.command(Command::GraphicHome(home))
            }
            None => self.link.end_auto(),
        }
    }

    /// Where a lone page has slid to, if the glass does not show that yet.
    #[inline(always)]
    pub(crate) fn slid_home(&self) -> Option<u16> {
        let Pages { shown, drawn, .. } = self.pages;
        if self.map.pages == 1 && shown != drawn {
            Some(drawn)
        } else {
            None
        }
    }
}
