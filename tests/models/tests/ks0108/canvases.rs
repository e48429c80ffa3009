//! Scrolling, rotation and strips, by the picture on the glass.

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_6X10},
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{Circle, PrimitiveStyle, Rectangle},
    text::Text,
};
use fastrand::Rng;
use glcd_sim::{Fault, Picture};
use glcd_tests::{assert_shows, blank, cost, paint};
use ks0108::{
    Error, Exact, Frame128x64, Frame192x64, Oriented, Rotation, Scrolling, Strip, Strip128x64,
    page_frame,
};

use crate::{moved_up, registers, show_noise, three_chips, two_chips};

/// Something of each drawing path, across the seams of chips and pages.
fn scene<D: DrawTarget<Color = BinaryColor>>(target: &mut D) -> Result<(), D::Error> {
    let mut text = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
    let disc = Circle::new(Point::new(40, 3), 50);
    disc.into_styled(PrimitiveStyle::with_fill(BinaryColor::On))
        .draw(target)?;
    Text::new("thin", Point::new(2, 60), text).draw(target)?;
    text.background_color = Some(BinaryColor::Off);
    Text::new("21.5 C", Point::new(45, 27), text).draw(target)?;
    target.fill_solid(
        &Rectangle::new(Point::new(-5, 5), Size::new(9, 99)),
        BinaryColor::On,
    )
}

fn with_scene(mut picture: Picture) -> Picture {
    let Ok(()) = scene(&mut picture);
    picture
}

#[test]
fn scrolling_keeps_drawing_coordinates_at_every_start_line() {
    let (sim, mut lcd) = two_chips();
    let mut frame = Scrolling::new(Frame128x64::new());
    let mut picture = show_noise(&sim, &mut lcd, &mut frame);
    for step in 1..=64 {
        frame.scroll(-5);
        let Ok(()) = scene(&mut frame);
        picture = with_scene(moved_up(&picture, -5, false));
        lcd.flush(&mut frame).unwrap();
        assert_shows(&sim, &picture);
        assert_eq!(i32::from(registers(&sim, 1).start_line), step * 59 % 64);
    }
}

#[test]
fn a_scroll_sends_only_the_start_line_and_the_new_rows() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Scrolling::new(Frame192x64::new());
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    frame.scroll(8);
    let scroll = cost(&sim, || lcd.flush(&mut frame).unwrap());
    assert_eq!(scroll.writes, 3 * (1 + 66));
    frame.roll(-3);
    assert_eq!(cost(&sim, || lcd.flush(&mut frame).unwrap()).writes, 3);
    assert_shows(&sim, &moved_up(&moved_up(&picture, 8, false), -3, true));
}

#[test]
fn a_scroll_that_reached_only_some_chips_can_be_taken_back() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Scrolling::new(Frame192x64::new());
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    frame.roll(20);
    sim.inject(Fault::Stuck(glcd_sim::Line::Csb, true)).unwrap();
    let outcome = lcd.flush(&mut frame);
    assert!(matches!(outcome, Err(Error::Timeout { chip: 1, .. })));
    assert_eq!(registers(&sim, 2).start_line, 20);
    sim.repair_all();
    frame.roll(-20);
    lcd.flush(&mut frame).unwrap();
    assert_shows(&sim, &picture);
}

#[test]
fn resync_settings_remembers_the_scroll_through_a_failed_try() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Scrolling::new(Frame192x64::new());
    frame.roll(20);
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    sim.inject(Fault::ErrorAt(0)).unwrap();
    assert!(matches!(lcd.resync_settings(), Err(Error::Bus(_))));
    lcd.resync_settings().unwrap();
    assert_shows(&sim, &picture);
}

#[test]
fn strips_and_plain_frames_end_a_scroll() {
    let (sim, mut lcd) = two_chips();
    let mut scrolled = Scrolling::new(Frame128x64::new());
    scrolled.scroll(13);
    let picture = show_noise(&sim, &mut lcd, &mut scrolled);
    lcd.draw_strips(&mut Strip128x64::new(), scene).unwrap();
    assert_shows(&sim, &with_scene(blank(&sim)));
    lcd.flush(&mut scrolled).unwrap();
    assert_shows(&sim, &picture);
    show_noise(&sim, &mut lcd, &mut Frame128x64::new());
}

