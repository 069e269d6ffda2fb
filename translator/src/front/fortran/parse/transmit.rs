//! Input and output statements. Each is parsed as output, and [`input`] turns it round.

use super::Parser;
use crate::front::fortran::Version;
use crate::front::fortran::ast::{Device, Expr, Format, Item, Kind, Transmit};
use crate::front::fortran::slip::{Fallible, slip, slip_with_help};

type Parsed = Fallible<Box<Transmit>>;

pub fn input(mut transmit: Box<Transmit>) -> Kind {
    transmit.is_input = true;
    Kind::Transmit(transmit)
}

impl Parser<'_> {
    pub fn read(&mut self) -> Parsed {
        if self.at.sees("(") { self.with_controls() } else { self.formatted(Device::Reader) }
    }

    pub fn print(&mut self) -> Parsed {
        self.formatted(Device::Printer)
    }

    pub fn punch(&mut self) -> Parsed {
        self.formatted(Device::Punch)
    }

    pub fn formatted_tape(&mut self) -> Parsed {
        let unit = self.primary()?;
        self.at.expect(",")?;
        self.formatted(Device::Unit(unit))
    }

    pub fn binary_tape(&mut self) -> Parsed {
        let unit = self.primary()?;
        self.with_list(Device::Unit(unit), None)
    }

    pub fn drum(&mut self) -> Parsed {
        if self.version == Version::Five {
            return slip(self.at.since(0), "FORTRAN V has no drum statements");
        }
        let number = self.primary()?;
        self.at.expect(",")?;
        let address = self.primary()?;
        self.with_list(Device::Drum { number, address }, None)
    }

    /// `(unit, format, ERR=n, END=m)` and the list.
    pub fn with_controls(&mut self) -> Parsed {
        self.at.expect("(")?;
        self.only_five(0, "READ or WRITE with a unit in parentheses")?;
        self.reject_star()?;
        let unit = self.expression()?;
        let has_format = !self.at.sees(",END=") && !self.at.sees(",ERR=") && self.at.take(",");
        let format = has_format.then(|| self.format_reference()).transpose()?;
        self.with_exits(Device::Unit(unit), format)
    }

    /// `(length, format, words)` and the list, after ENCODE or DECODE.
    pub fn storage(&mut self) -> Parsed {
        self.at.expect("(")?;
        let length = self.expression()?;
        self.at.expect(",")?;
        let format = self.format_reference()?;
        self.at.expect(",")?;
        let words = self.reference()?;
        self.with_exits(Device::Storage { length, words }, Some(format))
    }

    fn with_exits(&mut self, device: Device, format: Option<Format>) -> Parsed {
        let (mut on_end, mut on_error) = (None, None);
        while !self.at.take(")") {
            if on_end.is_none() && self.at.take(",END=") {
                on_end = Some(self.at.label()?);
            } else if on_error.is_none() && self.at.take(",ERR=") {
                on_error = Some(self.at.label()?);
            } else {
                return self.at.expected("`)`, or a comma and END= or ERR=,");
            }
        }
        Ok(Box::new(Transmit { on_end, on_error, ..*self.with_list(device, format)? }))
    }

    fn formatted(&mut self, device: Device) -> Parsed {
        let format = self.format_reference()?;
        self.with_list(device, Some(format))
    }

    fn format_reference(&mut self) -> Fallible<Format> {
        self.reject_star()?;
        if self.at.sees_letter() {
            return self.reference().map(Format::Named);
        }
        self.at.label().map(Format::Label)
    }

    fn reject_star(&mut self) -> Fallible {
        let start = self.at.position;
        if !self.at.take("*") {
            return Ok(());
        }
        slip_with_help(
            self.at.since(start),
            format!("a star for a unit or a format is from a later FORTRAN than {}", self.version),
            "in FORTRAN V unit 5 reads, unit 6 prints, and FORMAT ( ) takes values in any columns",
        )
    }

    fn with_list(&mut self, device: Device, format: Option<Format>) -> Parsed {
        self.at.take(",");
        let single = if self.version == Version::Two { Self::primary } else { Self::expression };
        let items = if self.at.is_at_end() { Vec::new() } else { self.items(single)? };
        Ok(Box::new(Transmit {
            is_input: false,
            device,
            format,
            items,
            on_end: None,
            on_error: None,
        }))
    }

    /// A list, up to its end or to the control of the implied DO that it is in.
    pub fn items(&mut self, single: fn(&mut Self) -> Fallible<Expr>) -> Fallible<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            let ends_item = |rest: &[u8]| {
                matches!(rest, [] | [b',' | b')' | b'A'..=b'Z', ..])
                    || (self.card.code.starts_with(b"DATA") && rest.starts_with(b"/"))
            };
            if self.at.after_brackets().is_some_and(|after| ends_item(after.rest())) {
                items.append(&mut self.bracketed(|this| {
                    let inner = this.items(single)?;
                    Ok(if this.sees_range() {
                        vec![Item::Loop(inner, this.range()?)]
                    } else {
                        inner
                    })
                })?);
            } else {
                items.push(Item::Single(single(self)?));
            }
            if !self.at.take(",") || self.sees_range() {
                return Ok(items);
            }
        }
    }

    fn sees_range(&self) -> bool {
        let mut ahead = self.at;
        ahead.name().is_ok() && ahead.sees("=")
    }
}
