//! The settings of a KS0108 module.

use super::Ks0108;
use crate::chip::MAX_CHIPS;
use crate::config::{Common, ensure, in_range, setters};
use crate::device::Device;
use crate::interface::{Interface, Parallel, Protocol, Wiring};
use crate::line::Levels;
use crate::panel::Panel;
use crate::{ConfigError, Line, ParallelTiming};
use fastrand::Rng;

const SELECT_LINES: [Line; 6] = [
    Line::Cs1,
    Line::Cs2,
    Line::Cs3,
    Line::Cs4,
    Line::Csa,
    Line::Csb,
];

/// A module of one to four KS0108 chips side by side, each 64 dots wide and 64 high.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ks0108Config {
    pub(crate) common: Common,
    pub(super) selects: Vec<Levels>,
    pub(super) clock_hz: u32,
    pub(super) column_wraps: bool,
    pub(super) reset_clears_address: bool,
    reset_pin: bool,
    highest_code: u8,
}

impl Ks0108Config {
    /// Any select wiring: for each chip from the left, the levels that select it.
    ///
    /// ```
    /// use glcd_sim::{Ks0108Config, Line::Cs1, Sim};
    ///
    /// // One line for two chips.
    /// Sim::try_new(Ks0108Config::new(&[&[(Cs1, false)], &[(Cs1, true)]]))?;
    /// # Ok::<(), glcd_sim::ConfigError>(())
    /// ```
    pub fn new(chips: &[&[(Line, bool)]]) -> Self {
        Self::with_selects(chips.iter().map(|chip| chip.iter().copied().collect()))
    }

    /// One select line per chip, listed from the left, all active at the level `active`.
    pub fn one_line_each(lines: &[Line], active: bool) -> Self {
        Self::with_selects(lines.iter().map(|&line| Levels::of(line, active)))
    }

    /// Two encoded lines. Each chip, from the left, has a code: CSB is its bit 1 and CSA its bit 0.
    pub fn encoded(codes: &[u8]) -> Self {
        let levels =
            |code: &u8| Levels::of(Line::Csb, code & 2 != 0).with(Line::Csa, code & 1 != 0);
        Self {
            highest_code: codes.iter().copied().max().unwrap_or(0),
            ..Self::with_selects(codes.iter().map(levels))
        }
    }

    /// The SCH 128x64 module: CS1 (left) and CS2, active high, and a reset pin.
    pub fn module_128x64() -> Self {
        Self::one_line_each(&[Line::Cs1, Line::Cs2], true)
    }

    /// The ET-G19264A: CSB,CSA = 00 left, 01 middle, 10 right, and no reset pin.
    pub fn module_192x64() -> Self {
        Self::encoded(&[0b00, 0b01, 0b10]).reset_pin(false)
    }

    setters! {
        /// The chips' clock, from 50 to 400 kHz. The default is 250 kHz.
        clock_hz: u32,
        /// Whether the module has [`Line::Rst`]. The default is that it has.
        reset_pin: bool,
        /// Unknown: whether the column goes from 63 to 0 (the default) or stays at 63.
        column_wraps: bool,
        /// Unknown: whether reset clears the page and column. The default is that it does not.
        reset_clears_address: bool,
    }

    fn with_selects(selects: impl Iterator<Item = Levels>) -> Self {
        Self {
            common: Common::DEFAULT,
            selects: selects.collect(),
            clock_hz: 250_000,
            column_wraps: true,
            reset_clears_address: false,
            reset_pin: true,
            highest_code: 0,
        }
    }

    pub(crate) fn check(&self) -> Result<(), ConfigError> {
        let chips = u32::try_from(self.selects.len()).unwrap_or(u32::MAX);
        in_range("the number of chips", chips, 1..=MAX_CHIPS as u32)?;
        in_range("the clock in hertz", self.clock_hz, 50_000..=400_000)?;
        in_range("a select code", self.highest_code.into(), 0..=3)?;
        let wiring = self.wiring();
        let mut lines = Line::each_in(wiring.select_lines());
        if let Some(line) = lines.find(|line| !SELECT_LINES.contains(line)) {
            return Err(ConfigError::Line(line));
        }
        let separable = (0..chips).all(|chip| wiring.pattern_for(1 << chip).is_some());
        ensure(
            separable,
            "the selects must be able to pick each chip alone",
        )
    }

    fn wiring(&self) -> Wiring {
        Wiring {
            protocol: Protocol::M6800,
            command: Levels::of(Line::Rs, false),
            selects: self.selects.clone(),
        }
    }

    pub(crate) fn build(self) -> Panel {
        let bus = Parallel::new(self.wiring(), ParallelTiming::KS0108.scaled(self.common));
        let (mut rng, reset_pin) = (Rng::with_seed(self.common.seed), self.reset_pin);
        let device = Device::new(Ks0108::new(self, &mut rng), rng);
        Panel::new(Interface::Parallel(bus), device, reset_pin)
    }
}
