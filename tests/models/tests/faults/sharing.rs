//! A second panel on the same wires.

use embedded_hal::digital::InputPin;
use glcd_bus::driver::Progress;
use glcd_sim::{Fault, Line, Module, Sim};
use glcd_tests::assert_shows;

use crate::{rig::Rig, scene::Scene};

#[track_caller]
fn assert_idle(rig: Rig, sim: &Sim) {
    use Line::{Ce, Cs1, Cs2, Csa, Csb, E, Rd, Rw, Wr};
    let resting: &[(Line, bool)] = match rig.module {
        Module::Ks0108_128x64 => &[(E, false), (Rw, false), (Cs1, false), (Cs2, false)],
        Module::Ks0108_192x64 => &[(E, false), (Rw, false), (Csa, true), (Csb, true)],
        _ => &[(Wr, true), (Rd, true), (Ce, true)],
    };
    for &(line, high) in resting {
        assert_eq!(sim.pin(line).is_high(), Ok(high), "{line}");
    }
}

#[test]
fn the_bus_is_idle_and_deselected_between_calls_even_failed_ones() {
    for rig in Rig::all() {
        let sim = rig.power_up();
        let lcd = rig.start(&sim);
        assert_idle(rig, &sim);
        let mut scene = Scene::on(&sim, lcd);
        assert_idle(rig, &sim);
        scene.lcd.resync().unwrap();
        assert_idle(rig, &sim);
        assert_eq!(scene.lcd.verify().is_ok(), rig.polled);
        assert_idle(rig, &sim);
        for operation in 0..40 {
            scene.touch_up();
            sim.inject(Fault::ErrorAt(operation)).unwrap();
            scene.lcd.flush().unwrap_err();
            assert_idle(rig, &sim);
        }
    }
}

#[test]
fn two_panels_on_the_same_lines_interleave_correctly() {
    for (first, second) in Rig::all().flat_map(|first| Rig::all().map(move |rig| (first, rig))) {
        // Panels of one kind share everything but their selects and reset.
        let shared: &[Line] = match (first.is_ks0108(), second.is_ks0108()) {
            (true, true) => &[Line::Rs, Line::Rw, Line::E],
            (false, false) => &[Line::Cd, Line::Wr, Line::Rd],
            _ => &[],
        };
        let one = first.power_up();
        let other = one.attach(second.module, shared).unwrap();
        let mut scenes = [(first, one), (second, other)].map(|(rig, sim)| {
            let lcd = rig.start(&sim);
            Scene::on(&sim, lcd)
        });
        scenes.iter_mut().for_each(Scene::repaint);
        let mut step = || scenes.each_mut().map(|s| s.lcd.flush_step().unwrap());
        assert!((0..200).any(|_| step() == [Progress::Done; 2]));
        for scene in scenes {
            assert_shows(&scene.sim, &scene.expected);
        }
    }
}
