//! Chooses the linker scripts.

use std::env;

fn main() {
    let (folder, scripts) = match env::var_os("CARGO_FEATURE_PICO") {
        Some(_) => ("../../examples/rp2040", &["link.x", "defmt.x"][..]),
        None => (".", &["bare.x"][..]),
    };
    let root = env::var("CARGO_MANIFEST_DIR").expect("cargo sets this");
    println!("cargo::rerun-if-changed=bare.x");
    println!("cargo::rustc-link-arg-bins=-L{root}/{folder}");
    println!("cargo::rustc-link-arg-bins=--nmagic");
    for script in scripts {
        println!("cargo::rustc-link-arg-bins=-T{script}");
    }
}
