//! Writes one routine from some of the statements of a copy.

use std::collections::{BTreeMap, BTreeSet};

use super::super::ast::{Kind, Link};
use super::super::library as lib;
use super::copies::CopyId;
use super::paths::Point;
use super::plan::{Arrival, Driven};
use super::{Lowering, text};
use crate::ir::{
    Arg, BlockId, Builder, Builtin, Call, Entry, Exit, Expr, Role, RoutineId, Type, VarId,
    define_entries,
};

pub struct Body<'a, 'b> {
    pub all: &'b mut Lowering<'a>,
    pub code: Builder,
    /// The statement that is being written.
    pub point: Point,
    /// It is called, and so returns as a routine does.
    pub is_called: bool,
    blocks: BTreeMap<Arrival, BlockId>,
    /// A copy of the index for the next switch, which is used in its place.
    pub held_in: Option<VarId>,
    /// Where each `LOOP` decides on another cycle.
    pub heads: BTreeMap<usize, BlockId>,
    /// Where driven code goes with a return point, and the variable that holds it.
    pub returns: BTreeMap<Link, (BlockId, VarId)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn define_called(
        &mut self,
        copy: CopyId,
        link: Link,
        entries: &[usize],
        region: &BTreeSet<usize>,
    ) {
        let routines: Vec<RoutineId> =
            entries.iter().map(|&at| self.called[&(link, Point { copy, at })]).collect();
        let name = self.program.routines[routines[0]].name.clone();
        let mut body = Body { is_called: true, ..self.body(&name, Point { copy, at: entries[0] }) };
        let entries = routines
            .into_iter()
            .zip(entries)
            .map(|(routine, &at)| Entry { routine, block: body.block(at) });
        let entries: Vec<Entry> = entries.collect();
        body.statements(region);
        if link != body.all.paths.root(copy).0 {
            body.code.routine.remarks.clear();
        }
        let routine = body.code.routine;
        define_entries(&mut self.program, routine, &entries);
    }

    /// The routine takes the label of its entry if it has several, and gives that of the next.
    pub(super) fn define_driven(&mut self, copy: CopyId, driven: &Driven) -> RoutineId {
        let is_root = self.plan.roots.iter().any(|root| root.1.copy == copy);
        let name = self.paths.copies.name(copy) + if is_root { " BODY" } else { "" };
        let mut body = self.body(&name, self.paths.root(copy).1);
        let mut entries: Vec<_> =
            driven.entries.iter().map(|&entry| (entry, body.arrival(entry))).collect();
        match entries.pop() {
            Some((_, only)) if entries.is_empty() => body.code.exit(Exit::Goto(only)),
            Some((_, default)) => {
                let entry = body.all.program.variable(&name, "entry", Type::Label, Role::Parameter);
                let cases = entries
                    .into_iter()
                    .map(|(entry, block)| (body.all.label(entry), block))
                    .collect();
                body.code.routine.params.push(entry);
                body.code.exit(Exit::Switch { on: entry.into(), cases, default });
            }
            None => {}
        }
        body.statements(&driven.region);
        body.finish_returns();
        let mut routine = body.code.routine;
        routine.prune();
        routine.result = routine
            .blocks
            .iter()
            .any(|block| matches!(block.exit, Exit::Return(_)))
            .then_some(Type::Label);
        self.program.routines.push(routine)
    }

    fn body<'b>(&'b mut self, name: &str, point: Point) -> Body<'a, 'b> {
        let contents = self.paths.contents(point.copy);
        let mut code = Builder::new(name, contents.segment.span);
        let directives = contents.segment.statements[..contents.start()].iter();
        let remarks = directives
            .filter(|directive| !matches!(directive.kind, Kind::Set { .. }))
            .flat_map(|directive| &directive.remarks);
        code.routine.remarks = contents.segment.remarks.iter().chain(remarks).cloned().collect();
        let (blocks, heads, returns) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
        Body { all: self, code, point, is_called: false, held_in: None, blocks, heads, returns }
    }
}

impl Body<'_, '_> {
    /// The block that begins with the statement at a position.
    pub fn block(&mut self, at: usize) -> BlockId {
        self.arrival(Arrival::At(Point { at, ..self.point }))
    }

    pub fn arrival(&mut self, arrival: Arrival) -> BlockId {
        let label = match arrival {
            Arrival::At(point) => self.all.paths.statement(point).labels.first(),
            Arrival::After(_) => None,
        };
        *self.blocks.entry(arrival).or_insert_with(|| match label {
            Some(label) => self.code.labelled(&label.number.to_string()),
            None => self.code.block(),
        })
    }

    fn statements(&mut self, region: &BTreeSet<usize>) {
        let statements = &self.all.paths.contents(self.point.copy).segment.statements;
        for &at in region {
            let statement = &statements[at];
            (self.point.at, self.code.span) = (at, statement.span);
            let begins_cycle = matches!(
                statements[at.saturating_sub(1)].kind,
                Kind::SimpleLoop(_) | Kind::Loop(_)
            );
            if begins_cycle
                || !statement.labels.is_empty()
                || self.blocks.contains_key(&Arrival::At(self.point))
            {
                let block = self.block(at);
                self.code.enter(block);
            }
            if !matches!(statement.kind, Kind::Set { .. }) {
                statement.remarks.iter().for_each(|remark| self.code.remark(remark));
            }
            statement.labels.iter().for_each(|label| self.trace(format!("L{}", label.number)));
            if statement.uses.calls_function {
                self.test_overflow();
            }
            self.statement(&statement.kind);
        }
    }

    pub fn call(&mut self, builtin: &'static Builtin, args: impl Into<Vec<Arg>>) {
        self.code.call(Call::builtin(builtin, args.into()));
    }

    /// Makes a call of the library, and gives its result.
    pub fn result(&mut self, builtin: &'static Builtin, args: impl Into<Vec<Arg>>) -> Expr {
        self.all.result(&mut self.code, builtin, args.into())
    }

    /// Evaluates `value` now, for use later in the statement.
    pub fn kept(&mut self, name: &str, value: Expr) -> Expr {
        let ty = self.all.program.type_of(&value);
        let kept = self.all.program.variable(&self.code.routine.name, name, ty, Role::Temporary);
        self.code.assign(kept, value);
        kept.into()
    }

    pub fn fault(&mut self, (number, message): (u32, String)) {
        self.code.exit(Exit::Fault { number: Some(number), message });
    }

    pub fn trace(&mut self, item: String) {
        if self.all.paths.statement(self.point).traced {
            self.call(lib::TRACE, [text(item)]);
        }
    }

    /// Whether overflow is found as late as on the machine. Where neither label 100 nor a trace
    /// could show the difference, it is found at once.
    pub fn overflows_late(&self) -> bool {
        self.all.traced || self.all.paths.traps(self.point.copy)[1].is_some()
    }

    pub fn test_overflow(&mut self) {
        if self.overflows_late() {
            self.call(lib::TEST_OVERFLOW, []);
        }
    }
}
