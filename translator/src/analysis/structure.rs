//! Writes a reducible graph as a tree of loops, branches and blocks.
//!
//! [`outline`](super::outline) says where each block stands. Here each piece is written knowing its
//! *sequel*, the block that control reaches by running off its end, so that a jump there needs no
//! code. Blocks in a row are written by a loop: recursion goes only as deep as the result nests.

use index_vec::{IndexVec, index_vec};

use super::outline::{Position, outline};
use super::tree::{Flow, Target, runs_on};
use crate::ir::{BlockId, Const, Count, Exit, Expr, Routine};
use crate::source::Span;

/// Below this many branches, a long arm is written after its `if` rather than within it.
const DEEPEST: usize = 24;

/// An arm with no more statements than this is never long.
const SHORT_ARM: usize = 12;

/// Takes the statements out of a routine's blocks. The blocks keep their names.
pub fn structure(routine: &mut Routine) -> Vec<Flow> {
    let unseen = index_vec![false; routine.blocks.len()];
    let (positions, entry) = (outline(routine), routine.entry);
    let mut writer = Writer {
        routine,
        positions,
        reached: unseen.clone(),
        broken_to: unseen,
        loops: Vec::new(),
        depth: 0,
    };
    let mut body = Vec::new();
    writer.run(Some(entry), None, &mut body);
    body
}

/// Where control goes from the end of the piece that is being written, if it may get there.
type Sequel = Option<BlockId>;

struct Writer<'a> {
    routine: &'a mut Routine,
    positions: IndexVec<BlockId, Position>,
    reached: IndexVec<BlockId, bool>,
    broken_to: IndexVec<BlockId, bool>,
    loops: Vec<OpenLoop>,
    depth: usize,
}

struct OpenLoop {
    header: BlockId,
    sequel: Sequel,
    ends: bool,
}

