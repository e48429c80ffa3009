//! The HAL fails at some operation: its error comes back, and a retry gives the exact picture.

use glcd_bus::driver::Progress;
use glcd_sim::{BusError, Fault, Sim};
use glcd_tests::{assert_shows, blank, cost};

use crate::{
    rig::{Outcome, Rig},
    scene::{Scene, settings},
};

const KINDS: [fn(u64) -> Fault; 3] = [Fault::ErrorAt, Fault::ErrorAfter, Fault::ErrorsFrom];

/// Pins this slow find the chip ready at the first poll, so a sweep has no idle polls to go through.
const SLOW_PIN_NS: u32 = 12_000;

/// Runs `call` with a fault at its operation number `at`. Returns false if it ended before that.
#[track_caller]
fn fails<T>(sim: &Sim, kind: usize, at: u64, call: impl FnOnce() -> Outcome<T>) -> bool {
    let (fault, operation) = (KINDS[kind](at), sim.counters().operations + at);
    sim.inject(fault).unwrap();
    let error = call().err().map(|error| error.to_string());
    sim.repair_all();
    let struck = sim.counters().operations > operation;
    let cause = format!("{:?}", BusError::Injected { operation });
    let as_expected = error.as_ref().map_or(!struck, |text| text.contains(&cause));
    assert!(as_expected, "{fault:?} gave {error:?}");
    struck
}

/// Names the trial in the output of a failed test.
struct Trial(Fault);

impl Drop for Trial {
    fn drop(&mut self) {
        if std::thread::panicking() {
            println!("after {:?}", self.0);
        }
    }
}

/// Fails and repeats `init`, wherever `is_chosen(operation, distance from the nearer end, kind)`.
fn sweep_init(rig: Rig, is_chosen: impl Fn(u64, u64, usize) -> bool) {
    let power_up = || {
        let sim = rig.power_up();
        sim.set_operation_cost_ns(SLOW_PIN_NS);
        sim
    };
    let healthy = power_up();
    let operations = cost(&healthy, || drop(rig.start(&healthy))).operations;
    let (dark, started) = (blank(&healthy), settings(&healthy));
    for (at, kind) in (0..operations).flat_map(|at| [(at, 0), (at, 1), (at, 2)]) {
        let from_end = at.min(operations - 1 - at);
        if is_chosen(at, from_end, kind) {
            let (_trial, sim) = (Trial(KINDS[kind](at)), power_up());
            let mut builder = rig.builder(&sim);
            assert!(fails(&sim, kind, at, || builder.init()));
            let lcd = builder.init().unwrap();
            assert_shows(&sim, &dark);
            assert_eq!(settings(&sim), started);
            if at % 32 == 0 {
                Scene::on(&sim, lcd);
            }
        }
    }
}

#[test]
fn an_error_in_init_is_returned_and_a_retry_starts_the_module() {
    for rig in Rig::all() {
        sweep_init(rig, |at, from_end, kind| {
            (from_end < 40 || at % 997 == 0) && at as usize % 3 == kind
        });
    }
}

/// The middle of `init` is a loop that clears RAM. There the kinds of error take turns.
fn sweep_all_of_init(polled: bool) {
    for rig in Rig::all().filter(|rig| rig.polled == polled) {
        sweep_init(rig, |at, from_end, kind| {
            from_end < 500 || (at + at / 99) as usize % 3 == kind
        });
    }
}

#[test]
#[ignore = "slow: an error at every operation"]
fn an_error_at_every_operation_of_a_polled_init() {
    sweep_all_of_init(true);
}

#[test]
#[ignore = "slow: an error at every operation"]
fn an_error_at_every_operation_of_a_write_only_init() {
    sweep_all_of_init(false);
}

