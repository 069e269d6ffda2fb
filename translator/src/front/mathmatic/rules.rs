//! The rules that hold between sentences, and the original's limits on a whole problem.

use relict_runtime::mathmatic::tape::Grouping;

use super::ast::{Items, Kind, Problem, Range, Reference, SectionCall, Sentence, Transfer};
use crate::diagnostic::Findings;

pub fn check(problem: &Problem, findings: &mut Findings) {
    let mut rules = Rules { problem, findings };
    problem.sentences.iter().for_each(|sentence| rules.sentence(sentence));
    rules.uncalled_sections();

    rules.at_most(40, "input, output and CONTAIN", |kind| {
        matches!(kind, Kind::Read(..) | Kind::Write(..) | Kind::Contain(_))
    });
    // The manual says both six and seven.
    rules.at_most(7, "READ-ARRAY", |kind| {
        matches!(kind, Kind::Read(Transfer { items: Items::Array(.., Grouping::Array), .. }, _))
    });
    rules
        .at_most(100, "VARY and EXECUTE", |kind| matches!(kind, Kind::Vary(..) | Kind::Execute(_)));
}

struct Rules<'a> {
    problem: &'a Problem,
    findings: &'a mut Findings,
}

impl<'a> Rules<'a> {
    fn sentence(&mut self, sentence: &Sentence) {
        for target in self.problem.jumps(sentence) {
            self.find(target);
        }
        match &sentence.kind {
            Kind::Execute(range) | Kind::Vary(_, range) => self.range(sentence, *range),
            Kind::CloseInput(input, _) => {
                self.closed(*input, "an input", |kind| matches!(kind, Kind::Read(..)));
            }
            Kind::CloseOutput(output, _) => {
                self.closed(*output, "an output", |kind| matches!(kind, Kind::Write(..)));
            }
            Kind::Section(call) if self.problem.section(call).is_none() => self.missing(call),
            _ => {}
        }
    }

    fn find(&mut self, Reference { label, span }: Reference) -> Option<&'a Sentence> {
        let found = self.problem.find(label).map(|at| &self.problem.sentences[at]);
        if found.is_none() {
            self.findings.error(span, format!("there is no sentence {label}"));
        }
        found
    }

    fn range(&mut self, sentence: &Sentence, Range { first, last }: Range) {
        self.find(first);
        self.find(last);
        if (first.label..=last.label).contains(&sentence.label) {
            let message = format!("sentence {} lies within its own range", sentence.label);
            self.findings.warning(first.span.to(last.span), message);
        }
    }

    fn closed(&mut self, reference: Reference, wanted: &str, fits: fn(&Kind) -> bool) {
        if self.find(reference).is_some_and(|sentence| !fits(&sentence.kind)) {
            let message = format!("sentence {} is not {wanted} sentence", reference.label);
            self.findings.error(reference.span, message);
        }
    }

    fn missing(&mut self, SectionCall { header, .. }: &SectionCall) {
        let message = format!("no section called {} follows STOP", header.text);
        let finding = self.findings.error(header.span, message);
        if self.problem.sections.is_empty() {
            finding.numbered(19);
        }
    }

    fn uncalled_sections(&mut self) {
        for (position, section) in self.problem.sections.iter().enumerate() {
            let calls = |sentence: &Sentence| match &sentence.kind {
                Kind::Section(call) => self.problem.section(call) == Some(position),
                _ => false,
            };
            if !self.problem.sentences.iter().any(calls) {
                let message = format!("no sentence calls for {}", section.header.text);
                self.findings.warning(section.header.span, message);
            }
        }
    }

    fn at_most(&mut self, limit: usize, name: &str, counts: fn(&Kind) -> bool) {
        let mut counted = self.problem.sentences.iter().filter(|sentence| counts(&sentence.kind));
        if let Some(excess) = counted.nth(limit) {
            let message = format!("a problem may have at most {limit} {name} sentences");
            self.findings.error(excess.span, message);
        }
    }
}
