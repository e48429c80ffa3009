//! The control pins of the 8080 and 6800 buses.

use embedded_hal::digital::{OutputPin, PinState};

use super::Timing;
use crate::{
    ReadPort, Readable, Register, SelectLines, Wiring, WriteOnly, WritePort, select::set_line,
};

/// The control pins of a [`ParallelBus`](super::ParallelBus) whose data port is `Port`.
///
/// They are [`Pins8080`] or [`Pins6800`] with a readable port, and [`WriteOnly8080`] or
/// [`WriteOnly6800`] with any.
pub trait ControlPins<Port: WritePort>: Levels<Wiring: Access<Port>> {}

impl<Port: WritePort, Pins: Levels<Wiring: Access<Port>>> ControlPins<Port> for Pins {}

/// The control pins of an 8080 bus that polls.
#[derive(Debug)]
pub struct Pins8080<Cd, Wr = Cd, Rd = Cd, Ce = Cd> {
    /// The address line: C/D or A0.
    pub cd: Cd,
    /// The write strobe, active low.
    pub wr: Wr,
    /// The read strobe, active low.
    pub rd: Rd,
    /// Chip enable, active low.
    pub ce: Ce,
}

/// The control pins of an 8080 bus whose RD is tied high.
#[derive(Debug)]
pub struct WriteOnly8080<Cd, Wr = Cd, Ce = Cd> {
    /// The address line: C/D or A0.
    pub cd: Cd,
    /// The write strobe, active low.
    pub wr: Wr,
    /// Chip enable, active low.
    pub ce: Ce,
}

/// The control pins of a 6800 bus that polls.
#[derive(Debug)]
pub struct Pins6800<Rs, Rw = Rs, En = Rs, Cs = (Rs, Rs)> {
    /// The address line: RS, D/I or A0.
    pub rs: Rs,
    /// The direction: high to read.
    pub rw: Rw,
    /// The strobe, active high.
    pub e: En,
    /// The [`SelectLines`], such as `(cs1, cs2)` or `(csa, csb)`.
    pub cs: Cs,
}

/// The control pins of a 6800 bus whose R/W is tied low.
#[derive(Debug)]
pub struct WriteOnly6800<Rs, En = Rs, Cs = (Rs, Rs)> {
    /// The address line: RS, D/I or A0.
    pub rs: Rs,
    /// The strobe, active high.
    pub e: En,
    /// The [`SelectLines`], such as `(cs1, cs2)` or `(csa, csb)`.
    pub cs: Cs,
}

/// The pin changes that both kinds of cycle are made of. Not exported, so it seals `ControlPins`.
pub trait Levels {
    type Error: core::fmt::Debug;
    type Wiring: Wiring;
    const TIMING: Timing;
    const SELECT_LINES: u8;

    fn select(&mut self, levels: u8, changed: u8) -> Result<(), Self::Error>;
    fn address(&mut self, register: Register) -> Result<(), Self::Error>;
    fn write_strobe(&mut self, active: bool) -> Result<(), Self::Error>;

    #[inline]
    fn read_strobe(&mut self, _active: bool) -> Result<(), Self::Error> {
        Ok(())
    }

    #[inline]
    fn direction(&mut self, _reading: bool) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// Lets one engine serve both wirings, while only `Readable` asks for a `ReadPort`.
pub trait Access<Port: WritePort> {
    fn release(port: &mut Port) -> Result<(), Port::Error>;
    fn read(port: &mut Port) -> Result<u8, Port::Error>;
}

impl<Port: ReadPort> Access<Port> for Readable {
    #[inline]
    fn release(port: &mut Port) -> Result<(), Port::Error> {
        port.release()
    }

    #[inline]
    fn read(port: &mut Port) -> Result<u8, Port::Error> {
        port.read()
    }
}

/// The engine checks `READS` first, so these are never reached.
impl<Port: WritePort> Access<Port> for WriteOnly {
    fn release(_: &mut Port) -> Result<(), Port::Error> {
        Ok(())
    }

    fn read(_: &mut Port) -> Result<u8, Port::Error> {
        Ok(0)
    }
}

macro_rules! writes_like_an_8080 {
    () => {
        type Error = Cd::Error;
        const TIMING: Timing = Timing::I8080;
        const SELECT_LINES: u8 = 1;

        #[inline]
        fn select(&mut self, levels: u8, changed: u8) -> Result<(), Cd::Error> {
            set_line(&mut self.ce, 0, levels, changed)
        }

        #[inline]
        fn address(&mut self, register: Register) -> Result<(), Cd::Error> {
            self.cd.set_state(register.level())
        }

        #[inline]
        fn write_strobe(&mut self, active: bool) -> Result<(), Cd::Error> {
            self.wr.set_state(PinState::from(!active))
        }
    };
}

impl<Cd, Wr, Rd, Ce> Levels for Pins8080<Cd, Wr, Rd, Ce>
where
    Cd: OutputPin,
    Wr: OutputPin<Error = Cd::Error>,
    Rd: OutputPin<Error = Cd::Error>,
    Ce: OutputPin<Error = Cd::Error>,
{
    type Wiring = Readable;
    writes_like_an_8080!();

    #[inline]
    fn read_strobe(&mut self, active: bool) -> Result<(), Cd::Error> {
        self.rd.set_state(PinState::from(!active))
    }
}

impl<Cd, Wr, Ce> Levels for WriteOnly8080<Cd, Wr, Ce>
where
    Cd: OutputPin,
    Wr: OutputPin<Error = Cd::Error>,
    Ce: OutputPin<Error = Cd::Error>,
{
    type Wiring = WriteOnly;
    writes_like_an_8080!();
}

macro_rules! writes_like_a_6800 {
    () => {
        type Error = Rs::Error;
        const TIMING: Timing = Timing::M6800;
        const SELECT_LINES: u8 = Cs::COUNT;

        #[inline]
        fn select(&mut self, levels: u8, changed: u8) -> Result<(), Rs::Error> {
            self.cs.set(levels, changed)
        }

        #[inline]
        fn address(&mut self, register: Register) -> Result<(), Rs::Error> {
            self.rs.set_state(register.level())
        }

        #[inline]
        fn write_strobe(&mut self, active: bool) -> Result<(), Rs::Error> {
            self.e.set_state(PinState::from(active))
        }
    };
}

impl<Rs, Rw, En, Cs> Levels for Pins6800<Rs, Rw, En, Cs>
where
    Rs: OutputPin,
    Rw: OutputPin<Error = Rs::Error>,
    En: OutputPin<Error = Rs::Error>,
    Cs: SelectLines<Error = Rs::Error>,
{
    type Wiring = Readable;
    writes_like_a_6800!();

    #[inline]
    fn read_strobe(&mut self, active: bool) -> Result<(), Rs::Error> {
        self.write_strobe(active)
    }

    #[inline]
    fn direction(&mut self, reading: bool) -> Result<(), Rs::Error> {
        self.rw.set_state(PinState::from(reading))
    }
}

impl<Rs, En, Cs> Levels for WriteOnly6800<Rs, En, Cs>
where
    Rs: OutputPin,
    En: OutputPin<Error = Rs::Error>,
    Cs: SelectLines<Error = Rs::Error>,
{
    type Wiring = WriteOnly;
    writes_like_a_6800!();
}
