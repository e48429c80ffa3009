//! A running display of any controller on any bus, with its frame and its model.

use embedded_graphics::{prelude::*, primitives::Rectangle};
use fastrand::Rng;
use glcd_bus::Bus;
use glcd_sim::{Counters, Picture, Sim};
use glcd_tests::{assert_shows, blank, cost, paint};
use ks0108::Ks0108;
use st7527::St7527;
use t6963c::T6963c;

/// A driver's error is kept as its `Debug` text.
type Outcome = Result<(), String>;

/// Paints a picture on the frame, and then flushes it or, if told to, resyncs.
type Driver<'a> = Box<dyn FnMut(&Picture, bool) -> Outcome + 'a>;

pub struct Screen<'a> {
    pub sim: Sim,
    /// What the glass should show after the next flush.
    pub picture: Picture,
    driver: Driver<'a>,
    rng: Rng,
}

macro_rules! screen {
    ($sim:expr, $builder:expr, $frame:ty) => {{
        let (mut lcd, mut frame) = ($builder.init().unwrap(), glcd_frame::Exact::<$frame>::new());
        let driver = move |picture: &Picture, resync: bool| {
            paint(&mut frame, picture);
            let outcome = match resync {
                true => lcd.resync(&mut frame),
                false => lcd.flush(&mut frame),
            };
            outcome.map_err(|error| format!("{error:?}"))
        };
        Self {
            sim: $sim.clone(),
            picture: blank($sim),
            driver: Box::new(driver),
            rng: Rng::with_seed(1),
        }
    }};
}

/// Each parallel driver is told its model's clock.
impl<'a> Screen<'a> {
    pub fn t6963c_240x128(sim: &Sim, bus: impl Bus + 'a) -> Self {
        let builder = T6963c::builder(bus, t6963c::Module240x128, t6963c::Cell::Dots8);
        screen!(sim, builder.clock_hz(4_915_000), t6963c::Frame240x128)
    }

    pub fn ks0108_128x64(sim: &Sim, bus: impl Bus + 'a) -> Self {
        let builder = Ks0108::builder(bus, ks0108::Module128x64);
        screen!(sim, builder.clock_hz(250_000), ks0108::Frame128x64)
    }

    pub fn st7527_80x80(sim: &Sim, bus: impl Bus + 'a) -> Self {
        let builder = St7527::builder(bus, st7527::Module80x80);
        screen!(sim, builder, st7527::Frame80x80)
    }

    pub fn flush(&mut self) -> Outcome {
        (self.driver)(&self.picture, false)
    }

    pub fn resync(&mut self) -> Outcome {
        (self.driver)(&self.picture, true)
    }

    /// Inverts every dot of `area`, so that the next flush has the same work each time.
    pub fn invert(&mut self, area: Rectangle) {
        let (old, (width, height)) = (&self.picture, self.sim.glass().size());
        let inside = |x, y| area.contains(Point::new(x as i32, y as i32));
        self.picture = Picture::from_fn(width, height, |x, y| old.get(x, y) != inside(x, y));
    }

    /// Shows a random picture, its negative and a small change. Returns the negative's cost.
    #[track_caller]
    pub fn assert_draws(&mut self) -> Counters {
        self.picture = glcd_tests::noise(&self.sim, &mut self.rng);
        self.assert_flushes();
        self.invert(self.picture.bounding_box());
        let whole_frame = cost(&self.sim.clone(), || self.assert_flushes());
        self.invert(PATCH);
        self.assert_flushes();
        whole_frame
    }

    #[track_caller]
    fn assert_flushes(&mut self) {
        self.flush().unwrap();
        assert_shows(&self.sim, &self.picture);
    }
}

/// A change that crosses bytes, pages and a KS0108's seam.
pub const PATCH: Rectangle = Rectangle::new(Point::new(51, 6), Size::new(22, 3));
