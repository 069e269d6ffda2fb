//! Gathers statements into units, and obeys INCLUDE and DELETE on the way.

use std::collections::HashMap;

use super::{Parameters, Parser};
use crate::diagnostic::Findings;
use crate::front::fortran::Version;
use crate::front::fortran::ast::{Body, BodyKind, Heading, Kind, Label, Name, Statement, Unit};
use crate::front::fortran::layout::Card;
use crate::front::fortran::slip::{Fallible, reported, slip, slip_with_help};
use crate::limits::NESTING;

/// The statements that INCLUDE can ask for, by name.
pub type Procedures = HashMap<String, Vec<Card>>;

/// The most statements that INCLUDE may add to one source.
const INCLUDED: usize = 1_000_000;

/// The units in one source. The last needs no END.
pub fn units(
    cards: &[Card],
    procedures: &Procedures,
    version: Version,
    findings: &mut Findings,
) -> Vec<Unit> {
    let mut assembler = Assembler {
        version,
        procedures,
        findings,
        units: Vec::new(),
        bodies: Vec::new(),
        parameters: Parameters::new(),
        host_parameters: Parameters::new(),
        deleting: None,
        including: Vec::new(),
        included: 0,
    };
    assembler.take_all(cards);
    if let Some(label) = assembler.deleting {
        let message = format!("no statement after this DELETE has the label {}", label.number);
        assembler.findings.error(label.span, message);
    }
    assembler.close();
    assembler.units
}

struct Assembler<'a> {
    version: Version,
    procedures: &'a Procedures,
    findings: &'a mut Findings,
    units: Vec<Unit>,
    bodies: Vec<Body>,
    parameters: Parameters,
    host_parameters: Parameters,
    /// The last statement that a DELETE drops.
    deleting: Option<Label>,
    including: Vec<String>,
    included: usize,
}

impl Assembler<'_> {
    fn take_all(&mut self, cards: &[Card]) {
        for card in cards {
            match (self.deleting, card.label) {
                (Some(last), Some(own)) if last.number == own.number => self.deleting = None,
                (Some(_), _) => {}
                (None, _) => _ = reported(self.take(card), self.findings),
            }
        }
    }

    fn take(&mut self, card: &Card) -> Fallible {
        let mut parser = Parser::new(card, self.version, &mut self.parameters);
        let is_directive = self.version == Version::Five && parser.at.after(b'=').is_none();
        if is_directive && parser.at.take("INCLUDE") {
            let name = parser.at.name()?;
            parser.at.take(",LIST");
            parser.finish()?;
            self.add(card, Kind::Passive)?;
            return self.include(&name);
        }
        if is_directive && parser.at.take("DELETE") {
            let last = parser.at.label()?;
            let acts = !parser.at.take(",") || parser.constant()? != 0;
            parser.finish()?;
            self.deleting = acts.then_some(last);
            return Ok(());
        }
        let kind = parser.whole()?;
        self.add(card, kind)
    }

    fn include(&mut self, Name { text, span }: &Name) -> Fallible {
        let Some(cards) = self.procedures.get(text) else {
            let help = format!("file it after a @PDP card, between `{text} PROC` and ` END`");
            return slip_with_help(*span, format!("there is no procedure {text} to include"), help);
        };
        self.included += cards.len();
        if self.including.contains(text) {
            return slip(*span, format!("{text} includes itself"));
        } else if self.including.len() == NESTING || self.included > INCLUDED {
            return slip(*span, format!("INCLUDE may add {INCLUDED} statements, {NESTING} deep"));
        }
        self.including.push(text.clone());
        self.take_all(cards);
        self.including.pop();
        Ok(())
    }

    fn add(&mut self, card: &Card, kind: Kind) -> Fallible {
        let span = card.whole();
        match &kind {
            Kind::Heading(kind, heading) => self.open(*kind, heading.clone())?,
            _ if self.bodies.is_empty() => {
                let name = Name { text: "MAIN PROGRAM".into(), span };
                self.open(BodyKind::Main, Heading { name, dummies: Vec::new() })?;
            }
            _ => {}
        }
        let ends = matches!(kind, Kind::End { .. });
        let Card { label, mark, .. } = *card;
        let (remarks, lines) = (card.remarks.clone(), card.lines.clone());
        if let Some(body) = self.bodies.last_mut() {
            body.statements.push(Statement { remarks, label, mark, kind, span, lines });
        }
        if ends {
            self.close();
        }
        Ok(())
    }

    fn open(&mut self, kind: BodyKind, heading: Heading) -> Fallible {
        // PARAMETER may come before the heading.
        let is_passive = |statement: &Statement| matches!(statement.kind, Kind::Passive);
        if matches!(&self.bodies[..], [only] if only.kind == BodyKind::Main && only.statements.iter().all(is_passive))
        {
            self.bodies.clear();
        }
        let can_be_internal = self.version == Version::Five
            && matches!(kind, BodyKind::Subroutine | BodyKind::Function(_));
        let lacks_end = !self.bodies.is_empty() && !can_be_internal;
        if lacks_end {
            self.close();
        }
        match self.bodies.len() {
            0 => {}
            1 => self.host_parameters.clone_from(&self.parameters),
            _ => self.parameters.clone_from(&self.host_parameters),
        }
        heading.dummies.iter().for_each(|dummy| _ = self.parameters.remove(&dummy.text));
        let span = heading.name.span;
        self.bodies.push(Body { kind, heading, statements: Vec::new() });
        if lacks_end { slip(span, "the program before this one has no END") } else { Ok(()) }
    }

    /// An END with nothing before it is not a main program.
    fn close(&mut self) {
        let bodies = std::mem::take(&mut self.bodies);
        let first = bodies.first().and_then(|body| body.statements.first());
        if first.is_some_and(|first| !matches!(first.kind, Kind::End { .. })) {
            self.units.push(Unit { bodies });
        }
        self.parameters.clear();
    }
}
