//! Starting a module.

use core::marker::PhantomData;

use embedded_hal::digital::OutputPin;
use glcd_bus::{
    Bus, NoReset, SelectTable,
    driver::{InitError, yield_now},
};
use glcd_frame::driver::Packed;

use crate::{
    Command, ConfigError, Error, Ks0108, Panel,
    error::Outcome,
    link::{COMMAND, DATA},
};

const MILLISECOND_NS: u32 = 1_000_000;

/// Sets up a [`Ks0108`]. Get one from [`Ks0108::builder`].
#[derive(Debug)]
#[must_use]
pub struct Builder<B, P, R = NoReset> {
    pub(crate) lcd: Ks0108<B, P, R>,
    clock_hz: u32,
    timeout_ms: u16,
    pub(crate) startup_ms: u16,
}

type Started<B, P, R> = Result<
    Ks0108<B, P, R>,
    InitError<
        Builder<B, P, R>,
        Error<<B as Bus>::Error, <R as embedded_hal::digital::ErrorType>::Error>,
    >,
>;

impl<B: Bus, P: Panel> Ks0108<B, P> {
    /// Begins to set up `panel` on `bus`.
    #[inline]
    pub fn builder(bus: B, panel: P) -> Builder<B, P> {
        const {
            assert!(
                P::Frame::WIDTH <= 256 && P::Frame::HEIGHT <= 64,
                "at most 256x64 dots"
            )
        };
        let _ = panel;
        let lcd = Self::stopped(bus, None, P::SELECT);
        Builder {
            lcd,
            clock_hz: 50_000,
            timeout_ms: 2,
            startup_ms: 300,
        }
    }
}

impl<B: Bus, P: Panel> Builder<B, P> {
    /// Gives the driver the module's reset pin, which `init` then pulses.
    #[inline]
    pub fn reset_pin<R: OutputPin>(self, pin: R) -> Builder<B, P, R> {
        let Self {
            lcd,
            clock_hz,
            timeout_ms,
            startup_ms,
        } = self;
        let lcd = Ks0108::stopped(lcd.bus, Some(pin), lcd.select);
        Builder {
            lcd,
            clock_hz,
            timeout_ms,
            startup_ms,
        }
    }
}

impl<B: Bus, P: Panel, R: OutputPin> Builder<B, P, R> {
    /// Replaces the panel's select table.
    #[inline]
    pub fn select(mut self, table: SelectTable) -> Self {
        self.lcd.select = table;
        self
    }

    /// The chips' clock, from which write-only wiring works out its waits.
    ///
    /// The default is the slowest legal one, 50 kHz. Most modules run near 250 kHz.
    #[inline]
    pub fn clock_hz(self, clock_hz: u32) -> Self {
        Self { clock_hz, ..self }
    }

    /// How long to poll a busy chip before giving up: 2 ms by default, from 1 to 4,294.
    #[inline]
    pub fn timeout_ms(self, timeout_ms: u16) -> Self {
        Self { timeout_ms, ..self }
    }

    /// How long the module may ignore commands after power-up: 300 ms by default.
    ///
    /// Polled wiring goes on as soon as every chip answers. Write-only wiring waits it all out.
    #[inline]
    pub fn startup_ms(self, startup_ms: u16) -> Self {
        Self { startup_ms, ..self }
    }

    /// Starts the module from any state, and leaves it blank and on.
    #[inline]
    pub fn init(mut self) -> Started<B, P, R> {
        match self.start() {
            Ok(()) => Ok(self.lcd),
            Err(error) => Err(InitError::new(error, self)),
        }
    }

    /// As [`init`](Self::init), but yields after each millisecond of waiting and each page.
    pub async fn init_async(mut self) -> Started<B, P, R> {
        match self.start_async().await {
            Ok(()) => Ok(self.lcd),
            Err(error) => Err(InitError::new(error, self)),
        }
    }

    /// Gives back the bus and the reset pin.
    pub fn release(self) -> (B, Option<R>) {
        self.lcd.release()
    }

