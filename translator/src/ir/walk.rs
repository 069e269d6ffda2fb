//! Ways through the IR that every analysis shares.

use super::{
    Arg, Block, Call, Callee, Const, Exit, Expr, Invoke, Pass, Place, Routine, RoutineId,
    StatementKind, VarId,
};

/// A statement or an exit.
#[derive(Debug, Clone, Copy)]
pub enum Node<'a> {
    Statement(&'a StatementKind),
    Exit(&'a Exit),
}

/// Something that evaluation does. Operands come before what uses them.
#[derive(Debug, Clone, Copy)]
pub enum Event<'a> {
    Const(&'a Const),
    Access(&'a Place, Access),
    Call(&'a Call),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Assign,
    /// Given to a builtin, which takes it in this way.
    Builtin(Pass),
    /// Given to a routine as the argument at this position.
    Lend(RoutineId, usize),
}

impl Routine {
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.blocks.iter().flat_map(Block::nodes)
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Event<'a>)) {
        self.nodes().for_each(|node| node.walk(visit));
    }
}

impl Block {
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        let statements = self.statements.iter().map(|statement| Node::Statement(&statement.kind));
        statements.chain([Node::Exit(&self.exit)])
    }

    /// The outermost expressions of the block.
    pub fn exprs_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let statements = self.statements.iter_mut();
        statements.flat_map(|statement| statement.kind.exprs_mut()).chain(self.exit.exprs_mut())
    }

    /// Makes what reads or lends `old` use `new`.
    pub fn replace_reads(&mut self, old: VarId, new: VarId) {
        self.exprs_mut().for_each(|expr| expr.replace_reads(old, new));
        self.invokes_mut()
            .flat_map(Invoke::calls_mut)
            .for_each(|call| call.replace_loans(old, new));
    }

    /// The calls that are not part of an expression.
    pub fn invokes_mut(&mut self) -> impl Iterator<Item = &mut Invoke> {
        let made = self.statements.iter_mut().filter_map(|statement| match &mut statement.kind {
            StatementKind::Invoke(invoke) => Some(invoke),
            _ => None,
        });
        made.chain(match &mut self.exit {
            Exit::Try { invoke, .. } => Some(invoke),
            _ => None,
        })
    }
}

impl<'a> Node<'a> {
    pub fn invoke(self) -> Option<&'a Invoke> {
        match self {
            Node::Statement(StatementKind::Invoke(invoke))
            | Node::Exit(Exit::Try { invoke, .. }) => Some(invoke),
            _ => None,
        }
    }

    /// The place that it sets.
    pub fn target(self) -> Option<&'a Place> {
        match self {
            Node::Statement(StatementKind::Assign(place, _)) => Some(place),
            _ => self.invoke()?.result.as_ref(),
        }
    }

    /// Its outermost expressions.
    pub fn exprs(self) -> Vec<&'a Expr> {
        match self {
            Node::Statement(StatementKind::Assign(place, value)) => {
                [value].into_iter().chain(place.index.as_deref()).collect()
            }
            Node::Exit(
                Exit::Branch { condition: value, .. }
                | Exit::Switch { on: value, .. }
                | Exit::Jump(value)
                | Exit::Return(Some(value)),
            ) => vec![value],
            Node::Exit(Exit::Count(count)) => count.ranges().into(),
            _ => self.invoke().map(Invoke::exprs).unwrap_or_default(),
        }
    }

    pub fn walk(self, visit: &mut impl FnMut(Event<'a>)) {
        match self {
            Node::Statement(StatementKind::Assign(place, value)) => {
                value.walk(visit);
                place.walk(Access::Assign, visit);
            }
            Node::Statement(StatementKind::Invoke(invoke))
            | Node::Exit(Exit::Try { invoke, .. }) => invoke.walk(visit),
            Node::Exit(
                Exit::Branch { condition: value, .. }
                | Exit::Switch { on: value, .. }
                | Exit::Jump(value)
                | Exit::Return(Some(value)),
            ) => value.walk(visit),
            Node::Exit(Exit::Count(count)) => count.ranges().iter().for_each(|e| e.walk(visit)),
            Node::Statement(StatementKind::Remark(_)) | Node::Exit(_) => {}
        }
    }
}

impl StatementKind {
    pub fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            StatementKind::Assign(place, value) => {
                [value].into_iter().chain(place.index.as_deref_mut()).collect()
            }
            StatementKind::Invoke(invoke) => invoke.exprs_mut(),
            StatementKind::Remark(_) => Vec::new(),
        }
    }
}

impl Exit {
    pub fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Exit::Branch { condition: value, .. }
            | Exit::Switch { on: value, .. }
            | Exit::Jump(value)
            | Exit::Return(Some(value)) => vec![value],
            Exit::Try { invoke, .. } => invoke.exprs_mut(),
            Exit::Count(count) => count.ranges_mut().into(),
            _ => Vec::new(),
        }
    }
}

