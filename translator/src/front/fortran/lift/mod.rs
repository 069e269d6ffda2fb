//! Rewrites FORTRAN II as FORTRAN V, as UNIVAC's LIFT did (1108 manual, 10.6).
//!
//! A statement that means the same in both keeps its cards. Each change is reported as a note,
//! with its reason as the help, and what could not be kept the same as a warning.

mod cards;
mod declarations;
mod expression;
mod names;
mod statement;

use std::collections::HashMap;

use indexmap::IndexMap;

use super::ast::{Kind, Mark, Mode, Statement, Unit};
use super::layout::{self, Deck, Fields};
use super::slip::reported;
use super::survey::{Survey, Usage};
use super::symbols::{HOST, Symbols};
use super::{Version, read, translate};
use crate::diagnostic::{Findings, Severity};
use crate::front::bell::Line;
use crate::source::{Source, Span};
use names::Names;

/// The FORTRAN V for the only source. If that has errors it is added to the sources, to show them.
pub fn lift(sources: &mut Vec<Source>, findings: &mut Findings) -> String {
    sources.iter_mut().for_each(layout::fit);
    let (units, data) = read(sources, Version::Two, findings);
    if findings.has_errors() {
        return String::new();
    }
    // The 704 had no double or complex cards, so a program with them is checked only once lifted.
    let mut statements = units.iter().flat_map(|unit| &unit.bodies[HOST].statements);
    let is_checkable = !statements.any(|it| matches!(it.mark, Mark::Double | Mark::Complex));
    if is_checkable && is_rejected(sources, Version::Two, findings) {
        return String::new();
    }

    let deck = Deck::read(&sources[0], 0, &mut Findings::default());
    let lines = deck.elements.concat();
    let (usage, mut names) = (Usage::of(&units, Version::Two), Names::of(&units));
    let mut rest = &lines[..];
    let mut text = String::new();
    for unit in &units {
        let symbols = Symbols::declare(unit, Version::Two, findings);
        let survey = Survey::of(&unit.bodies[HOST], |_| false, findings);
        let mut lifter = Lifter {
            symbols,
            survey,
            usage: &usage,
            names: &mut names,
            findings,
            span: Span::default(),
            mark: Mark::None,
            is_changed: false,
            types: IndexMap::new(),
            octals: IndexMap::new(),
            widened: HashMap::new(),
        };
        text.extend(lifter.unit(unit, &mut rest));
    }
    text.extend(
        rest.iter().filter(|line| Fields::of(line.1).is_err()).flat_map(|line| [line.1, "\n"]),
    );
    if deck.monitor.is_some() || !data.is_empty() {
        let span = Span { line: deck.monitor.map_or(1, |it| it.1), ..Span::default() };
        let change = "the control cards become @RUN, @FOR, @XQT and @FIN".into();
        findings.add(Severity::Note, span, change).help("the 1108 ran under the EXEC");
        text = format!("@RUN LIFTED\n@FOR,IS MAIN\n{text}@XQT\n{data}@FIN\n");
    }
    if !findings.has_errors() {
        // The empty source keeps the new one's number apart from the old one's.
        let lifted = Source::new(format!("{}, as lifted", sources[0].name()), &text);
        is_rejected(&[Source::new("", ""), lifted.clone()], Version::Five, findings);
        sources.push(lifted);
    }
    text
}

/// Reports on sources only if they have an error.
fn is_rejected(sources: &[Source], version: Version, findings: &mut Findings) -> bool {
    let mut trial = Findings::default();
    translate(version, sources, Severity::Warning, &mut trial);
    if trial.has_errors() {
        translate(version, sources, Severity::Warning, findings);
    }
    trial.has_errors()
}

/// Rewrites one unit.
struct Lifter<'l, 'a> {
    symbols: Symbols<'a>,
    survey: Survey<'a>,
    usage: &'l Usage,
    names: &'l mut Names,
    findings: &'l mut Findings,
    /// The present statement, its mark, and whether it must be written anew.
    span: Span,
    mark: Mark,
    is_changed: bool,
    /// The new names that need a type statement.
    types: IndexMap<String, Mode>,
    /// The variables that take the place of octal constants, by their digits.
    octals: IndexMap<i64, String>,
    /// The old names that are on double or complex cards.
    widened: HashMap<String, Mode>,
}

impl Lifter<'_, '_> {
    fn change(&mut self, what: impl Into<String>, why: &str) {
        self.is_changed = true;
        self.findings.add(Severity::Note, self.span, what.into()).help(why);
    }

    fn doubt(&mut self, what: impl Into<String>, why: &str) {
        self.findings.warning(self.span, what).help(why);
    }

    /// The new cards of a unit, whose old ones are at the start of `rest`.
    fn unit(&mut self, unit: &Unit, rest: &mut &[Line]) -> [String; 5] {
        let statements = &unit.bodies[HOST].statements;
        self.widen(statements);
        let mut common = self.new_common();
        let is_reordered = common.is_some();
        let [mut head, mut declarations, mut body] = [const { String::new() }; 3];
        for (position, statement) in statements.iter().enumerate() {
            (self.span, self.mark, self.is_changed) = (statement.span, statement.mark, false);
            let mut own = rest
                .split_off(..rest.partition_point(|it| it.0 <= *statement.lines.end()))
                .unwrap_or_default();
            if position == 0 {
                let before =
                    own.split_off(..own.partition_point(|it| it.0 < *statement.lines.start()));
                head.extend(
                    before
                        .into_iter()
                        .flatten()
                        .filter(|it| Fields::of(it.1).is_err())
                        .flat_map(|it| [it.1, "\n"]),
                );
            }
            let new = match statement.kind {
                Kind::Common(_) if is_reordered => self.reordered_common(common.take()),
                _ => reported(self.statement(statement), self.findings).unwrap_or_default(),
            };
            let part = match statement.kind {
                Kind::Heading(..) => &mut head,
                Kind::Declare(..) | Kind::Common(_) | Kind::Equivalence(_) | Kind::External(_) => {
                    if body.lines().any(|line| Fields::of(line).is_ok()) {
                        let change = "the declaration moves to the head of its unit".into();
                        let why = "FORTRAN V wants it before any statement function or use";
                        self.findings.add(Severity::Note, self.span, change).help(why);
                    }
                    &mut declarations
                }
                _ => &mut body,
            };
            part.push_str(&cards::replaced(own, statement, self.is_changed.then_some(&new)));
        }
        if !matches!(statements.last(), Some(Statement { kind: Kind::End { .. }, .. })) {
            self.change("END is added", "FORTRAN V needs it");
            body.push_str(&cards::punched(None, "END"));
        }
        [head, self.type_statements(), declarations, self.data_statements(), body]
    }
}
