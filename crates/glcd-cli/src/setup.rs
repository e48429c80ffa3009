//! A module, as it is strapped and wired.

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use glcd_sim::{Config, Module, Sim};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Cell {
    #[value(name = "6")]
    Dots6,
    #[value(name = "8")]
    Dots8,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Wiring {
    Polled,
    WriteOnly,
}

#[derive(Clone, Copy)]
pub struct Setup {
    pub module: Module,
    pub cell: Cell,
    /// `None` is the best that the module can do.
    pub wiring: Option<Wiring>,
    /// `None` is the module's usual clock.
    pub clock_hz: Option<u32>,
}

impl Setup {
    pub fn new(module: Module) -> Self {
        Self {
            module,
            cell: Cell::Dots8,
            wiring: None,
            clock_hz: None,
        }
    }

    /// Powers up the model, or says which option the module cannot have.
    pub fn power_on(&self) -> Result<Sim> {
        let module = self.module;
        let strapped = match (module.config(), self.cell) {
            (config, Cell::Dots8) => config,
            (Config::T6963c(config), Cell::Dots6) => config.cell(glcd_sim::Cell::Dots6).into(),
            _ => bail!("--cell 6 does not apply to {module}: only a T6963C has cells"),
        };
        if self.wiring == Some(Wiring::Polled) && matches!(strapped, Config::St7527(_)) {
            bail!("--wiring polled does not apply to {module}: its 3-wire bus cannot read");
        }
        let clocked = match (strapped, self.clock_hz) {
            (config, None) => config,
            (Config::T6963c(config), Some(hz)) => config.clock_hz(hz).into(),
            (Config::Ks0108(config), Some(hz)) => config.clock_hz(hz).into(),
            _ => bail!("--clock-hz does not apply to {module}: it is never busy"),
        };
        Sim::try_new(clocked).with_context(|| format!("--clock-hz does not suit {module}"))
    }
}
