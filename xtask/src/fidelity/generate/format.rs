//! Formats, and data cards for them.

use std::fmt;

use super::{Cards, INTEGERS, Mode, REALS, Writer};

/// The terms that take no item.
const LAYOUT: &[&str] = &["S1", "S0", "S3", "2X", "T9", "/", "3HA,)", "1H0", "0(I3)", "2(1H-)"];
/// Texts that are not terms.
const SLIPS: &[&str] = &["Q", "(", ")", "I", "F.2", "S200", "-3I4"];

/// A term that takes an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Field {
    scale: Option<i8>,
    letter: char,
    width: usize,
    decimals: u8,
}

impl Field {
    pub(super) fn mode(self) -> Mode {
        if matches!(self.letter, 'F' | 'E') { Mode::Real } else { Mode::Integer }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = self.scale.map_or(String::new(), |scale| format!("{scale}P"));
        write!(f, "{scale}{}{}", self.letter, self.width)?;
        if self.mode() == Mode::Real { write!(f, ".{}", self.decimals) } else { Ok(()) }
    }
}

impl Writer {
    /// Some fields, which fit on a card together.
    pub(super) fn fields(&mut self) -> Vec<Field> {
        let count = self.random.usize(1..5);
        let field = |_| Field {
            scale: self.one_in(5).then(|| self.random.i8(-3..5)),
            letter: self.pick(&['I', 'I', 'F', 'F', 'F', 'E', 'E', 'K', 'C']),
            width: if self.one_in(4) { self.random.usize(..8) } else { self.random.usize(8..21) },
            decimals: if self.one_in(6) { self.random.u8(..14) } else { self.random.u8(..7) },
        };
        (0..count).map(field).collect()
    }

    /// A format for output, which has these fields among other terms.
    pub(super) fn format(&mut self, fields: &[Field]) -> String {
        let mut terms = Vec::new();
        for field in fields {
            if self.one_in(3) {
                terms.push(self.pick(LAYOUT).to_string());
            }
            let (scale, bare) = (field.scale, Field { scale: None, ..*field });
            let scale = scale.map_or(String::new(), |scale| format!("{scale}P"));
            let modifiers = ["L", "W", "V", "M", "R", "Z", "VM", "MZ", "LV"];
            let modifiers = if self.one_in(4) { self.pick(&modifiers) } else { "" };
            terms.push(match self.random.u8(..12) {
                0 => format!("{scale}2{modifiers}{bare}"),
                1 => format!("{scale}'WIDE'{modifiers}{bare},{bare}"),
                2 => format!("{scale}{modifiers}{}14.'WIDE'", bare.letter),
                _ => format!("{scale}{modifiers}{bare}"),
            });
        }
        if self.one_in(3) {
            let group = terms.split_off(self.random.usize(..terms.len())).join(",");
            terms.push(format!("{}({group})", self.pick(&["", "2", "1P", "-1P2"])));
        }
        if self.one_in(30) {
            terms.insert(self.random.usize(..=terms.len()), self.pick(SLIPS).into());
        }
        let terms = terms.join(",");
        if self.one_in(8) { format!("({terms})") } else { format!("{terms}*") }
    }

    pub(super) fn data(&mut self) -> String {
        let card = |_| match &self.likes.cards {
            Cards::None => String::new(),
            Cards::Formatted(fields) => {
                fields.clone().into_iter().map(|field| self.datum(field)).collect::<String>() + "\n"
            }
            Cards::Named => {
                let names = [self.pick(&INTEGERS), self.pick(&REALS), "XA(2)", "IA(6)", "XA(2,1)"];
                let [one, other] = [(); 2].map(|()| self.pick(&names));
                let modes = [self.mode(), self.mode(), self.mode()];
                let [a, b, c] = modes.map(|mode| self.constant(mode));
                let more = if other.ends_with(')') { format!(", {c}") } else { String::new() };
                format!("{one} = {a}, {other}={b}{more} {}\n", self.pick(&["*", "*", ""]))
            }
        };
        (0..12).map(card).collect()
    }

    /// The columns of one field of a card, which are seldom illegal.
    fn datum(&mut self, field: Field) -> String {
        let longest = if field.letter == 'I' { 11 } else { 13 };
        let radix = match field.letter {
            'K' => 8,
            'C' => 36,
            _ => 10,
        };
        let length = self.random.usize(..longest);
        let mut text: String = (0..length).map(|_| self.random.digit(radix)).collect();
        if field.mode() == Mode::Real {
            if !self.one_in(4) {
                text.insert(self.random.usize(..=length), '.');
            }
            if self.one_in(3) {
                let range = if self.likes.extremes > 0 { 45 } else { 8 };
                text +=
                    &format!("{}{}", self.pick(&["E", "E-", "+", "-"]), self.random.u8(..range));
            }
        }
        text.insert_str(0, self.pick(&["", "", "", "-", "+"]));
        if self.one_in(12) {
            text.insert(
                self.random.usize(..=text.len()),
                self.pick(&[' ', ' ', '-', '.', 'E', '*']),
            );
        }
        let width = field.width;
        format!("{:>width$.width$}", text.to_uppercase())
    }
}
