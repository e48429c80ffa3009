//! Runs each example, and compares the glass with pictures drawn on the host.

mod example;
mod expected;
mod photo;
mod sabotage;
#[cfg(test)]
mod tests;
mod viewer;

use std::{fs, path::Path};

use anyhow::{Context, Result, bail, ensure};

use crate::Firmware;
use example::Example;

const LIMITS: &str = "\
To pass, each example must also fail twice: with one dot wrong, and with its strobes too short.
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
    let mut viewer = example.viewer(example.pictures())?;
    let stack = example.run(&firmware, &mut viewer);
    photo::save(&viewer.glass(), photo)?;

    // A violation is the likelier cause of whatever else went wrong.
    viewer.breadboard.verdict()?;
    let (stack, summary) = match (stack, viewer.verdict()) {
        (Err(stop), Err(picture)) => bail!("{picture:#}\nThe run ended because {stop:#}"),
        (stack, summary) => (stack?, summary?),
    };
    sabotage::wrong_dot_is_caught(&example, &firmware)?;
    sabotage::short_strobe_is_caught(&example, &firmware)?;
    Ok(format!(
        "{:>7}{:>9}{stack:>7}  ok: {summary}",
        firmware.image.len(),
        firmware.static_ram
    ))
}
