//! A bus error at any point of the calls that a plain flush does not cover.

use fastrand::Rng;
use glcd_sim::{Blink, Fault, Picture, Sim};
use glcd_tests::{cost, noise, paint};
use t6963c::*;

use crate::rig::{Error, Lcd, config, model};

struct Tiny;

impl Panel for Tiny {
    type Frame = row_frame!(40, 32);
    /// One page, and room for it to slide by eight rows.
    const RAM_BYTES: u32 = 200;
}

type Scroller = Scrolling<<Tiny as Panel>::Frame>;

/// A prime, so that a quick sweep meets every phase of a bus cycle.
const QUICK: usize = 13;

fn start<P: Panel>(panel: P, layout: Layout, ram_bytes: u32) -> (Sim, Lcd<P>) {
    let sim = model(config::<P>(Cell::Dots8).ram_bytes(2048));
    // So slow that every poll finds the chip ready, which keeps the sweeps short.
    sim.set_operation_cost_ns(5000);
    let builder = T6963c::builder(sim.bus_8080(), panel, Cell::Dots8);
    let lcd = builder.layout(layout).ram_bytes(ram_bytes).init().unwrap();
    (sim, lcd)
}

fn both_phases(sim: &Sim) -> [Picture; 2] {
    [Blink::Shown, Blink::Hidden].map(|phase| sim.glass_in(phase))
}

/// Fails `call` at each `step`th operation. `go_on` must then see what it sees with no error.
fn sweep<S, T: PartialEq>(
    step: usize,
    prepare: impl Fn() -> (Sim, S),
    call: impl Fn(&mut S) -> Result<(), Error>,
    go_on: impl Fn(&Sim, &mut S) -> T,
) {
    let (sim, mut state) = prepare();
    let operations = cost(&sim, || call(&mut state).unwrap()).operations;
    let expected = go_on(&sim, &mut state);
    for at in (0..operations).step_by(step) {
        for fault in [Fault::ErrorAt, Fault::ErrorAfter, Fault::ErrorsFrom].map(|kind| kind(at)) {
            let (sim, mut state) = prepare();
            sim.inject(fault).unwrap();
            assert!(matches!(call(&mut state), Err(Error::Bus(_))), "{fault:?}");
            sim.repair_all();
            assert!(go_on(&sim, &mut state) == expected, "{fault:?}");
            assert_eq!(sim.violations().first(), None, "{fault:?}");
        }
    }
}

fn sweep_scrolling_text(step: usize) {
    let prepare = || {
        let layout = Layout::TEXT_WITH_ATTRIBUTES.glyphs(Glyphs::None);
        let (sim, mut lcd) = start(DualScan(Tiny), layout, 2048);
        lcd.print("1\n2\n3\n4:").unwrap();
        lcd.set_attribute(Attribute::BlinkReverse).unwrap();
        lcd.set_cursor(Cursor::UNDERLINE).unwrap();
        (sim, lcd)
    };
    let go_on = |sim: &Sim, lcd: &mut Lcd<_>| {
        let missing = match lcd.position() {
            (2, 3) => "abcd",
            (5 | 0, 3) => "d",
            (1, 3) => "",
            other => panic!("no character starts at {other:?}"),
        };
        // Each scroll shows other copies of the rows.
        [missing, "\n", "\n", "\n"].map(|text| {
            lcd.print(text).unwrap();
            both_phases(sim)
        })
    };
    sweep(step, prepare, |lcd| lcd.print("abcd"), go_on);
}

fn sweep_scrolling_frame(step: usize) {
    // The first stays within the spare RAM, and the others run off either end of it.
    for rows in [3, 9, -2] {
        let prepare = || {
            let (sim, mut lcd) = start(Tiny, Layout::GRAPHICS, Tiny::RAM_BYTES);
            let mut frame = Scroller::new(Default::default());
            paint(&mut frame, &noise(&sim, &mut Rng::with_seed(1)));
            lcd.flush(&mut frame).unwrap();
            frame.roll(rows);
            (sim, (lcd, frame))
        };
        let flush = |(lcd, frame): &mut (Lcd<Tiny>, Scroller)| lcd.flush(frame);
        sweep(step * step, prepare, flush, |sim, state| {
            state.1.roll(-1);
            flush(state).unwrap();
            sim.glass()
        });
    }
}

fn sweep_settings(step: usize) {
    type Call = fn(&mut Lcd<Tiny>) -> Result<(), Error>;
    let prepare = || {
        let layout = Layout::TEXT_AND_GRAPHICS.glyphs(Glyphs::None).pages(2);
        let (sim, mut lcd) = start(Tiny, layout, 2048);
        lcd.print("ab").unwrap();
        lcd.set_cursor(Cursor::UNDERLINE).unwrap();
        let second_row = lcd.dot_address(0, 1).unwrap();
        lcd.write_ram(second_row, &[0xFF; 15]).unwrap();
        (sim, lcd)
    };
    let calls: [Call; 7] = [
        |lcd| lcd.set_cursor(Cursor::BLOCK.blinking()),
        |lcd| lcd.set_position(4, 3),
        |lcd| lcd.set_text_visible(false),
        |lcd| lcd.set_graphics_visible(false),
        |lcd| lcd.show_page(1),
        |lcd| lcd.read_ram(0, &mut [0; 3]),
        |lcd| lcd.resync_settings(),
    ];
    for call in calls {
        sweep(step, prepare, call, |sim, lcd| {
            // Not a retry: any call that reaches the chip completes the one that failed.
            lcd.send(Command::Address(0)).unwrap();
            both_phases(sim)
        });
    }
}

#[test]
fn text_that_was_cut_short_goes_on_from_the_position() {
    sweep_scrolling_text(QUICK);
}

#[test]
fn a_scroll_that_was_cut_short_can_be_followed_by_another() {
    sweep_scrolling_frame(QUICK);
}

#[test]
fn a_setting_that_failed_is_completed_by_the_next_call() {
    sweep_settings(QUICK);
}

#[test]
#[ignore = "a long sweep, for a release build"]
fn an_error_at_every_operation_of_text_scrolling_and_settings() {
    sweep_scrolling_text(1);
    sweep_scrolling_frame(1);
    sweep_settings(1);
}
