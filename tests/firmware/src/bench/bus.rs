//! The figures on the bus: the real drivers on the host, with pins that cost no time.

use anyhow::{Context, Result, anyhow};
use embedded_graphics::{prelude::*, primitives::Rectangle};
use glcd_bench_firmware::Scene;
use glcd_frame::{Canvas, Exact, driver::Packed};
use glcd_sim::{Cell, Counters, Module, Picture, Sim};
use ks0108::Ks0108;
use st7527::St7527;
use t6963c::T6963c;

use crate::{limit::Setup, picture, report};

const DOT: Rectangle = Rectangle::new(Point::new(37, 21), Size::new(1, 1));
const FIELD: Rectangle = Rectangle::new(DOT.top_left, Size::new(30, 10));

type Flush<'a, F> = &'a mut dyn FnMut(&mut F) -> Result<()>;

/// The drivers share their verbs but no trait.
macro_rules! measure {
    ($name:literal, $setup:expr, $Frame:ty, |$sim:ident| $builder:expr) => {{
        let bench = Bench::new($name, $setup.into())?;
        let $sim = &bench.sim;
        let mut lcd = $builder.init().map_err(|error| anyhow!("{error}"))?;
        bench.tracked::<$Frame>(&mut |frame| Ok(lcd.flush(frame)?))?;
        bench.exact::<$Frame>(&mut |frame| Ok(lcd.flush(frame)?))?;
    }};
}

pub fn measure() -> Result<()> {
    use t6963c::Cell::{Dots6, Dots8};
    let six_dots = Setup {
        module: Module::T6963c240x128,
        cell: Cell::Dots6,
    };
    measure! { "t6963c-240x128", Module::T6963c240x128, t6963c::Frame240x128,
        |sim| T6963c::builder(sim.bus_8080(), t6963c::Module240x128, Dots8)
    }
    measure! { "t6963c-240x128-6dot", six_dots, t6963c::Frame240x128,
        |sim| T6963c::builder(sim.bus_8080(), t6963c::Module240x128, Dots6)
    }
    measure! { "t6963c-128x64", Module::T6963c128x64, t6963c::Frame128x64,
        |sim| T6963c::builder(sim.bus_8080(), t6963c::Module128x64, Dots8)
    }
    measure! { "ks0108-128x64", Module::Ks0108_128x64, ks0108::Frame128x64,
        |sim| Ks0108::builder(sim.bus_6800(), ks0108::Module128x64)
    }
    measure! { "ks0108-192x64", Module::Ks0108_192x64, ks0108::Frame192x64,
        |sim| Ks0108::builder(sim.bus_6800(), ks0108::Module192x64)
    }
    measure! { "st7527-80x80", Module::St7527_80x80, st7527::Frame80x80,
        |sim| St7527::builder(sim.spi_3wire(), st7527::Module80x80).reset_pin(sim.pin(glcd_sim::Line::Resb))
    }
    Ok(())
}

struct Bench {
    name: &'static str,
    setup: Setup,
    sim: Sim,
}

impl Bench {
    fn new(name: &'static str, setup: Setup) -> Result<Self> {
        let sim = Sim::try_new(setup.config())?;
        Ok(Self { name, setup, sim })
    }

    /// The workloads with the default tracking.
    fn tracked<F: Packed>(&self, flush: Flush<'_, F>) -> Result<()> {
        let (mut frame, mut expected) = (F::BLANK, self.blank());
        flush(&mut frame)?;
        Scene::NOISE.draw(&mut frame);
        Scene::NOISE.draw(&mut expected);
        let cost = self.measure("frame", &expected, || flush(&mut frame))?;
        let name = format!("{}.frame", self.name);
        self.setup.report_frame(&name, cost.time_ns)?;

        for (workload, area) in [
            ("pixel", DOT),
            ("field", FIELD),
            ("idle", Rectangle::zero()),
        ] {
            frame.invert(&area);
            expected = inverted(&expected, &area);
            self.measure(workload, &expected, || flush(&mut frame))?;

            // A plain frame does not know what changed.
            frame.mark_unsent(0..F::LINES);
            let cost = self.cost(&expected, || flush(&mut frame))?;
            let name = format!("plain.{}.{workload}.writes", self.name);
            report(&name, cost.writes);
        }
        Ok(())
    }

    /// Clearing and redrawing, with exact tracking and with none.
    fn exact<F: Packed>(&self, flush: Flush<'_, Exact<F>>) -> Result<()> {
        let (mut frame, mut expected) = (Exact::new(), self.blank());
        glcd_scene::draw(&mut frame, self.name)?;
        flush(&mut frame)?;
        // The dashboard starts with a clear.
        glcd_scene::draw(&mut frame, self.name)?;
        frame.invert(&FIELD);
        glcd_scene::draw(&mut expected, self.name)?;
        expected = inverted(&expected, &FIELD);
        self.measure("redraw", &expected, || flush(&mut frame))?;

        glcd_frame::driver::Source::stage(&mut frame).mark_unsent(0..F::LINES);
        let cost = self.cost(&expected, || flush(&mut frame))?;
        report(&format!("plain.{}.redraw.writes", self.name), cost.writes);
        Ok(())
    }

    fn measure(
        &self,
        workload: &str,
        expected: &Picture,
        flush: impl FnOnce() -> Result<()>,
    ) -> Result<Counters> {
        let name = format!("{}.{workload}.writes", self.name);
        let cost = self.cost(expected, flush);
        let cost = cost.with_context(|| format!("{name} failed"))?;
        report(&name, cost.writes);
        Ok(cost)
    }

    /// What `flush` takes, from an idle chip until the chip is idle again.
    fn cost(&self, expected: &Picture, flush: impl FnOnce() -> Result<()>) -> Result<Counters> {
        let sim = &self.sim;
        sim.advance(sim.idle_in_ns());
        let before = sim.counters();
        flush()?;
        sim.advance(sim.idle_in_ns());
        picture::check(&picture::glass(sim)?, expected)?;
        Ok(sim.counters() - before)
    }

    fn blank(&self) -> Picture {
        let (width, height) = self.setup.module.size();
        Picture::blank(width, height)
    }
}

fn inverted(picture: &Picture, area: &Rectangle) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), |x, y| {
        picture.get(x, y) != area.contains(Point::new(x as i32, y as i32))
    })
}
