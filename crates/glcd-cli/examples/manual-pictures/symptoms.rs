//! The test pattern, sent by the real drivers to modules that are miswired or misdescribed.
//!
//! Most use write-only wiring, since a polled driver would stop with an error instead.

use anyhow::Result;
use embedded_graphics::prelude::*;
use glcd_sim::{Fault, Line, Module, Picture, Sim, St7527Config, T6963cConfig};
use ks0108::{Ks0108, TestPattern};
use t6963c::{
    Cell, Command, DisplayMode, Frame128x64, Frame240x128, Layout, Module128x64, Module240x128,
    T6963c,
};

use crate::{
    drive,
    setup::{Setup, Wiring},
};

/// The name of each picture, with its module and what the glass shows.
pub fn all() -> Result<Vec<(&'static str, Module, Picture)>> {
    use Line::{Cs1, Cs2, Csa, D0, D1, D2};
    use Module::{Ks0108_128x64, Ks0108_192x64, St7527_80x80, T6963c128x64, T6963c240x128};

    let mut symptoms = Vec::new();
    for (name, module, fault) in [
        ("data-stuck", Ks0108_128x64, Fault::Stuck(D2, true)),
        ("data-swapped", Ks0108_128x64, Fault::Swapped(D0, D1)),
        ("blank", Ks0108_128x64, Fault::SlowStart(1_000_000_000)),
        (
            "ks0108-halves-swapped",
            Ks0108_128x64,
            Fault::Swapped(Cs1, Cs2),
        ),
        ("ks0108-doubled", Ks0108_128x64, Fault::Stuck(Cs2, true)),
        (
            "ks0108-third-blank",
            Ks0108_192x64,
            Fault::Stuck(Csa, false),
        ),
    ] {
        let sim = Sim::new(module);
        sim.inject(fault)?;
        symptoms.push((name, module, write_only(Setup::new(module), &sim)?));
    }

    let st7527 = St7527Config::module_80x80;
    for (name, config) in [
        ("st7527-offset", st7527().column_offset(26)),
        ("st7527-flipped", st7527().upright_my(true)),
        ("st7527-bit-order", st7527().d0_on_top(false)),
    ] {
        let glass = write_only(Setup::new(St7527_80x80), &Sim::try_new(config)?)?;
        symptoms.push((name, St7527_80x80, glass));
    }

    let large = T6963cConfig::module_240x128;
    let narrow_cells = || large().cell(glcd_sim::Cell::Dots6);
    let too_few_columns = Sim::try_new(narrow_cells())?;
    too_few_columns.inject(Fault::Columns(32))?;
    for (name, sim, cell) in [
        (
            "t6963c-cells-narrower",
            Sim::try_new(narrow_cells())?,
            Cell::Dots8,
        ),
        ("t6963c-cells-wider", Sim::try_new(large())?, Cell::Dots6),
        ("t6963c-columns", too_few_columns, Cell::Dots6),
        (
            "t6963c-dual-scan",
            Sim::try_new(large().dual_scan(true))?,
            Cell::Dots8,
        ),
    ] {
        let lcd = T6963c::builder(sim.bus_8080(), Module240x128, cell).init();
        lcd.map_err(|failed| failed.error)?
            .flush(&mut pattern::<Frame240x128>())?;
        symptoms.push((name, T6963c240x128, sim.glass()));
    }

    let uncleared_text = [
        Command::TextHome(0x1000),
        Command::Display(DisplayMode::TEXT | DisplayMode::GRAPHICS),
    ];
    symptoms.extend([
        ("ks0108-too-fast", Ks0108_128x64, too_fast()?),
        (
            "glitch",
            T6963c128x64,
            small_t6963c(Some(Fault::LostStrobe(700)), &[])?,
        ),
        (
            "t6963c-slant",
            T6963c128x64,
            small_t6963c(None, &[Command::GraphicArea(21)])?,
        ),
        (
            "t6963c-uncleared",
            T6963c128x64,
            small_t6963c(None, &uncleared_text)?,
        ),
        ("t6963c-small-ram", T6963c240x128, small_ram()?),
    ]);
    Ok(symptoms)
}

fn pattern<F: Default + t6963c::Canvas>() -> F {
    let mut frame = F::default();
    let Ok(()) = TestPattern.draw(&mut frame);
    frame
}

/// What `sim` shows when its driver believes in `setup`.
fn write_only(mut setup: Setup, sim: &Sim) -> Result<Picture> {
    setup.wiring = Some(Wiring::WriteOnly);
    drive::show(&setup, sim, &TestPattern)?;
    Ok(sim.glass())
}

/// The chips slow down after the start. Before it they would miss display-on, and stay blank.
fn too_fast() -> Result<Picture> {
    let sim = Sim::new(Module::Ks0108_128x64);
    let builder = Ks0108::builder(sim.write_only_6800(), ks0108::Module128x64);
    let lcd = builder.clock_hz(250_000).init();
    let mut lcd = lcd.map_err(|failed| failed.error)?;
    sim.inject(Fault::Clock(200_000))?;
    lcd.flush(&mut pattern::<ks0108::Frame128x64>())?;
    Ok(sim.glass())
}

/// With 6-dot cells, a `glitch` during the flush, and raw `commands` after it.
fn small_t6963c(glitch: Option<Fault>, commands: &[Command]) -> Result<Picture> {
    let sim = Sim::try_new(T6963cConfig::module_128x64().cell(glcd_sim::Cell::Dots6))?;
    let lcd = T6963c::builder(sim.bus_8080(), Module128x64, Cell::Dots6).init();
    let mut lcd = lcd.map_err(|failed| failed.error)?;
    glitch.map_or(Ok(()), |fault| sim.inject(fault))?;
    lcd.flush(&mut pattern::<Frame128x64>())?;
    commands.iter().try_for_each(|&command| lcd.send(command))?;
    Ok(sim.glass())
}

/// The driver assumes 8 KiB.
fn small_ram() -> Result<Picture> {
    let sim = Sim::try_new(T6963cConfig::module_240x128().ram_bytes(4096))?;
    let builder = T6963c::builder(sim.bus_8080(), Module240x128, Cell::Dots8);
    let lcd = builder.layout(Layout::TEXT_AND_GRAPHICS).init();
    let mut lcd = lcd.map_err(|failed| failed.error)?;
    lcd.flush(&mut pattern::<Frame240x128>())?;
    lcd.print("\n\n\n\n\n\n      Text and graphics")?;
    Ok(sim.glass())
}
