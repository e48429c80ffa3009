//! A display that learns of bytes only through a frame's change tracking.

use std::marker::PhantomData;

use glcd_frame::{Packing, driver::Packed};

pub struct Glass<F> {
    pub ram: Vec<u8>,
    frame: PhantomData<F>,
}

impl<F: Packed> Glass<F> {
    /// Its RAM starts as rubbish.
    pub fn new() -> Self {
        Self {
            ram: vec![0xA5; F::LINES * F::STRIDE],
            frame: PhantomData,
        }
    }

    /// Sends up to `runs` runs, as a driver does, and returns the index of each byte sent.
    pub fn flush(&mut self, frame: &mut F, max_gap: usize, runs: usize) -> Vec<usize> {
        let (mut line, mut sent) = (0, Vec::new());
        for _ in 0..runs {
            let Some(run) = frame.next_run(line..F::LINES, 0..F::STRIDE, max_gap) else {
                break;
            };
            line = run.line;
            for column in run.columns.clone() {
                self.ram[line * F::STRIDE + column] = frame.line(line)[column];
                sent.push(line * F::STRIDE + column);
            }
            assert!(sent.len() <= self.ram.len(), "bytes are sent twice");
            frame.mark_sent(&run);
        }
        sent
    }

    /// The dots row by row, with the RAM's row `top` first.
    pub fn dots(&self, top: usize) -> Vec<bool> {
        let dots = F::WIDTH * F::HEIGHT;
        let is_on = |dot| {
            let (byte, bit) = Self::place((dot + top * F::WIDTH) % dots);
            self.ram[byte] >> bit & 1 != 0
        };
        (0..dots).map(is_on).collect()
    }

    /// The byte and bit of a dot, as the controllers' datasheets have them.
    pub fn place(dot: usize) -> (usize, usize) {
        let (x, y) = (dot % F::WIDTH, dot / F::WIDTH);
        if F::Packing::PAGED {
            (y / 8 * F::WIDTH + x, y % 8)
        } else {
            (y * F::WIDTH.div_ceil(8) + x / 8, 7 - x % 8)
        }
    }
}
