//! The driver, and its settings.

use core::marker::PhantomData;

use embedded_hal::digital::OutputPin;
#[cfg(feature = "async")]
use glcd_bus::AsyncBus;
use glcd_bus::{Bus, NoReset, ReadBus, Wiring, driver::Field};

use crate::{
    Command, Error, Mirror, Partial, Status, Table, VopRange,
    error::Outcome,
    packet::COMMAND,
    protocol::{Protocol, Tasks},
};

/// A running ST7527 module: panel `P` on bus `B`, with reset pin `R`.
///
/// With the feature `async`, each call that writes has an `_async` twin for an async bus. Its
/// future may be dropped at any point: the next flush completes the settings and the picture.
#[derive(Debug)]
pub struct St7527<B, P, R = NoReset> {
    pub(crate) bus: B,
    pub(crate) reset: Option<R>,
    pub(crate) protocol: Protocol,
    /// Where a flush in steps goes on.
    pub(crate) next_page: u8,
    pub(crate) panel: PhantomData<fn() -> P>,
}

impl<B, P, R> St7527<B, P, R> {
    /// The contrast in force, which is never above the ceiling.
    pub fn contrast(&self) -> u8 {
        self.protocol.settings.vop().get()
    }

    /// Makes the next flush send its whole frame. Call it when you change to another frame.
    pub fn invalidate(&mut self) {
        self.protocol.stale = true;
    }

    /// Gives back the bus and the reset pin. The picture stays.
    pub fn release(self) -> (B, Option<R>) {
        (self.bus, self.reset)
    }
}

