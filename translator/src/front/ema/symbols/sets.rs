//! Which main variables the letters name, at each statement (1.5.2 to 1.5.4, and 2.1.2).

use std::collections::BTreeMap;
use std::rc::Rc;

use super::super::ast::{INDEX_STORES, Kind};
use super::super::library::MOST_VARIABLES;
use super::{SegmentId, Symbols};
use crate::diagnostic::Findings;

/// What `MAIN` is if it is not given.
const USUAL_MAIN: i64 = 480;

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layout {
    pub sets: Rc<BTreeMap<char, Set>>,
    /// The first main variable that has no name.
    pub free: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Set {
    pub offset: u32,
    pub length: u32,
    /// The segment and the position of its directive.
    pub directive: (SegmentId, usize),
}

impl Symbols<'_> {
    /// The layout at each statement of `segment`, which is a chapter or is copied into one.
    pub fn layouts(&self, segment: SegmentId, chapter: Option<SegmentId>) -> Option<Vec<Layout>> {
        let mut layout = match chapter.filter(|&chapter| chapter != segment) {
            Some(chapter) => self.segments[chapter].closing.clone()?,
            None => Layout::default(),
        };
        let statements = self.segments[segment].segment.statements.iter().enumerate();
        let layouts = statements.map(|(position, statement)| {
            match statement.kind {
                Kind::Set { letter, length } => {
                    let set = Set { offset: layout.free, length, directive: (segment, position) };
                    Rc::make_mut(&mut layout.sets).insert(letter, set);
                    layout.free = layout.free.saturating_add(length);
                }
                Kind::Variables(other) => {
                    layout = self.segments[self.find(other.within(self.name(segment)))?]
                        .closing
                        .clone()?;
                }
                _ => {}
            }
            Some(layout.clone())
        });
        layouts.collect()
    }

    /// Finds each chapter's sets, and checks every use of a main variable against them.
    pub(super) fn lay_out(&mut self, findings: &mut Findings) {
        self.check_variables_directives(findings);
        let mut waiting: Vec<SegmentId> = self.chapters().collect();
        // A chapter may take its sets from one that is written later.
        let mut before = usize::MAX;
        while waiting.len() < std::mem::replace(&mut before, waiting.len()) {
            waiting.retain(|&chapter| {
                self.segments[chapter].closing =
                    self.layouts(chapter, None).and_then(|mut layouts| layouts.pop());
                self.segments[chapter].closing.is_none()
            });
        }
        let mut main = self.job.description.main.unwrap_or(USUAL_MAIN) as u32;
        for chapter in self.chapters() {
            for &segment in [&chapter].into_iter().chain(&self.segments[chapter].routines) {
                main = main.max(self.check_sets(segment, Some(chapter), findings));
            }
        }
        if self.start().is_none() {
            for routine in
                self.segments.indices().filter(|&segment| !self.name(segment).is_chapter())
            {
                main = main.max(self.check_sets(routine, None, findings));
            }
        }
        self.main = main;
    }

    fn check_variables_directives(&self, findings: &mut Findings) {
        for segment in &self.job.segments {
            for statement in &segment.statements {
                let Kind::Variables(other) = statement.kind else { continue };
                let other = other.within(segment.name);
                if !segment.name.is_chapter() {
                    findings
                        .error(statement.span, "VARIABLES is not allowed in a routine")
                        .numbered(9);
                } else if self.find(other).is_none() {
                    findings.error(statement.span, format!("there is no {other}")).numbered(9);
                }
            }
        }
    }

    /// Gives the number of main variables that `segment` needs in `chapter`.
    fn check_sets(
        &self,
        segment: SegmentId,
        chapter: Option<SegmentId>,
        findings: &mut Findings,
    ) -> u32 {
        let reserved = self.job.description.main.unwrap_or(USUAL_MAIN);
        let layouts = self.layouts(segment, chapter).unwrap_or_default();
        for (statement, layout) in self.segments[segment].segment.statements.iter().zip(&layouts) {
            if let Kind::Set { length, .. } = statement.kind {
                let (free, span) = (i64::from(layout.free), statement.span);
                if free > MOST_VARIABLES {
                    findings
                        .error(span, "no 1900 had room for so many main variables")
                        .numbered(19);
                } else if (free - i64::from(length)..free).contains(&reserved) {
                    findings.warning(
                        span,
                        format!(
                            "this set goes beyond MAIN {reserved}, which is taken to be larger"
                        ),
                    );
                }
            }
            // A routine on its own cannot know the sets of its callers.
            let Some(chapter) = chapter.map(|chapter| self.name(chapter)) else { continue };
            for &(letter, span) in
                statement.uses.sets.iter().filter(|(letter, _)| !layout.sets.contains_key(letter))
            {
                if letter == INDEX_STORES {
                    findings
                        .error(span, format!("{chapter} has no INDEX STORES directive"))
                        .numbered(5);
                } else {
                    let error = findings.error(
                        span,
                        format!("{chapter} has no set directive for the main variables {letter}"),
                    );
                    error.numbered(5).help(format!(
                        "add one such as {letter} -> 10, or write {letter}* if a product is meant"
                    ));
                }
            }
        }
        layouts.iter().map(|layout| layout.free).max().unwrap_or(0)
    }
}
