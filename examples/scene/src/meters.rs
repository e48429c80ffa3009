//! Two labelled level bars.

use embedded_graphics::{
    mono_font::ascii::FONT_4X6,
    prelude::*,
    primitives::{Rectangle, RoundedRectangle},
    text::Alignment,
};

use crate::pen::{Canvas, INK, THIN, label, parts, rect};

const LABEL_WIDTH: i32 = 18;

pub fn draw<D: Canvas>(target: &mut D, area: Rectangle) -> Result<(), D::Error> {
    let (x, mut y, width, _) = parts(area);
    let cells = (width - LABEL_WIDTH - 3) / 3;
    for (name, percent) in [("LOAD", 80), ("FUEL", 50)] {
        label(
            target,
            name,
            Point::new(x, y + 2),
            &FONT_4X6,
            Alignment::Left,
        )?;
        let left = x + LABEL_WIDTH;
        RoundedRectangle::with_equal_corners(rect(left, y, 3 * cells + 3, 9), Size::new(2, 2))
            .into_styled(THIN)
            .draw(target)?;
        for cell in 0..cells * percent / 100 {
            target.fill_solid(&rect(left + 2 + 3 * cell, y + 2, 2, 5), INK)?;
        }
        y += 11;
    }
    Ok(())
}
