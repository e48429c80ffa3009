//! A packed picture to copy onto a frame.

use core::ops::Range;

use embedded_graphics_core::{prelude::*, primitives::Rectangle};

/// A packed picture for [`Canvas::blit`](crate::Canvas::blit), laid out like an `ImageRaw`.
///
/// Each row starts on a new byte, bit 7 is leftmost, and 1 is a dot that is on.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use glcd_frame::{Bitmap, Canvas, page_frame};
///
/// const ARROW: Bitmap = Bitmap::new(&[0b0010_0000, 0b0111_0000, 0b1010_1000, 0b0010_0000], 5);
///
/// let mut frame = <page_frame!(128, 64)>::new();
/// frame.blit(Point::new(10, 3), &ARROW);
/// assert_eq!(frame.pixel(Point::new(12, 3)), Some(BinaryColor::On));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bitmap<'a> {
    data: &'a [u8],
    width: u32,
    height: u32,
}

impl<'a> Bitmap<'a> {
    /// A picture `width` dots wide, and as tall as `data` has whole rows.
    pub const fn new(data: &'a [u8], width: u32) -> Self {
        let height = match data.len().checked_div(width.div_ceil(8) as usize) {
            Some(rows) if rows <= u32::MAX as usize => rows as u32,
            Some(_) => u32::MAX,
            None => 0,
        };
        Self {
            data,
            width,
            height,
        }
    }

    #[inline]
    pub(crate) fn placed_at(&self, at: Point) -> Rectangle {
        Rectangle::new(at, self.size())
    }

    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.width.div_ceil(8) as usize
    }

    /// The part that lands on `rows` when its top is at `top`.
    #[inline]
    pub(crate) fn rows(&self, top: i32, rows: &Range<usize>) -> Self {
        let first = (rows.start as i32).abs_diff(top) as usize;
        let bytes = first * self.stride()..(first + rows.len()) * self.stride();
        let data = self.data.get(bytes).unwrap_or_default();
        Self {
            data,
            width: self.width,
            height: rows.len() as u32,
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        self.data
    }
}

impl OriginDimensions for Bitmap<'_> {
    #[inline]
    fn size(&self) -> Size {
        Size::new(self.width, self.height)
    }
}
