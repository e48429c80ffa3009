//! Starting a module.

use core::marker::PhantomData;

use embedded_hal::digital::{ErrorType, OutputPin};
use glcd_bus::{
    Bus,
    driver::{InitError, yield_now},
};

use crate::{
    Builder, Command, ConfigError, DisplayMode, Error, Mode, Panel, T6963c,
    builder::Setup,
    error::Outcome,
    link::{Link, Sent, State},
    map::{Has, LOWER_HALF, Map, Span},
    pages::Pages,
    ra6963::Extras,
    registers::Registers,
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
        let (map, planes) = match self.setup.plan::<P>() {
            Ok(plan) => plan,
            Err(error) => return Err(InitError::new(Error::Config(error), self)),
        };
        let lcd = T6963c::stopped(self.bus, self.reset, &self.setup, map);
        let registers = lcd.registers();
        // Only the link is lent out, so the optimiser still knows every setting afterwards.
        let (mut link, mut reset) = (lcd.link, lcd.reset);
        let outcome = match link.wake(&mut reset, self.setup.startup_ms) {
            Ok(()) => link
                .prepare::<P>(registers, planes, lcd.showing)
                .map_err(Error::from),
            failed => failed,
        };
        T6963c { link, reset, ..lcd }.started(self.setup, outcome)
    }

    /// As [`init`](Self::init), but yields after each wait and each 256 bytes.
    pub async fn init_async(self) -> Started<B, P, R> {
        let (map, planes) = match self.setup.plan::<P>() {
            Ok(plan) => plan,
            Err(error) => return Err(InitError::new(Error::Config(error), self)),
        };
        let mut lcd = T6963c::stopped(self.bus, self.reset, &self.setup, map);
        let outcome = lcd.start_async(self.setup.startup_ms, planes).await;
        lcd.started(self.setup, outcome)
    }
}

impl Setup {
    #[inline(always)]
    fn plan<P: Panel>(&self) -> Result<(Map, [Span; 3]), ConfigError> {
        if !matches!(self.clock_hz, 400_000..=5_500_000) {
            return Err(ConfigError::Clock);
        }
        Map::plan::<P>(&self.layout, self.cell, self.columns, self.ram_bytes)
    }
}

impl<B: Bus, P: Panel, R: OutputPin> T6963c<B, P, R> {
    #[inline(always)]
    pub(crate) fn stopped(bus: B, reset: Option<R>, setup: &Setup, mut map: Map) -> Self {
        let layout = &setup.layout;
        if setup.ra6963 {
            map.has = map.has.union(Has::RA6963);
        }
        let plane = |plane, used| if used { plane } else { DisplayMode::empty() };
        Self {
            link: Link::new(bus, setup),
            reset,
            map,
            pages: Pages::at(map.graphics),
            pen: Pen::HOME,
            extras: Extras::new(setup.rom),
            mode: if layout.attributes {
                Mode::Attributes
            } else {
                Mode::Or
            },
            showing: DisplayMode::OFF
                .union(plane(DisplayMode::TEXT, layout.text))
                .union(plane(
                    DisplayMode::GRAPHICS,
                    layout.graphics || layout.attributes,
                )),
            stale: true,
            panel: PhantomData,
        }
    }

    #[inline(always)]
    fn started(mut self, setup: Setup, outcome: Outcome<B, R>) -> Started<B, P, R> {
        if let Err(error) = outcome {
            let (bus, reset) = self.release();
            return Err(InitError::new(
                error,
                Builder {
                    bus,
                    reset,
                    setup,
                    panel: PhantomData,
                },
            ));
        }
        // It is idle already, but this tells the optimiser so.
        self.link.state = State::Idle;
        self.showing = self.showing.difference(DisplayMode::OFF);
        Ok(self)
    }

    async fn start_async(&mut self, mut left_ms: u16, planes: [Span; 3]) -> Outcome<B, R> {
        let (registers, link) = (self.registers(), &mut self.link);
        link.pulse_reset(&mut self.reset)?;
        while !link.is_awake(&mut left_ms)? {
            yield_now().await;
        }
        link.set(registers)?;
        for plane in planes {
            for done in (0..plane.bytes).step_by(STEP_BYTES as usize) {
                link.erase::<P>(Span {
                    start: plane.start + done,
                    bytes: STEP_BYTES.min(plane.bytes - done),
                })?;
                link.end_auto()?;
                yield_now().await;
            }
        }
        Ok(link.command(Command::Display(self.showing))?)
    }
}

impl<B: Bus> Link<B> {
    #[inline(always)]
    fn new(bus: B, setup: &Setup) -> Self {
        let (patience, stall) = if Self::READS {
            (setup.timeout_ms.clamp(1, 4294), 0)
        } else {
            let byte_ns = 4_000_000_000u32.div_ceil(setup.clock_hz.max(400_000)) * 4;
            (
                byte_ns as u16,
                setup.stall_clocks.div_ceil(16).min(255) as u8,
            )
        };
        Self {
            bus,
            patience,
            stall,
            state: State::Unknown,
        }
    }

    /// Takes a chip that listens to a blank picture of `showing`.
    #[inline(always)]
    fn prepare<P: Panel>(
        &mut self,
        registers: Registers,
        [graphics, text, glyphs]: [Span; 3],
        showing: DisplayMode,
    ) -> Sent<B> {
        self.set(registers)?;
        self.erase::<P>(graphics)?;
        self.erase::<P>(text)?;
        self.erase::<P>(glyphs)?;
        self.command(Command::Display(showing))
    }

    /// Zeroes `span` in each half. That is blank as dots, as a character and as an attribute.
    #[inline(always)]
    fn erase<P: Panel>(&mut self, span: Span) -> Sent<B> {
        let count = usize::try_from(span.bytes).unwrap_or(usize::MAX);
        if count > 0 {
            self.fill(span.start as u16, 0, count)?;
            if P::DUAL_SCAN {
                self.fill(span.start as u16 | LOWER_HALF, 0, count)?;
            }
        }
        Ok(())
    }
}