/// Each orientation of a random picture, with the glass that it should give.
fn each_orientation(mut check: impl FnMut(Rotation, bool, &Picture, &Picture)) {
    use Rotation::{Deg0, Deg90, Deg180, Deg270};
    let mut rng = Rng::with_seed(5);
    for rotation in [Deg0, Deg90, Deg180, Deg270] {
        for mirrored in [false, true] {
            let (width, height) = match rotation {
                Deg0 | Deg180 => (128, 64),
                Deg90 | Deg270 => (64, 128),
            };
            let drawn = Picture::from_fn(width, height, |_, _| rng.bool());
            let glass = Picture::from_fn(128, 64, |x, y| {
                let (u, v) = match rotation {
                    Deg0 => (x, y),
                    Deg90 => (y, 127 - x),
                    Deg180 => (127 - x, 63 - y),
                    Deg270 => (63 - y, x),
                };
                drawn.get(if mirrored { width - 1 - u } else { u }, v)
            });
            check(rotation, mirrored, &drawn, &glass);
        }
    }
}

fn orient<C: ks0108::Canvas>(canvas: C, rotation: Rotation, mirrored: bool) -> Oriented<C> {
    match mirrored {
        true => Oriented::mirrored(canvas, rotation),
        false => Oriented::new(canvas, rotation),
    }
}

#[test]
fn a_frame_is_rotated_and_mirrored() {
    let (sim, mut lcd) = two_chips();
    each_orientation(|rotation, mirrored, drawn, glass| {
        let mut frame = orient(Frame128x64::new(), rotation, mirrored);
        paint(&mut frame, drawn);
        lcd.flush(&mut frame).unwrap();
        assert_shows(&sim, glass);
    });
}

#[test]
fn rotation_scrolling_and_exact_tracking_work_together() {
    let (sim, mut lcd) = two_chips();
    each_orientation(|rotation, mirrored, drawn, glass| {
        let ring = Scrolling::new(Exact::<Frame128x64>::new());
        let mut frame = orient(ring, rotation, mirrored);
        frame.inner_mut().scroll(11);
        paint(&mut frame, drawn);
        lcd.flush(&mut frame).unwrap();
        assert_shows(&sim, glass);
        assert_eq!(lcd.verify(&mut frame), Ok(0));
    });
}

#[test]
fn strips_are_rotated_and_mirrored() {
    let (sim, mut lcd) = two_chips();
    each_orientation(|rotation, mirrored, drawn, glass| {
        let mut strip = orient(Strip128x64::new(), rotation, mirrored);
        let draw = |strip: &mut _| {
            paint(strip, drawn);
            Ok(())
        };
        lcd.draw_strips(&mut strip, draw).unwrap();
        assert_shows(&sim, glass);
    });
}

#[test]
fn a_taller_strip_draws_the_same_scene_in_fewer_passes() {
    let (sim, mut lcd) = three_chips();
    show_noise(&sim, &mut lcd, &mut Frame192x64::new());
    // 24 rows do not divide 64, so the last band hangs over the edge.
    let (mut strip, mut passes) = (Strip::<page_frame!(192, 24), 64>::new(), 0);
    let counted = |strip: &mut _| {
        passes += 1;
        scene(strip)
    };
    let sent = cost(&sim, || lcd.draw_strips(&mut strip, counted).unwrap());
    assert_eq!((passes, sent.writes), (3, 3 * 8 * 66));
    assert_shows(&sim, &with_scene(blank(&sim)));
}

#[test]
fn strips_can_be_drawn_again_after_an_error() {
    let (sim, mut lcd) = two_chips();
    let mut strip = Strip128x64::new();
    sim.inject(Fault::ErrorAt(9_000)).unwrap();
    let outcome = lcd.draw_strips(&mut strip, scene);
    assert!(matches!(outcome, Err(Error::Bus(_))));
    lcd.draw_strips(&mut strip, scene).unwrap();
    assert_shows(&sim, &with_scene(blank(&sim)));
}
