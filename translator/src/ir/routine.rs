//! Routines as control-flow graphs.

use index_vec::{IndexVec, index_vec};
use smallvec::{SmallVec, smallvec};

use super::{BlockId, Call, Const, Expr, LabelId, Place, Type, VarId};
use crate::source::Span;

/// A main program, function or chapter, with one entry.
#[derive(Debug, Clone)]
pub struct Routine {
    /// As the source spells it.
    pub name: String,
    pub span: Span,
    pub remarks: Vec<String>,
    /// The entries of one function definition share their parameters.
    pub params: Vec<VarId>,
    /// A returned value of another type is reinterpreted, and a bare return gives zero.
    pub result: Option<Type>,
    pub blocks: IndexVec<BlockId, Block>,
    pub entry: BlockId,
    /// Where a jump to a label value arrives, from this routine or from one that it calls.
    pub landings: Vec<(LabelId, BlockId)>,
    /// The integer in which the routine keeps its return point, if the program must save and
    /// restore that for itself in order to recurse.
    pub return_point: Option<VarId>,
    /// It is called but was not given, so that it might do anything with its arguments.
    pub missing: bool,
}

#[derive(Debug, Clone)]
pub struct Block {
    /// The source's label.
    pub name: Option<String>,
    pub statements: Vec<Statement>,
    pub exit: Exit,
    /// The source of the exit.
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum StatementKind {
    /// The value has the place's type.
    Assign(Place, Expr),
    Invoke(Invoke),
    Remark(String),
}

/// A call that may have effects.
#[derive(Debug, Clone, PartialEq)]
pub struct Invoke {
    /// Calls of [`Form::Step`](super::Form::Step) builtins that lead up to it. No fault may
    /// arise in their arguments but one that a `Value` or `Subscript` can carry.
    pub steps: Vec<Call>,
    pub call: Call,
    /// A temporary for the result.
    pub result: Option<Place>,
}

/// How control leaves a block.
#[derive(Debug, Clone, PartialEq)]
pub enum Exit {
    Goto(BlockId),
    Branch {
        condition: Expr,
        then: BlockId,
        otherwise: BlockId,
    },
    /// The cases are distinct. They are integers, labels, functions, or strings, which are
    /// compared with the value's `as_str()`.
    Switch {
        on: Expr,
        cases: Vec<(Const, BlockId)>,
        default: BlockId,
    },
    /// The head of a loop that only counts. The analyses make it, and front ends do not.
    Count(Box<Count>),
    /// To a label value: to its landing in the innermost call in progress that has one.
    Jump(Expr),
    /// A call, and where control goes if it does not return. Front ends need this for faults
    /// only; the catches of labels are added for them.
    Try {
        invoke: Invoke,
        next: BlockId,
        catches: Vec<(Catch, BlockId)>,
    },
    Return(Option<Expr>),
    /// The run is over.
    Halt,
    Fault {
        number: Option<u32>,
        message: String,
    },
}

/// Gives `counter` its next value and goes to `body`, or goes to `done`. A way in from outside the
/// loop begins the count afresh.
#[derive(Debug, Clone, PartialEq)]
pub struct Count {
    /// The source's variable, for which `counter` stands within the loop.
    pub variable: VarId,
    pub counter: VarId,
    pub first: Expr,
    pub first_span: Span,
    /// The greatest value if the count is `upward`, and otherwise the least.
    pub last: Expr,
    pub step: Expr,
    pub upward: bool,
    pub at_least_once: bool,
    pub body: BlockId,
    pub done: BlockId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Catch {
    Label(LabelId),
    /// Any `stop` for which the library's `io.recovers(&stop)` is true.
    Fault,
}

impl Routine {
    pub fn new(name: &str, span: Span) -> Routine {
        Routine {
            name: name.into(),
            span,
            remarks: Vec::new(),
            params: Vec::new(),
            result: None,
            blocks: index_vec![Block::new(Exit::Return(None), span)],
            entry: BlockId::new(0),
            landings: Vec::new(),
            return_point: None,
            missing: false,
        }
    }

    /// Which blocks control can reach from `starts`.
    pub fn reachable(&self, starts: impl IntoIterator<Item = BlockId>) -> IndexVec<BlockId, bool> {
        let mut seen = index_vec![false; self.blocks.len()];
        let mut pending: Vec<BlockId> = starts.into_iter().collect();
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut seen[block], true) {
                pending.extend(self.blocks[block].exit.successors());
            }
        }
        seen
    }

