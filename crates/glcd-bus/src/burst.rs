//! What a driver hands to a bus: runs of bytes, and the rules for sending them.

use embedded_hal::digital::PinState;

/// A controller's register, named by the level of the address line (C/D, RS or A0).
///
/// Controllers disagree about which level means a command, so a bus deals only in levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Register {
    /// Commands on most controllers, but data on a T6963C.
    Low,
    /// Data on most controllers, but commands on a T6963C.
    High,
}

impl Register {
    #[inline]
    pub(crate) fn level(self) -> PinState {
        PinState::from(self == Self::High)
    }
}

/// A run of bytes for one register of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Burst<'a> {
    /// The levels that select the chip. Bit 0 is the first select line.
    pub select: u8,
    /// Where the bytes go.
    pub register: Register,
    /// The bytes, in order.
    pub bytes: &'a [u8],
}

impl<'a> Burst<'a> {
    /// A burst of `bytes` for `register`, with the select lines at `select`.
    #[inline]
    pub const fn new(select: u8, register: Register, bytes: &'a [u8]) -> Self {
        Self {
            select,
            register,
            bytes,
        }
    }
}

/// How a controller must be treated around each byte.
///
/// A [`Readable`](crate::Readable) bus polls before each byte and ignores `busy_ns`.
/// A [`WriteOnly`](crate::WriteOnly) bus waits `busy_ns` after each byte instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Rules {
    /// The levels of the select lines between calls.
    pub idle: u8,
    /// The register that holds the status.
    pub status: Register,
    /// The status bits that tell whether the chip is ready. With none, nothing is polled.
    pub mask: u8,
    /// What those bits hold when it is.
    pub ready: u8,
    /// How long to poll for one byte before giving up.
    pub timeout_ns: u32,
    /// How long the chip may be busy from the end of a write strobe.
    pub busy_ns: u32,
    /// A harmless [`Register::Low`] byte, for a bus that must pad a transfer.
    pub filler: u8,
}

impl Rules {
    /// Rules for a chip that is never busy, and is deselected by the levels `idle`.
    #[inline]
    pub const fn new(idle: u8) -> Self {
        Self {
            idle,
            status: Register::Low,
            mask: 0,
            ready: 0,
            timeout_ns: 0,
            busy_ns: 0,
            filler: 0,
        }
    }

    /// The chip takes a byte once `status & mask == ready`.
    #[inline]
    #[must_use]
    pub const fn polled(self, status: Register, mask: u8, ready: u8, timeout_ns: u32) -> Self {
        Self {
            status,
            mask,
            ready,
            timeout_ns,
            ..self
        }
    }

    /// The chip is busy for at most `busy_ns` after each byte.
    #[inline]
    #[must_use]
    pub const fn busy_for(self, busy_ns: u32) -> Self {
        Self { busy_ns, ..self }
    }

    /// Transfers may be padded with the command `filler`.
    #[inline]
    #[must_use]
    pub const fn padded_with(self, filler: u8) -> Self {
        Self { filler, ..self }
    }
}
