//! A number that fits its bits of a command.

/// A number from 0 to `MAX`, so that a command cannot encode an illegal value.
///
/// ```
/// type Page = glcd_bus::driver::Field<7>;
///
/// assert_eq!(Page::of::<3>().get(), 3); // `of::<8>()` does not compile
/// assert_eq!(Page::new(8), None);
/// assert_eq!(Page::clamped(8).get(), 7);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Field<const MAX: u8>(u8);

impl<const MAX: u8> Field<MAX> {
    /// `value`, if it is in range.
    #[inline]
    pub const fn new(value: u8) -> Option<Self> {
        if value <= MAX {
            Some(Self(value))
        } else {
            None
        }
    }

    /// `VALUE`, checked when the program is built.
    #[inline]
    pub const fn of<const VALUE: u8>() -> Self {
        const { assert!(VALUE <= MAX, "the value does not fit this field") };
        Self(VALUE)
    }

    /// `value`, or `MAX` if that is less.
    #[inline]
    pub const fn clamped(value: u8) -> Self {
        Self(if value <= MAX { value } else { MAX })
    }

    /// The number.
    #[inline]
    pub const fn get(self) -> u8 {
        self.0
    }
}
