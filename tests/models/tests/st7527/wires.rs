//! Every way to wire the chip, behind one bus type, so that a test is compiled once for them all.

use std::{fmt::Debug, marker::PhantomData};

use glcd_bus::{
    AsyncBus, BitBang3Wire, Burst, Bus, CsHold, Fault, ParallelBus, Pins3Wire, Pins6800, Pins8080,
    Register, Rules, Spi3Wire, Spi4Wire, Wiring,
};
use glcd_sim::{
    Delay, Line, ParallelTiming, Pin, Port, SelectPins, Sim, SpiDevice, St7527Config,
    St7527Interface,
};
use st7527::{Count, counted_spi};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wire {
    NineBit,
    /// The flag says whether a rise of CSB ends a count.
    Counted(Count, bool),
    /// 4-wire SPI.
    WithA0,
    BitBang,
    I8080,
    M6800,
}

pub const SPI: [Wire; 6] = [
    Wire::NineBit,
    Wire::WithA0,
    Wire::Counted(Count::Exact, false),
    Wire::Counted(Count::Exact, true),
    Wire::Counted(Count::MinusOne, false),
    Wire::Counted(Count::MinusOne, true),
];

pub const PARALLEL: [Wire; 2] = [Wire::I8080, Wire::M6800];

/// Which of the driver's two sets of calls a test uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Calls {
    Blocking,
    Async,
}

pub type Route = (Wire, Calls);

pub const NINE_BIT: Route = (Wire::NineBit, Calls::Blocking);
pub const FOUR_WIRE: Route = (Wire::WithA0, Calls::Blocking);

pub fn every_route() -> impl Iterator<Item = Route> {
    let blocking = SPI.into_iter().chain([Wire::BitBang]).chain(PARALLEL);
    let blocking = blocking.map(|wire| (wire, Calls::Blocking));
    blocking.chain(SPI.map(|wire| (wire, Calls::Async)))
}

impl Wire {
    pub fn is_counted(self) -> bool {
        matches!(self, Self::Counted(..))
    }

    /// A module that is strapped for this wiring.
    pub fn module(self, config: St7527Config) -> Sim {
        let config = match self {
            Self::NineBit | Self::BitBang => config,
            Self::Counted(count, csb_ends_count) => config
                .interface(St7527Interface::Counted)
                .count_is_one_less(count == Count::MinusOne)
                .csb_ends_count(csb_ends_count),
            Self::WithA0 => config.interface(St7527Interface::FourWire),
            Self::I8080 => config.interface(St7527Interface::I8080(ParallelTiming::T6963C)),
            Self::M6800 => config.interface(St7527Interface::M6800(ParallelTiming::KS0108)),
        };
        Sim::try_new(config).unwrap()
    }

    pub fn bus<W>(self, sim: &Sim) -> AnyBus<W> {
        let spi = || sim.spi_device(3_333_333).without_select_delays();
        let (delay, hold) = (sim.delay(), CsHold::BY_DELAY);
        let inner = match self {
            Self::NineBit => Inner::ThreeWire(Spi3Wire::new(spi(), delay, hold)),
            Self::Counted(count, _) => Inner::ThreeWire(counted_spi(spi(), delay, hold, count)),
            Self::WithA0 => Inner::FourWire(Spi4Wire::new(spi(), sim.pin(Line::A0), delay, hold)),
            Self::BitBang => Inner::BitBang(sim.bit_bang_3wire()),
            Self::I8080 => Inner::I8080(sim.bus_8080()),
            Self::M6800 => Inner::M6800(sim.bus_6800()),
        };
        AnyBus(inner, PhantomData)
    }
}

/// Its error is the real bus's, as text.
pub struct AnyBus<W>(Inner, PhantomData<W>);

enum Inner {
    ThreeWire(Spi3Wire<SpiDevice, Delay>),
    FourWire(Spi4Wire<SpiDevice, Pin, Delay>),
    BitBang(BitBang3Wire<Pins3Wire<Pin>, Delay>),
    I8080(ParallelBus<Port, Pins8080<Pin>, Delay>),
    M6800(ParallelBus<Port, Pins6800<Pin, Pin, Pin, SelectPins>, Delay>),
}

macro_rules! on_any {
    ($inner:expr, $bus:ident => $call:expr) => {
        match $inner {
            Inner::ThreeWire($bus) => $call,
            Inner::FourWire($bus) => $call,
            Inner::BitBang($bus) => $call,
            Inner::I8080($bus) => $call,
            Inner::M6800($bus) => $call,
        }
    };
}

macro_rules! on_spi {
    ($inner:expr, $bus:ident => $call:expr) => {
        match $inner {
            Inner::ThreeWire($bus) => $call,
            Inner::FourWire($bus) => $call,
            _ => unreachable!("only the SPI buses are async"),
        }
    };
}

type Sent<T = ()> = Result<T, Fault<String>>;

fn as_text<T, E: Debug>(outcome: Result<T, Fault<E>>) -> Sent<T> {
    outcome.map_err(|fault| match fault {
        Fault::Hal(error) => Fault::Hal(format!("{error:?}")),
        Fault::WriteOnly => Fault::WriteOnly,
        other => unreachable!("nothing is polled: {other}"),
    })
}

impl<W: Wiring> Bus for AnyBus<W> {
    type Error = String;
    type Wiring = W;

    fn write(&mut self, bursts: &[Burst<'_>], rules: &Rules) -> Sent {
        on_any!(&mut self.0, bus => as_text(Bus::write(bus, bursts, rules)))
    }

    fn read(&mut self, select: u8, register: Register, buffer: &mut [u8], rules: &Rules) -> Sent {
        on_any!(&mut self.0, bus => as_text(bus.read(select, register, buffer, rules)))
    }

    fn echo(&mut self, byte: u8, rules: &Rules) -> Sent<Option<u8>> {
        on_any!(&mut self.0, bus => as_text(bus.echo(byte, rules)))
    }

    fn survives_a_cut(&self) -> bool {
        on_any!(&self.0, bus => Bus::survives_a_cut(bus))
    }

    fn delay_ns(&mut self, ns: u32) {
        on_any!(&mut self.0, bus => Bus::delay_ns(bus, ns));
    }
}

impl<W> AsyncBus for AnyBus<W> {
    type Error = String;

    async fn write(&mut self, bursts: &[Burst<'_>], rules: &Rules) -> Sent {
        on_spi!(&mut self.0, bus => as_text(AsyncBus::write(bus, bursts, rules).await))
    }

    fn survives_a_cut(&self) -> bool {
        on_spi!(&self.0, bus => AsyncBus::survives_a_cut(bus))
    }

    async fn delay_ns(&mut self, ns: u32) {
        on_spi!(&mut self.0, bus => AsyncBus::delay_ns(bus, ns).await);
    }
}
