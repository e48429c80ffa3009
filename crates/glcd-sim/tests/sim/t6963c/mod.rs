//! The T6963C.

mod commands;
mod rom;
mod screen;

use crate::support::*;
use glcd_sim::{Sim, T6963cConfig, T6963cRegisters};

const GRAPHICS: u16 = 0x0400;

fn module() -> T6963cConfig {
    T6963cConfig::module_240x128()
}

/// Sends a command with its two operands, the low byte first.
pub fn with_word(sim: &Sim, opcode: u8, word: u16) {
    data(sim, &word.to_le_bytes());
    commands(sim, &[opcode]);
}

pub fn store(sim: &Sim, address: u16, bytes: &[u8]) {
    with_word(sim, 0x24, address);
    commands(sim, &[0xB0]);
    data(sim, bytes);
    commands(sim, &[0xB2]);
}

/// Clear RAM, text at 0 and graphics at [`GRAPHICS`], both 40 bytes a row and both on, in OR mode.
pub fn ready(config: T6963cConfig) -> Sim {
    let sim = power_up(config);
    clear_ram(&sim);
    for (opcode, word) in [
        (0x40, 0),
        (0x41, 40),
        (0x42, GRAPHICS),
        (0x43, 40),
        (0x24, 0),
    ] {
        with_word(&sim, opcode, word);
    }
    commands(&sim, &[0x80, 0x9C]);
    sim
}

fn registers(sim: &Sim) -> T6963cRegisters {
    sim.t6963c_registers().unwrap()
}
