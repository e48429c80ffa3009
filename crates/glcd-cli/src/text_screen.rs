//! The demo's text: a T6963C's hardware text plane, with custom glyphs and attributes.

use anyhow::Result;
use glcd_sim::{Counters, Line, Module, Sim};
use t6963c::{Attribute, Cursor, Layout, Module240x128, T6963c};

use crate::setup::{Cell, Setup};

pub const MODULE: Module = Module::T6963c240x128;

const HEART: [u8; 8] = [0x00, 0x0A, 0x1F, 0x1F, 0x1F, 0x0E, 0x04, 0x00];
const DEGREE: [u8; 8] = [0x06, 0x09, 0x09, 0x06, 0x00, 0x00, 0x00, 0x00];
const RULE: [u8; 8] = [0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x2A, 0x00];

/// The height of each bar in the chart, from 1 to 8.
const READINGS: [usize; 16] = [2, 3, 5, 7, 8, 7, 5, 4, 2, 1, 2, 4, 6, 7, 5, 3];

/// Returns a module that shows the screen, and what it cost after the start-up.
pub fn show() -> Result<(Sim, Counters)> {
    let setup = Setup {
        cell: Cell::Dots6,
        ..Setup::new(MODULE)
    };
    let sim = setup.power_on()?;
    let mut lcd = T6963c::builder(sim.bus_8080(), Module240x128, t6963c::Cell::Dots6)
        .reset_pin(sim.pin(Line::Rst))
        .layout(Layout::TEXT_WITH_ATTRIBUTES.fixed_text())
        .init()
        .map_err(|failed| failed.error)?;
    let before = sim.counters();

    let heart = lcd.define_glyph(0x80, HEART)?;
    let degree = lcd.define_glyph(0x81, DEGREE)?;
    let rule = lcd.define_glyph(0x82, RULE)?.to_string().repeat(38);
    let bars = (1..=8).map(|height| lcd.define_glyph(0x90 + height, bar(height)));
    let bars = bars.collect::<Result<Vec<_>, _>>()?;
    let chart: String = READINGS.iter().map(|height| bars[height - 1]).collect();

    lcd.set_attribute(Attribute::Reverse)?;
    writeln!(lcd, " {:31}40 x 16 ", "T6963C TEXT PLANE")?;
    lcd.set_attribute(Attribute::Normal)?;
    writeln!(lcd, "\n The chip draws these characters.")?;
    writeln!(lcd, " The firmware needs no frame or font.\n {rule}\n")?;
    writeln!(lcd, " ROM      Crème brûlée £4, thé ¥300\n")?;
    writeln!(lcd, " Glyphs   {heart} 23.5{degree}C   {chart}\n")?;
    for (name, attribute, text) in [
        ("Reverse", Attribute::Reverse, " PUMP 2 RUNNING "),
        ("Blink", Attribute::Blink, "Tank level low"),
    ] {
        write!(lcd, " {name:9}")?;
        lcd.set_attribute(attribute)?;
        lcd.print(text)?;
        lcd.set_attribute(Attribute::Normal)?;
        lcd.print("\n\n")?;
    }
    write!(lcd, " Cursor   > ready")?;
    lcd.set_cursor(Cursor::BLOCK)?;

    let cost = sim.counters() - before;
    Ok((sim, cost))
}

fn bar(height: u8) -> [u8; 8] {
    std::array::from_fn(|row| if 8 - row <= height.into() { 0x1F } else { 0 })
}
