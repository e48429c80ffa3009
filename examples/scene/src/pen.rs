//! Short forms of the drawing calls that every widget makes.

use embedded_graphics::{
    mono_font::{MonoFont, MonoTextStyle},
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
    text::{Alignment, Baseline, Text, TextStyleBuilder},
};

pub const INK: BinaryColor = BinaryColor::On;
pub const PAPER: BinaryColor = BinaryColor::Off;
pub const SOLID: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_fill(INK);
pub const ERASE: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_fill(PAPER);
pub const THIN: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_stroke(INK, 1);

/// Any black-and-white target.
pub trait Canvas: DrawTarget<Color = BinaryColor> {}
impl<D: DrawTarget<Color = BinaryColor>> Canvas for D {}

/// A rectangle from signed sizes. One that a small target has squeezed below zero is empty.
pub fn rect(x: i32, y: i32, width: i32, height: i32) -> Rectangle {
    let size = Size::new(width.max(0) as u32, height.max(0) as u32);
    Rectangle::new(Point::new(x, y), size)
}

/// The inverse of [`rect`].
pub fn parts(area: Rectangle) -> (i32, i32, i32, i32) {
    let Rectangle { top_left, size } = area;
    (
        top_left.x,
        top_left.y,
        size.width as i32,
        size.height as i32,
    )
}

/// Writes `text` in ink, hanging from `top`.
pub fn label<D: Canvas>(
    target: &mut D,
    text: &str,
    top: Point,
    font: &MonoFont,
    alignment: Alignment,
) -> Result<(), D::Error> {
    let placement = TextStyleBuilder::new()
        .alignment(alignment)
        .baseline(Baseline::Top)
        .build();
    Text::with_text_style(text, top, MonoTextStyle::new(font, INK), placement).draw(target)?;
    Ok(())
}
