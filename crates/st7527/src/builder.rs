//! Starting a module.

use core::marker::PhantomData;

use embedded_hal::digital::{ErrorType, OutputPin};
use glcd_bus::{
    Bus, NoReset,
    driver::{Field, InitError},
};
use glcd_frame::driver::Packed;

use crate::{
    BitOrder, DisplayCodes, Error, Mirror, Panel, St7527, VopRange, Waits, error::Outcome,
    protocol::Protocol, settings::Settings,
};

/// Sets up an [`St7527`]. Get one from [`St7527::builder`].
///
/// Every default is inferred from related chips, and unconfirmed.
#[derive(Debug)]
#[must_use]
pub struct Builder<B, P, R = NoReset> {
    pub(crate) lcd: St7527<B, P, R>,
}

type Started<B, P, R, E> =
    Result<St7527<B, P, R>, InitError<Builder<B, P, R>, Error<E, <R as ErrorType>::Error>>>;

impl<B, P: Panel> St7527<B, P> {
    /// Begins to set up `panel` on `bus`, which is a blocking bus or an async one.
    #[inline]
    pub fn builder(bus: B, panel: P) -> Builder<B, P> {
        const {
            assert!(
                P::Frame::WIDTH <= 132 && P::Frame::HEIGHT <= 80,
                "at most 132x80 dots"
            )
        };
        let _ = panel;
        let settings = Settings::new(P::Frame::WIDTH as u8, P::Frame::HEIGHT as u8);
        P::configure(Builder::new(bus, None, Protocol::new(settings)))
    }
}

impl<B, P> Builder<B, P> {
    /// Gives the driver the module's RESB pin. Without it, the driver uses the software reset.
    #[inline]
    pub fn reset_pin<R: OutputPin>(self, pin: R) -> Builder<B, P, R> {
        Builder::new(self.lcd.bus, Some(pin), self.lcd.protocol)
    }
}

macro_rules! options {
    ($($(#[$doc:meta])* $field:ident: $type:ty;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $field(mut self, $field: $type) -> Self {
            self.lcd.protocol.settings.$field = $field;
            self
        }
    )*};
}

impl<B, P, R> Builder<B, P, R> {
    options! {
        /// The column of RAM at the left edge of an upright picture: 0 by default.
        ///
        /// The driver works out the offset of a mirrored picture from this and the size of RAM.
        column_offset: u8;
        /// Which bit is the top dot of a byte: D0 by default.
        bit_order: BitOrder;
        /// The MX and MY that give an upright picture: neither by default.
        upright: Mirror;
        /// Whether data reads lag by one access, so that the first is discarded: yes by default.
        dummy_read: bool;
        /// The bits for off, all on, normal and inverse.
        display_codes: DisplayCodes;
        /// The waits of the power sequences.
        waits: Waits;
        /// The contrast: 27 by default, for about 10.0 V. It stops at the ceiling.
        contrast: u8;
        /// The range of Vop: high by default.
        vop_range: VopRange;
        /// The bias bits: 1 by default.
        bias: Field<3>;
        /// The booster bits: 2 by default.
        booster: Field<3>;
        /// The frame rate bits: 3 by default.
        frame_rate: Field<7>;
        /// The N-line inversion bits: 0 by default.
        n_line_inversion: Field<31>;
    }

    /// The size of the chip's RAM: 132 columns and 10 pages by default.
    #[inline]
    pub fn ram_size(mut self, columns: u8, pages: u8) -> Self {
        let settings = &mut self.lcd.protocol.settings;
        (settings.ram_columns, settings.ram_pages) = (columns, pages);
        self
    }

    /// Replaces [`CONTRAST_CEILING`](crate::CONTRAST_CEILING), with at most 127.
    ///
    /// **A Vop above 13.5 V damages the module**, and 111 may be enough for that. Measure between
    /// V0 and XV0 as you raise the contrast.
    #[inline]
    pub fn lift_contrast_ceiling(mut self, ceiling: u8) -> Self {
        self.lcd.protocol.settings.ceiling = Field::clamped(ceiling);
        self
    }

    /// Gives back the bus and the reset pin.
    pub fn release(self) -> (B, Option<R>) {
        self.lcd.release()
    }

    #[inline]
    fn new(bus: B, reset: Option<R>, mut protocol: Protocol) -> Self {
        protocol.has_reset_pin = reset.is_some();
        let lcd = St7527 {
            bus,
            reset,
            protocol,
            next_page: 0,
            panel: PhantomData,
        };
        Self { lcd }
    }
}

impl<B, P, R: OutputPin> Builder<B, P, R> {
    /// Starts the module from any state, and leaves it blank and on. This takes about 550 ms.
    ///
    /// Only wiring that can read notices an absent module.
    #[inline]
    pub fn init(mut self) -> Started<B, P, R, B::Error>
    where
        B: Bus,
    {
        let outcome = self.check().and_then(|()| self.lcd.resync_settings());
        self.conclude(outcome)
    }

    /// As [`init`](Self::init), on an async bus.
    #[cfg(feature = "async")]
    pub async fn init_async(mut self) -> Started<B, P, R, B::Error>
    where
        B: glcd_bus::AsyncBus,
    {
        let outcome = match self.check() {
            Ok(()) => self.lcd.resync_settings_async().await,
            refused => refused,
        };
        self.conclude(outcome)
    }

    #[inline]
    fn check<E>(&self) -> Outcome<E, R> {
        self.lcd.protocol.settings.check().map_err(Error::Config)
    }

    #[inline]
    fn conclude<E>(self, outcome: Outcome<E, R>) -> Started<B, P, R, E> {
        match outcome {
            Ok(()) => Ok(self.lcd),
            Err(error) => Err(InitError::new(error, self)),
        }
    }
}
