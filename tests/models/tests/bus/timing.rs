//! Each field of `Timing` does what it says, to the nanosecond.

use fastrand::Rng;
use glcd_bus::{Bus, ParallelBus, Pins6800, Register, Timing};
use glcd_sim::{Line, Module, ParallelTiming, Rule, Sim, St7527Interface};

use crate::chip::Chip;

type Field = fn(&mut Timing) -> &mut u16;

/// Each field, with the rules that it serves.
const FIELDS: [(Field, &[Rule]); 7] = [
    (|t| &mut t.address_setup_ns, &[Rule::AddressSetup]),
    (|t| &mut t.pulse_ns, &[Rule::PulseWidth]),
    (|t| &mut t.data_setup_ns, &[Rule::DataSetup]),
    (|t| &mut t.access_ns, &[Rule::SampledEarly]),
    (
        |t| &mut t.hold_ns,
        &[Rule::AddressHold, Rule::DataHold, Rule::Contention],
    ),
    (|t| &mut t.rest_ns, &[Rule::PulseGap]),
    (|t| &mut t.cycle_ns, &[Rule::CycleTime]),
];

fn timing_from(mut ns: impl FnMut() -> u16) -> Timing {
    let mut timing = Timing::I8080;
    for (field, _) in FIELDS {
        *field(&mut timing) = ns();
    }
    timing
}

/// A chip whose datasheet gives exactly `timing`.
fn needs(timing: Timing) -> ParallelTiming {
    let mut limits = ParallelTiming::KS0108;
    limits.address_setup = timing.address_setup_ns.into();
    limits.pulse = timing.pulse_ns.into();
    limits.data_setup = timing.data_setup_ns.into();
    limits.access = timing.access_ns.into();
    [limits.address_hold, limits.data_hold, limits.release] = [timing.hold_ns.into(); 3];
    limits.gap = timing.rest_ns.into();
    limits.cycle = timing.cycle_ns.into();
    limits
}

/// The rules that writes, reads and the turns between them break.
fn broken_by(mut bus: impl Bus, chip: Chip, sim: &Sim) -> Vec<Rule> {
    let (rules, bursts) = (chip.rules(), chip.storing(&[0x55, 0xAA]));
    let status = match chip {
        Chip::St7527(_) => Register::Low,
        _ => rules.status,
    };
    // Timing that is too short can garble a status, so only the model's verdict counts.
    for _ in 0..2 {
        let _ = bus.write(&bursts, &rules);
        let _ = bus.read(chip.select(), status, &mut [0; 2], &rules);
    }
    assert!(sim.counters().strobes + sim.counters().status_reads > 0);
    sim.violations().iter().map(|found| found.rule).collect()
}

/// The rules broken on an 8080 and on a 6800 bus. Only the ST7527 model takes any timing.
fn broken_on_both(chip_needs: Timing, timing: Timing) -> [Vec<Rule>; 2] {
    let i8080 = Chip::St7527(St7527Interface::I8080(needs(chip_needs)));
    let sim = i8080.power_up();
    let on_8080 = broken_by(sim.bus_8080().with_timing(timing), i8080, &sim);

    let m6800 = Chip::St7527(St7527Interface::M6800(needs(chip_needs)));
    let sim = m6800.power_up();
    let [rs, rw, e, csb] = [Line::A0, Line::Rw, Line::E, Line::Csb].map(|line| sim.pin(line));
    let cs = (csb,);
    let bus = ParallelBus::new(sim.port(), Pins6800 { rs, rw, e, cs }, sim.delay());
    [on_8080, broken_by(bus.with_timing(timing), m6800, &sim)]
}

#[test]
fn each_field_is_met_and_one_nanosecond_less_is_caught() {
    for (field, rules) in FIELDS {
        let mut exact = timing_from(|| 20);
        *field(&mut exact) = 3_000;
        assert_eq!(broken_on_both(exact, exact), [[], []], "{exact:?}");

        let mut short = exact;
        *field(&mut short) -= 1;
        for broken in broken_on_both(exact, short) {
            assert!(rules.iter().all(|r| broken.contains(r)), "{short:?}");
            assert!(broken.iter().all(|r| rules.contains(r)), "{broken:?}");
        }
    }
}

#[test]
fn any_datasheet_is_met() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..500 {
        let timing = timing_from(|| (rng.u16(..) >> rng.u8(..16)).max(1));
        assert_eq!(broken_on_both(timing, timing), [[], []], "{timing:?}");
    }
}

#[test]
fn the_defaults_suit_the_sheets_and_the_slow_presets_a_clone() {
    let broken = |percent, i8080, m6800| {
        let [t6963c, ks0108] = [Module::T6963c240x128, Module::Ks0108_128x64]
            .map(|module| Sim::try_new(module.config().timing_percent(percent)).unwrap());
        [
            broken_by(t6963c.bus_8080().with_timing(i8080), Chip::T6963c, &t6963c),
            broken_by(ks0108.bus_6800().with_timing(m6800), Chip::Ks0108, &ks0108),
        ]
    };
    assert_eq!(broken(100, Timing::I8080, Timing::M6800), [[], []]);
    assert_eq!(
        broken(200, Timing::I8080_SLOW, Timing::M6800_SLOW),
        [[], []]
    );
    for rules in broken(101, Timing::I8080, Timing::M6800) {
        assert!(rules.contains(&Rule::PulseWidth), "the defaults have slack");
    }
}

#[test]
fn scaling_saturates() {
    let slowest = Timing::M6800.times(u16::MAX);
    assert_eq!(slowest, timing_from(|| u16::MAX));
}
