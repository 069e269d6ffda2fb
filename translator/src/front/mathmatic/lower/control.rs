//! VARY and EXECUTE.

use std::cmp::Reverse;

use relict_runtime::machine::univac2::Real;

use super::super::ast::{self, Kind, Name, Range, Steps, Values};
use super::super::library;
use super::Lowering;
use super::ranges::{Ending, Extent};
use crate::ir::{
    Binary, BlockId, Call, Const, Exit, Expr, Lead, Place, Preset, Relation, Type, VarId,
};

impl Lowering<'_> {
    pub(super) fn execute(&mut self, position: usize, range: Range) {
        let extent = self.ranges.extent(position);
        if let Some(&routine) = self.routines.get(&extent) {
            return self.code.call(Call::routine(routine, Vec::new(), None));
        }
        let planted = self.planted(extent);
        self.code.assign(planted, Expr::int(self.return_number(position)));
        let back = self.return_block(position);
        self.code.exit_to(Exit::Goto(self.block(range.first)), back);
    }

    /// Writes what stands after the sentence `last`, up to the return of the range `until`.
    pub(super) fn exit_ranges(&mut self, last: usize, until: Option<Extent>) {
        for (extent, ending) in self.ranges.endings(last) {
            match ending {
                Ending::Return(_) if Some(extent) == until => return,
                Ending::Return(_) if self.routines.contains_key(&extent) => {}
                Ending::Return(execute) => self.take_return(execute, extent),
                Ending::Step(Reverse(vary)) => self.repeat(vary, self.blocks[&extent.first]),
            }
        }
    }

    /// Using a return removes it.
    fn take_return(&mut self, execute: usize, extent: Extent) {
        let (planted, next) = (self.planted(extent), self.code.block());
        let number = Expr::int(self.return_number(execute));
        self.code.unless(Expr::compare(Relation::Equal, planted.into(), number), next);
        self.code.assign(planted, Expr::int(0));
        let back = self.return_block(execute);
        self.code.exit_to(Exit::Goto(back), next);
    }

    /// The one return that can be planted after a sentence.
    fn planted(&mut self, extent: Extent) -> VarId {
        let name = format!("RETURN AFTER {}", self.problem.sentences[extent.last].label);
        self.helper("", &name, Type::Int)
    }

    /// An EXECUTE is known by its place among those whose ranges end together.
    fn return_number(&self, execute: usize) -> i64 {
        let endings = self.ranges.endings(self.ranges.extent(execute).last);
        1 + endings.iter().filter(|(_, ending)| *ending < Ending::Return(execute)).count() as i64
    }

    /// Only the main routine plants returns.
    fn return_block(&mut self, execute: usize) -> BlockId {
        *self.returns.entry(execute).or_insert_with(|| self.code.block())
    }

    pub(super) fn begin_vary(&mut self, position: usize, values: &Values) {
        match values {
            Values::Steps(steps) => {
                for Steps { variable, initial, .. } in steps {
                    let (variable, initial) = (self.simple(variable), self.expr(initial));
                    self.code.assign(variable, initial);
                }
            }
            Values::Lists(lists) => {
                let set = self.set_number(position);
                self.code.assign(set, Expr::int(0));
                for (name, values) in lists {
                    let variable = self.simple(name);
                    self.code.assign(variable, library::real(values[0]));
                }
            }
        }
    }

    fn repeat(&mut self, vary: usize, first: BlockId) {
        let sentence = &self.problem.sentences[vary];
        self.code.span = sentence.span;
        match &sentence.kind {
            Kind::Vary(Values::Steps(steps), _) => self.step(steps, first),
            Kind::Vary(Values::Lists(lists), _) => self.next_set(vary, lists, first),
            _ => {}
        }
    }

    /// Steps every variable, and tests the one named last.
    fn step(&mut self, steps: &[Steps], first: BlockId) {
        for Steps { variable, step, .. } in steps {
            let (variable, step) = (self.simple(variable), self.expr(step));
            self.add_to(variable.into(), step);
        }
        let Some(Steps { variable, step, limit, .. }) = steps.last() else { return };
        let (variable, limit) = (self.simple(variable).into(), self.expr(limit));
        let goes_on = match step {
            ast::Expr::Number(step) if *step < Real::default() => {
                Expr::compare(Relation::GreaterOrEqual, variable, limit)
            }
            ast::Expr::Number(_) | ast::Expr::Abs(_) => {
                Expr::compare(Relation::LessOrEqual, variable, limit)
            }
            _ => within(variable, self.expr(step), limit),
        };
        self.code.when(goes_on, first);
    }

    fn next_set(&mut self, vary: usize, lists: &[(Name, Vec<Real>)], first: BlockId) {
        let (set, done) = (self.set_number(vary), self.code.block());
        let sets = lists.first().map_or(0, |(_, values)| values.len() as i64);
        self.code.unless(Expr::compare(Relation::Less, set.into(), Expr::int(sets - 1)), done);
        self.add_to(set.into(), Expr::int(1));
        for (column, (name, values)) in lists.iter().enumerate() {
            let (variable, table) = (self.simple(name), self.table((vary, column), name, values));
            self.code.assign(variable, Expr::Load(Place::element(table, set.into())));
        }
        self.code.exit_to(Exit::Goto(first), done);
    }

    fn set_number(&mut self, vary: usize) -> VarId {
        self.helper("", &format!("SET OF {}", self.problem.sentences[vary].label), Type::Int)
    }

    fn table(&mut self, key: (usize, usize), name: &Name, values: &[Real]) -> VarId {
        *self.tables.entry(key).or_insert_with(|| {
            let values: Vec<Const> = values.iter().copied().map(library::real).collect();
            let (name, length) = (format!("{} VALUES", name.text), Some(values.len() as u32));
            let table = self.program.plain("", &name, Type::Real, length);
            self.program.variables[table].presets.push(Preset { first: 0, values });
            table
        })
    }

    pub(super) fn add_to(&mut self, place: Place, step: Expr) {
        let sum = Expr::binary(Binary::Add(Lead::Left), Expr::Load(place.clone()), step);
        self.code.assign(place, sum);
    }
}

/// Whether `variable` has not passed `limit`, in the direction of `step`.
pub fn within(variable: Expr, step: Expr, limit: Expr) -> Expr {
    Expr::builtin(&library::WITHIN, vec![variable.into(), step.into(), limit.into()])
}
