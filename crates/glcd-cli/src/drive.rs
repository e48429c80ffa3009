//! Drawing on a model as firmware would: a frame, the real driver, a bus, and the pins.

use anyhow::{Result, anyhow, bail};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use glcd_sim::{Counters, Line, Module, Sim};

use crate::setup::{Cell, Setup, Wiring};

/// Starts the driver, draws and flushes. The drivers share their verbs, but no trait.
macro_rules! flush {
    ($builder:expr, $frame:ty, $sim:expr, $scene:expr) => {{
        let mut lcd = $builder.init().map_err(|failed| anyhow!(failed.error))?;
        let mut frame = <$frame>::new();
        let Ok(_) = $scene.draw(&mut frame);
        let before = $sim.counters();
        lcd.flush(&mut frame)?;
        Ok($sim.counters() - before)
    }};
}

/// As `flush!`, on whichever parallel bus the set-up asks for.
macro_rules! flush_parallel {
    ($setup:expr, [$polled:expr, $write_only:expr], |$bus:ident| $builder:expr, $($rest:tt)*) => {
        if $setup.wiring == Some(Wiring::WriteOnly) {
            let $bus = $write_only;
            let builder = match $setup.clock_hz {
                Some(hz) => $builder.clock_hz(hz),
                None => $builder,
            };
            flush!(builder, $($rest)*)
        } else {
            let $bus = $polled;
            flush!($builder, $($rest)*)
        }
    };
}

/// Puts `scene` on the glass, and returns what the flush cost.
pub fn show(
    setup: &Setup,
    sim: &Sim,
    scene: &impl Drawable<Color = BinaryColor>,
) -> Result<Counters> {
    let reset = || sim.pin(Line::Rst);
    match setup.module {
        Module::Ks0108_128x64 => flush_parallel!(
            setup,
            [sim.bus_6800(), sim.write_only_6800()],
            |bus| ks0108::Ks0108::builder(bus, ks0108::Module128x64).reset_pin(reset()),
            ks0108::Frame128x64,
            sim,
            scene
        ),
        Module::Ks0108_192x64 => flush_parallel!(
            setup,
            [sim.bus_6800(), sim.write_only_6800()],
            |bus| ks0108::Ks0108::builder(bus, ks0108::Module192x64),
            ks0108::Frame192x64,
            sim,
            scene
        ),
        module => bail!("no driver is known for {module}"),
    }
}
