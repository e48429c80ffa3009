//! The serial buses. None of them can read, and none waits for a busy chip.

mod bit_bang;
mod four_wire;
mod framing;
mod link;
mod three_wire;

pub use bit_bang::{BitBang3Wire, Pins3Wire, SerialTiming};
pub use four_wire::Spi4Wire;
pub use link::CsHold;
pub use three_wire::Spi3Wire;
