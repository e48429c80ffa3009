//! The emulators' command line. `cargo xtask` builds the firmware, and then runs this.

use std::{env, process::ExitCode};

use anyhow::anyhow;
use glcd_firmware_tests::check;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = match arguments.split_first() {
        Some((task, rest)) if task == "check" => check::run(rest),
        _ => Err(anyhow!("run this through `cargo xtask`")),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
