//! A routine as a tree of loops, branches and blocks.

use crate::ir::{BlockId, Catch, Const, Count, Event, Exit, Expr, Invoke, Node, Statement, VarId};
use crate::source::Span;

/// A piece of a routine.
#[derive(Debug)]
pub enum Flow {
    Statement(Statement),
    If {
        condition: Expr,
        span: Span,
        then: Vec<Flow>,
        otherwise: Vec<Flow>,
    },
    /// The last arm has no constants, and takes all that the others do not.
    Match {
        on: Expr,
        span: Span,
        arms: Vec<(Vec<Const>, Vec<Flow>)>,
    },
    /// Control does not run off the end of a catch.
    Try {
        invoke: Invoke,
        span: Span,
        catches: Vec<(Catch, Vec<Flow>)>,
    },
    Loop {
        header: BlockId,
        condition: Option<(Expr, Span)>,
        body: Vec<Flow>,
        ends: bool,
    },
    For {
        header: BlockId,
        count: Box<Count>,
        body: Vec<Flow>,
    },
    /// A `break` goes from `body` to the block `end`, which comes next.
    Block {
        end: BlockId,
        body: Vec<Flow>,
    },
    Break(Target),
    Continue(BlockId),
    /// An exit without successors.
    Leave(Exit, Span),
}

/// What a `break` ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Loop(BlockId),
    Block(BlockId),
}

impl Flow {
    /// The lists of pieces directly within this one.
    pub fn bodies(&self) -> Vec<&[Flow]> {
        match self {
            Flow::If { then, otherwise, .. } => vec![then, otherwise],
            Flow::Match { arms, .. } => arms.iter().map(|(_, body)| &body[..]).collect(),
            Flow::Try { catches, .. } => catches.iter().map(|(_, body)| &body[..]).collect(),
            Flow::Loop { body, .. } | Flow::For { body, .. } | Flow::Block { body, .. } => {
                vec![body]
            }
            Flow::Statement(_) | Flow::Break(_) | Flow::Continue(_) | Flow::Leave(..) => Vec::new(),
        }
    }

    /// Its source, unless it is only a jump or a frame.
    pub fn span(&self) -> Option<Span> {
        match self {
            Flow::Statement(Statement { span, .. })
            | Flow::If { span, .. }
            | Flow::Match { span, .. }
            | Flow::Try { span, .. }
            | Flow::Loop { condition: Some((_, span)), .. }
            | Flow::Leave(_, span) => Some(*span),
            Flow::For { count, .. } => Some(count.first_span),
            Flow::Loop { .. } | Flow::Block { .. } | Flow::Break(_) | Flow::Continue(_) => None,
        }
    }

    /// Walks what it evaluates itself, without the pieces within it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Event<'a>)) {
        match self {
            Flow::Statement(statement) => Node::Statement(&statement.kind).walk(visit),
            Flow::Try { invoke, .. } => invoke.walk(visit),
            Flow::Leave(exit, _) => Node::Exit(exit).walk(visit),
            Flow::If { condition: value, .. }
            | Flow::Match { on: value, .. }
            | Flow::Loop { condition: Some((value, _)), .. } => value.walk(visit),
            Flow::For { count, .. } => count.ranges().iter().for_each(|range| range.walk(visit)),
            Flow::Loop { .. } | Flow::Block { .. } | Flow::Break(_) | Flow::Continue(_) => {}
        }
    }

    /// The outermost expressions that it evaluates itself.
    pub fn exprs(&self) -> Vec<&Expr> {
        match self {
            Flow::Statement(statement) => Node::Statement(&statement.kind).exprs(),
            Flow::Try { invoke, .. } => invoke.exprs(),
            Flow::Leave(exit, _) => Node::Exit(exit).exprs(),
            Flow::If { condition: value, .. }
            | Flow::Match { on: value, .. }
            | Flow::Loop { condition: Some((value, _)), .. } => vec![value],
            Flow::For { count, .. } => count.ranges().into(),
            _ => Vec::new(),
        }
    }

    /// Whether both are the same simple statement or jump, wherever they came from.
    pub fn resembles(&self, other: &Flow) -> bool {
        match (self, other) {
            (Flow::Statement(one), Flow::Statement(other)) => one.kind == other.kind,
            (Flow::Break(one), Flow::Break(other)) => one == other,
            (Flow::Continue(one), Flow::Continue(other)) => one == other,
            (Flow::Leave(one, _), Flow::Leave(other, _)) => one == other,
            _ => false,
        }
    }

    /// Whether it, or any piece within it, mentions a variable.
    pub fn mentions(&self, variable: VarId) -> bool {
        let mut found = false;
        self.walk(&mut |event| {
            found |= matches!(event, Event::Access(place, _) if place.variable == variable)
        });
        found || self.bodies().into_iter().flatten().any(|inner| inner.mentions(variable))
    }

    pub fn breaks(&self, target: Target) -> bool {
        matches!(self, Flow::Break(own) if *own == target)
            || self.bodies().into_iter().flatten().any(|inner| inner.breaks(target))
    }
}

/// Whether control can run off the end.
pub fn runs_on(body: &[Flow]) -> bool {
    match body.last() {
        Some(Flow::Break(_) | Flow::Continue(_) | Flow::Leave(..)) => false,
        Some(Flow::Loop { ends, .. }) => *ends,
        Some(branch @ (Flow::If { .. } | Flow::Match { .. })) => {
            branch.bodies().into_iter().any(runs_on)
        }
        _ => true,
    }
}
