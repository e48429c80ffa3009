//! `glcd show`.

use anyhow::Result;

use crate::{args::Show, drive, input, output, picture, report::Report, setup::Setup};

pub fn run(args: &Show) -> Result<()> {
    let module = args.target.module;
    let setup = Setup {
        module,
        cell: args.target.cell,
        wiring: args.wiring,
        clock_hz: args.clock_hz,
    };
    let sim = &setup.power_on()?;
    let outputs = output::plan(
        &args.picture,
        args.target.out.as_deref(),
        args.vcd.as_deref(),
    )?;
    let picture = picture::load(&args.picture, module.size())?;

    if args.vcd.is_some() {
        sim.record_vcd();
    }
    let report = Report {
        module,
        sim,
        subject: format!("{}, {picture}", input::name(&args.picture)),
        cost: drive::show(&setup, sim, &picture)?,
    };
    report.present(&outputs, &sim.violations())
}
