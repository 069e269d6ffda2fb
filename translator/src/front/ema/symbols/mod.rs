//! What the numbers and letters of each chapter and routine stand for, and the faults in that.

mod sets;

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, define_index_type};

pub use sets::{Layout, Set};

use super::ast::{
    Destination, Entry, Job, Kind, Label, Mode, Segment, SegmentName, Statement, Variable,
};
use crate::diagnostic::{Findings, Severity};
use crate::limits::NESTING;
use crate::source::Span;

/// No more can be told apart in an index that is set to a label.
const MOST_SEGMENTS: usize = 8000;

define_index_type! {
    /// Names a chapter or a routine.
    pub struct SegmentId = u32;
}

#[derive(Debug)]
pub struct Symbols<'a> {
    pub job: &'a Job,
    pub segments: IndexVec<SegmentId, Contents<'a>>,
    by_name: BTreeMap<SegmentName, SegmentId>,
    /// How many main variables there are.
    pub main: u32,
}

/// What a chapter or a routine holds. A statement is known by its position in it.
#[derive(Debug)]
pub struct Contents<'a> {
    pub segment: &'a Segment,
    pub labels: BTreeMap<u32, usize>,
    /// For a loop instruction its `REPEAT`, and the other way round.
    pub partners: BTreeMap<usize, usize>,
    /// The routines that it calls, directly or not.
    pub routines: BTreeSet<SegmentId>,
    /// A chapter's sets at its `CLOSE`. It has none if its `VARIABLES` directives form a loop.
    pub closing: Option<Layout>,
}

/// A run of table lines, seen from one of them.
#[derive(Debug)]
pub struct Table<'a> {
    /// The position of the first line.
    pub first: usize,
    pub mode: Mode,
    pub entries: Vec<&'a Entry>,
    /// How many entries come before the line.
    pub offset: usize,
}

impl<'a> Symbols<'a> {
    pub fn new(job: &'a Job, missing: Severity, findings: &mut Findings) -> Symbols<'a> {
        let segments: IndexVec<SegmentId, _> =
            job.segments.iter().map(|segment| Contents::new(segment, findings)).collect();
        if let Some(segment) = job.segments.get(MOST_SEGMENTS) {
            findings
                .error(segment.span, "the program has too many chapters and routines")
                .numbered(31);
        }
        let by_name =
            segments.iter_enumerated().map(|(id, contents)| (contents.segment.name, id)).collect();
        let mut symbols = Symbols { job, segments, by_name, main: 0 };
        for id in symbols.segments.indices() {
            symbols.segments[id].routines = symbols.routines_of(id);
            for statement in &symbols.segments[id].segment.statements {
                symbols.check_references(id, statement, missing, findings);
            }
        }
        symbols.lay_out(findings);
        symbols
    }

    pub fn find(&self, name: SegmentName) -> Option<SegmentId> {
        self.by_name.get(&name).copied()
    }

    /// The chapter in which the run begins.
    pub fn start(&self) -> Option<SegmentId> {
        self.find(SegmentName::START).filter(|_| !self.job.for_rust)
    }

    pub fn name(&self, segment: SegmentId) -> SegmentName {
        self.segments[segment].segment.name
    }

    pub fn chapters(&self) -> impl Iterator<Item = SegmentId> {
        self.segments.indices().filter(|&segment| self.name(segment).is_chapter())
    }

    pub fn statements(&self) -> impl Iterator<Item = &'a Statement> + use<'a> {
        self.job.segments.iter().flat_map(|segment| &segment.statements)
    }

    fn routines_of(&self, caller: SegmentId) -> BTreeSet<SegmentId> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![caller]);
        while let Some(segment) = pending.pop() {
            for statement in &self.segments[segment].segment.statements {
                if let Some(Destination::Routine(number, _)) = statement.kind.destination() {
                    pending.extend(
                        self.find(SegmentName::Routine(number))
                            .filter(|&routine| found.insert(routine)),
                    );
                }
            }
        }
        found
    }

    fn check_references(
        &self,
        id: SegmentId,
        statement: &Statement,
        missing: Severity,
        findings: &mut Findings,
    ) {
        let (contents, span) = (&self.segments[id], statement.span);
        match &statement.kind {
            Kind::SetLabel(_, label) => contents.require(*label, findings),
            Kind::Table(entries) => {
                for entry in entries {
                    if let Entry::Label(label) = entry {
                        contents.require(*label, findings);
                    }
                }
            }
            Kind::FromTable { target, table: Destination::Label(label), .. } => {
                contents.check_table(target, *label, findings);
            }
            _ => {}
        }
        match statement.kind.destination() {
            Some(Destination::Label(label)) => contents.require(label, findings),
            Some(Destination::Routine(number, label)) => {
                match self.find(SegmentName::Routine(number)) {
                    Some(routine) => label
                        .into_iter()
                        .for_each(|label| self.segments[routine].require(label, findings)),
                    None => {
                        _ = findings.add(
                            missing,
                            span,
                            format!("ROUTINE {number} is called, but is not given"),
                        )
                    }
                }
            }
            // These are run-time faults, as chapters were compiled apart.
            Some(Destination::Chapter(chapter, label)) if self.name(id).is_chapter() => {
                if let Err((number, message)) =
                    self.chapter_label(chapter.within(self.name(id)), label)
                {
                    findings
                        .warning(span, message)
                        .help(format!("obeying this instruction is run-time fault {number}"));
                }
            }
            _ => {}
        }
    }

    /// Where an `ACROSS` or a `DOWN` leads, or else the number and the text of its fault.
    pub fn chapter_label(
        &self,
        chapter: SegmentName,
        label: Label,
    ) -> Result<(SegmentId, usize), (u32, String)> {
        let segment = self.find(chapter).ok_or_else(|| (60, format!("there is no {chapter}")))?;
        let position = self.segments[segment].labels.get(&label.number);
        Ok((
            segment,
            *position.ok_or_else(|| (13, format!("{chapter} has no label {}", label.number)))?,
        ))
    }
}

