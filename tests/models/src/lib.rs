//! What the tests in this crate have in common.

#[cfg(doctest)]
mod manual;

use std::{
    convert::Infallible,
    pin::pin,
    task::{Context, Poll, Waker},
};

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use fastrand::Rng;
use glcd_sim::{Counters, Picture, Sim};

/// A picture of the glass's size, with about half its dots on.
pub fn noise(sim: &Sim, rng: &mut Rng) -> Picture {
    let (width, height) = sim.glass().size();
    Picture::from_fn(width, height, |_, _| rng.bool())
}

/// A picture of the glass's size, with no dot on.
pub fn blank(sim: &Sim) -> Picture {
    let (width, height) = sim.glass().size();
    Picture::blank(width, height)
}

/// Draws every dot of `picture` on `target`.
pub fn paint(
    target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
    picture: &Picture,
) {
    let dot = |at: Point| Pixel(at, picture.get(at.x as u32, at.y as u32).into());
    let Ok(()) = target.draw_iter(picture.bounding_box().points().map(dot));
}

/// Checks the glass, whatever rules were broken on the way.
#[track_caller]
pub fn assert_glass(sim: &Sim, expected: &Picture) {
    if let Some(difference) = sim.glass().difference(expected) {
        panic!("the glass is wrong: {difference}");
    }
}

/// Checks the glass, and that no rule was broken.
#[track_caller]
pub fn assert_shows(sim: &Sim, expected: &Picture) {
    assert_eq!(sim.violations().first(), None);
    assert_glass(sim, expected);
}

/// What `work` costs on the bus.
pub fn cost(sim: &Sim, work: impl FnOnce()) -> Counters {
    let before = sim.counters();
    work();
    sim.counters() - before
}

/// Polls `future` at most `polls` times, and drops it.
pub fn poll_at_most<F: Future>(polls: usize, future: F) -> Option<F::Output> {
    let (mut future, mut context) = (pin!(future), Context::from_waker(Waker::noop()));
    (0..polls).find_map(|_| match future.as_mut().poll(&mut context) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

/// Runs `future` to its end.
#[track_caller]
pub fn block_on<F: Future>(future: F) -> F::Output {
    poll_at_most(1_000_000, future).expect("the future never finished")
}
