//! What an example is wired to and should show, worked out from its name.

use anyhow::{Context, Result, bail};
use glcd_sim::{Module, Picture};

use super::{expected, viewer::Viewer};
use crate::{Board, Breadboard, Circuit, Firmware, Rp2040, run_stm32f411};

const PICO_LED: u32 = 1 << 25;
/// Enough for the ST7527's power-up and all the pictures, twice over.
const TIME_LIMIT_NS: u64 = 3_000_000_000;

pub struct Example {
    board: Board,
    module: Module,
    /// The pin that another task keeps switching, in an async example.
    second_task_pin: Option<u32>,
    is_terminal: bool,
}

impl Example {
    /// `name` is `BOARD/MODULE`, `BOARD/async-MODULE` or `BOARD/t6963c-terminal`.
    pub fn named(name: &str) -> Result<Self> {
        let (board, program) = match name.split_once('/') {
            Some(("rp2040" | "rp2040-embassy", program)) => (Board::Pico, program),
            Some(("stm32f4", program)) => (Board::BlackPill, program),
            _ => bail!("no emulator is set up for this board"),
        };
        let is_terminal = program == "t6963c-terminal";
        let async_module = program.strip_prefix("async-");
        let module = if is_terminal {
            Module::T6963c240x128
        } else {
            let module = async_module.unwrap_or(program).parse();
            module.context("the example's name does not say which module it drives")?
        };
        Ok(Self {
            board,
            module,
            second_task_pin: async_module.map(|_| PICO_LED),
            is_terminal,
        })
    }

    /// The first pictures that the glass must show, in order.
    pub fn pictures(&self) -> Vec<Picture> {
        if self.is_terminal {
            expected::terminal()
        } else {
            expected::dashboard(self.module)
        }
    }

    /// The module on its breadboard, and a watch for `pictures`.
    pub fn viewer(&self, pictures: Vec<Picture>) -> Result<Viewer> {
        let breadboard = Breadboard::new(self.board, self.module)?;
        Ok(Viewer::new(breadboard, pictures, self.second_task_pin))
    }

    /// Runs until the circuit is finished, and returns the most bytes that the stack has held.
    pub fn run(&self, firmware: &Firmware, circuit: &mut impl Circuit) -> Result<u32> {
        match self.board {
            Board::Pico => {
                let mut pico = Rp2040::new(firmware, circuit)?;
                pico.run(TIME_LIMIT_NS).map(|()| pico.stack_used())
            }
            Board::BlackPill => run_stm32f411(firmware, circuit, TIME_LIMIT_NS),
        }
    }
}
