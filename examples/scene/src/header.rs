//! The title bar, with signal and battery icons.

use embedded_graphics::{
    mono_font::{
        MonoTextStyle,
        ascii::{FONT_6X10, FONT_7X13_BOLD},
    },
    prelude::*,
    primitives::{Rectangle, RoundedRectangle},
    text::{Baseline, Text},
};

use crate::pen::{Canvas, INK, PAPER, SOLID, parts, rect};

const ICONS_WIDTH: i32 = 30;

pub fn draw<D: Canvas>(target: &mut D, area: Rectangle, title: &str) -> Result<(), D::Error> {
    let (x, y, width, height) = parts(area);
    RoundedRectangle::with_equal_corners(area, Size::new(3, 3))
        .into_styled(SOLID)
        .draw(target)?;

    let font = if height > 12 {
        &FONT_7X13_BOLD
    } else {
        &FONT_6X10
    };
    let advance = font.character_size.width as i32;
    let room = ((width - 6) / advance).max(0) as usize;
    let title = title.lines().next().unwrap_or_default();
    let title = title
        .char_indices()
        .nth(room)
        .map_or(title, |(end, _)| &title[..end]);
    let style = MonoTextStyle::new(font, PAPER);
    let end =
        Text::with_baseline(title, Point::new(x + 4, y + 1), style, Baseline::Top).draw(target)?;

    // The icons give way to a long title.
    let icons = Point::new(x + width - ICONS_WIDTH, y + (height - 7) / 2);
    if end.x + 2 <= icons.x {
        draw_icons(target, icons)?;
    }
    Ok(())
}

fn draw_icons<D: Canvas>(target: &mut D, Point { x, y }: Point) -> Result<(), D::Error> {
    for bar in 0..4 {
        target.fill_solid(&rect(x + 3 * bar, y + 6 - 2 * bar, 2, 1 + 2 * bar), PAPER)?;
    }
    target.fill_solid(&rect(x + 14, y, 12, 7), PAPER)?;
    target.fill_solid(&rect(x + 26, y + 2, 1, 3), PAPER)?;
    target.fill_solid(&rect(x + 15, y + 1, 10, 5), INK)?;
    target.fill_solid(&rect(x + 16, y + 2, 6, 3), PAPER)
}
