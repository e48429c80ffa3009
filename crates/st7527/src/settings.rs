//! What the user has asked for, and the register values that follow from it.

use glcd_bus::driver::Field;

use crate::{Command, ConfigError, DisplayControl, Mirror, PartialSize, Status, Table, VopRange};

/// The highest contrast that the driver sends, unless
/// [`lift_contrast_ceiling`](crate::Builder::lift_contrast_ceiling) is called.
///
/// By a related chip's formula it gives 10.29 V, and the module is rated for 9.7 to 10.3 V.
pub const CONTRAST_CEILING: u8 = 34;

/// Which bit of a byte of RAM is its top dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum BitOrder {
    /// As on the related chips.
    D0OnTop,
    /// The driver reverses every byte that it writes or reads.
    D7OnTop,
}

impl BitOrder {
    /// Turns a byte of a frame into a byte of RAM, or back.
    #[inline]
    pub(crate) fn apply(self, byte: u8) -> u8 {
        match self {
            Self::D0OnTop => byte,
            Self::D7OnTop => byte.reverse_bits(),
        }
    }
}

/// A partial screen: the only band of rows that the chip drives, which saves power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Partial {
    /// How tall the band is.
    pub size: PartialSize,
    /// Where it is. Unconfirmed: the page at which it starts.
    pub part: Field<15>,
}

/// The Display Control bits for each look of the glass. They are unconfirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DisplayCodes {
    /// No dot on. By default, neither bit.
    pub off: DisplayControl,
    /// Every dot on. By default, E.
    pub all_on: DisplayControl,
    /// The picture. By default, D.
    pub normal: DisplayControl,
    /// The picture, inverted. By default, both.
    pub inverse: DisplayControl,
}

/// The waits of the power sequences, in milliseconds. The datasheet gives none: all are unconfirmed.
///
/// ```
/// let mut waits = st7527::Waits::DEFAULT;
/// waits.after_reset_ms = 250;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Waits {
    /// How long RESB is low. With no reset pin, the wait before the software reset.
    pub reset_ms: u16,
    /// From the end of a reset to the next instruction.
    pub after_reset_ms: u16,
    /// After the voltage converter starts.
    pub converter_ms: u16,
    /// After the regulator starts.
    pub regulator_ms: u16,
    /// After the followers start.
    pub follower_ms: u16,
    /// After all three stop, for the capacitors to discharge.
    pub discharge_ms: u16,
}

impl Waits {
    /// 550 ms to start, and 200 ms to power down.
    pub const DEFAULT: Self = Self {
        reset_ms: 50,
        after_reset_ms: 50,
        converter_ms: 200,
        regulator_ms: 200,
        follower_ms: 50,
        discharge_ms: 200,
    };
}

#[derive(Debug)]
pub(crate) struct Settings {
    width: u8,
    height: u8,
    pub ram_columns: u8,
    pub ram_pages: u8,
    pub column_offset: u8,
    pub bit_order: BitOrder,
    pub upright: Mirror,
    pub dummy_read: bool,
    pub display_codes: DisplayCodes,
    pub waits: Waits,

    pub contrast: u8,
    pub ceiling: Field<127>,
    pub vop_range: VopRange,
    pub bias: Field<3>,
    pub booster: Field<3>,
    pub frame_rate: Field<7>,
    pub n_line_inversion: Field<31>,

    pub powered: bool,
    pub asleep: bool,
    pub on: bool,
    pub inverted: bool,
    pub all_on: bool,
    pub mirror: Mirror,
    pub partial: Option<Partial>,
    pub start_line: u8,
    /// The top row of the frame that was last flushed.
    pub frame_top: u8,
}

impl Settings {
    #[inline]
    pub const fn new(width: u8, height: u8) -> Self {
        Self {
            width,
            height,
            ram_columns: 132,
            ram_pages: 10,
            column_offset: 0,
            bit_order: BitOrder::D0OnTop,
            upright: Mirror::empty(),
            dummy_read: true,
            display_codes: DisplayCodes {
                off: DisplayControl::empty(),
                all_on: DisplayControl::E,
                normal: DisplayControl::D,
                inverse: DisplayControl::all(),
            },
            waits: Waits::DEFAULT,
            contrast: 27,
            ceiling: Field::of::<CONTRAST_CEILING>(),
            vop_range: VopRange::High,
            bias: Field::of::<1>(),
            booster: Field::of::<2>(),
            frame_rate: Field::of::<3>(),
            n_line_inversion: Field::of::<0>(),
            powered: true,
            asleep: false,
            on: true,
            inverted: false,
            all_on: false,
            mirror: Mirror::empty(),
            partial: None,
            start_line: 0,
            frame_top: 0,
        }
    }

    pub fn check(&self) -> Result<(), ConfigError> {
        if u16::from(self.column_offset) + u16::from(self.width) > self.ram_columns.into() {
            Err(ConfigError::Columns)
        } else if !(self.height.div_ceil(8)..=16).contains(&self.ram_pages) {
            Err(ConfigError::Pages)
        } else {
            Ok(())
        }
    }

    pub fn vop(&self) -> Field<127> {
        Field::clamped(self.contrast).min(self.ceiling)
    }

    pub fn power_down(&self) -> bool {
        self.asleep || !self.powered
    }

    /// The Function Set for table 0.
    pub fn function_set(&self, power_down: bool) -> u8 {
        let command = Command::FunctionSet {
            mirror: self.mirror ^ self.upright,
            power_down,
            table: Table::Zero,
        };
        command.opcode()
    }

    pub fn display_off(&self) -> DisplayControl {
        self.display_codes.off
    }

    pub fn display(&self) -> DisplayControl {
        let DisplayCodes {
            off,
            all_on,
            normal,
            inverse,
        } = self.display_codes;
        match (self.on && self.powered, self.all_on, self.inverted) {
            (false, ..) => off,
            (true, true, _) => all_on,
            (true, false, false) => normal,
            (true, false, true) => inverse,
        }
    }

    /// The status of a chip that has these settings.
    pub fn status(&self) -> Status {
        let (mirror, display) = (self.mirror ^ self.upright, self.display());
        let mut status = Status::empty();
        status.set(Status::POWER_DOWN, self.power_down());
        status.set(Status::D, display.contains(DisplayControl::D));
        status.set(Status::E, display.contains(DisplayControl::E));
        status.set(Status::MX, mirror.contains(Mirror::X));
        status.set(Status::MY, mirror.contains(Mirror::Y));
        status
    }

    /// The column of RAM for x = 0. A mirrored glass shows the other end of RAM.
    pub fn first_column(&self) -> u8 {
        if self.mirror.contains(Mirror::X) {
            let right_edge = self.column_offset.saturating_add(self.width);
            self.ram_columns.saturating_sub(right_edge)
        } else {
            self.column_offset
        }
    }

    pub fn ram_rows(&self) -> usize {
        usize::from(self.ram_pages) * 8
    }

    /// The start line. A mirrored glass shows the rows before it, not those after it.
    pub fn first_row(&self) -> Field<127> {
        let mut row = usize::from(self.frame_top) + usize::from(self.start_line);
        if self.mirror.contains(Mirror::Y) {
            row += usize::from(self.height);
        }
        Field::clamped(row.checked_rem(self.ram_rows()).unwrap_or(0) as u8)
    }
}
