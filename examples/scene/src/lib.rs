#![doc = include_str!("../README.md")]
#![no_std]

mod chart;
mod dial;
mod header;
mod layout;
mod meters;
mod pen;
mod readout;
mod trig;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};

use layout::Layout;

/// Clears `target` and draws the whole dashboard, as it stands at tick 0.
///
/// A title that does not fit is cut short. Characters outside ASCII show as `?`.
pub fn draw<D>(target: &mut D, title: &str) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let layout = Layout::within(target.bounding_box());
    target.clear(BinaryColor::Off)?;
    header::draw(target, layout.header, title)?;
    layout.dial.draw_scale(target)?;
    if let Some(area) = layout.readout {
        readout::draw(target, area)?;
    }
    if let Some(area) = layout.meters {
        meters::draw(target, area)?;
    }
    chart::draw(target, layout.chart)?;
    animate(target, 0)
}

/// Redraws only what moves: the dial's needle and its number.
///
/// Call [`draw`] first. The picture depends on `tick` alone, so ticks may be skipped or repeated.
/// About 20 ticks a second look smooth.
pub fn animate<D>(target: &mut D, tick: u32) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let degrees = (tick % 360) as i32;
    let percent = 55 + trig::sine(4 * degrees + 25, 32) + trig::sine(11 * degrees, 9);
    Layout::within(target.bounding_box())
        .dial
        .draw_reading(target, percent)
}
