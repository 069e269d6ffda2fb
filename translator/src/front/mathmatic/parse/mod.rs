//! The grammar, one function a rule. A sentence with an error is reported and left out.

mod arithmatic;
mod computer;
mod control;
mod expr;
mod input_output;
mod sections;

use super::ast::{Kind, Label, Name, Problem, Reference, Sentence};
use super::layout::{Deck, PERIOD, Text};
use super::library;
use super::token::Token;
use crate::diagnostic::Findings;
use crate::source::Span;

/// The characters in a name, and in a word of the machine.
const WORD: usize = 12;

/// An error has been added to the findings.
struct Reported;

type Parsed<T> = Result<T, Reported>;

pub fn problem(deck: &Deck, findings: &mut Findings) -> Problem {
    let mut problem = Problem::default();
    for (position, text) in deck.sentences.iter().enumerate() {
        let unnumbered = if position == 0 { 1 } else { 5 };
        let Ok(sentence) = Parser::new(text, findings).sentence(unnumbered) else { continue };
        match problem.sentences.last() {
            Some(Sentence { kind: Kind::Stop, .. }) => {
                findings.error(sentence.span, "STOP must be the last sentence");
            }
            Some(Sentence { label, .. }) if *label >= sentence.label => {
                let message = format!("sentence {} follows sentence {label}", sentence.label);
                findings.error(sentence.span, message).numbered(6).help("the numbers must ascend");
            }
            _ => {}
        }
        problem.sentences.push(sentence);
    }
    sections::parse(&deck.words, &mut problem, findings);
    problem
}

struct Parser<'a> {
    tokens: Vec<Token>,
    at: usize,
    /// Stands for the sentence's period.
    end: Token,
    /// How many operations and parentheses the present expression has had.
    operations: usize,
    depth: usize,
    findings: &'a mut Findings,
}

