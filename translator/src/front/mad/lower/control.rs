//! Jumps, conditionals and iterations (MAD manual, 4.2 to 4.6).
//!
//! Conditionals and the scopes of THROUGH are kept apart, since a scope may end within an arm.

use super::Lowering;
use crate::front::mad::ast::{self, Action, ExprKind, Fixed, Iteration, mode_name};
use crate::front::mad::token::{Fallible, Reported};
use crate::front::spelling;
use crate::ir::{Binary, BlockId, Const, Exit, Expr, Lead, Relation, Type, VarId};
use crate::limits;
use crate::source::Span;

/// A compound conditional that has not ended.
pub struct Conditional {
    span: Span,
    /// Where control goes if the latest condition fails. There is none after OTHERWISE.
    next_arm: Option<BlockId>,
    end: BlockId,
}

/// The scope of a THROUGH that has not ended.
pub struct Scope {
    end: Fixed,
    repetition: Repetition,
}

/// An iteration whose scope is being lowered.
pub struct Repetition {
    span: Span,
    test: BlockId,
    after: BlockId,
    step: Step,
}

enum Step {
    Add {
        variable: ast::Expr,
        step: ast::Expr,
    },
    /// The number of the value that is being used.
    Count(VarId),
}

impl Lowering<'_> {
    pub fn transfer(&mut self, label: &ast::Expr) -> Fallible {
        if let ExprKind::Designator(name, subscripts) = &label.kind
            && subscripts.is_empty()
            && self.variable(&name.text).is_none()
            && let Some(&block) = self.state.labels.get(&(name.text.clone(), 0))
        {
            self.code.exit(Exit::Goto(block));
            return Ok(());
        }
        let value = self.value(label)?;
        match (&label.kind, self.mode(&value)) {
            (_, Type::Label) => self.code.exit(Exit::Jump(value)),
            (ExprKind::Designator(name, _), _) => return Err(self.no_label(&name.text, label.span)),
            (_, mode) => {
                return self.error(
                    label.span,
                    format!("a label is needed here, not a value of {}", mode_name(mode)),
                );
            }
        }
        Ok(())
    }

    fn no_label(&mut self, name: &str, span: Span) -> Reported {
        let near =
            spelling::nearest(name, self.symbols.labels.keys().map(|(name, _)| name.as_str()));
        let finding = self.findings.error(span, format!("no statement has the label {name}"));
        near.into_iter().for_each(|near| _ = finding.help(format!("was {near} meant?")));
        Reported
    }

    pub fn error_return(&mut self) -> Fallible {
        self.require_function("ERROR RETURN")?;
        let label = Expr::from(self.symbols.scopes[self.body].error_label);
        let given = self.code.block();
        self.code.when(
            Expr::compare(Relation::NotEqual, label.clone(), Const::Zero(Type::Label).into()),
            given,
        );
        self.code.exit_to(
            Exit::fault("ERROR RETURN is reached, but the call gave no label for it"),
            given,
        );
        self.code.exit(Exit::Jump(label));
        Ok(())
    }

    pub fn simple_conditional(&mut self, condition: &ast::Expr, action: &Action) -> Fallible {
        let after = self.code.block();
        let tested = self.unless(condition, after);
        let done = self.action(action);
        self.code.enter(after);
        tested.and(done)
    }

    pub fn whenever(&mut self, condition: &ast::Expr) -> Fallible {
        let conditional =
            Conditional { span: self.code.span, next_arm: None, end: self.code.block() };
        self.state.conditionals.push(conditional);
        self.begin_arm(condition).and(self.check_nesting())
    }

    pub fn begin_arm(&mut self, condition: &ast::Expr) -> Fallible {
        let next_arm = self.code.block();
        if let Some(conditional) = self.state.conditionals.last_mut() {
            conditional.next_arm = Some(next_arm);
        }
        self.unless(condition, next_arm)
    }

    /// Ends the arm that is open, if the statement begins another or ends them all.
    pub fn leave_arm(&mut self, action: &Action) -> Fallible {
        let words = match action {
            Action::OrWhenever(_) => "OR WHENEVER",
            Action::Otherwise => "OTHERWISE",
            Action::EndOfConditional => "END OF CONDITIONAL",
            _ => return Ok(()),
        };
        let Some(Conditional { next_arm, end, .. }) = self.state.conditionals.last_mut() else {
            let finding =
                self.findings.error(self.code.span, format!("this {words} has no WHENEVER"));
            return Err(finding
                .help("a WHENEVER with a comma and a statement is complete in itself")
                .into());
        };
        let (next_arm, end) = (next_arm.take(), *end);
        next_arm.into_iter().for_each(|next_arm| self.code.exit_to(Exit::Goto(end), next_arm));
        if let Action::EndOfConditional = action {
            self.state.conditionals.pop();
            self.code.enter(end);
        } else if next_arm.is_none() {
            return self.error(
                self.code.span,
                format!("this {words} comes after the OTHERWISE of its conditional"),
            );
        }
        Ok(())
    }

    pub fn through(&mut self, end: &Fixed, iteration: &Iteration) -> Fallible {
        let (repetition, begun) = self.begin_iteration(&end.to_string(), iteration);
        self.state.scopes.push(Scope { end: end.clone(), repetition });
        begun.and(self.check_nesting())
    }

    /// Sets the variable and makes the test. The iteration must be ended even after an error.
    pub fn begin_iteration(&mut self, name: &str, iteration: &Iteration) -> (Repetition, Fallible) {
        let Iteration { variable, start, step, until } = iteration;
        let set = self.substitute(variable, start);
        let step = Step::Add { variable: variable.clone(), step: step.clone() };
        let repetition = self.repetition(name, step);
        let body = self.code.block();
        let tested = self.branch(until, repetition.after, body);
        self.code.resume(body);
        (repetition, set.and(tested))
    }

    pub fn through_values(
        &mut self,
        end: &Fixed,
        variable: &ast::Expr,
        values: &[ast::Expr],
    ) -> Fallible {
        let count = self.temporary("turn", Type::Int);
        self.code.assign(count, Expr::int(1));
        let repetition = self.repetition(&end.to_string(), Step::Count(count));
        let cases: Vec<_> =
            (1..).zip(values).map(|(number, _)| (Const::Int(number), self.code.block())).collect();
        let body = self.code.block();
        let last = Expr::int(cases.len() as i64);
        self.code
            .unless(Expr::compare(Relation::LessOrEqual, count.into(), last), repetition.after);
        if let Some(((_, default), others)) = cases.split_last() {
            let (on, cases) = (count.into(), others.to_vec());
            self.code.exit(Exit::Switch { on, cases, default: *default });
        }
        self.state.scopes.push(Scope { end: end.clone(), repetition });
        for ((_, case), value) in cases.into_iter().zip(values) {
            self.code.resume(case);
            self.substitute(variable, value)?;
            self.code.enter(body);
        }
        self.check_nesting()
    }

    fn repetition(&mut self, name: &str, step: Step) -> Repetition {
        let (test, after) = (self.code.labelled(name), self.code.block());
        self.code.enter(test);
        Repetition { span: self.code.span, test, after, step }
    }

    /// Steps the variable and goes back to the test.
    pub fn end_iteration(&mut self, Repetition { span, test, after, step }: Repetition) {
        let own = std::mem::replace(&mut self.code.span, span);
        match step {
            Step::Add { variable, step } => {
                let span = step.span;
                let sum = ExprKind::Binary("+".into(), Box::new(variable.clone()), Box::new(step));
                let _ = self.substitute(&variable, &ast::Expr::new(sum, span));
            }
            Step::Count(count) => self
                .code
                .assign(count, Expr::binary(Binary::Add(Lead::Left), count.into(), Expr::int(1))),
        }
        self.code.exit(Exit::Goto(test));
        self.code.span = own;
        self.code.resume(after);
    }

    /// Ends the scopes whose last statement has this label.
    pub fn close_scopes(&mut self, label: &Fixed) {
        while let Some(position) =
            self.state.scopes.iter().rposition(|scope| scope.end.key() == label.key())
        {
            if let Some(inner) = self
                .state
                .scopes
                .get(position + 1)
                .filter(|inner| self.state.labels.contains_key(&inner.end.key()))
            {
                let line = self.state.scopes[position].repetition.span.line;
                let message = format!(
                    "the scope that ends at {} goes on past {label}, where that of the THROUGH on line {line} ends",
                    inner.end
                );
                self.findings.error(inner.end.name.span, message);
            }
            let scope = self.state.scopes.remove(position);
            self.end_iteration(scope.repetition);
        }
    }

    pub fn report_unclosed(&mut self) {
        for conditional in std::mem::take(&mut self.state.conditionals) {
            self.findings.error(conditional.span, "this WHENEVER has no END OF CONDITIONAL");
        }
        for Scope { end, .. } in std::mem::take(&mut self.state.scopes) {
            match self.symbols.labels.get(&end.key()).map(|label| label.written.name.span.line) {
                Some(line) => {
                    let message = format!(
                        "the scope cannot end at {end}, on line {line}: that is not a later statement of the same body"
                    );
                    self.findings.error(end.name.span, message);
                }
                None => _ = self.no_label(&end.to_string(), end.name.span),
            }
        }
    }

    fn check_nesting(&mut self) -> Fallible {
        if self.state.conditionals.len() + self.state.scopes.len() != limits::NESTING + 1 {
            return Ok(());
        }
        self.error(
            self.code.span,
            format!("iterations and conditionals nest more than {} deep here", limits::NESTING),
        )
    }

    /// Goes on if the condition holds.
    fn unless(&mut self, condition: &ast::Expr, otherwise: BlockId) -> Fallible {
        let then = self.code.block();
        let tested = self.branch(condition, then, otherwise);
        self.code.resume(then);
        tested
    }

    /// Ends the block with a test. The right operand comes first, and may settle it (MAD manual, 13.2).
    pub fn branch(&mut self, condition: &ast::Expr, then: BlockId, otherwise: BlockId) -> Fallible {
        match &condition.kind {
            ExprKind::Unary(operator, operand)
                if operator == ".NOT." && !self.is_defined(operator) =>
            {
                self.branch(operand, otherwise, then)
            }
            ExprKind::Binary(operator, left, right) if self.skips_calls(condition) => {
                let undecided = self.code.block();
                match operator.as_str() {
                    ".AND." => self.branch(right, undecided, otherwise)?,
                    _ => self.branch(right, then, undecided)?,
                }
                self.code.resume(undecided);
                if operator == ".THEN." {
                    self.branch(left, otherwise, then)
                } else {
                    self.branch(left, then, otherwise)
                }
            }
            _ => {
                let value = self.truth_value(condition)?;
                if self.mode(&value) != Type::Bool {
                    let message = format!(
                        "a condition must be Boolean, but this is of {}",
                        mode_name(self.mode(&value))
                    );
                    return self.error(condition.span, message);
                }
                self.code.exit(Exit::Branch { condition: value, then, otherwise });
                Ok(())
            }
        }
    }
}
