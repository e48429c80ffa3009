//! Garbage after hours: something went wrong, and no error said so.

use embedded_hal::digital::OutputPin;
use glcd_sim::{Fault, Line};
use glcd_tests::{assert_glass, assert_shows, blank};

use crate::{
    rig::Rig,
    scene::{Scene, settings},
};

/// Rolls by `rows`, makes `change`, and loses or doubles every `stride`th strobe of that flush.
fn sweep(rig: Rig, rows: u32, stride: usize, change: impl Fn(&mut Scene)) {
    let (mut scene, mut spoiled) = (Scene::new(rig), false);
    // The same rolls with no glitch tell what the settings should be.
    let mut twin = Scene::new(rig);
    scene.sim.set_operation_cost_ns(12_000);
    twin.sim.set_operation_cost_ns(12_000);
    for glitch in [Fault::LostStrobe, Fault::DoubledStrobe] {
        for at in (0..).step_by(stride) {
            twin.lcd.roll(rows as i32);
            twin.lcd.flush().unwrap();

            scene.roll(rows);
            change(&mut scene);
            let strobe = scene.sim.counters().strobes + at;
            scene.sim.inject(glitch(at)).unwrap();
            // A chip in the wrong mode may never report ready, so this can time out.
            let _ = scene.lcd.flush();
            scene.sim.repair_all();
            let struck = scene.sim.counters().strobes > strobe;
            spoiled = spoiled || scene.sim.glass() != scene.expected;

            let outcome = scene.lcd.resync();
            let difference = scene.sim.glass().difference(&scene.expected);
            let context = format!("after {:?}: {outcome:?} {difference:?}", glitch(at));
            assert!(outcome.is_ok() && difference.is_none(), "{context}");
            assert_eq!(settings(&scene.sim), settings(&twin.sim), "{context}");
            if !struck {
                break;
            }
        }
    }
    assert!(spoiled, "no glitch did any harm");
    scene.sim.take_violations();
    scene.touch_up();
    scene.flush_and_check();
}

#[test]
fn resync_restores_the_picture_and_settings_after_a_glitch_at_every_strobe() {
    for rig in Rig::all() {
        sweep(rig, 3, 1, Scene::touch_up);
    }
}

#[test]
#[ignore = "slow: a glitch at every seventh strobe of a whole frame"]
fn resync_restores_them_after_glitches_all_through_a_whole_frame() {
    for rig in Rig::all() {
        sweep(rig, 0, 7, Scene::repaint);
    }
}

#[test]
fn resync_keeps_a_display_off_that_was_turned_off() {
    for rig in Rig::all() {
        let mut scene = Scene::new(rig);
        scene.sim.inject(Fault::LostStrobe(0)).unwrap();
        let noticed = scene.lcd.set_display_on(false).is_err();
        assert_eq!(noticed, rig.polled && rig.is_ks0108());
        assert_ne!(scene.sim.glass(), blank(&scene.sim));
        scene.lcd.resync().unwrap();
        assert_glass(&scene.sim, &blank(&scene.sim));
        scene.lcd.set_display_on(true).unwrap();
        assert_glass(&scene.sim, &scene.expected);
    }
}

#[test]
fn resync_recovers_from_a_reset_that_the_driver_did_not_make() {
    for rig in Rig::all().filter(|rig| rig.power_up().lines().contains(&Line::Rst)) {
        let mut scene = Scene::new(rig);
        scene.roll(9);
        scene.flush_and_check();
        let (sim, before) = (&scene.sim, settings(&scene.sim));
        for level in [false, true] {
            sim.pin(Line::Rst).set_state(level.into()).unwrap();
            sim.advance(1_000_000);
        }
        assert_glass(sim, &blank(sim));
        scene.lcd.resync().unwrap();
        assert_shows(sim, &scene.expected);
        assert_eq!(settings(sim), before);
    }
}

#[test]
fn verify_finds_bytes_that_changed_in_the_chip_and_a_flush_repairs_them() {
    for rig in Rig::polled() {
        let mut scene = Scene::new(rig);
        let sim = scene.sim.clone();
        assert_eq!(scene.lcd.verify().unwrap(), 0);
        let mut shown = 0;
        // Only some of a T6963C's RAM is on the glass, so the rest is put back.
        for address in (0..8192).step_by(211) {
            let Some(byte) = sim.peek(address) else { break };
            let before = sim.glass();
            sim.poke(address, byte ^ 0x10);
            match sim.glass() == before {
                true => drop(sim.poke(address, byte)),
                false => shown += 1,
            }
        }
        assert!(shown >= 4);
        assert_eq!(scene.lcd.verify().unwrap(), shown);
        scene.flush_and_check();
        assert_eq!(scene.lcd.verify().unwrap(), 0);
    }
}

#[test]
fn verify_notices_a_lost_strobe() {
    for rig in Rig::polled() {
        let mut scene = Scene::new(rig);
        scene.repaint();
        scene.sim.inject(Fault::LostStrobe(30)).unwrap();
        scene.lcd.flush().unwrap();
        assert_ne!(scene.lcd.verify().unwrap(), 0);
        scene.flush_and_check();
    }
}
