//! An ST7527 on the devices of embedded-hal-bus.

use std::cell::RefCell;

use embedded_hal::{digital::OutputPin, spi::SpiDevice};
use embedded_hal_bus::spi::{ExclusiveDevice, RefCellDevice};
use fastrand::Rng;
use glcd_bus::{CsHold, HeldPin, NoPin, Spi3Wire, Spi4Wire};
use glcd_sim::{Line, Module, Rule, Sim, St7527Config, St7527Interface};
use glcd_tests::{assert_shows, block_on, noise, paint, poll_at_most};
use st7527::{Frame80x80, Module80x80, Progress, St7527};

use crate::screen::Screen;

const TOP_HZ: u32 = 3_333_333;

#[test]
fn a_display_shares_its_bus_with_other_devices() {
    let sim = Sim::new(Module::St7527_80x80);
    let four_wire = St7527Config::module_80x80().interface(St7527Interface::FourWire);
    let neighbour = sim.attach(four_wire, &[Line::Scl, Line::Sda]).unwrap();
    let spi = RefCell::new(sim.spi_bus(TOP_HZ));
    let device = |on: &Sim| RefCellDevice::new(&spi, on.pin(Line::Csb), on.delay()).unwrap();

    let bus = Spi3Wire::new(device(&sim), sim.delay(), CsHold::BY_DELAY);
    let mut lcd = St7527::builder(bus, Module80x80).init().unwrap();
    let a0 = neighbour.pin(Line::A0);
    let bus = Spi4Wire::new(device(&neighbour), a0, sim.delay(), CsHold::BY_DELAY);
    let mut second = Screen::st7527_80x80(&neighbour, bus);
    let mut memory = RefCellDevice::new_no_delay(&spi, <NoPin>::new()).unwrap();

    let mut rng = Rng::with_seed(1);
    let (picture, mut frame) = (noise(&sim, &mut rng), Frame80x80::new());
    paint(&mut frame, &picture);
    let mut steps = 0;
    while lcd.flush_step(&mut frame).unwrap() == Progress::Pending {
        memory.write(&rng.u128(..).to_le_bytes()).unwrap();
        second.assert_draws();
        steps += 1;
    }
    assert!(steps > 1);
    assert_shows(&sim, &picture);
    assert_shows(&neighbour, &second.picture);
}

fn with_no_delay(
    sim: &Sim,
    clock_hz: u32,
    csb: impl OutputPin + 'static,
    hold: CsHold,
) -> Screen<'static> {
    let device = ExclusiveDevice::new_no_delay(sim.spi_bus(clock_hz), csb).unwrap();
    Screen::st7527_80x80(sim, Spi3Wire::new(device, sim.delay(), hold))
}

#[test]
fn a_device_with_a_delay_meets_the_hold() {
    let sim = Sim::new(Module::St7527_80x80);
    let device = ExclusiveDevice::new(sim.spi_bus(TOP_HZ), sim.pin(Line::Csb), sim.delay());
    let bus = Spi3Wire::new(device.unwrap(), sim.delay(), CsHold::BY_DELAY);
    Screen::st7527_80x80(&sim, bus).assert_draws();
}

#[test]
fn with_no_delay_a_held_pin_meets_the_hold() {
    let sim = Sim::new(Module::St7527_80x80);
    let csb = HeldPin::new(sim.pin(Line::Csb), sim.delay(), 300);
    with_no_delay(&sim, TOP_HZ, csb, CsHold::ELSEWHERE).assert_draws();
}

#[test]
fn with_no_delay_a_slow_clock_meets_the_hold() {
    let sim = Sim::new(Module::St7527_80x80);
    with_no_delay(&sim, 1_600_000, sim.pin(Line::Csb), CsHold::ELSEWHERE).assert_draws();
}

#[test]
fn with_no_delay_a_fast_clock_and_a_plain_pin_miss_the_hold() {
    let sim = Sim::new(Module::St7527_80x80);
    with_no_delay(&sim, 1_700_000, sim.pin(Line::Csb), CsHold::ELSEWHERE);
    assert_eq!(sim.violations()[0].rule, Rule::SelectHold);
}

/// The panic is embedded-hal-bus's, and is why `CsHold` has no default.
#[test]
#[should_panic(expected = "new_no_delay")]
fn with_no_delay_asking_for_one_panics() {
    let sim = Sim::new(Module::St7527_80x80);
    with_no_delay(&sim, TOP_HZ, sim.pin(Line::Csb), CsHold::BY_DELAY);
}

#[test]
fn an_async_flush_that_is_dropped_with_csb_low_is_completed_by_the_next() {
    let sim = Sim::new(Module::St7527_80x80);
    let csb = HeldPin::new(sim.pin(Line::Csb), sim.delay(), 300);
    let device = ExclusiveDevice::new_no_delay(sim.spi_bus(TOP_HZ), csb).unwrap();
    let bus = Spi3Wire::new(device, sim.delay(), CsHold::ELSEWHERE);
    let mut lcd = block_on(St7527::builder(bus, Module80x80).init_async()).unwrap();
    let (mut frame, mut rng) = (Frame80x80::new(), Rng::with_seed(2));
    for polls in (1..900).step_by(37) {
        let picture = noise(&sim, &mut rng);
        paint(&mut frame, &picture);
        assert!(poll_at_most(polls, lcd.flush_async(&mut frame)).is_none());
        block_on(lcd.flush_async(&mut frame)).unwrap();
        assert_shows(&sim, &picture);
    }
    assert!(sim.counters().partial_words > 0);
}
