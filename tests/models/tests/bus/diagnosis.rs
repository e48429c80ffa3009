//! The parts of a self-test that the models' faults do not reach.

use glcd_bus::{
    Register, Rules,
    driver::{Diagnosis, InitError, Probe},
};

use crate::chip::Chip;

/// In the models a low level wins a short. With other drivers on the lines, a high one can.
#[test]
fn a_short_in_which_the_high_level_wins_is_named() {
    let mut bus = Chip::Ks0108.power_up().bus_6800();
    let both = 0b0010_0100;
    let diagnosis = Probe::new(&mut bus, 0b01, Rules::new(0), 0).diagnose(
        0,
        Register::Low,
        |_, byte| Ok(if byte & both == 0 { byte } else { byte | both }),
        |_| Ok(true),
    );
    assert_eq!(diagnosis, Ok(Diagnosis::Bridged(2, 5)));
}

#[test]
fn a_diagnosis_reads_as_a_sentence() {
    let table = [
        (Diagnosis::Healthy, "no fault found"),
        (Diagnosis::StuckLow(3), "D3 is stuck low"),
        (Diagnosis::StuckHigh(0), "D0 is stuck high"),
        (Diagnosis::Bridged(1, 2), "D1 and D2 are shorted together"),
        (Diagnosis::Swapped(4, 7), "D4 and D7 are swapped"),
        (
            Diagnosis::Silent {
                chip: 2,
                status: 0xFF,
            },
            "chip 2 does not answer (status 0xff)",
        ),
    ];
    for (diagnosis, sentence) in table {
        assert_eq!(diagnosis.to_string(), sentence);
    }
}

#[test]
fn a_failed_start_prints_as_its_cause() {
    let failed = InitError::new("no module", ());
    assert_eq!(format!("{failed} {failed:?}"), r#"no module "no module""#);
}
