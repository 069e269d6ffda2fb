//! A routine as a tree of loops, branches and blocks.

use std::mem::discriminant;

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

    /// Whether both do the same in the same way, wherever they came from.
    pub fn resembles(&self, other: &Flow) -> bool {
        let alike = match (self, other) {
            (Flow::Statement(one), Flow::Statement(other)) => one.kind == other.kind,
            (Flow::Try { invoke: one, .. }, Flow::Try { invoke: other, .. }) => one == other,
            (Flow::Break(one), Flow::Break(other)) => one == other,
            (Flow::Continue(one), Flow::Continue(other)) => one == other,
            (Flow::Leave(one, _), Flow::Leave(other, _)) => one == other,
            _ => discriminant(self) == discriminant(other) && self.exprs() == other.exprs(),
        };
        let (own, others) = (self.bodies(), other.bodies());
        alike && own.len() == others.len() && own.iter().zip(others).all(|(a, b)| resemble(a, b))
    }

    /// The variable that each way through a branch ends by setting, and how many ways there are.
    pub fn outcome(&self) -> Option<(VarId, usize)> {
        let arms = match self {
            Flow::Statement(statement) => {
                let place = Node::Statement(&statement.kind).target()?;
                return place.index.is_none().then_some((place.variable, 1));
            }
            Flow::If { .. } | Flow::Match { .. } => self.bodies(),
            _ => return None,
        };
        let mut outcomes =
            arms.into_iter().filter(|arm| runs_on(arm)).map(|arm| arm.last()?.outcome());
        let first = outcomes.next()??;
        outcomes.try_fold(first, |(variable, ways), next| {
            next.filter(|next| next.0 == variable).map(|next| (variable, ways + next.1))
        })
    }

    /// How often it, with the pieces within it, mentions a variable.
    pub fn mentions(&self, variable: VarId) -> usize {
        let mut count =
            self.bodies().into_iter().flatten().map(|inner| inner.mentions(variable)).sum();
        self.walk(&mut |event| {
            count +=
                usize::from(matches!(event, Event::Access(place, _) if place.variable == variable))
        });
        count
    }

    pub fn breaks(&self, target: Target) -> bool {
        matches!(self, Flow::Break(own) if *own == target)
            || self.bodies().into_iter().flatten().any(|inner| inner.breaks(target))
    }
}

/// As [`Flow::resembles`], for two lists.
pub fn resemble(one: &[Flow], other: &[Flow]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| one.resembles(other))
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
