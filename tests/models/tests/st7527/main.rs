//! The ST7527 driver, against its model.

#[macro_use]
mod rig;

mod arguments;
mod canvases;
mod flush;
mod glitches;
mod instructions;
mod interruptions;
mod ram;
mod self_test;
mod sequences;
mod settings;
mod start;
mod wires;