    /// The blocks that the entry leads to, each after those that a walk reaches from it.
    pub fn postorder(&self) -> Vec<BlockId> {
        let mut seen = index_vec![false; self.blocks.len()];
        seen[self.entry] = true;
        let mut path = vec![(self.entry, self.blocks[self.entry].exit.successors())];
        let mut order = Vec::new();
        while let Some((block, successors)) = path.last_mut() {
            match successors.pop() {
                Some(next) if std::mem::replace(&mut seen[next], true) => {}
                Some(next) => path.push((next, self.blocks[next].exit.successors())),
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order
    }

    /// For each block, the source of every edge into it.
    pub fn predecessors(&self) -> IndexVec<BlockId, Vec<BlockId>> {
        let mut predecessors = index_vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter_enumerated() {
            for successor in block.exit.successors() {
                predecessors[successor].push(id);
            }
        }
        predecessors
    }

    /// Drops the blocks that neither the entry nor a landing leads to.
    pub fn prune(&mut self) {
        let landings = self.landings.iter().map(|&(_, block)| block);
        let kept = self.reachable(landings.chain([self.entry]));
        if kept.iter().all(|&kept| kept) {
            return;
        }
        let mut renumbered = index_vec![BlockId::new(0); self.blocks.len()];
        for (id, block) in std::mem::take(&mut self.blocks).into_iter_enumerated() {
            if kept[id] {
                renumbered[id] = self.blocks.push(block);
            }
        }
        self.retarget(|block| renumbered[block]);
    }

    /// Replaces every mention of a block.
    pub fn retarget(&mut self, replacement: impl Fn(BlockId) -> BlockId) {
        let edges = self.blocks.iter_mut().flat_map(|block| block.exit.successors_mut());
        let landings = self.landings.iter_mut().map(|(_, block)| block);
        for target in edges.chain(landings).chain([&mut self.entry]) {
            *target = replacement(*target);
        }
    }
}

impl Block {
    pub fn new(exit: Exit, span: Span) -> Block {
        Block { name: None, statements: Vec::new(), exit, span }
    }

    /// Where the block begins in the source.
    pub fn start(&self) -> Span {
        self.statements.first().map_or(self.span, |statement| statement.span)
    }
}

impl Statement {
    pub fn is_remark(&self) -> bool {
        matches!(self.kind, StatementKind::Remark(_))
    }
}

impl Count {
    pub fn ranges(&self) -> [&Expr; 3] {
        [&self.first, &self.last, &self.step]
    }

    pub fn ranges_mut(&mut self) -> [&mut Expr; 3] {
        [&mut self.first, &mut self.last, &mut self.step]
    }
}

impl From<Call> for Invoke {
    fn from(call: Call) -> Invoke {
        Invoke { steps: Vec::new(), call, result: None }
    }
}

impl Exit {
    pub fn fault(message: impl Into<String>) -> Exit {
        Exit::Fault { number: None, message: message.into() }
    }

    /// The target of every edge, so possibly the same block twice.
    pub fn successors(&self) -> SmallVec<[BlockId; 4]> {
        match self {
            Exit::Goto(target) => smallvec![*target],
            Exit::Branch { then, otherwise, .. } => smallvec![*then, *otherwise],
            Exit::Count(count) => smallvec![count.body, count.done],
            Exit::Switch { cases, default, .. } => {
                cases.iter().map(|&(_, target)| target).chain([*default]).collect()
            }
            Exit::Try { next, catches, .. } => {
                [*next].into_iter().chain(catches.iter().map(|&(_, target)| target)).collect()
            }
            Exit::Jump(_) | Exit::Return(_) | Exit::Halt | Exit::Fault { .. } => SmallVec::new(),
        }
    }

    pub fn successors_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Exit::Goto(target) => vec![target],
            Exit::Branch { then, otherwise, .. } => vec![then, otherwise],
            Exit::Count(count) => vec![&mut count.body, &mut count.done],
            Exit::Switch { cases, default, .. } => {
                cases.iter_mut().map(|(_, target)| target).chain([default]).collect()
            }
            Exit::Try { next, catches, .. } => {
                [next].into_iter().chain(catches.iter_mut().map(|(_, target)| target)).collect()
            }
            Exit::Jump(_) | Exit::Return(_) | Exit::Halt | Exit::Fault { .. } => Vec::new(),
        }
    }
}
