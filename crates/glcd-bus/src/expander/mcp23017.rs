//! A parallel module behind an MCP23017.

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{ControlMap, transfer_ns};
use crate::{Burst, Bus, Fault, Register, Rules, WriteOnly};

const IODIRA: u8 = 0x00;
const IOCON: u8 = 0x0A;
const OLATA: u8 = 0x14;
const OLATB: u8 = 0x15;
/// With SEQOP set, successive bytes go to ports A and B in turn.
const SEQOP: u8 = 0x20;

/// A write-only parallel bus on an MCP23017: D0 to D7 on port A, and a [`ControlMap`] on port B.
///
/// A bus cycle takes four I2C bytes, and one transaction of at most 255 bytes carries up to 63
/// cycles. The bus does not poll, because the expander's GPA7 must not be an input, and because
/// a cycle over I2C mostly outlasts the chip's busy time.
#[derive(Debug)]
pub struct Mcp23017Bus<I, Delay> {
    i2c: I,
    delay: Delay,
    address: u8,
    map: ControlMap,
    /// How long each state of the two ports lasts.
    state_ns: u32,
    /// False at first and after an error, when the expander may have been left in mid-strobe.
    parked: bool,
}

/// A register address, then states of ports A and B. Some I2C peripherals count only to 255.
const TRANSACTION: usize = 1 + 2 * 127;

/// The most states spent on waiting for a busy chip. A longer wait leaves the I2C bus free.
const MOST_RESTS: u32 = 8;

struct Transaction {
    bytes: [u8; TRANSACTION],
    used: usize,
}

impl<I: I2c, Delay: DelayNs> Mcp23017Bus<I, Delay> {
    /// A bus on the expander at `address`, with I2C running at no more than `clock_hz`.
    pub const fn new(i2c: I, address: u8, clock_hz: u32, map: ControlMap, delay: Delay) -> Self {
        let state_ns = transfer_ns(18, clock_hz);
        Self {
            i2c,
            delay,
            address,
            map,
            state_ns,
            parked: false,
        }
    }

    /// Gives the parts back.
    pub fn release(self) -> (I, Delay) {
        (self.i2c, self.delay)
    }

    /// Ends any strobe with the other lines as they are, and then sets the expander up.
    fn park(&mut self, rules: &Rules) -> Result<(), I::Error> {
        let mut control = [0];
        self.i2c.write_read(self.address, &[OLATB], &mut control)?;
        let ended = self.map.end_strobe(u8::from_le_bytes(control));
        self.i2c.write(self.address, &[OLATB, ended])?;
        self.delay.delay_ns(rules.busy_ns);
        // The levels are latched before the pins become outputs, so that no strobe slips out.
        let idle = self.map.resting(rules.idle, Register::Low);
        self.i2c.write(self.address, &[IOCON, SEQOP])?;
        self.i2c.write(self.address, &[OLATA, 0, idle])?;
        self.i2c.write(self.address, &[IODIRA, 0, 0])
    }

    fn push(&mut self, pending: &mut Transaction, data: u8, control: u8) -> Result<(), I::Error> {
        if pending.used == pending.bytes.len() {
            self.send(pending)?;
        }
        if let Some([a, b, ..]) = pending.bytes.get_mut(pending.used..) {
            (*a, *b) = (data, control);
            pending.used += 2;
        }
        Ok(())
    }

    fn send(&mut self, pending: &mut Transaction) -> Result<(), I::Error> {
        match pending
            .bytes
            .get(..core::mem::replace(&mut pending.used, 1))
        {
            Some(bytes @ [_, _, ..]) => self.i2c.write(self.address, bytes),
            _ => Ok(()),
        }
    }
}

impl<I: I2c, Delay: DelayNs> Bus for Mcp23017Bus<I, Delay> {
    type Error = I::Error;
    type Wiring = WriteOnly;
    const SELECT_LINES: u8 = 4;

    fn write(&mut self, bursts: &[Burst<'_>], rules: &Rules) -> Result<(), Fault<I::Error>> {
        if !core::mem::take(&mut self.parked) {
            self.park(rules)?;
        }
        // Repeating a state passes time without ending the transaction.
        let rests = rules.busy_ns.div_ceil(self.state_ns.max(1)).max(1);
        let mut pending = Transaction {
            bytes: [OLATA; TRANSACTION],
            used: 1,
        };
        for burst in bursts.iter().filter(|burst| !burst.bytes.is_empty()) {
            let control = self.map.resting(burst.select, burst.register);
            self.push(&mut pending, 0, control)?;
            for &byte in burst.bytes {
                self.push(&mut pending, byte, control ^ self.map.strobe)?;
                self.push(&mut pending, byte, control)?;
                if rests > MOST_RESTS {
                    self.send(&mut pending)?;
                    self.delay.delay_ns(rules.busy_ns);
                } else {
                    (1..rests).try_for_each(|_| self.push(&mut pending, byte, control))?;
                }
            }
        }
        self.push(&mut pending, 0, self.map.resting(rules.idle, Register::Low))?;
        self.send(&mut pending)?;
        self.parked = true;
        Ok(())
    }

    fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns);
    }
}
