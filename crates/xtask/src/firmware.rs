//! `cargo xtask firmware`: builds every example and hands it to the emulators.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::{cross::Cross, emulators, project, shell};

pub fn run(filter: &str) -> Result<()> {
    let mut examples = Vec::new();
    for (board, target) in project::BOARDS {
        let mut names = binaries(board)?;
        names.retain(|name| format!("{board}/{name}").contains(filter));
        if names.is_empty() {
            continue;
        }
        let cross = Cross::for_target(target)?;
        let mut build = cross.cargo("build", &project::board_dir(board));
        shell::run(build.args(names.iter().flat_map(|name| ["--bin", name])))?;
        for name in names {
            examples.push((format!("{board}/{name}"), cross.elf(&name)));
        }
    }
    ensure!(
        !examples.is_empty(),
        "no example's name contains `{filter}`"
    );

    let mut check = emulators::program()?;
    if filter.is_empty() {
        shell::run(emulators::cargo("test")?.args(["--lib", "--quiet"]))?;
    }
    check
        .arg("check")
        .arg(project::target_dir("firmware-pictures"));
    for (name, elf) in examples {
        check.arg(name).arg(elf);
    }
    shell::run(&mut check)
}

/// Read from the folder, so that a new example cannot be left out.
fn binaries(board: &str) -> Result<Vec<String>> {
    let dir = project::board_dir(board).join("src/bin");
    let mut names = Vec::new();
    for entry in fs::read_dir(&dir).with_context(|| format!("could not list {}", dir.display()))? {
        let path = entry?.path();
        if path.is_dir() || path.extension().is_some_and(|extension| extension == "rs") {
            names.extend(
                path.file_stem()
                    .map(|name| name.to_string_lossy().into_owned()),
            );
        }
    }
    names.sort();
    Ok(names)
}
