//! Single pins, and the data lines as one port.

use crate::line::{DATA, Levels};
use crate::{BusError, Line, Sim};
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};

/// How a host pin drives a data line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PinMode {
    /// It drives both levels, from its first write on.
    PushPull,
    /// It drives low, and leaves high to a pull-up.
    OpenDrain,
    /// It starts as an input, and drives only after [`Pin::set_as_output`].
    Switched,
}

/// A host pin wired to one line. Reading it gives the level on the wire.
#[derive(Clone, Debug)]
pub struct Pin {
    sim: Sim,
    line: Line,
    mode: PinMode,
}

/// A host port wired to D0 to D7, which changes them all at one instant.
#[derive(Clone, Debug)]
pub struct Port {
    sim: Sim,
}

/// # Pins
impl Sim {
    /// A push-pull pin. Driving a line that the module lacks is a violation.
    pub fn pin(&self, line: Line) -> Pin {
        Pin {
            sim: self.clone(),
            line,
            mode: PinMode::PushPull,
        }
    }

    /// Pins for D0 to D7.
    pub fn data_pins(&self, mode: PinMode) -> [Pin; 8] {
        if mode == PinMode::OpenDrain {
            let mut board = self.board();
            board.data.pulled_up = 0xFF;
            board.settle();
        }
        Line::DATA.map(|line| Pin {
            mode,
            ..self.pin(line)
        })
    }

    /// A port for D0 to D7. It starts released.
    pub fn port(&self) -> Port {
        Port { sim: self.clone() }
    }
}

impl Pin {
    /// Makes a data pin drive the level that was last written to it.
    ///
    /// # Errors
    /// If a fault strikes.
    pub fn set_as_output(&mut self) -> Result<(), BusError> {
        self.set_data_bit(None, Some(true))
    }

    /// Makes a data pin let go of its line.
    ///
    /// # Errors
    /// If a fault strikes.
    pub fn set_as_input(&mut self) -> Result<(), BusError> {
        self.set_data_bit(None, Some(false))
    }

    #[inline]
    fn set_data_bit(&self, latch: Option<bool>, driven: Option<bool>) -> Result<(), BusError> {
        let set = |bits: u8, to: Option<bool>| {
            to.map_or(bits, |to| Levels::of(self.line, to).over(bits.into()) as u8)
        };
        self.sim.board().operate_gpio(|board| {
            board.data.latch = set(board.data.latch, latch);
            board.data.driven = set(board.data.driven, driven);
            board.settle();
        })
    }
}

impl ErrorType for Pin {
    type Error = BusError;
}

impl OutputPin for Pin {
    #[inline]
    fn set_low(&mut self) -> Result<(), BusError> {
        self.set_state(PinState::Low)
    }

    #[inline]
    fn set_high(&mut self) -> Result<(), BusError> {
        self.set_state(PinState::High)
    }

    fn set_state(&mut self, state: PinState) -> Result<(), BusError> {
        let high = state == PinState::High;
        match self.mode {
            PinMode::PushPull => {
                let (panel, levels) = (self.sim.panel, Levels::of(self.line, high));
                self.sim
                    .board()
                    .operate_gpio(|board| board.drive(panel, levels))
            }
            PinMode::OpenDrain => self.set_data_bit(Some(high), Some(!high)),
            PinMode::Switched => self.set_data_bit(Some(high), None),
        }
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, BusError> {
        let bit = self.line.bit();
        let levels = self.sim.board().operate_gpio(|board| match bit & DATA {
            0 => board.wires(self.sim.panel),
            _ => board.sample().into(),
        })?;
        Ok(levels & bit != 0)
    }

    fn is_low(&mut self) -> Result<bool, BusError> {
        self.is_high().map(|high| !high)
    }
}

impl Port {
    /// Drives all eight lines.
    ///
    /// # Errors
    /// If a fault strikes.
    pub fn drive(&mut self, byte: u8) -> Result<(), BusError> {
        self.sim.board().operate_gpio(|board| {
            (board.data.latch, board.data.driven) = (byte, 0xFF);
            board.settle();
        })
    }

    /// Lets go of all eight lines.
    ///
    /// # Errors
    /// If a fault strikes.
    pub fn release(&mut self) -> Result<(), BusError> {
        self.sim.board().operate_gpio(|board| {
            board.data.driven = 0;
            board.settle();
        })
    }

    /// The levels on the wires, also while the host drives them.
    ///
    /// # Errors
    /// If a fault strikes.
    pub fn read(&mut self) -> Result<u8, BusError> {
        self.sim.board().operate_gpio(|board| board.sample())
    }
}
