//! The ST7527 driver, against its model.

use fastrand::Rng;
use glcd_sim::{Line, Module, Sim};
use glcd_tests::{assert_shows, noise, paint};
use st7527::{Frame80x80, Module80x80, St7527};

#[test]
fn a_random_picture_reaches_the_glass() {
    let sim = Sim::new(Module::St7527_80x80);
    let builder = St7527::builder(sim.spi_3wire(), Module80x80);
    let mut lcd = builder.reset_pin(sim.pin(Line::Resb)).init().unwrap();
    let (picture, mut frame) = (noise(&sim, &mut Rng::with_seed(1)), Frame80x80::new());
    paint(&mut frame, &picture);
    lcd.flush(&mut frame).unwrap();
    assert_shows(&sim, &picture);
}
