//! Resetting the chip, and waiting until it listens.

use embedded_hal::digital::OutputPin;
use glcd_bus::Bus;

use crate::{
    Command, Error, Step,
    command::Encoded,
    error::{Failure, Outcome},
    link::{COMMAND, DATA, Link, Sent},
};

/// Between them, these put both levels on every data line.
pub(crate) const ECHO: [u8; 2] = [0xA5, 0x5A];

const STORE_ECHO_AND_READ: [Encoded; 5] = [
    Command::AutoReset.encode(),
    Command::Address(0).encode(),
    Command::Write(ECHO[0], Step::Increment).encode(),
    Command::Write(ECHO[1], Step::Decrement).encode(),
    Command::AutoRead.encode(),
];

impl<B: Bus> Link<B> {
    #[inline(always)]
    pub fn wake<R: OutputPin>(&mut self, reset: &mut Option<R>, mut left_ms: u16) -> Outcome<B, R> {
        self.pulse_reset(reset)?;
        while !self.is_awake(&mut left_ms)? {}
        Ok(())
    }

    /// The pulse also outlasts the rise of power by the millisecond that the chip needs.
    #[inline(always)]
    pub fn pulse_reset<R: OutputPin>(&mut self, reset: &mut Option<R>) -> Outcome<B, R> {
        if let Some(pin) = reset {
            self.pause()?;
            pin.set_low().map_err(Error::ResetPin)?;
            self.bus.delay_ns(100_000);
            pin.set_high().map_err(Error::ResetPin)?;
        }
        Ok(())
    }

    /// One look at a module that may still be starting. It takes at least a millisecond.
    #[inline(always)]
    pub fn is_awake(&mut self, left_ms: &mut u16) -> Sent<B, bool> {
        let spent_ms = match self.check_echo() {
            Ok(()) if Self::READS => return Ok(true),
            Ok(()) if *left_ms == 0 => return self.command(Command::AutoReset).map(|()| true),
            Err(failure) if *left_ms == 0 => return Err(failure),
            Err(Failure::Timeout(_)) => self.patience + 1,
            Ok(()) | Err(Failure::NoResponse(_)) => 1,
            Err(failure) => return Err(failure),
        };
        *left_ms -= spent_ms.min(*left_ms);
        Ok(false)
    }

    /// An absent chip can look ready, so only its RAM proves that it listens.
    #[inline(never)]
    fn check_echo(&mut self) -> Sent<B> {
        self.pause()?;
        if !Self::READS {
            return Ok(());
        }
        self.run(&STORE_ECHO_AND_READ)?;
        let mut bytes = [0; 2];
        self.read(DATA, &mut bytes)?;
        if bytes == ECHO {
            return Ok(());
        }
        self.read(COMMAND, &mut bytes)?;
        let [_, status] = bytes;
        Err(Failure::NoResponse(status))
    }
}
