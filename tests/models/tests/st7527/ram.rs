//! Status, and direct access to RAM.

use glcd_sim::{Fault, St7527Config};
use glcd_tests::{assert_shows, cost};
use st7527::{BitOrder, Mirror, Status, page_frame};

use crate::{
    rig::*,
    wires::{Calls, PARALLEL, every_route},
};

/// Both parallel buses, under both readings of the dummy read and of the bit order.
fn readers() -> impl Iterator<Item = Reader> {
    (0..8).map(|case: usize| {
        let (dummy_read, d0_on_top) = (case & 2 == 0, case & 4 == 0);
        let order = [BitOrder::D7OnTop, BitOrder::D0OnTop][usize::from(d0_on_top)];
        let module = St7527Config::module_80x80().column_offset(9);
        let module = module.dummy_read(dummy_read).d0_on_top(d0_on_top);
        Reader::with((PARALLEL[case & 1], Calls::Blocking), module, |builder| {
            let placed = builder.column_offset(9);
            placed.dummy_read(dummy_read).bit_order(order)
        })
    })
}

#[test]
fn the_status_follows_the_settings() {
    for wire in PARALLEL {
        let mut rig: Reader = Reader::start((wire, Calls::Blocking));
        assert_eq!(rig.lcd.status(), Ok(Status::D));
        rig.lcd.set_all_on(true).unwrap();
        rig.lcd.set_mirror(Mirror::X).unwrap();
        assert_eq!(rig.lcd.status(), Ok(Status::E | Status::MX));
        rig.lcd.resync_settings().unwrap();
        rig.lcd.set_mirror(Mirror::Y).unwrap();
        rig.lcd.power_down().unwrap();
        assert_eq!(rig.lcd.status(), Ok(Status::POWER_DOWN | Status::MY));
        rig.lcd.resync_settings().unwrap();
        assert_eq!(rig.sim.violations(), []);
    }
}

#[test]
fn written_bytes_show_with_bit_0_on_top_across_the_widest_page() {
    for route in every_route() {
        let mut rig = Rig::<Glass<page_frame!(132, 80)>>::start(route);
        let (picture, _) = rig.show_noise(1);
        let bytes: Vec<u8> = (1..=131).collect();
        call!(rig.write_ram / write_ram_async(9, 1, &bytes)).unwrap();
        let expected = like(&picture, |x, y| match (x, y) {
            (1.., 72..) => x >> (y - 72) & 1 == 1,
            _ => picture.get(x, y),
        });
        assert_shows(&rig.sim, &expected);
    }
}

#[test]
fn reads_give_the_frames_bytes() {
    for mut rig in readers() {
        let (picture, frame) = rig.show_noise(2);
        for (page, x, length) in [(0, 0, 1), (9, 79, 1), (4, 15, 3), (7, 0, 80), (1, 80, 0)] {
            let mut buffer = vec![0; length];
            rig.lcd.read_ram(page, x, &mut buffer).unwrap();
            assert_eq!(buffer, frame.bytes()[page * 80 + x..][..length]);
        }
        assert_shows(&rig.sim, &picture);
    }
}

#[test]
fn read_modify_write_changes_just_its_bytes_and_ends() {
    for mut rig in readers() {
        let (picture, _) = rig.show_noise(3);
        rig.lcd.modify_ram(2, 70, 10, |byte| byte ^ 0x07).unwrap();
        let inside = |x, y| x >= 70 && (16..19).contains(&y);
        let expected = like(&picture, |x, y| picture.get(x, y) != inside(x, y));
        assert_shows(&rig.sim, &expected);
        assert_eq!(rig.registers().modify_from, None);
    }
}

#[test]
fn an_error_at_any_operation_of_read_modify_write_does_not_leave_the_mode_on() {
    for wire in PARALLEL {
        let mut rig: Reader<Tiny> = Reader::start((wire, Calls::Blocking));
        let (picture, mut frame) = rig.show_noise(4);
        let total = cost(&rig.sim, || rig.lcd.modify_ram(1, 2, 2, |b| b).unwrap());
        for fault in (0..total.operations).flat_map(|n| [Fault::ErrorAt(n), Fault::ErrorAfter(n)]) {
            rig.sim.inject(fault).unwrap();
            rig.lcd.modify_ram(1, 2, 2, |byte| !byte).unwrap_err();
            rig.sim.repair_all();
            rig.lcd.verify(&mut frame).unwrap();
            assert_eq!(rig.registers().modify_from, None, "{fault:?}");
            rig.flush(&mut frame).unwrap();
            assert_shows(&rig.sim, &picture);
        }
    }
}

#[test]
fn verify_counts_the_wrong_bytes_and_the_next_flush_repairs_their_pages() {
    for mut rig in readers() {
        let (picture, mut frame) = rig.show_noise(5);
        assert_eq!(rig.lcd.verify(&mut frame), Ok(0));
        // The first and last are just off the glass.
        for address in [8, 9, 88, 9 * 132 + 88, 9 * 132 + 89] {
            rig.sim.poke(address, !rig.sim.peek(address).unwrap());
        }
        assert_eq!(rig.lcd.verify(&mut frame), Ok(3));
        let spent = cost(&rig.sim, || rig.lcd.flush(&mut frame).unwrap());
        assert_eq!(spent.writes - spent.commands, 2 * 80);
        assert_shows(&rig.sim, &picture);
    }
}
