//! The easy calls, by the picture on the glass.

use glcd_sim::St7527Config;
use glcd_tests::{assert_shows, blank, cost};
use st7527::{
    BitOrder, CONTRAST_CEILING, Command, DisplayControl, Error, Field, Mirror, Partial,
    PartialSize, Table, VopRange, page_frame,
};

use crate::{
    rig::*,
    wires::{FOUR_WIRE, NINE_BIT, every_route},
};

const MIRRORS: [Mirror; 4] = [Mirror::X, Mirror::all(), Mirror::Y, Mirror::empty()];

#[test]
fn off_all_on_inverse_and_sleep_each_leave_ram_alone() {
    for route in every_route() {
        let mut rig = Rig::on(route);
        let (picture, _) = rig.show_noise(1);
        let inverse = like(&picture, |x, y| !picture.get(x, y));

        call!(rig.set_inverted / set_inverted_async(true)).unwrap();
        assert_shows(&rig.sim, &inverse);
        call!(rig.set_all_on / set_all_on_async(true)).unwrap();
        assert_shows(&rig.sim, &like(&picture, |_, _| true));
        call!(rig.set_display_on / set_display_on_async(false)).unwrap();
        assert_shows(&rig.sim, &blank(&rig.sim));
        call!(rig.set_all_on / set_all_on_async(false)).unwrap();
        assert_shows(&rig.sim, &blank(&rig.sim));
        call!(rig.set_display_on / set_display_on_async(true)).unwrap();
        assert_shows(&rig.sim, &inverse);
        call!(rig.set_asleep / set_asleep_async(true)).unwrap();
        call!(rig.set_inverted / set_inverted_async(false)).unwrap();
        assert_shows(&rig.sim, &blank(&rig.sim));
        call!(rig.set_asleep / set_asleep_async(false)).unwrap();
        assert_shows(&rig.sim, &picture);
    }
}

#[test]
fn the_display_codes_are_a_setting() {
    use DisplayControl as Bits;
    let codes = st7527::DisplayCodes {
        off: Bits::all(),
        all_on: Bits::D,
        normal: Bits::E,
        inverse: Bits::empty(),
    };
    let module = St7527Config::module_80x80();
    let mut rig: Rig = Rig::with(FOUR_WIRE, module, |builder| builder.display_codes(codes));
    rig.sim.record_cycles();
    rig.lcd.set_display_on(true).unwrap();
    rig.lcd.set_inverted(true).unwrap();
    rig.lcd.set_all_on(true).unwrap();
    rig.lcd.set_display_on(false).unwrap();
    let expected = [0x20, 0x09, 0x20, 0x08, 0x20, 0x0C, 0x20, 0x0D];
    assert_eq!(commands(&rig.sim), expected);
}

#[test]
fn each_drive_setting_reaches_its_register_and_keeps_mx_my_and_pd() {
    for route in every_route() {
        let mut rig = Rig::on(route);
        call!(rig.set_mirror / set_mirror_async(Mirror::all())).unwrap();
        call!(rig.set_asleep / set_asleep_async(true)).unwrap();
        let mut expected = rig.registers();
        assert!(expected.mx && expected.my && expected.power_down);

        call!(rig.set_contrast / set_contrast_async(19)).unwrap();
        call!(rig.set_vop_range / set_vop_range_async(VopRange::Low)).unwrap();
        call!(rig.set_bias / set_bias_async(Field::of::<3>())).unwrap();
        call!(rig.set_booster / set_booster_async(Field::of::<0>())).unwrap();
        call!(rig.set_frame_rate / set_frame_rate_async(Field::of::<5>())).unwrap();
        call!(rig.set_n_line_inversion / set_n_line_inversion_async(Field::of::<9>())).unwrap();
        (expected.vop, expected.vop_high_range) = (19, false);
        (expected.bias, expected.booster) = (3, 0);
        (expected.frame_rate, expected.n_line) = (5, 9);
        assert_eq!((rig.registers(), rig.sim.violations()), (expected, vec![]));
    }
}

#[test]
fn contrast_stops_at_the_top_of_the_rated_voltage() {
    let module = St7527Config::module_80x80();
    let mut rig: Rig = Rig::with(NINE_BIT, module, |builder| builder.contrast(255));
    assert_eq!(rig.registers().vop, CONTRAST_CEILING);
    for contrast in 0..=255 {
        rig.lcd.set_contrast(contrast).unwrap();
        let (registers, expected) = (rig.registers(), contrast.min(CONTRAST_CEILING));
        assert_eq!([registers.vop, rig.lcd.contrast()], [expected; 2]);
        assert!(registers.vop_millivolts() <= 10_300);
    }
}

