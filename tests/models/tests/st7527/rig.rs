//! A driver that is wired to a model.

use std::marker::PhantomData;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_hal::digital::OutputPin;
use fastrand::Rng;
use glcd_bus::{NoReset, Readable, Wiring, WriteOnly};
use glcd_frame::{
    Pages,
    driver::{Packed, Source},
};
use glcd_sim::{Kind, Line, Picture, Pin, Rule, Sim, St7527Config, St7527Registers};
use glcd_tests::{block_on, noise, paint};
use st7527::{Builder, Error, InitError, Module80x80, Panel, St7527, page_frame};

use crate::wires::{AnyBus, Calls, Route, SPI, Wire};

/// Makes a call in the form that the rig's route asks for.
macro_rules! call {
    ($rig:ident.$blocking:ident / $async:ident($($argument:expr),*)) => {
        match $rig.calls {
            $crate::wires::Calls::Blocking => $rig.lcd.$blocking($($argument),*),
            $crate::wires::Calls::Async => glcd_tests::block_on($rig.lcd.$async($($argument),*)),
        }
    };
}

/// A panel of any size, defined as another crate would.
pub struct Glass<F>(PhantomData<F>);

impl<F: Packed<Packing = Pages>> Panel for Glass<F> {
    type Frame = F;
}

impl<F> Default for Glass<F> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

/// Small enough for a fault at every bit.
pub type Tiny = Glass<page_frame!(6, 16)>;

pub type Setup<P = Module80x80, R = NoReset, W = WriteOnly> = Builder<AnyBus<W>, P, R>;

pub type Failure<R> = Error<String, <R as embedded_hal::digital::ErrorType>::Error>;

pub struct Rig<P = Module80x80, R = Pin, W = WriteOnly> {
    pub sim: Sim,
    pub lcd: St7527<AnyBus<W>, P, R>,
    pub calls: Calls,
}

/// Whether the driver has RESB: `Pin` or `NoReset`.
pub trait Reset: OutputPin + Sized {
    fn add_to<P, W>(builder: Setup<P, NoReset, W>, sim: &Sim) -> Setup<P, Self, W>;
}

impl Reset for Pin {
    fn add_to<P, W>(builder: Setup<P, NoReset, W>, sim: &Sim) -> Setup<P, Self, W> {
        builder.reset_pin(sim.pin(Line::Resb))
    }
}

impl Reset for NoReset {
    fn add_to<P, W>(builder: Setup<P, NoReset, W>, _: &Sim) -> Setup<P, Self, W> {
        builder
    }
}

pub fn config<P: Panel>() -> St7527Config {
    St7527Config::new(P::Frame::WIDTH as u32, P::Frame::HEIGHT as u32)
}

pub fn builder<P: Panel + Default, R: Reset, W>(wire: Wire, sim: &Sim) -> Setup<P, R, W> {
    R::add_to(St7527::builder(wire.bus(sim), P::default()), sim)
}

pub type Started<P, R, W> = Result<St7527<AnyBus<W>, P, R>, InitError<Setup<P, R, W>, Failure<R>>>;

#[allow(clippy::result_large_err, reason = "it is what `init` returns")]
pub fn init<P, R: Reset, W: Wiring>(builder: Setup<P, R, W>, calls: Calls) -> Started<P, R, W> {
    match calls {
        Calls::Blocking => builder.init(),
        Calls::Async => block_on(builder.init_async()),
    }
}

impl Rig {
    /// The 80x80 module, with its reset pin.
    pub fn on(route: Route) -> Self {
        Self::start(route)
    }
}

pub type Reader<P = Module80x80> = Rig<P, Pin, Readable>;

impl<P: Panel + Default, R: Reset, W: Wiring> Rig<P, R, W> {
    pub fn start(route: Route) -> Self {
        Self::with(route, config::<P>(), |builder| builder)
    }

