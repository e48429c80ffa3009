//! The pin tables of `docs/wiring.md`. They are read from the page, so the page is what is tested.

use anyhow::{Context, Result, bail};
use glcd_sim::{Line, Module};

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
    let rows = signal_table(module);
    let found = rows.iter().find(|row| signal_name(row[0]) == name);
    let Some([.., pico, black_pill, pull]) = found.map(Vec::as_slice) else {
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

/// The cells of the first table under the controller's heading.
fn signal_table(module: Module) -> Vec<Vec<&'static str>> {
    let controller = module.name().split('-').next().unwrap_or_default();
    let heading = format!("## {}", controller.to_uppercase());
    PAGE.lines()
        .skip_while(|text| *text != heading)
        .skip_while(|text| !text.starts_with('|'))
        .map_while(|text| text.strip_prefix('|')?.strip_suffix('|'))
        .map(|row| row.split('|').map(str::trim).collect())
        .collect()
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
