//! A routine's blocks, statements and exits.
//!
//! A routine is called by `TSX` with index 4, which it keeps in its return point. Its first two
//! parameters arrive in the accumulator and the MQ, and the caller has stored the rest.

use std::fmt::Display;

use index_vec::IndexVec;

use super::deck::{Line, Section};
use super::{Compiler, Side, library};
use crate::ir::{
    Arg, Block, BlockId, Const, Exit, Expr, Invoke, Program, Routine, RoutineId, Statement,
    StatementKind, Type,
};
use crate::source::Span;

/// Writes the cards of one routine.
pub struct Coder<'c, 'a> {
    pub(super) compiler: &'c mut Compiler<'a>,
    pub(super) side: Side,
    pub program: &'a Program,
    pub span: Span,
    pub return_point: String,
    id: RoutineId,
    blocks: IndexVec<BlockId, String>,
    lines: Vec<Line>,
    /// The symbol of the next order.
    symbol: String,
    /// Words for the partial results of one statement, and how many of them are in use.
    spills: Vec<String>,
    spilled: usize,
}

impl<'c, 'a> Coder<'c, 'a> {
    pub(super) fn compile(compiler: &'c mut Compiler<'a>, side: Side, id: RoutineId) {
        let program = &compiler.unit(side).program;
        let routine = &program.routines[id];
        let return_point = match routine.return_point {
            Some(point) => compiler.variable(side, point),
            None => compiler.deck.reserve("return", 1),
        };
        let name = |block: &Block| compiler.deck.symbol(block.name.as_deref().unwrap_or("L"));
        let blocks = routine.blocks.iter().map(name).collect();
        let mut coder = Coder {
            symbol: compiler.routine(side, id),
            compiler,
            side,
            program,
            span: routine.span,
            return_point,
            id,
            blocks,
            lines: vec![Line::new("", "REM", ""), Line::new("", "REM", &routine.name)],
            spills: Vec::new(),
            spilled: 0,
        };
        coder.prologue(routine);
        coder.body(routine);
        let section = if side == Side::User { Section::Program } else { Section::Library };
        coder.lines.into_iter().for_each(|line| coder.compiler.deck.add(section, line));
    }

    fn prologue(&mut self, routine: &Routine) {
        self.order("SXA", format!("{},4", self.return_point));
        for (store, &param) in ["STO", "STQ"].into_iter().zip(&routine.params) {
            let param = self.compiler.variable(self.side, param);
            self.order(store, param);
        }
        if self.program.main == Some(self.id) {
            let setup: Vec<Arg> = self.program.setup.iter().cloned().map(Arg::from).collect();
            self.call_entry(library::SETUP, &setup);
        }
    }

    /// The blocks go in the order of the source, so that most jumps are to the next word.
    fn body(&mut self, routine: &'a Routine) {
        let mut order = routine.postorder();
        order.reverse();
        let mut placed = routine.reachable([routine.entry]);
        for block in routine.blocks.indices() {
            order.extend((!std::mem::replace(&mut placed[block], true)).then_some(block));
        }
        order[1..].sort_by_key(|&block| routine.blocks[block].start().runtime_line());
        for &(label, block) in &routine.landings {
            self.compiler.landings.insert(label, self.blocks[block].clone());
        }
        for (position, &id) in order.iter().enumerate() {
            self.label(self.blocks[id].clone());
            self.block(&routine.blocks[id], order.get(position + 1).copied());
        }
    }

    fn block(&mut self, block: &'a Block, next: Option<BlockId>) {
        let tail = self.tail_call(block);
        for statement in &block.statements[..block.statements.len() - usize::from(tail.is_some())] {
            self.statement(statement);
        }
        self.begin(block.span);
        match tail {
            Some((callee, args)) => self.hand_over(callee, args),
            None => self.exit(&block.exit, next),
        }
    }

    /// A routine that only passes a call on has no return point that the program could save. So
    /// it lets the callee return in its place, and recursion through it works.
    fn tail_call(&self, block: &'a Block) -> Option<(RoutineId, &'a [Arg])> {
        let (Exit::Return(value), StatementKind::Invoke(Invoke { call, result, .. })) =
            (&block.exit, &block.statements.last()?.kind)
        else {
            return None;
        };
        let passes_on = *value == result.clone().map(Expr::Load)
            && self.program.routines[self.id].return_point.is_none();
        let callee = call.callee.routine().filter(|&id| !self.program.routines[id].missing)?;
        passes_on.then_some((callee, &call.args))
    }

