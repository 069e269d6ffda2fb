//! The rules that hold between sentences, and the original's limits on a whole problem.

use std::collections::HashMap;

use relict_runtime::mathmatic::tape::Grouping;

use super::ast::{Items, Kind, Problem, Range, Reference, SectionCall, Sentence, Transfer};
use crate::diagnostic::Findings;

pub fn check(problem: &Problem, findings: &mut Findings) {
    let mut rules = Rules { problem, findings };
    problem.sentences.iter().for_each(|sentence| rules.sentence(sentence));
    rules.uncalled_sections();
    rules.crossed_loops();
    rules.clashing_shapes();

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

    fn crossed_loops(&mut self) {
        let mut earlier: Vec<(&Sentence, Range)> = Vec::new();
        for sentence in &self.problem.sentences {
            let Kind::Vary(_, range) = sentence.kind else { continue };
            let crosses = |one: Range, other: Range| {
                one.first.label < other.first.label
                    && (other.first.label..other.last.label).contains(&one.last.label)
            };
            let crossed = earlier.iter().find(|it| crosses(it.1, range) || crosses(range, it.1));
            if let Some((other, _)) = crossed {
                let message = format!("this range overlaps that of sentence {}", other.label);
                let finding = self.findings.warning(range.first.span.to(range.last.span), message);
                finding.help("one range of VARY should lie wholly inside the other");
            }
            earlier.push((sentence, range));
        }
    }

    /// Only the sizes after the first decide where an element lies.
    fn clashing_shapes(&mut self) {
        let mut shapes = HashMap::new();
        for sentence in &self.problem.sentences {
            let (Kind::Read(transfer, _) | Kind::Write(transfer, _) | Kind::Contain(transfer)) =
                &sentence.kind
            else {
                continue;
            };
            let Items::Array(name, shape, _) = &transfer.items else { continue };
            let (label, first) =
                *shapes.entry((&name.text, shape.len())).or_insert((sentence.label, shape));
            if first.get(1..) != shape.get(1..) {
                let message = format!("sentence {label} gives {} another shape", name.text);
                let finding = self.findings.warning(name.span, message);
                finding
                    .help("subscripts follow the first input or CONTAIN, or else the first output");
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
