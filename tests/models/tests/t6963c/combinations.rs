//! Features that must work together.

use embedded_graphics::prelude::*;
use fastrand::Rng;
use glcd_sim::{Picture, Sim};
use glcd_tests::{assert_shows, blank, noise, paint};
use t6963c::*;

use crate::rig::{CELLS, Error, Font, Lcd, moved_up, stamp, start};

struct FullRam;

impl Panel for FullRam {
    type Frame = row_frame!(64, 32);
    const RAM_BYTES: u32 = 0x1_0000;
}

/// Rolls a picture of noise by each of `steps`, and checks the glass each time.
fn rolls<P: Panel>(sim: &Sim, lcd: &mut Lcd<P>, steps: &[i32]) -> Picture {
    let mut frame = Scrolling::new(P::Frame::default());
    let mut picture = noise(sim, &mut Rng::with_seed(1));
    paint(&mut frame, &picture);
    for &rows in steps {
        frame.roll(rows);
        picture = moved_up(&picture, rows, true);
        lcd.flush(&mut frame).unwrap();
        assert_shows(sim, &picture);
        assert_eq!(lcd.verify(&mut frame), Ok(0));
    }
    picture
}

#[test]
fn a_page_slides_to_the_very_end_of_64_kib() {
    for cell in CELLS {
        let (sim, mut lcd) = start(FullRam, cell, Layout::GRAPHICS);
        rolls(&sim, &mut lcd, &[0, -3]);
        assert_eq!(lcd.dot_address(63, 31), Ok(0xFFFF));
        rolls(&sim, &mut lcd, &[-3, -5, 5, 1, 7]);
    }
}

#[test]
fn text_and_glyphs_can_end_at_the_last_address() {
    // Seven rows of eight bytes: the ring, and the copy of its start.
    let layout = Layout::TEXT.text_at(0u16.wrapping_sub(7 * 8)).glyphs_at(0);
    let (sim, mut lcd) = start(FullRam, Cell::Dots8, layout);
    lcd.print("1\n2\n3\n4\n5\n6\n77777777").unwrap();
    let rows = ["4", "5", "6", "77777777"];
    assert_shows(&sim, &Font::western(Cell::Dots8).picture(&sim, &rows));

    let (sim, mut lcd) = start(FullRam, Cell::Dots8, Layout::TEXT);
    let (mut expected, rows) = (blank(&sim), [1, 2, 3, 4, 5, 6, 7, 8]);
    lcd.define_glyph(0xFF, rows).unwrap();
    lcd.print_codes(&[0xFF]).unwrap();
    stamp(&mut expected, Cell::Dots8, 0, 0, rows);
    assert_shows(&sim, &expected);
    assert_eq!(sim.peek(0xFFFF), Some(8));
}

#[test]
fn narrow_cells_scroll_and_peek_with_the_hardware_stride() {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots6, Layout::GRAPHICS.stride(32));
    let picture = rolls(&sim, &mut lcd, &[0, 9, -4]);
    for (x, y) in [(0, 0), (120, 63)] {
        let dots = (x..x + 6).fold(0, |byte, x| byte << 1 | u8::from(picture.get(x, y)));
        let address = lcd.dot_address(x as usize, y as usize).unwrap();
        assert_eq!(lcd.screen_peek(address), Ok(dots));
    }
}

#[test]
fn strips_and_other_frames_can_follow_a_scroll_that_was_left_half_sent() {
    let (sim, mut lcd) = start(Module128x64, Cell::Dots6, Layout::GRAPHICS);
    let rng = &mut Rng::with_seed(2);
    let (mut rolling, other) = (noise(&sim, rng), noise(&sim, rng));
    let (mut scroller, mut plain) = (Scrolling::new(Frame128x64::new()), Frame128x64::new());
    paint(&mut scroller, &rolling);
    paint(&mut plain, &other);
    for (rows, with_strips) in [(20, true), (-20, false), (25, false), (-25, true)] {
        lcd.flush(&mut scroller).unwrap();
        assert_shows(&sim, &rolling);
        scroller.roll(rows);
        rolling = moved_up(&rolling, rows, true);
        assert_eq!(lcd.flush_step(&mut scroller), Ok(Progress::Pending));
        if with_strips {
            let draw = |strip: &mut Strip128x64| {
                paint(strip, &other);
                Ok(())
            };
            lcd.draw_strips(&mut Strip128x64::new(), draw).unwrap();
        } else {
            lcd.invalidate();
            lcd.flush(&mut plain).unwrap();
            lcd.invalidate();
        }
        assert_shows(&sim, &other);
    }
}

#[test]
fn attributes_scroll_across_the_seam_of_a_dual_scan_panel() {
    for cell in CELLS {
        let (sim, mut lcd) = start(DualScan(Module128x64), cell, Layout::TEXT_WITH_ATTRIBUTES);
        let reversed = Font::western(cell).glyph(0x21).map(|dots| !dots);
        lcd.set_attribute(Attribute::Reverse).unwrap();
        // Twice, so that the mark also passes the end of the ring.
        for column in [0, 15] {
            lcd.set_position(column, 7).unwrap();
            lcd.print("A").unwrap();
            for row in (0..8).rev() {
                let mut expected = blank(&sim);
                stamp(&mut expected, cell, column.into(), row, reversed);
                assert_shows(&sim, &expected);
                lcd.print("\n").unwrap();
            }
            lcd.print("\n\n\n").unwrap();
            assert_shows(&sim, &blank(&sim));
        }
    }
}

#[test]
fn no_easy_call_leaves_the_chip_in_an_auto_mode() {
    type Call = fn(&mut Lcd<Module128x64>) -> Result<(), Error>;
    let calls: [Call; 12] = [
        |lcd| lcd.flush(&mut Frame128x64::new()),
        |lcd| lcd.flush_step(&mut Frame128x64::new()).map(drop),
        |lcd| lcd.draw_strips(&mut Strip128x64::new(), |strip| strip.clear(true.into())),
        |lcd| lcd.verify(&mut Frame128x64::new()).map(drop),
        |lcd| lcd.print("text\n"),
        |lcd| lcd.print_codes(&[1, 2]),
        |lcd| lcd.clear_text(),
        |lcd| lcd.clear_to_end_of_row(),
        |lcd| lcd.set_position(1, 1),
        |lcd| lcd.define_glyph(0x80, [1; 8]).map(drop),
        |lcd| lcd.write_ram(0, &[]),
        |lcd| lcd.read_ram(0, &mut []),
    ];
    let (sim, mut lcd) = start(Module128x64, Cell::Dots8, Layout::TEXT_AND_GRAPHICS);
    for (index, call) in calls.into_iter().enumerate() {
        let open = [Command::AutoWrite, Command::AutoRead][index % 2];
        lcd.send(open).unwrap();
        call(&mut lcd).unwrap();
        let registers = sim.t6963c_registers().unwrap();
        assert!(!registers.auto_write && !registers.auto_read, "{index}");
    }
    assert_eq!(sim.violations(), []);
}
