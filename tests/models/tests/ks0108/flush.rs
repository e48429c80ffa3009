//! What a flush sends, and how well it keeps the chips at work.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use fastrand::Rng;
use glcd_sim::{
    Kind::{Command as C, Data as D},
    Picture,
};
use glcd_tests::{assert_shows, blank, cost, paint};
use ks0108::{Canvas, Exact, Frame192x64, Module192x64};

use crate::{cycles, each_reading, show_noise, start, three_chips};

fn area(x: i32, y: i32, width: u32, height: u32) -> Rectangle {
    Rectangle::new(Point::new(x, y), Size::new(width, height))
}

fn inverted(picture: &Picture, area: &Rectangle) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), |x, y| {
        picture.get(x, y) != area.contains(Point::new(x as i32, y as i32))
    })
}

#[test]
fn an_unchanged_frame_touches_no_pin() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Frame192x64::new();
    show_noise(&sim, &mut lcd, &mut frame);
    assert_eq!(cost(&sim, || lcd.flush(&mut frame).unwrap()).operations, 0);
}

#[test]
fn one_dot_is_a_page_a_column_and_a_byte() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Frame192x64::new();
    lcd.flush(&mut frame).unwrap();
    let Ok(()) = Pixel(Point::new(128 + 37, 21), BinaryColor::On).draw(&mut frame);
    let sent = cycles(&sim, || lcd.flush(&mut frame).unwrap());
    assert_eq!(sent, [(4, C, 0xBA), (4, C, 0x65), (4, D, 0x20)]);
}

#[test]
fn an_address_is_sent_only_where_the_chip_points_elsewhere() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Frame192x64::new();
    lcd.flush(&mut frame).unwrap();
    for (x, y) in [(5, 0), (6, 1), (20, 2), (21, 11)] {
        frame.invert(&area(x, y, 1, 1));
    }
    let sent = cycles(&sim, || lcd.flush(&mut frame).unwrap());
    let bytes: Vec<_> = sent.iter().map(|cycle| cycle.2).collect();
    assert_eq!(bytes, [0xB8, 0x45, 0x01, 0x02, 0x54, 0x04, 0xB9, 0x08]);
}

#[test]
fn any_rectangle_is_updated_whether_or_not_the_column_wraps() {
    let mut rng = Rng::with_seed(2);
    for sim in each_reading() {
        let (mut lcd, mut frame) = (start(&sim, Module192x64), Frame192x64::new());
        let mut picture = show_noise(&sim, &mut lcd, &mut frame);
        let seams = [area(63, 0, 1, 64), area(63, 7, 2, 2), area(64, 0, 64, 16)];
        let random = |_| area(rng.i32(-9..192), rng.i32(-9..64), rng.u32(..99), 20);
        for changed in seams.into_iter().chain((0..20).map(random)) {
            frame.invert(&changed);
            picture = inverted(&picture, &changed);
            lcd.flush(&mut frame).unwrap();
            assert_shows(&sim, &picture);
        }
    }
}

/// Each round must give a byte to every chip that has one left, however unlike their work is.
#[test]
fn the_chips_take_turns_in_a_partial_update() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Frame192x64::new();
    lcd.flush(&mut frame).unwrap();
    frame.invert(&area(0, 0, 64, 8));
    frame.invert(&area(100, 0, 3, 64));
    (0..9).for_each(|dot| frame.invert(&area(130 + 5 * dot, 60, 1, 1)));

    let sent = cycles(&sim, || lcd.flush(&mut frame).unwrap());
    let work = [(1, 2 + 64), (2, 8 * (2 + 3)), (4, 1 + 9 * 2)];
    let in_round = |round| work.iter().filter(move |chip| round < chip.1);
    let turns: Vec<u8> = (0..66).flat_map(in_round).map(|chip| chip.0).collect();
    assert_eq!(sent.iter().map(|cycle| cycle.0).collect::<Vec<_>>(), turns);
}

#[test]
fn exact_tracking_sends_only_the_difference_after_a_redraw() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Exact::<Frame192x64>::new();
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    let picture = inverted(&picture, &area(37, 21, 30, 10));
    let Ok(()) = frame.clear(BinaryColor::Off);
    paint(&mut frame, &picture);
    let redraw = cost(&sim, || lcd.flush(&mut frame).unwrap());
    assert_eq!(redraw.writes, 2 * (2 + 27 + 2 + 3));
    assert_shows(&sim, &picture);
}

#[test]
fn invalidate_lets_two_frames_take_turns() {
    let (sim, mut lcd) = three_chips();
    let (mut first, mut second) = (Frame192x64::new(), Frame192x64::new());
    let picture = show_noise(&sim, &mut lcd, &mut first);
    lcd.flush(&mut second).unwrap();
    assert_shows(&sim, &blank(&sim));
    lcd.invalidate();
    lcd.flush(&mut first).unwrap();
    assert_shows(&sim, &picture);
}

#[test]
fn a_frame_that_was_sent_before_a_restart_is_sent_again() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Frame192x64::new();
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    start(&sim, Module192x64).flush(&mut frame).unwrap();
    assert_shows(&sim, &picture);
}
