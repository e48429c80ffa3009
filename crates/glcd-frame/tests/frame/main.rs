//! Frames and layers, against a reference that handles one dot at a time.

mod drawing;
mod glass;
mod pattern;
mod reference;
mod step;
mod tracking;
