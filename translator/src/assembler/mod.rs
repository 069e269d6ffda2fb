//! The SHARE Assembly Program, UA SAP 3-7: from cards to the words that it punched.
//!
//! The first pass, [`layout`], gives every card its location and every symbol its value. The
//! second, [`words`], evaluates the variable fields. The machine is known only through a table of
//! [`Operations`]. The rules are those of the original assembler, against whose output they were
//! measured.

mod card;
mod data;
mod deck;
mod layout;
mod listing;
mod operations;
mod symbols;
#[cfg(test)]
mod tests;
mod words;

use std::collections::{BTreeMap, HashMap};

pub use card::Card;
pub use data::{decimal_words, octal_words, text_words};
pub use deck::{column_binary, punched_cards};
pub use listing::{listing, words_by_address};
pub use operations::Operations;
pub use symbols::{Symbol, Symbols};

use crate::diagnostic::Findings;

/// Addresses are taken modulo this.
pub const CORE_WORDS: i64 = 1 << 15;

/// What an assembly takes from outside its deck.
pub struct Assembler<'a> {
    pub operations: &'a Operations,
    /// The symbols that a program may use without defining them.
    pub predefined: &'a [(&'a str, u16)],
    /// The text of the routine that a LIB card names.
    pub library: fn(&str) -> Option<&'static str>,
}

/// The cards up to one END, assembled.
#[derive(Debug, Default)]
pub struct Assembly {
    pub lines: Vec<Line>,
    pub symbols: Symbols,
    /// The address of the END card, if it has one.
    pub start: Option<u16>,
}

/// One card, and what became of it.
#[derive(Debug, Clone)]
pub struct Line {
    pub card: Card,
    pub kind: Kind,
    /// The location of its first word, or the value that it defines.
    pub location: u16,
    pub words: Vec<u64>,
    /// The symbols from which its address and its decrement are reckoned.
    pub bases: [Option<Symbol>; 2],
    heading: Option<char>,
}

/// What a card is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A machine operation, with its bits.
    Instruction(u64),
    /// A prefix code or a blank operation, which makes a word of the same layout.
    Prefixed(u64),
    Decimal,
    Octal,
    Text,
    /// ORG, BSS and BES, after which a new binary card is begun.
    Origin,
    /// EQU, SYN and DEF.
    Definition,
    /// TCD and END, which punch a transfer card.
    Transfer,
    /// FUL: 24 words to a card, with no address or check sum.
    FullCards,
    /// ABS and REL.
    AbsoluteCards,
    Remark,
    /// Any other card that yields no word.
    Control,
}

impl Assembler<'_> {
    /// Assembles each part of the deck that an END card closes. Where there are errors, the words
    /// are those that the original made in spite of them.
    pub fn assemble(&self, cards: Vec<Card>, findings: &mut Findings) -> Vec<Assembly> {
        let mut cards = cards.into_iter().take_while(|card| card.operation() != "FIN").peekable();
        let (mut saved_tables, mut assemblies) = (HashMap::new(), Vec::new());
        while cards.peek().is_some() {
            let Some(mut assembly) = layout::lay_out(self, &mut cards, &mut saved_tables, findings)
            else {
                break;
            };
            words::fill(&mut assembly, findings);
            assemblies.push(assembly);
        }
        assemblies
    }
}

impl Assembly {
    /// Each word that is loaded, with its line. Of two for one location the later stays.
    pub fn loaded(&self) -> BTreeMap<u16, (u64, &Line)> {
        self.lines
            .iter()
            .flat_map(|line| line.placed().map(move |(at, word)| (at, (word, line))))
            .collect()
    }
}

impl Line {
    /// What follows the variable field. The text of a BCD card may hold blanks, so it has none.
    pub fn comment(&self) -> String {
        if self.kind == Kind::Text { String::new() } else { self.card.comment() }
    }

    /// Its words with their locations.
    pub fn placed(&self) -> impl Iterator<Item = (u16, u64)> {
        (i64::from(self.location)..).map(wrapped).zip(self.words.iter().copied())
    }
}

/// A number as an address.
pub fn wrapped(value: i64) -> u16 {
    value.rem_euclid(CORE_WORDS) as u16
}
