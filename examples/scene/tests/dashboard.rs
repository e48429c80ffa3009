//! What the programs that show the dashboard rely on.

use std::{collections::BTreeSet, convert::Infallible};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};

const MODULES: [(u32, u32); 4] = [(240, 128), (192, 64), (128, 64), (80, 80)];

/// Keeps the dots that are on, even those beyond its edges.
#[derive(Clone, PartialEq)]
struct Dots {
    size: Size,
    on: BTreeSet<(i32, i32)>,
}

impl OriginDimensions for Dots {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Dots {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, color) in pixels {
            match color {
                BinaryColor::On => self.on.insert(point.into()),
                BinaryColor::Off => self.on.remove(&point.into()),
            };
        }
        Ok(())
    }
}

fn dashboard(size: (u32, u32), title: &str) -> Dots {
    let mut dots = Dots {
        size: size.into(),
        on: BTreeSet::new(),
    };
    let Ok(()) = glcd_scene::draw(&mut dots, title);
    dots
}

#[test]
fn the_needle_moves_and_leaves_no_trail() {
    for size in MODULES {
        let start = dashboard(size, "Title");
        let mut running = start.clone();
        let mut pictures = BTreeSet::new();
        for tick in (0..360).chain([u32::MAX]) {
            let mut direct = start.clone();
            let Ok(()) = glcd_scene::animate(&mut direct, tick);
            let Ok(()) = glcd_scene::animate(&mut running, tick);
            assert!(running == direct, "{size:?} at tick {tick}");
            pictures.insert(direct.on);
        }
        assert!(pictures.len() > 50, "{size:?} hardly moves");
    }
}

#[test]
fn nothing_falls_off_a_module() {
    for size in MODULES {
        let dots = dashboard(size, &"Überlang ".repeat(20));
        let glass = dots.bounding_box();
        let outside = dots.on.iter().find(|&&dot| !glass.contains(dot.into()));
        assert_eq!(outside, None, "{size:?}");
    }
}

#[test]
fn odd_sizes_still_get_a_picture() {
    for size in [(0, 0), (1, 1), (8, 200), (200, 8), (160, 80), (700, 300)] {
        assert!(!dashboard(size, "").on.is_empty(), "{size:?}");
    }
}