    pub fn with(
        (wire, calls): Route,
        config: St7527Config,
        set_up: impl FnOnce(Setup<P, R, W>) -> Setup<P, R, W>,
    ) -> Self {
        // The last line that is printed names the route on which a test failed.
        println!("{wire:?}, {calls:?}");
        let sim = wire.module(config);
        let lcd = init(set_up(builder(wire, &sim)), calls).unwrap();
        Self { sim, lcd, calls }
    }

    pub fn flush(&mut self, frame: &mut impl Source<Frame = P::Frame>) -> Result<(), Failure<R>> {
        call!(self.flush / flush_async(frame))
    }

    pub fn resync(&mut self, frame: &mut impl Source<Frame = P::Frame>) -> Result<(), Failure<R>> {
        call!(self.resync / resync_async(frame))
    }

    /// A random picture, and a frame that holds it unsent.
    pub fn draw_noise(&self, seed: u64) -> (Picture, P::Frame) {
        let picture = noise(&self.sim, &mut Rng::with_seed(seed));
        let mut frame = P::Frame::default();
        paint(&mut frame, &picture);
        (picture, frame)
    }

    /// Puts a random picture on the glass.
    pub fn show_noise(&mut self, seed: u64) -> (Picture, P::Frame) {
        let (picture, mut frame) = self.draw_noise(seed);
        self.flush(&mut frame).unwrap();
        (picture, frame)
    }

    pub fn registers(&self) -> St7527Registers {
        self.sim.st7527_registers().unwrap()
    }

    /// The registers, less those that every transfer moves.
    pub fn settings(&self) -> St7527Registers {
        let mut registers = self.registers();
        (registers.page, registers.column, registers.length) = (0, 0, 0);
        registers
    }
}

/// Repairs the bus. An SPI device that fails skips its delay, so it may have raised CSB too soon.
#[track_caller]
pub fn repair(sim: &Sim, wire: Wire) {
    sim.repair_all();
    for violation in sim.take_violations() {
        let excused = SPI.contains(&wire) && violation.rule == Rule::SelectHold;
        assert!(excused, "{violation}");
    }
}

/// The commands since `record_cycles`, with the times at which they arrived.
pub fn timed_commands(sim: &Sim) -> Vec<(u8, u64)> {
    let cycles = sim.take_cycles().into_iter();
    let commands = cycles.filter(|cycle| cycle.kind == Kind::Command);
    commands.map(|cycle| (cycle.byte, cycle.time_ns)).collect()
}

pub fn commands(sim: &Sim) -> Vec<u8> {
    let timed = timed_commands(sim).into_iter();
    timed.map(|(byte, _)| byte).collect()
}

pub fn is_function_set(opcode: u8) -> bool {
    opcode & 0xE0 == 0x20
}

/// A picture of the same size, whose dots come from `dot`.
pub fn like(picture: &Picture, dot: impl FnMut(u32, u32) -> bool) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), dot)
}

/// `picture`, moved up by `rows` as a ring.
pub fn rolled(picture: &Picture, rows: i32) -> Picture {
    let source = |y| (y as i32 + rows).rem_euclid(picture.height() as i32) as u32;
    like(picture, |x, y| picture.get(x, source(y)))
}

pub fn flipped(picture: &Picture, across: bool, down: bool) -> Picture {
    let flip = |on, value, length: u32| if on { length - 1 - value } else { value };
    let (width, height) = picture.size();
    like(picture, |x, y| {
        picture.get(flip(across, x, width), flip(down, y, height))
    })
}

/// Changes one dot, in both the frame and the reference.
pub fn toggle(frame: &mut impl Source, picture: &mut Picture, x: u32, y: u32) {
    let color = BinaryColor::from(!picture.get(x, y));
    let pixel = Pixel(Point::new(x as i32, y as i32), color);
    let (Ok(()), Ok(())) = (pixel.draw(frame), pixel.draw(picture));
}

/// The numbers below `total`, or an even spread of about `most` of them that has both ends.
pub fn spread(total: u64, most: u64) -> impl Iterator<Item = u64> {
    let stride = total.div_ceil(most) | 1;
    (0..total).filter(move |n| n % stride == 0 || *n < 4 || total - n < 4)
}
