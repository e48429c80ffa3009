//! The simulated HAL.

mod expanders;
mod gpio;
mod spi;
