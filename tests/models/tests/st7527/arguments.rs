//! No argument causes a panic, and errors say what is wrong.

use fastrand::Rng;
use glcd_bus::Readable;
use glcd_sim::{Pin, Rule};
use glcd_tests::{assert_shows, cost};
use st7527::{ConfigError, Error, Mirror, Module80x80, Table};

use crate::{
    rig::*,
    wires::{Calls, Wire},
};

const I8080: (Wire, Calls) = (Wire::I8080, Calls::Blocking);

#[test]
fn ram_outside_the_panel_is_refused_and_nothing_is_sent() {
    let mut rig: Reader = Reader::start(I8080);
    let huge = usize::MAX;
    let places = [(10, 0), (256, 0), (huge, 0), (0, 79), (0, 256), (0, huge)];
    let spent = cost(&rig.sim, || {
        for (page, x) in places {
            let outcomes = [
                rig.lcd.write_ram(page, x, &[0; 2]),
                rig.lcd.read_ram(page, x, &mut [0; 2]),
                rig.lcd.modify_ram(page, x, 2, |byte| byte),
                rig.lcd.modify_ram(0, 1, huge, |byte| byte),
            ];
            assert_eq!(outcomes, [const { Err(Error::OutOfRange) }; 4]);
        }
        rig.lcd.write_ram(9, 80, &[]).unwrap();
        rig.lcd.modify_ram(9, 80, 0, |byte| byte).unwrap();
    });
    assert_eq!(spent.operations, 0);
}

#[test]
fn no_raw_byte_in_any_table_gives_an_unsafe_vop_or_outlasts_a_resync() {
    for wire in [Wire::NineBit, Wire::Counted(st7527::Count::MinusOne, false)] {
        let mut rig = Rig::on((wire, Calls::Blocking));
        let (picture, mut frame) = rig.show_noise(1);
        for table in [Table::Zero, Table::One, Table::Two, Table::Three] {
            for opcode in 0..=255 {
                let outcome = rig.lcd.send_raw(table, opcode);
                assert!(matches!(outcome, Ok(()) | Err(Error::Refused { .. })));
                assert!(rig.registers().vop <= 34);
            }
            let mut violations = rig.sim.take_violations().into_iter();
            assert!(violations.all(|violation| violation.rule != Rule::UnsafeVop));
        }
        rig.lcd.send_raw(Table::Zero, 0x20).unwrap();
        rig.resync(&mut frame).unwrap();
        assert_shows(&rig.sim, &picture);
    }
}

#[test]
fn any_geometry_is_refused_or_stays_within_the_ram_that_it_states() {
    let mut rng = Rng::with_seed(2);
    let mut started = 0;
    for _ in 0..300 {
        let (columns, pages, offset) = (rng.u8(..) | 3, rng.u8(..20), rng.u8(..) >> rng.u8(..4));
        let sim = Wire::I8080.module(config::<Tiny>());
        let builder: Setup<Tiny, Pin> = builder(Wire::I8080, &sim);
        let fits = (2..=16).contains(&pages) && u32::from(offset) + 6 <= columns.into();
        let Ok(mut lcd) = builder
            .ram_size(columns, pages)
            .column_offset(offset)
            .init()
        else {
            assert!(!fits);
            continue;
        };
        assert!(fits);
        started += 1;
        lcd.set_mirror(Mirror::from_bits_retain(rng.u8(..)))
            .unwrap();
        lcd.set_start_line(rng.u8(..)).unwrap();
        lcd.flush(&mut <Tiny as st7527::Panel>::Frame::new())
            .unwrap();
        if columns <= 132 && pages <= 10 {
            assert_eq!(sim.violations(), []);
        }
    }
    assert!(started > 100);
}

#[test]
fn a_bus_that_claims_to_read_and_cannot_is_named() {
    let sim = Wire::NineBit.module(config::<Module80x80>());
    let failed = builder::<Module80x80, Pin, Readable>(Wire::NineBit, &sim).init();
    let expected = Error::Config(ConfigError::CannotRead);
    assert_eq!(failed.err().unwrap().error, expected);
}

#[test]
fn errors_read_as_sentences_with_their_details() {
    let messages: [(Error<&str, &str>, _); 9] = [
        (Error::Bus("overrun"), "bus failed: \"overrun\""),
        (Error::ResetPin("short"), "reset pin failed: \"short\""),
        (Error::NeedsReset, "needs a hardware reset"),
        (Error::NoResponse { status: 0xFF }, "(status 0xff)"),
        (Error::Refused { opcode: 0xA3 }, "0xa3 could damage"),
        (Error::OutOfRange, "no such page or column"),
        (Error::Config(ConfigError::Columns), "column offset"),
        (Error::Config(ConfigError::Pages), "at most 16"),
        (Error::Config(ConfigError::ScrollHeight), "as tall as RAM"),
    ];
    for (error, words) in messages {
        let error: &dyn std::error::Error = &error;
        assert!(error.to_string().contains(words), "{error}");
    }
}
