//! Pieces that the controller drivers have in common. Each driver re-exports those its users need.

mod diagnosis;
mod field;
mod init_error;
mod probe;

use core::task::Poll;

pub use diagnosis::Diagnosis;
pub use field::Field;
pub use init_error::InitError;
pub use probe::Probe;

/// Whether a flush in steps has more to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub enum Progress {
    /// Call again.
    Pending,
    /// The display shows the frame.
    Done,
}

/// Lets the executor run its other tasks once. It works on any executor.
pub async fn yield_now() {
    let mut yielded = false;
    core::future::poll_fn(|context| {
        if core::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
