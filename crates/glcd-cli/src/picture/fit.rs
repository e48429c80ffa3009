//! Turning shades of any size into a panel's dots.

use std::fmt;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use glcd_sim::Picture;
use image::{
    GrayImage, Luma,
    imageops::{self, BiLevel, FilterType},
};

/// A picture of the panel's size. It prints how it was made.
pub struct Fitted {
    dots: Picture,
    original: (u32, u32),
    /// The part of the panel that a dithered picture covers.
    dithered: Option<(u32, u32)>,
}

/// Scales the picture to the largest size that shows all of it, and centres it.
pub fn fit(shades: &GrayImage, panel: (u32, u32)) -> Fitted {
    let original = shades.dimensions();
    let is_exact = original == panel && is_black_and_white(shades);
    let dithered = (!is_exact).then(|| largest_within(original, panel));
    let paper = match dithered {
        None => shades,
        Some(size) => &dither(&scale(shades, size), panel),
    };
    Fitted {
        dots: Picture::from_fn(panel.0, panel.1, |x, y| paper[(x, y)][0] < 128),
        original,
        dithered,
    }
}

/// This allows for the ripples that JPEG leaves around sharp edges.
fn is_black_and_white(shades: &GrayImage) -> bool {
    let greyness = || {
        shades
            .iter()
            .map(|&shade| u64::from(shade.min(255 - shade)))
    };
    greyness().all(|grey| grey < 64) && greyness().sum::<u64>() <= 16 * shades.len() as u64
}

fn largest_within((width, height): (u32, u32), panel: (u32, u32)) -> (u32, u32) {
    let ratio = |room, side| f64::from(room) / f64::from(side);
    let factor = ratio(panel.0, width).min(ratio(panel.1, height));
    let scaled = |side| (f64::from(side) * factor).round().max(1.0) as u32;
    (scaled(width), scaled(height))
}

fn scale(shades: &GrayImage, (width, height): (u32, u32)) -> GrayImage {
    let (from, to) = (shades.width().max(shades.height()), width.max(height));
    let scaled = if from <= to && is_black_and_white(shades) {
        // An icon keeps its hard edges.
        return imageops::resize(shades, width, height, FilterType::Nearest);
    } else if from % to == 0 || from >= 4 * to {
        // Averaging whole blocks is exact for an enlarged screenshot, and quick for a photograph.
        imageops::thumbnail(shades, width, height)
    } else {
        imageops::resize(shades, width, height, FilterType::CatmullRom)
    };
    // Dithering blurs, so outlines need a head start.
    imageops::unsharpen(&scaled, 1.5, 0)
}

fn dither(shades: &GrayImage, (width, height): (u32, u32)) -> GrayImage {
    let mut paper = GrayImage::from_pixel(width, height, Luma([255]));
    let (left, top) = ((width - shades.width()) / 2, (height - shades.height()) / 2);
    imageops::replace(&mut paper, shades, left.into(), top.into());
    imageops::dither(&mut paper, &BiLevel);
    paper
}

impl Drawable for Fitted {
    type Color = BinaryColor;
    type Output = ();

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        let area = self.dots.bounding_box();
        let colour = |at: Point| self.dots.get(at.x as u32, at.y as u32).into();
        target.fill_contiguous(&area, area.points().map(colour))
    }
}

impl fmt::Display for Fitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}, ", self.original.0, self.original.1)?;
        match self.dithered {
            None => f.write_str("dot for dot"),
            Some((width, height)) => write!(f, "fitted to {width}x{height} and dithered"),
        }
    }
}
