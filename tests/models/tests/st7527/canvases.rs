//! Scrolling, rotation and strips.

use glcd_sim::Picture;
use glcd_tests::{assert_shows, cost, paint};
use st7527::{
    ConfigError, Error, Frame80x80, Mirror, Oriented, Progress, Rotation, Scrolling, Strip,
    Strip80x80, page_frame,
};

use crate::{
    rig::*,
    wires::{FOUR_WIRE, NINE_BIT, every_route},
};

#[test]
fn scrolling_keeps_the_coordinates_of_the_glass() {
    for route in every_route() {
        let mut rig = Rig::on(route);
        let (mut picture, frame) = rig.show_noise(1);
        let mut frame = Scrolling::new(frame);
        for rows in [8, 3, -29, 79] {
            frame.roll(rows);
            picture = rolled(&picture, rows);
            toggle(&mut frame, &mut picture, 10, 78);
            rig.flush(&mut frame).unwrap();
            assert_shows(&rig.sim, &picture);
        }
    }
}

#[test]
fn a_scroll_sends_the_new_page_and_the_start_line() {
    let mut rig = Rig::on(FOUR_WIRE);
    let (picture, frame) = rig.show_noise(2);
    let mut frame = Scrolling::new(frame);
    frame.scroll(8);
    let spent = cost(&rig.sim, || {
        assert_eq!(rig.lcd.flush_step(&mut frame), Ok(Progress::Done));
    });
    assert_eq!(spent.writes, 4 + 80 + 4);
    let expected = like(&picture, |x, y| y < 72 && picture.get(x, y + 8));
    assert_shows(&rig.sim, &expected);
}

#[test]
fn a_frame_that_is_shorter_than_the_ring_cannot_scroll() {
    let mut rig = Rig::<Tiny>::start(NINE_BIT);
    let mut frame = Scrolling::new(rig.draw_noise(3).1);
    let refused = Err(Error::Config(ConfigError::ScrollHeight));
    assert_eq!(rig.flush(&mut frame), refused);
}

#[test]
fn a_rotated_frame_is_turned_on_the_glass() {
    let mut rig = Rig::on(NINE_BIT);
    let (picture, _) = rig.draw_noise(4);
    let transposed = like(&picture, |x, y| picture.get(y, x));
    for (rotation, expected) in [
        (Rotation::Deg90, flipped(&transposed, true, false)),
        (Rotation::Deg180, flipped(&picture, true, true)),
        (Rotation::Deg270, flipped(&transposed, false, true)),
    ] {
        let mut frame = Oriented::new(Frame80x80::new(), rotation);
        paint(&mut frame, &picture);
        rig.flush(&mut frame).unwrap();
        assert_shows(&rig.sim, &expected);
    }
}

fn scene<T>(picture: &Picture) -> impl FnMut(&mut T) -> Result<(), std::convert::Infallible>
where
    T: st7527::Canvas,
{
    |strip| {
        paint(strip, picture);
        Ok(())
    }
}

#[test]
fn strips_replace_a_scrolled_frame_which_then_comes_back() {
    for route in every_route() {
        let mut rig = Rig::on(route);
        let (first, frame) = rig.draw_noise(5);
        let mut frame = Scrolling::new(frame);
        frame.roll(11);
        rig.flush(&mut frame).unwrap();

        let (second, mut strip) = (rig.draw_noise(6).0, Strip80x80::new());
        call!(rig.draw_strips / draw_strips_async(&mut strip, scene(&second))).unwrap();
        assert_shows(&rig.sim, &second);

        rig.flush(&mut frame).unwrap();
        assert_shows(&rig.sim, &rolled(&first, 11));
    }
}

#[test]
fn a_last_band_that_overhangs_is_cut_off() {
    let mut rig = Rig::on(NINE_BIT);
    rig.lcd.set_mirror(Mirror::X).unwrap();
    let (picture, _) = rig.draw_noise(7);
    let mut strip = Strip::<page_frame!(80, 24), 80>::new();
    rig.lcd.draw_strips(&mut strip, scene(&picture)).unwrap();
    assert_shows(&rig.sim, &flipped(&picture, true, false));
}
