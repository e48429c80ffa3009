//! Flushes to the other parallel modules, and with 6-dot cells.

#![no_std]
#![no_main]

use glcd_bench_firmware::{
    entry, flushing,
    stub::{NoWait, T6963C_RESET, bus_6800, bus_8080},
};
use ks0108::{Frame192x64, Ks0108, Module192x64};
use t6963c::{Cell, Frame128x64, Frame240x128, Module128x64, Module240x128, T6963c};

entry!(|| {
    flushing::plug("m0.rows-6dot", "t6963c-240x128", 6);
    let builder = T6963c::builder(bus_8080(NoWait), Module240x128, Cell::Dots6);
    let mut lcd = builder.reset_pin(T6963C_RESET).init().ok()?;
    flushing::all::<Frame240x128>(&mut |frame| lcd.flush(frame).is_ok())?;

    flushing::plug("m0.rows-128x64", "t6963c-128x64", 8);
    let builder = T6963c::builder(bus_8080(NoWait), Module128x64, Cell::Dots8);
    let mut lcd = builder.reset_pin(T6963C_RESET).init().ok()?;
    flushing::all::<Frame128x64>(&mut |frame| lcd.flush(frame).is_ok())?;

    flushing::plug("m0.pages-192x64", "ks0108-192x64", 0);
    let mut lcd = Ks0108::builder(bus_6800(NoWait), Module192x64)
        .init()
        .ok()?;
    flushing::all::<Frame192x64>(&mut |frame| lcd.flush(frame).is_ok())
});
