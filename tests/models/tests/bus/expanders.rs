//! The MCP23017 and 74HC595 buses.

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use glcd_bus::{Bus, ControlMap, Fault, Hc595Bus, Mcp23017Bus};
use glcd_sim::{BusError, Line, Mcp23017};

use crate::{
    chip::{Chip, flatten, is_high},
    rig::{Call, Rig, control_byte, hc595, mcp23017},
};

#[test]
fn the_slowest_chip_is_waited_for_at_any_bus_clock() {
    for (chip, chip_hz, busy_ns) in [
        (Chip::T6963c, 400_000, 80_000),
        (Chip::Ks0108, 50_000, 60_000),
    ] {
        let i2c = [100_000, 400_000, 1_000_000, 1_700_000, 3_400_000].map(|hz| mcp23017(chip, hz));
        let spi = [100_000, 1_000_000, 8_000_000, 62_500_000].map(|hz| hc595(chip, hz));
        for mut rig in i2c.into_iter().chain(spi) {
            rig.sim.inject(glcd_sim::Fault::Clock(chip_hz)).unwrap();
            let (bursts, rules) = (chip.storing(&[0xA5; 40]), chip.rules().busy_for(busy_ns));
            for _ in 0..2 {
                rig.call_with(Call::Write(&bursts), &rules).unwrap();
                rig.assert_at_rest();
                assert_eq!(chip.received(&rig.sim), flatten(&bursts), "{}", rig.name);
            }
        }
    }
}

#[test]
fn the_control_lines_can_be_on_any_bits() {
    use Line::*;
    let lines = [Rst, Cs2, Cs1, Rw, E, Rs].map(Some);
    let lines = std::array::from_fn(|bit| lines.get(bit).copied().flatten());
    let mut map = ControlMap::M6800;
    (map.high, map.selects, map.strobe, map.address) = (0x01, [0x04, 0x02, 0, 0], 0x10, 0x20);
    for mut rig in [
        Rig::new("an MCP23017", Chip::Ks0108, |sim| {
            let i2c = sim.mcp23017(0x27, 400_000, lines);
            Mcp23017Bus::new(i2c, 0x27, 400_000, map, sim.delay())
        }),
        Rig::new("74HC595s", Chip::Ks0108, |sim| {
            Hc595Bus::new(sim.hc595(8_000_000, lines), 8_000_000, map, sim.delay())
        }),
    ] {
        rig.assert_stores(&[1, 2, 3]);
        assert!(is_high(&rig.sim, Rst));
    }
}

#[test]
fn a_wrong_i2c_address_gives_the_hals_error() {
    let (sim, (map, lines)) = (Chip::Ks0108.power_up(), control_byte(Chip::Ks0108));
    let i2c = sim.mcp23017(0x20, 400_000, lines);
    let mut bus = Mcp23017Bus::new(i2c, 0x21, 400_000, map, sim.delay());
    let outcome = bus.write(&[], &Chip::Ks0108.rules());
    assert_eq!(outcome, Err(Fault::Hal(BusError::NoDevice(0x21))));
}

/// The expander keeps its outputs while the microcontroller restarts.
#[test]
fn a_new_bus_takes_over_an_expander_that_was_left_in_mid_strobe() {
    for chip in [Chip::T6963c, Chip::Ks0108] {
        for operation in 0..60 {
            let (sim, (map, lines)) = (chip.power_up(), control_byte(chip));
            let mut i2c = sim.mcp23017(0x20, 400_000, lines);
            let (bursts, rules) = (chip.storing(&[0x5A; 16]), chip.rules());
            let mut boot = || {
                Mcp23017Bus::new(&mut i2c, 0x20, 400_000, map, sim.delay()).write(&bursts, &rules)
            };
            sim.inject(glcd_sim::Fault::ErrorAt(operation)).unwrap();
            boot().unwrap_err();
            boot().unwrap();
            assert_eq!(sim.violations(), [], "{chip:?} at {operation}");
            assert!(chip.received(&sim).ends_with(&flatten(&bursts)));
        }
    }
}

/// An I2C peripheral whose byte counter has eight bits.
struct ShortI2c(Mcp23017);

impl ErrorType for ShortI2c {
    type Error = BusError;
}

impl I2c for ShortI2c {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), BusError> {
        let too_long = |step: &Operation<'_>| matches!(step, Operation::Write(b) if b.len() > 255);
        assert!(!steps.iter().any(too_long));
        self.0.transaction(address, steps)
    }
}

#[test]
fn no_i2c_write_is_longer_than_255_bytes() {
    let (map, lines) = control_byte(Chip::T6963c);
    let mut rig = Rig::new("a short I2C", Chip::T6963c, |sim| {
        let i2c = ShortI2c(sim.mcp23017(0x20, 400_000, lines));
        Mcp23017Bus::new(i2c, 0x20, 400_000, map, sim.delay())
    });
    rig.assert_stores(&[0x5A; 200]);
}
