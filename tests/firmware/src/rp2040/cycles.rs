//! Instruction times of the Cortex-M0+, with memory that never waits.
//!
//! The emulator's own counts are those of a longer pipeline: three cycles for a taken branch, and
//! two for an access to SIO. They would make a pulse look longer than it is on silicon.

pub const EXCEPTION_ENTRY: u32 = 15;

/// The cycles of the instruction that starts with `opcode`.
pub fn of(opcode: u16, jumped: bool, reached_sio: bool) -> u32 {
    match opcode >> 8 {
        // ADD or MOV to PC, and BX or BLX.
        0x44..=0x47 => 1 + u32::from(jumped),
        // Loads and stores. SIO is on the core's single-cycle port.
        0x48..=0x9F => 2 - u32::from(reached_sio),
        // PUSH and POP. Bit 8 adds LR or PC to the list.
        0xB4 | 0xB5 | 0xBC | 0xBD => 1 + (opcode & 0x1FF).count_ones() + u32::from(jumped),
        // LDM and STM.
        0xC0..=0xCF => 1 + (opcode & 0xFF).count_ones(),
        // Conditional branches.
        0xD0..=0xDF => 1 + u32::from(jumped),
        0xE0..=0xE7 => 2,
        // The 32-bit instructions: BL, MRS, MSR and the barriers.
        0xE8.. => 3,
        _ => 1,
    }
}
