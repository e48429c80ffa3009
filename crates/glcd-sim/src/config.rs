//! What the settings of the three controllers have in common.

use crate::panel::Panel;
use crate::{Ks0108Config, Line, St7527Config, T6963cConfig};
use std::ops::RangeInclusive;

/// The settings of any module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Config {
    /// A T6963C module.
    T6963c(T6963cConfig),
    /// A KS0108 module.
    Ks0108(Ks0108Config),
    /// An ST7527 module.
    St7527(St7527Config),
}

/// A setting or fault that no real module could have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// A number is outside its range.
    #[error("{setting} is {value}, but must be from {} to {}", range.start(), range.end())]
    OutOfRange {
        /// The setting.
        setting: &'static str,
        /// Its value.
        value: u32,
        /// The values that it may have.
        range: RangeInclusive<u32>,
    },
    /// The settings cannot work, for the reason given.
    #[error("{0}")]
    Impossible(&'static str),
    /// The module lacks this line, or the line cannot do the job asked of it.
    #[error("line {0} cannot be used for this on this module")]
    Line(Line),
}

pub(crate) fn in_range(
    setting: &'static str,
    value: u32,
    range: RangeInclusive<u32>,
) -> Result<(), ConfigError> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(ConfigError::OutOfRange {
        setting,
        value,
        range,
    })
}

pub(crate) fn ensure(holds: bool, reason: &'static str) -> Result<(), ConfigError> {
    holds.then_some(()).ok_or(ConfigError::Impossible(reason))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Common {
    pub seed: u64,
    pub timing_percent: u16,
}

impl Common {
    pub const DEFAULT: Self = Self {
        seed: 1,
        timing_percent: 100,
    };

    pub fn scale(self, ns: u64) -> u64 {
        let scaled = ns.saturating_mul(self.timing_percent.into()).div_ceil(100);
        scaled.min(u32::MAX.into())
    }
}

/// Builder methods that each store one field.
macro_rules! setters {
    ($($(#[$doc:meta])* $field:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $field(mut self, $field: $type) -> Self {
            self.$field = $field;
            self
        }
    )*};
}
pub(crate) use setters;

macro_rules! common_setters {
    ($($type:ty),*) => {$(
        impl $type {
            /// Seeds the power-up state and all junk. The same seed gives the same run.
            #[must_use]
            pub fn seed(mut self, seed: u64) -> Self {
                self.common_mut().seed = seed;
                self
            }

            /// Scales every bus timing: 200 is a clone that needs doubled times. Busy times
            /// follow the chip's clock instead.
            #[must_use]
            pub fn timing_percent(mut self, percent: u16) -> Self {
                self.common_mut().timing_percent = percent;
                self
            }
        }
    )*};
}
common_setters!(Config, T6963cConfig, Ks0108Config, St7527Config);

macro_rules! controllers {
    ($($variant:ident($type:ty)),*) => {
        $(
            impl From<$type> for Config {
                fn from(config: $type) -> Self {
                    Self::$variant(config)
                }
            }

            impl $type {
                fn common_mut(&mut self) -> &mut Common {
                    &mut self.common
                }
            }
        )*

        impl Config {
            fn common_mut(&mut self) -> &mut Common {
                match self {
                    $(Self::$variant(config) => config.common_mut(),)*
                }
            }

            pub(crate) fn check(&self) -> Result<(), ConfigError> {
                match self {
                    $(Self::$variant(config) => config.check(),)*
                }
            }

            /// Powers up a module from settings that passed [`Self::check`].
            pub(crate) fn build(self) -> Panel {
                match self {
                    $(Self::$variant(config) => config.build(),)*
                }
            }
        }
    };
}
controllers!(
    T6963c(T6963cConfig),
    Ks0108(Ks0108Config),
    St7527(St7527Config)
);
