//! The operator's console: sense lights and switches, the indicators, and PAUSE.

use super::Io;
use crate::flow::{Result, Stop, Subscript};
use crate::machine::flagged::{DIVIDE_CHECK, Number, OVERFLOW, QUOTIENT_OVERFLOW, Watched};

/// The 704 had four lights and six switches. Assumed: the 1108 library kept six of each.
const MOST: i64 = 6;

impl Io<'_> {
    /// PAUSE: tells the operator, who is taken to restart the machine at once.
    pub fn pause(&mut self, message: &str) -> Result {
        self.units.devices.console_line(format!("PAUSE {message}").trim_end())
    }

    /// SENSE LIGHT: turns a light on. Number 0 puts them all out.
    pub fn sense_light(&mut self, number: impl Subscript) -> Result {
        self.lights = match number.index()? {
            0 => 0,
            number => self.lights | 1 << numbered("light", number)?,
        };
        Ok(())
    }

    /// Whether a sense light is on. The test puts it out.
    pub fn light_was_on(&mut self, number: impl Subscript) -> Result<bool> {
        Ok(take(&mut self.lights, 1 << numbered("light", number.index()?)?))
    }

    /// Whether a sense switch is down.
    pub fn switch_is_down(&mut self, number: impl Subscript) -> Result<bool> {
        Ok(self.units.devices.switch_is_down(numbered("switch", number.index()?)?))
    }

    /// Gives a result, and turns on the indicators that it carries.
    #[inline(always)]
    pub fn watch<W: Watched>(&mut self, result: W) -> Result<W::Mode> {
        let result = result.flagged()?;
        self.indicators |= result.flags;
        Ok(result.word.stored())
    }

    /// Whether the accumulator has overflowed since the last test.
    pub fn overflowed(&mut self) -> Result<bool> {
        Ok(take(&mut self.indicators, OVERFLOW))
    }

    /// Whether the MQ has overflowed since the last test.
    pub fn quotient_overflowed(&mut self) -> Result<bool> {
        Ok(take(&mut self.indicators, QUOTIENT_OVERFLOW))
    }

    /// Whether a division has failed since the last test.
    pub fn divide_checked(&mut self) -> Result<bool> {
        Ok(take(&mut self.indicators, DIVIDE_CHECK))
    }
}

fn numbered(what: &str, number: i64) -> Result<u32> {
    match number {
        1..=MOST => Ok(number as u32),
        _ => Err(Stop::fault(format!("there is no sense {what} {number}"))),
    }
}

fn take(bits: &mut u8, bit: u8) -> bool {
    std::mem::replace(bits, *bits & !bit) & bit != 0
}
