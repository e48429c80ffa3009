//! Drawing on a model as firmware would: a frame, the real driver, a bus, and the pins.

use anyhow::{Result, bail};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use glcd_sim::{Counters, Line, Module, Sim};
use ks0108::Ks0108;
use st7527::St7527;
use t6963c::T6963c;

use crate::setup::{Cell, Setup, Wiring};

/// Starts the driver, draws and flushes. It is a macro because drivers share verbs, not a trait.
macro_rules! flush {
    ($builder:expr, $frame:ty, $sim:expr, $scene:expr) => {{
        let mut lcd = $builder.init().map_err(|failed| failed.error)?;
        let mut frame = <$frame>::new();
        let Ok(_) = $scene.draw(&mut frame);
        let before = $sim.counters();
        lcd.flush(&mut frame)?;
        Ok($sim.counters() - before)
    }};
}

/// Puts `scene` on the glass, and returns what the flush cost.
pub fn show(
    setup: &Setup,
    sim: &Sim,
    scene: &impl Drawable<Color = BinaryColor>,
) -> Result<Counters> {
    // Runs `flush!` on whichever parallel bus the set-up asks for.
    macro_rules! wired {
        ($polled:ident or $write_only:ident, $frame:ty, |$bus:ident| $builder:expr) => {
            if setup.wiring == Some(Wiring::WriteOnly) {
                let $bus = sim.$write_only();
                let builder = match setup.clock_hz {
                    Some(hz) => $builder.clock_hz(hz),
                    None => $builder,
                };
                flush!(builder, $frame, sim, scene)
            } else {
                let $bus = sim.$polled();
                flush!($builder, $frame, sim, scene)
            }
        };
    }
    let cell = match setup.cell {
        Cell::Dots6 => t6963c::Cell::Dots6,
        Cell::Dots8 => t6963c::Cell::Dots8,
    };
    match setup.module {
        Module::T6963c240x128 => wired!(bus_8080 or write_only_8080, t6963c::Frame240x128, |bus| {
            T6963c::builder(bus, t6963c::Module240x128, cell).reset_pin(sim.pin(Line::Rst))
        }),
        Module::T6963c128x64 => wired!(bus_8080 or write_only_8080, t6963c::Frame128x64, |bus| {
            T6963c::builder(bus, t6963c::Module128x64, cell).reset_pin(sim.pin(Line::Rst))
        }),
        Module::Ks0108_128x64 => wired!(bus_6800 or write_only_6800, ks0108::Frame128x64, |bus| {
            Ks0108::builder(bus, ks0108::Module128x64).reset_pin(sim.pin(Line::Rst))
        }),
        Module::Ks0108_192x64 => wired!(bus_6800 or write_only_6800, ks0108::Frame192x64, |bus| {
            Ks0108::builder(bus, ks0108::Module192x64)
        }),
        Module::St7527_80x80 => {
            let builder = St7527::builder(sim.spi_3wire(), st7527::Module80x80);
            let builder = builder.reset_pin(sim.pin(Line::Resb));
            flush!(builder, st7527::Frame80x80, sim, scene)
        }
        module => bail!("no driver is known for {module}"),
    }
}