#[test]
fn typed_and_raw_instructions_cannot_pass_the_ceiling() {
    let mut rig = Rig::on(NINE_BIT);
    let spent = cost(&rig.sim, || {
        let typed = rig.lcd.send(Command::Vop(Field::of::<35>()));
        assert_eq!(typed, Err(Error::Refused { opcode: 0xA3 }));
        let raw = rig.lcd.send_raw(Table::One, 0xFF);
        assert_eq!(raw, Err(Error::Refused { opcode: 0xFF }));
    });
    assert_eq!(spent.operations, 0);
    rig.lcd.send(Command::Vop(Field::of::<34>())).unwrap();
    assert_eq!(rig.registers().vop, 34);
}

#[test]
fn the_ceiling_is_lifted_by_name() {
    let lift = |builder: Setup<_, _>| builder.contrast(50).lift_contrast_ceiling(60);
    let mut rig: Rig = Rig::with(NINE_BIT, St7527Config::module_80x80(), lift);
    assert_eq!(rig.registers().vop, 50);
    rig.lcd.set_contrast(61).unwrap();
    assert_eq!(rig.registers().vop, 60);
    rig.lcd.send(Command::Vop(Field::of::<59>())).unwrap();
    assert_eq!(rig.registers().vop, 59);
}

#[test]
fn the_chip_mirrors_the_picture() {
    for route in every_route() {
        let mut rig = Rig::on(route);
        let (picture, mut frame) = rig.show_noise(2);
        for mirror in MIRRORS {
            call!(rig.set_mirror / set_mirror_async(mirror)).unwrap();
            rig.flush(&mut frame).unwrap();
            let [x, y] = [Mirror::X, Mirror::Y].map(|flag| mirror.contains(flag));
            assert_shows(&rig.sim, &flipped(&picture, x, y));
        }
    }
}

#[test]
fn a_glass_that_is_smaller_than_ram_stays_filled_when_mirrored() {
    let mut rig = Rig::<Glass<page_frame!(97, 61)>>::start(NINE_BIT);
    let (picture, mut frame) = rig.show_noise(2);
    rig.lcd.set_mirror(Mirror::Y).unwrap();
    assert_shows(&rig.sim, &flipped(&picture, false, true));
    rig.lcd.set_mirror(Mirror::X).unwrap();
    rig.flush(&mut frame).unwrap();
    assert_shows(&rig.sim, &flipped(&picture, true, false));
}

#[test]
fn every_reading_of_the_unknowns_has_a_setting_that_draws_it_right() {
    for offset in [0, 7, 26, 52] {
        for (upright, order) in MIRRORS
            .into_iter()
            .flat_map(|m| [(m, BitOrder::D0OnTop), (m, BitOrder::D7OnTop)])
        {
            let module = St7527Config::module_80x80()
                .column_offset(offset)
                .d0_on_top(order == BitOrder::D0OnTop)
                .upright_mx(upright.contains(Mirror::X))
                .upright_my(upright.contains(Mirror::Y));
            let mut rig: Rig = Rig::with(NINE_BIT, module, |builder| {
                let placed = builder.column_offset(offset).upright(upright);
                placed.bit_order(order)
            });
            let (picture, mut frame) = rig.show_noise(3);
            assert_shows(&rig.sim, &picture);

            rig.lcd.set_mirror(Mirror::all()).unwrap();
            rig.lcd.set_start_line(13).unwrap();
            rig.flush(&mut frame).unwrap();
            assert_shows(&rig.sim, &flipped(&rolled(&picture, 13), true, true));
        }
    }
}

#[test]
fn the_start_line_rolls_the_picture_and_outlasts_a_flush() {
    for route in every_route() {
        let mut rig = Rig::on(route);
        let (mut picture, mut frame) = rig.show_noise(4);
        for row in [1, 79, 80, 255, 0] {
            call!(rig.set_start_line / set_start_line_async(row)).unwrap();
            assert_shows(&rig.sim, &rolled(&picture, row.into()));
            toggle(&mut frame, &mut picture, 5, 5);
            rig.flush(&mut frame).unwrap();
            assert_shows(&rig.sim, &rolled(&picture, row.into()));
        }
    }
}

#[test]
fn a_partial_screen_shows_only_its_band() {
    for route in every_route() {
        let mut rig = Rig::on(route);
        let (picture, _) = rig.show_noise(5);
        for (size, page, rows) in [
            (PartialSize::Small, 1, 8..24),
            (PartialSize::Large, 6, 48..80),
        ] {
            let part = Field::new(page).unwrap();
            call!(rig.set_partial / set_partial_async(Some(Partial { size, part }))).unwrap();
            let band = like(&picture, |x, y| rows.contains(&y) && picture.get(x, y));
            assert_shows(&rig.sim, &band);
        }
        call!(rig.set_partial / set_partial_async(None)).unwrap();
        assert_shows(&rig.sim, &picture);
    }
}
