//! The wires of a module. Inside the crate, a set of lines or levels is one bit per line.

use std::fmt;

/// The bits of D0 to D7.
pub(crate) const DATA: u32 = 0xFF;
/// Set beside the levels while some data line is neither driven nor pulled up by the host.
pub(crate) const UNDRIVEN: u32 = 1 << 31;

macro_rules! lines {
    ($($line:ident $name:literal $doc:literal,)*) => {
        /// A signal pin of a module. [`Sim::lines`](crate::Sim::lines) tells which ones a module has.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Line {
            $(#[doc = $doc] $line,)*
        }

        impl Line {
            const ALL: &[Line] = &[$(Line::$line),*];

            /// The name on the datasheet and in a VCD trace.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Line::$line => $name,)*
                }
            }
        }
    };
}

lines! {
    D0 "D0" "Data bit 0.",
    D1 "D1" "Data bit 1.",
    D2 "D2" "Data bit 2.",
    D3 "D3" "Data bit 3.",
    D4 "D4" "Data bit 4.",
    D5 "D5" "Data bit 5.",
    D6 "D6" "Data bit 6.",
    D7 "D7" "Data bit 7.",
    Cd "CD" "T6963C: high for commands and status, low for data.",
    Wr "WR" "8080 bus: write strobe, active low.",
    Rd "RD" "8080 bus: read strobe, active low.",
    Ce "CE" "T6963C: chip enable, active low.",
    Rs "RS" "KS0108: high for data, low for commands and status.",
    Rw "RW" "6800 bus: high to read, low to write.",
    E "E" "6800 bus: strobe, active high.",
    Cs1 "CS1" "KS0108: first select.",
    Cs2 "CS2" "KS0108: second select.",
    Cs3 "CS3" "KS0108: third select.",
    Cs4 "CS4" "KS0108: fourth select.",
    Sda "SDA" "ST7527: serial data.",
    Scl "SCL" "ST7527: serial clock.",
    A0 "A0" "ST7527 on 4-wire SPI or a parallel bus: high for data, low for commands and status.",
    Csa "CSA" "KS0108: low bit of an encoded select.",
    Csb "CSB" "KS0108: high bit of an encoded select. ST7527: chip select, active low.",
    Rst "RST" "T6963C and KS0108: reset, active low.",
    Resb "RESB" "ST7527: reset, active low.",
}

impl Line {
    /// D0 to D7, in that order.
    pub const DATA: [Line; 8] = {
        use Line::*;
        [D0, D1, D2, D3, D4, D5, D6, D7]
    };

    pub(crate) const fn bit(self) -> u32 {
        1 << self as u32
    }

    pub(crate) fn each_in(mask: u32) -> impl Iterator<Item = Line> {
        let all = Self::ALL.iter().copied();
        all.filter(move |line| mask & line.bit() != 0)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Some lines, and a level for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Levels {
    pub mask: u32,
    pub high: u32,
}

impl Levels {
    pub fn of(line: Line, high: bool) -> Self {
        Self::default().with(line, high)
    }

    pub fn with(self, line: Line, high: bool) -> Self {
        Self {
            mask: self.mask | line.bit(),
            high: (self.high & !line.bit()) | (u32::from(high) * line.bit()),
        }
    }

    pub fn hold_in(self, levels: u32) -> bool {
        levels & self.mask == self.high
    }

    pub fn over(self, levels: u32) -> u32 {
        (levels & !self.mask) | self.high
    }
}

impl FromIterator<(Line, bool)> for Levels {
    fn from_iter<I: IntoIterator<Item = (Line, bool)>>(pairs: I) -> Self {
        let pairs = pairs.into_iter();
        pairs.fold(Self::default(), |all, (line, high)| all.with(line, high))
    }
}
