//! What the glass should show, worked out dot by dot.

use embedded_graphics::{prelude::*, primitives::Rectangle};
use glcd_frame::Rotation;

use crate::step::Step;

/// A rotation, and whether left and right are exchanged before it.
pub type Turn = (Rotation, bool);

pub struct Reference {
    glass: Size,
    /// The outermost first.
    turns: Vec<Turn>,
    /// In the order of the glass, row by row.
    pub dots: Vec<bool>,
}

impl Reference {
    pub fn new(width: usize, height: usize, turns: &[Turn]) -> Self {
        Self {
            glass: Size::new(width as u32, height as u32),
            turns: turns.to_vec(),
            dots: vec![false; width * height],
        }
    }

    /// The size that is drawn on.
    pub fn size(&self) -> Size {
        let turned = |size, &(rotation, _): &Turn| turned(size, rotation);
        self.turns.iter().fold(self.glass, turned)
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + use<> {
        Rectangle::new(Point::zero(), self.size()).points()
    }

    pub fn get(&self, point: Point) -> Option<bool> {
        let canvas = Rectangle::new(Point::zero(), self.size());
        canvas.contains(point).then(|| self.dots[self.index(point)])
    }

    /// Returns the indices of the dots that `step` covers.
    pub fn draw(&mut self, step: &Step) -> Vec<usize> {
        let mut covered = Vec::new();
        for point in self.points() {
            let index = self.index(point);
            if let Some(new) = step.outcome(point, self.dots[index]) {
                self.dots[index] = new;
                covered.push(index);
            }
        }
        covered
    }

    /// Moves the glass's picture up. Rows that come in are blank, unless it `wraps`.
    pub fn scroll(&mut self, rows: i32, wraps: bool) {
        let (width, height) = (self.glass.width as usize, i64::from(self.glass.height));
        let old = self.dots.clone();
        for (index, dot) in self.dots.iter_mut().enumerate() {
            let from = (index / width) as i64 + i64::from(rows);
            let kept = wraps || (0..height).contains(&from);
            *dot = kept && old[from.rem_euclid(height) as usize * width + index % width];
        }
    }

    fn index(&self, Point { mut x, mut y }: Point) -> usize {
        let mut size = self.size();
        for &(rotation, mirrored) in &self.turns {
            let (right, bottom) = (size.width as i32 - 1, size.height as i32 - 1);
            if mirrored {
                x = right - x;
            }
            (x, y) = match rotation {
                Rotation::Deg0 => (x, y),
                Rotation::Deg90 => (bottom - y, x),
                Rotation::Deg180 => (right - x, bottom - y),
                Rotation::Deg270 => (y, right - x),
            };
            size = turned(size, rotation);
        }
        (y * size.width as i32 + x) as usize
    }
}

fn turned(size: Size, rotation: Rotation) -> Size {
    match rotation {
        Rotation::Deg90 | Rotation::Deg270 => Size::new(size.height, size.width),
        _ => size,
    }
}
