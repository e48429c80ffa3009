//! Typed commands, against the bytes of the datasheet.

use glcd_sim::{Rule, St7527Registers};
use glcd_tests::{assert_shows, blank};
use st7527::{
    Command::{self, *},
    Count, DisplayControl as Bits, Error, Field, Mirror, PartialSize as Size, PowerCircuits as On,
    Status, Table, VopRange as Range,
};

use crate::{
    rig::{Rig, commands},
    wires::{Calls, FOUR_WIRE, NINE_BIT, Wire, every_route},
};

fn field<const MAX: u8>(value: u8) -> Field<MAX> {
    Field::new(value).unwrap()
}

fn function_set(mirror: Mirror, power_down: bool, table: Table) -> Command {
    FunctionSet {
        mirror,
        power_down,
        table,
    }
}

#[track_caller]
fn assert_rows(table: Option<Table>, rows: &[(Command, u8)]) {
    for &(command, opcode) in rows {
        assert_eq!((command.table(), command.opcode()), (table, opcode));
    }
}

/// The lowest and highest form of an instruction with a number in it.
fn ends<const MAX: u8>(make: fn(Field<MAX>) -> Command, low: u8, high: u8) -> [(Command, u8); 2] {
    [(make(field(0)), low), (make(Field::clamped(255)), high)]
}

#[test]
fn function_set_has_the_sheets_bits() {
    let plain = Mirror::empty();
    let rows = [
        (function_set(plain, false, Table::Zero), 0x20),
        (function_set(plain, false, Table::One), 0x21),
        (function_set(plain, false, Table::Two), 0x22),
        (function_set(plain, true, Table::Zero), 0x24),
        (function_set(Mirror::Y, false, Table::Zero), 0x28),
        (function_set(Mirror::X, false, Table::Zero), 0x30),
        (function_set(Mirror::all(), true, Table::Three), 0x3F),
    ];
    assert_rows(None, &rows);
}

#[test]
fn table_0_has_the_sheets_bytes() {
    let rows = [
        [(VopRange(Range::Low), 0x04), (VopRange(Range::High), 0x05)],
        [(End, 0x06), (ReadModifyWrite, 0x07)],
        [
            (DisplayControl(Bits::empty()), 0x08),
            (DisplayControl(Bits::E), 0x09),
        ],
        [
            (DisplayControl(Bits::D), 0x0C),
            (DisplayControl(Bits::all()), 0x0D),
        ],
        ends(Page, 0x40, 0x4F),
        ends(CountLow, 0x50, 0x5F),
        ends(CountMiddle, 0x60, 0x6F),
        ends(CountHigh, 0x70, 0x77),
        ends(ColumnLow, 0xE0, 0xEF),
        ends(ColumnHigh, 0xF0, 0xFF),
    ];
    assert_rows(Some(Table::Zero), rows.as_flattened());
}

#[test]
fn table_1_has_the_sheets_bytes() {
    let rows = [
        ends(Bias, 0x10, 0x13),
        [
            (PowerControl(On::empty()), 0x40),
            (PowerControl(On::FOLLOWER), 0x41),
        ],
        [
            (PowerControl(On::REGULATOR), 0x42),
            (PowerControl(On::CONVERTER), 0x44),
        ],
        ends(Booster, 0x64, 0x67),
        ends(Vop, 0x80, 0xFF),
    ];
    assert_rows(Some(Table::One), rows.as_flattened());
}

#[test]
fn table_2_has_the_sheets_bytes() {
    let rows = [
        [(PartialMode(false), 0x04), (PartialMode(true), 0x05)],
        [
            (PartialSize(Size::Small), 0x08),
            (PartialSize(Size::Large), 0x09),
        ],
        ends(PartialPart, 0x10, 0x1F),
        ends(StartLine, 0x80, 0xFF),
    ];
    assert_rows(Some(Table::Two), rows.as_flattened());
}

#[test]
fn table_3_has_the_sheets_bytes() {
    assert_rows(Some(Table::Three), &[(SoftReset, 0x03)]);
    assert_rows(Some(Table::Three), &ends(FrameRate, 0x08, 0x0F));
    assert_rows(Some(Table::Three), &ends(NLineInversion, 0x40, 0x5F));
}

#[test]
fn the_status_has_the_sheets_bits() {
    use Status as S;
    let bits = [S::POWER_DOWN, S::D, S::E, S::MX, S::MY].map(|flag| flag.bits());
    assert_eq!(bits, [0x80, 0x10, 0x08, 0x04, 0x02]);
}

