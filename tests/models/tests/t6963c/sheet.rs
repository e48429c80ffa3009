//! The worked examples of the module sheets.

use glcd_sim::Picture;
use glcd_tests::assert_shows;
use t6963c::{Cell, Layout, Module160x128, Module240x128, Panel, row_frame};

use crate::rig::{Font, bytes_of, stamp, start};

const TEE: [u8; 8] = [0x00, 0x1F, 0x04, 0x04, 0x04, 0x04, 0x04, 0x00];

#[test]
fn offset_2_puts_code_0x80_at_0x1400() {
    let (sim, mut lcd) = start(Module240x128, Cell::Dots8, Layout::TEXT.glyphs_at(0x1000));
    lcd.define_glyph(0x80, TEE).unwrap();
    assert_eq!(sim.t6963c_registers().unwrap().offset, 0x02);
    assert_eq!(
        std::array::from_fn(|line| sim.peek(0x1400 + line).unwrap()),
        TEE
    );
}

#[test]
fn rom_and_custom_characters_mix_in_one_string() {
    let (sim, mut lcd) = start(Module240x128, Cell::Dots8, Layout::TEXT.fixed_text());
    let (gamma, zeta) = (
        [0, 0, 0x11, 0x0A, 0x04, 0x0A, 0x04, 0],
        [0x1E, 4, 8, 0x10, 0x10, 0x0E, 1, 6],
    );
    let text = format!(
        "AB{}DE{}",
        lcd.define_glyph(0x83, gamma).unwrap(),
        lcd.define_glyph(0x86, zeta).unwrap()
    );
    let bytes = bytes_of(&sim, || lcd.print(&text).unwrap());
    assert_eq!(bytes, "D00 D00 C24 CB0 D21 D22 D83 D24 D25 D86 CB2");

    let mut expected = Font::western(Cell::Dots8).picture(&sim, &["AB DE"]);
    stamp(&mut expected, Cell::Dots8, 2, 0, gamma);
    stamp(&mut expected, Cell::Dots8, 5, 0, zeta);
    assert_shows(&sim, &expected);
}

struct Module256x128;

impl Panel for Module256x128 {
    type Frame = row_frame!(256, 128);
}

/// Checks where the bottom left of the text and the bottom right of the graphics are stored.
fn assert_addresses<P: Panel>(panel: impl Fn() -> P, last_text_row: usize, last_byte: usize) {
    let (sim, mut lcd) = start(panel(), Cell::Dots8, Layout::TEXT);
    lcd.set_position(0, 15).unwrap();
    lcd.print("A").unwrap();
    assert_eq!(sim.peek(last_text_row), Some(0x21));

    let (sim, lcd) = start(panel(), Cell::Dots8, Layout::GRAPHICS);
    let (width, height) = sim.glass().size();
    assert_eq!(
        lcd.dot_address(width as usize - 1, 127),
        Ok(last_byte as u16)
    );
    sim.poke(last_byte, 0x01);
    assert_shows(
        &sim,
        &Picture::from_fn(width, height, |x, y| (x, y) == (width - 1, 127)),
    );
}

#[test]
fn the_address_tables_hold() {
    assert_addresses(|| Module256x128, 0x01E0, 0x0FFF);
    assert_addresses(|| Module240x128, 0x01C2, 0x0EFF);
    assert_addresses(|| Module160x128, 0x012C, 0x09FF);
}
