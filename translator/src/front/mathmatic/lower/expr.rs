//! Expressions, variables and the addresses of sections.

use relict_runtime::machine::univac2::Real;

use super::super::ast::{self, Address, Condition, Name, Variable};
use super::super::library;
use super::Lowering;
use crate::ir::{Arg, Expr, Place, Type, Unary, VarId};
use crate::source::Span;

impl Lowering<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        match expr {
            ast::Expr::Number(number) => library::real(*number).into(),
            ast::Expr::Count(count) => Expr::int(*count),
            ast::Expr::Variable(variable) => Expr::Load(self.variable(variable)),
            ast::Expr::Cell(address) => Expr::Load(self.cell(*address)),
            ast::Expr::Negate(operand) => Expr::unary(Unary::Negate, self.expr(operand)),
            ast::Expr::Abs(operand) => Expr::unary(Unary::Abs, self.expr(operand)),
            ast::Expr::Binary(op, left, right) => {
                Expr::binary(*op, self.expr(left), self.expr(right))
            }
            ast::Expr::Function(function, args) => Expr::builtin(function, self.args(args)),
        }
    }

    pub(super) fn condition(&mut self, Condition { left, relation, right }: &Condition) -> Expr {
        Expr::compare(*relation, self.expr(left), self.expr(right))
    }

    pub(super) fn simple(&mut self, name: &Name) -> VarId {
        self.symbols.simple(name).unwrap_or_else(|| {
            let message = match self.symbols.array(name) {
                Some(_) => format!("{} is an array, and has no subscripts here", name.text),
                None => format!("no sentence gives {} a value", name.text),
            };
            self.rejected(name.span, message)
        })
    }

    /// An array and its shape.
    pub(super) fn array(&mut self, name: &Name) -> Result<(VarId, Vec<u32>), VarId> {
        let found = self.symbols.array(name).map(|(array, shape)| (array, shape.to_vec()));
        found.ok_or_else(|| {
            let message = "has subscripts, but no CONTAIN, READ- or WRITE- sentence declares it";
            self.rejected(name.span, format!("{} {message}", name.text))
        })
    }

    pub(super) fn variable(&mut self, Variable { name, subscripts }: &Variable) -> Place {
        if subscripts.is_empty() {
            return self.simple(name).into();
        }
        let (array, shape) = match self.array(name) {
            Ok(found) => found,
            Err(stand_in) => return stand_in.into(),
        };
        if shape.len() != subscripts.len() {
            let [declared, given] = [shape.len(), subscripts.len()];
            let message = format!("{} has {given} subscripts here, not {declared}", name.text);
            return self.rejected(name.span, message).into();
        }
        let length = self.program.variables[array].length.unwrap_or_default();
        match constant_position(subscripts, &shape) {
            Some(position) if (1..length.into()).contains(&position) => {
                return Place::element(array, Expr::int(position));
            }
            Some(_) => {
                self.findings.warning(name.span, format!("this lies outside {}", name.text));
            }
            None => {}
        }
        let mut args = self.args(subscripts);
        args.extend(shape[1..].iter().map(|&span| Expr::int(span.into()).into()));
        let position = match &args[..] {
            [Arg::Value(subscript)] => Expr::unary(Unary::Fix, subscript.clone()),
            [_, _, _] => Expr::builtin(&library::ELEMENT, args),
            _ => Expr::builtin(&library::ELEMENT3, args),
        };
        Place::element(array, position)
    }

    /// The value of which `address` names a word.
    pub(super) fn cell(&mut self, address: Address) -> Place {
        self.symbols.value(address).unwrap_or_else(|why| self.rejected(address.span, why).into())
    }

    /// The first of `count` values in a storage area, which stands for them all.
    pub(super) fn stretch(&mut self, first: Address, count: u32) -> Arg {
        Arg::Place(match self.symbols.area(first.plus((2 * count).saturating_sub(1))) {
            Ok(_) if first.word.is_multiple_of(2) => self.cell(first),
            Ok(_) => self.rejected(first.span, "a block must begin at an even word".into()).into(),
            Err(why) => self.rejected(first.span, why).into(),
        })
    }

    /// Reports an error, and gives a variable to go on with.
    pub(super) fn rejected(&mut self, span: Span, message: String) -> VarId {
        self.findings.error(span, message);
        self.helper("", "REJECTED", Type::Real)
    }

    fn args(&mut self, values: &[ast::Expr]) -> Vec<Arg> {
        values.iter().map(|value| self.expr(value).into()).collect()
    }
}

/// The position, from 1, of an element whose subscripts are all numbers.
fn constant_position(subscripts: &[ast::Expr], shape: &[u32]) -> Option<i64> {
    subscripts.iter().zip(shape).try_fold(1, |outer, (subscript, &span)| {
        let ast::Expr::Number(number) = *subscript else { return None };
        let inner = if number == Real::default() { 0 } else { number.fix().0.ok()? };
        Some((outer - 1) * i64::from(span) + inner)
    })
}
