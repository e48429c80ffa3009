//! Eight separate pins, seen as one byte.

use embedded_hal::digital::{InputPin, OutputPin};

use crate::{sealed::Sealed, select::set_line};

/// Eight output pins, D0 first: an array, or a tuple of pins with one error type.
pub trait EightOutputs: Sealed {
    /// The pins' error.
    type Error: core::fmt::Debug;

    /// Drives each pin named in `changed` to its bit of `levels`.
    fn set(&mut self, levels: u8, changed: u8) -> Result<(), Self::Error>;
}

/// [`EightOutputs`] that are input pins too.
pub trait EightInputs: EightOutputs {
    /// The level of each pin.
    fn get(&mut self) -> Result<u8, Self::Error>;
}

impl<P> Sealed for [P; 8] {}

impl<P: OutputPin> EightOutputs for [P; 8] {
    type Error = P::Error;

    #[inline]
    fn set(&mut self, levels: u8, changed: u8) -> Result<(), P::Error> {
        crate::SelectLines::set(self, levels, changed)
    }
}

impl<P: OutputPin + InputPin> EightInputs for [P; 8] {
    #[inline]
    fn get(&mut self) -> Result<u8, P::Error> {
        self.iter_mut()
            .rev()
            .try_fold(0, |byte, pin| Ok(byte << 1 | u8::from(pin.is_high()?)))
    }
}

macro_rules! eight_tuple {
    ($($pin:ident $line:tt),*) => {
        impl<$($pin),*> Sealed for ($($pin),*) {}

        impl<E: core::fmt::Debug, $($pin: OutputPin<Error = E>),*> EightOutputs for ($($pin),*) {
            type Error = E;

            #[inline]
            fn set(&mut self, levels: u8, changed: u8) -> Result<(), E> {
                $(set_line(&mut self.$line, $line, levels, changed)?;)*
                Ok(())
            }
        }

        impl<E: core::fmt::Debug, $($pin: OutputPin<Error = E> + InputPin),*> EightInputs for ($($pin),*) {
            #[inline]
            fn get(&mut self) -> Result<u8, E> {
                Ok($(u8::from(self.$line.is_high()?) << $line)|*)
            }
        }
    };
}

eight_tuple!(D0 0, D1 1, D2 2, D3 3, D4 4, D5 5, D6 6, D7 7);
