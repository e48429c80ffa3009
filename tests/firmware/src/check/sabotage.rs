//! Runs that must fail. They show that the check would notice, with each example's own firmware.

use anyhow::{Result, ensure};
use glcd_sim::{Picture, Rule};

use super::{example::Example, viewer::Viewer};
use crate::{Circuit, Firmware, Pins};

/// Enough to break the T6963C's 80 ns strobe, even where the code around the wait is slow.
const OVERCLOCK: u64 = 10;

/// Expects one dot of the second picture to be other than the firmware draws it.
pub fn wrong_dot_is_caught(example: &Example, firmware: &Firmware) -> Result<()> {
    let mut pictures = example.pictures();
    pictures.dedup();
    let right = &pictures[1];
    let (width, height) = right.size();
    let corner = (width - 1, height - 1);
    pictures[1] = Picture::from_fn(width, height, |x, y| right.get(x, y) != ((x, y) == corner));

    let mut viewer = example.viewer(pictures)?;
    example.run(firmware, &mut viewer)?;
    let verdict = viewer.verdict();
    ensure!(
        verdict.is_err_and(|error| error.to_string().starts_with("picture 1 differs")),
        "the check missed a wrong dot"
    );
    Ok(())
}

/// From the first picture on, runs the processor faster than the firmware believes.
pub fn short_strobe_is_caught(example: &Example, firmware: &Firmware) -> Result<()> {
    let mut circuit = Overclocked {
        viewer: example.viewer(example.pictures())?,
        since_ns: None,
    };
    // The firmware may well panic on such a bus. Only what the check reports matters.
    let _ = example.run(firmware, &mut circuit);
    ensure!(
        circuit.saw_short_strobe() && circuit.viewer.breadboard.verdict().is_err(),
        "the check missed strobes cut to 1/{OVERCLOCK} of their length"
    );
    Ok(())
}

struct Overclocked {
    viewer: Viewer,
    since_ns: Option<u64>,
}

impl Overclocked {
    fn saw_short_strobe(&self) -> bool {
        let violations = self.viewer.breadboard.sim.violations();
        violations.iter().any(|one| one.rule == Rule::PulseWidth)
    }

    fn module_time(&self, at_ns: u64) -> u64 {
        match self.since_ns {
            Some(since_ns) => since_ns + at_ns.saturating_sub(since_ns) / OVERCLOCK,
            None => at_ns,
        }
    }
}

impl Circuit for Overclocked {
    fn drive(&mut self, at_ns: u64, pins: Pins) {
        self.viewer.drive(self.module_time(at_ns), pins);
    }

    fn sample(&mut self, at_ns: u64) -> u32 {
        self.viewer.sample(self.module_time(at_ns))
    }

    fn finished(&mut self, at_ns: u64) -> bool {
        if self.viewer.pictures_seen() > 0 {
            self.since_ns.get_or_insert(at_ns);
        }
        // Other rules break too, and may be the first to.
        self.viewer.finished(self.module_time(at_ns)) && self.saw_short_strobe()
    }
}
