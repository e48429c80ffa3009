//! Calls that the host answers. See [`Signal`].

use core::{arch::asm, hint::black_box};

use crate::protocol::Signal;

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn bench_signal(signal: u32, bytes: *const u8, length: usize, value: usize) {
    // SAFETY: there is no instruction. It keeps the arguments in their registers.
    unsafe { asm!("", in("r0") signal, in("r1") bytes, in("r2") length, in("r3") value) }
}

pub fn send(signal: Signal, bytes: impl AsRef<[u8]>, value: usize) {
    let bytes = bytes.as_ref();
    bench_signal(signal as u32, bytes.as_ptr(), bytes.len(), value);
}

pub fn subject(name: &str) {
    send(Signal::Subject, name, 0);
}

/// Measures `work`, which must make `scene`. The count takes in about ten instructions of these calls.
#[inline(never)]
pub fn measure(name: &str, scene: &str, work: &mut dyn FnMut()) {
    let work = black_box(work);
    send(Signal::Start, name, 0);
    work();
    send(Signal::Stop, "", 0);
    send(Signal::Expect, scene, 0);
}
