//! The picture to show first.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*};

/// A bring-up picture that makes a wrong set-up obvious.
///
/// | Part | What it shows |
/// |---|---|
/// | A border on the outermost dots | An offset, or a wrong size |
/// | A solid wedge in the top left corner | A rotation or mirror |
/// | A number in each 64 columns, from 0 | The order of a KS0108's chips |
/// | A tick every 8 dots, and a straight diagonal | A wrong cell width or stride, or crossed lines |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TestPattern;

/// The digits in 3x5 dots. Each octal figure is a row.
const DIGITS: [u16; 10] = [
    0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717,
];
const DIGIT_SCALE: u32 = 3;

fn is_on(x: u32, y: u32, Size { width, height }: Size) -> bool {
    let border = x == 0 || y == 0 || x == width - 1 || y == height - 1;
    let wedge = x / 2 + y < 12;
    let tick = (x % 8 == 0 && height - y <= 4) || (y % 8 == 0 && width - x <= 4);
    let seam = x % 64 == 0 && y % 4 < 2;
    let diagonal = height - 1 - y == x;
    border || wedge || tick || seam || diagonal || is_in_number(x, y, width, height)
}

fn is_in_number(x: u32, y: u32, width: u32, height: u32) -> bool {
    // Low enough to miss the diagonal, and centred even on a chip with few columns.
    let top = height.saturating_sub(7 * DIGIT_SCALE + 1);
    let chip_width = (width - x / 64 * 64).min(64);
    let left = chip_width.saturating_sub(4 * DIGIT_SCALE) / 2;
    let column = (x % 64).wrapping_sub(left) / DIGIT_SCALE;
    let row = y.wrapping_sub(top) / DIGIT_SCALE;
    let digit = DIGITS
        .get((x / 64 % 10) as usize)
        .copied()
        .unwrap_or_default();
    column < 3 && row < 5 && digit >> (14 - 3 * row - column) & 1 != 0
}

impl Drawable for TestPattern {
    type Color = BinaryColor;
    type Output = ();

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        let area = target.bounding_box();
        let row = |y| (0..area.size.width).map(move |x| is_on(x, y, area.size).into());
        target.fill_contiguous(&area, (0..area.size.height).flat_map(row))
    }
}
