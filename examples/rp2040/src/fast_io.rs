//! A whole-port data bus and a cycle-counted delay for the RP2040.
//!
//! This file needs only `glcd-bus` and `embedded-hal`, so it can be copied into a project on any HAL.

use core::{arch::asm, convert::Infallible};

use embedded_hal::delay::DelayNs;
use glcd_bus::{ReadPort, WritePort};

/// The system clock that [`Delay`] assumes. It is the default of both rp2040-hal and embassy-rp.
/// On a faster clock, waits would be too short until this is raised to match.
pub const CPU_HZ: u32 = 125_000_000;

/// A delay that never returns early, and is at most four cycles late unless it is interrupted.
///
/// It counts the nanoseconds themselves down, which saves the multiplication that
/// `glcd_bus::CycleDelay` makes for each of a bus cycle's waits.
#[derive(Clone, Copy, Debug)]
pub struct Delay;

impl DelayNs for Delay {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        // A turn of the loop is three cycles. The `nop` makes up for the last, untaken branch.
        const TURN_NS: u32 = 3_000_000_000 / CPU_HZ;
        // SAFETY: the loop changes only its own register and the flags.
        unsafe {
            asm!(
                "2: subs {ns}, #{turn}",
                "bhi 2b",
                "nop",
                ns = inout(reg) ns => _,
                turn = const TURN_NS,
                options(nomem, nostack),
            );
        }
    }
}

/// Eight consecutive GPIOs from `D0` up, which change in one store. Other pins are not disturbed.
#[derive(Debug)]
pub struct DataPort<const D0: u32>(());

impl<const D0: u32> DataPort<D0> {
    const MASK: u32 = 0xFF << D0;

    /// How much later than at the module a level can be read: 30 ns for the strobe's way out and
    /// the data's way back through the level shifters, and two cycles in the input synchroniser.
    const READ_LATENCY_NS: u32 = 46;

    /// Takes over the pins, which the HAL must have made SIO inputs, and must then leave alone.
    pub const fn from_sio_inputs() -> Self {
        const { assert!(D0 + 7 < 30, "the RP2040 has no such pins") };
        Self(())
    }
}

impl<const D0: u32> WritePort for DataPort<D0> {
    type Error = Infallible;

    #[inline(always)]
    fn write(&mut self, byte: u8) -> Result<(), Infallible> {
        let changes = Sio::Out.read() ^ (u32::from(byte) << D0);
        Sio::OutXor.write(changes & Self::MASK);
        Sio::EnableSet.write(Self::MASK);
        Ok(())
    }
}

impl<const D0: u32> ReadPort for DataPort<D0> {
    #[inline(always)]
    fn release(&mut self) -> Result<(), Infallible> {
        Sio::EnableClear.write(Self::MASK);
        Ok(())
    }

    #[inline(always)]
    fn read(&mut self) -> Result<u8, Infallible> {
        Delay.delay_ns(Self::READ_LATENCY_NS);
        Ok((Sio::In.read() >> D0) as u8)
    }
}

/// The GPIO registers of the single-cycle I/O block, by offset.
#[derive(Clone, Copy)]
enum Sio {
    In = 0x04,
    Out = 0x10,
    OutXor = 0x1C,
    EnableSet = 0x24,
    EnableClear = 0x28,
}

impl Sio {
    #[inline(always)]
    fn address(self) -> *mut u32 {
        (0xD000_0000 + self as usize) as *mut u32
    }

    #[inline(always)]
    fn read(self) -> u32 {
        // SAFETY: the register exists on every RP2040, and reading it changes nothing.
        unsafe { self.address().read_volatile() }
    }

    #[inline(always)]
    fn write(self, pins: u32) {
        // SAFETY: the XOR, set and clear registers act atomically, and only on the given pins.
        unsafe { self.address().write_volatile(pins) }
    }
}
