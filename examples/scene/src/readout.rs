//! The temperature, in seven-segment digits that scale to their box.

use embedded_graphics::{
    mono_font::ascii::{FONT_4X6, FONT_6X10},
    prelude::*,
    primitives::{Circle, Rectangle, Triangle},
    text::Alignment,
};

use crate::pen::{Canvas, INK, SOLID, THIN, label, parts, rect};

/// Segments a to g are bits 0 to 6.
const TWO: u8 = 0b101_1011;
const THREE: u8 = 0b100_1111;
const FIVE: u8 = 0b110_1101;
const LETTER_C: u8 = 0b011_1001;

pub fn draw<D: Canvas>(target: &mut D, area: Rectangle) -> Result<(), D::Error> {
    let (x, y, _, height) = parts(area);
    let large = height > 32;
    let (digit, small) = if large {
        (
            Digit {
                pitch: 15,
                thickness: 5,
            },
            Digit {
                pitch: 7,
                thickness: 3,
            },
        )
    } else {
        (
            Digit {
                pitch: 9,
                thickness: 3,
            },
            Digit {
                pitch: 4,
                thickness: 1,
            },
        )
    };
    let top = y + (height - 2 * digit.pitch - digit.thickness) / 2;
    let gap = digit.thickness / 2 + 1;
    let advance = digit.pitch + digit.thickness + gap;
    let dot = digit.thickness - 1;

    digit.draw(target, Point::new(x, top), TWO)?;
    digit.draw(target, Point::new(x + advance, top), THREE)?;
    let mut left = x + 2 * advance;
    target.fill_solid(&rect(left - 1, top + 2 * digit.pitch + 1, dot, dot), INK)?;
    left += dot + gap - 1;
    digit.draw(target, Point::new(left, top), FIVE)?;
    left += advance + 1;
    Circle::new(Point::new(left, top), dot as u32 + 2)
        .into_styled(THIN)
        .draw(target)?;
    small.draw(target, Point::new(left + dot + 4, top), LETTER_C)?;

    let bottom = top + 2 * digit.pitch + digit.thickness - 1;
    let arrow = Point::new(left, bottom - 1);
    if large {
        Triangle::new(arrow, arrow + Point::new(6, 0), arrow + Point::new(3, -4))
            .into_styled(SOLID)
            .draw(target)?;
        let corner = Point::new(left + 10, bottom - 7);
        label(target, "AIR", corner, &FONT_6X10, Alignment::Left)
    } else {
        label(
            target,
            "AIR",
            Point::new(left, bottom - 4),
            &FONT_4X6,
            Alignment::Left,
        )
    }
}

struct Digit {
    /// From the middle of one stroke to the middle of the next.
    pitch: i32,
    /// Odd, so that a stroke ends in a point.
    thickness: i32,
}

impl Digit {
    fn draw<D: Canvas>(&self, target: &mut D, corner: Point, segments: u8) -> Result<(), D::Error> {
        // Each segment's starting joint, and whether it runs across or down.
        const JOINTS: [(i32, i32, bool); 7] = [
            (0, 0, true),
            (1, 0, false),
            (1, 1, false),
            (0, 2, true),
            (0, 1, false),
            (0, 0, false),
            (0, 1, true),
        ];
        let half = self.thickness / 2;
        for (bit, (column, row, across)) in JOINTS.into_iter().enumerate() {
            if segments >> bit & 1 == 0 {
                continue;
            }
            let Point { x, y } =
                corner + Point::new(column, row) * self.pitch + Point::new(half, half);
            for offset in -half..=half {
                let inset = offset.abs() + 1;
                let length = self.pitch + 1 - 2 * inset;
                let line = if across {
                    rect(x + inset, y + offset, length, 1)
                } else {
                    rect(x + offset, y + inset, 1, length)
                };
                target.fill_solid(&line, INK)?;
            }
        }
        Ok(())
    }
}
