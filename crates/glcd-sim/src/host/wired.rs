//! Buses from `glcd-bus`, already wired to a module.

use crate::{BusError, Delay, Line, Pin, Port, Sim, SpiDevice};
use glcd_bus::{
    BitBang3Wire, CsHold, ParallelBus, Pins3Wire, Pins6800, Pins8080, ReadPort, SelectLines,
    Spi3Wire, WriteOnly6800, WriteOnly8080, WritePort,
};

/// The fastest SPI clock that an ST7527 takes: a period of 300 ns.
const TOP_SPI_HZ: u32 = 3_333_333;

/// A module's select pins, in the order CS1 to CS4, CSA, CSB. A select table may use more lines
/// than the module has: those go nowhere.
#[derive(Clone, Debug)]
pub struct SelectPins(Vec<Pin>);

/// # Ready-wired buses
///
/// Each has default timings, an exact delay, and pins that cost no time.
impl Sim {
    /// An 8080 bus that polls.
    pub fn bus_8080(&self) -> ParallelBus<Port, Pins8080<Pin>, Delay> {
        let WriteOnly8080 { cd, wr, ce } = self.pins_8080();
        let rd = self.pin(Line::Rd);
        ParallelBus::new(self.port(), Pins8080 { cd, wr, rd, ce }, self.delay())
    }

    /// An 8080 bus with RD tied high.
    pub fn write_only_8080(&self) -> ParallelBus<Port, WriteOnly8080<Pin>, Delay> {
        ParallelBus::new(self.port(), self.pins_8080(), self.delay())
    }

    /// A 6800 bus that polls.
    pub fn bus_6800(&self) -> ParallelBus<Port, Pins6800<Pin, Pin, Pin, SelectPins>, Delay> {
        let WriteOnly6800 { rs, e, cs } = self.pins_6800();
        let rw = self.pin(Line::Rw);
        ParallelBus::new(self.port(), Pins6800 { rs, rw, e, cs }, self.delay())
    }

    /// A 6800 bus with R/W tied low.
    pub fn write_only_6800(&self) -> ParallelBus<Port, WriteOnly6800<Pin, Pin, SelectPins>, Delay> {
        ParallelBus::new(self.port(), self.pins_6800(), self.delay())
    }

    /// 9-bit words over an SPI device, at the ST7527's top clock.
    pub fn spi_3wire(&self) -> Spi3Wire<SpiDevice, Delay> {
        let device = self.spi_device(TOP_SPI_HZ).without_select_delays();
        Spi3Wire::new(device, self.delay(), CsHold::BY_DELAY)
    }

    /// 9-bit words on three pins.
    pub fn bit_bang_3wire(&self) -> BitBang3Wire<Pins3Wire<Pin>, Delay> {
        let [sda, scl, csb] = [Line::Sda, Line::Scl, Line::Csb].map(|line| self.pin(line));
        BitBang3Wire::new(Pins3Wire { sda, scl, csb }, self.delay())
    }

    /// The select pins that this module has.
    pub fn select_pins(&self) -> SelectPins {
        use Line::{Cs1, Cs2, Cs3, Cs4, Csa, Csb};
        let lines = self.lines().into_iter();
        let selects = lines.filter(|line| matches!(line, Cs1 | Cs2 | Cs3 | Cs4 | Csa | Csb));
        SelectPins(selects.map(|line| self.pin(line)).collect())
    }

    fn pins_8080(&self) -> WriteOnly8080<Pin> {
        WriteOnly8080 {
            cd: self.pin_or(Line::Cd, Line::A0),
            wr: self.pin(Line::Wr),
            ce: self.pin_or(Line::Ce, Line::Csb),
        }
    }

    fn pins_6800(&self) -> WriteOnly6800<Pin, Pin, SelectPins> {
        WriteOnly6800 {
            rs: self.pin_or(Line::Rs, Line::A0),
            e: self.pin(Line::E),
            cs: self.select_pins(),
        }
    }

    fn pin_or(&self, line: Line, on_an_st7527: Line) -> Pin {
        let has_line = self.lines().contains(&line);
        self.pin(if has_line { line } else { on_an_st7527 })
    }
}

impl SelectLines for SelectPins {
    type Error = BusError;
    const COUNT: u8 = 6;

    fn set(&mut self, levels: u8, changed: u8) -> Result<(), BusError> {
        for (line, pin) in self.0.iter_mut().enumerate() {
            (pin,).set(levels >> line, changed >> line)?;
        }
        Ok(())
    }
}

impl WritePort for Port {
    type Error = BusError;

    fn write(&mut self, byte: u8) -> Result<(), BusError> {
        self.drive(byte)
    }
}

impl ReadPort for Port {
    fn release(&mut self) -> Result<(), BusError> {
        Port::release(self)
    }

    fn read(&mut self) -> Result<u8, BusError> {
        Port::read(self)
    }
}
