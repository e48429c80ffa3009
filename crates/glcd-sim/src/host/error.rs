//! The error of every simulated pin and bus.

use embedded_hal::{digital, i2c, spi};

/// A pin, port, SPI or I2C call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BusError {
    /// A [`Fault`](crate::Fault) struck.
    #[error("injected error at operation {operation}")]
    Injected {
        /// The number of operations before this one, since power-on.
        operation: u64,
    },
    /// No I2C device has this address.
    #[error("no I2C device at address {0:#04X}")]
    NoDevice(u8),
}

impl digital::Error for BusError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl spi::Error for BusError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl i2c::Error for BusError {
    fn kind(&self) -> i2c::ErrorKind {
        match self {
            Self::Injected { .. } => i2c::ErrorKind::Bus,
            Self::NoDevice(_) => i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address),
        }
    }
}
