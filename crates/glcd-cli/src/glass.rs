//! Painting dots as they look on a module: a bezel, a backlight, and dots that cast shadows.

use std::io::Write;

use glcd_sim::{Config, Module, Picture};
use image::{
    ImageResult, Rgba, RgbaImage,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};

type Colour = [f32; 3];

// Lengths are in dots.
const BEZEL: u32 = 4;
/// The bare glass between the bezel and the dots.
const MARGIN: u32 = 4;

const BLACK: Colour = [0.0; 3];
const BEZEL_FACE: Colour = [34.0, 36.0, 39.0];
const BEZEL_RIM: Colour = [86.0, 89.0, 94.0];

/// The colours of one kind of glass.
struct Tint {
    light: Colour,
    ink: Colour,
}

impl Tint {
    fn of(module: Module) -> Self {
        let (light, ink) = match module.config() {
            Config::T6963c(_) => ([182.0, 212.0, 72.0], [18.0, 44.0, 34.0]),
            Config::Ks0108(_) => ([190.0, 222.0, 238.0], [18.0, 30.0, 84.0]),
            _ => ([200.0, 207.0, 192.0], [22.0, 26.0, 30.0]),
        };
        Self { light, ink }
    }
}

/// Paints the module with `pitch` pixels to a dot. Its rounded corners are transparent.
pub fn render(dots: &Picture, module: Module, pitch: u32) -> RgbaImage {
    let pixels = |side: u32| (side + 2 * (BEZEL + MARGIN)) * pitch;
    let painter = Painter {
        dots,
        tint: Tint::of(module),
        pitch,
        size: (pixels(dots.width()), pixels(dots.height())),
    };
    RgbaImage::from_fn(painter.size.0, painter.size.1, |x, y| painter.pixel(x, y))
}

pub fn write_png(picture: &RgbaImage, out: impl Write) -> ImageResult<()> {
    // The dots repeat exactly, which compresses best unfiltered.
    let encoder = PngEncoder::new_with_quality(out, CompressionType::Default, FilterType::NoFilter);
    picture.write_with_encoder(encoder)
}

struct Painter<'a> {
    dots: &'a Picture,
    tint: Tint,
    pitch: u32,
    size: (u32, u32),
}

impl Painter<'_> {
    fn pixel(&self, x: u32, y: u32) -> Rgba<u8> {
        let pitch = self.pitch as f32;
        let in_module = self.depth(x, y, 0.0, 3.0 * pitch);
        let in_window = self.depth(x, y, BEZEL as f32 * pitch, 1.5 * pitch);

        let rim = 1.0 - in_module / (0.7 * pitch);
        let bezel = mix(BEZEL_FACE, BEZEL_RIM, rim);
        let bezel_shadow = (1.0 - in_window / (2.5 * pitch)).clamp(0.0, 1.0).powi(2);
        let glass = mix(self.glass(x, y), BLACK, 0.4 * bezel_shadow);

        let [red, green, blue] = mix(bezel, glass, in_window + 0.5).map(|level| level as u8);
        Rgba([red, green, blue, ((in_module + 0.5) * 255.0) as u8])
    }

    /// How many pixels deep a pixel lies in a rounded rectangle, set in from the picture's edge.
    fn depth(&self, x: u32, y: u32, inset: f32, radius: f32) -> f32 {
        let past_corner = |at: u32, side: u32| {
            let to_edge = at.min(side - 1 - at) as f32 + 0.5;
            inset + radius - to_edge
        };
        let (dx, dy) = (past_corner(x, self.size.0), past_corner(y, self.size.1));
        radius - dx.max(0.0).hypot(dy.max(0.0)) - dx.max(dy).min(0.0)
    }

    fn glass(&self, x: u32, y: u32) -> Colour {
        let Tint { light, ink } = self.tint;
        // The backlight fades toward the corners. Doing so in steps keeps the PNG small.
        let off_centre =
            |at: u32, side: u32| 2.0 * (at - at % self.pitch) as f32 / side as f32 - 1.0;
        let fade = off_centre(x, self.size.0).powi(2) + off_centre(y, self.size.1).powi(2);
        let lit = mix(light, ink, (fade * 8.0).round() * 0.008);

        // The dots float above the reflector, so their shadows fall down and to the right.
        let throw = self.pitch.div_ceil(3);
        let shadow = self.dot(x.wrapping_sub(throw), y.wrapping_sub(throw));
        let shaded = mix(lit, ink, if shadow == Some(true) { 0.16 } else { 0.0 });

        // Even a dot that is off is faintly seen, as is the gap between dots.
        let opacity = match self.dot(x, y) {
            Some(true) => 0.95,
            Some(false) => 0.06,
            None => 0.0,
        };
        let gap = 0.09 * self.pitch as f32;
        let fill = |at: u32| {
            if (at + 1) % self.pitch == 0 {
                1.0 - gap
            } else {
                1.0
            }
        };
        mix(shaded, ink, opacity * fill(x) * fill(y))
    }

    /// Whether the dot under a pixel is on, if there is one.
    fn dot(&self, x: u32, y: u32) -> Option<bool> {
        let index = |at: u32, dots: u32| {
            let index = (at / self.pitch).checked_sub(BEZEL + MARGIN)?;
            (index < dots).then_some(index)
        };
        let (width, height) = self.dots.size();
        Some(self.dots.get(index(x, width)?, index(y, height)?))
    }
}

fn mix(from: Colour, to: Colour, amount: f32) -> Colour {
    let amount = amount.clamp(0.0, 1.0);
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * amount)
}
