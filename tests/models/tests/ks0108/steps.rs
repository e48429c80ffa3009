//! Flushing and starting without holding up the program.

use embedded_graphics::{prelude::*, primitives::Rectangle};
use fastrand::Rng;
use glcd_sim::{Fault, Module, Sim};
use glcd_tests::{assert_shows, blank, block_on, cost, noise, paint, poll_at_most};
use ks0108::{Canvas, Error, Frame192x64, Ks0108, Module192x64, Progress, Scrolling};

use crate::{registers, show_noise, three_chips};

fn dot(x: i32, y: i32) -> Rectangle {
    Rectangle::new(Point::new(x, y), Size::new(1, 1))
}

#[test]
fn a_step_sends_one_page_and_the_last_says_so() {
    let (sim, mut lcd) = three_chips();
    let (picture, mut frame) = (noise(&sim, &mut Rng::with_seed(3)), Frame192x64::new());
    paint(&mut frame, &picture);
    for page in 0..8 {
        let expected = [Progress::Pending, Progress::Done][page / 7];
        let step = cost(&sim, || {
            assert_eq!(lcd.flush_step(&mut frame), Ok(expected))
        });
        assert_eq!(step.writes, 3 * 66);
    }
    assert_shows(&sim, &picture);
    let idle = cost(&sim, || {
        assert_eq!(lcd.flush_step(&mut frame), Ok(Progress::Done));
    });
    assert_eq!(idle.operations, 0);
}

#[test]
fn a_page_that_is_drawn_on_after_its_step_is_sent_again() {
    let (sim, mut lcd) = three_chips();
    let (mut rng, mut frame) = (Rng::with_seed(4), Frame192x64::new());
    for _ in 0..5 {
        assert_eq!(lcd.flush_step(&mut frame), Ok(Progress::Pending));
    }
    let picture = noise(&sim, &mut rng);
    paint(&mut frame, &picture);
    let done = (0..8).position(|_| lcd.flush_step(&mut frame) == Ok(Progress::Done));
    assert_eq!(done, Some(7));
    assert_shows(&sim, &picture);
}

#[test]
fn rows_that_change_at_every_step_starve_neither_the_others_nor_a_scroll() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Scrolling::new(Frame192x64::new());
    lcd.flush(&mut frame).unwrap();
    frame.roll(8);
    frame.invert(&dot(100, 50));
    for _ in 0..3 {
        frame.invert(&dot(0, 0));
        frame.invert(&dot(0, 8));
        assert_eq!(lcd.flush_step(&mut frame), Ok(Progress::Pending));
    }
    assert_eq!(registers(&sim, 1).start_line, 8);
    assert!(sim.glass().get(100, 50));
}

#[test]
fn an_async_flush_yields_once_between_pages() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Frame192x64::new();
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    lcd.invalidate();
    assert_eq!(poll_at_most(7, lcd.flush_async(&mut frame)), None);
    lcd.invalidate();
    assert_eq!(poll_at_most(8, lcd.flush_async(&mut frame)), Some(Ok(())));
    assert_shows(&sim, &picture);
}

#[test]
fn an_async_init_sends_what_the_blocking_one_does() {
    let [blocking, yielding] = [false, true].map(|is_async| {
        let sim = Sim::new(Module::Ks0108_192x64);
        sim.inject(Fault::SlowStart(5_000_000)).unwrap();
        sim.record_cycles();
        let builder = Ks0108::builder(sim.bus_6800(), Module192x64);
        match is_async {
            true => block_on(builder.init_async()).unwrap(),
            false => builder.init().unwrap(),
        };
        assert_shows(&sim, &blank(&sim));
        sim.take_cycles()
    });
    assert_eq!(yielding, blocking);
}

#[test]
fn an_async_init_yields_after_each_millisecond_and_each_page() {
    let finishes_within = |polls| {
        let sim = Sim::new(Module::Ks0108_192x64);
        let builder = Ks0108::builder(sim.write_only_6800(), Module192x64).startup_ms(20);
        poll_at_most(polls, builder.init_async()).is_some()
    };
    assert!(!finishes_within(20 + 8));
    assert!(finishes_within(20 + 8 + 1));
}

#[test]
fn an_async_init_can_be_dropped_or_fail_and_be_tried_again() {
    let sim = Sim::new(Module::Ks0108_192x64);
    let mut bus = sim.bus_6800();
    assert!(poll_at_most(4, Ks0108::builder(&mut bus, Module192x64).init_async()).is_none());
    sim.inject(Fault::ErrorAt(5_000)).unwrap();
    let failed = block_on(Ks0108::builder(bus, Module192x64).init_async()).unwrap_err();
    assert!(matches!(failed.error, Error::Bus(_)));
    let mut lcd = block_on(failed.builder.init_async()).unwrap();
    show_noise(&sim, &mut lcd, &mut Frame192x64::new());
}
