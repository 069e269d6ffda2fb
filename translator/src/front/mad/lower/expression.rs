//! Expressions, in the order in which MIT's compiler was measured to evaluate them.
//!
//! Of `L op R` the code of R comes first, then that of L, then the operation, which alone fetches a
//! variable. Calls become statements, so whatever has been computed before one is held meanwhile.

use super::Lowering;
use crate::front::mad::ast::{self, ExprKind, Operation, mode_name};
use crate::front::mad::library::INTEGER_PART;
use crate::front::mad::token::{Fallible, Reported};
use crate::ir::{Const, Exit, Expr, Place, Type, Unary};
use crate::options::Dialect;
use crate::source::Span;

impl Lowering<'_> {
    pub fn value(&mut self, expr: &ast::Expr) -> Fallible<Expr> {
        match &expr.kind {
            ExprKind::Constant(constant) => self.constant(constant, expr.span),
            ExprKind::Designator(name, subscripts)
                if subscripts.is_empty() && self.variable(&name.text).is_none() =>
            {
                let label = self.symbols.label_value(&(name.text.clone(), 0), self.program);
                label.map(Expr::Const).ok_or(Reported)
            }
            ExprKind::Designator(..) => self.place(expr).map(Expr::Load),
            ExprKind::FunctionName(name) => match self.dummy(&name.text) {
                Some(dummy) => Ok(self.reinterpret(dummy.value.into(), Type::Function)),
                None => self
                    .context
                    .linker
                    .value(self.symbols, &name.text)
                    .map(Expr::Const)
                    .ok_or(Reported),
            },
            ExprKind::Call(callee, args) => {
                let mode = match &callee.kind {
                    ExprKind::FunctionName(name) => self.symbols.result_mode(&name.text),
                    _ => self.symbols.normal_mode(),
                };
                let value = self.call(callee, args, Some(mode))?;
                Ok(value.unwrap_or(Const::Zero(mode).into()))
            }
            ExprKind::Binary(..) if self.skips_calls(expr) => self.truth(expr),
            ExprKind::Unary(operator, operand) => {
                let operand = self.operands_of(operator)(self, operand)?;
                self.operate(operator, None, operand, expr)
            }
            ExprKind::Binary(operator, left, right) => {
                let values = self.right_to_left(&[left, right], self.operands_of(operator))?;
                let Ok([left, right]) = <[Expr; 2]>::try_from(values) else { return Err(Reported) };
                self.operate(operator, Some(left), right, expr)
            }
            ExprKind::Invalid => Err(Reported),
        }
    }

    /// How the operands of an operator are lowered.
    fn operands_of(&self, operator: &str) -> fn(&mut Self, &ast::Expr) -> Fallible<Expr> {
        let is_logical = ast::LOGICAL.contains(&operator) && !self.is_defined(operator);
        if is_logical { Self::truth_value } else { Self::value }
    }

    /// A value where only a Boolean one will do.
    ///
    /// Programs written for later compilers leave the mode of an internal function to be inferred.
    pub fn truth_value(&mut self, expr: &ast::Expr) -> Fallible<Expr> {
        if let ExprKind::Call(callee, args) = &expr.kind
            && let ExprKind::FunctionName(name) = &callee.kind
            && self.dummy(&name.text).is_none()
            && let Some(entry) = self.symbols.undeclared_predicate(&name.text)
        {
            let message = format!("{}. is taken for Boolean, as all its values are", name.text);
            let finding = self.findings.warning(entry, message);
            finding.help(format!("MIT's compiler needed the declaration BOOLEAN {}.", name.text));
            let value = self.call(callee, args, Some(Type::Bool))?;
            return Ok(value.unwrap_or(Const::Bool(false).into()));
        }
        self.value(expr)
    }

    /// A whole number. A floating one is cut short.
    pub fn integer(&mut self, expr: &ast::Expr) -> Fallible<Expr> {
        let value = self.value(expr)?;
        let message =
            format!("a number is needed here, not a value of {}", mode_name(self.mode(&value)));
        self.convert(value, Type::Int).map_or_else(|| self.error(expr.span, message), Ok)
    }

    /// The values of several expressions, the last evaluated first.
    pub fn right_to_left(
        &mut self,
        exprs: &[&ast::Expr],
        lower: fn(&mut Self, &ast::Expr) -> Fallible<Expr>,
    ) -> Fallible<Vec<Expr>> {
        let first_call = exprs.iter().position(|expr| self.has_calls(expr));
        let mut values = Vec::new();
        for (position, expr) in exprs.iter().enumerate().rev() {
            let value = lower(self, expr);
            values.push(if first_call.is_some_and(|call| call < position) {
                value.map(|value| self.freeze(value))
            } else {
                value
            });
        }
        values.into_iter().rev().collect()
    }

    /// Does now what the original's code had done for an operand before it went on to the next.
    pub fn freeze(&mut self, value: Expr) -> Expr {
        match value {
            _ if needs_no_code(&value) => value,
            Expr::Load(place) => Expr::Load(self.fix_subscript(place)),
            _ => self.hold("operand", value),
        }
    }

    /// Chooses an element now.
    pub fn fix_subscript(&mut self, Place { variable, index }: Place) -> Place {
        Place { variable, index: index.map(|index| Box::new(self.hold("subscript", *index))) }
    }

    pub fn substitute(&mut self, target: &ast::Expr, source: &ast::Expr) -> Fallible {
        let mut value = self.value(source);
        if self.has_calls(target) {
            value = value.map(|value| self.freeze(value));
        }
        let (place, value) = (self.place(target)?, value?);
        let (from, to) = (self.mode(&value), self.program.variables[place.variable].ty);
        let operation = Operation { operator: "=".into(), left: Some(to), right: from };
        if self.structure(&operation).is_some() {
            return self.defined_substitution(&operation, place, value, source.span);
        }
        // MIT's conversion goes wrong from 2^27 on, but the manual's holds for any integer (4.1).
        let by_manual = self.context.dialect == Dialect::Illinois && !self.context.module.bundled;
        let converted = match (from, to) {
            (Type::Real, Type::Int) if by_manual => {
                Some(Expr::builtin(&INTEGER_PART, vec![value.into()]))
            }
            _ => self.convert(value, to),
        };
        let Some(value) = converted else {
            let name = &self.program.variables[place.variable].name;
            let message = format!(
                "{name} is of {}, and cannot take a value of {}",
                mode_name(to),
                mode_name(from)
            );
            return self.error(source.span, message);
        };
        self.code.assign(place, value);
        Ok(())
    }

    /// Only integer and floating values are converted, each to the other (MAD manual, 4.1).
    pub fn convert(&self, value: Expr, to: Type) -> Option<Expr> {
        match (self.mode(&value), to) {
            (from, _) if from == to => Some(value),
            (Type::Int, Type::Real) => Some(Expr::unary(Unary::Float, value)),
            (Type::Real, Type::Int) => Some(Expr::unary(Unary::Fix, value)),
            _ => None,
        }
    }

    /// The same word in another mode.
    pub fn reinterpret(&self, value: Expr, to: Type) -> Expr {
        if self.mode(&value) == to { value } else { Expr::unary(Unary::Reinterpret(to), value) }
    }

    /// Whether evaluating `expr` takes statements of its own.
    pub fn has_calls(&self, expr: &ast::Expr) -> bool {
        let own = match &expr.kind {
            ExprKind::Call(callee, args) => !self.is_pure(callee, args.len()),
            ExprKind::Designator(_, subscripts) => {
                subscripts.len() > 1 && !self.context.linker.subscriptions.is_empty()
            }
            ExprKind::Unary(operator, _) | ExprKind::Binary(operator, ..) => {
                self.is_defined(operator)
            }
            _ => false,
        };
        own || expr.children().into_iter().any(|child| self.has_calls(child))
    }

    /// Whether `expr` is a Boolean operation that may leave calls unmade.
    pub fn skips_calls(&self, expr: &ast::Expr) -> bool {
        let ExprKind::Binary(operator, ..) = &expr.kind else { return false };
        matches!(operator.as_str(), ".AND." | ".OR." | ".THEN.")
            && !self.is_defined(operator)
            && self.has_calls(expr)
    }

    fn truth(&mut self, condition: &ast::Expr) -> Fallible<Expr> {
        let result = self.temporary("holds", Type::Bool);
        let [then, otherwise, after] = [(); 3].map(|()| self.code.block());
        self.branch(condition, then, otherwise)?;
        for (block, holds) in [(then, true), (otherwise, false)] {
            self.code.resume(block);
            self.code.assign(result, Const::Bool(holds));
            self.code.exit(Exit::Goto(after));
        }
        self.code.resume(after);
        Ok(result.into())
    }

    /// A module keeps one word for each constant, which a function that is given it may change.
    fn constant(&mut self, constant: &Const, span: Span) -> Fallible<Expr> {
        if crate::front::mad::preset::words(constant).len() > 1 {
            let finding =
                self.findings.error(span, "an alphabetic constant has at most six characters");
            return Err(finding.help("VECTOR VALUES can preset a longer string").into());
        }
        Ok(self
            .symbols
            .literals
            .get(constant)
            .map_or_else(|| constant.clone().into(), |&literal| literal.into()))
    }
}

/// A variable, a constant, or an element whose only subscript is one of those.
pub fn needs_no_code(value: &Expr) -> bool {
    let is_simple =
        |value: &Expr| matches!(value, Expr::Const(_) | Expr::Load(Place { index: None, .. }));
    is_simple(value)
        || matches!(value, Expr::Load(Place { index: Some(index), .. }) if is_simple(index))
}
