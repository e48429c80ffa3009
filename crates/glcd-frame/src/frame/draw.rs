//! Drawing on a frame.

use core::convert::Infallible;

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{
    Frame, Packing,
    paint::{Ink, paint},
};
use crate::{
    Bitmap, Canvas,
    clip::{Visible, contains},
};

impl<P: Packing, const W: usize, const H: usize, const N: usize> Frame<P, W, H, N> {
    fn paint_area(&mut self, area: &Rectangle, ink: Ink) {
        let Some(Visible { x, y }) = Visible::of(area, Self::SIZE) else {
            return;
        };
        if P::PAGED {
            let pages = y.start / 8..y.end.div_ceil(8);
            let mut row = y.start;
            // At most three rounds: a partial page, the whole pages, and another partial one.
            while row < y.end {
                let (page, rows) = (row / 8, y.end - row);
                let count = if row % 8 == 0 { (rows / 8).max(1) } else { 1 };
                let mask = (0xFF >> 8usize.saturating_sub(rows) << (row % 8)) as u8;
                let ink = ink.within(u32::from_ne_bytes([mask; 4]));
                let start = page * W;
                paint(
                    &mut self.words,
                    (start + x.start) * 8..(start + x.end) * 8,
                    W,
                    count,
                    ink,
                );
                row = (page + count) * 8;
            }
            self.mark_block(pages, x);
        } else {
            let start = y.start * Self::STRIDE * 8;
            paint(
                &mut self.words,
                start + x.start..start + x.end,
                Self::STRIDE,
                y.len(),
                ink,
            );
            self.mark_block(y, x.start / 8..x.end.div_ceil(8));
        }
    }

    #[inline(always)]
    fn set_dot(&mut self, x: usize, y: usize, color: BinaryColor) {
        let (line, column, bit) = Self::locate(x, y);
        self.update(line, column, |old| {
            if color.is_on() { old | bit } else { old & !bit }
        });
    }

    /// Gathers one row's colours into whole bytes.
    #[inline(always)]
    fn gather_row(
        &mut self,
        y: usize,
        x: &core::ops::Range<usize>,
        colors: &mut impl Iterator<Item = BinaryColor>,
    ) -> Option<()> {
        let mut start = x.start;
        while start < x.end {
            let wanted = (8 - start % 8).min(x.end - start);
            let (mut bits, mut taken) = (0u32, 0);
            while taken < wanted {
                let Some(color) = colors.next() else { break };
                bits = bits << 1 | u32::from(color.is_on());
                taken += 1;
            }
            let spare = 8 - start % 8 - taken;
            let mask = (((1u32 << taken) - 1) << spare) as u8;
            self.update(y, start / 8, |old| old & !mask | (bits << spare) as u8);
            if taken < wanted {
                return None;
            }
            start += taken;
        }
        Some(())
    }
}

impl<P: Packing, const W: usize, const H: usize, const N: usize> DrawTarget for Frame<P, W, H, N> {
    type Color = BinaryColor;
    type Error = Infallible;

    #[inline]
    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, color) in pixels {
            if contains(Self::SIZE, point) {
                self.set_dot(point.x as usize, point.y as usize, color);
            }
        }
        Ok(())
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        let Some(visible) = Visible::of(area, Self::SIZE) else {
            return Ok(());
        };
        visible.for_each_row(area, colors.into_iter(), |y, colors| {
            if !P::PAGED {
                return self.gather_row(y, &visible.x, colors);
            }
            for x in visible.x.clone() {
                self.set_dot(x, y, colors.next()?);
            }
            Some(())
        });
        Ok(())
    }

    #[inline]
    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.paint_area(area, if color.is_on() { Ink::ON } else { Ink::OFF });
        Ok(())
    }

    #[inline]
    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        let Some((dots, marks)) = self.words.split_at_mut_checked(Self::DOT_WORDS) else {
            return Ok(());
        };
        dots.fill(if color.is_on() { !0 } else { 0 });
        marks.fill(0);
        self.sent_groups = 0;
        Ok(())
    }
}

impl<P: Packing, const W: usize, const H: usize, const N: usize> OriginDimensions
    for Frame<P, W, H, N>
{
    #[inline]
    fn size(&self) -> Size {
        Self::SIZE
    }
}

impl<P: Packing, const W: usize, const H: usize, const N: usize> Canvas for Frame<P, W, H, N> {
    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        if !contains(Self::SIZE, point) {
            return None;
        }
        let (line, column, bit) = Self::locate(point.x as usize, point.y as usize);
        self.bytes()
            .get(line * Self::STRIDE + column)
            .map(|byte| (byte & bit != 0).into())
    }

    fn invert(&mut self, area: &Rectangle) {
        self.paint_area(area, Ink::INVERT);
    }

    fn blit(&mut self, at: Point, bitmap: &Bitmap<'_>) {
        let Some(visible) = Visible::of(&bitmap.placed_at(at), Self::SIZE) else {
            return;
        };
        let rows = bitmap.rows(at.y, &visible.y);
        if P::PAGED {
            self.blit_pages(at.x, &rows, &visible);
        } else {
            self.blit_rows(at.x, &rows, &visible);
        }
    }
}