impl Invoke {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Event<'a>)) {
        self.calls().for_each(|call| call.walk(visit));
        self.result.iter().for_each(|place| place.walk(Access::Assign, visit));
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.steps.iter().chain([&self.call])
    }

    pub fn calls_mut(&mut self) -> impl Iterator<Item = &mut Call> {
        self.steps.iter_mut().chain([&mut self.call])
    }

    pub fn exprs(&self) -> Vec<&Expr> {
        self.calls().flat_map(|call| &call.args).filter_map(Arg::expr).collect()
    }

    fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        self.calls_mut().flat_map(|call| &mut call.args).filter_map(Arg::expr_mut).collect()
    }
}

impl Place {
    fn walk<'a>(&'a self, access: Access, visit: &mut impl FnMut(Event<'a>)) {
        self.index.iter().for_each(|index| index.walk(visit));
        visit(Event::Access(self, access));
    }
}

impl Call {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Event<'a>)) {
        for (position, arg) in self.args.iter().enumerate() {
            match (arg, self.callee) {
                (Arg::Value(value), _) => value.walk(visit),
                (Arg::Place(place), Callee::Routine(routine)) => {
                    place.walk(Access::Lend(routine, position), visit);
                }
                (Arg::Place(place), Callee::Builtin(builtin)) => {
                    place.walk(Access::Builtin(builtin.pass(position)), visit);
                }
                (Arg::Missing, _) => {}
            }
        }
        visit(Event::Call(self));
    }

    fn replace_loans(&mut self, old: VarId, new: VarId) {
        for arg in &mut self.args {
            match arg {
                Arg::Place(place) if place.variable == old => place.variable = new,
                _ => {}
            }
        }
    }
}

impl Arg {
    /// The value, or the subscript of the place.
    pub fn expr(&self) -> Option<&Expr> {
        match self {
            Arg::Value(value) => Some(value),
            Arg::Place(place) => place.index.as_deref(),
            Arg::Missing => None,
        }
    }

    pub fn expr_mut(&mut self) -> Option<&mut Expr> {
        match self {
            Arg::Value(value) => Some(value),
            Arg::Place(place) => place.index.as_deref_mut(),
            Arg::Missing => None,
        }
    }

    pub fn place(&self) -> Option<&Place> {
        match self {
            Arg::Place(place) => Some(place),
            _ => None,
        }
    }
}

impl Expr {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Event<'a>)) {
        match self {
            Expr::Const(constant) => visit(Event::Const(constant)),
            Expr::Load(place) => place.walk(Access::Read, visit),
            Expr::Call(call) => call.walk(visit),
            Expr::Unary(..) | Expr::Binary(..) => self.children().for_each(|e| e.walk(visit)),
        }
    }

    /// The operands, subscripts and arguments directly under this expression.
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        let (first, second, args): (_, _, &[Arg]) = match self {
            Expr::Const(_) => (None, None, &[]),
            Expr::Load(place) => (place.index.as_deref(), None, &[]),
            Expr::Unary(_, operand) => (Some(&**operand), None, &[]),
            Expr::Binary(_, left, right) => (Some(&**left), Some(&**right), &[]),
            Expr::Call(call) => (None, None, &call.args),
        };
        first.into_iter().chain(second).chain(args.iter().filter_map(Arg::expr))
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let (first, second, args): (_, _, &mut [Arg]) = match self {
            Expr::Const(_) => (None, None, &mut []),
            Expr::Load(place) => (place.index.as_deref_mut(), None, &mut []),
            Expr::Unary(_, operand) => (Some(&mut **operand), None, &mut []),
            Expr::Binary(_, left, right) => (Some(&mut **left), Some(&mut **right), &mut []),
            Expr::Call(call) => (None, None, &mut call.args),
        };
        first.into_iter().chain(second).chain(args.iter_mut().filter_map(Arg::expr_mut))
    }

    pub fn mentions(&self, variable: VarId) -> bool {
        let mut found = false;
        self.walk(&mut |event| {
            found |= matches!(event, Event::Access(place, _) if place.variable == variable)
        });
        found
    }

    /// Makes what reads or lends `old` use `new`.
    pub fn replace_reads(&mut self, old: VarId, new: VarId) {
        self.rewrite(&mut |expr| match expr {
            Expr::Load(place) if place.variable == old => place.variable = new,
            Expr::Call(call) => call.replace_loans(old, new),
            _ => {}
        });
    }

    /// Applies `change` to every expression within this one, and then to itself.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        self.children_mut().for_each(|child| child.rewrite(change));
        change(self);
    }
}
