//! The operators of the language (MAD manual, 2.5 to 2.9), and MIT's bit operations.

use super::Lowering;
use crate::front::mad::ast::{self, ExprKind, Operation, mode_name};
use crate::front::mad::library::{POWER_FF, POWER_FI, POWER_II};
use crate::front::mad::token::Fallible;
use crate::ir::{Binary, Const, Expr, Lead, Relation, Type, Unary};

impl Lowering<'_> {
    /// Applies the operator of `source` to the values of its operands.
    pub fn operate(
        &mut self,
        operator: &str,
        left: Option<Expr>,
        right: Expr,
        source: &ast::Expr,
    ) -> Fallible<Expr> {
        let modes = (left.as_ref().map(|left| self.mode(left)), self.mode(&right));
        let operation = Operation { operator: operator.into(), left: modes.0, right: modes.1 };
        if self.structure(&operation).is_some() {
            return self.defined_operation(&operation, left, right, source);
        }
        let message = match modes {
            (Some(left), right) if left != right => format!(
                "{operator} cannot join operands of {} and {}",
                mode_name(left),
                mode_name(right)
            ),
            (_, mode) => format!("{operator} cannot take an operand of {}", mode_name(mode)),
        };
        self.built_in(operator, left, right, source)
            .map_or_else(|| self.error(source.span, message), Ok)
    }

    /// The operation, if the language has it for these modes.
    pub fn built_in(
        &self,
        operator: &str,
        left: Option<Expr>,
        right: Expr,
        source: &ast::Expr,
    ) -> Option<Expr> {
        let Some(left) = left else {
            let op = match (operator, self.mode(&right)) {
                ("-", Type::Int | Type::Real) => Unary::Negate,
                (".ABS.", Type::Int | Type::Real) => Unary::Abs,
                (".N.", Type::Int) => Unary::Not,
                (".NOT.", Type::Bool) => return Some(right.negated()),
                _ => return None,
            };
            return Some(Expr::unary(op, right));
        };
        let modes = (self.mode(&left), self.mode(&right));
        let op = match (operator, modes) {
            (".P.", _) => return self.power(left, right),
            (_, (Type::Bool, Type::Bool)) if relation(operator).is_none() => {
                return self.logical(operator, left, right);
            }
            (".E." | ".NE.", _) if modes.0 == modes.1 => {
                return Some(Expr::compare(relation(operator)?, left, right));
            }
            (".A.", (Type::Int, Type::Int)) => Binary::BitAnd,
            (".V.", (Type::Int, Type::Int)) => Binary::BitOr,
            (".EX.", (Type::Int, Type::Int)) => Binary::BitXor,
            (".LS.", (Type::Int, Type::Int)) => Binary::ShiftLeft,
            (".RS.", (Type::Int, Type::Int)) => Binary::ShiftRight,
            ("+", _) => Binary::Add(self.lead(modes, source)),
            ("-", _) => Binary::Subtract(self.lead(modes, source)),
            ("*", _) => Binary::Multiply,
            ("/", _) => Binary::Divide,
            _ => Binary::Compare(relation(operator)?),
        };
        let mode = if modes == (Type::Int, Type::Int) { Type::Int } else { Type::Real };
        Some(Expr::binary(op, self.convert(left, mode)?, self.convert(right, mode)?))
    }

    /// Which operand of a sum MIT's compiler was measured to have in the accumulator.
    fn lead(&self, modes: (Type, Type), source: &ast::Expr) -> Lead {
        let is_simple = |expr: &ast::Expr| match &expr.kind {
            ExprKind::Designator(_, subscripts) => subscripts.is_empty(),
            kind => matches!(kind, ExprKind::Constant(_)),
        };
        let is_integer = |expr: &ast::Expr| match &expr.kind {
            ExprKind::Designator(name, _) => self.symbols.mode(&name.text) == Type::Int,
            kind => !matches!(kind, ExprKind::Constant(Const::Real(_))),
        };
        let needs_no_code = |expr: &ast::Expr| match &expr.kind {
            ExprKind::Designator(_, subscripts) if subscripts.len() == 1 => {
                is_simple(&subscripts[0]) && is_integer(&subscripts[0])
            }
            _ => is_simple(expr),
        };
        let is_computed = |expr: &ast::Expr| {
            matches!(expr.kind, ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Call(..))
        };
        match (modes, &source.kind) {
            ((Type::Real, Type::Int), _) => Lead::Right,
            ((Type::Int, Type::Real), _) => Lead::Left,
            (_, ExprKind::Binary(_, left, right)) if is_computed(right) && needs_no_code(left) => {
                Lead::Right
            }
            _ => Lead::Left,
        }
    }

    fn power(&self, base: Expr, exponent: Expr) -> Option<Expr> {
        let (builtin, base) = match (self.mode(&base), self.mode(&exponent)) {
            (Type::Int, Type::Int) => (&POWER_II, base),
            (Type::Real, Type::Int) => (&POWER_FI, base),
            (_, Type::Real) => (&POWER_FF, self.convert(base, Type::Real)?),
            _ => return None,
        };
        Some(Expr::builtin(builtin, vec![base.into(), exponent.into()]))
    }

    /// The original looks at the right operand first. That shows only if the left one can fault.
    fn logical(&self, operator: &str, left: Expr, right: Expr) -> Option<Expr> {
        let (op, left) = match operator {
            ".AND." => (Binary::And, left),
            ".OR." => (Binary::Or, left),
            ".THEN." => (Binary::Or, left.negated()),
            ".EXOR." => return Some(Expr::compare(Relation::NotEqual, left, right)),
            ".EQV." => return Some(Expr::compare(Relation::Equal, left, right)),
            _ => return None,
        };
        Some(if self.program.may_fault(&left) {
            Expr::binary(op, right, left)
        } else {
            Expr::binary(op, left, right)
        })
    }
}

fn relation(operator: &str) -> Option<Relation> {
    match operator {
        ".L." => Some(Relation::Less),
        ".LE." => Some(Relation::LessOrEqual),
        ".E." => Some(Relation::Equal),
        ".NE." => Some(Relation::NotEqual),
        ".G." => Some(Relation::Greater),
        ".GE." => Some(Relation::GreaterOrEqual),
        _ => None,
    }
}
