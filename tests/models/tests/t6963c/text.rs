//! The hardware text plane.

use std::fmt;

use fastrand::Rng;
use glcd_sim::{Blink, Fault, Picture};
use glcd_tests::{assert_shows, blank, cost, noise, paint};
use t6963c::{
    Attribute, Cell, Cursor, DualScan, Frame128x64, Glyphs, Layout, Mode, Module128x64, Rom,
    T6963c, glyph_char,
};

use crate::rig::{CELLS, Error, Font, cell_at, config, model, stamp, start};

const HEART: [u8; 8] = [0x00, 0x0A, 0x1F, 0x1F, 0x0E, 0x04, 0x00, 0x21];

#[track_caller]
fn assert_prints(layout: Layout, text: &str, rows: &[&str]) {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots8, layout);
    lcd.print(text).unwrap();
    assert_shows(&sim, &Font::western(Cell::Dots8).picture(&sim, rows));
}

#[test]
fn text_wraps_only_when_a_character_needs_it() {
    assert_prints(
        Layout::TEXT,
        "0123456789abcdefg",
        &["0123456789abcdef", "g"],
    );
    assert_prints(
        Layout::TEXT,
        "0123456789abcdef\ng",
        &["0123456789abcdef", "g"],
    );
    assert_prints(Layout::TEXT, &"x".repeat(128), &["xxxxxxxxxxxxxxxx"; 8]);
}

#[test]
fn text_scrolls_at_the_bottom_unless_it_is_fixed() {
    let text = "one\n2\n3\n4\n5\n6\n7\n8\n9";
    assert_prints(
        Layout::TEXT,
        text,
        &["2", "3", "4", "5", "6", "7", "8", "9"],
    );
    assert_prints(
        Layout::TEXT.fixed_text(),
        text,
        &["9ne", "2", "3", "4", "5", "6", "7", "8"],
    );
}

#[test]
fn a_scroll_rewrites_one_row() {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots8, Layout::TEXT);
    lcd.set_position(0, 7).unwrap();
    assert_eq!(
        cost(&sim, || lcd.print("\n").unwrap()).writes,
        2 * (16 + 5) + 3
    );
}

#[test]
fn control_characters_move_the_position_or_show_as_the_stand_in() {
    assert_prints(Layout::TEXT, "abc\rA\r\nd\te\x08E", &["Abc", "d       E"]);
    assert_prints(Layout::TEXT, "\x08a\t\t\tb", &["a", "b"]);
    assert_prints(Layout::TEXT, "gone\ntoo\x0Cnew", &["new"]);
    assert_prints(Layout::TEXT, "\0\x1B\x7F\u{90}\u{B0}€😀", &["???????"]);
    assert_prints(
        Layout::TEXT.glyphs(Glyphs::None),
        "\u{E080}\u{E000}\u{E100}",
        &["???"],
    );
}

#[test]
fn unicode_maps_to_each_rom() {
    let ascii: String = (' '..='~').collect();
    let western = format!("{ascii}\0ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ");
    let katakana: String = ('\u{FF66}'..='\u{FF9F}').collect();
    let japanese = format!("{}¥]^_千万円→←█{katakana}", &ascii[..0x3C]);
    let roms = [
        (Rom::Code0101, glcd_sim::Rom::Code0101, western),
        (Rom::Code0201, glcd_sim::Rom::Code0201, japanese),
    ];
    for (rom, models_rom, by_code) in roms {
        let sim = model(config::<Module128x64>(Cell::Dots8).rom(models_rom));
        let builder = T6963c::builder(sim.bus_8080(), Module128x64, Cell::Dots8);
        builder
            .rom(rom)
            .layout(Layout::TEXT)
            .init()
            .unwrap()
            .print(&by_code)
            .unwrap();
        let (font, glass) = (Font::of(models_rom, Cell::Dots8), sim.glass());
        for (index, character) in by_code.chars().enumerate() {
            let code = (character != '\0').then_some(index as u8);
            assert_eq!(rom.code(character), code, "{character}");
            assert_eq!(
                cell_at(&glass, Cell::Dots8, index % 16, index / 16),
                font.glyph(code.unwrap_or(0x1F))
            );
        }
        let mapped = ('\0'..='\u{FFFF}').filter(|&character| rom.code(character).is_some());
        assert_eq!(
            mapped.count(),
            by_code.chars().filter(|&c| c != '\0').count()
        );
    }
}

#[test]
fn text_goes_where_it_is_placed() {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots6, Layout::TEXT);
    assert_eq!(lcd.text_size(), (21, 8));
    lcd.set_position(2, 1).unwrap();
    write!(lcd, "{:5.1} C, and more", 21.54).unwrap();
    assert_eq!(lcd.position(), (19, 1));
    lcd.set_position(9, 1).unwrap();
    lcd.clear_to_end_of_row().unwrap();
    lcd.print_codes(&[0x01, 0x0A]).unwrap();
    assert_eq!(
        [lcd.set_position(21, 0), lcd.set_position(0, 8)],
        [Err(Error::OutOfRange); 2]
    );
    assert_shows(
        &sim,
        &Font::western(Cell::Dots6).picture(&sim, &["", "   21.5 C!*"]),
    );
}

