//! Watches the glass as a person would: whenever the bus pauses, it must show the next picture.
//!
//! So the firmware needs no test hooks, and the ELF that is checked is the one that users flash.

use anyhow::{Result, bail, ensure};
use glcd_sim::{Blink, Picture};

use crate::{Breadboard, Circuit, Pins};

/// Longer than any gap within a flush, and shorter than the examples' pause between pictures.
const PAUSE_NS: u64 = 10_000_000;
/// The second task wakes every millisecond. On a parallel bus, Embassy can then run two more steps
/// of a flush before it. Each limit is less than a whole blocking flush takes.
const LONGEST_PARALLEL_TURN_NS: u64 = 5_000_000;
const LONGEST_SERIAL_TURN_NS: u64 = 1_500_000;
/// After a gap this long, the firmware was drawing or asleep, and not flushing.
const FLUSH_GAP_NS: u64 = 500_000;

pub struct Viewer {
    pub breadboard: Breadboard,
    expected: Vec<Picture>,
    seen: usize,
    saw_wrong_picture: bool,
    /// The bus activity that the last look at the glass followed.
    looked_after_ns: u64,
    second_task: Option<SecondTask>,
}

/// Measures how long bus traffic goes on with no sign of life from another task.
#[derive(Default)]
struct SecondTask {
    pin: u32,
    level: u32,
    turn_began_ns: u64,
    longest_turn_ns: u64,
}

impl Viewer {
    pub fn new(
        breadboard: Breadboard,
        mut expected: Vec<Picture>,
        second_task_pin: Option<u32>,
    ) -> Self {
        expected.dedup();
        Self {
            breadboard,
            expected,
            seen: 0,
            saw_wrong_picture: false,
            looked_after_ns: 0,
            second_task: second_task_pin.map(|pin| SecondTask {
                pin,
                ..SecondTask::default()
            }),
        }
    }

    pub fn glass(&self) -> Picture {
        self.breadboard.sim.glass_in(Blink::Hidden)
    }

    pub fn pictures_seen(&self) -> usize {
        self.seen
    }

    /// What was shown, or what was wrong with it.
    pub fn verdict(&self) -> Result<String> {
        if let Some(next) = self.expected.get(self.seen) {
            match self.glass().difference(next) {
                Some(dots) => bail!("picture {} differs from the host's: {dots}", self.seen),
                None => bail!("the bus never paused after picture {}", self.seen),
            }
        }
        if let Some(task) = &self.second_task {
            let limit_ns = if self.breadboard.is_parallel() {
                LONGEST_PARALLEL_TURN_NS
            } else {
                LONGEST_SERIAL_TURN_NS
            };
            let turn_us = task.longest_turn_ns / 1000;
            ensure!(
                task.longest_turn_ns <= limit_ns,
                "a flush kept the second task waiting for {turn_us} us"
            );
        }
        ensure!(self.seen > 1, "nothing moved");
        let mut summary = format!("{} pictures", self.seen);
        if self.breadboard.is_parallel() {
            ensure!(
                self.breadboard.sim.counters().status_reads > 0,
                "the status was never read"
            );
            summary += ", polled";
        } else {
            summary += ", SPI tapped at its registers";
        }
        if self.second_task.is_some() {
            summary += ", second task kept running";
        }
        Ok(summary)
    }

    fn look(&mut self) {
        let glass = self.glass();
        if self.expected.get(self.seen) == Some(&glass) {
            self.seen += 1;
        } else if let Some(previous) = self.seen.checked_sub(1) {
            // Before the first picture, the pauses are those of power-up, and anything may show.
            self.saw_wrong_picture = glass != self.expected[previous];
        }
    }
}

impl Circuit for Viewer {
    fn drive(&mut self, at_ns: u64, pins: Pins) {
        let previous_change_ns = self.breadboard.last_change_ns;
        self.breadboard.drive(at_ns, pins);
        let Some(task) = &mut self.second_task else {
            return;
        };
        let level = pins.high & task.pin;
        if level != task.level || at_ns - previous_change_ns > FLUSH_GAP_NS {
            (task.level, task.turn_began_ns) = (level, at_ns);
        }
        task.longest_turn_ns = task.longest_turn_ns.max(at_ns - task.turn_began_ns);
    }

    fn sample(&mut self, at_ns: u64) -> u32 {
        self.breadboard.sample(at_ns)
    }

    fn finished(&mut self, at_ns: u64) -> bool {
        let last_change_ns = self.breadboard.last_change_ns;
        if at_ns - last_change_ns >= PAUSE_NS && self.looked_after_ns != last_change_ns {
            self.looked_after_ns = last_change_ns;
            self.breadboard.sim.advance_to(at_ns);
            self.look();
        }
        self.seen == self.expected.len()
            || self.saw_wrong_picture
            || self.breadboard.finished(at_ns)
    }
}
