//! Symbolic cards, gathered in the order of their places in core.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use crate::source::Span;

/// The characters of a symbol.
const LONGEST: usize = 6;

/// The parts of an image, from the bottom of core up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    /// The program's variables, at the addresses that they have in a native run.
    Variables,
    Constants,
    /// The words that the compiler and the library need for themselves.
    Working,
    Library,
    Program,
    /// The areas at the top of core.
    Common,
    /// Names for addresses, which take no words.
    Synonyms,
}

/// One card, with the statement of the user's that it comes from.
#[derive(Debug, Clone)]
pub struct Line {
    pub symbol: String,
    pub operation: String,
    pub field: String,
    pub span: Option<Span>,
}

#[derive(Debug, Default)]
pub struct Deck {
    sections: [Vec<Line>; 7],
    taken: HashSet<String>,
    /// The last number that has told a symbol from another with the same stem.
    serials: HashMap<String, usize>,
    /// The symbol of each constant, by its operation and variable field.
    pool: HashMap<(&'static str, String), String>,
    tables: HashMap<Vec<u64>, String>,
}

impl Line {
    pub fn new(symbol: &str, operation: &str, field: impl Display) -> Line {
        let field = field.to_string();
        Line { symbol: symbol.into(), operation: operation.into(), field, span: None }
    }

    /// A card in the columns of [`Line::text`].
    pub fn parse(text: &str) -> Line {
        let part = |from: usize, to: usize| text.get(from..to.min(text.len())).unwrap_or("").trim();
        Line::new(part(0, 7), part(7, 15), part(15, usize::MAX))
    }

    pub fn text(&self) -> String {
        format!("{:7}{:8}{}", self.symbol, self.operation, self.field)
    }

    /// The words of core that it takes.
    pub fn words(&self) -> u64 {
        match &*self.operation {
            "REM" | "SYN" | "ORG" => 0,
            "BSS" => self.field.parse().unwrap_or(0),
            _ => 1,
        }
    }
}

impl Deck {
    pub fn lines(&self, section: Section) -> &[Line] {
        &self.sections[section as usize]
    }

    pub fn words(&self, section: Section) -> u64 {
        self.lines(section).iter().map(Line::words).sum()
    }

    pub fn add(&mut self, section: Section, line: Line) {
        self.sections[section as usize].push(line);
    }

    /// A new symbol, as like `name` as can be. Only the monitor's begin with a point.
    pub fn symbol(&mut self, name: &str) -> String {
        let letters = name.chars().filter(|&it| it.is_ascii_alphanumeric() || it == '=');
        let stem: String = letters.skip_while(char::is_ascii_digit).take(LONGEST).collect();
        let stem = if stem.is_empty() { "X".into() } else { stem.to_ascii_uppercase() };
        let mut symbol = stem.clone();
        while !self.taken.insert(symbol.clone()) {
            let serial = self.serials.entry(stem.clone()).or_default();
            *serial += 1;
            let suffix = format!(".{serial:X}");
            let kept = LONGEST.saturating_sub(suffix.len()).clamp(1, stem.len());
            symbol = format!("{}{suffix}", &stem[..kept]);
        }
        symbol
    }

    /// Reserves words, and gives the symbol of the highest.
    pub fn reserve(&mut self, name: &str, count: usize) -> String {
        let symbol = self.symbol(name);
        if count > 1 {
            self.add(Section::Working, Line::new("", "BSS", count - 1));
        }
        self.add(Section::Working, Line::new(&symbol, "BSS", 1));
        symbol
    }

    /// The symbol of a word that holds `bits`.
    pub fn literal(&mut self, bits: u64) -> String {
        let name = if bits < 100_000 { format!("={bits}") } else { "=K".into() };
        self.constant(&name, "OCT", format!("{bits:012o}"))
    }

    /// The symbol of a word that points to `address`.
    pub fn pointer(&mut self, address: &str, bounds: &str) -> String {
        self.constant(&format!("={address}"), "PZE", format!("{address},0,{bounds}"))
    }

    /// The symbol of two words that hold the lowest and the highest address of an area.
    pub fn bounds(&mut self, start: &str, size: u32) -> String {
        let key = ("bounds", start.to_string());
        if let Some(symbol) = self.pool.get(&key) {
            return symbol.clone();
        }
        let symbol = self.symbol("=B");
        self.add(Section::Constants, Line::new(&symbol, "PZE", start));
        self.add(Section::Constants, Line::new("", "PZE", format!("{start}+{}", size - 1)));
        self.pool.insert(key, symbol.clone());
        symbol
    }

    /// The symbol of element 0 of a descending array of constants.
    pub fn table(&mut self, words: Vec<u64>) -> String {
        if let Some(symbol) = self.tables.get(&words) {
            return symbol.clone();
        }
        let symbol = self.symbol("=H");
        for (index, word) in words.iter().enumerate().rev() {
            let named = if index == 0 { &symbol } else { "" };
            self.add(Section::Constants, Line::new(named, "OCT", format!("{word:012o}")));
        }
        self.tables.insert(words, symbol.clone());
        symbol
    }

    fn constant(&mut self, name: &str, operation: &'static str, field: String) -> String {
        let key = (operation, field);
        if let Some(symbol) = self.pool.get(&key) {
            return symbol.clone();
        }
        let symbol = self.symbol(name);
        self.add(Section::Constants, Line::new(&symbol, operation, &key.1));
        self.pool.insert(key, symbol.clone());
        symbol
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_are_short_and_distinct() {
        let mut deck = Deck::default();
        let names = ["ALPHA", "alpha value", "ALPHAV", "ALPHAV", "2 X", "..."];
        let symbols = names.map(|name| deck.symbol(name));
        assert_eq!(symbols, ["ALPHA", "ALPHAV", "ALPH.1", "ALPH.2", "X", "X.1"]);
    }
}
