//! Decoding any supported format to shades of grey.

use std::io::{Cursor, ErrorKind};

use anyhow::{Error, Result, anyhow, bail, ensure};
use image::{
    DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Luma, LumaA,
    metadata::Orientation,
};

use super::ending;
use crate::input;

const LIMIT_MEGAPIXELS: u64 = 80;
const FORMATS: &str = "PNG, BMP, PBM, GIF or JPEG";
const CUT_SHORT: &str = "the file is cut short";

/// The picture upright and on white paper. Of an animation, the first frame.
pub fn shades(bytes: &[u8]) -> Result<GrayImage> {
    match image::guess_format(bytes) {
        Ok(format) if format.reading_enabled() => decode(bytes, format),
        Ok(format) => bail!("{} is not supported: convert it to {FORMATS}", name(format)),
        Err(_) => {
            // A plain PBM is text, which an editor may have saved with a mark or as UTF-16.
            let start = input::text(&bytes[..bytes.len().min(8)]);
            ensure!(start.starts_with("P1"), "this is not a {FORMATS} picture");
            decode(input::text(bytes).as_bytes(), ImageFormat::Pnm)
        }
    }
}

fn decode(bytes: &[u8], format: ImageFormat) -> Result<GrayImage> {
    ensure!(ending::is_present(bytes, format), CUT_SHORT);
    let explain = |error| explain(error, format);
    let reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut decoder = reader.into_decoder().map_err(explain)?;

    // A tiny file can claim a vast picture, so judge the header before anything is allocated.
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    ensure!(pixels > 0, "the picture is empty ({width}x{height})");
    ensure!(
        pixels <= LIMIT_MEGAPIXELS * 1_000_000,
        "the picture is too large ({width}x{height}): the limit is {LIMIT_MEGAPIXELS} megapixels"
    );

    // Broken metadata is no reason to refuse sound pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let decoded = DynamicImage::from_decoder(decoder).map_err(explain)?;
    let mut shades = DynamicImage::from(on_white(decoded));
    shades.apply_orientation(orientation);
    Ok(shades.into_luma8())
}

fn on_white(picture: DynamicImage) -> GrayImage {
    if !picture.color().has_alpha() {
        return picture.into_luma8();
    }
    let picture = picture.into_luma_alpha8();
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| {
        let LumaA([shade, alpha]) = picture[(x, y)];
        let ink = u16::from(255 - shade) * u16::from(alpha) / 255;
        Luma([255 - ink as u8])
    })
}

fn explain(error: ImageError, format: ImageFormat) -> Error {
    match error {
        ImageError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!(CUT_SHORT)
        }
        ImageError::Limits(_) => {
            anyhow!("the picture is too large: the limit is {LIMIT_MEGAPIXELS} megapixels")
        }
        ImageError::Unsupported(error) => {
            anyhow!("this kind of {} is not supported ({error})", name(format))
        }
        error => anyhow!("the {} is damaged or cut short ({error})", name(format)),
    }
}

fn name(format: ImageFormat) -> String {
    match format {
        ImageFormat::Pnm => "PBM".to_owned(),
        _ => format!("{format:?}").to_uppercase(),
    }
}
