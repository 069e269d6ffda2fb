//! DO loops and implied ones. A range runs at least once, and its limits are fixed when it begins.

use super::Lowering;
use crate::front::fortran::Version;
use crate::front::fortran::ast::{self, Kind, Label, Mode, Range, Statement};
use crate::front::fortran::library::PASSED;
use crate::front::fortran::slip::{Fallible, slip};
use crate::front::fortran::typed::Typed;
use crate::ir::{Binary, BlockId, Exit, Expr, Lead, Place, Relation, Role};
use crate::limits::NESTING;
use crate::source::Span;

/// A loop whose range is being written.
pub struct Loop {
    span: Span,
    index: Place,
    stepped: Expr,
    /// What is true when it is over, unless the test is at the top.
    passed: Option<Expr>,
    top: BlockId,
    step: BlockId,
    after: BlockId,
}

impl Lowering<'_, '_> {
    pub fn open_loop(&mut self, label: Label, range: &Range) -> Fallible {
        let Label { number, span } = label;
        let last = match self.surveys[self.state.body].labels.get(&number) {
            None => return slip(span, format!("no statement has the label {number}")),
            Some(&(last, _)) if last <= self.state.position => {
                return slip(span, format!("statement {number} must come after its DO"));
            }
            Some(&(last, _)) => last,
        };
        if let Some((outer, _)) = self.state.loops.last()
            && self.surveys[self.state.body].labels.get(&outer.number).is_some_and(|it| it.0 < last)
        {
            let outer = outer.number;
            return slip(
                span,
                format!("this DO ends at {number}, after the DO round it ends at {outer}"),
            );
        } else if self.state.loops.len() == NESTING {
            return slip(span, format!("loops may nest at most {NESTING} deep"));
        }
        let begun = self.begin_loop(&format!("do {number}"), range, last)?;
        self.state.loops.push((label, begun));
        Ok(())
    }

    /// Sets the index. The range goes up to the statement at the position `until`.
    pub fn begin_loop(&mut self, name: &str, range: &Range, until: usize) -> Fallible<Loop> {
        let (index, mode) = self.place_to_set(&range.index)?;
        if mode != Mode::Integer {
            return slip(
                range.index.span,
                format!("the index of a DO is an INTEGER, and this is {mode}"),
            );
        }
        let first = self.integer(&range.first)?;
        let last = self.limit("last", &range.last, until)?;
        let step = range.step.as_ref().map(|step| self.limit("step", step, until));
        let step = step.unwrap_or(Ok(Typed::integer(1)))?;
        let at_step = range.step.as_ref().map_or(range.index.span, |step| step.span);
        let own = Expr::Load(index.clone());
        let beyond = |relation| Expr::compare(relation, own.clone(), last.expr.clone());
        let passed = match (step.whole, self.version()) {
            (Some(0), _) => return slip(at_step, "the step of a DO cannot be zero"),
            (Some(..0), Version::Two) => {
                return slip(at_step, "a DO of FORTRAN II cannot count down");
            }
            (Some(..0), _) => beyond(Relation::Less),
            (Some(_), _) | (None, Version::Two) => beyond(Relation::Greater),
            (None, _) => {
                Typed::call(
                    &PASSED,
                    [own.clone(), last.expr.clone(), step.expr.clone()],
                    Mode::Logical,
                )
                .expr
            }
        };
        let stepped = match step.whole {
            Some(down @ ..0) => Expr::binary(Binary::Subtract(Lead::Left), own, Expr::int(-down)),
            _ => Expr::binary(Binary::Add(Lead::Left), own, step.expr),
        };
        self.code.assign(index.clone(), first.expr);
        let (top, next, after) = (self.code.labelled(name), self.code.block(), self.code.block());
        self.code.enter(top);
        let mut passed = Some(passed);
        if let (Some(first), Some(last), Some(step)) = (first.whole, last.whole, step.whole)
            && (last - first) * step.signum() >= 0
            && let Some(passed) = passed.take()
        {
            self.code.unless(passed.negated(), after);
        }
        Ok(Loop { span: self.code.span, index, stepped, passed, top, step: next, after })
    }

    /// A limit or a step, which is copied if the range could change it.
    fn limit(&mut self, name: &str, written: &ast::Expr, until: usize) -> Fallible<Typed> {
        let limit = self.integer(written)?;
        let is_steady = match (&limit.expr, written.name()) {
            (Expr::Load(Place { variable, index: None }), Some(name)) => {
                let is_shared = matches!(self.program.variables[*variable].role,
                    Role::Static { area, .. } if self.program.areas[area].overlaid);
                !is_shared
                    && self.surveys.len() == 1
                    && self.program.variables[*variable].name == name
                    && !self.surveys[self.state.body].may_change(name, self.state.position, until)
            }
            (expr, _) => matches!(expr, Expr::Const(_)),
        };
        Ok(if is_steady { limit } else { Typed { expr: self.copied(name, limit.expr), ..limit } })
    }

    pub fn end_loop(&mut self, Loop { span, index, stepped, passed, top, step, after }: Loop) {
        self.code.enter(step);
        let own = std::mem::replace(&mut self.code.span, span);
        self.code.assign(index, stepped);
        let exit = passed.map(|condition| Exit::Branch { condition, then: after, otherwise: top });
        self.code.exit_to(exit.unwrap_or(Exit::Goto(top)), after);
        self.code.span = own;
    }

    /// Ends the loops whose last statement this is.
    pub fn close_loops(&mut self, statement: &Statement) {
        let Some(label) = statement.label else { return };
        let ends_here = |(end, _): &mut (Label, Loop)| end.number == label.number;
        if matches!(statement.kind, Kind::Do(..)) && self.state.loops.iter_mut().any(ends_here) {
            self.findings.error(label.span, "a DO cannot be the last statement of another's range");
        }
        while let Some((_, ended)) = self.state.loops.pop_if(ends_here) {
            self.end_loop(ended);
        }
    }

    /// Where a jump goes that is made from an outer loop to a CONTINUE which also ends a later,
    /// inner one: to the next round of the loop that it is in.
    pub fn next_round(&self, label: Label) -> Option<BlockId> {
        let survey = &self.surveys[self.state.body];
        let is_shared = *survey.last_do.get(&label.number)? > self.state.position
            && matches!(survey.labels.get(&label.number)?.1.kind, Kind::Continue);
        let open = self.state.loops.iter().rfind(|(end, _)| end.number == label.number);
        open.filter(|_| is_shared).map(|(_, open)| open.step)
    }
}
