//! Pins, a port and delays that are one store each.

use core::convert::Infallible;

use embedded_hal::{
    delay::DelayNs,
    digital::{ErrorType, OutputPin},
};
use glcd_bus::{ParallelBus, Pins6800, Pins8080, ReadPort, WritePort};

use crate::protocol::stub::{HIGH, INPUT, LOW, PIN_COUNT, PINS, PORT, RELEASED, TIMER};

pub type Bus8080<D> = ParallelBus<Port, Pins8080<Pin<0>, Pin<1>, Pin<2>, Pin<3>>, D>;
pub type Bus6800<D> = ParallelBus<Port, Pins6800<Pin<0>, Pin<1>, Pin<2>, (Pin<3>, Pin<4>)>, D>;

pub const T6963C_RESET: Pin<4> = Pin;
pub const KS0108_RESET: Pin<5> = Pin;

#[inline]
pub fn bus_8080<D: DelayNs>(delay: D) -> Bus8080<D> {
    let (cd, wr, rd, ce) = (Pin, Pin, Pin, Pin);
    ParallelBus::new(Port, Pins8080 { cd, wr, rd, ce }, delay)
}

#[inline]
pub fn bus_6800<D: DelayNs>(delay: D) -> Bus6800<D> {
    let (rs, rw, e, cs) = (Pin, Pin, Pin, (Pin, Pin));
    ParallelBus::new(Port, Pins6800 { rs, rw, e, cs }, delay)
}

/// Leaves every pin untouched again, for the next module.
pub fn reset() {
    (0..PIN_COUNT).for_each(|pin| store(PINS + pin, 0u8));
}

#[inline(always)]
fn store<T>(register: u32, value: T) {
    // SAFETY: the registers are aligned RAM that nothing else uses.
    unsafe { (register as *mut T).write_volatile(value) }
}

/// Each pin has a type of its own, as in a HAL.
pub struct Pin<const N: u32>;

impl<const N: u32> ErrorType for Pin<N> {
    type Error = Infallible;
}

impl<const N: u32> OutputPin for Pin<N> {
    #[inline]
    fn set_low(&mut self) -> Result<(), Infallible> {
        store(PINS + N, LOW);
        Ok(())
    }

    #[inline]
    fn set_high(&mut self) -> Result<(), Infallible> {
        store(PINS + N, HIGH);
        Ok(())
    }
}

pub struct Port;

impl WritePort for Port {
    type Error = Infallible;

    #[inline]
    fn write(&mut self, byte: u8) -> Result<(), Infallible> {
        store(PORT, u32::from(byte));
        Ok(())
    }
}

impl ReadPort for Port {
    #[inline]
    fn release(&mut self) -> Result<(), Infallible> {
        store(PORT, RELEASED);
        Ok(())
    }

    #[inline]
    fn read(&mut self) -> Result<u8, Infallible> {
        // SAFETY: the register exists, and reading it changes nothing.
        Ok(unsafe { (INPUT as *const u32).read_volatile() } as u8)
    }
}

/// A delay that is no code at all, for counting instructions.
pub struct NoWait;

impl DelayNs for NoWait {
    #[inline]
    fn delay_ns(&mut self, _ns: u32) {}
}

/// A delay that uses its argument, so that a program's size takes in the code that works it out.
pub struct Timer;

impl DelayNs for Timer {
    #[inline]
    fn delay_ns(&mut self, ns: u32) {
        store(TIMER, ns);
    }
}
