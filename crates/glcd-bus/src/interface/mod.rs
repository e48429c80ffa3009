//! Adapters to and from the display-interface crate.

mod as_bus;
mod as_interface;

pub use as_bus::InterfaceBus;
pub use as_interface::BusInterface;
