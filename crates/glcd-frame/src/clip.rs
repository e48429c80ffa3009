//! Clipping that cannot overflow, as `Rectangle::intersection` can.

use core::ops::Range;

use embedded_graphics_core::{prelude::*, primitives::Rectangle};

/// The dots of a rectangle that are on a canvas. It is never empty.
#[derive(Clone, Debug)]
pub(crate) struct Visible {
    pub x: Range<usize>,
    pub y: Range<usize>,
}

impl Visible {
    #[inline(always)]
    pub fn of(area: &Rectangle, size: Size) -> Option<Self> {
        Self::in_rows(area, size.width, 0..size.height)
    }

    #[inline(always)]
    pub fn in_rows(area: &Rectangle, width: u32, rows: Range<u32>) -> Option<Self> {
        Some(Self {
            x: overlap(area.top_left.x, area.size.width, 0..width)?,
            y: overlap(area.top_left.y, area.size.height, rows)?,
        })
    }

    /// The same dots as a rectangle, moved down by `rows`.
    #[inline]
    pub fn moved(&self, rows: i32) -> Rectangle {
        let corner = Point::new(self.x.start as i32, self.y.start as i32 + rows);
        Rectangle::new(corner, Size::new(self.x.len() as u32, self.y.len() as u32))
    }

    /// The visible columns, as a rectangle on row `to`.
    #[inline]
    pub fn row_at(&self, to: usize) -> Rectangle {
        Self {
            x: self.x.clone(),
            y: to..to + 1,
        }
        .moved(0)
    }

    /// Calls `draw` for each visible row of `area`, with `colors` at the row's first visible dot.
    ///
    /// `draw` takes one colour for each visible dot, and returns `None` if they ran out. No colour
    /// is taken after the last visible one, since some fonts panic if asked for too many.
    #[inline(always)]
    pub fn for_each_row<I: Iterator>(
        &self,
        area: &Rectangle,
        mut colors: I,
        mut draw: impl FnMut(usize, &mut I) -> Option<()>,
    ) -> Option<()> {
        let left = (self.x.start as i32).abs_diff(area.top_left.x);
        let above = (self.y.start as i32).abs_diff(area.top_left.y);
        let mut hidden = u64::from(left);
        if above > 0 {
            hidden += u64::from(above) * u64::from(area.size.width);
        }
        for y in self.y.clone() {
            while hidden > 0 {
                let count = usize::try_from(hidden).unwrap_or(usize::MAX);
                colors.nth(count - 1)?;
                hidden -= count as u64;
            }
            draw(y, &mut colors)?;
            hidden = u64::from(area.size.width - self.x.len() as u32);
        }
        Some(())
    }
}

#[inline(always)]
fn overlap(start: i32, length: u32, limits: Range<u32>) -> Option<Range<usize>> {
    // Counted back from the limit, the end cannot overflow. `room` is wrong only for a start
    // past the limit, which the last line refuses.
    let room = limits.end.wrapping_sub(start as u32);
    let end = limits.end.saturating_sub(room.saturating_sub(length));
    let first = start.max(limits.start as i32) as u32;
    (first < end).then_some(first as usize..end as usize)
}

#[inline(always)]
pub(crate) fn contains(size: Size, point: Point) -> bool {
    (point.x as u32) < size.width && (point.y as u32) < size.height
}
