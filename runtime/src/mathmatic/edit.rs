//! The edited forms of a value (manual, chapter IV, part IV). Each takes the value's two words.

use crate::machine::univac2::{Real, Word};

/// The characters in the two words of a value.
pub(super) const FIELD: usize = 24;

/// What an output sentence does to its values, and for which printer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Editing {
    /// None: they stay in two-word floating decimal.
    Unedited,
    /// `EDIT`, for the High-Speed Printer: `+.31415926536(+1)`.
    Edit,
    /// `EDIT FOR UNIPRINTER`: the same in shorter lines.
    Uniprinter,
    /// `CONVERT`: `+3.1415926536`.
    Convert,
}

impl Editing {
    /// The edited words, or nothing if the exponent is too large for the form. Words that are not
    /// a number are left as they are.
    pub(super) fn apply(self, value: Real) -> Option<Real> {
        let Ok(number) = value.number() else { return Some(value) };
        let sign = if number.digits < 0 { '-' } else { '+' };
        let digits = format!("{:011}", number.digits.abs());
        let text = match (self, number.exponent) {
            (Editing::Unedited, _) => return Some(value),
            (Editing::Edit | Editing::Uniprinter, exponent @ -99..=99) => {
                format!("{sign}.{digits}({exponent:+})")
            }
            (Editing::Convert, exponent @ 1..=10) => {
                let (whole, fraction) = digits.split_at(exponent as usize);
                format!("{sign}{whole}.{fraction}")
            }
            (Editing::Convert, exponent @ -10..=0) => {
                format!("{sign}.{}{digits}", "0".repeat(-exponent as usize))
            }
            _ => return None,
        };
        let (first, second) = text.split_at(FIELD / 2);
        Some(Real::from_words([Word::parse(first)?, Word::parse(second)?]))
    }

    /// How many values make a printed line. The High-Speed Printer takes 120 characters at a
    /// time; the Uniprinter's 72 are assumed.
    pub(super) fn per_line(self) -> usize {
        if self == Editing::Uniprinter { 3 } else { 5 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(editing: Editing, number: &str) -> Option<String> {
        let [first, second] = editing.apply(Real::parse(number).unwrap())?.words();
        Some(format!("{first}{second}").trim_end().into())
    }

    #[test]
    fn each_form_is_laid_out_as_the_manual_says() {
        for (editing, number, text) in [
            (Editing::Edit, "271.82818285", Some("+.27182818285(+3)")),
            (Editing::Edit, "-.5", Some("-.50000000000(+0)")),
            (Editing::Edit, "0", Some("+.00000000000(+0)")),
            (Editing::Uniprinter, "1E-100", Some("+.10000000000(-99)")),
            (Editing::Edit, "1E99", None),
            (Editing::Convert, "42.125", Some("+42.125000000")),
            (Editing::Convert, "-.25", Some("-.25000000000")),
            (Editing::Convert, "1234567890.1", Some("+1234567890.1")),
            (Editing::Convert, "1.5E-11", Some("+.000000000015000000000")),
            (Editing::Convert, "1E10", None),
            (Editing::Convert, "1E-12", None),
        ] {
            assert_eq!(edited(editing, number).as_deref(), text);
        }
    }
}
