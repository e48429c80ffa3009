//! Finding a wiring fault.

use embedded_hal::digital::OutputPin;
use glcd_bus::{
    Bus, ReadBus,
    driver::{Diagnosis, Probe},
};

use crate::{
    Builder, Command, Error, Panel, Status,
    error::Outcome,
    link::{COMMAND, DATA, Link, Sent, WORST_BUSY_NS},
    start::MILLISECOND_NS,
};

impl<B: Bus, P: Panel, R: OutputPin> Builder<B, P, R> {
    /// Names a faulty data line or a silent chip. Run it before `init`, or after that fails.
    ///
    /// It waits out the start-up time, and overwrites RAM. To find crossed lines it sends
    /// instructions under each possible crossing, so a faulty module receives unlisted ones.
    pub fn self_test(&mut self) -> Outcome<B, R, Diagnosis>
    where
        B: ReadBus,
    {
        let setup = self.setup;
        let mut link = Link::new(&mut self.bus, &setup.select, setup.patience_ns::<B>());
        Self::prepare(&mut link, &mut self.reset, setup)?;
        (0..setup.startup_ms).for_each(|_| link.bus.delay_ns(MILLISECOND_NS));
        diagnose(&mut link).map_err(|fault| Error::of(fault, &setup.select))
    }
}

fn diagnose<B: ReadBus, P: Panel>(link: &mut Link<'_, B, P>) -> Sent<B, Diagnosis> {
    let (select, rules) = (link.select, link.unpolled());
    let chips = select.patterns().iter().enumerate();
    let chips = chips.map(|(number, &chip)| (number as u8, chip));
    for (number, chip) in chips.clone() {
        let mut probe = Probe::new(link.bus, chip, rules, WORST_BUSY_NS);
        match probe.diagnose(number, COMMAND, echo, obeys)? {
            Diagnosis::Healthy => {}
            fault => return Ok(fault),
        }
    }

    // With a dead select line, one chip can answer for another. So each stores its own number.
    for (number, chip) in chips.clone().rev() {
        link.seek(chip, 0, 0)?;
        link.write(chip, DATA, &[number])?;
    }
    for (number, chip) in chips {
        link.seek(chip, 0, 0)?;
        let _dummy = link.read_byte(chip, DATA)?;
        if link.read_byte(chip, DATA)? != number {
            let (chip, status) = (number, link.read_byte(chip, COMMAND)?);
            return Ok(Diagnosis::Silent { chip, status });
        }
    }
    Ok(Diagnosis::Healthy)
}

fn send<B: ReadBus>(probe: &mut Probe<'_, B>, command: Command) -> Sent<B, ()> {
    probe.write(COMMAND, command.opcode())
}

fn read_next<B: ReadBus>(probe: &mut Probe<'_, B>) -> Sent<B, u8> {
    let _dummy = probe.read(DATA)?;
    probe.read(DATA)
}

/// A stuck line garbles addresses too, so this sends none. After 64 writes the column is on a
/// copy of `byte`, whether it wraps or stops at 63.
fn echo<B: ReadBus>(probe: &mut Probe<'_, B>, byte: u8) -> Sent<B, u8> {
    (0..64).try_for_each(|_| probe.write(DATA, byte))?;
    read_next(probe)
}

/// Only with every line in its place does each bit of a column address reach the right byte.
fn obeys<B: ReadBus>(probe: &mut Probe<'_, B>) -> Sent<B, bool> {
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
