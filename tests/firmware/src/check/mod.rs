//! Runs each example, and compares the glass with pictures drawn on the host.

mod example;
mod expected;
mod photo;
#[cfg(test)]
mod tests;
mod viewer;

use std::{fs, path::Path};

use anyhow::{Context, Result, bail, ensure};

use crate::{Board, Breadboard, Firmware, Rp2040, run_stm32f411};
use example::Example;
use viewer::Viewer;

/// Enough for the ST7527's power-up and all the pictures, twice over.
const TIME_LIMIT_NS: u64 = 3_000_000_000;

const LIMITS: &str = "\
RP2040 time is Cortex-M0+ cycles with no flash waits. STM32 time is one cycle per instruction,
which checks minimum times but not speed. Neither emulator has SPI pins: their edges are made
from the peripheral's registers. See examples/README.md.";

/// Takes a folder for the pictures, and then a `BOARD/NAME` and an ELF file for each example.
pub fn run(arguments: &[String]) -> Result<()> {
    let Some((folder, examples)) = arguments
        .split_first()
        .filter(|(_, rest)| !rest.is_empty() && rest.len() % 2 == 0)
    else {
        bail!("expected: check FOLDER BOARD/NAME ELF [BOARD/NAME ELF]...");
    };
    fs::create_dir_all(folder).with_context(|| format!("could not create {folder}"))?;

    println!(
        "{:<36}{:>7}{:>9}{:>7}",
        "Example (sizes in bytes)", "Flash", "Statics", "Stack"
    );
    let mut failures = 0;
    for pair in examples.chunks_exact(2) {
        let (name, elf) = (&pair[0], Path::new(&pair[1]));
        let photo = Path::new(folder).join(name.replace('/', "-") + ".png");
        match check(name, elf, &photo) {
            Ok(summary) => println!("{name:<36}{summary}"),
            Err(error) => {
                println!("{name:<36}FAILED: {error:#}");
                failures += 1;
            }
        }
    }
    println!("\n{LIMITS}\nPictures: {folder}");
    ensure!(
        failures == 0,
        "{failures} of {} examples failed",
        examples.len() / 2
    );
    Ok(())
}

fn check(name: &str, elf: &Path, photo: &Path) -> Result<String> {
    let example = Example::named(name)?;
    let firmware = Firmware::load(elf)?;
    let mut viewer = Viewer::new(
        Breadboard::new(example.board, example.module)?,
        example.pictures(),
        example.second_task_pin,
    );
    let stack = match example.board {
        Board::Pico => {
            let mut pico = Rp2040::new(&firmware, &mut viewer)?;
            pico.run(TIME_LIMIT_NS).map(|()| pico.stack_used())
        }
        Board::BlackPill => run_stm32f411(&firmware, &mut viewer, TIME_LIMIT_NS),
    };
    photo::save(&viewer.glass(), photo)?;

    // A violation is the likelier cause of whatever else went wrong.
    viewer.breadboard.verdict()?;
    let (stack, summary) = match (stack, viewer.verdict()) {
        (Err(stop), Err(picture)) => bail!("{stop:#}, and {picture:#}"),
        (stack, summary) => (stack?, summary?),
    };
    Ok(format!(
        "{:>7}{:>9}{stack:>7}  ok: {summary}",
        firmware.image.len(),
        firmware.static_ram
    ))
}
