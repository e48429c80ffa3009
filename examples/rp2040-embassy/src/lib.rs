//! What every Embassy example needs from a Raspberry Pi Pico. The wiring is in `docs/wiring.md`.

#![no_std]

#[path = "../../rp2040/src/fast_io.rs"]
mod fast_io;

use embassy_rp::{
    Peri,
    gpio::{AnyPin, Flex, Level, Output, Pull},
    peripherals::{PIN_2, PIN_3, PIN_4, PIN_5, PIN_6, PIN_7, PIN_8, PIN_9, PIN_25},
};
use embassy_time::{Duration, Ticker};
pub use fast_io::{CPU_HZ, DataPort, Delay};
// The log goes to the debug probe, and so does the message of a panic.
use {defmt_rtt as _, panic_probe as _};

type Pin<Id> = Peri<'static, Id>;

/// GP2 to GP9, in order.
pub type DataPins = (
    Pin<PIN_2>,
    Pin<PIN_3>,
    Pin<PIN_4>,
    Pin<PIN_5>,
    Pin<PIN_6>,
    Pin<PIN_7>,
    Pin<PIN_8>,
    Pin<PIN_9>,
);

/// D0 to D7 on GP2 to GP9.
pub fn data_port((d0, d1, d2, d3, d4, d5, d6, d7): DataPins) -> DataPort<2> {
    let pins: [Pin<AnyPin>; 8] = [
        d0.into(),
        d1.into(),
        d2.into(),
        d3.into(),
        d4.into(),
        d5.into(),
        d6.into(),
        d7.into(),
    ];
    for pin in pins {
        let mut input = Flex::new(pin);
        input.set_pull(Pull::None);
        // Dropping it would take the pin away from SIO again.
        core::mem::forget(input);
    }
    DataPort::from_sio_inputs()
}

/// The second task. It dims the Pico's LED by switching it every millisecond, so the LED would
/// flicker if a flush kept the processor to itself.
#[embassy_executor::task]
pub async fn glow(led: Pin<PIN_25>) {
    let mut led = Output::new(led, Level::High);
    let mut ticker = Ticker::every(Duration::from_millis(1));
    loop {
        ticker.next().await;
        led.toggle();
    }
}