    fn statement(&mut self, statement: &Statement) {
        if let StatementKind::Remark(_) = statement.kind {
            return;
        }
        self.begin(statement.span);
        match &statement.kind {
            StatementKind::Assign(place, value) => {
                if !self.assign_by_registers(place, value) {
                    self.assign(place, value);
                }
            }
            StatementKind::Invoke(invoke) => {
                for call in invoke.calls() {
                    self.spilled = 0;
                    self.call(call);
                }
                invoke.result.iter().for_each(|place| self.store(place));
            }
            StatementKind::Remark(_) => {}
        }
    }

    fn exit(&mut self, exit: &Exit, next: Option<BlockId>) {
        let otherwise = match exit {
            Exit::Goto(target) => *target,
            Exit::Branch { condition, then, otherwise } if next == Some(*then) => {
                self.jump_if(&condition.clone().negated(), &self.blocks[*otherwise].clone());
                *then
            }
            Exit::Branch { condition, then, otherwise } => {
                self.jump_if(condition, &self.blocks[*then].clone());
                *otherwise
            }
            Exit::Switch { on, cases, default } => {
                self.switch(on, cases);
                *default
            }
            Exit::Jump(label) => {
                self.word(label);
                self.blame();
                return self.order("TRA", ".JUMP");
            }
            Exit::Return(value) => return self.leave(value.as_ref()),
            Exit::Halt => return self.order("TRA", ".EXIT"),
            Exit::Fault { message, .. } => {
                let message = self.compiler.message(message);
                self.order("CLA", message);
                self.blame();
                return self.order("TRA", ".FAULT");
            }
            Exit::Count(_) => return self.unsupported("a loop that was prepared for Rust"),
            Exit::Try { .. } => return self.unsupported("recovery from a fault"),
        };
        if next != Some(otherwise) {
            self.order("TRA", self.blocks[otherwise].clone());
        }
    }

    fn switch(&mut self, on: &Expr, cases: &[(Const, BlockId)]) {
        let value = self.stored(on);
        for (case, target) in cases {
            if let Const::Str(_) = case {
                self.call_entry(library::IS_STRING, &[case.clone().into()]);
                self.order("TNZ", self.blocks[*target].clone());
            } else {
                let case = self.stored(&case.clone().into());
                self.apply("CLA", &value);
                self.apply("SUB", &case);
                self.order("TZE", self.blocks[*target].clone());
            }
        }
    }

    fn leave(&mut self, value: Option<&Expr>) {
        if self.program.main == Some(self.id) {
            return self.order("TRA", ".EXIT");
        }
        if value.is_some() || self.side == Side::User {
            self.word(value.unwrap_or(&Const::Zero(Type::Word).into()));
        }
        self.order("LXA", format!("{},4", self.return_point));
        if self.side == Side::User && self.compiler.user.effects.routines[self.id].recursive {
            self.order("STZ", self.return_point.clone());
            self.blame();
            return self.order("TRA", ".BACK");
        }
        self.order("TRA", "1,4");
    }

    /// Begins the code of a statement, under a copy of its card if that is a new one.
    fn begin(&mut self, span: Span) {
        let sources = &self.compiler.unit(self.side).sources;
        if span.runtime_line() != self.span.runtime_line() || self.lines.len() < 4 {
            let card = sources.get(span.file as usize).map_or("", |source| source.line(span.line));
            self.lines.push(Line::new("", "REM", format!("{:<5}{card}", span.line)));
        }
        (self.span, self.spilled) = (span, 0);
    }

    pub fn order(&mut self, operation: &str, field: impl Display) {
        let line = Line::new(&std::mem::take(&mut self.symbol), operation, field);
        self.lines.push(Line { span: (self.side == Side::User).then_some(self.span), ..line });
    }

    /// Takes back the last order if it is this one, and nothing jumps to it or past it.
    pub fn retract(&mut self, operation: &str) -> bool {
        let free = self.symbol.is_empty();
        let same = |line: &mut Line| free && line.operation == operation && line.symbol.is_empty();
        self.lines.pop_if(same).is_some()
    }

    /// Gives the next order a symbol.
    pub fn label(&mut self, symbol: String) {
        if !self.symbol.is_empty() {
            self.order("BSS", 0);
        }
        self.symbol = symbol;
    }

    pub fn new_label(&mut self) -> String {
        self.compiler.deck.symbol("L")
    }

    /// A word that is free until the statement ends.
    pub fn spill(&mut self) -> String {
        if self.spilled == self.spills.len() {
            self.spills.push(self.compiler.deck.reserve("T", 1));
        }
        self.spilled += 1;
        self.spills[self.spilled - 1].clone()
    }

    /// Notes the place, in case a fault follows in the library.
    pub fn blame(&mut self) {
        if self.side == Side::User {
            self.order("STL", ".WHERE");
        }
    }

    pub fn unsupported(&mut self, construct: &str) {
        let span = if self.side == Side::User { self.span } else { Span::default() };
        self.compiler.findings.error(span, format!("there is no machine code for {construct}"));
    }
}
