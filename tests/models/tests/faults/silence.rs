//! No module, or a stuck bus: an error in bounded time, where other drivers hang.

use glcd_sim::{Fault, Floating, Line, Sim};
use glcd_tests::{assert_glass, cost};

use crate::{
    rig::{Outcome, Rig},
    scene::Scene,
};

const MILLISECOND_NS: u64 = 1_000_000;

/// Checks that `call` fails within `limit_ms`, naming the chip and its last status.
#[track_caller]
fn assert_gives_up<T>(
    (rig, sim): (Rig, &Sim),
    limit_ms: u64,
    (chip, status): (u8, Option<u8>),
    call: impl FnOnce() -> Outcome<T>,
) {
    let mut error = String::new();
    let spent = cost(sim, || error = call().err().expect("no error").to_string());
    assert!(spent.time_ns < limit_ms * MILLISECOND_NS, "{spent:?}");
    let chip = match rig.is_ks0108() {
        true => format!("KS0108 chip {chip}"),
        false => "T6963C".to_owned(),
    };
    let status = status.map_or("status 0x".into(), |bits| format!("status {bits:#04x}"));
    assert!(error.contains(&chip) && error.contains(&status), "{error}");
}

#[test]
fn init_notices_an_absent_module_or_chip_and_starts_once_it_is_there() {
    for rig in Rig::polled() {
        for (floating, status) in [
            (Floating::PullUp, Some(0xFF)),
            (Floating::PullDown, Some(0x00)),
            (Floating::LastDriven, None),
        ] {
            let last = rig.chips() - 1;
            for (fault, chip) in [(Fault::AbsentModule, 0), (Fault::AbsentChip(last), last)] {
                let sim = rig.power_up();
                sim.set_floating(floating);
                sim.inject(fault).unwrap();
                let mut builder = rig.builder(&sim);
                assert_gives_up((rig, &sim), 1_100, (chip, status), || builder.init());
                sim.repair_all();
                Scene::on(&sim, builder.init().unwrap());
            }
        }
    }
}

#[test]
fn init_gives_up_on_a_bus_that_is_stuck_at_0x00_or_0xff() {
    for rig in Rig::polled() {
        for byte in [0x00, 0xFF] {
            let sim = rig.power_up();
            for line in Line::DATA {
                sim.inject(Fault::Stuck(line, byte != 0)).unwrap();
            }
            let mut builder = rig.builder(&sim);
            assert_gives_up((rig, &sim), 1_100, (0, Some(byte)), || builder.init());
        }
    }
}

#[test]
fn a_flush_gives_up_on_a_chip_that_was_unplugged_and_loses_nothing() {
    for rig in Rig::polled() {
        // The level at which a floating bus reads as busy.
        let (floating, status) = match rig.is_ks0108() {
            true => (Floating::PullUp, 0xFF),
            false => (Floating::PullDown, 0x00),
        };
        let mut scene = Scene::new(rig);
        scene.sim.set_floating(floating);
        for chip in 0..rig.chips() {
            scene.repaint();
            scene.sim.inject(Fault::AbsentChip(chip)).unwrap();
            let blamed = (chip, Some(status));
            assert_gives_up((rig, &scene.sim), 50, blamed, || scene.lcd.flush());
            scene.sim.repair_all();
            scene.flush_and_check();
        }
    }
}

#[test]
fn write_only_wiring_carries_on_with_no_module_and_resync_starts_it_later() {
    for rig in Rig::all().filter(|rig| !rig.polled) {
        let sim = rig.power_up();
        sim.inject(Fault::AbsentModule).unwrap();
        let mut lcd = rig.start(&sim);
        let picture = glcd_tests::noise(&sim, &mut fastrand::Rng::with_seed(1));
        lcd.paint(&picture);
        lcd.flush().unwrap();
        sim.repair_all();
        lcd.resync().unwrap();
        assert_glass(&sim, &picture);
    }
}