    #[inline(always)]
    fn start(&mut self) -> Outcome<B, R> {
        self.prepare()?;
        let mut left_ms = self.startup_ms;
        while !self.lcd.is_awake(&mut left_ms)? {}
        (0..8).try_for_each(|page| self.lcd.clear_page(page))?;
        self.lcd.resync_settings()
    }

    async fn start_async(&mut self) -> Outcome<B, R> {
        self.prepare()?;
        let mut left_ms = self.startup_ms;
        while !self.lcd.is_awake(&mut left_ms)? {
            yield_now().await;
        }
        for page in 0..8 {
            self.lcd.clear_page(page)?;
            yield_now().await;
        }
        self.lcd.resync_settings()
    }

    /// Checks and applies the set-up, and pulses the reset pin.
    #[inline(always)]
    pub(crate) fn prepare(&mut self) -> Outcome<B, R> {
        self.check().map_err(Error::Config)?;
        let lcd = &mut self.lcd;
        lcd.patience_ns = if Ks0108::<B, P, R>::READS {
            u32::from(self.timeout_ms.max(1)).saturating_mul(MILLISECOND_NS)
        } else {
            3_000_000_000u32.div_ceil(self.clock_hz.max(1))
        };
        if lcd.reset.is_some() {
            // An earlier failure may have left a strobe open, and this ends it.
            lcd.write_in_turns(&[])?;
        }
        if let Some(pin) = &mut lcd.reset {
            // The sheet asks for 1 us. The margin is for modules with a capacitor on the line.
            pin.set_low().map_err(Error::ResetPin)?;
            lcd.bus.delay_ns(100_000);
            pin.set_high().map_err(Error::ResetPin)?;
            lcd.bus.delay_ns(100_000);
        }
        Ok(())
    }

    #[inline(always)]
    fn check(&self) -> Result<(), ConfigError> {
        let table = &self.lcd.select;
        if table.chips() != Ks0108::<B, P, R>::CHIPS {
            Err(ConfigError::ChipCount)
        } else if !table.is_distinct() {
            Err(ConfigError::SharedPattern)
        } else if table.lines() > B::SELECT_LINES {
            Err(ConfigError::TooFewSelectLines)
        } else if !matches!(self.clock_hz, 50_000..=400_000) {
            Err(ConfigError::Clock)
        } else {
            Ok(())
        }
    }
}

impl<B: Bus, P: Panel, R: OutputPin> Ks0108<B, P, R> {
    #[inline]
    fn stopped(bus: B, reset: Option<R>, select: SelectTable) -> Self {
        Self {
            bus,
            reset,
            select,
            patience_ns: 0,
            on: true,
            start_line: None,
            stale: true,
            next_page: 0,
            panel: PhantomData,
        }
    }

    /// One look at a module that may still be starting. If it is, this waits a millisecond.
    fn is_awake(&mut self, left_ms: &mut u16) -> Outcome<B, R, bool> {
        if Self::READS {
            match (0..Self::CHIPS).try_for_each(|chip| self.probe(chip)) {
                Err(Error::Timeout { .. } | Error::NoResponse { .. }) if *left_ms > 0 => {}
                outcome => return outcome.map(|()| true),
            }
        } else if *left_ms == 0 {
            return Ok(true);
        }
        *left_ms -= 1;
        self.bus.delay_ns(MILLISECOND_NS);
        Ok(false)
    }

    /// A chip can report ready and still ignore commands, so only its RAM proves that it listens.
    fn probe(&mut self, chip: usize) -> Outcome<B, R> {
        self.seek(0, chip * 64)?;
        self.write(chip, DATA, &[0xA5, 0x5A])?;
        self.seek(0, chip * 64)?;
        let mut echo = [0; 3];
        self.read(chip, DATA, &mut echo)?;
        if let [_dummy, 0xA5, 0x5A] = echo {
            return Ok(());
        }
        Err(Error::NoResponse {
            chip: chip as u8,
            status: self.status_when_ready(chip)?,
        })
    }

    fn clear_page(&mut self, page: usize) -> Outcome<B, R> {
        let address = [Command::page(page).opcode(), Command::column_of(0).opcode()];
        self.write_all(COMMAND, &address)?;
        (0..4).try_for_each(|_| self.write_all(DATA, &[0; 16]))
    }
}
