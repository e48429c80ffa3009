//! The modules, and their frames.

use glcd_frame::{Rows, Strip, driver::Packed, row_frame};

/// A module: its size, and how its controller is strapped.
///
/// ```
/// use t6963c::{Panel, row_frame};
///
/// struct Module320x224;
///
/// impl Panel for Module320x224 {
///     type Frame = row_frame!(320, 224);
///     const DUAL_SCAN: bool = true;
///     const RAM_BYTES: u32 = 16 * 1024;
/// }
/// ```
pub trait Panel {
    /// The frame that fits the glass, which is at most 640 dots wide.
    ///
    /// Its height is a multiple of 16 up to 128, or with dual scan a multiple of 32 up to 256.
    type Frame: Packed<Packing = Rows>;

    /// The columns that the MD2 and MD3 pins select. `None` is the fewest that fill the glass.
    const COLUMNS: Option<u8> = None;

    /// Whether the lower half of the glass is scanned from address 0x8000 on.
    const DUAL_SCAN: bool = false;

    /// The size of the RAM. With dual scan, this is what each half has.
    const RAM_BYTES: u32 = 8 * 1024;
}

/// The dual-scan form of a panel, such as `DualScan(Module240x128)`.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DualScan<P>(pub P);

impl<P: Panel> Panel for DualScan<P> {
    type Frame = P::Frame;
    const COLUMNS: Option<u8> = P::COLUMNS;
    const DUAL_SCAN: bool = true;
    const RAM_BYTES: u32 = P::RAM_BYTES;
}

macro_rules! preset {
    ($(#[$doc:meta])* $module:ident, $frame:ident, $strip:ident, $width:literal x $height:literal, $columns:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $module;

        impl Panel for $module {
            type Frame = $frame;
            const COLUMNS: Option<u8> = $columns;
        }

        #[doc = concat!("The frame of a [`", stringify!($module), "`].")]
        pub type $frame = row_frame!($width, $height);

        #[doc = concat!("Eight rows of a [`", stringify!($module), "`], for `draw_strips`.")]
        pub type $strip = Strip<row_frame!($width, 8), $height>;
    };
}

preset! {
    /// 240x128 dots, strapped for 40 columns like the Displaytech module.
    Module240x128, Frame240x128, Strip240x128, 240 x 128, Some(40)
}

preset! {
    /// 128x64 dots, such as the Powertip module.
    Module128x64, Frame128x64, Strip128x64, 128 x 64, None
}

preset! {
    /// 240x64 dots.
    Module240x64, Frame240x64, Strip240x64, 240 x 64, None
}

preset! {
    /// 256x64 dots.
    Module256x64, Frame256x64, Strip256x64, 256 x 64, None
}

preset! {
    /// 160x128 dots.
    Module160x128, Frame160x128, Strip160x128, 160 x 128, None
}

preset! {
    /// 160x80 dots.
    Module160x80, Frame160x80, Strip160x80, 160 x 80, None
}

preset! {
    /// 128x128 dots.
    Module128x128, Frame128x128, Strip128x128, 128 x 128, None
}
