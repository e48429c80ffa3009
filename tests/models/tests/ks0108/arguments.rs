//! No argument causes a panic, a hang or a stray write.

use glcd_sim::{Fault, Ks0108Config};
use glcd_tests::{assert_shows, cost};
use ks0108::{Command, Error, Frame128x64, Ks0108, Module128x64, Scrolling, SelectTable};

use crate::{moved_up, power_up, show_noise, two_chips};

const HUGE: [usize; 4] = [256, 1 << 16, usize::MAX / 64 + 1, usize::MAX];

#[test]
fn a_chip_that_the_panel_lacks_is_refused() {
    let (sim, mut lcd) = two_chips();
    let refusals = cost(&sim, || {
        for chip in 2..=u8::MAX {
            let off = Command::DisplayOn(false);
            assert_eq!(lcd.send_to(chip, off), Err(Error::OutOfRange));
            assert_eq!(lcd.send_raw(chip, 0x3E), Err(Error::OutOfRange));
            assert_eq!(lcd.status(chip), Err(Error::OutOfRange));
        }
    });
    assert_eq!(refusals.operations, 0);
    let message = lcd.status(2).unwrap_err().to_string();
    assert!(message.contains("no such chip"), "{message}");
}

#[test]
fn a_span_that_leaves_the_ram_is_refused_whole() {
    let (sim, mut lcd) = two_chips();
    let near = [(8, 0, 1), (8, 0, 0), (0, 128, 1), (0, 127, 2), (7, 0, 129)];
    let far = HUGE.map(|huge| [(huge, 0, 1), (0, huge, 0), (0, huge, 2)]);
    let refusals = cost(&sim, || {
        for (page, x, length) in near.into_iter().chain(far.into_iter().flatten()) {
            let bytes = &mut vec![0xFF; length];
            assert_eq!(lcd.write_ram(page, x, bytes), Err(Error::OutOfRange));
            assert_eq!(lcd.read_ram(page, x, bytes), Err(Error::OutOfRange));
        }
    });
    assert_eq!(refusals.operations, 0);
}

#[test]
fn any_raw_byte_is_undone_by_resync() {
    let (sim, mut lcd) = two_chips();
    let mut frame = Frame128x64::new();
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    for opcode in 0..=u8::MAX {
        lcd.send_raw(opcode % 2, opcode).unwrap();
        lcd.resync_settings().unwrap();
        glcd_tests::assert_glass(&sim, &picture);
    }
}

#[test]
fn any_distance_can_be_scrolled() {
    let (sim, mut lcd) = two_chips();
    let mut frame = Scrolling::new(Frame128x64::new());
    for rows in [i32::MIN, -65, -64, -63, 0, 63, 64, 65, i32::MAX] {
        let picture = show_noise(&sim, &mut lcd, &mut frame);
        frame.roll(rows);
        frame.scroll(rows);
        lcd.flush(&mut frame).unwrap();
        let rolled = moved_up(&picture, rows, true);
        assert_shows(&sim, &moved_up(&rolled, rows, false));
    }
}

#[test]
fn any_time_limit_suits_a_healthy_module_at_its_slowest() {
    for limit_ms in [0, 1, 4_295, u16::MAX] {
        let sim = power_up(Ks0108Config::module_128x64().clock_hz(50_000));
        let builder = Ks0108::builder(sim.bus_6800(), Module128x64);
        let builder = builder.timeout_ms(limit_ms).startup_ms(limit_ms);
        show_noise(&sim, &mut builder.init().unwrap(), &mut Frame128x64::new());
    }
}

#[test]
fn the_longest_start_up_time_is_waited_out() {
    let sim = power_up(Ks0108Config::module_128x64());
    sim.inject(Fault::SlowStart(65_535_000_000)).unwrap();
    let builder = Ks0108::builder(sim.write_only_6800(), Module128x64).startup_ms(u16::MAX);
    show_noise(&sim, &mut builder.init().unwrap(), &mut Frame128x64::new());
}

#[test]
fn a_select_table_starts_the_module_only_if_it_reaches_both_chips() {
    let patterns = [0, 1, 2, 0x80, 0xFF];
    for [left, right] in patterns.iter().flat_map(|&a| patterns.map(|b| [a, b])) {
        let sim = power_up(Ks0108Config::module_128x64());
        let builder = Ks0108::builder(sim.bus_6800(), Module128x64).startup_ms(0);
        let started = builder.select(SelectTable::new([left, right])).init();
        assert_eq!(started.is_ok(), matches!([left, right], [1, 2] | [2, 1]));
    }
}
