//! The four instruction tables.

use glcd_bus::driver::Field;

/// An instruction. The other three move data: see [`status`](crate::St7527::status),
/// [`write_ram`](crate::St7527::write_ram) and [`read_ram`](crate::St7527::read_ram).
///
/// The datasheet gives the opcodes, but not what the values of most fields mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Function Set, the one instruction that is in every table.
    FunctionSet {
        /// MX and MY.
        mirror: Mirror,
        /// PD.
        power_down: bool,
        /// H1 and H0.
        table: Table,
    },

    /// Set Vop Range.
    VopRange(VopRange),
    /// END: leaves read-modify-write.
    End,
    /// Read/Modify/Write: from now on, only writes advance the column.
    ReadModifyWrite,
    /// Display Control.
    DisplayControl(DisplayControl),
    /// SPI3-8bit Data (L) & Start: bits 3 to 0 of a count. The data follows.
    CountLow(Field<15>),
    /// SPI3-8bit Data (M): bits 7 to 4 of a count.
    CountMiddle(Field<15>),
    /// SPI3-8bit Data (H): bits 10 to 8 of a count.
    CountHigh(Field<7>),
    /// Set Y Address.
    Page(Field<15>),
    /// Set X Address (L): bits 3 to 0 of the column.
    ColumnLow(Field<15>),
    /// Set X Address (H): bits 7 to 4 of the column.
    ColumnHigh(Field<15>),

    /// Set Bias.
    Bias(Field<3>),
    /// Power Control.
    PowerControl(PowerCircuits),
    /// Set Booster.
    Booster(Field<3>),
    /// Set Vop: the contrast.
    Vop(Field<127>),

    /// Set Partial Screen Mode.
    PartialMode(bool),
    /// Partial Display: the size of the partial screen.
    PartialSize(PartialSize),
    /// Set Partial Display Part: where the partial screen is.
    PartialPart(Field<15>),
    /// Set Start Line: the row of RAM that is shown at the top.
    StartLine(Field<127>),

    /// SRESET.
    SoftReset,
    /// Frame Frequency Control.
    FrameRate(Field<7>),
    /// N Line Inversion.
    NLineInversion(Field<31>),
}

impl Command {
    /// The byte that goes on the bus. It means something else in another [`table`](Self::table).
    #[inline]
    pub const fn opcode(self) -> u8 {
        match self {
            Self::FunctionSet {
                mirror,
                power_down,
                table,
            } => 0x20 | mirror.0 & Mirror::all().0 | (power_down as u8) << 2 | table as u8,

            Self::VopRange(range) => 0x04 | range as u8,
            Self::End => 0x06,
            Self::ReadModifyWrite => 0x07,
            Self::DisplayControl(bits) => 0x08 | bits.0 & DisplayControl::all().0,
            Self::CountLow(bits) => 0x50 | bits.get(),
            Self::CountMiddle(bits) => 0x60 | bits.get(),
            Self::CountHigh(bits) => 0x70 | bits.get(),
            Self::Page(page) => 0x40 | page.get(),
            Self::ColumnLow(bits) => 0xE0 | bits.get(),
            Self::ColumnHigh(bits) => 0xF0 | bits.get(),

            Self::Bias(bias) => 0x10 | bias.get(),
            Self::PowerControl(circuits) => 0x40 | circuits.0 & PowerCircuits::all().0,
            Self::Booster(stage) => 0x64 | stage.get(),
            Self::Vop(level) => 0x80 | level.get(),

            Self::PartialMode(on) => 0x04 | on as u8,
            Self::PartialSize(size) => 0x08 | size as u8,
            Self::PartialPart(part) => 0x10 | part.get(),
            Self::StartLine(row) => 0x80 | row.get(),

            Self::SoftReset => 0x03,
            Self::FrameRate(rate) => 0x08 | rate.get(),
            Self::NLineInversion(lines) => 0x40 | lines.get(),
        }
    }

    /// The table that holds this instruction, or `None` if they all do.
    #[inline]
    pub const fn table(self) -> Option<Table> {
        Some(match self {
            Self::FunctionSet { .. } => return None,
            Self::VopRange(_)
            | Self::End
            | Self::ReadModifyWrite
            | Self::DisplayControl(_)
            | Self::CountLow(_)
            | Self::CountMiddle(_)
            | Self::CountHigh(_)
            | Self::Page(_)
            | Self::ColumnLow(_)
            | Self::ColumnHigh(_) => Table::Zero,
            Self::Bias(_) | Self::PowerControl(_) | Self::Booster(_) | Self::Vop(_) => Table::One,
            Self::PartialMode(_)
            | Self::PartialSize(_)
            | Self::PartialPart(_)
            | Self::StartLine(_) => Table::Two,
            Self::SoftReset | Self::FrameRate(_) | Self::NLineInversion(_) => Table::Three,
        })
    }
}

/// An instruction table, numbered by H1 and H0 of Function Set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Table {
    /// Addresses and display control. The datasheet's "Extension Command 1".
    Zero = 0,
    /// Voltages.
    One = 1,
    /// The partial screen and the start line.
    Two = 2,
    /// Reset and scan timing.
    Three = 3,
}

/// PRS: the range of voltages that the contrast steps through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum VopRange {
    /// PRS is 0.
    Low = 0,
    /// PRS is 1.
    High = 1,
}

/// WS: the size of the partial screen. The datasheet gives neither size, nor says which is larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PartialSize {
    /// WS is 0.
    Small = 0,
    /// WS is 1.
    Large = 1,
}

macro_rules! flags {
    ($($(#[$doc:meta])* $name:ident { $($flags:tt)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(u8);

        bitflags::bitflags! {
            impl $name: u8 { $($flags)* }
        }
    )*};
}

flags! {
    /// The scan directions of Function Set.
    Mirror {
        /// MX: left and right are exchanged.
        const X = 0x10;
        /// MY: top and bottom are exchanged.
        const Y = 0x08;
    }

    /// The bits of Display Control. With neither, the display is off. Their meaning is unconfirmed.
    DisplayControl {
        /// RAM is shown.
        const D = 0x04;
        /// With D, the picture is inverted. Without it, every dot is on.
        const E = 0x01;
    }

    /// The circuits that make the voltages for the glass.
    PowerCircuits {
        /// VC: the voltage converter, or booster.
        const CONVERTER = 0x04;
        /// VR: the regulator that sets Vop.
        const REGULATOR = 0x02;
        /// VF: the followers that give the bias voltages.
        const FOLLOWER = 0x01;
    }

    /// The status byte. There is no busy flag.
    Status {
        /// PD of Function Set.
        const POWER_DOWN = 0x80;
        /// D of Display Control.
        const D = 0x10;
        /// E of Display Control.
        const E = 0x08;
        /// MX of Function Set.
        const MX = 0x04;
        /// MY of Function Set.
        const MY = 0x02;
    }
}
