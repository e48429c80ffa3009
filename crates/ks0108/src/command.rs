//! The instruction table.

use glcd_bus::driver::Field;

/// An instruction. The other three move data: see [`status`](crate::Ks0108::status),
/// [`write_ram`](crate::Ks0108::write_ram) and [`read_ram`](crate::Ks0108::read_ram).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Display on/off. RAM is not affected.
    DisplayOn(bool),
    /// Set address (Y): the chip's column, which advances with each data access.
    Column(Field<63>),
    /// Set page (X), which never advances by itself.
    Page(Field<7>),
    /// Display start line: the row of RAM that is shown at the top.
    StartLine(Field<63>),
}

impl Command {
    /// The byte that goes on the bus.
    #[inline]
    pub const fn opcode(self) -> u8 {
        match self {
            Self::DisplayOn(on) => 0x3E | on as u8,
            Self::Column(column) => 0x40 | column.get(),
            Self::Page(page) => 0xB8 | page.get(),
            Self::StartLine(row) => 0xC0 | row.get(),
        }
    }

    /// The opcodes that point a chip at panel column `x` of `page`.
    #[inline]
    pub(crate) const fn address(page: usize, x: usize) -> [u8; 2] {
        [Self::page(page).opcode(), Self::column_of(x).opcode()]
    }

    /// The column of panel coordinate `x` within its chip.
    #[inline]
    pub(crate) const fn column_of(x: usize) -> Self {
        Self::Column(Field::clamped((x % 64) as u8))
    }

    #[inline]
    pub(crate) const fn page(page: usize) -> Self {
        Self::Page(Field::clamped((page % 8) as u8))
    }
}

/// One chip's status byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status(u8);

bitflags::bitflags! {
    impl Status: u8 {
        /// The chip is working, and would lose a write.
        const BUSY = 0x80;
        /// The display is off.
        const OFF = 0x20;
        /// The chip is in reset.
        const RESET = 0x10;
    }
}
