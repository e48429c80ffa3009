//! The examples' pictures, drawn on the host with no frame and no driver.

use glcd_sim::{Module, Picture};

use crate::wiring;

const DASHBOARD_TICKS: u32 = 8;

/// The dashboard at each of its first ticks, with the controller's name as its title.
pub fn dashboard(module: Module) -> Vec<Picture> {
    let (width, height) = module.size();
    let mut picture = Picture::blank(width, height);
    let Ok(()) = glcd_scene::draw(&mut picture, &wiring::controller(module));
    let at_tick = |tick| {
        let Ok(()) = glcd_scene::animate(&mut picture, tick);
        picture.clone()
    };
    (0..DASHBOARD_TICKS).map(at_tick).collect()
}

pub fn terminal() -> Vec<Picture> {
    Vec::new()
}
