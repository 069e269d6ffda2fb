//! Expressions. A call of a routine is made beforehand, and leaves its value in a temporary.

use super::Lowering;
use crate::front::fortran::Version;
use crate::front::fortran::ast::{self, ExprKind, Mode};
use crate::front::fortran::library::WATCH;
use crate::front::fortran::slip::{Fallible, slip};
use crate::front::fortran::typed::{self, Typed};
use crate::ir::{Binary, Call, Const, Expr, Preset, Role, Type, Unary};
use crate::limits::EXPRESSION_DEPTH;
use crate::source::Span;

impl Lowering<'_, '_> {
    /// A value that has left the registers.
    pub fn value(&mut self, expr: &ast::Expr) -> Fallible<Typed> {
        let value = self.operand(expr)?;
        Ok(self.watched(value))
    }

    /// A value as a variable of some mode would hold it.
    pub fn stored(&mut self, expr: &ast::Expr, mode: Mode) -> Fallible<Expr> {
        let value = self.value(expr)?;
        if self.state.is_boolean {
            return value.word(mode, expr.span);
        }
        Ok(value.convert(mode, self.version(), expr.span)?.expr)
    }

    /// A subscript, a limit or a unit. The compilers built its constants into their instructions,
    /// and computed it in a way that turned on no indicator.
    pub fn integer(&mut self, expr: &ast::Expr) -> Fallible<Typed> {
        let outer = (self.state.is_boolean, self.state.is_index);
        (self.state.is_boolean, self.state.is_index) = (false, true);
        let value = self.operand(expr);
        (self.state.is_boolean, self.state.is_index) = outer;
        let value = value?;
        if self.version() == Version::Two && value.mode == Mode::Real {
            return slip(expr.span, "an integer is wanted here, and this is REAL");
        }
        value.convert(Mode::Integer, self.version(), expr.span)
    }

    /// In a program that tests the indicators, turns on those that a result carries.
    pub fn watched(&mut self, value: Typed) -> Typed {
        fn is_result(expr: &Expr) -> bool {
            match expr {
                Expr::Unary(Unary::Negate, inner) => is_result(inner),
                Expr::Binary(op, ..) => op.is_arithmetic(),
                _ => false,
            }
        }
        if !self.context.usage.watches || !is_result(&value.expr) {
            return value;
        }
        let call = Call::builtin(&WATCH, vec![value.expr.into()]);
        Typed::new(self.made(call, value.mode.ty()), value.mode)
    }

    /// Makes a call, and gives its value.
    pub fn made(&mut self, call: Call, ty: Type) -> Expr {
        let name =
            call.callee.routine().map(|it| format!("{} value", self.program.routines[it].name));
        let value = self.temporary(name.as_deref().unwrap_or("value"), ty);
        self.code.call_into(value, Call { ty: Some(ty), ..call });
        value.into()
    }

    pub fn deeper<T>(
        &mut self,
        levels: usize,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        if self.state.depth + levels > EXPRESSION_DEPTH {
            return slip(span, format!("an expression may be at most {EXPRESSION_DEPTH} deep"));
        }
        self.state.depth += levels;
        let result = inner(self);
        self.state.depth -= levels;
        result
    }

    /// A value that may still carry indicators.
    pub fn operand(&mut self, expr: &ast::Expr) -> Fallible<Typed> {
        let expr = &*self.expanded(expr)?;
        let levels = match &expr.kind {
            ExprKind::Sum(terms) | ExprKind::Product(terms) => (terms.len() - 1).max(1),
            ExprKind::And(operands) | ExprKind::Or(operands) => operands.len() - 1,
            _ => 1,
        };
        self.deeper(levels, expr.span, |this| match &expr.kind {
            ExprKind::Name(name) => {
                match this.state.formals.iter().find(|formal| formal.0 == *name) {
                    Some((_, formal)) => Ok(formal.clone()),
                    None => this.load(expr),
                }
            }
            ExprKind::Apply(name, _) if this.is_array(&name.text) => this.load(expr),
            ExprKind::Apply(name, args) => this.function(name, args),
            ExprKind::Brackets(inner) => this.operand(inner),
            ExprKind::Sum(_) | ExprKind::Product(_) => this.chain(expr),
            ExprKind::Power(base, exponent) => this.power(base, exponent, expr.span),
            ExprKind::Compare(relation, left, right) => {
                this.comparison(*relation, left, right, expr.span)
            }
            ExprKind::Not(inner) => Ok(Typed::new(
                Expr::unary(Unary::Not, this.stored(inner, Mode::Logical)?),
                Mode::Logical,
            )),
            ExprKind::And(operands) => this.logical(Binary::And, operands),
            ExprKind::Or(operands) => this.logical(Binary::Or, operands),
            _ => this.constant(expr),
        })
    }

    fn logical(&mut self, op: Binary, operands: &[ast::Expr]) -> Fallible<Typed> {
        let mut joined = self.stored(&operands[0], Mode::Logical)?;
        for operand in &operands[1..] {
            joined = Expr::binary(op, joined, self.stored(operand, Mode::Logical)?);
        }
        Ok(Typed::new(joined, Mode::Logical))
    }

    fn constant(&mut self, expr: &ast::Expr) -> Fallible<Typed> {
        if let (true, ExprKind::Integer(digits)) = (self.state.is_boolean, &expr.kind) {
            return match u64::from_str_radix(&digits.to_string(), 8) {
                Ok(bits) if bits < 1 << 36 => Ok(Typed::new(Const::Octal(bits), Mode::Typeless)),
                _ => {
                    slip(expr.span, "a constant on a Boolean card has at most 12 digits, of 0 to 7")
                }
            };
        }
        let Some((constant, mode)) = typed::constant(expr, self.version())? else {
            return slip(expr.span, "a label can only be an argument of a subprogram");
        };
        let whole = if let Const::Int(value) = constant { Some(value) } else { None };
        let expr = match (&expr.kind, self.shared.literals.get(&constant)) {
            (_, Some(&literal)) if !self.state.is_index => literal.into(),
            (ExprKind::Parameter(name, _), _) => {
                let named =
                    self.shared.parameters.entry(format!("{name}={whole:?}")).or_insert_with(
                        || {
                            let named = self.program.variable(
                                &self.code.routine.name,
                                name,
                                Type::Int,
                                Role::Temporary,
                            );
                            self.program.variables[named]
                                .presets
                                .push(Preset { first: 0, values: vec![constant] });
                            named
                        },
                    );
                Const::Named(*named).into()
            }
            _ => constant.into(),
        };
        Ok(Typed { expr, mode, whole })
    }
}
