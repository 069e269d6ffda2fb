//! What follows STOP: the DIRECTORY and the sections, a word a line (chapter V).

use relict_runtime::machine::univac2::Word;
use relict_runtime::mathmatic::tape;

use super::super::ast::{Exit, Expr, Label, Name, Problem, Section, Target};
use super::super::layout::Line;
use super::{Parsed, Reported, WORD, arithmatic, computer, reject};
use crate::diagnostic::Findings;
use crate::source::Span;

const MOST_ENTRIES: usize = 99;

pub fn parse(mut lines: &[Line], problem: &mut Problem, findings: &mut Findings) {
    while let Some((first, rest)) = lines.split_first() {
        let header = Name { text: first.text.trim().into(), span: first.span };
        lines = rest;
        let sentinel = match header.text.as_str() {
            "" => continue,
            "DIRECTORY" if problem.directory.is_empty() => "END DIRECTRY".into(),
            text if is_header(text) => format!("END {}", &text[..8]),
            text => {
                let message = format!("`{text}` follows STOP, but does not begin a section");
                findings.error(header.span, message);
                return;
            }
        };
        let Some(end) = lines.iter().position(|line| line.text.trim() == sentinel) else {
            findings.error(header.span, format!("{} has no `{sentinel}`", header.text));
            return;
        };
        let body = &lines[..end];
        lines = &lines[end + 1..];
        if header.text == "DIRECTORY" {
            problem.directory = directory(body, findings);
        } else if problem.sections.iter().any(|section| section.header.text == header.text) {
            findings.error(header.span, format!("there are two sections called {}", header.text));
        } else {
            problem.sections.push(section(header, body, findings));
        }
    }
}

pub fn is_header(text: &str) -> bool {
    let label = text.strip_prefix("COMPUTER-").or(text.strip_prefix("COMPILER-"));
    label.is_some_and(|it| {
        (1..=3).contains(&it.len()) && it.chars().all(|c| c.is_ascii_alphanumeric())
    })
}

fn section(header: Name, lines: &[Line], findings: &mut Findings) -> Section {
    let mut reader = Reader { findings, letters: Vec::new() };
    let body = match header.text.starts_with("COMPILER") {
        true => arithmatic::parse(lines, &mut reader),
        false => computer::parse(&header, lines, &mut reader),
    };
    Section { header, body, letters: reader.letters }
}

fn directory(lines: &[Line], findings: &mut Findings) -> Vec<Expr> {
    let lines: Vec<&Line> = lines.iter().filter(|line| !line.text.is_empty()).collect();
    if let Some(line) = lines.get(MOST_ENTRIES) {
        let message = format!("the DIRECTORY may have at most {MOST_ENTRIES} entries");
        findings.error(line.span, message).numbered(20);
    }
    lines.into_iter().filter_map(|line| entry(line, findings).ok()).collect()
}

fn entry(line: &Line, findings: &mut Findings) -> Parsed<Expr> {
    let text = line.text.trim();
    let is_name = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric());
    if is_name && text.len() <= WORD {
        return Ok(Expr::simple(Name { text: text.into(), span: line.span }));
    }
    tape::number(text).map(Expr::Number).ok_or_else(|| {
        let message = format!("`{text}` is neither a simple variable nor a constant");
        findings.error(line.span, message).numbered(21);
        Reported
    })
}

/// What the parsers of the two kinds of section share.
pub struct Reader<'a> {
    pub findings: &'a mut Findings,
    /// The storage areas that have been addressed.
    pub letters: Vec<char>,
}

/// Some characters of a word.
#[derive(Clone)]
pub struct Field {
    pub text: String,
    pub span: Span,
}

impl Field {
    /// The characters `range`, counted from 0.
    pub fn part(&self, range: std::ops::Range<usize>) -> Field {
        let text = self.text.chars().skip(range.start).take(range.len()).collect();
        let (column, width) = (self.span.column + range.start as u32, range.len() as u32);
        Field { text, span: Span { column, width, ..self.span } }
    }

    pub fn character(&self, position: usize) -> char {
        self.text.chars().nth(position).unwrap_or(' ')
    }

    pub fn number(&self) -> Option<u32> {
        self.text.parse().ok().filter(|_| self.text.chars().all(|c| c.is_ascii_digit()))
    }

    /// Whether the word is an XXCN.
    pub fn is_exit(&self) -> bool {
        self.part(0..2).number().is_some() && self.part(2..4).text == "CN"
    }
}

impl Reader<'_> {
    /// The twelve characters of a line.
    pub fn word(&mut self, line: &Line) -> Parsed<Field> {
        if line.text.chars().count() > WORD {
            let message = format!("a word has {WORD} characters, and begins in column 1");
            self.findings.error(line.span, message).numbered(14);
            return Err(Reported);
        }
        match Word::parse(&line.text) {
            Some(word) => Ok(Field { text: word.to_string(), span: line.span }),
            None => self.reject(line.span, "this word has a character that the UNIVAC lacks"),
        }
    }

    /// `01CN000007B` for sentence 7B, or `01CN00M002` for an operation.
    pub fn exit(&mut self, word: &Field) -> Parsed<Exit> {
        let target = match word.part(4..7).text.as_str() {
            "000" => Label::parse(word.part(7..WORD).text.trim_end()).map(Target::Sentence),
            "00M" if word.part(10..WORD).text == "  " => {
                word.part(7..10).number().map(|number| Target::Operation(number as usize))
            }
            _ => None,
        };
        match word.part(0..2).number().zip(target.filter(|_| word.part(7..10).number().is_some())) {
            Some((number, target)) => Ok(Exit { number, target, span: word.span }),
            None => self.reject(word.span, "an exit is written as 01CN000007B or as 01CN00M002"),
        }
    }

    pub fn reject<T>(&mut self, span: Span, message: impl Into<String>) -> Parsed<T> {
        reject(span, message, self.findings)
    }
}
