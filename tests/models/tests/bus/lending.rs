//! A bus that is lent as `&mut` acts as it does when it is owned.

use glcd_bus::{AsyncBus, Burst, Bus, CsHold, Register, Spi3Wire};
use glcd_sim::{Module, Sim};

use crate::chip::Chip;

#[test]
fn a_lent_bus_still_lets_chips_take_turns() {
    let sim = Chip::Ks0108.power_up();
    let bursts = [0b01, 0b10].map(|chip| Burst::new(chip, Register::High, &[1, 2]));
    Bus::write_in_turns(&mut &mut sim.bus_6800(), &bursts, &Chip::Ks0108.rules()).unwrap();
    let order: Vec<_> = sim.take_cycles().iter().map(|cycle| cycle.chips).collect();
    assert_eq!(order, [0b01, 0b10, 0b01, 0b10]);
}

#[test]
fn a_lent_bus_still_says_whether_it_survives_a_cut() {
    let sim = Sim::new(Module::St7527_80x80);
    let (spi, delay) = (sim.spi_device(1_000_000), sim.delay());
    let counted = Spi3Wire::counted(spi, delay, CsHold::BY_DELAY, |_| [0; 3]);
    for (mut bus, survives) in [(sim.spi_3wire(), true), (counted, false)] {
        assert_eq!(Bus::survives_a_cut(&&mut bus), survives);
        assert_eq!(AsyncBus::survives_a_cut(&&mut bus), survives);
    }
}
