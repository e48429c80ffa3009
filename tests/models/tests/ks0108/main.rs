//! The KS0108 driver, against its model.

use fastrand::Rng;
use glcd_sim::{Module, Sim};
use glcd_tests::{assert_shows, noise, paint};
use ks0108::{Frame192x64, Ks0108, Module192x64};

#[test]
fn a_random_picture_reaches_the_glass() {
    let sim = Sim::new(Module::Ks0108_192x64);
    let mut lcd = Ks0108::builder(sim.bus_6800(), Module192x64)
        .init()
        .unwrap();
    let (picture, mut frame) = (noise(&sim, &mut Rng::with_seed(1)), Frame192x64::new());
    paint(&mut frame, &picture);
    lcd.flush(&mut frame).unwrap();
    assert_shows(&sim, &picture);
}
