//! The end of every run: save the files, print the glass, and judge the bus traffic.

use std::fmt::Display;

use anyhow::{Result, bail};
use glcd_sim::{Counters, Module, Sim};

use crate::{output::Output, terminal};

/// One mistake can break a rule in every cycle, and the first few tell the story.
pub const VIOLATIONS_SHOWN: usize = 10;

pub struct Report<'a> {
    pub module: Module,
    pub sim: &'a Sim,
    /// What was drawn.
    pub subject: String,
    /// The traffic of the flush, or of a whole trace.
    pub cost: Counters,
}

impl Report<'_> {
    /// The files are saved even after a violation, since they help to find its cause.
    pub fn present(&self, outputs: &[Output], violations: &[impl Display]) -> Result<()> {
        let mut lines = vec![
            format!("{}: {}", self.module, self.subject),
            terminal::draw(&self.sim.glass()) + &self.figures(),
        ];
        for output in outputs {
            output.save(self.module, self.sim)?;
            lines.push(format!("saved {}", output.path.display()));
        }
        terminal::print(&(lines.join("\n") + "\n"))?;
        self.judge(violations)
    }

    fn figures(&self) -> String {
        let (writes, ms) = (self.cost.writes, self.cost.time_ns as f64 / 1e6);
        format!("{writes} bus writes, frame time {ms:.2} ms")
    }

    fn judge(&self, violations: &[impl Display]) -> Result<()> {
        let count = self.sim.counters().violations;
        let heading = match count {
            0 => return Ok(()),
            1 => "1 violation".to_owned(),
            _ => format!("{count} violations"),
        };
        let shown = violations.iter().take(VIOLATIONS_SHOWN);
        let mut lines: Vec<_> = shown.map(ToString::to_string).collect();
        if let hidden @ 1.. = count.saturating_sub(lines.len() as u64) {
            lines.push(format!("and {hidden} more"));
        }
        bail!("{heading} on {}\n  {}", self.module, lines.join("\n  "))
    }
}
