//! Finding a wiring fault.

use embedded_hal::digital::OutputPin;
use glcd_bus::{
    ReadBus,
    driver::{Diagnosis, Probe},
};

use crate::{
    Builder, Command, Ks0108, Panel, Status,
    error::Outcome,
    link::{COMMAND, DATA, WORST_BUSY_NS},
};

impl<B: ReadBus, P: Panel, R: OutputPin> Builder<B, P, R> {
    /// Names a faulty data line or a silent chip. Run it before `init`, or after that failed.
    ///
    /// It waits out the start-up time, and overwrites RAM. To find crossed lines it sends
    /// instructions under each possible crossing, so a faulty module receives unlisted ones.
    pub fn self_test(&mut self) -> Outcome<B, R, Diagnosis> {
        self.prepare()?;
        (0..self.startup_ms).for_each(|_| self.lcd.bus.delay_ns(1_000_000));
        for chip in 0..Ks0108::<B, P, R>::CHIPS {
            let (select, rules) = (self.lcd.pattern(chip)?, self.lcd.unpolled());
            let mut probe = Probe::new(&mut self.lcd.bus, select, rules, WORST_BUSY_NS);
            match probe.diagnose(chip as u8, COMMAND, echo, obeys) {
                Ok(Diagnosis::Healthy) => {}
                outcome => return outcome.map_err(|fault| self.lcd.explain(fault)),
            }
        }
        self.lcd.roll_call()
    }
}

impl<B: ReadBus, P: Panel, R: OutputPin> Ks0108<B, P, R> {
    /// With a dead select line, one chip can answer for another. So each stores its own number.
    fn roll_call(&mut self) -> Outcome<B, R, Diagnosis> {
        for chip in (0..Self::CHIPS).rev() {
            self.write_ram(0, chip * 64, &[chip as u8])?;
        }
        for chip in 0..Self::CHIPS {
            let mut number = [0];
            self.read_ram(0, chip * 64, &mut number)?;
            if number != [chip as u8] {
                return Ok(Diagnosis::Silent {
                    chip: chip as u8,
                    status: self.status_when_ready(chip)?,
                });
            }
        }
        Ok(Diagnosis::Healthy)
    }
}

type Checked<B, T> = Result<T, glcd_bus::Fault<<B as glcd_bus::Bus>::Error>>;

fn send<B: ReadBus>(probe: &mut Probe<'_, B>, command: Command) -> Checked<B, ()> {
    probe.write(COMMAND, command.opcode())
}

fn read_next<B: ReadBus>(probe: &mut Probe<'_, B>) -> Checked<B, u8> {
    let _dummy = probe.read(DATA)?;
    probe.read(DATA)
}

/// A stuck line garbles addresses too, so this sends none. After 64 writes the column is on a
/// copy of `byte`, whether it wraps or stops at 63.
fn echo<B: ReadBus>(probe: &mut Probe<'_, B>, byte: u8) -> Checked<B, u8> {
    (0..64).try_for_each(|_| probe.write(DATA, byte))?;
    read_next(probe)
}

/// Only with every line in its place does each bit of a column address reach the right byte.
fn obeys<B: ReadBus>(probe: &mut Probe<'_, B>) -> Checked<B, bool> {
    for (on, status) in [(true, Status::empty()), (false, Status::OFF)] {
        send(probe, Command::DisplayOn(on))?;
        if probe.read(COMMAND)? != status.bits() {
            return Ok(false);
        }
    }
    let value = |column: usize| (column as u8).wrapping_mul(0x9D) ^ 0x5A;
    send(probe, Command::column_of(0))?;
    (0..=32).try_for_each(|column| probe.write(DATA, value(column)))?;
    for column in [0, 1, 2, 4, 8, 16, 32] {
        send(probe, Command::column_of(column))?;
        if read_next(probe)? != value(column) {
            return Ok(false);
        }
    }
    Ok(true)
}
