//! Flushes to the 240x128 T6963C, and the RAM that they take.

#![no_std]
#![no_main]

use glcd_bench_firmware::{entry, flushing, stub};
use t6963c::{Cell, Frame240x128, Module240x128, Strip240x128, T6963c};

entry!(|| {
    flushing::plug("m0.rows", "t6963c-240x128", 8);
    let builder = T6963c::builder(stub::bus_8080(stub::NoWait), Module240x128, Cell::Dots8);
    let mut lcd = builder.reset_pin(stub::T6963C_RESET).init().ok()?;
    flushing::ram::<Frame240x128>("size.t6963c-240x128.ram", &lcd);
    flushing::ram::<Strip240x128>("size.t6963c-240x128.strip_ram", &lcd);
    glcd_bench_firmware::every_way_to_send!(lcd, Frame240x128, Strip240x128)
});
