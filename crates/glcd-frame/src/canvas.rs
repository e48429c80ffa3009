//! What every frame can do beyond `DrawTarget`.

use core::convert::Infallible;

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use crate::{Bitmap, sealed::Sealed};

/// A [`Frame`](crate::Frame), or any of the layers that wrap one.
///
/// Whatever falls outside the canvas is clipped.
pub trait Canvas:
    DrawTarget<Color = BinaryColor, Error = Infallible> + OriginDimensions + Sealed
{
    /// The colour at `point`, if that is on the canvas.
    fn pixel(&self, point: Point) -> Option<BinaryColor>;

    /// Turns every dot of `area` to the other colour.
    fn invert(&mut self, area: &Rectangle);

    /// Copies `bitmap`, with its top left corner at `at`. This is far faster than an `Image`.
    fn blit(&mut self, at: Point, bitmap: &Bitmap<'_>);
}