#[test]
fn stray_flag_bits_cannot_make_another_instruction() {
    let stray = [
        function_set(Mirror::from_bits_retain(0xFF), false, Table::Zero),
        DisplayControl(Bits::from_bits_retain(0xFF)),
        PowerControl(On::from_bits_retain(0xFF)),
    ];
    assert_eq!(stray.map(Command::opcode), [0x38, 0x0D, 0x47]);
}

#[test]
fn each_instruction_reaches_its_register_and_no_other() {
    type Effect = fn(&mut St7527Registers);
    let effects: [(Command, Effect); 17] = [
        (VopRange(Range::Low), |r| r.vop_high_range = false),
        (DisplayControl(Bits::all()), |r| r.display_e = true),
        (Page(field(3)), |r| r.page = 3),
        (ColumnHigh(field(2)), |r| r.column = 0x20 | r.column & 0x0F),
        (ColumnLow(field(9)), |r| r.column = 0x29),
        (ReadModifyWrite, |r| r.modify_from = Some(0x29)),
        (End, |r| r.modify_from = None),
        (Bias(field(3)), |r| r.bias = 3),
        (PowerControl(On::CONVERTER), |r| r.power = 0b100),
        (Booster(field(1)), |r| r.booster = 1),
        (Vop(field(21)), |r| r.vop = 21),
        (PartialMode(true), |r| r.partial = true),
        (PartialSize(Size::Large), |r| r.partial_large = true),
        (PartialPart(field(5)), |r| r.partial_part = 5),
        (StartLine(field(79)), |r| r.start_line = 79),
        (FrameRate(field(6)), |r| r.frame_rate = 6),
        (NLineInversion(field(17)), |r| r.n_line = 17),
    ];
    for route in every_route() {
        let mut rig = Rig::on(route);
        let (started, mut expected) = (rig.settings(), rig.registers());
        for (command, effect) in effects {
            call!(rig.send / send_async(command)).unwrap();
            effect(&mut expected);
            assert_eq!(rig.registers(), expected, "{command:?}");
        }
        call!(rig.resync_settings / resync_settings_async()).unwrap();
        assert_eq!(rig.settings(), started);
        assert_shows(&rig.sim, &blank(&rig.sim));
    }
}

#[test]
fn a_function_set_is_kept_across_table_switches() {
    let mut rig = Rig::on(FOUR_WIRE);
    let sent = function_set(Mirror::Y, true, Table::One);
    rig.lcd.send(sent).unwrap();
    rig.sim.record_cycles();
    rig.lcd.send(FrameRate(field(2))).unwrap();
    assert_eq!(commands(&rig.sim), [0x2C, 0x2F, 0x0A, 0x2C]);
}

#[test]
fn a_software_reset_is_the_last_word_of_its_transfer() {
    let mut rig = Rig::on(NINE_BIT);
    rig.sim.record_cycles();
    rig.lcd.send(SoftReset).unwrap();
    assert!(commands(&rig.sim).ends_with(&[0x27, 0x03]));
    assert!(!rig.registers().is_powered());
}

#[test]
fn a_raw_byte_goes_to_the_table_that_it_names() {
    let mut rig = Rig::on(FOUR_WIRE);
    rig.sim.record_cycles();
    rig.lcd.send_raw(Table::Three, 0x10).unwrap();
    assert_eq!(commands(&rig.sim), [0x20, 0x23, 0x10, 0x20]);
    assert_eq!(rig.sim.violations()[0].rule, Rule::UnlistedOpcode);
}

#[test]
fn a_count_of_the_users_own_is_refused_on_a_counted_bus() {
    let mut rig = Rig::on((Wire::Counted(Count::Exact, false), Calls::Blocking));
    let refused = rig.lcd.send(CountLow(field(5)));
    assert_eq!(refused, Err(Error::Refused { opcode: 0x55 }));
    let (picture, _) = rig.show_noise(1);
    assert_shows(&rig.sim, &picture);
}

#[test]
fn counted_data_is_announced_high_middle_low() {
    for (count, low) in [(Count::Exact, 0x53), (Count::MinusOne, 0x52)] {
        let mut rig = Rig::on((Wire::Counted(count, false), Calls::Blocking));
        rig.sim.record_cycles();
        rig.lcd.write_ram(9, 0x1A, &[0xFF; 0x23]).unwrap();
        let expected = [0x20, 0x49, 0xF1, 0xEA, 0x70, 0x62, low];
        assert_eq!(commands(&rig.sim), expected);
    }
}
