//! Writes a routine's blocks in the order of its source.

use super::{Block, BlockId, Call, Exit, Expr, Invoke, Place, Routine, Statement, StatementKind};
use crate::source::Span;

/// A routine under construction, and the block that is being added to.
///
/// There is always such a block. After an exit it is a new one that nothing leads to, so that a
/// front end need not know whether its statements can be reached.
#[derive(Debug)]
pub struct Builder {
    pub routine: Routine,
    /// The source of what is added next.
    pub span: Span,
    current: BlockId,
}

impl Builder {
    pub fn new(name: &str, span: Span) -> Builder {
        let routine = Routine::new(name, span);
        Builder { current: routine.entry, routine, span }
    }

    /// A new block, to be filled later. Until it is given an exit it returns.
    pub fn block(&mut self) -> BlockId {
        self.routine.blocks.push(Block::new(Exit::Return(None), self.span))
    }

    /// A new block for a label of the source.
    pub fn labelled(&mut self, name: &str) -> BlockId {
        let block = self.block();
        self.routine.blocks[block].name = Some(name.into());
        block
    }

    /// Lets control run on into `block`, and goes on there.
    pub fn enter(&mut self, block: BlockId) {
        self.exit_to(Exit::Goto(block), block);
    }

    /// Ends the present block.
    pub fn exit(&mut self, exit: Exit) {
        let unreached = self.block();
        self.exit_to(exit, unreached);
    }

    /// Ends the present block, and goes on in `next`.
    pub fn exit_to(&mut self, exit: Exit, next: BlockId) {
        let block = &mut self.routine.blocks[self.current];
        (block.exit, block.span) = (exit, self.span);
        self.current = next;
        self.routine.blocks[next].span = self.span;
    }

    /// Goes on in `block`, which has not been filled. The present block must be finished or unreached.
    pub fn resume(&mut self, block: BlockId) {
        self.current = block;
        self.routine.blocks[block].span = self.span;
    }

    /// Goes on if `condition` holds, and otherwise jumps.
    pub fn unless(&mut self, condition: Expr, otherwise: BlockId) {
        let then = self.block();
        self.exit_to(Exit::Branch { condition, then, otherwise }, then);
    }

    /// Jumps if `condition` holds, and otherwise goes on.
    pub fn when(&mut self, condition: Expr, then: BlockId) {
        let otherwise = self.block();
        self.exit_to(Exit::Branch { condition, then, otherwise }, otherwise);
    }

    pub fn assign(&mut self, place: impl Into<Place>, value: impl Into<Expr>) {
        self.push(StatementKind::Assign(place.into(), value.into()));
    }

    /// Makes a call and drops its result.
    pub fn call(&mut self, call: Call) {
        self.invoke(Call { ty: None, ..call }.into());
    }

    /// Makes a call and keeps its result in the temporary `result`.
    pub fn call_into(&mut self, result: impl Into<Place>, call: Call) {
        self.invoke(Invoke { result: Some(result.into()), ..call.into() });
    }

    pub fn invoke(&mut self, invoke: Invoke) {
        self.push(StatementKind::Invoke(invoke));
    }

    pub fn remark(&mut self, text: impl Into<String>) {
        self.push(StatementKind::Remark(text.into()));
    }

    fn push(&mut self, kind: StatementKind) {
        self.routine.blocks[self.current].statements.push(Statement { kind, span: self.span });
    }
}
