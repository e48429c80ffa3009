//! One face for both parallel drivers, so that each test runs on every module and wiring.

use std::error::Error;

use embedded_graphics::primitives::Rectangle;
use embedded_hal::{delay::DelayNs, digital::OutputPin};
use glcd_bus::{
    ParallelBus, Pins6800, Pins8080, WriteOnly6800, WriteOnly8080,
    driver::{Diagnosis, Progress},
};
use glcd_frame::{Canvas, Scrolling};
use glcd_sim::{Line, Module, Picture, Pin, Port, SelectPins, Sim};
use glcd_tests::{paint, poll_at_most};
use ks0108::Ks0108;
use t6963c::{Cell, T6963c};

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// A builder.
pub trait Stopped {
    /// Starts the display, or keeps the builder for another try.
    fn init(&mut self) -> Outcome<Box<dyn Running>>;

    fn self_test(&mut self) -> Outcome<Diagnosis>;
}

/// A driver and its frame.
pub trait Running {
    fn paint(&mut self, picture: &Picture);
    fn invert(&mut self, area: &Rectangle);
    fn roll(&mut self, rows: i32);
    fn flush(&mut self) -> Outcome;
    fn flush_step(&mut self) -> Outcome<Progress>;
    /// Drops the future after `polls`, and returns `None` if it had not finished.
    fn flush_async(&mut self, polls: usize) -> Option<Outcome>;
    fn set_display_on(&mut self, on: bool) -> Outcome;
    fn resync(&mut self) -> Outcome;
    fn verify(&mut self) -> Outcome<usize>;
}

/// A module, and how it is wired.
#[derive(Clone, Copy, Debug)]
pub struct Rig {
    pub module: Module,
    pub polled: bool,
}

impl Rig {
    /// Each rig in turn. The output of a failed test ends with the one that it had reached.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::polled().chain(Self::each_module(false))
    }

    pub fn polled() -> impl Iterator<Item = Self> {
        Self::each_module(true)
    }

    fn each_module(polled: bool) -> impl Iterator<Item = Self> {
        use Module::{Ks0108_128x64, Ks0108_192x64, T6963c128x64, T6963c240x128};
        [Ks0108_128x64, Ks0108_192x64, T6963c128x64, T6963c240x128]
            .map(|module| Self { module, polled })
            .into_iter()
            .inspect(|rig| println!("{rig:?}"))
    }

    pub fn is_ks0108(self) -> bool {
        matches!(self.module, Module::Ks0108_128x64 | Module::Ks0108_192x64)
    }

    pub fn chips(self) -> u8 {
        match self.is_ks0108() {
            true => (self.module.size().0 / 64) as u8,
            false => 1,
        }
    }

    pub fn power_up(self) -> Sim {
        Sim::new(self.module)
    }

    pub fn start(self, sim: &Sim) -> Box<dyn Running> {
        self.builder(sim).init().unwrap()
    }

    pub fn builder(self, sim: &Sim) -> Box<dyn Stopped> {
        self.builder_with(sim, sim.delay())
    }

    /// A builder with default settings, and the reset pin if the module has one.
    pub fn builder_with(self, sim: &Sim, delay: impl DelayNs + 'static) -> Box<dyn Stopped> {
        macro_rules! wired {
            ($polled:ident, $write_only:ident, |$bus:ident| $builder:expr) => {
                if self.polled {
                    let $bus = ParallelBus::new(sim.port(), sim.$polled().release().1, delay);
                    Box::new(Some($builder))
                } else {
                    let $bus = ParallelBus::new(sim.port(), sim.$write_only().release().1, delay);
                    Box::new(Some($builder))
                }
            };
        }
        let reset = sim.pin(Line::Rst);
        match self.module {
            Module::Ks0108_128x64 => wired!(bus_6800, write_only_6800, |bus| {
                Ks0108::builder(bus, ks0108::Module128x64).reset_pin(reset)
            }),
            Module::Ks0108_192x64 => wired!(bus_6800, write_only_6800, |bus| {
                Ks0108::builder(bus, ks0108::Module192x64)
            }),
            Module::T6963c128x64 => wired!(bus_8080, write_only_8080, |bus| {
                T6963c::builder(bus, t6963c::Module128x64, Cell::Dots8).reset_pin(reset)
            }),
            Module::T6963c240x128 => wired!(bus_8080, write_only_8080, |bus| {
                T6963c::builder(bus, t6963c::Module240x128, Cell::Dots8).reset_pin(reset)
            }),
            other => unreachable!("{other} is not a parallel module"),
        }
    }
}

/// Keeps a call that reads out of the builds that cannot.
macro_rules! reading {
    (polled, $call:expr) => {
        Ok($call?)
    };
    (write_only, $call:expr) => {
        Err("this wiring cannot read".into())
    };
}

macro_rules! drives {
    ($driver:ident :: $lcd:ident, $wiring:ident, $pins:ty) => {
        impl<D, P, R> Stopped for Option<$driver::Builder<ParallelBus<Port, $pins, D>, P, R>>
        where
            D: DelayNs + 'static,
            P: $driver::Panel + 'static,
            R: OutputPin + 'static,
        {
            fn init(&mut self) -> Outcome<Box<dyn Running>> {
                match self.take().expect("it has started already").init() {
                    Ok(lcd) => Ok(Box::new((lcd, Scrolling::new(P::Frame::default())))),
                    Err(failed) => {
                        *self = Some(failed.builder);
                        Err(failed.error.into())
                    }
                }
            }

            fn self_test(&mut self) -> Outcome<Diagnosis> {
                reading!($wiring, self.as_mut().unwrap().self_test())
            }
        }

        impl<D, P, R> Running for ($lcd<ParallelBus<Port, $pins, D>, P, R>, Scrolling<P::Frame>)
        where
            D: DelayNs,
            P: $driver::Panel,
            R: OutputPin + 'static,
        {
            fn paint(&mut self, picture: &Picture) {
                paint(&mut self.1, picture);
            }

            fn invert(&mut self, area: &Rectangle) {
                self.1.invert(area);
            }

            fn roll(&mut self, rows: i32) {
                self.1.roll(rows);
            }

            fn flush(&mut self) -> Outcome {
                Ok(self.0.flush(&mut self.1)?)
            }

            fn flush_step(&mut self) -> Outcome<Progress> {
                Ok(self.0.flush_step(&mut self.1)?)
            }

            fn flush_async(&mut self, polls: usize) -> Option<Outcome> {
                poll_at_most(polls, async { Ok(self.0.flush_async(&mut self.1).await?) })
            }

            fn set_display_on(&mut self, on: bool) -> Outcome {
                Ok(self.0.set_display_on(on)?)
            }

            fn resync(&mut self) -> Outcome {
                Ok(self.0.resync(&mut self.1)?)
            }

            fn verify(&mut self) -> Outcome<usize> {
                reading!($wiring, self.0.verify(&mut self.1))
            }
        }
    };
}

drives!(ks0108::Ks0108, polled, Pins6800<Pin, Pin, Pin, SelectPins>);
drives!(ks0108::Ks0108, write_only, WriteOnly6800<Pin, Pin, SelectPins>);
drives!(t6963c::T6963c, polled, Pins8080<Pin>);
drives!(t6963c::T6963c, write_only, WriteOnly8080<Pin>);
