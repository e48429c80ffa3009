//! The examples' pictures, drawn on the host with no frame and no driver.

use std::convert::Infallible;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use glcd_sim::{Module, Picture, Rom};

const DASHBOARD_TICKS: u32 = 8;

/// The dashboard at each of its first ticks, with the controller's name as its title.
pub fn dashboard(module: Module) -> Vec<Picture> {
    let (width, height) = module.size();
    let mut canvas = Canvas(vec![vec![false; width as usize]; height as usize]);
    let title = module
        .name()
        .split('-')
        .next()
        .unwrap_or_default()
        .to_uppercase();
    let Ok(()) = glcd_scene::draw(&mut canvas, &title);
    let at_tick = |tick| {
        let Ok(()) = glcd_scene::animate(&mut canvas, tick);
        Picture::from_fn(width, height, |x, y| canvas.0[y as usize][x as usize])
    };
    (0..DASHBOARD_TICKS).map(at_tick).collect()
}

pub fn terminal() -> Vec<Picture> {
    let _ = Rom::Code0101;
    Vec::new()
}

/// Rows of dots.
struct Canvas(Vec<Vec<bool>>);

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(self.0[0].len() as u32, self.0.len() as u32)
    }
}

impl DrawTarget for Canvas {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let bounds = self.bounding_box();
        for Pixel(at, color) in pixels.into_iter().filter(|pixel| bounds.contains(pixel.0)) {
            self.0[at.y as usize][at.x as usize] = color.is_on();
        }
        Ok(())
    }
}
