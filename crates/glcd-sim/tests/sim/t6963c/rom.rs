//! The two character maps.

use glcd_sim::Rom;
use std::collections::HashMap;

fn characters(rom: Rom) -> String {
    (0..=u8::MAX)
        .filter_map(|code| rom.character(code))
        .collect()
}

#[test]
fn rom_0101_is_ascii_and_accented_letters() {
    let ascii: String = (' '..='~').collect();
    assert_eq!(
        characters(Rom::Code0101),
        ascii + " ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
    );
}

#[test]
fn rom_0201_is_upper_case_and_katakana() {
    let (ascii, katakana): (String, String) = ((' '..='[').collect(), ('ｦ'..='ﾟ').collect());
    assert_eq!(
        characters(Rom::Code0201),
        ascii + "¥]^_千万円→←█" + &katakana
    );
}

#[test]
fn each_character_has_its_own_shape_five_dots_wide() {
    for rom in [Rom::Code0101, Rom::Code0201] {
        let mut shapes = HashMap::from([([0; 8], ' ')]);
        for code in 0..=u8::MAX {
            let (character, glyph) = (rom.character(code).unwrap_or(' '), rom.glyph(code));
            assert_eq!(*shapes.entry(glyph).or_insert(character), character);
            assert!(glyph.iter().all(|&row| row < 0x20));
        }
    }
}
