//! `glcd` with no command.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use glcd_sim::{Counters, Module, Sim};

use crate::{drive, output::Output, report::Report, setup::Setup, terminal};

const FOLDER: &str = "glcd-demo";

/// The dashboard that the example firmware draws, titled with the module's controller.
struct Dashboard(Module);

impl Drawable for Dashboard {
    type Color = BinaryColor;
    type Output = ();

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        let controller = self.0.name().split('-').next().unwrap_or_default();
        glcd_scene::draw(target, &controller.to_uppercase())
    }
}

pub fn run() -> Result<()> {
    fs::create_dir_all(FOLDER).with_context(|| format!("{FOLDER}: cannot create this folder"))?;
    for &module in &Module::ALL[2..4] {
        let sim = Sim::new(module);
        let cost = drive::show(&Setup::new(module), &sim, &Dashboard(module))?;
        present(module, &sim, cost, "dashboard", module.name())?;
    }
    terminal::print("Try a picture of your own: glcd show PICTURE --module NAME\n")
}

fn present(module: Module, sim: &Sim, cost: Counters, subject: &str, file: &str) -> Result<()> {
    let output = Output::picture(&Path::new(FOLDER).join(file).with_extension("png"))?;
    let subject = subject.to_owned();
    let report = Report {
        module,
        sim,
        subject,
        cost,
    };
    report.present(&[output], &sim.violations())?;
    terminal::print("\n")
}
