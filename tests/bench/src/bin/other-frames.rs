//! Drawing on the other modules' frames, and on a rotated one.

#![no_std]
#![no_main]

use glcd_bench_firmware::{
    drawing::{self, Subject},
    entry,
};
use glcd_frame::{Canvas, Oriented, Rotation, page_frame, row_frame};

fn measure(name: &str, mut frame: impl Subject + Canvas) {
    drawing::basic(name, &mut frame);
    drawing::blit(&mut frame);
}

entry!(|| {
    measure("m0.rows-128x64", <row_frame!(128, 64)>::new());
    measure("m0.pages-192x64", <page_frame!(192, 64)>::new());
    measure("m0.pages-80x80", <page_frame!(80, 80)>::new());
    let upright = <row_frame!(240, 128)>::new();
    measure("m0.rotated", Oriented::new(upright, Rotation::Deg90));
    Some(())
});
