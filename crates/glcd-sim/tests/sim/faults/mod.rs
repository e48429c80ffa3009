//! Each fault does what it says, and stops when it is repaired.

mod chips;
mod errors;
mod wires;

use crate::support::{clear_ram, commands};
use glcd_sim::{Fault, Module, Sim};

/// A KS0108 module at the start of its left chip's clear RAM, which then gets a fault.
fn ks0108_with(fault: Fault) -> Sim {
    let sim = Sim::new(Module::Ks0108_128x64);
    clear_ram(&sim);
    commands(&sim, &[0xB8, 0x40]);
    sim.inject(fault).unwrap();
    sim
}
