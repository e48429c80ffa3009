//! Saving the glass as a PNG.

use std::{fs::File, io::BufWriter, path::Path};

use anyhow::{Context, Result};
use glcd_sim::Picture;

/// Pixels per dot.
const PITCH: u32 = 4;
const BACKLIGHT: [u8; 3] = [176, 200, 112];
const DOT: [u8; 3] = [24, 40, 32];

pub fn save(glass: &Picture, path: &Path) -> Result<()> {
    let (width, height) = (glass.width() * PITCH, glass.height() * PITCH);
    let dots = (0..height).flat_map(|y| (0..width).map(move |x| glass.get(x / PITCH, y / PITCH)));
    let pixels: Vec<u8> = dots
        .flat_map(|on| if on { DOT } else { BACKLIGHT })
        .collect();

    let file = File::create(path).with_context(|| format!("could not write {}", path.display()))?;
    let mut encoder = png::Encoder::new(BufWriter::new(file), width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    Ok(writer.finish()?)
}
