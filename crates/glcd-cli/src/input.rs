//! Reading a user's file or pipe, within a limit.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, Result, ensure};

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call the input.
pub fn name(path: &Path) -> String {
    if is_stdin(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

pub fn read(path: &Path, limit_mib: u64) -> Result<Vec<u8>> {
    let source: Box<dyn Read> = if is_stdin(path) {
        Box::new(io::stdin())
    } else {
        ensure!(!path.is_dir(), "this is a directory, not a file");
        Box::new(File::open(path).context("cannot open it")?)
    };
    // A pipe has no size to ask for, so read one byte too many.
    let (limit, mut bytes) = (limit_mib << 20, Vec::new());
    let length = source.take(limit + 1).read_to_end(&mut bytes);
    let length = length.context("cannot read it")? as u64;
    ensure!(length > 0, "the file is empty");
    ensure!(
        length <= limit,
        "the file is too large: the limit is {limit_mib} MiB"
    );
    Ok(bytes)
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. What is neither becomes U+FFFD.
pub fn text(bytes: &[u8]) -> String {
    // Our formats start with ASCII, so unmarked UTF-16 has a zero in its first unit.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // Files that were joined have a mark at each seam.
    text.replace('\u{FEFF}', "")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes
        .chunks(2)
        .map(|pair| pair.try_into().map_or(0xFFFD, unit));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}
