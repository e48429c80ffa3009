//! Starting a module.

use core::marker::PhantomData;

use embedded_hal::digital::{ErrorType, OutputPin};
use glcd_bus::{
    Bus,
    driver::{InitError, yield_now},
};

use crate::{
    Builder, Command, ConfigError, DisplayMode, Error, Mode, Panel, Step, T6963c,
    builder::Setup,
    error::Outcome,
    link::{COMMAND, DATA, Link, MILLISECOND_NS, State},
    map::{Has, Map, Span},
    pages::Pages,
    ra6963::Extras,
    text::Pen,
};

type Started<B, P, R> = Result<
    T6963c<B, P, R>,
    InitError<Builder<B, P, R>, Error<<B as Bus>::Error, <R as ErrorType>::Error>>,
>;

/// How much RAM an async start clears between yields.
const STEP_BYTES: u32 = 256;

impl<B: Bus, P: Panel, R: OutputPin> Builder<B, P, R> {
    /// Starts the module from any state, and leaves it blank and on.
    #[inline(always)]
    pub fn init(self) -> Started<B, P, R> {
        let setup = self.setup;
        let (mut lcd, planes) = self.plan()?;
        let outcome = lcd.start(setup.startup_ms, planes);
        lcd.started(setup, outcome)
    }

    /// As [`init`](Self::init), but yields after each wait and each 256 bytes.
    pub async fn init_async(self) -> Started<B, P, R> {
        let setup = self.setup;
        let (mut lcd, planes) = self.plan()?;
        let outcome = lcd.start_async(setup.startup_ms, planes).await;
        lcd.started(setup, outcome)
    }

    #[inline(always)]
    #[allow(clippy::type_complexity, reason = "it is `Started`, with the planes")]
    fn plan(
        self,
    ) -> Result<(T6963c<B, P, R>, [Span; 3]), InitError<Self, Error<B::Error, R::Error>>> {
        let setup = &self.setup;
        if !matches!(setup.clock_hz, 400_000..=5_500_000) {
            return Err(InitError::new(Error::Config(ConfigError::Clock), self));
        }
        match Map::plan::<P>(&setup.layout, setup.cell, setup.columns, setup.ram_bytes) {
            Ok((map, planes)) => Ok((T6963c::stopped(self.bus, self.reset, setup, map), planes)),
            Err(error) => Err(InitError::new(Error::Config(error), self)),
        }
    }
}

impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    #[inline(always)]
    pub(crate) fn stopped(bus: B, reset: Option<R>, setup: &Setup, mut map: Map) -> Self {
        let layout = &setup.layout;
        let patience = if Self::READS {
            setup.timeout_ms.min(4294)
        } else {
            (4_000_000_000u32.div_ceil(setup.clock_hz.max(1)) * 4) as u16
        };
        let stall = setup.stall_clocks.div_ceil(16).min(255) as u8;
        if setup.ra6963 {
            map.has = map.has.union(Has::RA6963);
        }
        let plane = |plane, used| if used { plane } else { DisplayMode::empty() };
        Self {
            bus,
            reset,
            link: Link {
                patience,
                stall,
                state: State::Unknown,
            },
            map,
            pages: Pages::at(map.graphics),
            pen: Pen::HOME,
            extras: Extras::new(setup.rom),
            mode: if layout.attributes {
                Mode::Attributes
            } else {
                Mode::Or
            },
            showing: plane(DisplayMode::TEXT, layout.text).union(plane(
                DisplayMode::GRAPHICS,
                layout.graphics || layout.attributes,
            )),
            on: false,
            stale: true,
            panel: PhantomData,
        }
    }

    #[inline(always)]
    fn started(self, setup: Setup, outcome: Outcome<B, R>) -> Started<B, P, R> {
        match outcome {
            Ok(()) => Ok(self),
            Err(error) => {
                let (bus, reset) = self.release();
                Err(InitError::new(
                    error,
                    Builder {
                        bus,
                        reset,
                        setup,
                        panel: PhantomData,
                    },
                ))
            }
        }
    }

    #[inline(always)]
    fn start(&mut self, startup_ms: u16, [graphics, text, glyphs]: [Span; 3]) -> Outcome<B, R> {
        self.wake(startup_ms)?;
        self.erase(graphics)?;
        self.erase(text)?;
        self.erase(glyphs)?;
        self.set_display_on(true)
    }

    async fn start_async(&mut self, mut left_ms: u16, planes: [Span; 3]) -> Outcome<B, R> {
        self.pulse_reset()?;
        while !self.is_awake(&mut left_ms)? {
            yield_now().await;
        }
        for plane in planes {
            for done in (0..plane.bytes).step_by(STEP_BYTES as usize) {
                self.erase(Span {
                    start: plane.start + done,
                    bytes: STEP_BYTES.min(plane.bytes - done),
                })?;
                self.settle()?;
                yield_now().await;
            }
        }
        self.set_display_on(true)
    }

    /// Resets the chip where there is a pin, and waits until it listens.
    #[inline(always)]
    pub(crate) fn wake(&mut self, mut left_ms: u16) -> Outcome<B, R> {
        self.pulse_reset()?;
        while !self.is_awake(&mut left_ms)? {}
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn pulse_reset(&mut self) -> Outcome<B, R> {
        if self.reset.is_some() {
            self.quiet()?;
        }
        if let Some(pin) = &mut self.reset {
            // Reset must outlast the rise of power by a millisecond.
            pin.set_low().map_err(Error::ResetPin)?;
            self.bus.delay_ns(2 * MILLISECOND_NS);
            pin.set_high().map_err(Error::ResetPin)?;
        }
        Ok(())
    }

    /// One look at a module that may still be starting. It takes at least a millisecond.
    #[inline(always)]
    fn is_awake(&mut self, left_ms: &mut u16) -> Outcome<B, R, bool> {
        if Self::READS {
            match self.probe() {
                Err(Error::Timeout { .. } | Error::NoResponse { .. }) if *left_ms > 0 => {}
                outcome => return outcome.map(|()| true),
            }
        } else if *left_ms == 0 {
            return Ok(true);
        } else {
            self.bus.delay_ns(MILLISECOND_NS);
        }
        *left_ms -= 1;
        Ok(false)
    }

    /// An absent chip can look ready, so only its RAM proves that it listens.
    #[inline(always)]
    fn probe(&mut self) -> Outcome<B, R> {
        self.restore()?;
        if self.holds(0, 0xA5)? && self.holds(0, 0x5A)? {
            return Ok(());
        }
        Err(Error::NoResponse {
            status: self.read_byte(COMMAND)?,
        })
    }

    /// Whether `byte` can be stored at `address` and read back.
    pub(crate) fn holds(&mut self, address: u16, byte: u8) -> Outcome<B, R, bool> {
        self.seek(address)?;
        self.command(Command::Write(byte, Step::Stay))?;
        self.command(Command::Read(Step::Stay))?;
        Ok(self.read_byte(DATA)? == byte)
    }
}
