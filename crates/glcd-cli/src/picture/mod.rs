//! From a user's picture file to dots.

mod decode;
mod ending;
mod fit;

use std::path::Path;

use anyhow::{Context, Result};

pub use fit::Fitted;

use crate::input;

const LIMIT_MIB: u64 = 64;

/// Loads a picture for a panel of `size` dots.
pub fn load(path: &Path, size: (u32, u32)) -> Result<Fitted> {
    let shades = input::read(path, LIMIT_MIB).and_then(|bytes| decode::shades(&bytes));
    Ok(fit::fit(&shades.with_context(|| input::name(path))?, size))
}
