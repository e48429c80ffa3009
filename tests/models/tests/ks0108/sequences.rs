//! Random sequences of drawing, flushing, scrolling, settings and faults, against a plain picture.

use embedded_graphics::{
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{Line, PrimitiveStyle, Rectangle},
};
use fastrand::Rng;
use glcd_sim::{
    Fault, Ks0108Config,
    Line::{Cs1, Cs2, Cs3},
    Picture, Sim,
};
use glcd_tests::poll_at_most;
use ks0108::{
    Canvas, Command, Error, Exact, Field, Ks0108, Module64x64, Module128x64, Module192x64,
    Module256x64, Panel, Scrolling, SelectTable, bus::Bus, frame::driver::Source, page_frame,
};

use crate::{moved_up, power_up};

/// A driver and its frame, beside what the glass should show once they are flushed.
struct Run<B, P, F> {
    sim: Sim,
    rng: Rng,
    lcd: Ks0108<B, P>,
    frame: Scrolling<F>,
    reference: Picture,
    on: bool,
    /// Something has happened that the driver cannot know of.
    glitched: bool,
}

impl<B: Bus, P: Panel, F: Source<Frame = P::Frame>> Run<B, P, F> {
    fn draw(&mut self) {
        let (rng, width) = (&mut self.rng, self.reference.width());
        let mut point = || Point::new(rng.i32(-20..width as i32 + 20), rng.i32(-20..84));
        let (from, to) = (point(), point());
        let (area, color) = (Rectangle::with_corners(from, to), rng.bool().into());
        match rng.u8(..4) {
            0 => {
                let line = Line::new(from, to).into_styled(PrimitiveStyle::with_stroke(color, 1));
                let Ok(()) = line.draw(&mut self.frame);
                let Ok(()) = line.draw(&mut self.reference);
            }
            1 => {
                let Ok(()) = self.frame.fill_solid(&area, color);
                let Ok(()) = self.reference.fill_solid(&area, color);
            }
            2 => {
                let colors: Vec<BinaryColor> = area.points().map(|_| rng.bool().into()).collect();
                let Ok(()) = self.frame.fill_contiguous(&area, colors.clone());
                let Ok(()) = self.reference.fill_contiguous(&area, colors);
            }
            _ => {
                self.frame.invert(&area);
                self.reference = Picture::from_fn(width, 64, |x, y| {
                    self.reference.get(x, y) != area.contains(Point::new(x as i32, y as i32))
                });
            }
        }
    }

    fn scroll(&mut self) {
        let (rows, wrap) = (self.rng.i32(-20..=20), self.rng.bool());
        if wrap {
            self.frame.roll(rows);
        } else {
            self.frame.scroll(rows);
        }
        self.reference = moved_up(&self.reference, rows, wrap);
    }

    /// Sends some or all of the changes, perhaps with a fault on the way.
    fn send(&mut self) {
        let (operation, strobe) = (self.rng.u64(..600), self.rng.u64(..60));
        let fault = match self.rng.u8(..9) {
            0 => Some(Fault::ErrorAt(operation)),
            1 => Some(Fault::ErrorAfter(operation)),
            2 => Some(Fault::ErrorsFrom(operation)),
            3 => Some(Fault::LostStrobe(strobe)),
            4 => Some(Fault::DoubledStrobe(strobe)),
            _ => None,
        };
        self.glitched |= matches!(fault, Some(Fault::LostStrobe(_) | Fault::DoubledStrobe(_)));
        if let Some(fault) = fault {
            self.sim.inject(fault).unwrap();
        }
        let (lcd, frame) = (&mut self.lcd, &mut self.frame);
        let outcome = match self.rng.u8(..3) {
            0 => lcd.flush(frame),
            1 => lcd.flush_step(frame).map(drop),
            _ => poll_at_most(self.rng.usize(..9), lcd.flush_async(frame)).unwrap_or(Ok(())),
        };
        assert!(matches!(
            (outcome, fault),
            (Ok(()), _) | (Err(Error::Bus(_)), Some(_))
        ));
        self.sim.repair_all();
    }

