//! Lines to statements: labels, remarks, continuations and the data behind a deck (MAD manual, 14.1).
//!
//! A card has its label in columns 1-10, a mark in column 11 and its statement in 12-72. Listings
//! have often lost those columns, so [`geometry`] finds what is left of them and [`line`] reads each
//! line by its shape where its columns do not settle the matter.

mod geometry;
mod line;

use super::keyword;
use crate::diagnostic::Findings;
use crate::source::{Source, Span};
use geometry::Geometry;
use line::{Line, Role};

/// The columns of a card's statement field.
const FIELD_WIDTH: usize = 61;

pub const MACHINE: &str = "IBM 7090";

/// A character in capitals, and where it stood.
#[derive(Debug, Clone, Copy)]
pub struct Char {
    pub value: char,
    pub span: Span,
}

/// The cards of one statement.
#[derive(Debug, Default)]
pub struct Card {
    /// The remarks just before it.
    pub remarks: Vec<String>,
    pub label: Vec<Char>,
    pub text: Vec<Char>,
    /// The machine instructions that follow a MODE STRUCTURE, without their END.
    pub sequence: Option<Vec<Vec<Char>>>,
}

/// One file.
#[derive(Debug, Default)]
pub struct Deck {
    pub cards: Vec<Card>,
    pub closing_remarks: Vec<String>,
    pub data: String,
}

/// Where a source's text comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    File,
    /// Within Rust, where lines have no right margin.
    Inline,
}

/// Whether a line ends a MAD program or function.
pub fn looks_like_mad(source: &Source) -> bool {
    let signs = ["ENDOFPROGRAM", "ENDOFFUNCTION", "E'M", "E'N"];
    source.lines().any(|(number, text)| {
        let letters: String = Line::new(0, number, text).letters(0).take(40).collect();
        signs.iter().any(|sign| letters.find(sign).is_some_and(|at| at <= 6))
    })
}

/// Finds out whether the source's tabs are those of CTSS or of an editor.
pub fn fit_tabs(source: &mut Source) {
    source.fit_tabs(|text| Line::new(0, 0, text).keyword_column() == Some(geometry::MARK + 1));
}

pub fn read(source: &Source, file: u32, setting: Setting, findings: &mut Findings) -> Deck {
    let mut lines = source.lines().map(|(number, text)| Line::new(file, number, text));
    let mut program = Vec::new();
    let mut data_margin = None;
    for line in lines.by_ref().filter(|line| !line.is_blank()) {
        match line.control_word(setting) {
            Some(word) if word == "DATA" => {
                data_margin = Some((line.number, line.indentation_in_source()));
                break;
            }
            Some(_) => {}
            None => program.push(line),
        }
    }
    let geometry = Geometry::of(&program, setting);
    let mut reader = Reader {
        deck: Deck::default(),
        geometry,
        findings,
        end_of_last: 0,
        in_string: false,
        in_sequence: false,
    };
    program.into_iter().for_each(|line| reader.add(line));
    reader.close_sequence();

    let mut deck = reader.deck;
    if let Some((number, margin)) = data_margin {
        let cards = source.lines_from(number + 1);
        let unindented = |card: &str| {
            card.char_indices().take(margin).take_while(|(_, c)| c.is_whitespace()).count()
        };
        deck.data =
            cards.flat_map(|card| card.chars().skip(unindented(card)).chain(['\n'])).collect();
    }
    deck
}

struct Reader<'a> {
    deck: Deck,
    geometry: Geometry,
    findings: &'a mut Findings,
    /// The column after the last character of the latest card.
    end_of_last: usize,
    /// The latest card ends between dollar signs.
    in_string: bool,
    in_sequence: bool,
}

impl Reader<'_> {
    fn add(&mut self, mut line: Line) {
        let whole = line.clone();
        let lost = self.geometry.cut(&mut line);
        if line.is_blank() {
            return;
        }
        let role = line.role(&self.geometry);
        if !matches!(role, Role::Remark { .. })
            && let Some(Char { value, span }) = line.first_lacking()
        {
            self.findings.lacking(span, MACHINE, value);
        }
        match role {
            Role::Remark { mark } => {
                let kept = if lost.is_some() { whole } else { line };
                self.doubt_remark(&kept, mark);
                return self.deck.closing_remarks.push(kept.remark(mark));
            }
            Role::Continuation { mark } => self.continue_card(&line, mark),
            Role::Statement { .. } if self.add_to_sequence(&line) => {}
            Role::Statement { start } => {
                let (label, text) = (line.chars(0..start), line.chars(start..line.len()));
                let remarks = std::mem::take(&mut self.deck.closing_remarks);
                self.deck.cards.push(Card { remarks, label, text, sequence: None });
            }
        }
        self.end_of_last = line.len();
        self.in_string &= matches!(role, Role::Continuation { .. });
        self.in_string ^= line.letters(0).filter(|&letter| letter == '$').count() % 2 == 1;
        if let Some(span) = lost {
            let finding =
                self.findings.warning(span, "this text lies past column 72, and is ignored");
            finding.help("carry the statement over to a card with a digit in column 11");
        }
    }

    /// READ, REWIND and RESTORE become remarks if they start a column too early.
    fn doubt_remark(&mut self, line: &Line, mark: usize) {
        if !line.is_blank_at(mark + 1) && keyword::begins_statement(line.letters(mark)) {
            self.findings
                .warning(line.span(mark), "the R in column 11 makes a remark of this statement");
        }
    }

    fn continue_card(&mut self, line: &Line, mark: usize) {
        let Some(card) = self.deck.cards.last_mut() else {
            self.findings.error(
                line.span(mark),
                "this card continues a statement, but none comes before it",
            );
            return;
        };
        // A string that runs on takes in every column of its card.
        let padding = (mark + 1 + FIELD_WIDTH).saturating_sub(self.end_of_last);
        let padding = if self.in_string { padding } else { padding.min(1) };
        card.text.extend(std::iter::repeat_n(Char { value: ' ', span: line.span(mark) }, padding));
        card.text.extend(line.chars(mark + 1..line.len()));
    }

    fn add_to_sequence(&mut self, line: &Line) -> bool {
        let Some(card) = self.deck.cards.last_mut() else { return false };
        if card.sequence.is_none() && opens_sequence(&card.text) {
            (card.sequence, self.in_sequence) = (Some(Vec::new()), true);
        }
        if !self.in_sequence {
            return false;
        }
        if keyword::begins_statement(line.letters(0)) {
            self.close_sequence();
            return false;
        }
        let order = line.chars(line.indentation()..line.len());
        self.in_sequence =
            !order.iter().map(|c| c.value).take_while(|&c| c != ' ').eq("END".chars());
        card.sequence.get_or_insert_default().extend(self.in_sequence.then_some(order));
        true
    }

    fn close_sequence(&mut self) {
        let start =
            self.deck.cards.last().and_then(|card| card.text.iter().find(|c| c.value != ' '));
        if let (true, Some(start)) = (std::mem::take(&mut self.in_sequence), start) {
            self.findings.error(start.span, "the sequence of this MODE STRUCTURE has no END card");
        }
    }
}

fn opens_sequence(text: &[Char]) -> bool {
    let letters = || text.iter().map(|c| c.value).filter(|&c| c != ' ');
    letters().take(13).eq("MODESTRUCTURE".chars())
        && !letters().collect::<String>().contains("SAMESEQUENCE")
}
