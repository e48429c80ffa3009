//! The KS0108 driver, against its model. Its faults are tested with the T6963C's, in `faults`.

mod arguments;
mod canvases;
mod flush;
mod instructions;
mod panels;
mod ram;
mod sequences;
mod start;
mod steps;

use fastrand::Rng;
use glcd_sim::{
    Delay, Kind, Ks0108Config, Ks0108Registers, Module, Picture, Pin, Port, SelectPins, Sim,
};
use glcd_tests::{assert_shows, noise, paint};
use ks0108::{
    Ks0108, Module128x64, Module192x64, Panel,
    bus::{Bus, ParallelBus, Pins6800},
    frame::driver::Source,
};

type Polled<P> = Ks0108<ParallelBus<Port, Pins6800<Pin, Pin, Pin, SelectPins>, Delay>, P>;

fn power_up(config: Ks0108Config) -> Sim {
    Sim::try_new(config).unwrap()
}

fn start<P: Panel>(sim: &Sim, panel: P) -> Polled<P> {
    Ks0108::builder(sim.bus_6800(), panel).init().unwrap()
}

fn two_chips() -> (Sim, Polled<Module128x64>) {
    let sim = Sim::new(Module::Ks0108_128x64);
    let lcd = start(&sim, Module128x64);
    (sim, lcd)
}

fn three_chips() -> (Sim, Polled<Module192x64>) {
    let sim = Sim::new(Module::Ks0108_192x64);
    let lcd = start(&sim, Module192x64);
    (sim, lcd)
}

/// The 192x64 module under each reading of what the sheets leave open.
fn each_reading() -> impl Iterator<Item = Sim> {
    (0..4).map(|reading| {
        let config = Ks0108Config::module_192x64()
            .reset_pin(true)
            .column_wraps(reading & 1 != 0)
            .reset_clears_address(reading & 2 != 0);
        power_up(config.seed(reading))
    })
}

/// Draws a new random picture, flushes it, and checks the glass.
#[track_caller]
fn show_noise<B: Bus, P: Panel>(
    sim: &Sim,
    lcd: &mut Ks0108<B, P>,
    frame: &mut impl Source<Frame = P::Frame>,
) -> Picture {
    let picture = noise(sim, &mut Rng::with_seed(sim.now_ns()));
    paint(frame, &picture);
    lcd.flush(frame).unwrap();
    assert_shows(sim, &picture);
    picture
}

fn registers(sim: &Sim, chip: usize) -> Ks0108Registers {
    sim.ks0108_registers(chip).unwrap()
}

/// The write cycles of `work`: the mask of chips, the register and the byte.
fn cycles(sim: &Sim, work: impl FnOnce()) -> Vec<(u8, Kind, u8)> {
    sim.record_cycles();
    sim.take_cycles();
    work();
    assert_eq!(sim.violations().first(), None);
    let cycles = sim.take_cycles().into_iter();
    cycles.map(|c| (c.chips, c.kind, c.byte)).collect()
}

/// `picture` moved up by `rows`. Those that leave come in at the other edge, or blank ones do.
fn moved_up(picture: &Picture, rows: i32, wrap: bool) -> Picture {
    Picture::from_fn(picture.width(), 64, |x, y| {
        let from = i64::from(y) + i64::from(rows);
        (wrap || (0..64).contains(&from)) && picture.get(x, from.rem_euclid(64) as u32)
    })
}
