//! `glcd replay`.

use anyhow::{Context, Result, anyhow, bail, ensure};
use glcd_sim::{Kind, Sim};

use crate::{
    args::Replay,
    input, output,
    report::{Report, VIOLATIONS_SHOWN},
    setup::Setup,
};

const LIMIT_MIB: u64 = 16;

/// One line of a trace.
struct Write {
    line: usize,
    chips: u8,
    kind: Kind,
    byte: u8,
}

pub fn run(args: &Replay) -> Result<()> {
    let (module, name) = (args.target.module, input::name(&args.trace));
    let setup = Setup {
        cell: args.target.cell,
        ..Setup::new(module)
    };
    let sim = &setup.power_on()?;
    let outputs = output::plan(&args.trace, args.target.out.as_deref(), None)?;
    let violations = input::read(&args.trace, LIMIT_MIB)
        .and_then(|bytes| parse(&input::text(&bytes)))
        .and_then(|writes| feed(sim, &writes))
        .with_context(|| name.clone())?;

    let violations: Vec<_> = violations.iter().map(|v| format!("{name}: {v}")).collect();
    let report = Report {
        module,
        sim,
        subject: name,
        cost: sim.counters(),
    };
    report.present(&outputs, &violations)
}

/// Returns the first violations, each with the line that caused it.
fn feed(sim: &Sim, writes: &[Write]) -> Result<Vec<String>> {
    let mut violations = Vec::new();
    for &Write {
        line,
        chips,
        kind,
        byte,
    } in writes
    {
        sim.feed(chips, kind, byte)
            .with_context(|| format!("line {line}"))?;
        if violations.len() < VIOLATIONS_SHOWN {
            let new = sim.take_violations().into_iter();
            violations.extend(new.map(|violation| format!("line {line}: {violation}")));
        }
    }
    Ok(violations)
}

fn parse(text: &str) -> Result<Vec<Write>> {
    // A bare CR ends a line too, as in a log from a serial terminal.
    let lines = text.lines().flat_map(|line| line.trim_end().split('\r'));
    let writes = lines
        .zip(1..)
        .filter(|(text, _)| !text.trim().is_empty())
        .map(|(text, line)| parse_line(text, line).with_context(|| format!("line {line}")))
        .collect::<Result<Vec<_>>>()?;
    ensure!(
        !writes.is_empty(),
        "the trace is empty: it has only blank lines"
    );
    Ok(writes)
}

fn parse_line(text: &str, line: usize) -> Result<Write> {
    let fields: Vec<_> = text.split_whitespace().take(4).collect();
    let [chips, kind, byte] = fields[..] else {
        bail!("expected `<chips> <C|D> <hex byte>`, found {}", quote(text));
    };
    let wrong = |field, expected| anyhow!("{} is not {expected}", quote(field));
    Ok(Write {
        line,
        chips: number(chips, 10).ok_or_else(|| wrong(chips, "a chip mask, such as 1, 2 or 4"))?,
        kind: match kind {
            "C" | "c" => Kind::Command,
            "D" | "d" => Kind::Data,
            _ => return Err(wrong(kind, "C or D")),
        },
        // A lone digit is what a cut leaves.
        byte: number(byte, 16)
            .filter(|_| byte.len() == 2)
            .ok_or_else(|| wrong(byte, "a byte of two hex digits"))?,
    })
}

fn number(digits: &str, radix: u32) -> Option<u8> {
    u8::from_str_radix(digits, radix)
        .ok()
        .filter(|_| !digits.starts_with('+'))
}

/// The start of some text, safe to print even if the file is binary.
fn quote(text: &str) -> String {
    let start: String = text.chars().take(32).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("`{}{more}`", start.escape_debug())
}
