//! The baseline for `pages.rs`.

#![no_std]
#![no_main]

use glcd_bench_firmware::{drawing, entry, plain::Plain};

entry!(|| {
    drawing::all("plain.m0.pages", &mut Plain::<true, 128, 1024>([0; 1024]));
    Some(())
});
