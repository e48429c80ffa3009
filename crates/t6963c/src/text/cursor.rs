//! The print position, and the cursor that marks it.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Bus, driver::Field};
use glcd_frame::driver::Packed;

use crate::{
    Cell, Command, DisplayMode, Error, Need, Panel, T6963c,
    error::{Outcome, require},
    map::{Has, scan_rows},
};

/// The cursor's shape, and whether it blinks.
///
/// ```
/// let cursor = t6963c::Cursor::BLOCK.blinking();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Cursor {
    lines: u8,
    blinks: bool,
}

impl Cursor {
    /// No cursor. This is how a display starts.
    pub const HIDDEN: Self = Self::lines(0);
    /// The bottom line of the cell.
    pub const UNDERLINE: Self = Self::lines(1);
    /// The whole cell.
    pub const BLOCK: Self = Self::lines(8);

    /// The bottom `lines` of the cell, which has eight.
    pub const fn lines(lines: u8) -> Self {
        Self {
            lines: if lines < 8 { lines } else { 8 },
            blinks: false,
        }
    }

    /// The same shape, blinking.
    pub const fn blinking(self) -> Self {
        Self {
            blinks: true,
            ..self
        }
    }
}

/// # Text position
impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    pub(super) const TEXT_ROWS: u8 = (P::Frame::HEIGHT / 8) as u8;

    /// How many columns and rows of whole characters the glass has.
    #[inline]
    pub fn text_size(&self) -> (u8, u8) {
        let columns = match self.cell() {
            Cell::Dots6 => P::Frame::WIDTH / 6,
            Cell::Dots8 => P::Frame::WIDTH / 8,
        };
        (columns as u8, Self::TEXT_ROWS)
    }

    /// The column and row of the next character. After a full row, the column is one past the last.
    pub fn position(&self) -> (u8, u8) {
        (self.pen.column, self.pen.row)
    }

    /// Moves the next character and the cursor. The top left is (0, 0).
    pub fn set_position(&mut self, column: u8, row: u8) -> Outcome<B, R> {
        require(self.has(Has::TEXT), Need::Text)?;
        let (columns, rows) = self.text_size();
        if column >= columns || row >= rows {
            return Err(Error::OutOfRange);
        }
        (self.pen.column, self.pen.row) = (column, row);
        self.place_cursor()
    }

    /// Changes the cursor, which follows the print position.
    pub fn set_cursor(&mut self, cursor: Cursor) -> Outcome<B, R> {
        require(self.has(Has::TEXT), Need::Text)?;
        self.pen.cursor_pattern = Field::clamped(cursor.lines.saturating_sub(1));
        self.showing.set(DisplayMode::CURSOR, cursor.lines > 0);
        self.showing.set(DisplayMode::BLINK, cursor.blinks);
        self.send(Command::CursorPattern(self.pen.cursor_pattern))?;
        self.place_cursor()?;
        self.send(self.display_mode())
    }

    /// Ends a text call. A hidden cursor is left where it is, which saves three writes.
    pub(super) fn place_cursor(&mut self) -> Outcome<B, R> {
        self.chip()?.end_auto()?;
        if self.showing.contains(DisplayMode::CURSOR) {
            self.send(self.cursor_pointer())?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn cursor_pointer(&self) -> Command {
        let column = self.pen.column.min(self.text_size().0.saturating_sub(1));
        let row = match self.pen.row.checked_sub((scan_rows::<P>() / 8) as u8) {
            Some(row) if P::DUAL_SCAN => 0x10 + row,
            _ => self.pen.row,
        };
        Command::CursorPointer(Field::clamped(column), Field::clamped(row))
    }
}
