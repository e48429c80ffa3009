//! Delays that are fit for strobes: they never return early.

use embedded_hal::delay::DelayNs;

/// A delay that counts CPU cycles, for waits far shorter than a timer tick.
///
/// ```
/// # mod cortex_m { pub mod asm { pub fn delay(_: u32) {} } }
/// let delay = glcd_bus::CycleDelay::new(125_000_000, cortex_m::asm::delay);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CycleDelay<Spin = fn(u32)> {
    /// Cycles per nanosecond, times `1 << FRACTION`, rounded up.
    rate: u32,
    spin: Spin,
}

/// With these, `SLICE_NS * rate` fits 32 bits at any `cpu_hz`, so a wait needs no division.
const FRACTION: u32 = 14;
const SLICE_NS: u32 = 50_000;

impl<Spin: FnMut(u32)> CycleDelay<Spin> {
    /// `spin(n)` must take at least `n` cycles of a CPU that runs at `cpu_hz`.
    pub const fn new(cpu_hz: u32, spin: Spin) -> Self {
        let rate = ((cpu_hz as u64) << FRACTION).div_ceil(1_000_000_000) as u32;
        Self { rate, spin }
    }
}

impl<Spin: FnMut(u32)> DelayNs for CycleDelay<Spin> {
    #[inline]
    fn delay_ns(&mut self, mut ns: u32) {
        while ns > 0 {
            let slice = ns.min(SLICE_NS);
            (self.spin)(((slice * self.rate) >> FRACTION) + 1);
            ns -= slice;
        }
    }
}

/// Makes a timer-based delay safe for strobes.
///
/// A timer's first tick can come at once, so its delays can be up to a tick short. This wrapper
/// rounds each wait up to whole ticks and adds one. That is safe but slow: prefer [`CycleDelay`].
#[derive(Clone, Copy, Debug)]
pub struct TickDelay<D> {
    timer: D,
    /// The tick, rounded down and up. Whichever errs towards a longer wait is used.
    short_tick_ns: u32,
    long_tick_ns: u32,
}

const SECOND_NS: u32 = 1_000_000_000;

impl<D: DelayNs> TickDelay<D> {
    /// Wraps `timer`, which counts at `tick_hz`.
    pub const fn new(timer: D, tick_hz: u32) -> Self {
        let tick_hz = match tick_hz {
            0 => 1,
            1..SECOND_NS => tick_hz,
            // Two such ticks cover the shortfall of any faster timer.
            SECOND_NS.. => SECOND_NS - 1,
        };
        Self {
            timer,
            short_tick_ns: SECOND_NS / tick_hz,
            long_tick_ns: SECOND_NS.div_ceil(tick_hz),
        }
    }

    /// Gives the timer back.
    pub fn release(self) -> D {
        self.timer
    }
}

impl<D: DelayNs> DelayNs for TickDelay<D> {
    fn delay_ns(&mut self, mut ns: u32) {
        while ns > 0 {
            // A second at a time, so that the padded wait cannot overflow.
            let slice = ns.min(SECOND_NS);
            let ticks = slice.div_ceil(self.short_tick_ns.max(1)) + 1;
            self.timer.delay_ns(ticks * self.long_tick_ns);
            ns -= slice;
        }
    }
}
