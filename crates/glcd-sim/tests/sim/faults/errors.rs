//! Errors from the host's pins and buses.

use crate::support::*;
use embedded_hal::{digital::OutputPin, i2c::I2c, spi::SpiDevice};
use glcd_sim::{BusError, Fault, Line, Module, Sim};

#[test]
fn an_error_strikes_before_or_after_one_operation_or_all_later_ones() {
    // The operations that fail, and the wires after each of three writes.
    let cases: [(Fault, &[u64], [u8; 3]); 3] = [
        (Fault::ErrorAt(1), &[2], [1, 1, 3]),
        (Fault::ErrorAfter(1), &[2], [1, 2, 3]),
        (Fault::ErrorsFrom(1), &[2, 3], [1, 1, 1]),
    ];
    for (fault, failing, expected) in cases {
        let sim = Sim::new(Module::T6963c128x64);
        sim.pin(Line::Cd).set_high().unwrap();
        sim.inject(fault).unwrap();
        let mut errors = Vec::new();
        let wires = [1, 2, 3].map(|byte| {
            errors.extend(sim.port().drive(byte).err());
            sim.data_wires()
        });
        let failing = failing
            .iter()
            .map(|&operation| BusError::Injected { operation });
        assert_eq!((errors, wires), (failing.collect(), expected));
    }
}

#[test]
fn feeding_is_immune() {
    let sim = super::ks0108_with(Fault::ErrorsFrom(0));
    data(&sim, &[7]);
    assert_eq!((ram(&sim, 0), sim.counters().operations), ([7], 0));
}

#[test]
fn an_spi_error_cuts_a_transfer_short_and_csb_rises() {
    let sim = Sim::new(Module::St7527_80x80);
    // The transaction and its first byte go well.
    sim.inject(Fault::ErrorAt(2)).unwrap();
    let result = sim.spi_device(1_000_000).write(&[0x10; 3]);
    assert_eq!(result, Err(BusError::Injected { operation: 2 }));
    assert_eq!(
        (sim.counters().strobes, sim.level(Line::Csb), found(&sim)),
        (8, true, vec![])
    );
}

#[test]
fn an_i2c_error_cuts_a_transfer_short() {
    let sim = Sim::new(Module::Ks0108_128x64);
    let mut i2c = sim.mcp23017(0x20, 400_000, [None; 8]);
    i2c.write(0x20, &[0x0A, 0x20]).unwrap();
    i2c.write(0x20, &[0x00, 0x00]).unwrap();
    // The address, the register, and one byte for each port go well.
    sim.inject(Fault::ErrorAt(4)).unwrap();
    assert!(i2c.write(0x20, &[0x12, 1, 0, 2, 0]).is_err());
    assert_eq!(sim.data_wires(), 1);
}
