//! Any display interface, as a bus for these drivers.

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_hal::delay::DelayNs;

use crate::{
    Burst, Bus, Fault, Register, Rules, SelectLines, WireError,
    WireError::{Control, Data},
    WriteOnly,
};

/// Runs a driver write-only on any `WriteOnlyDataCommand`, such as an STM32's FSMC.
///
/// The interface times the strobes, and this bus waits out the chip's busy time after each byte.
///
/// `send_commands` is taken to drive the address line low, and `send_data` high. Wire that line
/// straight to the module: a T6963C, whose C/D is high for commands, gets its commands through
/// `send_data`.
#[derive(Debug)]
pub struct InterfaceBus<Di, Delay, Cs = ()> {
    interface: Di,
    delay: Delay,
    cs: Cs,
}

/// From the select lines to a strobe, with room for a slow clone.
const SELECT_SETUP_NS: u32 = 300;

impl<Di: WriteOnlyDataCommand, Delay: DelayNs> InterfaceBus<Di, Delay> {
    /// A bus to one chip, which the interface selects by itself.
    pub const fn new(interface: Di, delay: Delay) -> Self {
        Self {
            interface,
            delay,
            cs: (),
        }
    }

    /// Adds select lines on GPIO, for a module with several chips.
    pub fn with_select<Cs: SelectLines>(self, cs: Cs) -> InterfaceBus<Di, Delay, Cs> {
        InterfaceBus {
            interface: self.interface,
            delay: self.delay,
            cs,
        }
    }
}

impl<Di: WriteOnlyDataCommand, Delay: DelayNs, Cs: SelectLines> InterfaceBus<Di, Delay, Cs> {
    /// Gives the parts back.
    pub fn release(self) -> (Di, Delay, Cs) {
        (self.interface, self.delay, self.cs)
    }

    fn send(&mut self, burst: &Burst<'_>, busy_ns: u32) -> Result<(), <Self as Bus>::Error> {
        if Cs::COUNT > 0 {
            self.cs.set(burst.select, 0xFF).map_err(Control)?;
            self.delay.delay_ns(SELECT_SETUP_NS);
        }
        for bytes in burst
            .bytes
            .chunks(if busy_ns == 0 { usize::MAX } else { 1 })
        {
            let sent = match burst.register {
                Register::Low => self.interface.send_commands(DataFormat::U8(bytes)),
                Register::High => self.interface.send_data(DataFormat::U8(bytes)),
            };
            if busy_ns > 0 {
                self.delay.delay_ns(busy_ns);
            }
            sent.map_err(Data)?;
        }
        Ok(())
    }
}

impl<Di: WriteOnlyDataCommand, Delay: DelayNs, Cs: SelectLines> Bus
    for InterfaceBus<Di, Delay, Cs>
{
    type Error = WireError<DisplayError, Cs::Error>;
    type Wiring = WriteOnly;
    const SELECT_LINES: u8 = if Cs::COUNT == 0 { 1 } else { Cs::COUNT };

    fn write(&mut self, bursts: &[Burst<'_>], rules: &Rules) -> Result<(), Fault<Self::Error>> {
        let sent = bursts
            .iter()
            .try_for_each(|burst| self.send(burst, rules.busy_ns));
        Ok(sent.and(self.cs.set(rules.idle, 0xFF).map_err(Control))?)
    }

    fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns);
    }
}
