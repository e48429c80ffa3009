//! A port made of functions that reach the GPIO registers directly.

use core::convert::Infallible;

use super::{ReadPort, WritePort};

/// A port that is written in one store: the fastest kind.
///
/// ```
/// # use core::cell::Cell;
/// # let (out, enable, input) = (Cell::new(0), Cell::new(0), Cell::new(0));
/// use glcd_bus::FnPort;
///
/// let write_only = FnPort::new(|byte| out.set(byte));
///
/// let readable = FnPort::new(|byte| { out.set(byte); enable.set(0xFF) })
///     .readable(|| enable.set(0x00), || input.get());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct FnPort<Write = fn(u8), Release = (), Read = ()> {
    write: Write,
    release: Release,
    read: Read,
}

impl<Write: FnMut(u8)> FnPort<Write> {
    /// A write-only port. `write` does the work of [`WritePort::write`].
    pub const fn new(write: Write) -> Self {
        Self {
            write,
            release: (),
            read: (),
        }
    }

    /// Adds the work of [`ReadPort::release`] and [`ReadPort::read`].
    pub fn readable<Release: FnMut(), Read: FnMut() -> u8>(
        self,
        release: Release,
        read: Read,
    ) -> FnPort<Write, Release, Read> {
        FnPort {
            write: self.write,
            release,
            read,
        }
    }
}

impl<Write: FnMut(u8), Release, Read> WritePort for FnPort<Write, Release, Read> {
    type Error = Infallible;

    #[inline]
    fn write(&mut self, byte: u8) -> Result<(), Infallible> {
        (self.write)(byte);
        Ok(())
    }
}

impl<Write: FnMut(u8), Release: FnMut(), Read: FnMut() -> u8> ReadPort
    for FnPort<Write, Release, Read>
{
    #[inline]
    fn release(&mut self) -> Result<(), Infallible> {
        (self.release)();
        Ok(())
    }

    #[inline]
    fn read(&mut self) -> Result<u8, Infallible> {
        Ok((self.read)())
    }
}
