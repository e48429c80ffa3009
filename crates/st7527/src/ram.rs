//! Direct access to the chip's RAM.

use embedded_hal::digital::OutputPin;
use glcd_bus::{Burst, Bus, ReadBus, Rules};
use glcd_frame::driver::{Packed, Source};

use crate::{
    Command, Error, Panel, St7527,
    error::Outcome,
    job::Bytes,
    packet::{DATA, IDLE, Packet, SELECTED},
    protocol::Tasks,
};

impl<B: Bus, P: Panel, R: OutputPin> St7527<B, P, R> {
    /// Writes `bytes` to `page` from panel column `x` on. As in a frame, bit 0 is on top.
    pub fn write_ram(&mut self, page: usize, x: usize, bytes: &[u8]) -> Outcome<B::Error, R> {
        let (page, x) = self.locate(page, x, bytes.len())?;
        self.settle()?;
        self.transfer(Bytes { page, x, bytes })
    }
}

#[cfg(feature = "async")]
impl<B: glcd_bus::AsyncBus, P: Panel, R: OutputPin> St7527<B, P, R> {
    /// As [`write_ram`](Self::write_ram), but what a dropped future left unsent stays unsent.
    pub async fn write_ram_async(
        &mut self,
        page: usize,
        x: usize,
        bytes: &[u8],
    ) -> Outcome<B::Error, R> {
        let (page, x) = self.locate(page, x, bytes.len())?;
        self.settle_async().await?;
        self.transfer_async(Bytes { page, x, bytes }).await
    }
}

impl<B: Bus, P: Panel, R: OutputPin> St7527<B, P, R> {
    /// Fills `buffer` from `page`, from panel column `x` on.
    pub fn read_ram(&mut self, page: usize, x: usize, buffer: &mut [u8]) -> Outcome<B::Error, R>
    where
        B: ReadBus,
    {
        let Some(packet) = self.seek(page, x, buffer.len())? else {
            return Ok(());
        };
        self.write(&packet)?;
        if self.protocol.settings.dummy_read {
            self.read(DATA, &mut [0])?;
        }
        self.read(DATA, buffer)?;
        let order = self.protocol.settings.bit_order;
        buffer
            .iter_mut()
            .for_each(|byte| *byte = order.apply(*byte));
        Ok(())
    }

    /// Replaces each of `length` bytes with what `change` makes of it, by read-modify-write.
    ///
    /// After an error, only some of the bytes have been changed.
    pub fn modify_ram(
        &mut self,
        page: usize,
        x: usize,
        length: usize,
        mut change: impl FnMut(u8) -> u8,
    ) -> Outcome<B::Error, R>
    where
        B: ReadBus,
    {
        let Some(mut packet) = self.seek(page, x, length)? else {
            return Ok(());
        };
        packet.command(Command::ReadModifyWrite);
        self.protocol.owe(Tasks::END_MODIFY);
        self.write(&packet)?;
        let order = self.protocol.settings.bit_order;
        for _ in 0..length {
            // Reads do not move the column here, so the second is right whether they lag or not.
            let mut reads = [0; 2];
            self.read(DATA, &mut reads)?;
            let [_, old] = reads;
            let new = [order.apply(change(order.apply(old)))];
            let burst = Burst::new(SELECTED, DATA, &new);
            let outcome = self.bus.write(&[burst], &Rules::new(IDLE));
            outcome.map_err(Error::explain)?;
        }
        self.settle()
    }

    /// Counts the bytes of RAM that differ from `frame`. The next flush repairs them.
    pub fn verify(
        &mut self,
        frame: &mut impl Source<Frame = P::Frame>,
    ) -> Outcome<B::Error, R, usize>
    where
        B: ReadBus,
    {
        self.settle()?;
        let frame = self.stage(frame)?;
        let mut buffer = [0; 132];
        let found = buffer.get_mut(..P::Frame::STRIDE).unwrap_or_default();
        (0..P::Frame::LINES).try_fold(0, |wrong, page| {
            self.read_ram(page, 0, found)?;
            let pairs = frame.line(page).iter().zip(&*found);
            let differing = pairs.filter(|(a, b)| a != b).count();
            if differing > 0 {
                frame.mark_unsent(page..page + 1);
            }
            Ok(wrong + differing)
        })
    }

    /// Settles, and gives the packet that addresses the first of `length` bytes, if there is one.
    fn seek(
        &mut self,
        page: usize,
        x: usize,
        length: usize,
    ) -> Outcome<B::Error, R, Option<Packet>> {
        let (page, x) = self.locate(page, x, length)?;
        self.settle()?;
        let settings = &self.protocol.settings;
        let mut packet = Packet::new(settings);
        packet.seek(page, settings.first_column().wrapping_add(x));
        Ok((length > 0).then_some(packet))
    }
}

impl<B, P: Panel, R: OutputPin> St7527<B, P, R> {
    /// Every page of RAM is in range, since the start line can bring any of them onto the glass.
    fn locate<E>(&self, page: usize, x: usize, length: usize) -> Outcome<E, R, (u8, u8)> {
        let pages = self.protocol.settings.ram_pages.into();
        if page >= pages || x.saturating_add(length) > P::Frame::WIDTH {
            return Err(Error::OutOfRange);
        }
        Ok((page as u8, x as u8))
    }
}
