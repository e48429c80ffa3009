//! Carrying out the protocol, on a blocking bus or an async one.

use embedded_hal::digital::{OutputPin, PinState};
#[cfg(feature = "async")]
use glcd_bus::AsyncBus;
use glcd_bus::{Bus, Register, Rules};

use crate::{
    Error, St7527,
    error::Outcome,
    job::Job,
    packet::{IDLE, NO_BURSTS, Packet, SELECTED},
    protocol::Action,
};

impl<B: Bus, P, R: OutputPin> St7527<B, P, R> {
    /// Does all that the chip is owed.
    pub(crate) fn settle(&mut self) -> Outcome<B::Error, R> {
        while let Some((action, wait_ms)) = self.protocol.next()? {
            match &action {
                Action::ResetPin(level) => self.set_reset_pin(*level)?,
                Action::Write(packet) => self.write(packet)?,
            }
            nanoseconds(wait_ms).for_each(|ns| self.bus.delay_ns(ns));
            self.protocol.done();
        }
        Ok(())
    }

    pub(crate) fn transfer(&mut self, mut job: impl Job) -> Outcome<B::Error, R> {
        let mut packet = Packet::new(&self.protocol.settings);
        while job.load(&mut packet, self.protocol.settings.first_column()) {
            self.write(&packet)?;
            job.sent();
            packet.clear();
        }
        Ok(())
    }

    pub(crate) fn write(&mut self, packet: &Packet) -> Outcome<B::Error, R> {
        let (mut storage, rules) = (NO_BURSTS, packet.rules());
        self.protocol.writing = true;
        let outcome = self.bus.write(packet.bursts(&mut storage), &rules);
        self.protocol.writing = outcome.is_err();
        outcome.map_err(Error::explain)
    }

    pub(crate) fn read(&mut self, register: Register, buffer: &mut [u8]) -> Outcome<B::Error, R> {
        let outcome = self.bus.read(SELECTED, register, buffer, &Rules::new(IDLE));
        outcome.map_err(Error::explain)
    }
}

#[cfg(feature = "async")]
impl<B: AsyncBus, P, R: OutputPin> St7527<B, P, R> {
    pub(crate) async fn settle_async(&mut self) -> Outcome<B::Error, R> {
        while let Some((action, wait_ms)) = self.protocol.next()? {
            match &action {
                Action::ResetPin(level) => self.set_reset_pin(*level)?,
                Action::Write(packet) => self.write_async(packet).await?,
            }
            for ns in nanoseconds(wait_ms) {
                self.bus.delay_ns(ns).await;
            }
            self.protocol.done();
        }
        Ok(())
    }

    pub(crate) async fn transfer_async(&mut self, mut job: impl Job) -> Outcome<B::Error, R> {
        let mut packet = Packet::new(&self.protocol.settings);
        while job.load(&mut packet, self.protocol.settings.first_column()) {
            self.write_async(&packet).await?;
            job.sent();
            packet.clear();
        }
        Ok(())
    }

    async fn write_async(&mut self, packet: &Packet) -> Outcome<B::Error, R> {
        let (mut storage, rules) = (NO_BURSTS, packet.rules());
        // This stays set if the future is dropped.
        self.protocol.writing = true;
        let outcome = self.bus.write(packet.bursts(&mut storage), &rules).await;
        self.protocol.writing = outcome.is_err();
        outcome.map_err(Error::explain)
    }
}

impl<B, P, R: OutputPin> St7527<B, P, R> {
    fn set_reset_pin<E>(&mut self, level: PinState) -> Outcome<E, R> {
        let pin = self.reset.as_mut();
        pin.map_or(Ok(()), |pin| pin.set_state(level).map_err(Error::ResetPin))
    }
}

/// A wait in pieces of at most a second, so that each fits a `u32`.
fn nanoseconds(ms: u16) -> impl Iterator<Item = u32> {
    (0..ms)
        .step_by(1000)
        .map(move |past| u32::from((ms - past).min(1000)) * 1_000_000)
}
