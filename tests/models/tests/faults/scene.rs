//! A running display, beside the picture that it should show.

use embedded_graphics::{prelude::*, primitives::Rectangle};
use fastrand::Rng;
use glcd_sim::{Picture, Sim};
use glcd_tests::{assert_shows, noise};

use crate::rig::{Rig, Running};

pub struct Scene {
    pub sim: Sim,
    pub lcd: Box<dyn Running>,
    pub expected: Picture,
    rng: Rng,
}

impl Scene {
    /// A new module that shows a random picture.
    pub fn new(rig: Rig) -> Self {
        let sim = rig.power_up();
        Self::on(&sim, rig.start(&sim))
    }

    /// Has `lcd` show a random picture.
    pub fn on(sim: &Sim, lcd: Box<dyn Running>) -> Self {
        let mut scene = Self {
            sim: sim.clone(),
            lcd,
            expected: sim.glass(),
            rng: Rng::with_seed(sim.now_ns()),
        };
        scene.repaint();
        scene.flush_and_check();
        scene
    }

    /// Draws another random picture.
    pub fn repaint(&mut self) {
        self.expected = noise(&self.sim, &mut self.rng);
        self.lcd.paint(&self.expected);
    }

    /// Makes a small change that needs every kind of transfer: lone bytes, near neighbours, a run
    /// across a seam, and the last byte of RAM.
    pub fn touch_up(&mut self) {
        let (width, height) = self.expected.size();
        let corner = (width as i32 - 1, height as i32 - 1, 1, 1);
        let spots = [(0, 0, 1, 1), (5, 15, 1, 2), (20, 16, 1, 1), corner];
        for (x, y, width, height) in spots.into_iter().chain([(40, 30, 48, 1)]) {
            let area = Rectangle::new(Point::new(x, y), Size::new(width, height));
            self.lcd.invert(&area);
            for at in area.points() {
                let on = self.expected.get(at.x as u32, at.y as u32);
                let Ok(()) = Pixel(at, (!on).into()).draw(&mut self.expected);
            }
        }
    }

    /// Rolls the picture up, which moves the start line or the home address.
    pub fn roll(&mut self, rows: u32) {
        self.lcd.roll(rows as i32);
        let (width, height) = self.expected.size();
        let moved = |x, y| self.expected.get(x, (y + rows) % height);
        self.expected = Picture::from_fn(width, height, moved);
    }

    #[track_caller]
    pub fn flush_and_check(&mut self) {
        self.lcd.flush().unwrap();
        assert_shows(&self.sim, &self.expected);
    }
}

/// Every register that outlasts a transfer, in a form to compare.
pub fn settings(sim: &Sim) -> String {
    if let Some(mut registers) = sim.t6963c_registers() {
        registers.pointer = 0;
        return format!("{registers:?}");
    }
    let chips = (0..).map_while(|chip| sim.ks0108_registers(chip));
    let chips: Vec<_> = chips.map(|chip| (chip.on, chip.start_line)).collect();
    format!("{chips:?}")
}
