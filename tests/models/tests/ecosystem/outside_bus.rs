//! A bus like a DMA-fed PIO program, written with the public burst calls alone.

use embedded_hal::digital::OutputPin;
use fastrand::Rng;
use glcd_bus::{AsyncBus, Burst, Bus, Fault, Readable, Register, Rules, driver::yield_now};
use glcd_sim::{BusError, Line, Module, ParallelTiming, Sim, St7527Config, St7527Interface};
use glcd_tests::{assert_shows, block_on, noise, paint};
use st7527::{Frame80x80, Module80x80, St7527};

use crate::screen::Screen;

/// The state machine's clock. Each step of a bus cycle takes one period.
const STEP_NS: u32 = 500;

type Outcome<T = ()> = Result<T, Fault<BusError>>;

/// The processor starts one job for each call, and the state machine does the rest, polls included.
struct Pio {
    sim: Sim,
    address: Line,
    selects: &'static [Line],
    jobs: u64,
}

impl Pio {
    fn new(sim: &Sim, address: Line, selects: &'static [Line]) -> Self {
        Self {
            sim: sim.clone(),
            address,
            selects,
            jobs: 0,
        }
    }

    fn set(&self, line: Line, high: bool) -> Result<(), BusError> {
        self.sim.pin(line).set_state(high.into())
    }

    fn select(&self, levels: u8) -> Result<(), BusError> {
        let mut lines = self.selects.iter().zip(0..);
        lines.try_for_each(|(&line, bit)| self.set(line, levels >> bit & 1 != 0))
    }

    /// Writes `byte`, or reads if there is none.
    fn cycle(&self, register: Register, byte: Option<u8>) -> Outcome<u8> {
        let (mut port, step) = (self.sim.port(), || self.sim.advance(STEP_NS.into()));
        port.release()?;
        let (strobe, active) = match (self.address, byte) {
            (Line::Rs, _) => {
                self.set(Line::Rw, byte.is_none())?;
                (Line::E, true)
            }
            (_, Some(_)) => (Line::Wr, false),
            (_, None) => (Line::Rd, false),
        };
        self.set(self.address, register == Register::High)?;
        byte.map_or(Ok(()), |byte| port.drive(byte))?;
        step();
        self.set(strobe, active)?;
        step();
        let seen = port.read()?;
        self.set(strobe, !active)?;
        step();
        Ok(seen)
    }

    fn wait_until_ready(&self, select: u8, rules: &Rules) -> Outcome {
        self.select(select)?;
        if rules.mask == 0 {
            return Ok(());
        }
        let deadline = self.sim.now_ns() + u64::from(rules.timeout_ns);
        loop {
            let status = self.cycle(rules.status, None)?;
            if status & rules.mask == rules.ready {
                return Ok(());
            }
            if self.sim.now_ns() > deadline {
                return Err(Fault::Timeout { select, status });
            }
        }
    }

    fn job(&mut self, rules: &Rules, program: impl FnOnce(&Self) -> Outcome) -> Outcome {
        self.jobs += 1;
        let outcome = program(self);
        self.select(rules.idle)?;
        outcome
    }
}

impl Bus for Pio {
    type Error = BusError;
    type Wiring = Readable;
    const SELECT_LINES: u8 = 2;

    fn write(&mut self, bursts: &[Burst<'_>], rules: &Rules) -> Outcome {
        self.job(rules, |pio| {
            for burst in bursts {
                for &byte in burst.bytes {
                    pio.wait_until_ready(burst.select, rules)?;
                    pio.cycle(burst.register, Some(byte))?;
                }
            }
            Ok(())
        })
    }

    fn read(&mut self, select: u8, from: Register, buffer: &mut [u8], rules: &Rules) -> Outcome {
        self.job(rules, |pio| {
            for byte in buffer {
                pio.wait_until_ready(select, rules)?;
                *byte = pio.cycle(from, None)?;
            }
            Ok(())
        })
    }

    fn delay_ns(&mut self, ns: u32) {
        self.sim.advance(ns.into());
    }
}

impl AsyncBus for Pio {
    type Error = BusError;

    async fn write(&mut self, bursts: &[Burst<'_>], rules: &Rules) -> Outcome {
        yield_now().await;
        Bus::write(self, bursts, rules)
    }

    async fn delay_ns(&mut self, ns: u32) {
        Bus::delay_ns(self, ns);
    }
}

/// A driver that made a call for each byte would give DMA nothing to do.
#[track_caller]
fn assert_long_jobs(pio: &Pio) {
    let (writes, jobs) = (pio.sim.counters().writes, pio.jobs);
    assert!(writes > 10 * jobs, "{writes} bytes in {jobs} jobs");
}

#[test]
fn it_runs_a_t6963c() {
    let sim = Sim::new(Module::T6963c240x128);
    let mut pio = Pio::new(&sim, Line::Cd, &[Line::Ce]);
    Screen::t6963c_240x128(&sim, &mut pio).assert_draws();
    assert_long_jobs(&pio);
}

#[test]
fn it_runs_a_ks0108() {
    let sim = Sim::new(Module::Ks0108_128x64);
    let mut pio = Pio::new(&sim, Line::Rs, &[Line::Cs1, Line::Cs2]);
    Screen::ks0108_128x64(&sim, &mut pio).assert_draws();
    assert_long_jobs(&pio);
}

#[test]
fn it_runs_an_st7527_blocking_and_async() {
    let interface = St7527Interface::I8080(ParallelTiming::KS0108);
    let sim = Sim::try_new(St7527Config::module_80x80().interface(interface)).unwrap();
    let mut pio = Pio::new(&sim, Line::A0, &[Line::Csb]);
    Screen::st7527_80x80(&sim, &mut pio).assert_draws();
    assert_long_jobs(&pio);

    let mut lcd = block_on(St7527::builder(pio, Module80x80).init_async()).unwrap();
    let (picture, mut frame) = (noise(&sim, &mut Rng::with_seed(2)), Frame80x80::new());
    paint(&mut frame, &picture);
    block_on(lcd.flush_async(&mut frame)).unwrap();
    assert_shows(&sim, &picture);
}
