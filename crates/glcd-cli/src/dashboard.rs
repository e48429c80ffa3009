//! The demo's graphics: the dashboard that the example firmware draws too.

use anyhow::Result;
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use glcd_sim::{Counters, Module, Sim};

use crate::{drive, setup::Setup};

struct Dashboard {
    title: String,
}

impl Drawable for Dashboard {
    type Color = BinaryColor;
    type Output = ();

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        glcd_scene::draw(target, &self.title)
    }
}

/// Returns a module that shows the dashboard, and what the flush cost.
pub fn show(module: Module) -> Result<(Sim, Counters)> {
    let controller = module.name().split('-').next().unwrap_or_default();
    let title = controller.to_uppercase();
    let setup = Setup::new(module);
    let sim = setup.power_on()?;
    let cost = drive::show(&setup, &sim, &Dashboard { title })?;
    Ok((sim, cost))
}
