//! Strobes that are lost or doubled, which no bus reports.

use fastrand::Rng;
use glcd_bus::NoReset;
use glcd_sim::{Fault, Kind, Pin, Rule};
use glcd_tests::{assert_shows, cost};
use st7527::{Field, Mirror, Module80x80, Panel, Partial, PartialSize};

use crate::{
    rig::*,
    wires::{Calls, PARALLEL, Route, Wire, every_route},
};

fn glitches(strobes: u64, most: u64) -> impl Iterator<Item = Fault> {
    assert!(strobes > 0);
    spread(strobes, most).flat_map(|n| [Fault::LostStrobe(n), Fault::DoubledStrobe(n)])
}

/// A rig whose settings differ from both the chip's and the driver's defaults.
fn customised<P: Panel + Default, R: Reset>(route: Route) -> Rig<P, R> {
    let mut rig = Rig::with(route, config::<P>(), |builder| {
        let tuned = builder.bias(Field::of::<2>()).booster(Field::of::<1>());
        tuned.frame_rate(Field::of::<6>())
    });
    let (size, part) = (PartialSize::Large, Field::of::<1>());
    rig.lcd.set_partial(Some(Partial { size, part })).unwrap();
    rig.lcd.set_n_line_inversion(Field::of::<12>()).unwrap();
    rig.lcd.set_contrast(31).unwrap();
    rig.lcd.set_inverted(true).unwrap();
    rig.lcd.set_mirror(Mirror::X).unwrap();
    rig.lcd.set_start_line(2).unwrap();
    rig
}

fn ram(rig: &Rig<impl Panel, impl Reset>) -> Vec<Option<u8>> {
    (0..132 * 10).map(|address| rig.sim.peek(address)).collect()
}

fn resync_survives_glitches<P: Panel + Default, R: Reset>(route: Route, most: u64) {
    let mut rig = customised::<P, R>(route);
    let (_, mut frame) = rig.draw_noise(1);
    let total = cost(&rig.sim.clone(), || rig.flush(&mut frame).unwrap());
    let (glass, sound) = (rig.sim.glass(), (rig.settings(), ram(&rig)));
    let mut harmed = 0;
    for fault in glitches(total.strobes, most) {
        rig.lcd.invalidate();
        rig.sim.inject(fault).unwrap();
        rig.flush(&mut frame).unwrap();
        rig.sim.repair_all();
        harmed += u32::from((rig.settings(), ram(&rig)) != sound);

        let mid_count = rig.registers().data_left > 0;
        rig.sim.take_violations();
        rig.resync(&mut frame).unwrap();
        if mid_count {
            // With no reset pin, the words that end a count are data, and may run off RAM.
            let mut violations = rig.sim.take_violations().into_iter();
            assert!(violations.all(|violation| violation.rule == Rule::OutsideRam));
        }
        assert_shows(&rig.sim, &glass);
        assert!((rig.settings(), ram(&rig)) == sound, "{fault:?}");
    }
    assert!(harmed > 0);
}

#[test]
fn resync_restores_everything_after_a_glitch_in_a_flush() {
    for route in every_route() {
        let most = if route.1 == Calls::Blocking { 40 } else { 4 };
        resync_survives_glitches::<Tiny, Pin>(route, most);
        resync_survives_glitches::<Module80x80, NoReset>(route, 6);
    }
}

#[test]
#[ignore = "every strobe of a flush on the 80x80 module"]
fn resync_restores_everything_after_a_glitch_anywhere_in_a_flush() {
    for route in every_route() {
        resync_survives_glitches::<Tiny, Pin>(route, u64::MAX);
        resync_survives_glitches::<Tiny, NoReset>(route, u64::MAX);
    }
    for wire in [Wire::NineBit, Wire::I8080, Wire::M6800] {
        resync_survives_glitches::<Module80x80, Pin>((wire, Calls::Blocking), u64::MAX);
    }
}

#[test]
fn on_a_parallel_bus_no_one_glitch_turns_an_address_into_a_vop() {
    for wire in PARALLEL {
        let mut rig = Rig::<Tiny>::start((wire, Calls::Blocking));
        let (_, mut frame) = rig.show_noise(2);
        rig.sim.record_cycles();
        let mut work = |rig: &mut Rig<Tiny>| {
            rig.lcd.set_contrast(30).unwrap();
            rig.lcd.invalidate();
            rig.flush(&mut frame).unwrap();
            rig.lcd.set_contrast(31).unwrap();
            rig.lcd.set_start_line(70).unwrap();
        };
        let total = cost(&rig.sim.clone(), || work(&mut rig));
        for fault in glitches(total.strobes, u64::MAX) {
            rig.sim.inject(fault).unwrap();
            work(&mut rig);
            rig.sim.repair_all();
        }
        let mut table = 0;
        for opcode in commands(&rig.sim) {
            if is_function_set(opcode) {
                table = opcode & 3;
            }
            assert!(table != 1 || opcode <= 0x80 + 31, "{opcode:#04x}");
        }
    }
}

#[test]
fn refresh_settings_undoes_random_instructions_with_no_wait() {
    let mut rng = Rng::with_seed(3);
    for route in every_route().filter(|(wire, _)| !wire.is_counted()) {
        let mut rig = customised::<Module80x80, Pin>(route);
        let (_, mut frame) = rig.show_noise(3);
        let (glass, settings) = (rig.sim.glass(), rig.settings());
        for _ in 0..10 {
            for _ in 0..60 {
                let kind = [Kind::Command, Kind::Data][usize::from(rng.u8(..8) == 0)];
                rig.sim.feed(1, kind, rng.u8(..)).unwrap();
            }
            rig.sim.record_cycles();
            rig.sim.take_cycles();
            let spent = cost(&rig.sim.clone(), || {
                call!(rig.refresh_settings / refresh_settings_async()).unwrap();
            });
            assert!(spent.time_ns < 1_000_000);
            // Whatever Vop the chip had, the first instruction replaces it.
            assert_eq!(commands(&rig.sim)[..3], [0x30, 0x31, 0x80 + 31]);
            rig.sim.take_violations();
            rig.flush(&mut frame).unwrap();
            assert_shows(&rig.sim, &glass);
            assert_eq!(rig.settings(), settings);
        }
    }
}
