//! The pin tables of `docs/wiring.md`. They are read from the page, so the page is what is tested.

use anyhow::{Context, Result, bail};
use glcd_sim::{Cell, Config, Line, Module, T6963cConfig};

const PAGE: &str = include_str!("../../../docs/wiring.md");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Board {
    Pico,
    BlackPill,
}

/// One wire from a board to a module.
pub struct Wire {
    pub line: Line,
    /// The board's pin, as a bit of [`Pins`](crate::Pins).
    pub pin: u32,
    /// The level that a resistor gives while the board does not drive the pin.
    pub pulled_high: bool,
}

/// The wire that the page gives for `line`.
pub fn wire(board: Board, module: Module, line: Line) -> Result<Wire> {
    let data_bit = Line::DATA.iter().position(|&data| data == line);
    let name = if data_bit.is_some() {
        "DB0"
    } else {
        line.name()
    };
    let found = row(module, name);
    let Some([.., pico, black_pill, pull]) = found.as_deref() else {
        bail!("docs/wiring.md has no row for {line} of {module}");
    };
    let cell = match board {
        Board::Pico => pico,
        Board::BlackPill => black_pill,
    };
    let first = pin_number(cell)
        .with_context(|| format!("docs/wiring.md gives no {board:?} pin for {line} of {module}"))?;
    Ok(Wire {
        line,
        pin: 1 << (first + data_bit.unwrap_or(0)),
        pulled_high: *pull == "3.3 V",
    })
}

/// `module`, with a T6963C's FS pin strapped as the page says.
pub fn strapped(module: Module) -> Result<Config> {
    let config = match module {
        Module::T6963c240x128 => T6963cConfig::module_240x128(),
        Module::T6963c128x64 => T6963cConfig::module_128x64(),
        _ => return Ok(module.config()),
    };
    let cell = match row(module, "FS").as_deref() {
        Some([.., "**Ground**"]) => Cell::Dots8,
        Some(_) => Cell::Dots6,
        None => bail!("docs/wiring.md does not say where FS goes"),
    };
    Ok(config.cell(cell).into())
}

/// The name of the module's chip, such as `KS0108`.
pub fn controller(module: Module) -> String {
    let name = module.name().split('-').next();
    name.unwrap_or_default().to_uppercase()
}

/// The cells of the row for `signal`, from the tables under the controller's heading.
fn row(module: Module, signal: &str) -> Option<Vec<&'static str>> {
    let heading = format!("## {}", controller(module));
    PAGE.lines()
        .skip_while(|text| *text != heading)
        .skip(1)
        .take_while(|text| !text.starts_with("## "))
        .filter_map(|text| text.strip_prefix('|')?.strip_suffix('|'))
        .map(|row| row.split('|').map(str::trim).collect::<Vec<_>>())
        .find(|cells| signal_name(cells[0]) == signal)
}

fn first_word(cell: &str) -> &str {
    cell.split([' ', '.']).next().unwrap_or_default()
}

/// The models' name for a signal.
fn signal_name(cell: &str) -> String {
    match first_word(cell) {
        "/RESET" | "/RES" => "RST".into(),
        name => name.replace('/', ""),
    }
}

fn pin_number(cell: &str) -> Option<usize> {
    let (port, number) = first_word(cell).split_at_checked(2)?;
    let first_of_port = match port {
        "GP" | "PA" => 0,
        "PB" => 16,
        _ => return None,
    };
    Some(first_of_port + number.parse::<usize>().ok()?)
}