/// Makes `change` and fails its flush, at every `stride`th operation until one flush ends first.
fn sweep_flush(scene: &mut Scene, stride: usize, change: impl Fn(&mut Scene)) {
    for (kind, fault) in KINDS.iter().enumerate() {
        for at in (0..).step_by(stride) {
            let _trial = Trial(fault(at));
            change(scene);
            let struck = fails(&scene.sim, kind, at, || scene.lcd.flush());
            scene.flush_and_check();
            if !struck {
                assert_ne!(at, 0, "the change sent nothing");
                break;
            }
        }
    }
}

#[test]
fn an_error_at_every_operation_of_a_flush_is_returned_and_loses_nothing() {
    for rig in Rig::all() {
        let mut scene = Scene::new(rig);
        scene.sim.set_operation_cost_ns(SLOW_PIN_NS);
        sweep_flush(&mut scene, 1, Scene::touch_up);
        sweep_flush(&mut scene, 1, |scene| scene.roll(3));
    }
}

/// With fast pins, errors also fall among the polls, and a retry can find the chip still busy.
fn sweep_with_fast_pins(small_stride: usize, whole_stride: usize) {
    for rig in Rig::all() {
        let mut scene = Scene::new(rig);
        sweep_flush(&mut scene, small_stride, Scene::touch_up);
        sweep_flush(&mut scene, whole_stride, Scene::repaint);
    }
}

#[test]
fn an_error_with_fast_pins_loses_nothing() {
    sweep_with_fast_pins(7, 9_973);
}

#[test]
#[ignore = "slow: every operation of a small flush, and many of a whole one"]
fn an_error_at_every_operation_with_fast_pins_loses_nothing() {
    sweep_with_fast_pins(1, 701);
}

#[test]
fn a_retry_that_fails_too_loses_nothing() {
    for rig in Rig::all() {
        let (mut scene, mut rng) = (Scene::new(rig), fastrand::Rng::with_seed(1));
        for _ in 0..100 {
            scene.touch_up();
            for _ in 0..3 {
                let (kind, at) = (rng.usize(..3), rng.u64(..60));
                fails(&scene.sim, kind, at, || scene.lcd.flush());
            }
            scene.flush_and_check();
        }
    }
}

#[test]
fn an_error_in_a_setting_or_in_resync_is_returned_and_can_be_retried() {
    for rig in Rig::all() {
        let mut scene = Scene::new(rig);
        scene.roll(5);
        scene.flush_and_check();
        for (at, kind) in (0..150).map(|at| (at, at as usize % 3)) {
            let (_trial, sim, lcd) = (Trial(KINDS[kind](at)), &scene.sim, &mut scene.lcd);
            fails(sim, kind, at, || lcd.set_display_on(false));
            lcd.set_display_on(true).unwrap();
            if at % 5 == 0 {
                assert!(fails(sim, kind, at, || lcd.resync()));
                lcd.resync().unwrap();
            }
            assert_shows(sim, &scene.expected);
        }
    }
}

#[test]
fn a_flush_that_is_abandoned_half_way_is_completed_by_the_next() {
    for rig in Rig::all() {
        let mut scene = Scene::new(rig);
        for polls in 1.. {
            scene.roll(7);
            scene.repaint();
            let finished = scene.lcd.flush_async(polls).transpose().unwrap().is_some();
            assert_eq!(scene.sim.glass() == scene.expected, finished);
            scene.touch_up();
            scene.flush_and_check();
            if finished {
                assert!(polls >= 8, "the flush hardly yields");
                break;
            }
        }
    }
}

#[test]
fn a_step_that_fails_is_made_up_by_later_steps() {
    for rig in Rig::all() {
        let mut scene = Scene::new(rig);
        scene.repaint();
        for kind in 0..KINDS.len() {
            assert_eq!(scene.lcd.flush_step().unwrap(), Progress::Pending);
            assert!(fails(&scene.sim, kind, 100, || scene.lcd.flush_step()));
        }
        assert!((0..200).any(|_| scene.lcd.flush_step().unwrap() == Progress::Done));
        assert_shows(&scene.sim, &scene.expected);
    }
}
