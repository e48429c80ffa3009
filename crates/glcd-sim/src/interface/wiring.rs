//! What the control lines of a parallel module mean.

use crate::line::{DATA, Levels};
use crate::{Kind, Line};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Protocol {
    /// RD and WR strobe, low.
    I8080,
    /// E strobes, high, and R/W gives the direction.
    M6800,
}

pub(crate) struct Wiring {
    pub protocol: Protocol,
    /// The level of the register-select line that means a command.
    pub command: Levels,
    /// For each chip, the levels that select it.
    pub selects: Vec<Levels>,
}

impl Wiring {
    pub fn select_lines(&self) -> u32 {
        self.selects.iter().fold(0, |all, chip| all | chip.mask)
    }

    /// The lines that must be steady around a strobe.
    pub fn address_lines(&self) -> u32 {
        match self.protocol {
            Protocol::I8080 => self.command.mask,
            Protocol::M6800 => self.command.mask | Line::Rw.bit() | self.select_lines(),
        }
    }

    #[inline]
    pub fn selected(&self, levels: u32) -> u8 {
        let chips = self.selects.iter().rev();
        chips.fold(0, |all, chip| (all << 1) | u8::from(chip.hold_in(levels)))
    }

    /// Whether a write strobe and a read strobe are active, if some chip is selected.
    #[inline]
    pub fn strobes(&self, levels: u32) -> (bool, bool) {
        let high = |line: Line| levels & line.bit() != 0;
        match self.protocol {
            Protocol::I8080 => (!high(Line::Wr), !high(Line::Rd)),
            Protocol::M6800 => (
                high(Line::E) && !high(Line::Rw),
                high(Line::E) && high(Line::Rw),
            ),
        }
    }

    pub fn kind(&self, levels: u32) -> Kind {
        match self.command.hold_in(levels) {
            true => Kind::Command,
            false => Kind::Data,
        }
    }

    /// The strobe and direction lines for a write, with the strobe active or at rest.
    pub fn write_strobe(&self, active: bool) -> Levels {
        match self.protocol {
            Protocol::I8080 => Levels::of(Line::Rd, true).with(Line::Wr, !active),
            Protocol::M6800 => Levels::of(Line::Rw, false).with(Line::E, active),
        }
    }

    /// Levels of the select lines that pick exactly `chips`.
    pub fn pattern_for(&self, chips: u8) -> Option<u32> {
        let lines = self.select_lines();
        // Counts upward through the subsets of `lines`.
        let next = |&pattern: &u32| (pattern != lines).then(|| pattern.wrapping_sub(lines) & lines);
        std::iter::successors(Some(0), next).find(|&pattern| self.selected(pattern) == chips)
    }

    pub fn idle(&self) -> Levels {
        let strobe = self.write_strobe(false);
        Levels {
            mask: DATA | strobe.mask | self.command.mask | self.select_lines(),
            high: strobe.high | self.pattern_for(0).unwrap_or(0),
        }
    }
}
