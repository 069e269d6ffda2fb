//! Sorts the lines of a job into source text and data.
//!
//! ```text
//! Bell     JOB, FOR, the program, LOD, TRA, the data
//! EXEC     @RUN, @PDP and procedures, @FOR and a source (any number), @XQT, the data, @FIN
//! ```

use relict_runtime::text::capital;

use super::line::split;
use crate::diagnostic::Findings;
use crate::front::bell::{self, Job, Line};
use crate::source::{Source, Span};

/// The lines of one file.
#[derive(Debug, Default)]
pub struct Deck<'a> {
    /// The system that its control cards are for, with the line of the first.
    pub monitor: Option<(Monitor, u32)>,
    /// What each call of the compiler reads.
    pub elements: Vec<Vec<Line<'a>>>,
    /// What INCLUDE can ask for, by name.
    pub procedures: Vec<(String, Vec<Line<'a>>)>,
    pub data: Vec<Line<'a>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Monitor {
    Bell,
    Exec,
}

/// Whom the cards after an EXEC control card are for.
#[derive(Clone, Copy, PartialEq)]
enum Reader {
    Compiler,
    /// Between procedures, or within one.
    Procedures {
        is_open: bool,
    },
    Program,
    /// The collector, whose directives change no result.
    Collector,
    Nobody {
        is_reported: bool,
    },
}

impl<'a> Deck<'a> {
    pub fn read(source: &'a Source, file: u32, findings: &mut Findings) -> Deck<'a> {
        if let Some((line, _)) = source.lines().find(|line| bell::is_control(line.1, "FOR")) {
            let Job { program, controls, data, .. } = Job::split(source, "FOR");
            for &(line, text) in &controls {
                check_characters(text, Span { file, line, column: 1, width: 1 }, findings);
            }
            let monitor = Some((Monitor::Bell, line));
            return Deck { monitor, elements: vec![program], data, ..Deck::default() };
        }
        let mut deck = Deck { elements: vec![Vec::new()], ..Deck::default() };
        let (mut reader, mut has_run) = (Reader::Compiler, false);
        for (line, text) in source.lines() {
            let span = Span { file, line, column: 1, width: 4 };
            reader = match text.strip_prefix('@') {
                Some(control) => deck.obey(control, span, &mut has_run, findings),
                None => deck.take(reader, (line, text), span, findings),
            };
        }
        deck
    }

    fn obey(
        &mut self,
        card: &str,
        span: Span,
        has_run: &mut bool,
        findings: &mut Findings,
    ) -> Reader {
        self.monitor.get_or_insert((Monitor::Exec, span.line));
        let card: String = card.chars().map(capital).collect();
        check_characters(
            card.split([' ', ',']).next().unwrap_or_default(),
            Span { column: 2, ..span },
            findings,
        );
        let mut words =
            card.split(|it: char| !it.is_ascii_alphabetic()).filter(|it| !it.is_empty());
        let command = words.next().unwrap_or_default();
        let complaint = match command {
            "FOR" | "RFOR" | "FTN" => {
                self.elements.push(Vec::new());
                return Reader::Compiler;
            }
            "PDP" => return Reader::Procedures { is_open: false },
            "MAP" => return Reader::Collector,
            "XQT" if !std::mem::replace(has_run, true) => return Reader::Program,
            "XQT" => "a deck can run its program only once, and this is its second @XQT".into(),
            "ADD" => {
                "@ADD asks for a file of the EXEC's; put that file's cards in its place".into()
            }
            "ASM" | "COB" | "ALG" => format!("@{command} begins a part that is not FORTRAN"),
            _ => return Reader::Nobody { is_reported: false },
        };
        findings.error(span, complaint);
        Reader::Nobody { is_reported: true }
    }

    fn take(
        &mut self,
        reader: Reader,
        line: Line<'a>,
        span: Span,
        findings: &mut Findings,
    ) -> Reader {
        let used = || split(line.1, 72).0.chars().map(capital).collect::<String>();
        let words = || used().split_whitespace().map(String::from).collect::<Vec<_>>().into_iter();
        match (reader, self.elements.last_mut(), self.procedures.last_mut()) {
            // IBM's own monitor took the data from a card with a star, after the last END.
            (Reader::Compiler, Some(element), _)
                if line.1.starts_with('*') && words().eq(["*", "DATA"]) && has_ended(element) =>
            {
                return Reader::Program;
            }
            (Reader::Compiler, Some(element), _) => element.push(line),
            (Reader::Program, ..) => self.data.push(line),
            (Reader::Procedures { is_open: true }, _, Some((_, lines))) => {
                if line.1.get(1..4).is_some_and(|word| word.eq_ignore_ascii_case("END"))
                    && words().eq(["END"])
                {
                    return Reader::Procedures { is_open: false };
                }
                lines.push(line);
            }
            (Reader::Procedures { .. }, ..)
                if line.1.starts_with(['C', 'c']) && !words().any(|it| it == "PROC") => {}
            (Reader::Procedures { .. }, ..) if !used().is_ascii() => {
                check_characters(line.1, span, findings)
            }
            (Reader::Procedures { .. }, ..) => match &words().collect::<Vec<_>>()[..] {
                [name, word] if word == "PROC" => {
                    self.procedures.push((name.trim_end_matches('*').into(), Vec::new()));
                    return Reader::Procedures { is_open: true };
                }
                [] => {}
                _ => _ = findings.error(span, "a procedure begins with its name and the word PROC"),
            },
            (Reader::Nobody { is_reported: false }, ..) if words().next().is_some() => {
                findings
                    .warning(span, "the cards from here to the next control card are passed over")
                    .help("a source follows @FOR, and the data follow @XQT");
                return Reader::Nobody { is_reported: true };
            }
            _ => {}
        }
        reader
    }
}

/// A control card that is misread could lose the cards after it.
fn check_characters(text: &str, start: Span, findings: &mut Findings) {
    if let Some((column, character)) =
        (start.column..).zip(text.chars()).find(|it| !capital(it.1).is_ascii())
    {
        findings.error(
            Span { column, width: 1, ..start },
            format!("a card cannot hold the character {character:?}"),
        );
    }
}

fn has_ended(element: &[Line]) -> bool {
    let last = element.last().map(|line| line.1.to_ascii_uppercase());
    last.is_some_and(|last| last.split([' ', '(']).find(|word| !word.is_empty()) == Some("END"))
}
