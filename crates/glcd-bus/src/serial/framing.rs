//! Turns bursts into the bytes of 3-wire SPI transactions.

use crate::{Burst, Register};

/// Eight 9-bit words make nine bytes.
const GROUP: usize = 9;

/// Room for one transaction: 96 words.
pub(super) const TRANSACTION: usize = 12 * GROUP;

type Buffer = [u8; TRANSACTION];

#[derive(Clone, Copy, Debug)]
pub(super) enum Framing {
    NineBit,
    Counted(fn(usize) -> [u8; 3]),
}

pub(super) struct Packer<'a> {
    framing: Framing,
    filler: u8,
    current: Burst<'a>,
    waiting: core::slice::Iter<'a, Burst<'a>>,
}

impl<'a> Packer<'a> {
    pub fn new(framing: Framing, bursts: &'a [Burst<'a>], filler: u8) -> Self {
        let current = Burst::new(0, Register::Low, &[]);
        Self {
            framing,
            filler,
            current,
            waiting: bursts.iter(),
        }
    }

    /// The next transaction, until everything is packed.
    pub fn next<'b>(&mut self, buffer: &'b mut Buffer) -> Option<&'b [u8]> {
        let used = match self.framing {
            Framing::NineBit => self.pack_words(buffer),
            Framing::Counted(header) => self.pack_counted(buffer, header),
        };
        buffer.get(..used).filter(|bytes| !bytes.is_empty())
    }

    /// Moves on to a burst that has bytes left, if there is one.
    fn has_more(&mut self) -> bool {
        while self.current.bytes.is_empty() {
            match self.waiting.next() {
                Some(burst) => self.current = *burst,
                None => return false,
            }
        }
        true
    }

    fn take(&mut self, most: usize) -> &'a [u8] {
        let bytes = self.current.bytes;
        let (taken, rest) = bytes.split_at_checked(most).unwrap_or((bytes, &[]));
        self.current.bytes = rest;
        taken
    }

    fn next_word(&mut self) -> u32 {
        self.has_more();
        match self.take(1) {
            [byte] => u32::from(self.current.register == Register::High) << 8 | u32::from(*byte),
            _ => self.filler.into(),
        }
    }

    fn pack_words(&mut self, buffer: &mut Buffer) -> usize {
        let mut used = 0;
        for group in buffer.chunks_exact_mut(GROUP) {
            let (true, [leading @ .., last]) = (self.has_more(), group) else {
                break;
            };
            let mut bits = 0;
            for (spare, byte) in (1..).zip(leading) {
                bits = bits << 9 | self.next_word();
                *byte = (bits >> spare) as u8;
            }
            *last = bits as u8;
            used += GROUP;
        }
        used
    }

    /// A count and its data never straddle two transactions: what chip select does to a count
    /// is unknown.
    fn pack_counted(&mut self, buffer: &mut Buffer, header: fn(usize) -> [u8; 3]) -> usize {
        let size = buffer.len();
        let mut free = buffer.iter_mut();
        while free.len() > 3 && self.has_more() {
            let bytes = self.take(free.len() - 3);
            let count = (self.current.register == Register::High).then(|| header(bytes.len()));
            for (byte, slot) in count.iter().flatten().chain(bytes).zip(&mut free) {
                *slot = *byte;
            }
        }
        size - free.len()
    }
}
