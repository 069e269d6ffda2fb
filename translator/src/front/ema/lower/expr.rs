//! Expressions, and their conversion to the mode of a context (1.2.8).

use super::super::ast::{self, ExprKind, Mode, Operand, Variable};
use super::super::library as lib;
use super::body::Body;
use super::{real, text};
use crate::ir::{Arg, Const, Expr, Place, Type, Unary};

impl Body<'_, '_> {
    /// An expression that is evaluated as it stands and then suited to `context`. An integer
    /// context takes the integral part.
    pub fn value(&mut self, expr: &ast::Expr, context: Mode) -> Expr {
        let value = self.computed(expr, expr.mode);
        self.converted(value, expr.mode, context)
    }

    /// The nearest integer.
    pub fn rounded(&mut self, expr: &ast::Expr) -> Expr {
        match expr.mode {
            Mode::Integer => self.value(expr, Mode::Integer),
            _ => Expr::unary(Unary::Fix, self.value(expr, Mode::Single)),
        }
    }

    pub fn floated(&self, value: Expr) -> Expr {
        match value {
            Expr::Const(Const::Int(whole)) => real(whole),
            _ if self.all.program.type_of(&value) == Type::Int => Expr::unary(Unary::Float, value),
            _ => value,
        }
    }

    pub fn place(&mut self, variable: &Variable) -> Place {
        match variable {
            Variable::Simple(name) => self.all.name(*name).into(),
            Variable::Main(letter, suffix) => {
                Place::element(self.all.set(self.point, *letter), self.value(suffix, Mode::Integer))
            }
        }
    }

    pub fn arguments(&mut self, operands: &[Operand]) -> Vec<Arg> {
        let arguments = operands.iter().map(|operand| match operand {
            Operand::Value(value, context) => self.value(value, *context).into(),
            Operand::Variables(Variable::Main(letter, suffix))
                if suffix.as_integer() == Some(0) =>
            {
                Arg::Place(self.all.set(self.point, *letter).into())
            }
            Operand::Variables(variable) => Arg::Place(self.place(variable)),
            Operand::Text(written) => text(written),
        });
        arguments.collect()
    }

    /// An expression whose operators work in `mode`, which is its own or one above integer.
    fn computed(&mut self, expr: &ast::Expr, mode: Mode) -> Expr {
        let element = match &expr.kind {
            ExprKind::Unary(operator, operand) => {
                return Expr::unary(*operator, self.operand(operand, mode));
            }
            ExprKind::Binary(operator, left, right) => {
                return Expr::binary(
                    *operator,
                    self.operand(left, mode),
                    self.operand(right, mode),
                );
            }
            ExprKind::Constant(constant) => constant.clone().into(),
            ExprKind::Variable(variable) => Expr::Load(self.place(variable)),
            ExprKind::Call(builtin, operands) => Expr::builtin(builtin, self.arguments(operands)),
        };
        self.converted(element, expr.mode, mode)
    }

    /// Assumed: in an expression that is not an integer one, no part is limited to 24 bits.
    fn operand(&mut self, operand: &ast::Expr, mode: Mode) -> Expr {
        let own = operand.mode.max(mode.min(Mode::Single));
        let value = self.computed(operand, own);
        self.converted(value, own, mode)
    }

    fn converted(&self, value: Expr, from: Mode, to: Mode) -> Expr {
        let single = match from {
            _ if from == to => return value,
            Mode::Double => Expr::builtin(lib::SINGLE, vec![value.into()]),
            _ => self.floated(value),
        };
        match to {
            Mode::Integer => Expr::builtin(lib::INT_PT, vec![single.into()]),
            Mode::Single => single,
            Mode::Double => Expr::builtin(lib::DOUBLE, vec![single.into(), real(0).into()]),
            Mode::Complex => Expr::builtin(lib::COMPLEX, vec![single.into(), real(0).into()]),
        }
    }
}
