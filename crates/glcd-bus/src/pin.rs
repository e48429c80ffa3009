//! Stand-ins and wrappers for single pins.

use core::{convert::Infallible, marker::PhantomData};

use embedded_hal::{
    delay::DelayNs,
    digital::{Error, ErrorType, OutputPin},
};

/// Stands in for a line that is strapped, such as a chip enable tied low.
///
/// `E` is the error type of the pins beside it, and is inferred.
#[derive(Clone, Copy, Debug)]
pub struct NoPin<E = Infallible>(PhantomData<fn() -> E>);

impl<E> NoPin<E> {
    /// A pin that does nothing.
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<E> Default for NoPin<E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "defmt")]
impl<E> defmt::Format for NoPin<E> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "NoPin");
    }
}

impl<E: Error> ErrorType for NoPin<E> {
    type Error = E;
}

impl<E: Error> OutputPin for NoPin<E> {
    fn set_low(&mut self) -> Result<(), E> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), E> {
        Ok(())
    }
}

/// The reset pin type of a display that was given none.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum NoReset {}

impl ErrorType for NoReset {
    type Error = Infallible;
}

impl OutputPin for NoReset {
    #[inline]
    fn set_low(&mut self) -> Result<(), Infallible> {
        match *self {}
    }

    #[inline]
    fn set_high(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
}

/// A chip-select pin that waits before it rises.
///
/// It gives an SPI device that has no delay of its own, such as `ExclusiveDevice::new_no_delay`,
/// the hold time that a display needs. Use it with [`CsHold::ELSEWHERE`](crate::CsHold::ELSEWHERE).
#[derive(Debug)]
pub struct HeldPin<P, D> {
    pin: P,
    delay: D,
    hold_ns: u32,
}

impl<P: OutputPin, D: DelayNs> HeldPin<P, D> {
    /// Makes `pin` wait `hold_ns` before each rise.
    pub const fn new(pin: P, delay: D, hold_ns: u32) -> Self {
        Self {
            pin,
            delay,
            hold_ns,
        }
    }

    /// Gives the pin and the delay back.
    pub fn release(self) -> (P, D) {
        (self.pin, self.delay)
    }
}

impl<P: OutputPin, D> ErrorType for HeldPin<P, D> {
    type Error = P::Error;
}

impl<P: OutputPin, D: DelayNs> OutputPin for HeldPin<P, D> {
    fn set_low(&mut self) -> Result<(), P::Error> {
        self.pin.set_low()
    }

    fn set_high(&mut self) -> Result<(), P::Error> {
        self.delay.delay_ns(self.hold_ns);
        self.pin.set_high()
    }
}
