//! The routines that the source does not have: the main program, the loop that drives chapters,
//! and the ways in for Rust.

use std::collections::BTreeMap;

use super::super::ast::{Description, Direction, Document, Kind, Medium, Name, PI};
use super::super::library as lib;
use super::control::{abandoned, recorders};
use super::copies::CopyId;
use super::plan::{Arrival, Entrance};
use super::{Lowering, text};
use crate::ir::{
    Arg, BlockId, Builder, Builtin, Call, Catch, Const, Exit, Expr, Invoke, Role, RoutineId, Type,
    VarId,
};
use crate::source::Span;

/// The loop that drives chapters, and the label that makes it return to Rust.
pub type Driver = (RoutineId, Const);

impl Lowering<'_> {
    pub(super) fn frame(&mut self, driven: &BTreeMap<CopyId, RoutineId>) -> Option<Driver> {
        let (paths, plan) = (self.paths, self.plan);
        let finished = (!plan.roots.is_empty() && plan.has_loop)
            .then(|| Const::Label(self.program.labels.push("FINISHED".into())));
        let driver = plan.has_loop.then(|| self.driver(driven, finished.as_ref()));
        for &root in plan.roots.iter().filter(|&&root| plan.is_wrapped(root)) {
            self.wrap(root, driver.zip(finished.clone()));
        }
        let Some(chapter) = paths.symbols.start() else { return driver.zip(finished) };
        let mut code = Builder::new("PROGRAM", paths.symbols.segments[chapter].segment.span);
        describe(&mut code, &paths.symbols.job.description);
        match paths.chapter(chapter) {
            Ok(copy) => {
                let start = driver.map(|_| self.label(Arrival::At(paths.root(copy).1)).into());
                self.run(
                    &mut code,
                    Call::routine(driver.unwrap_or(driven[&copy]), Vec::from_iter(start), None),
                );
            }
            Err((number, message)) => code.exit(Exit::Fault { number: Some(number), message }),
        }
        code.routine.prune();
        self.program.main = Some(self.program.routines.push(code.routine));
        None
    }

    /// Makes the call that is the whole program, and lists its variables after a fault (4.8.1).
    fn run(&mut self, code: &mut Builder, call: Call) {
        let (next, failed) = (code.block(), code.block());
        code.exit_to(
            Exit::Try { invoke: call.into(), next, catches: vec![(Catch::Fault, failed)] },
            failed,
        );
        let mut values: Vec<(Name, Expr)> = self
            .store
            .mentioned
            .clone()
            .into_iter()
            .map(|name| (name, self.name(name).into()))
            .collect();
        let reads = |kind: &Kind| {
            matches!(kind, Kind::Read(_) | Kind::ReadDouble(_)) || kind.calls(lib::READ_MATRIX)
        };
        if !self.store.mentioned.contains(&Name::T_PRIME)
            && self.paths.symbols.statements().any(|statement| reads(&statement.kind))
        {
            values.push((Name::T_PRIME, self.result(code, lib::TERMINATOR, Vec::new())));
        }
        // The order is that of the listings in 4.12.
        values.sort_by_key(|(name, _)| {
            (!name.is_index(), name.letter == PI, name.primed == (name.letter == PI), name.letter)
        });
        let steps = values.into_iter().map(|(name, value)| {
            Call::builtin(lib::SHOW, vec![text(name.to_string()), value.into()])
        });
        code.invoke(Invoke {
            steps: steps.collect(),
            ..Call::builtin(lib::POST_MORTEM, Vec::new()).into()
        });
        code.enter(next);
    }

    /// The loop that enters each driven routine in turn, until one gives `finished`.
    fn driver(
        &mut self,
        driven: &BTreeMap<CopyId, RoutineId>,
        finished: Option<&Const>,
    ) -> RoutineId {
        const NAME: &str = "FOLLOW LABELS";
        let span = driven
            .values()
            .last()
            .map_or(Span::default(), |&routine| self.program.routines[routine].span);
        let mut code = Builder::new(NAME, span);
        let start = self.program.variable(NAME, "start", Type::Label, Role::Parameter);
        let next = self.program.variable(NAME, "next", Type::Label, Role::Temporary);
        code.routine.params.push(start);
        code.assign(next, start);
        let (top, default) = (code.block(), code.block());
        code.exit(Exit::Goto(top));

        let mut cases = Vec::from_iter(finished.map(|finished| (finished.clone(), code.block())));
        for (&copy, &routine) in driven {
            let block = code.block();
            cases.extend(
                self.plan.driven[&copy].entries.iter().map(|&entry| (self.label(entry), block)),
            );
            code.enter(block);
            self.drive(&mut code, copy, routine, (next, top));
        }
        code.enter(top);
        code.exit_to(Exit::Switch { on: next.into(), cases, default }, default);
        let (number, message) = abandoned();
        code.exit(Exit::Fault { number: Some(number), message });
        code.routine.prune();
        self.program.routines.push(code.routine)
    }

    /// Enters one routine at `next`, and goes to `top` with the label that comes after.
    fn drive(
        &mut self,
        code: &mut Builder,
        copy: CopyId,
        routine: RoutineId,
        (next, top): (VarId, BlockId),
    ) {
        let callee = &self.program.routines[routine];
        let call = Call::routine(
            routine,
            callee.params.iter().map(|_| next.into()).collect(),
            callee.result,
        );
        let invoke = Invoke { result: callee.result.map(|_| next.into()), ..call.into() };
        let traps = self.paths.traps(copy);
        if traps == [None; 2] {
            code.invoke(invoke);
            return code.exit(Exit::Goto(top));
        }
        let failed = code.block();
        code.exit_to(
            Exit::Try { invoke, next: top, catches: vec![(Catch::Fault, failed)] },
            failed,
        );
        let labels = traps.map(|trap| {
            trap.map_or(Const::Zero(Type::Label), |point| self.label(Arrival::At(point))).into()
        });
        code.call_into(next, Call::builtin(lib::TRAP, labels.into()));
        if self.store.mentioned.contains(&Name::T_PRIME) {
            let indication = self.result(code, lib::INDICATION, Vec::new());
            code.assign(self.name(Name::T_PRIME), indication);
        }
        code.exit(Exit::Goto(top));
    }

    /// The routine by which Rust calls a chapter or a routine.
    fn wrap(&mut self, root: Entrance, driver: Option<Driver>) {
        let entry = root.1;
        let mut code = Builder::new(
            &self.paths.copies.name(entry.copy),
            self.paths.contents(entry.copy).segment.span,
        );
        describe(&mut code, &self.paths.symbols.job.description);
        self.enter_root(&mut code, root, driver);
        self.program.routines.push(code.routine);
    }

    pub(super) fn enter_root(
        &mut self,
        code: &mut Builder,
        (link, entry): Entrance,
        driver: Option<Driver>,
    ) {
        if let Some(&routine) = self.called.get(&(link, entry)) {
            code.call(Call::routine(routine, Vec::new(), None));
        } else if let Some((driver, finished)) = driver {
            code.call(Call::builtin(recorders(link).0, vec![finished.into()]));
            code.call(Call::routine(driver, vec![self.label(Arrival::At(entry)).into()], None));
        }
    }
}

