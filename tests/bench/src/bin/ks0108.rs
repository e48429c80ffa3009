//! Flushes to the 128x64 KS0108, and the RAM that they take.

#![no_std]
#![no_main]

use glcd_bench_firmware::{entry, flushing, stub};
use ks0108::{Frame128x64, Ks0108, Module128x64, Strip128x64};

entry!(|| {
    flushing::plug("m0.pages", "ks0108-128x64", 0);
    let builder = Ks0108::builder(stub::bus_6800(stub::NoWait), Module128x64);
    let mut lcd = builder.reset_pin(stub::KS0108_RESET).init().ok()?;
    flushing::ram::<Frame128x64>("size.ks0108-128x64.ram", &lcd);
    flushing::ram::<Strip128x64>("size.ks0108-128x64.strip_ram", &lcd);
    glcd_bench_firmware::every_way_to_send!(lcd, Frame128x64, Strip128x64)
});
