//! The command line.

use std::path::PathBuf;

use clap::{
    Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use glcd_sim::Module;

use crate::setup::{Cell, Wiring};

/// Simulated T6963C, KS0108 and ST7527 graphic LCDs, driven through their pins.
///
/// With no command, it draws a demo on each module and saves the pictures in ./glcd-demo/.
#[derive(Parser)]
#[command(name = "glcd", version)]
pub struct Args {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Send a picture to a module through the real driver
    ///
    /// Dark is a dot that is on, and transparent is off. A black-and-white picture of the panel's
    /// size is shown dot for dot. Any other is fitted and dithered.
    Show(Show),
    /// Feed another driver's recorded write cycles to a module
    ///
    /// A line of the trace is `<chips> <C|D> <hex byte>`, such as `1 C 3F`. In the decimal chip
    /// mask, 1 is the left or only chip, 2 the second and 4 the third. C is a command, and D is
    /// data or an operand.
    Replay(Replay),
}

#[derive(clap::Args)]
pub struct Show {
    /// A PNG, BMP, PBM, GIF or JPEG of at most 64 MiB and 80 megapixels, or - for standard input
    pub picture: PathBuf,

    #[command(flatten)]
    pub target: Target,

    /// Save the level of every wire, from power-on, as a Value Change Dump
    #[arg(long, value_name = "FILE")]
    pub vcd: Option<PathBuf>,

    /// Whether the driver can read a parallel module's status [default: polled]
    #[arg(long)]
    pub wiring: Option<Wiring>,

    /// The chip's clock: 400000 to 5500000 for a T6963C, 50000 to 400000 for a KS0108. Only a
    /// write-only driver is told it
    #[arg(long, value_name = "N")]
    pub clock_hz: Option<u32>,
}

#[derive(clap::Args)]
pub struct Replay {
    /// A text file of at most 16 MiB with one write cycle a line, or - for standard input
    pub trace: PathBuf,

    #[command(flatten)]
    pub target: Target,
}

/// The options that both commands have.
#[derive(clap::Args)]
pub struct Target {
    /// The module
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = module_names())]
    pub module: Module,

    /// The dots in a T6963C's cell, which its FS pin selects
    #[arg(long, value_name = "DOTS", default_value = "8")]
    pub cell: Cell,

    /// Save the glass: x.png looks like it, and x.pbm is dot for dot
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
}

fn module_names() -> impl TypedValueParser<Value = Module> {
    PossibleValuesParser::new(Module::ALL.iter().map(|module| module.name()))
        .try_map(|name| name.parse::<Module>())
}
