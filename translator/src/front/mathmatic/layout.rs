//! Source lines to sentences, and to the words that follow STOP.
//!
//! The original was one stream of characters, so a line end is only a blank. A period after a
//! blank ends a sentence (chapter II).

use relict_runtime::machine::univac2::Word;
use relict_runtime::mathmatic::tape::superscript;
use relict_runtime::text::capital;

use super::token::{self, Token};
use crate::diagnostic::Findings;
use crate::source::{Source, Span};

/// Ends the sections. Data may follow it.
const SENTINEL: &str = "ZZZZZZZZZZZZ";

#[derive(Debug, Default)]
pub struct Deck {
    pub sentences: Vec<Text>,
    /// The DIRECTORY and the sections, a word a line.
    pub words: Vec<Line>,
    pub data: String,
}

/// A sentence without its period.
#[derive(Debug)]
pub struct Text {
    pub tokens: Vec<Token>,
    pub period: Span,
}

/// A line in capitals, without trailing blanks.
#[derive(Debug, Clone)]
pub struct Line {
    pub text: String,
    pub span: Span,
}

/// Several files are read as one text.
pub fn deck(sources: &[Source], findings: &mut Findings) -> Deck {
    let mut lines = (0..).zip(sources).flat_map(|(file, source)| lines(file, source)).peekable();
    let mut deck = Deck::default();
    let mut tokens = Vec::new();
    let mut last = Span { file: 0, line: 1, column: 1, width: 1 };
    loop {
        let stopped = tokens.is_empty() && deck.sentences.last().is_some_and(Text::is_stop);
        let is_sentence = |line: &Line| line.text.is_empty() || line.text.trim().starts_with('(');
        let Some(line) = lines.next_if(|line| !stopped || is_sentence(line)) else { break };
        line.check_characters(findings);
        for token in token::split(&line) {
            last = token.span;
            if token.spaced && token.is(".") {
                deck.sentences.push(Text { tokens: std::mem::take(&mut tokens), period: last });
            } else {
                tokens.push(token);
            }
        }
    }
    if !tokens.is_empty() {
        findings.error(last, "the last sentence has no end").help(PERIOD);
    } else if !deck.sentences.iter().any(Text::is_stop) {
        findings.error(last, "the last sentence must be STOP");
    }
    deck.words = lines.by_ref().take_while(|line| line.text.trim() != SENTINEL).collect();
    deck.words.iter().for_each(|line| line.check_characters(findings));
    deck.data = lines.map(|line| line.text + "\n").collect();
    deck
}

pub const PERIOD: &str = "a sentence ends with a blank and a period";

impl Line {
    /// The grammar deals with ASCII, which stands in for the printed signs too.
    fn check_characters(&self, findings: &mut Findings) {
        let is_lacking = |it: char| {
            !it.is_ascii() && superscript(it).is_none() && Word::parse(&it.to_string()).is_none()
        };
        if let Some((column, character)) = (1..).zip(self.text.chars()).find(|it| is_lacking(it.1))
        {
            findings.lacking(Span { column, width: 1, ..self.span }, "UNIVAC II", character);
        }
    }
}

impl Text {
    /// A STOP that has swallowed an unended sentence counts too, so that one error is reported.
    fn is_stop(&self) -> bool {
        matches!(&self.tokens[..], [.., close, stop] if close.is(")") && stop.is("STOP"))
    }
}

fn lines(file: u32, source: &Source) -> impl Iterator<Item = Line> {
    source.lines().map(move |(line, text)| {
        let text: String = text.replace(['Δ', '∆'], " ").trim_end().chars().map(capital).collect();
        let span = Span { file, line, column: 1, width: text.chars().count() as u32 };
        Line { text, span }
    })
}
