//! The ST7527.

mod commands;
mod screen;

use crate::pins::reset;
use crate::support::*;
use glcd_sim::{Sim, St7527Config, St7527Registers};

fn module() -> St7527Config {
    St7527Config::module_80x80()
}

/// Powered at 10 V and showing a clear RAM, in table 0, at page 0 and column 0.
pub fn ready(config: St7527Config) -> Sim {
    let sim = power_up(config);
    reset(&sim);
    clear_ram(&sim);
    commands(&sim, &[0x20, 0x05, 0x21, 0x9B, 0x47, 0x20, 0x0C]);
    sim
}

fn registers(sim: &Sim) -> St7527Registers {
    sim.st7527_registers().unwrap()
}
