#![doc = include_str!("../README.md")]
#![no_std]
#![warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::panic)]

mod bitmap;
mod canvas;
mod clip;
pub mod driver;
mod frame;
mod layer;
mod test_pattern;

pub use bitmap::Bitmap;
pub use canvas::Canvas;
pub use frame::{Frame, Packing, Pages, Rows, frame_words};
pub use layer::{Exact, Oriented, Rotation, Scrolling, Strip};
pub use test_pattern::TestPattern;

mod sealed {
    pub trait Sealed {}
}
