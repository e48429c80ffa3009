//! The examples' pictures, drawn on the host with no frame and no driver.

use glcd_sim::{Module, Picture, Rom};

use crate::wiring;

const DASHBOARD_TICKS: u32 = 8;
/// Enough for the heading to scroll off the glass.
const TERMINAL_TICKS: u32 = 18;
const TERMINAL_HEADING: [&str; 3] = [
    " T6963C terminal ",
    "A line that is too long wraps ",
    "by itself. The log scrolls.",
];

/// The dashboard at each of its first ticks, with the controller's name as its title.
pub fn dashboard(module: Module) -> Vec<Picture> {
    let (width, height) = module.size();
    let mut picture = Picture::blank(width, height);
    let Ok(()) = glcd_scene::draw(&mut picture, &wiring::controller(module));
    let at_tick = |tick| {
        let Ok(()) = glcd_scene::animate(&mut picture, tick);
        picture.clone()
    };
    (0..DASHBOARD_TICKS).map(at_tick).collect()
}

/// The terminal after each of its first lines.
pub fn terminal() -> Vec<Picture> {
    let mut lines = TERMINAL_HEADING.map(String::from).to_vec();
    let at_tick = |tick| {
        lines.push(format!("{tick:>5}  café at {}°C", 88 + tick % 7));
        text_screen(&lines)
    };
    (0..TERMINAL_TICKS).map(at_tick).collect()
}

/// The last 16 of `lines`, in 8x8 cells. The first line is reversed, and a cursor follows the last.
fn text_screen(lines: &[String]) -> Picture {
    let top = lines.len().saturating_sub(16);
    Picture::from_fn(240, 128, |x, y| {
        let (column, row) = (x as usize / 8, top + y as usize / 8);
        let Some(line) = lines.get(row) else {
            return false;
        };
        match line.chars().nth(column) {
            Some(character) => (glyph(character)[y as usize % 8] << (x % 8) >= 0x80) != (row == 0),
            None => row + 1 == lines.len() && column == line.chars().count() && y % 8 == 7,
        }
    })
}

fn glyph(character: char) -> [u8; 8] {
    const DEGREE: [u8; 8] = [0x0C, 0x12, 0x12, 0x0C, 0, 0, 0, 0];
    let rom = Rom::Code0101;
    let code = (0..0x80).find(|&code| rom.character(code) == Some(character));
    code.map_or(DEGREE, |code| rom.glyph(code))
}
