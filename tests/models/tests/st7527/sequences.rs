//! Random drawing, settings and faults, against a plain picture.

use embedded_graphics::{
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{Circle, Line, PrimitiveStyle, Rectangle},
};
use fastrand::Rng;
use glcd_frame::{
    Pages,
    driver::{Packed, Source},
};
use glcd_sim::{Fault, Picture};
use glcd_tests::{assert_shows, blank, poll_at_most};
use st7527::{BitOrder, Exact, Frame80x80, Mirror, Scrolling, page_frame};

use crate::{
    rig::*,
    wires::{Calls, Route, every_route},
};

/// What the glass should show, kept with no help from the driver.
struct Reference {
    picture: Picture,
    mirror: Mirror,
    inverted: bool,
    /// Display off, asleep, and powered down.
    dark: [bool; 3],
    contrast: u8,
}

impl Reference {
    fn glass(&self) -> Picture {
        let [x, y] = [Mirror::X, Mirror::Y].map(|flag| self.mirror.contains(flag));
        let (turned, lit) = (flipped(&self.picture, x, y), self.dark == [false; 3]);
        like(&turned, |x, y| lit && turned.get(x, y) != self.inverted)
    }
}

fn draw(target: &mut impl DrawTarget<Color = BinaryColor>, seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let [from, to] = [(); 2].map(|()| Point::new(rng.i32(-9..140), rng.i32(-9..90)));
    let color = BinaryColor::from(rng.u8(..3) > 0);
    let pen = PrimitiveStyle::with_stroke(color, rng.u32(1..4));
    let drawn = match rng.u8(..3) {
        0 => target.fill_solid(&Rectangle::with_corners(from, to), color),
        1 => Line::new(from, to).into_styled(pen).draw(target),
        _ => Circle::with_center(from, 40).into_styled(pen).draw(target),
    };
    assert!(drawn.is_ok());
}

fn start<F: Packed<Packing = Pages>>(route: Route, rng: &mut Rng) -> Rig<Glass<F>> {
    let offset = rng.u8(..=132 - F::WIDTH as u8);
    let upright = Mirror::from_bits_truncate(rng.u8(..));
    let order = [BitOrder::D0OnTop, BitOrder::D7OnTop][rng.usize(..2)];
    let module = config::<Glass<F>>()
        .seed(rng.u64(..))
        .column_offset(offset)
        .upright_mx(upright.contains(Mirror::X))
        .upright_my(upright.contains(Mirror::Y))
        .d0_on_top(order == BitOrder::D0OnTop);
    Rig::with(route, module, |builder| {
        let placed = builder.column_offset(offset).upright(upright);
        placed.bit_order(order)
    })
}

/// Changes one setting. The bus may fail, and the driver must remember it all the same.
fn change<F: Packed<Packing = Pages>>(rig: &mut Rig<Glass<F>>, to: &mut Reference, rng: &mut Rng) {
    let (byte, rarely) = (rng.u8(..), rng.u8(..4) == 0);
    let _ = match rng.u8(..7) {
        0 => {
            to.mirror = Mirror::from_bits_truncate(byte);
            call!(rig.set_mirror / set_mirror_async(to.mirror))
        }
        1 => {
            to.inverted = rarely;
            call!(rig.set_inverted / set_inverted_async(rarely))
        }
        2 => {
            to.contrast = byte.min(34);
            call!(rig.set_contrast / set_contrast_async(byte))
        }
        3 => {
            to.dark[0] = rarely;
            call!(rig.set_display_on / set_display_on_async(!rarely))
        }
        4 => {
            to.dark[1] = rarely;
            call!(rig.set_asleep / set_asleep_async(rarely))
        }
        _ => {
            to.dark[2] = rarely;
            match rarely {
                true => call!(rig.power_down / power_down_async()),
                false => call!(rig.power_up / power_up_async()),
            }
        }
    };
}

fn run<S>(mut frame: S, route: Route, seed: u64, roll: fn(&mut S, i32))
where
    S: Source<Frame: Packed<Packing = Pages>>,
{
    let mut rng = Rng::with_seed(seed);
    let mut rig = start::<S::Frame>(route, &mut rng);
    let mut reference = Reference {
        picture: blank(&rig.sim),
        mirror: Mirror::empty(),
        inverted: false,
        dark: [false; 3],
        contrast: 27,
    };
    for _ in 0..12 {
        for _ in 0..8 {
            match rng.u8(..16) {
                0..6 => {
                    let shape = rng.u64(..);
                    draw(&mut frame, shape);
                    draw(&mut reference.picture, shape);
                }
                6..9 => change(&mut rig, &mut reference, &mut rng),
                9 if S::SCROLLS => {
                    let rows = rng.i32(-100..100);
                    roll(&mut frame, rows);
                    reference.picture = rolled(&reference.picture, rows);
                }
                9 | 10 => {
                    let faults = [Fault::ErrorAt, Fault::ErrorAfter, Fault::ErrorsFrom];
                    let fault = faults[rng.usize(..3)](rng.u64(..1 << rng.clone().u8(2..11)));
                    rig.sim.inject(fault).unwrap();
                }
                11 => drop(rig.resync(&mut frame)),
                12 => drop(call!(rig.refresh_settings / refresh_settings_async())),
                13 => drop(rig.flush(&mut frame)),
                _ if rig.calls == Calls::Blocking => drop(rig.lcd.flush_step(&mut frame)),
                _ => drop(poll_at_most(
                    rng.usize(..200),
                    rig.lcd.flush_async(&mut frame),
                )),
            }
        }
        repair(&rig.sim, route.0);
        rig.flush(&mut frame).unwrap();
        assert_shows(&rig.sim, &reference.glass());
        assert_eq!(rig.registers().vop, reference.contrast);
    }
}

fn run_all(seeds: std::ops::Range<u64>) {
    for (seed, route) in seeds.zip(every_route().collect::<Vec<_>>().into_iter().cycle()) {
        println!("seed {seed}");
        run(
            Scrolling::new(Frame80x80::new()),
            route,
            seed,
            Scrolling::roll,
        );
        let widest = Scrolling::new(Exact::<page_frame!(132, 80)>::new());
        run(widest, route, !seed, Scrolling::roll);
        run(<page_frame!(97, 61)>::new(), route, seed << 8, |_, _| {});
        run(<page_frame!(1, 1)>::new(), route, seed << 16, |_, _| {});
    }
}

#[test]
fn random_sequences_end_with_the_reference_on_the_glass() {
    run_all(1..31);
}

#[test]
#[ignore = "many more seeds"]
fn many_random_sequences_end_with_the_reference_on_the_glass() {
    run_all(31..331);
}