/// Defines calls that tell the protocol something and then carry it out, in both forms.
macro_rules! calls {
    ($(
        $(#[$doc:meta])*
        fn $blocking:ident / $async:ident($protocol:ident $(, $argument:ident: $type:ty)*)
        $tell:block
    )*) => {
        impl<B: Bus, P, R: OutputPin> St7527<B, P, R> {$(
            $(#[$doc])*
            pub fn $blocking(&mut self $(, $argument: $type)*) -> Outcome<B::Error, R> {
                let $protocol = &mut self.protocol;
                $tell
                self.settle()
            }
        )*}

        #[cfg(feature = "async")]
        impl<B: AsyncBus, P, R: OutputPin> St7527<B, P, R> {$(
            #[doc = concat!("As [`", stringify!($blocking), "`](Self::", stringify!($blocking), ").")]
            pub async fn $async(&mut self $(, $argument: $type)*) -> Outcome<B::Error, R> {
                let $protocol = &mut self.protocol;
                $tell
                self.settle_async().await
            }
        )*}
    };
}

/// Defines calls that each store one setting, and send it as `$task`.
macro_rules! setters {
    ($($(#[$doc:meta])* $blocking:ident / $async:ident($field:ident: $type:ty) => $task:ident;)*) => {
        calls! {$(
            $(#[$doc])*
            fn $blocking / $async(protocol, $field: $type) {
                protocol.settings.$field = $field;
                protocol.owe(Tasks::$task);
            }
        )*}
    };
}

setters! {
    /// Turns the picture on or off. RAM is kept, and can still be drawn to.
    set_display_on / set_display_on_async(on: bool) => DISPLAY;
    /// Shows every dot in the other colour. RAM is not affected.
    set_inverted / set_inverted_async(inverted: bool) => DISPLAY;
    /// Turns every dot on, whatever RAM holds, or returns to the picture.
    set_all_on / set_all_on_async(all_on: bool) => DISPLAY;
    /// Stops the chip to save power (PD), or wakes it. RAM is kept, and can still be drawn to.
    set_asleep / set_asleep_async(asleep: bool) => FUNCTION_SET;
    /// Sets Vop, in steps of about 42 mV. It stops at the [ceiling](crate::CONTRAST_CEILING).
    set_contrast / set_contrast_async(contrast: u8) => VOP;
    /// Sets the range of Vop.
    set_vop_range / set_vop_range_async(vop_range: VopRange) => VOP_RANGE;
    /// Sets the bias bits, BS1 and BS0.
    set_bias / set_bias_async(bias: Field<3>) => BIAS;
    /// Sets the booster bits, B1 and B0.
    set_booster / set_booster_async(booster: Field<3>) => BOOSTER;
    /// Sets the frame rate bits, FR2 to FR0.
    set_frame_rate / set_frame_rate_async(frame_rate: Field<7>) => FRAME_RATE;
    /// Sets the N-line inversion bits, NL4 to NL0.
    set_n_line_inversion / set_n_line_inversion_async(n_line_inversion: Field<31>) => N_LINE;
    /// Drives only a band of the glass, or with `None` all of it.
    set_partial / set_partial_async(partial: Option<Partial>) => PARTIAL;
    /// Rolls the picture so that its row `start_line` is at the top. The 80 rows of RAM are a ring.
    ///
    /// Drawing coordinates roll with it. A [`Scrolling`](crate::Scrolling) frame keeps them still.
    set_start_line / set_start_line_async(start_line: u8) => START_LINE;
}

calls! {
    /// Mirrors the upright picture in the chip. Both ways together turn it upside down.
    ///
    /// After a change of [`Mirror::X`], the picture is wrong until the next flush resends it.
    fn set_mirror / set_mirror_async(protocol, mirror: Mirror) {
        protocol.set_mirror(mirror);
    }

    /// Turns off the picture and the voltages, and waits for the capacitors to discharge.
    ///
    /// Call it before the module loses its supply. While the supply lasts, RAM is kept.
    fn power_down / power_down_async(protocol) {
        protocol.set_powered(false);
    }

    /// Undoes [`power_down`](Self::power_down): starts the voltages in turn, then the picture.
    ///
    /// If the module lost its supply meanwhile, follow this with [`resync`](Self::resync).
    fn power_up / power_up_async(protocol) {
        protocol.set_powered(true);
    }

    /// Sends every setting again, and makes the next flush repaint.
    ///
    /// Unlike [`resync`](Self::resync) it has no reset and no waits, so the glass does not blink.
    /// It cannot end a stray count, or undo the reserved instruction.
    fn refresh_settings / refresh_settings_async(protocol) {
        protocol.refresh();
    }

    /// Sends an instruction, in its own table.
    ///
    /// The driver does not remember it, so [`resync`](Self::resync) undoes it. Of a Function Set,
    /// it keeps MX, MY and PD. One that could damage the glass is [refused](Error::Refused).
    fn send / send_async(protocol, command: Command) {
        protocol.submit(command.table().unwrap_or(Table::Zero), command.opcode())?;
    }

    /// As [`send`](Self::send), for any byte in any table.
    fn send_raw / send_raw_async(protocol, table: Table, opcode: u8) {
        protocol.submit(table, opcode)?;
    }
}

impl<B: Bus, P, R: OutputPin> St7527<B, P, R> {
    /// The first half of [`resync`](Self::resync), for a program that has no frame.
    ///
    /// It leaves the glass blank. The next flush or `draw_strips` repaints.
    pub fn resync_settings(&mut self) -> Outcome<B::Error, R> {
        self.protocol.counted = !self.bus.survives_a_cut();
        self.protocol.restart();
        self.settle()?;
        if B::Wiring::READS {
            let status = self.read_status()?;
            if status != self.protocol.settings.status().bits() {
                return Err(Error::NoResponse { status });
            }
        }
        Ok(())
    }

    /// The chip's status at this instant. This writes nothing.
    pub fn status(&mut self) -> Outcome<B::Error, R, Status>
    where
        B: ReadBus,
    {
        self.read_status().map(Status::from_bits_retain)
    }

    fn read_status(&mut self) -> Outcome<B::Error, R, u8> {
        let mut status = [0];
        self.read(COMMAND, &mut status)?;
        Ok(u8::from_le_bytes(status))
    }
}

#[cfg(feature = "async")]
impl<B: AsyncBus, P, R: OutputPin> St7527<B, P, R> {
    /// As [`resync_settings`](Self::resync_settings).
    pub async fn resync_settings_async(&mut self) -> Outcome<B::Error, R> {
        self.protocol.counted = !self.bus.survives_a_cut();
        self.protocol.restart();
        self.settle_async().await
    }
}
