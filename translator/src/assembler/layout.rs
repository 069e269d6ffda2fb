//! The first pass: locations, symbols, and the cards that LIB and REP add.

use std::collections::HashMap;

use super::symbols::{Context, headed, number};
use super::{Assembler, Assembly, Card, Kind, Line, Operations, Symbol, Symbols, data, wrapped};
use crate::diagnostic::Findings;

const CORE_WORDS: usize = 1 << 15;

/// Eight times what core holds. Only a runaway REP makes an assembly longer.
const MOST_LINES: usize = 8 * CORE_WORDS;

/// The symbol tables that WST cards have saved, by their tape and file.
pub type SavedTables = HashMap<[u16; 2], Symbols>;

/// Lays out the cards up to the next END. `None` if only remarks and blank cards are left.
pub fn lay_out(
    assembler: &Assembler,
    cards: &mut impl Iterator<Item = Card>,
    saved: &mut SavedTables,
    findings: &mut Findings,
) -> Option<Assembly> {
    let mut deck = Vec::new();
    for card in cards {
        deck.push(card);
        if deck.last().is_some_and(|card| card.operation() == "END") {
            break;
        }
    }
    let last = deck.iter().rfind(|card| !card.text().is_empty() && card.operation() != "REM")?;
    if last.operation() != "END" {
        findings.error(last.span, "the program has no END card after this one");
    }
    let assembly = Assembly { symbols: Symbols::new(assembler.predefined), ..Assembly::default() };
    let operations = assembler.operations.clone();
    let mut pass = Pass {
        assembler,
        operations,
        assembly,
        location: 0,
        run: 0,
        heading: None,
        saved,
        findings,
    };
    deck.into_iter().for_each(|card| pass.card(card));
    Some(pass.assembly)
}

struct Pass<'a> {
    assembler: &'a Assembler<'a>,
    operations: Operations,
    assembly: Assembly,
    location: u16,
    /// The words that have been made since the last ORG.
    run: usize,
    heading: Option<char>,
    saved: &'a mut SavedTables,
    findings: &'a mut Findings,
}