/// The methods that give a block leave it to their caller to write next, with the same sequel.
impl Writer<'_> {
    fn run(&mut self, mut next: Option<BlockId>, sequel: Sequel, out: &mut Vec<Flow>) {
        while let Some(block) = next {
            next = match self.positions[block].after_loop.take() {
                Some(after) => self.followed(&after, sequel, out, |this, sequel, out| {
                    this.repeat(block, sequel, out)
                }),
                None => self.region(block, sequel, out),
            };
        }
    }

    /// Writes a block and those that follow it.
    fn region(&mut self, block: BlockId, sequel: Sequel, out: &mut Vec<Flow>) -> Option<BlockId> {
        let followers = std::mem::take(&mut self.positions[block].followers);
        self.followed(&followers, sequel, out, |this, sequel, out| this.block(block, sequel, out))
    }

    fn followed(
        &mut self,
        followers: &[BlockId],
        sequel: Sequel,
        out: &mut Vec<Flow>,
        first: impl FnOnce(&mut Self, Sequel, &mut Vec<Flow>) -> Option<BlockId>,
    ) -> Option<BlockId> {
        let start = out.len();
        let mut next = first(self, followers.first().copied().or(sequel), out);
        for &follower in followers {
            self.run(next, Some(follower), out);
            if self.broken_to[follower] {
                let before = out[start..]
                    .iter()
                    .take_while(|flow| !flow.breaks(Target::Block(follower)))
                    .count();
                let body = out.split_off(start + before);
                out.push(Flow::Block { end: follower, body });
            }
            next = self.reached[follower].then_some(follower);
        }
        next
    }

    fn repeat(&mut self, header: BlockId, sequel: Sequel, out: &mut Vec<Flow>) -> Option<BlockId> {
        if let Exit::Count(count) = &self.routine.blocks[header].exit {
            return self.count(header, count.clone(), sequel, out);
        }
        self.loops.push(OpenLoop { header, sequel, ends: false });
        let mut body = Vec::new();
        let next = self.region(header, Some(header), &mut body);
        self.run(next, Some(header), &mut body);
        let ends = self.loops.pop().is_some_and(|open| open.ends);

        let is_remark = |flow: &&Flow| matches!(flow, Flow::Statement(s) if s.is_remark());
        out.extend(body.drain(..body.iter().take_while(is_remark).count()));
        let mut condition = None;
        if let Some(Flow::If { condition: stop, span, then, otherwise }) = body.first()
            && matches!(then[..], [Flow::Break(Target::Loop(ended))] if ended == header)
            && otherwise.is_empty()
        {
            condition = Some((stop.clone().negated(), *span));
            body.remove(0);
        }
        out.push(Flow::Loop { header, condition, body, ends });
        None
    }

    fn count(
        &mut self,
        header: BlockId,
        count: Box<Count>,
        sequel: Sequel,
        out: &mut Vec<Flow>,
    ) -> Option<BlockId> {
        out.extend(self.routine.blocks[header].statements.drain(..).map(Flow::Statement));
        let done = count.done;
        self.loops.push(OpenLoop { header, sequel: Some(done), ends: true });
        let mut body = Vec::new();
        let next = self.go(header, count.body, Some(header), &mut body);
        self.run(next, Some(header), &mut body);
        self.loops.pop();
        out.push(Flow::For { header, count, body });
        self.go(header, done, sequel, out)
    }

    fn block(&mut self, id: BlockId, sequel: Sequel, out: &mut Vec<Flow>) -> Option<BlockId> {
        let block = &mut self.routine.blocks[id];
        let span = block.span;
        out.extend(block.statements.drain(..).map(Flow::Statement));
        match block.exit.clone() {
            Exit::Goto(next) => return self.go(id, next, sequel, out),
            Exit::Branch { condition, then, otherwise } => {
                return self.branch(
                    Branch { from: id, condition, span, then, otherwise },
                    sequel,
                    out,
                );
            }
            Exit::Switch { on, cases, default } => {
                let mut groups = indexmap::IndexMap::<BlockId, Vec<Const>>::new();
                for (constant, target) in cases.into_iter().filter(|&(_, target)| target != default)
                {
                    groups.entry(target).or_default().push(constant);
                }
                groups.insert(default, Vec::new());
                let arms = groups
                    .into_iter()
                    .map(|(to, constants)| (constants, self.arm(id, to, sequel)))
                    .collect();
                out.push(Flow::Match { on, span, arms });
            }
            Exit::Try { invoke, next, catches } => {
                let catches = catches
                    .into_iter()
                    .map(|(catch, to)| (catch, self.arm(id, to, None)))
                    .collect();
                out.push(Flow::Try { invoke, span, catches });
                return self.go(id, next, sequel, out);
            }
            exit => out.push(Flow::Leave(exit, span)),
        }
        None
    }

    fn branch(
        &mut self,
        mut branch: Branch,
        sequel: Sequel,
        out: &mut Vec<Flow>,
    ) -> Option<BlockId> {
        let from = branch.from;
        // The arm that is written first is a jump, or else the shorter one.
        let cost = |to: BlockId| match self.stands_in(from, to) {
            true => self.positions[to].weight,
            false if Some(to) == sequel => usize::MAX,
            false => 0,
        };
        if cost(branch.otherwise) < cost(branch.then) {
            branch = branch.reversed();
        }
        let deep = self.depth >= DEEPEST;
        let long = |to: BlockId| self.stands_in(from, to) && self.positions[to].weight > SHORT_ARM;
        let (first_is_long, second_is_long) = (long(branch.then), long(branch.otherwise));
        if deep && first_is_long && !self.stands_in(from, branch.otherwise) {
            branch = branch.reversed();
        }
        let flatten = deep && (first_is_long || second_is_long);
        let first = self.arm(from, branch.then, if flatten { None } else { sequel });
        if !runs_on(&first) {
            let next = branch.otherwise;
            out.push(branch.into_flow(first, Vec::new()));
            return self.go(from, next, sequel, out);
        }
        let second = self.arm(from, branch.otherwise, sequel);
        let later = self.positions[branch.then].rank > self.positions[branch.otherwise].rank;
        out.push(if later && !second.is_empty() {
            branch.reversed().into_flow(second, first)
        } else {
            branch.into_flow(first, second)
        });
        None
    }

    fn arm(&mut self, from: BlockId, to: BlockId, sequel: Sequel) -> Vec<Flow> {
        let mut body = Vec::new();
        self.depth += 1;
        let next = self.go(from, to, sequel, &mut body);
        self.run(next, sequel, &mut body);
        self.depth -= 1;
        body
    }

    fn stands_in(&self, from: BlockId, to: BlockId) -> bool {
        !self.positions[to].follows && self.positions[to].rank > self.positions[from].rank
    }

    /// Takes an edge.
    fn go(
        &mut self,
        from: BlockId,
        to: BlockId,
        sequel: Sequel,
        out: &mut Vec<Flow>,
    ) -> Option<BlockId> {
        if self.stands_in(from, to) {
            return Some(to);
        }
        let block = &self.routine.blocks[to];
        let open =
            self.loops.iter_mut().rev().find(|open| open.header == to || open.sequel == Some(to));
        match open {
            _ if Some(to) == sequel => {}
            Some(open) if open.header == to => out.push(Flow::Continue(to)),
            Some(open) => {
                open.ends = true;
                out.push(Flow::Break(Target::Loop(open.header)));
            }
            None if block.statements.is_empty() && is_brief(&block.exit) => {
                out.push(Flow::Leave(block.exit.clone(), block.span));
                return None;
            }
            None => {
                self.broken_to[to] = true;
                out.push(Flow::Break(Target::Block(to)));
            }
        }
        self.reached[to] = true;
        None
    }
}

/// Whether an exit is as short as a jump to it would be.
fn is_brief(exit: &Exit) -> bool {
    match exit {
        Exit::Return(Some(value)) => {
            value.children().next().is_none() && !matches!(value, Expr::Call(_))
        }
        exit => matches!(exit, Exit::Return(None) | Exit::Halt),
    }
}

struct Branch {
    from: BlockId,
    condition: Expr,
    span: Span,
    then: BlockId,
    otherwise: BlockId,
}

impl Branch {
    fn reversed(self) -> Branch {
        Branch {
            condition: self.condition.negated(),
            then: self.otherwise,
            otherwise: self.then,
            ..self
        }
    }

    fn into_flow(self, then: Vec<Flow>, otherwise: Vec<Flow>) -> Flow {
        Flow::If { condition: self.condition, span: self.span, then, otherwise }
    }
}
