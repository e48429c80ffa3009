//! Any of these buses, as a display interface for other drivers.

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};

use crate::{Burst, Bus, Fault, Register, Rules};

/// Lends a [`Bus`] to any driver that takes a `WriteOnlyDataCommand`.
///
/// The chip is selected by one active-low line, and is taken never to be busy.
///
/// [`Spi3Wire::new`](crate::Spi3Wire::new) pads each call with no-operation commands. They would
/// cut off a command whose parameters follow in a later call, as on MIPI controllers, so use
/// [`BitBang3Wire`](crate::BitBang3Wire) for those.
#[derive(Debug)]
pub struct BusInterface<B: Bus> {
    bus: B,
    rules: Rules,
    fault: Option<Fault<B::Error>>,
}

impl<B: Bus> BusInterface<B> {
    /// `nop` is the controller's no-operation command, which pads packed 9-bit words out to whole
    /// bytes. It is 0xE3 on an SSD1306.
    pub const fn new(bus: B, nop: u8) -> Self {
        Self {
            bus,
            rules: Rules::new(1).padded_with(nop),
            fault: None,
        }
    }

    /// The fault behind the last `BusWriteError`, which display-interface cannot carry.
    pub fn take_fault(&mut self) -> Option<Fault<B::Error>> {
        self.fault.take()
    }

    /// Gives the bus back.
    pub fn release(self) -> B {
        self.bus
    }

    fn send(&mut self, register: Register, format: DataFormat<'_>) -> Result<(), DisplayError> {
        use DataFormat::*;
        match format {
            U8(bytes) => self.write(register, bytes),
            U8Iter(bytes) => self.stream(register, bytes),
            U16(words) => self.stream(register, &mut words.iter().flat_map(|w| w.to_ne_bytes())),
            U16BE(words) => self.stream(register, &mut words.iter().flat_map(|w| w.to_be_bytes())),
            U16LE(words) => self.stream(register, &mut words.iter().flat_map(|w| w.to_le_bytes())),
            U16BEIter(words) => self.stream(register, &mut words.flat_map(u16::to_be_bytes)),
            U16LEIter(words) => self.stream(register, &mut words.flat_map(u16::to_le_bytes)),
            _ => Err(DisplayError::DataFormatNotImplemented),
        }
    }

    fn stream(
        &mut self,
        register: Register,
        bytes: &mut dyn Iterator<Item = u8>,
    ) -> Result<(), DisplayError> {
        // A multiple of eight, so that padding comes only at the very end.
        let mut chunk = [0; 64];
        loop {
            let mut used = 0;
            for (slot, byte) in chunk.iter_mut().zip(&mut *bytes) {
                *slot = byte;
                used += 1;
            }
            self.write(register, chunk.get(..used).unwrap_or_default())?;
            if used < chunk.len() {
                return Ok(());
            }
        }
    }

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), DisplayError> {
        self.bus
            .write(&[Burst::new(0, register, bytes)], &self.rules)
            .map_err(|fault| {
                self.fault = Some(fault);
                DisplayError::BusWriteError
            })
    }
}

impl<B: Bus> WriteOnlyDataCommand for BusInterface<B> {
    fn send_commands(&mut self, commands: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(Register::Low, commands)
    }

    fn send_data(&mut self, data: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(Register::High, data)
    }
}