impl Pass<'_> {
    fn card(&mut self, card: Card) {
        let operation = card.operation();
        match &*operation {
            "REM" => self.note(&card, Kind::Remark),
            _ if card.text().starts_with('*') => {
                self.findings
                    .warning(card.span, "SAP's only remark card is REM, but this is taken for one");
                self.note(&card, Kind::Remark);
            }
            _ if !card.is_aligned() => {
                let finding = self.findings.error(card.span, "columns 7 and 11 must be blank");
                finding.help(
                    "the symbol goes in columns 1-6, the operation in 8-10 and the address from 12",
                );
            }
            _ if let Some(span) = card.overrun => {
                self.findings.error(span, "the variable field runs past column 72");
            }
            "DEC" => self.data(&card, Kind::Decimal, data::decimal_words),
            "OCT" => self.data(&card, Kind::Octal, data::octal_words),
            "BCD" => self.data(&card, Kind::Text, data::text_words),
            "ORG" | "BSS" | "BES" => self.move_counter(&card),
            "EQU" | "SYN" => {
                let [value] = self.values(&card);
                self.define(&card, value, Kind::Definition);
                self.add(&card, Kind::Definition, value, Vec::new());
            }
            "DEF" => self.note(&card, Kind::Definition),
            "END" | "TCD" => self.note(&card, Kind::Transfer),
            "FUL" => self.note(&card, Kind::FullCards),
            "ABS" | "REL" => self.note(&card, Kind::AbsoluteCards),
            "HED" | "REP" | "LIB" | "OPD" | "WST" | "RST" | "AST" => self.control(&card),
            // These direct the listing, the punch or the operator.
            "SKP" | "SPC" | "PST" | "PLR" | "PLB" | "FST" | "BOS" => {
                self.note(&card, Kind::Control)
            }
            "LOC" | "C/T" => {
                let message = format!("the pseudo-operation {operation} is not provided");
                self.findings.error(card.operation_span(), message);
            }
            _ => self.instruction(&card),
        }
    }

    fn instruction(&mut self, card: &Card) {
        let operation = card.operation();
        let kind = self.operations.get(&operation).unwrap_or_else(|| {
            let message = format!("there is no operation {}", operation.trim());
            self.findings.error(card.operation_span(), message);
            Kind::Prefixed(0)
        });
        if card.text().is_empty() {
            self.findings.warning(card.span, "a blank card is assembled as a word of zeros");
        }
        self.data(card, kind, |_, _| vec![0]);
    }

    fn data(&mut self, card: &Card, kind: Kind, words: fn(&Card, &mut Findings) -> Vec<u64>) {
        if let Some(span) = card.stray_blank().filter(|_| kind != Kind::Text) {
            let message = "this blank ends the variable field, so the rest is only a comment";
            self.findings.warning(span, message).help("close it up if the field goes on");
        }
        let words = words(card, self.findings);
        self.obey_absolute_location(card);
        let first = self.location;
        self.run += words.len();
        if self.run > CORE_WORDS && self.run - words.len() <= CORE_WORDS {
            self.findings.error(card.span, "up to here the cards make more words than core holds");
        }
        self.define(card, first, kind);
        self.advance(words.len() as i64);
        self.add(card, kind, first, words);
    }

    fn move_counter(&mut self, card: &Card) {
        let ([value], operation) = (self.values(card), card.operation());
        self.obey_absolute_location(card);
        let first = self.location;
        match &*operation {
            "ORG" => (self.location, self.run) = (value, 0),
            _ => self.advance(value.into()),
        }
        let named = if operation == "BSS" { first } else { self.location };
        self.define(card, named, Kind::Origin);
        self.add(card, Kind::Origin, named, Vec::new());
    }

    fn control(&mut self, card: &Card) {
        let before = self.assembly.lines.len();
        self.note(card, Kind::Control);
        match &*card.operation() {
            "HED" => self.heading = card.heading(),
            "REP" => self.repeat(card, before),
            "LIB" => self.insert_routine(card),
            "OPD" => {
                // The bits of the tag only say which fields the listing is to flag as missing.
                let bits = data::octal_words(card, self.findings).first().copied().unwrap_or(0);
                self.operations.define(&card.symbol(), bits & !0o700000);
            }
            "WST" => {
                let place = self.values(card);
                self.saved.insert(place, self.assembly.symbols.clone());
            }
            _ => self.restore_symbols(card),
        }
    }

    /// `REP m,n` has the m cards before it read n more times, without their symbols.
    fn repeat(&mut self, card: &Card, before: usize) {
        let [count, times] = self.values(card).map(usize::from);
        let lines = before.checked_sub(count).map(|first| &self.assembly.lines[first..before]);
        let Some(lines) = lines.filter(|lines| lines.iter().all(|line| line.words.len() == 1))
        else {
            let message = format!("REP must follow {count} cards that each make one word");
            self.findings.error(card.variable_span(), message);
            return;
        };
        if before + count * times > MOST_LINES {
            self.findings.error(card.variable_span(), "REP makes far more words than core holds");
            return;
        }
        let cards: Vec<Card> = lines.iter().map(|line| line.card.without_symbol()).collect();
        cards.iter().cycle().take(count * times).for_each(|card| self.card(card.clone()));
    }

    fn insert_routine(&mut self, card: &Card) {
        let Some(text) = (self.assembler.library)(&card.symbol()) else {
            let message = format!("the library has no routine {}", card.symbol());
            self.findings
                .error(card.symbol_span(), message)
                .help("put the routine's own cards here");
            return;
        };
        for line in text.lines() {
            let mut inserted = Card::new(line, 0, 0);
            (inserted.span, inserted.inserted) = (card.span, true);
            self.card(inserted);
        }
    }

    /// RST replaces the symbols by those that a WST card saved, and AST adds those.
    fn restore_symbols(&mut self, card: &Card) {
        let place = self.values(card);
        match self.saved.get(&place) {
            Some(table) if card.operation() == "RST" => self.assembly.symbols = table.clone(),
            Some(table) => {
                table.iter().for_each(|it| self.assembly.symbols.define(it.clone(), self.findings));
            }
            None => {
                _ = self
                    .findings
                    .error(card.span, "no earlier WST card has saved this symbol table")
            }
        }
    }

    /// A number in the location field puts the card there.
    fn obey_absolute_location(&mut self, card: &Card) {
        let symbol = card.symbol();
        if let Some(location) = number(&symbol).filter(|_| !symbol.is_empty()) {
            self.location = wrapped(location);
        }
    }

    fn define(&mut self, card: &Card, value: u16, kind: Kind) {
        let (symbol, span) = (card.symbol(), card.symbol_span());
        if number(&symbol).is_none() {
            let (name, is_label) = (headed(&symbol, self.heading), kind != Kind::Definition);
            self.assembly.symbols.define(Symbol { name, value, is_label, span }, self.findings);
        }
    }

    /// The first subfields, whose symbols must have been defined by now.
    fn values<const N: usize>(&mut self, card: &Card) -> [u16; N] {
        let mut values = [0; N];
        for (value, (text, span)) in values.iter_mut().zip(card.subfields()) {
            let context = Context { location: self.location, heading: self.heading, span };
            match self.assembly.symbols.evaluate(&text, context) {
                Ok(result) => *value = result.value,
                Err(name) => {
                    let operation = card.operation();
                    let message =
                        format!("the symbol {name} must be defined before this {operation} card");
                    self.findings.error(span, message);
                }
            }
        }
        values
    }

    fn advance(&mut self, words: i64) {
        self.location = wrapped(i64::from(self.location) + words);
    }

    fn note(&mut self, card: &Card, kind: Kind) {
        self.add(card, kind, self.location, Vec::new());
    }

    fn add(&mut self, card: &Card, kind: Kind, location: u16, words: Vec<u64>) {
        let (card, heading) = (card.clone(), self.heading);
        self.assembly.lines.push(Line {
            card,
            kind,
            location,
            words,
            bases: [None, None],
            heading,
        });
    }
}
