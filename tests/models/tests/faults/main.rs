//! Bad wiring, slow chips, glitches and bus errors, on the four parallel modules.

mod bus_errors;
mod glitches;
mod ks0108_cases;
mod rig;
mod scene;
mod self_test;
mod sharing;
mod silence;
mod timers;
