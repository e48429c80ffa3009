//! SPI transactions with a chip-select hold time.

use embedded_hal::spi::{Operation, SpiDevice};

/// How chip select is held low after the last clock. The ST7527 needs 300 ns.
///
/// There is no default, because the right choice depends on the `SpiDevice`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct CsHold(u32);

impl CsHold {
    /// Each transaction ends with a 300 ns delay. The device must have a delay of its own.
    pub const BY_DELAY: Self = Self(300);

    /// No delay is asked of the device, as `ExclusiveDevice::new_no_delay` requires.
    ///
    /// Meet the hold with a [`HeldPin`](crate::HeldPin), or with an SPI clock of at most 1.6 MHz,
    /// whose last half period is long enough.
    pub const ELSEWHERE: Self = Self(0);

    /// Each transaction ends with a delay of `ns`.
    pub const fn from_ns(ns: u32) -> Self {
        Self(ns)
    }
}

#[derive(Debug)]
pub(super) struct Link<Spi> {
    pub device: Spi,
    hold: CsHold,
    /// A transaction failed or was dropped, and may have left chip select low in mid-word.
    pub torn: bool,
}

impl<Spi> Link<Spi> {
    pub const fn new(device: Spi, hold: CsHold) -> Self {
        Self {
            device,
            hold,
            torn: false,
        }
    }

    fn operations<'a, 'b>(
        &self,
        bytes: &'b [u8],
        storage: &'a mut [Operation<'b, u8>; 2],
    ) -> &'a mut [Operation<'b, u8>] {
        *storage = [Operation::Write(bytes), Operation::DelayNs(self.hold.0)];
        let wanted = usize::from(bytes.is_empty())..1 + usize::from(self.hold.0 > 0);
        storage.get_mut(wanted).unwrap_or_default()
    }

    /// One transaction. With no bytes it only raises chip select, which drops a partial word.
    pub fn send(&mut self, bytes: &[u8]) -> Result<(), Spi::Error>
    where
        Spi: SpiDevice,
    {
        let mut storage = [const { Operation::DelayNs(0) }; 2];
        let operations = self.operations(bytes, &mut storage);
        self.torn = true;
        self.device.transaction(operations)?;
        self.torn = false;
        Ok(())
    }

    #[cfg(feature = "async")]
    pub async fn send_async(&mut self, bytes: &[u8]) -> Result<(), Spi::Error>
    where
        Spi: embedded_hal_async::spi::SpiDevice,
    {
        let mut storage = [const { Operation::DelayNs(0) }; 2];
        let operations = self.operations(bytes, &mut storage);
        self.torn = true;
        self.device.transaction(operations).await?;
        self.torn = false;
        Ok(())
    }
}
