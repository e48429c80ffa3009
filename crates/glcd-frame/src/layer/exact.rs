//! Exact change tracking.

use core::convert::Infallible;

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use crate::{
    Bitmap, Canvas,
    driver::{Packed, Run, Source},
    sealed::Sealed,
};

/// A frame that keeps a copy of what the glass shows, for twice the RAM.
///
/// A flush sends only the bytes that really differ, even after clearing and redrawing everything.
///
/// ```
/// use glcd_frame::{Exact, row_frame};
///
/// let mut frame = Exact::<row_frame!(240, 128)>::new();
/// ```
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Exact<F> {
    draft: F,
    /// What the glass shows, but for the bytes that this frame marks as unsent.
    glass: F,
}

impl<F: Packed> Exact<F> {
    /// A blank frame. Its first flush sends all of it.
    pub const fn new() -> Self {
        Self {
            draft: F::BLANK,
            glass: F::BLANK,
        }
    }

    /// The frame that is drawn on.
    pub fn inner(&self) -> &F {
        &self.draft
    }

    /// The frame that is drawn on, to change.
    pub fn inner_mut(&mut self) -> &mut F {
        &mut self.draft
    }
}

impl<F> Sealed for Exact<F> {}

impl<F: Packed> Source for Exact<F> {
    type Frame = F;

    fn stage(&mut self) -> &mut F {
        let mut line = 0;
        while let Some(run) = self.draft.next_run(line..F::LINES, 0..F::STRIDE, 0) {
            line = run.line;
            let (drawn, shown) = (bytes_of(&self.draft, &run), bytes_of(&self.glass, &run));
            // Most of a redrawn picture is as it was, and comparing is cheaper than copying.
            if drawn.iter().zip(shown).any(|(new, old)| new != old) {
                for (column, &byte) in run.columns.clone().zip(drawn) {
                    self.glass.set_byte(line, column, byte);
                }
            }
            self.draft.mark_sent(&run);
        }
        &mut self.glass
    }
}

fn bytes_of<'a>(frame: &'a impl Packed, run: &Run) -> &'a [u8] {
    let line = frame.line(run.line);
    line.get(run.columns.clone()).unwrap_or_default()
}

impl<F: Packed> DrawTarget for Exact<F> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        self.draft.draw_iter(pixels)
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        self.draft.fill_contiguous(area, colors)
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.draft.fill_solid(area, color)
    }

    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.draft.clear(color)
    }
}

impl<F: Packed> OriginDimensions for Exact<F> {
    fn size(&self) -> Size {
        self.draft.size()
    }
}

impl<F: Packed> Canvas for Exact<F> {
    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.draft.pixel(point)
    }

    fn invert(&mut self, area: &Rectangle) {
        self.draft.invert(area);
    }

    fn blit(&mut self, at: Point, bitmap: &Bitmap<'_>) {
        self.draft.blit(at, bitmap);
    }
}
