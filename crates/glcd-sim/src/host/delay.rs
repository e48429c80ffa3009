//! Delays on the virtual clock.

use super::yield_now;
use crate::Sim;
use fastrand::Rng;

/// A delay that advances the virtual clock and returns at once. The async form yields once first.
#[derive(Clone, Debug)]
pub struct Delay {
    sim: Sim,
    tick_ns: u64,
    rng: Rng,
}

/// # Delays
impl Sim {
    /// An exact delay.
    pub fn delay(&self) -> Delay {
        self.tick_delay(1)
    }

    /// A delay that counts the ticks of a free-running timer. It rounds up to whole ticks, but starts
    /// at a random point within the first, so it returns up to one tick early.
    pub fn tick_delay(&self, tick_ns: u32) -> Delay {
        Delay {
            sim: self.clone(),
            tick_ns: tick_ns.max(1).into(),
            rng: Rng::with_seed(tick_ns.into()),
        }
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    #[inline]
    fn delay_ns(&mut self, ns: u32) {
        let mut ns = u64::from(ns);
        if self.tick_ns > 1 {
            let early = self.rng.u64(..self.tick_ns);
            ns = ns.next_multiple_of(self.tick_ns).saturating_sub(early);
        }
        self.sim.board().advance(ns);
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        yield_now().await;
        embedded_hal::delay::DelayNs::delay_ns(self, ns);
    }
}
