//! The workloads that send. Each takes the driver's call as a function that says if it worked.

use core::hint::black_box;

use glcd_frame::{
    Exact,
    driver::{Packed, Source},
};

use crate::{Scene, host, protocol::Signal, stub};

/// Wires a new module to the stub pins, and starts the names that follow with `subject`.
pub fn plug(subject: &str, module: &str, cell_dots: usize) {
    stub::reset();
    host::send(Signal::Plug, module, cell_dots);
    host::subject(subject);
}

/// Measures a flush in which every byte has changed.
pub fn whole<F: Packed>(name: &str, flush: &mut dyn FnMut(&mut F) -> bool) -> Option<()> {
    change(name, &Scene::NOISE, flush)
}

/// Measures the flushes of a whole frame, and of ever smaller changes.
pub fn all<F: Packed>(flush: &mut dyn FnMut(&mut F) -> bool) -> Option<()> {
    whole("flush", flush)?;
    change("flush_box", &Scene::BOX, flush)?;
    change("flush_small_box", &Scene::SMALL_BOX, flush)?;
    change("flush_pixel", &Scene::PIXEL, flush)
}

/// Measures the flush that finds nothing to send after a clear and a redraw.
pub fn redrawn<F: Packed>(flush: &mut dyn FnMut(&mut Exact<F>) -> bool) -> Option<()> {
    let mut frame = Exact::new();
    Scene::NOISE.draw(&mut frame);
    flush(&mut frame).then_some(())?;
    Scene::CLEAR.draw(&mut frame);
    Scene::NOISE.draw(&mut frame);
    measure("flush_redrawn", "noise", &mut || flush(&mut frame))
}

/// Measures a call that must put `scene` on the glass.
pub fn measure(name: &str, scene: &str, call: &mut dyn FnMut() -> bool) -> Option<()> {
    let mut worked = false;
    host::measure(name, scene, &mut || worked = call());
    worked.then(|| host::send(Signal::Glass, "", 0))
}

/// Reports the RAM that a driver takes together with `Frame`.
pub fn ram<Frame>(name: &str, driver: &impl Sized) {
    host::send(
        Signal::Figure,
        name,
        size_of::<Frame>() + size_of_val(driver),
    );
}

fn change<F: Source + Default>(
    name: &str,
    scene: &Scene<F>,
    flush: &mut dyn FnMut(&mut F) -> bool,
) -> Option<()> {
    let (mut frame, flush) = (F::default(), black_box(flush));
    flush(&mut frame).then_some(())?;
    scene.draw(&mut frame);
    measure(name, scene.name, &mut || flush(&mut frame))
}

/// Measures the driver `$lcd` with a frame, with exact tracking, and in strips.
#[macro_export]
macro_rules! every_way_to_send {
    ($lcd:ident, $Frame:ty, $Strip:ty) => {{
        use $crate::{Scene, flushing};
        flushing::all::<$Frame>(&mut |frame| $lcd.flush(frame).is_ok())?;
        flushing::redrawn::<$Frame>(&mut |frame| $lcd.flush(frame).is_ok())?;
        let mut strip = <$Strip>::new();
        flushing::measure("flush_strips", "box", &mut || {
            let draw = |strip: &mut $Strip| Ok(Scene::BOX.draw(strip));
            $lcd.draw_strips(&mut strip, draw).is_ok()
        })
    }};
}
