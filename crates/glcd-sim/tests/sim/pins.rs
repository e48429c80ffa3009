//! A host that moves one pin at a time. On a KS0108 module it talks to the left chip.

use crate::support::{LONG, has};
use embedded_hal::digital::OutputPin;
use glcd_sim::{Kind, Line, Sim};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Read,
    Write,
}

pub fn set(sim: &Sim, line: Line, high: bool) {
    sim.pin(line).set_state(high.into()).unwrap();
}

pub fn drive(sim: &Sim, byte: u8) {
    sim.port().drive(byte).unwrap();
}

pub fn release(sim: &Sim) {
    sim.port().release().unwrap();
}

pub fn sample(sim: &Sim) -> u8 {
    sim.port().read().unwrap()
}

pub fn select(sim: &Sim, selected: bool) {
    for line in sim.lines() {
        match line {
            Line::Cs1 => set(sim, line, selected),
            Line::Ce | Line::Csa | Line::Csb => set(sim, line, !selected),
            _ => {}
        }
    }
}

pub fn register(sim: &Sim, kind: Kind) {
    for line in sim.lines() {
        match line {
            Line::Cd => set(sim, line, kind == Kind::Command),
            Line::Rs | Line::A0 => set(sim, line, kind == Kind::Data),
            _ => {}
        }
    }
}

/// Sets every line that has to be steady before a strobe.
pub fn address(sim: &Sim, direction: Direction, kind: Kind) {
    register(sim, kind);
    if has(sim, Line::Rw) {
        set(sim, Line::Rw, direction == Direction::Read);
    }
    select(sim, true);
}

pub fn strobe(sim: &Sim, direction: Direction, active: bool) {
    match direction {
        _ if has(sim, Line::E) => set(sim, Line::E, active),
        Direction::Read => set(sim, Line::Rd, !active),
        Direction::Write => set(sim, Line::Wr, !active),
    }
}

pub fn pulse(sim: &Sim, direction: Direction, ns: u64) {
    strobe(sim, direction, true);
    sim.advance(ns);
    strobe(sim, direction, false);
}

/// Makes ready for a data write or a status read, and waits.
pub fn prepare(sim: &Sim, direction: Direction) {
    match direction {
        Direction::Read => address(sim, direction, Kind::Command),
        Direction::Write => {
            address(sim, direction, Kind::Data);
            drive(sim, 0x55);
        }
    }
    sim.advance(LONG);
}

/// Starts a strobe at `start`, or as soon after it as the bus allows.
pub fn begin_at(sim: &Sim, start: u64, direction: Direction, kind: Kind) {
    address(sim, direction, kind);
    sim.advance(140);
    sim.advance_to(start);
    strobe(sim, direction, true);
}

/// Ends a strobe, leaves the bus idle, and returns when the strobe ended.
fn end(sim: &Sim, direction: Direction) -> u64 {
    strobe(sim, direction, false);
    let ended = sim.now_ns();
    sim.advance(400);
    select(sim, false);
    release(sim);
    ended
}

/// A write with a strobe of 500 ns, whether or not the chip is ready. Returns when it was latched.
pub fn write_at(sim: &Sim, start: u64, kind: Kind, byte: u8) -> u64 {
    drive(sim, byte);
    begin_at(sim, start, Direction::Write, kind);
    sim.advance(500);
    end(sim, Direction::Write)
}

/// A read with a strobe of 500 ns, whether or not the chip is ready.
pub fn read_at(sim: &Sim, start: u64, kind: Kind) -> u8 {
    begin_at(sim, start, Direction::Read, kind);
    sim.advance(500);
    let byte = sample(sim);
    end(sim, Direction::Read);
    byte
}

pub fn status_now(sim: &Sim) -> u8 {
    read_at(sim, 0, Kind::Command)
}

/// Waits for the chip, and reads its status.
pub fn status(sim: &Sim) -> u8 {
    read_at(sim, sim.now_ns() + sim.idle_in_ns(), Kind::Command)
}

/// Reads data, and waits for the chip before each byte.
pub fn read<const N: usize>(sim: &Sim) -> [u8; N] {
    std::array::from_fn(|_| read_at(sim, sim.now_ns() + sim.idle_in_ns(), Kind::Data))
}

pub fn hold_reset(sim: &Sim, held: bool) {
    let is_st7527 = has(sim, Line::Resb);
    set(sim, if is_st7527 { Line::Resb } else { Line::Rst }, !held);
}

pub fn reset(sim: &Sim) {
    hold_reset(sim, true);
    sim.advance(1_000_000);
    hold_reset(sim, false);
}

/// Clocks out the low `count` bits of `bits` at 1 MHz, the highest first. CSB is left alone.
pub fn shift(sim: &Sim, bits: u16, count: u8) {
    for bit in (0..count).rev() {
        set(sim, Line::Sda, (bits >> bit) & 1 != 0);
        for level in [true, false] {
            sim.advance(500);
            set(sim, Line::Scl, level);
        }
    }
}
