//! The Supervisory Control: PRINT-OUT, TYPE-IN, and single words for machine code.

use super::{Io, conversion};
use crate::flow::{Result, Stop};
use crate::machine::univac2::{Real, Word, code};

impl Io<'_> {
    /// `PRINT-OUT`: the two words of each value, on a line of its own.
    pub fn print_out(&mut self, values: &[Real]) -> Result {
        values.iter().try_for_each(|value| self.devices.console_line(&value.to_string()))
    }

    /// `TYPE-IN` of the variable `name`: its two words, or else a plain number.
    pub fn type_in(&mut self, name: &str) -> Result<Real> {
        self.devices.console_line(&format!("TYPE-IN {name}"))?;
        let first = self.typed_item(name)?;
        let numeric = |text: &str| Word::parse(text).filter(|word| word.number().is_some());
        let (value, typed) = match numeric(&first) {
            Some(digits) => {
                let second = self.typed_item(&format!("the exponent of {name}"))?;
                let value = numeric(&second).map(|exponent| Real::from_words([digits, exponent]));
                (value, format!("{first} {second}"))
            }
            None => (conversion::number(&first), first),
        };
        let unreadable = || format!("`{typed}` was typed in for {name}, and is not a number");
        value.ok_or_else(|| Stop::numbered(1, unreadable()))
    }

    /// The order `10`: a line of up to twelve characters.
    pub fn type_word(&mut self) -> Result<Word> {
        let line = match self.typed.pop_front() {
            Some(item) => item,
            None => self.typed_line("a word")?,
        };
        let word = Word::parse(&line.trim_end().to_ascii_uppercase());
        word.ok_or_else(|| Stop::fault(format!("`{line}` was typed in, and is not a UNIVAC word")))
    }

    /// The order `50`: a word on a line of its own.
    pub fn print_word(&mut self, word: Word) -> Result {
        let typed = word.0.iter().filter_map(|&code| match code {
            code::IGNORE | code::PRINTER_STOP => None,
            code::RETURN => Some('\n'),
            code::TAB => Some('\t'),
            _ => Some(code::character(code)),
        });
        self.devices.console_line(&typed.collect::<String>())
    }

    fn typed_item(&mut self, wanted: &str) -> Result<String> {
        loop {
            if let Some(item) = self.typed.pop_front() {
                return Ok(item);
            }
            self.typed = self.typed_line(wanted)?.split_whitespace().map(String::from).collect();
        }
    }

    fn typed_line(&mut self, wanted: &str) -> Result<String> {
        let missing = || format!("nothing is typed in for {wanted}; --console FILE can give it");
        self.devices.read_console()?.map(|line| line.text).ok_or_else(|| Stop::fault(missing()))
    }
}
