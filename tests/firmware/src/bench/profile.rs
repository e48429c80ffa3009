//! Where a workload's instructions go.

use std::{collections::BTreeMap, fmt::Write, fs, path::Path};

use anyhow::{Context, Result};
use glcd_firmware_tests::Firmware;

/// How often the instruction at each address ran.
#[derive(Default)]
pub struct Profile(BTreeMap<u32, u64>);

impl Profile {
    pub fn add(&mut self, address: u32) {
        *self.0.entry(address).or_default() += 1;
    }

    pub fn total(&self) -> u64 {
        self.0.values().sum()
    }

    /// Writes each function's total, and under it the count at each address.
    pub fn save(&self, firmware: &Firmware, path: &Path) -> Result<()> {
        let lines = self.0.iter();
        let lines: Vec<_> = lines
            .map(|(&address, &count)| (firmware.function_at(address), address, count))
            .collect();
        let mut text = String::new();
        for function in lines.chunk_by(|a, b| a.0 == b.0) {
            let total: u64 = function.iter().map(|&(_, _, count)| count).sum();
            writeln!(text, "{total} {}", function[0].0)?;
            for (_, address, count) in function {
                writeln!(text, "    {address:08x} {count}")?;
            }
        }
        fs::write(path, text).with_context(|| format!("could not write {}", path.display()))
    }
}
