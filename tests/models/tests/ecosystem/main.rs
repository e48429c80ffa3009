//! The drivers with other crates of the embedded Rust ecosystem.
