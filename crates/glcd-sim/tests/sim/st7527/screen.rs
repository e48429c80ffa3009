//! How the RAM reaches the glass, under each reading of what the datasheet leaves open.

use super::*;

/// The dots that show with one bit set: D1 of page 2, in the given column.
fn shown(config: St7527Config, column: u8, then: &[u8]) -> Vec<(u32, u32)> {
    let sim = ready(config);
    commands(&sim, &[0x42, 0xF0 | (column >> 4), 0xE0 | (column & 0x0F)]);
    data(&sim, &[0b10]);
    commands(&sim, then);
    assert_eq!(found(&sim), []);
    lit(&sim)
}

#[test]
fn d0_is_on_top_or_at_the_bottom() {
    assert_eq!(shown(module(), 60, &[]), [(60, 17)]);
    assert_eq!(shown(module().d0_on_top(false), 60, &[]), [(60, 22)]);
}

#[test]
fn the_glass_starts_at_the_column_offset() {
    assert_eq!(shown(module(), 80, &[]), []);
    assert_eq!(shown(module().column_offset(26), 60, &[]), [(34, 17)]);
}

#[test]
fn mx_mirrors_all_132_columns_so_the_picture_moves_by_52() {
    assert_eq!(shown(module(), 52, &[0x30]), [(79, 17)]);
    assert_eq!(shown(module(), 131, &[0x30]), [(0, 17)]);
    assert_eq!(shown(module().upright_mx(true), 52, &[0x30]), [(52, 17)]);
    assert_eq!(shown(module().upright_mx(true), 52, &[]), [(79, 17)]);
}

#[test]
fn my_mirrors_the_rows() {
    assert_eq!(shown(module(), 5, &[0x28]), [(5, 62)]);
    assert_eq!(shown(module().upright_my(true), 5, &[0x28]), [(5, 17)]);
    assert_eq!(shown(module().upright_my(true), 5, &[]), [(5, 62)]);
}

#[test]
fn the_start_line_scrolls_round_80_lines() {
    assert_eq!(shown(module(), 5, &[0x22, 0x80 + 17]), [(5, 0)]);
    assert_eq!(shown(module(), 5, &[0x22, 0x80 + 18]), [(5, 79)]);
}

#[test]
fn display_control_is_off_all_on_normal_or_inverse() {
    for (control, dots) in [(0x08, 0), (0x09, 6400), (0x0C, 1), (0x0D, 6399)] {
        assert_eq!(shown(module(), 5, &[control]).len(), dots);
    }
}

#[test]
fn nothing_shows_when_powered_down_or_with_a_power_circuit_off() {
    for power in [[0x21, 0x25], [0x21, 0x46], [0x21, 0x45], [0x21, 0x43]] {
        assert_eq!(shown(module(), 5, &power), []);
    }
}

#[test]
fn a_partial_screen_shows_only_its_rows() {
    for (config, sizes) in [
        (module(), [16, 32]),
        (module().partial_rows([17, 33]), [17, 33]),
    ] {
        for (size, rows) in [0x08, 0x09].into_iter().zip(sizes) {
            let dots = shown(config.clone(), 5, &[0x09, 0x22, 0x05, size, 0x13]);
            assert_eq!((dots[0], dots.len()), ((0, 24), 80 * rows));
        }
    }
    assert_eq!(shown(module(), 5, &[0x22, 0x13, 0x05, 0x04]), [(5, 17)]);
}
