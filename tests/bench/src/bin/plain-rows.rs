//! The baseline for `rows.rs`.

#![no_std]
#![no_main]

use glcd_bench_firmware::{drawing, entry, plain::Plain};

entry!(|| {
    drawing::all("plain.m0.rows", &mut Plain::<false, 240, 3840>([0; 3840]));
    Some(())
});