impl<'a> Parser<'a> {
    fn new(text: &Text, findings: &'a mut Findings) -> Parser<'a> {
        let end = Token { text: String::new(), span: text.period, spaced: true };
        Parser { tokens: text.tokens.clone(), at: 0, end, operations: 0, depth: 0, findings }
    }

    /// `unnumbered` is the print-out for a sentence that does not begin with a parenthesis.
    fn sentence(mut self, unnumbered: u32) -> Parsed<Sentence> {
        let start = self.peek().span;
        if !self.eat("(") {
            return self.fail(unnumbered, "a sentence must begin with its number in parentheses");
        }
        let label = self.sentence_number()?;
        self.check_periods()?;
        let subscripted = self.ahead(1).is("(") && self.tokens.iter().any(|token| token.is("="));
        let kind = if self.ahead(1).is("=") || (subscripted && !self.peek().is("IF")) {
            self.equation()?
        } else {
            self.drop_separators();
            self.command()?
        };
        if self.at < self.tokens.len() {
            return self.expected("the end of the sentence");
        }
        let on_line = self.tokens.iter().rfind(|token| token.span.line == start.line);
        Ok(Sentence { label, kind, span: on_line.map_or(start, |token| start.to(token.span)) })
    }

    fn sentence_number(&mut self) -> Parsed<Label> {
        let Some(label) = Label::parse(&self.peek().text) else {
            return self.fail(6, "a sentence number is from 1 to 999, with or without one letter");
        };
        self.at += 1;
        if !self.eat(")") {
            return self.fail(2, "the sentence number has no right parenthesis");
        } else if !self.peek().spaced {
            let span = self.peek().span;
            self.findings.warning(span, "a blank should follow the sentence number").numbered(3);
        }
        Ok(label)
    }

    /// Finds the periods that would end the sentence too soon, or that fail to end it.
    fn check_periods(&mut self) -> Parsed<()> {
        for (at, token) in self.tokens.iter().enumerate().skip(self.at) {
            if token.spaced && token.text.starts_with('.') {
                let message = format!("the blank and period of `{}` end the sentence", token.text);
                let finding = self.findings.error(token.span, message).numbered(5);
                finding.help("write a zero before the decimal point");
                return Err(Reported);
            }
            if let [next, number, close, ..] = &self.tokens[at + 1..]
                && next.span.line != token.span.line
                && (next.is("(") && Label::parse(&number.text).is_some() && close.is(")"))
                && !self.peek().is("VARY")
                && library::prefix(&token.text).or(library::infix(&token.text)).is_none()
                && (token.is_name() || token.is_number() || token.is(")"))
                && self.tokens.get(at + 4).is_some_and(|first| first.is_name())
            {
                self.findings.error(token.span, "this sentence has no end").help(PERIOD);
                return Err(Reported);
            }
        }
        Ok(())
    }

    /// Commas and semicolons are blanks, except between subscripts.
    fn drop_separators(&mut self) {
        let (mut depth, mut separated) = (0, false);
        self.tokens.retain_mut(|token| {
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            token.spaced |= separated;
            separated = depth <= 0 && (token.is(",") || token.is(";"));
            !separated
        });
    }

    fn command(&mut self) -> Parsed<Kind> {
        let word = self.control_word();
        match word.text.as_str() {
            "CONTAIN" => self.contain(),
            "EXECUTE" => self.range().map(Kind::Execute),
            "IF" => self.clauses(),
            "JUMP" => self.destination().map(Kind::Jump),
            "PRINT-OUT" => self.list(Parser::operand).map(Kind::PrintOut),
            "TYPE-IN" => self.list(Parser::simple_variable).map(Kind::TypeIn),
            "VARY" => self.vary(),
            "IGNORE" => Ok(Kind::Ignore),
            "STOP" => Ok(Kind::Stop),
            "READ" | "READ-ITEM" | "READ-ARRAY" => self.read(&word.text),
            "WRITE" | "WRITE-ITEM" | "WRITE-ARRAY" => self.write(&word.text),
            "CLOSE-INPUT" => self.close(Kind::CloseInput),
            "CLOSE-OUTPUT" => self.close(Kind::CloseOutput),
            text if text.starts_with("COMPUTER") || text.starts_with("COMPILER") => {
                self.section_call(word)
            }
            text => {
                let message = format!("no kind of sentence begins with `{text}`");
                self.findings.error(word.span, message).numbered(7);
                Err(Reported)
            }
        }
    }

    fn control_word(&mut self) -> Name {
        let Token { mut text, mut span, .. } = self.next();
        if self.peek().is("-") && !self.peek().spaced && !self.ahead(1).spaced {
            self.at += 1;
            let second = self.next();
            (text, span) = (format!("{text}-{}", second.text), span.to(second.span));
        }
        Name { text, span }
    }

    /// From one to fifty items, up to the end of the sentence or its options.
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let ends = |token: &Token| ["", "SERVO", "STORAGE", "IF"].contains(&token.text.as_str());
        let mut items = Vec::new();
        while !ends(self.peek()) {
            if items.len() == 50 {
                return self.reject("a sentence may list at most 50 variables");
            }
            items.push(item(self)?);
        }
        if items.is_empty() { self.expected("a variable") } else { Ok(items) }
    }

    fn reference(&mut self) -> Parsed<Reference> {
        match Label::parse(&self.peek().text) {
            Some(label) => Ok(Reference { label, span: self.next().span }),
            None => self.expected("a sentence number"),
        }
    }

    fn peek(&self) -> &Token {
        self.ahead(0)
    }

    fn ahead(&self, count: usize) -> &Token {
        self.tokens.get(self.at + count).unwrap_or(&self.end)
    }

    fn next(&mut self) -> Token {
        let token = self.peek().clone();
        self.at += 1;
        token
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, words: &[&str]) -> Parsed<()> {
        match words.iter().find(|word| !self.eat(word)) {
            Some(word) => self.expected(&format!("`{word}`")),
            None => Ok(()),
        }
    }

    fn expected<T>(&mut self, wanted: &str) -> Parsed<T> {
        self.reject(match self.peek().text.as_str() {
            "" => format!("the sentence ends where {wanted} should be"),
            found => format!("`{found}` stands where {wanted} should be"),
        })
    }

    /// Reports an error at the next token.
    fn reject<T>(&mut self, message: impl Into<String>) -> Parsed<T> {
        reject(self.peek().span, message, self.findings)
    }

    /// The same, with the number of the manual's print-out.
    fn fail<T>(&mut self, number: u32, message: impl Into<String>) -> Parsed<T> {
        let span = self.peek().span;
        self.findings.error(span, message).numbered(number);
        Err(Reported)
    }
}

fn reject<T>(span: Span, message: impl Into<String>, findings: &mut Findings) -> Parsed<T> {
    findings.error(span, message);
    Err(Reported)
}