#[test]
fn formatting_reports_the_real_error() {
    struct Unprintable;
    impl fmt::Display for Unprintable {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    let (sim, mut lcd) = start(Module128x64, Cell::Dots8, Layout::TEXT);
    assert_eq!(write!(lcd, "{Unprintable}"), Err(Error::Format));
    sim.inject(Fault::ErrorsFrom(0)).unwrap();
    assert!(matches!(write!(lcd, "lost"), Err(Error::Bus(_))));
    assert!(fmt::Write::write_str(&mut lcd, "lost").is_err());
    sim.repair_all();
    fmt::Write::write_str(&mut lcd, "kept").unwrap();
    assert_shows(&sim, &Font::western(Cell::Dots8).picture(&sim, &["kept"]));
}

#[test]
fn the_cursor_has_its_shape_and_follows_the_text_across_a_seam() {
    let (sim, mut lcd) = start(DualScan(Module128x64), Cell::Dots8, Layout::TEXT);
    let cursor_at = |column, row, lines: usize| {
        let mut picture = blank(&sim);
        stamp(
            &mut picture,
            Cell::Dots8,
            column,
            row,
            std::array::from_fn(|line| if line + lines >= 8 { 0xFF } else { 0 }),
        );
        picture
    };
    lcd.print("\n\n\n  ").unwrap();
    for (cursor, lines) in [
        (Cursor::UNDERLINE, 1),
        (Cursor::HIDDEN, 0),
        (Cursor::lines(200), 8),
        (Cursor::lines(3), 3),
    ] {
        lcd.set_cursor(cursor).unwrap();
        assert_eq!(
            [sim.glass_in(Blink::Shown), sim.glass_in(Blink::Hidden)],
            [(); 2].map(|()| cursor_at(2, 3, lines))
        );
    }
    lcd.print("\n                ").unwrap();
    assert_shows(&sim, &cursor_at(15, 4, 3));
    lcd.set_cursor(Cursor::BLOCK.blinking()).unwrap();
    lcd.set_position(1, 7).unwrap();
    assert_eq!(
        [sim.glass_in(Blink::Shown), sim.glass_in(Blink::Hidden)],
        [cursor_at(1, 7, 8), blank(&sim)]
    );
}

#[test]
fn attributes_show_and_scroll_with_their_characters() {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots8, Layout::TEXT_WITH_ATTRIBUTES);
    let (a, none) = (Font::western(Cell::Dots8).glyph(0x21), [0; 8]);
    let reversed = a.map(|dots| !dots);
    let table = [
        (Attribute::Normal, a, a),
        (Attribute::Inhibit, none, none),
        (Attribute::Blink, a, none),
        (Attribute::BlinkReverse, reversed, none),
        (Attribute::BlinkInhibit, none, none),
        (Attribute::Reverse, reversed, reversed),
    ];
    lcd.set_position(0, 7).unwrap();
    let (mut shown, mut hidden) = (blank(&sim), blank(&sim));
    for (column, (attribute, when_shown, when_hidden)) in table.into_iter().enumerate() {
        lcd.set_attribute(attribute).unwrap();
        lcd.print("A").unwrap();
        stamp(&mut shown, Cell::Dots8, column, 4, when_shown);
        stamp(&mut hidden, Cell::Dots8, column, 4, when_hidden);
    }
    lcd.print("\n\n\n").unwrap();
    assert_eq!(
        [sim.glass_in(Blink::Shown), sim.glass_in(Blink::Hidden)],
        [shown, hidden]
    );
    lcd.print("\n\n\n\n\n").unwrap();
    assert_shows(&sim, &blank(&sim));
}

#[test]
fn custom_glyphs_sit_beside_the_rom_or_replace_it() {
    for cell in CELLS {
        let (sim, mut lcd) = start(Module128x64, cell, Layout::TEXT);
        assert_eq!(
            lcd.define_glyph(0x7F, HEART),
            Err(Error::Needs(t6963c::Need::AllGlyphs))
        );
        let heart = lcd.define_glyph(0xFF, HEART).unwrap();
        write!(lcd, "I{heart}{}{}", glyph_char(0x80), glyph_char(0x7F)).unwrap();
        let mut expected = Font::western(cell).picture(&sim, &["I  ?"]);
        stamp(&mut expected, cell, 1, 0, HEART);
        assert_shows(&sim, &expected);

        let (sim, mut lcd) = start(Module128x64, cell, Layout::TEXT.glyphs(Glyphs::All256));
        let heart = lcd.define_glyph(0x21, HEART).unwrap();
        write!(lcd, "AB{heart}").unwrap();
        let mut expected = blank(&sim);
        stamp(&mut expected, cell, 0, 0, HEART);
        stamp(&mut expected, cell, 2, 0, HEART);
        assert_shows(&sim, &expected);
    }
}

#[test]
fn text_and_graphics_combine_in_each_mode() {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots6, Layout::TEXT_AND_GRAPHICS);
    let (mut frame, dots) = (Frame128x64::new(), noise(&sim, &mut Rng::with_seed(1)));
    paint(&mut frame, &dots);
    lcd.flush(&mut frame).unwrap();
    lcd.print("Over and under").unwrap();
    let text = Font::western(Cell::Dots6).picture(&sim, &["Over and under"]);
    let combined = |combine: fn(bool, bool) -> bool| {
        Picture::from_fn(128, 64, |x, y| combine(text.get(x, y), dots.get(x, y)))
    };
    assert_shows(&sim, &combined(|a, b| a | b));
    lcd.set_mode(Mode::Xor).unwrap();
    assert_shows(&sim, &combined(|a, b| a ^ b));
    lcd.set_mode(Mode::And).unwrap();
    assert_shows(&sim, &combined(|a, b| a & b));
}

#[test]
fn hidden_text_takes_its_attributes_with_it() {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots8, Layout::TEXT_WITH_ATTRIBUTES);
    for (visible, planes) in [(false, 0b0000), (true, 0b1100)] {
        lcd.set_text_visible(visible).unwrap();
        assert_eq!(sim.t6963c_registers().unwrap().display, planes);
    }
}