impl<'a> Contents<'a> {
    fn new(segment: &'a Segment, findings: &mut Findings) -> Contents<'a> {
        let (mut labels, mut partners) = (BTreeMap::new(), BTreeMap::new());
        let mut loops: Vec<(usize, Span)> = Vec::new();
        for (position, statement) in segment.statements.iter().enumerate() {
            for &Label { number, span } in &statement.labels {
                if labels.insert(number, position).is_some() {
                    findings
                        .error(span, format!("label {number} is set twice in {}", segment.name))
                        .numbered(1);
                }
            }
            match statement.kind {
                Kind::SimpleLoop(_) | Kind::Loop(_) => {
                    if loops.len() == NESTING {
                        let message = format!("loops nest more than {NESTING} deep here");
                        findings.error(statement.span, message);
                    }
                    loops.push((position, statement.span));
                }
                Kind::Repeat => match loops.pop() {
                    Some((start, _)) => partners.extend([(start, position), (position, start)]),
                    None => {
                        let error =
                            findings.error(statement.span, "this REPEAT has no loop instruction");
                        error
                            .numbered(27)
                            .help("each part of I = P(Q)R must be an index or an unsigned integer");
                    }
                },
                _ => {}
            }
        }
        for (_, span) in loops {
            findings.error(span, "this loop has no REPEAT").numbered(27);
        }
        Contents { segment, labels, partners, routines: BTreeSet::new(), closing: None }
    }

    fn require(&self, label: Label, findings: &mut Findings) {
        if !self.labels.contains_key(&label.number) {
            findings
                .error(
                    label.span,
                    format!("label {} is not set in {}", label.number, self.segment.name),
                )
                .numbered(2);
        }
    }

    fn check_table(&self, target: &Variable, label: Label, findings: &mut Findings) {
        let Some(&position) = self.labels.get(&label.number) else { return };
        let problem = match self.table(position).map(|table| table.mode) {
            None => "is not that of a table",
            Some(mode) if mode == target.mode() => return,
            Some(Mode::Integer) => {
                "has a table of integers or labels, which only an index can take"
            }
            Some(_) => "has a table of general constants, which an index cannot take",
        };
        findings.error(label.span, format!("label {} {problem}", label.number)).numbered(11);
    }

    /// The position of the first statement that is labelled or is not a directive.
    pub fn start(&self) -> usize {
        let statements = self.segment.statements.iter();
        statements
            .take_while(|statement| statement.labels.is_empty() && statement.kind.is_directive())
            .count()
    }

    /// The table that has a line at `position`. It takes in all adjoining lines of its mode (2.4).
    pub fn table(&self, position: usize) -> Option<Table<'a>> {
        let line = |statement: &'a Statement| match &statement.kind {
            Kind::Table(entries) if matches!(entries[0], Entry::Constant(_)) => {
                Some((Mode::Single, entries))
            }
            Kind::Table(entries) => Some((Mode::Integer, entries)),
            _ => None,
        };
        let statements = &self.segment.statements;
        let (mode, _) = line(&statements[position])?;
        let alike =
            |statement| line(statement).filter(|&(own, _)| own == mode).map(|(_, entries)| entries);
        let before: Vec<usize> =
            statements[..position].iter().rev().map_while(alike).map(Vec::len).collect();
        let first = position - before.len();
        let entries = statements[first..].iter().map_while(alike).flatten().collect();
        Some(Table { first, mode, entries, offset: before.iter().sum() })
    }
}
