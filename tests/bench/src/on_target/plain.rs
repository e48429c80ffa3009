//! The baseline: the usual frame of a Rust display driver, which has only `draw_iter`.

use core::convert::Infallible;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};

use crate::{drawing::Subject, host, protocol::Signal};

pub struct Plain<const PAGED: bool, const WIDTH: usize, const BYTES: usize>(pub [u8; BYTES]);

impl<const PAGED: bool, const WIDTH: usize, const BYTES: usize> DrawTarget
    for Plain<PAGED, WIDTH, BYTES>
{
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, color) in pixels {
            let (x, y) = (point.x as usize, point.y as usize);
            if x < WIDTH && y < BYTES * 8 / WIDTH {
                let (index, bit) = match PAGED {
                    true => (y / 8 * WIDTH + x, 1 << (y % 8)),
                    false => (y * (WIDTH / 8) + x / 8, 0x80 >> (x % 8)),
                };
                match color {
                    BinaryColor::On => self.0[index] |= bit,
                    BinaryColor::Off => self.0[index] &= !bit,
                }
            }
        }
        Ok(())
    }
}

impl<const PAGED: bool, const WIDTH: usize, const BYTES: usize> OriginDimensions
    for Plain<PAGED, WIDTH, BYTES>
{
    fn size(&self) -> Size {
        Size::new(WIDTH as u32, (BYTES * 8 / WIDTH) as u32)
    }
}

impl<const PAGED: bool, const WIDTH: usize, const BYTES: usize> Subject
    for Plain<PAGED, WIDTH, BYTES>
{
    fn show(&self) {
        let signal = if PAGED { Signal::Pages } else { Signal::Rows };
        host::send(signal, &self.0[..], WIDTH);
    }
}
