//! Writes the IR of a program that has no faults.
//!
//! EMA's subroutines need not nest: a `JUMPDOWN` can be cancelled, left by `ACROSS`, or abandoned
//! for label 100 and resumed. So there are two ways to enter code:
//!
//! - A subroutine that is sure to end by its own kind of return is *called*, as a routine.
//! - All else is *driven*. The library records where to return, and each chapter or routine gives
//!   the label of the next to one loop, which also sends faults to labels 0 and 100.
//!
//! `copies` finds which routines chapters can share, `paths` where each statement can lead, and
//! `plan` what is called and what is driven. `body` then writes each routine, and `frame` the loop
//! and the main program.

mod body;
mod control;
mod copies;
mod export;
mod expr;
mod frame;
mod loops;
mod paths;
mod plan;
mod statement;
mod store;

use std::collections::{BTreeMap, BTreeSet};

use super::ast::{Kind, Link};
use super::library::LIBRARY;
use super::symbols::Symbols;
use crate::diagnostic::Findings;
use crate::export::Request;
use crate::ir::{
    Arg, Builder, Builtin, Call, Const, Expr, LabelId, Program, Role, RoutineId, Type,
};
use copies::CopyId;
use paths::{Paths, Point};
use plan::{Arrival, Plan};

/// What the routines of a program share while they are written.
struct Lowering<'a> {
    paths: &'a Paths<'a>,
    plan: &'a Plan,
    program: Program,
    store: store::Store,
    labels: BTreeMap<Arrival, LabelId>,
    called: BTreeMap<(Link, Point), RoutineId>,
    /// Some statement is traced.
    traced: bool,
}

pub fn program(
    symbols: &Symbols<'_>,
    request: Option<&Request>,
    findings: &mut Findings,
) -> Program {
    let paths = Paths::new(symbols);
    let plan = Plan::new(&paths);
    let mut program = Program::new(&LIBRARY);
    program.data.clone_from(&symbols.job.data);
    let store = store::Store::new(symbols, &mut program);
    let traced = symbols.statements().any(|statement| statement.traced);
    let (labels, called) = (BTreeMap::new(), BTreeMap::new());
    let mut lowering =
        Lowering { paths: &paths, plan: &plan, program, store, labels, called, traced };

    let mut groups: BTreeMap<(CopyId, Link), Vec<usize>> = BTreeMap::new();
    for &(link, entry) in &plan.called {
        let routine = lowering
            .program
            .declare(&lowering.called_name(link, entry), paths.statement(entry).span);
        lowering.called.insert((link, entry), routine);
        groups.entry((entry.copy, link)).or_default().push(entry.at);
    }
    for ((copy, link), entries) in groups {
        for (entries, region) in overlapping(&paths, copy, &entries) {
            lowering.define_called(copy, link, &entries, &region);
        }
    }
    let driven = plan
        .driven
        .iter()
        .map(|(&copy, driven)| (copy, lowering.define_driven(copy, driven)))
        .collect();
    let driver = lowering.frame(&driven);
    if let Some(request) = request {
        lowering.export(request, driver, findings);
    }
    lowering.program
}

/// Groups the entries that have work in common, and gives the statements of each group.
fn overlapping(
    paths: &Paths<'_>,
    copy: CopyId,
    entries: &[usize],
) -> Vec<(Vec<usize>, BTreeSet<usize>)> {
    let works = |&at: &usize| {
        !matches!(paths.kind(Point { copy, at }), Kind::Return(_) | Kind::End | Kind::Close)
    };
    let mut groups: Vec<(Vec<usize>, BTreeSet<usize>)> = Vec::new();
    for &at in entries {
        let (own, mut entries) = (paths.region(Point { copy, at }), vec![at]);
        let mut region = own.clone();
        for (others, theirs) in
            groups.extract_if(.., |(_, theirs)| theirs.intersection(&own).any(works))
        {
            entries.extend(others);
            region.extend(theirs);
        }
        entries.sort_unstable();
        groups.push((entries, region));
    }
    groups
}

impl Lowering<'_> {
    /// A routine has the plain name of its segment if nothing else could want that.
    fn called_name(&self, link: Link, entry: Point) -> String {
        let copy = entry.copy;
        let same_copy =
            self.plan.called.iter().filter(|(_, other)| other.copy == copy).map(|&(link, _)| link);
        let own_link = self.paths.root(copy).0;
        let plain = match self.plan.roots.iter().find(|(_, root)| root.copy == copy) {
            Some(&root) => root == (link, entry) && !self.plan.is_wrapped(root),
            None if link != own_link || self.plan.driven.contains_key(&copy) => false,
            None => {
                entry == self.paths.root(copy).1
                    || same_copy.filter(|&other| other == link).count() == 1
            }
        };
        if plain { self.paths.copies.name(copy) } else { self.point_name(entry) }
    }

    fn point_name(&self, point: Point) -> String {
        let (segment, statement) =
            (self.paths.copies.name(point.copy), self.paths.statement(point));
        match statement.labels.first() {
            Some(label) => format!("{segment} LABEL {}", label.number),
            None => format!("{segment} START"),
        }
    }

    fn label(&mut self, arrival: Arrival) -> Const {
        let name = match arrival {
            Arrival::At(point) => self.point_name(point),
            Arrival::After(call) => format!("AFTER LINE {}", self.paths.statement(call).span.line),
        };
        Const::Label(*self.labels.entry(arrival).or_insert_with(|| self.program.labels.push(name)))
    }

    /// Makes a call of the library, and gives its result.
    fn result(&mut self, code: &mut Builder, builtin: &'static Builtin, args: Vec<Arg>) -> Expr {
        let ty = builtin.result.unwrap_or(Type::Word);
        let result = self.program.variable(&code.routine.name, "value", ty, Role::Temporary);
        code.call_into(result, Call::builtin(builtin, args));
        result.into()
    }
}

fn text(text: impl Into<String>) -> Arg {
    Const::Str(text.into()).into()
}

fn real(value: i64) -> Expr {
    Const::Real(value.to_string()).into()
}
