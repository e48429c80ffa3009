//! Starting a module.

use core::marker::PhantomData;

use embedded_hal::digital::{ErrorType, OutputPin};
use glcd_bus::{
    Bus, Fault, Wiring,
    driver::{Field, InitError, yield_now},
};

use crate::{
    Builder, Command, ConfigError, Error, Ks0108, Panel,
    builder::Setup,
    error::Outcome,
    link::{COMMAND, DATA, Link, Sent},
};

pub(crate) const MILLISECOND_NS: u32 = 1_000_000;

/// The sheet asks for a pulse of 1 us. The margin is for modules with a capacitor on the line.
const RESET_NS: u32 = 100_000;

type Started<B, P, R> = Result<
    Ks0108<B, P, R>,
    InitError<Builder<B, P, R>, Error<<B as Bus>::Error, <R as ErrorType>::Error>>,
>;

impl<B: Bus, P: Panel, R: OutputPin> Builder<B, P, R> {
    /// Starts the module from any state, and leaves it blank and on.
    #[inline(always)]
    pub fn init(self) -> Started<B, P, R> {
        // Lending only the bus lets the compiler fold the set-up into constants.
        let (mut bus, mut reset, setup) = (self.bus, self.reset, self.setup);
        let select = setup.select;
        let mut link = Link::new(&mut bus, &select, setup.patience_ns::<B>());
        let outcome = match Self::prepare(&mut link, &mut reset, setup) {
            Ok(()) => start(&mut link, setup).map_err(|fault| Error::of(fault, &select)),
            refused => refused,
        };
        Self::of(bus, reset, setup).started(outcome)
    }

    /// As [`init`](Self::init), but yields after each wait and each page.
    pub async fn init_async(mut self) -> Started<B, P, R> {
        let setup = self.setup;
        let mut link = Link::new(&mut self.bus, &setup.select, setup.patience_ns::<B>());
        let outcome = match Self::prepare(&mut link, &mut self.reset, setup) {
            Ok(()) => start_async(&mut link, setup)
                .await
                .map_err(|fault| Error::of(fault, &setup.select)),
            refused => refused,
        };
        self.started(outcome)
    }

    /// Checks the set-up, and pulses the reset pin.
    #[inline(always)]
    pub(crate) fn prepare(
        link: &mut Link<'_, B, P>,
        reset: &mut Option<R>,
        setup: Setup,
    ) -> Outcome<B, R> {
        let verdict = setup.check(Link::<B, P>::CHIPS, B::SELECT_LINES);
        verdict.map_err(Error::Config)?;
        if let Some(pin) = reset {
            // An earlier failure may have left a strobe open, and any call ends it.
            let idle = link.write_all(COMMAND, &[]);
            idle.map_err(|fault| Error::of(fault, &setup.select))?;
            pin.set_low().map_err(Error::ResetPin)?;
            link.bus.delay_ns(RESET_NS);
            pin.set_high().map_err(Error::ResetPin)?;
            link.bus.delay_ns(RESET_NS);
        }
        Ok(())
    }

    #[inline(always)]
    fn started(self, outcome: Outcome<B, R>) -> Started<B, P, R> {
        match outcome {
            Ok(()) => Ok(Ks0108 {
                bus: self.bus,
                reset: self.reset,
                select: self.setup.select,
                patience_ns: self.setup.patience_ns::<B>(),
                on: true,
                start_line: 0,
                start_line_sent: true,
                stale: true,
                next_page: 0,
                panel: PhantomData,
            }),
            Err(error) => Err(InitError::new(error, self)),
        }
    }
}

impl Setup {
    #[inline(always)]
    pub(crate) fn patience_ns<B: Bus>(self) -> u32 {
        if B::Wiring::READS {
            u32::from(self.timeout_ms) * MILLISECOND_NS
        } else {
            3_000_000_000u32.div_ceil(self.clock_hz.max(1))
        }
    }

    #[inline(always)]
    fn check(self, chips: usize, select_lines: u8) -> Result<(), ConfigError> {
        if self.select.chips() != chips {
            Err(ConfigError::ChipCount)
        } else if !self.select.is_distinct() {
            Err(ConfigError::SharedPattern)
        } else if self.select.lines() > select_lines {
            Err(ConfigError::TooFewSelectLines)
        } else if !matches!(self.clock_hz, 50_000..=400_000) {
            Err(ConfigError::Clock)
        } else {
            Ok(())
        }
    }
}

#[inline(always)]
fn start<B: Bus, P: Panel>(link: &mut Link<'_, B, P>, mut setup: Setup) -> Sent<B> {
    while !is_awake(link, &mut setup)? {}
    for page in 0..8 {
        clear_page(link, page)?;
    }
    show(link)
}

async fn start_async<B: Bus, P: Panel>(link: &mut Link<'_, B, P>, mut setup: Setup) -> Sent<B> {
    while !is_awake(link, &mut setup)? {
        yield_now().await;
    }
    for page in 0..8 {
        clear_page(link, page)?;
        yield_now().await;
    }
    show(link)
}

/// One look at a module that may still be starting. If it is, some of `startup_ms` is spent.
#[inline(always)]
fn is_awake<B: Bus, P: Panel>(link: &mut Link<'_, B, P>, setup: &mut Setup) -> Sent<B, bool> {
    let spent_ms = if B::Wiring::READS {
        // A chip that ignores commands can report ready, and a floating bus can read as on or as
        // off. Only a chip that listens does both. It is on for far too short a time to be seen.
        match link.switch(true).and_then(|()| link.switch(false)) {
            Err(Fault::Timeout { .. }) if setup.startup_ms > 0 => setup.timeout_ms,
            outcome => return outcome.map(|()| true),
        }
    } else if setup.startup_ms > 0 {
        link.bus.delay_ns(MILLISECOND_NS);
        1
    } else {
        return Ok(true);
    };
    setup.startup_ms = setup.startup_ms.saturating_sub(spent_ms);
    Ok(false)
}

#[inline(always)]
fn clear_page<B: Bus, P: Panel>(link: &mut Link<'_, B, P>, page: usize) -> Sent<B> {
    link.write_all(COMMAND, &Command::address(page, 0))?;
    (0..4).try_for_each(|_| link.write_all(DATA, &[0; 16]))
}

#[inline(always)]
fn show<B: Bus, P: Panel>(link: &mut Link<'_, B, P>) -> Sent<B> {
    link.command_all(Command::StartLine(Field::of::<0>()))?;
    link.switch(true)
}
