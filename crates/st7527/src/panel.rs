//! The modules, and their frames.

use glcd_frame::{Pages, Strip, driver::Packed, page_frame};

use crate::Builder;

/// A module: its size, and the settings that suit its glass.
///
/// ```
/// use st7527::{Builder, Mirror, Panel, page_frame};
///
/// struct Centred96x64;
///
/// impl Panel for Centred96x64 {
///     type Frame = page_frame!(96, 64);
///
///     fn configure<B>(builder: Builder<B, Self>) -> Builder<B, Self> {
///         builder.column_offset(18).upright(Mirror::X).contrast(22)
///     }
/// }
/// ```
pub trait Panel: Sized {
    /// The frame that fits the glass: at most 132 by 80 dots.
    type Frame: Packed<Packing = Pages>;

    /// Applies this module's settings to a new builder. The user's own calls come after it.
    #[inline]
    fn configure<B>(builder: Builder<B, Self>) -> Builder<B, Self> {
        builder
    }
}

/// 80x80 dots: the SC8080002-V01.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Module80x80;

impl Panel for Module80x80 {
    type Frame = Frame80x80;
}

/// The frame of a [`Module80x80`].
pub type Frame80x80 = page_frame!(80, 80);

/// One page of a [`Module80x80`], for `draw_strips`.
pub type Strip80x80 = Strip<page_frame!(80, 8), 80>;
