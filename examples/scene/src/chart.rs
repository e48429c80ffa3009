//! A day's history, as a curve with a shaded area under it.

use embedded_graphics::{
    mono_font::ascii::FONT_4X6,
    prelude::*,
    primitives::{Line, Rectangle},
    text::Alignment,
};

use crate::{
    pen::{Canvas, INK, THIN, label, parts, rect},
    trig::sine,
};

pub fn draw<D: Canvas>(target: &mut D, area: Rectangle) -> Result<(), D::Error> {
    let (x, y, width, mut height) = parts(area);
    if width < 8 || height < 8 {
        return Ok(());
    }
    if height >= 40 {
        height -= 7;
        let below = |across| Point::new(x + across, y + height + 2);
        label(target, "-24h", below(0), &FONT_4X6, Alignment::Left)?;
        label(
            target,
            "-12h",
            below(width / 2),
            &FONT_4X6,
            Alignment::Center,
        )?;
        label(target, "0h", below(width), &FONT_4X6, Alignment::Right)?;
    }
    let floor = y + height - 2;
    target.fill_solid(&rect(x, floor, width, 1), INK)?;
    target
        .draw_iter((0..=8).map(|i| Pixel(Point::new(x + i * (width - 1) / 8, floor + 1), INK)))?;

    let curve = |across: i32| floor - level(across * 1000 / width) * (height - 2) / 1000;
    for across in 0..width {
        let top = curve(across);
        let dots = (y..floor).filter(|&row| {
            if row > top + 1 {
                shaded(across, row, floor - row, height)
            } else {
                height >= 32 && row < top - 2 && across % 4 == 0 && (floor - row) % 12 == 0
            }
        });
        target.draw_iter(dots.map(|row| Pixel(Point::new(x + across, row), INK)))?;
        let previous = (across - 1).max(0);
        for thickness in 0..=i32::from(height >= 32) {
            Line::new(
                Point::new(x + previous, curve(previous)),
                Point::new(x + across, top),
            )
            .translate(Point::new(0, -thickness))
            .into_styled(THIN)
            .draw(target)?;
        }
    }
    Ok(())
}

/// The made-up history. Both the time and the level are in thousandths.
fn level(time: i32) -> i32 {
    330 + time * 36 / 100 + sine(time * 72 / 100 - 40, 190) + sine(time * 17 / 10, 70)
}

/// An ordered dither that fades towards the floor.
fn shaded(column: i32, row: i32, altitude: i32, height: i32) -> bool {
    const BAYER: [[i32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    BAYER[(row & 3) as usize][(column & 3) as usize] < (2 + 11 * altitude / height).min(8)
}