    fn meddle(&mut self) {
        let (rng, lcd) = (&mut self.rng, &mut self.lcd);
        match rng.u8(..5) {
            0 => {
                self.on = rng.u8(..4) != 0;
                lcd.set_display_on(self.on)
            }
            1 => lcd.send(Command::Column(Field::clamped(rng.u8(..64)))),
            2 => lcd.send_to(0, Command::Page(Field::clamped(rng.u8(..8)))),
            3 => {
                lcd.invalidate();
                lcd.write_ram(rng.usize(..8), rng.usize(..30), &[0x5A; 9])
            }
            _ => {
                self.glitched = true;
                lcd.send(Command::StartLine(Field::clamped(rng.u8(..64))))
            }
        }
        .unwrap();
    }

    fn check(&mut self) {
        if std::mem::take(&mut self.glitched) {
            self.lcd.resync(&mut self.frame).unwrap();
        } else {
            self.lcd.flush(&mut self.frame).unwrap();
        }
        // The model shows all 64 columns of its last chip, even those that the panel lacks.
        let (glass, width) = (self.sim.glass(), self.reference.width());
        let shown = Picture::from_fn(width, 64, |x, y| glass.get(x, y));
        let expected = Picture::from_fn(width, 64, |x, y| self.on && self.reference.get(x, y));
        assert_eq!(self.sim.violations().first(), None);
        assert_eq!(shown.difference(&expected), None);
    }

    fn play(sim: &Sim, rng: Rng, lcd: Ks0108<B, P>, frame: F) {
        let reference = Picture::blank(frame.size().width, 64);
        let mut run = Self {
            sim: sim.clone(),
            rng,
            lcd,
            frame: Scrolling::new(frame),
            reference,
            on: true,
            glitched: false,
        };
        for _ in 0..60 {
            match run.rng.u8(..10) {
                0..=2 => run.draw(),
                3 => run.scroll(),
                4..=6 => run.send(),
                7 => run.meddle(),
                _ => run.check(),
            }
        }
        run.check();
    }
}

fn play_on<P: Panel>(panel: P, config: Ks0108Config, seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let clock_hz = rng.u32(50_000..=400_000);
    let config = config.seed(seed).clock_hz(clock_hz);
    let sim = power_up(config.column_wraps(rng.bool()));
    sim.set_operation_cost_ns(rng.u32(..2_000));
    if rng.bool() {
        let lcd = Ks0108::builder(sim.bus_6800(), panel).init().unwrap();
        Run::play(&sim, rng, lcd, P::Frame::default());
    } else {
        let builder = Ks0108::builder(sim.write_only_6800(), panel).clock_hz(clock_hz);
        Run::play(&sim, rng, builder.init().unwrap(), Exact::new());
    }
}

/// Its last chip drives only 22 columns.
struct Narrow;

impl Panel for Narrow {
    type Frame = page_frame!(150, 64);
    const SELECT: SelectTable = SelectTable::active_low::<3>();
}

fn play(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        println!("seed {seed}");
        let lines = Ks0108Config::one_line_each;
        match seed % 5 {
            0 => play_on(Module64x64, lines(&[Cs1], true), seed),
            1 => play_on(Module128x64, Ks0108Config::module_128x64(), seed),
            2 => play_on(Module192x64, Ks0108Config::module_192x64(), seed),
            3 => play_on(Module256x64, Ks0108Config::encoded(&[0, 1, 2, 3]), seed),
            _ => play_on(Narrow, lines(&[Cs1, Cs2, Cs3], false), seed),
        }
    }
}

#[test]
fn random_sequences_end_with_the_reference_on_the_glass() {
    play(0..40);
}

#[test]
#[ignore = "slow: 1,000 more sequences"]
fn many_random_sequences_end_with_the_reference_on_the_glass() {
    play(40..1040);
}
