//! A microcontroller's pins: GPIO, and the waveform of an SPI peripheral.
//!
//! Neither emulator has SPI pins. So the words written to the data register are tapped, and their
//! edges are made here from the configured clock and mode. Times are in picoseconds.

use std::collections::VecDeque;

use crate::{Circuit, Pins};

pub const PS_PER_NS: u64 = 1_000;
pub const PS_PER_SECOND: u64 = 1_000_000_000_000;

/// What an SPI peripheral's registers say about its words.
pub struct SpiFormat {
    pub bits: u32,
    pub period_ps: u64,
    /// CPHA: data changes on a clock's first edge, and is sampled on its second.
    pub second_edge: bool,
}

/// Who controls each pin.
#[derive(Clone, Copy, Default)]
pub struct Routing {
    pub gpio: Pins,
    pub sck: u32,
    pub mosi: u32,
    /// CPOL.
    pub sck_idles_high: bool,
}

#[derive(Clone, Copy, Default)]
struct SpiLines {
    clock_active: bool,
    data: bool,
}

pub struct Pads<C> {
    pub circuit: C,
    routing: Routing,
    spi: SpiLines,
    spi_edges: VecDeque<(u64, SpiLines)>,
    /// When each word that has not been read back will have been shifted out.
    spi_word_ends: VecDeque<u64>,
    pins: Pins,
}

impl<C: Circuit> Pads<C> {
    pub fn new(circuit: C) -> Self {
        Self {
            circuit,
            routing: Routing::default(),
            spi: SpiLines::default(),
            spi_edges: VecDeque::new(),
            spi_word_ends: VecDeque::new(),
            pins: Pins::default(),
        }
    }

    pub fn route(&mut self, now: u64, routing: Routing) {
        self.catch_up(now);
        self.routing = routing;
        self.publish(now);
    }

    /// The level of every pin, as it was `latency` ago.
    pub fn levels(&mut self, now: u64, latency: u64) -> u32 {
        self.catch_up(now);
        let outside = self.circuit.sample(now.saturating_sub(latency) / PS_PER_NS);
        self.pins.high | outside & !self.pins.driven
    }

    pub fn finished(&mut self, now: u64) -> bool {
        self.catch_up(now);
        self.circuit.finished(now / PS_PER_NS)
    }

    /// Shifts `word` out from its top bit, after those that are already waiting.
    pub fn send(&mut self, now: u64, word: u32, format: &SpiFormat) {
        let mut at = self.spi_edges.back().map_or(now, |&(end, _)| end.max(now));
        let mut data = false;
        for bit in (0..format.bits).rev() {
            data = word >> bit & 1 == 1;
            for clock_active in [format.second_edge, !format.second_edge] {
                self.spi_edges
                    .push_back((at, SpiLines { clock_active, data }));
                at += format.period_ps / 2;
            }
        }
        self.spi_edges.push_back((
            at,
            SpiLines {
                clock_active: false,
                data,
            },
        ));
        self.spi_word_ends.push_back(at);
    }

    /// The words that are being shifted out, or wait for it.
    pub fn words_unsent(&self, now: u64) -> usize {
        self.spi_word_ends
            .iter()
            .rev()
            .take_while(|&&end| end > now)
            .count()
    }

    /// Whether a word has been clocked in, as one is for each that goes out.
    pub fn has_received(&self, now: u64) -> bool {
        self.spi_word_ends.front().is_some_and(|&end| end <= now)
    }

    /// Reads the data register. Nothing is wired to MISO, so the word is zero.
    pub fn receive(&mut self, now: u64) -> u32 {
        if self.has_received(now) {
            self.spi_word_ends.pop_front();
        }
        0
    }

    /// Drops the received words beyond the `depth` that the peripheral can hold.
    pub fn limit_received(&mut self, now: u64, depth: usize) {
        let received = self.spi_word_ends.len() - self.words_unsent(now);
        self.spi_word_ends.drain(..received.saturating_sub(depth));
    }

    fn catch_up(&mut self, now: u64) {
        while let Some(&(at, lines)) = self.spi_edges.front().filter(|(at, _)| *at <= now) {
            self.spi_edges.pop_front();
            self.spi = lines;
            self.publish(at);
        }
    }

    fn publish(&mut self, at: u64) {
        let Routing {
            gpio,
            sck,
            mosi,
            sck_idles_high,
        } = self.routing;
        let clock = if self.spi.clock_active != sck_idles_high {
            sck
        } else {
            0
        };
        let data = if self.spi.data { mosi } else { 0 };
        let pins = Pins {
            driven: gpio.driven | sck | mosi,
            high: gpio.high & gpio.driven | clock | data,
        };
        if pins != self.pins {
            self.pins = pins;
            self.circuit.drive(at / PS_PER_NS, pins);
        }
    }
}

/// A mask of the pins below `count` that pass `test`.
pub fn pins_where(count: usize, test: impl Fn(usize) -> bool) -> u32 {
    (0..count)
        .filter(|&pin| test(pin))
        .map(|pin| 1 << pin)
        .sum()
}