fn step(builtin: &'static Builtin, numbers: &[i64]) -> Call {
    Call::builtin(builtin, numbers.iter().map(|&number| Arg::from(Expr::int(number))).collect())
}

pub fn describe(code: &mut Builder, description: &Description) {
    let mut steps = Vec::from_iter(
        description.name.iter().map(|name| Call::builtin(lib::PROGRAM, vec![text(name)])),
    );
    for document in &description.documents {
        steps.push(step(
            if document.direction == Direction::Input { lib::INPUT } else { lib::OUTPUT },
            &[document.number],
        ));
        match &document.medium {
            Medium::Punched => {}
            Medium::FiveTrack => steps.push(step(lib::FIVE_TRACK, &[])),
            Medium::Suppressed => steps.push(step(lib::SUPPRESSED, &[])),
            Medium::Printer { width } => steps.push(step(lib::PRINTER, &[*width])),
            Medium::File { name, generation, unit } => {
                let is_other = document.direction == Direction::Input
                    && is_replaced(&description.documents, name, *generation);
                let name = if is_other { format!("{name}({generation})") } else { name.clone() };
                steps.push(Call::builtin(lib::FILE, vec![text(name)]));
                steps.extend(unit.map(|unit| step(lib::UNIT, &[unit])));
            }
        }
    }
    steps.extend(description.tapes.iter().map(|&(builtin, tape)| step(builtin, &[tape])));
    steps.extend(description.auxiliary.map(|numbers| step(lib::AUXILIARY, &numbers)));
    let settings = [
        (lib::DEPTH, description.depth),
        (lib::JUMPDOWN_DEPTH, description.jumpdown_depth),
        (lib::DUMPS, description.dumps),
    ];
    steps.extend(
        settings.into_iter().filter_map(|(builtin, setting)| Some(step(builtin, &[setting?]))),
    );
    if !steps.is_empty() {
        code.invoke(Invoke { steps, ..step(lib::BEGIN, &[]).into() });
    }
}

/// Whether the program writes another generation of a file, which it then does not read back.
/// Generation 0 matches any (4.4.2).
fn is_replaced(documents: &[Document], file: &str, read: i64) -> bool {
    documents.iter().filter(|document| document.direction == Direction::Output).any(|output| {
        matches!(&output.medium, Medium::File { name, generation, .. } if name == file && read != 0 && ![0, read].contains(generation))
    })
}
