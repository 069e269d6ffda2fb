//! The arithmetic operators and the relations.

use super::{Chain, Lowering, reordered};
use crate::front::fortran::Version;
use crate::front::fortran::ast::{self, ExprKind, Mode, Term};
use crate::front::fortran::library::*;
use crate::front::fortran::slip::{Fallible, slip, slip_with_help};
use crate::front::fortran::typed::{Typed, common_mode};
use crate::ir::{Binary, Expr, Lead, Relation};
use crate::source::Span;

impl Lowering<'_, '_> {
    pub fn chain(&mut self, expr: &ast::Expr) -> Fallible<Typed> {
        let (chain, terms) = match &expr.kind {
            ExprKind::Sum(terms) => (Chain::Sum, terms),
            ExprKind::Product(terms) => (Chain::Product, terms),
            _ => return self.operand(expr),
        };
        for term in terms.iter().filter(|term| term.is_implied) {
            self.findings
                .warning(term.expr.span, "there is no operator before this, so it is a factor");
        }
        if self.state.is_boolean {
            return self.boolean(chain, terms);
        }
        let mut operands = self.operands(chain, terms)?.into_iter();
        let Some((first, mut value)) = operands.next() else {
            return slip(expr.span, "an operand is missing");
        };
        if first.is_inverse {
            let mode = common_mode(value.mode, value.mode, expr.span)?;
            value = value.convert(mode, self.version(), expr.span)?.negated();
        }
        for (term, operand) in operands {
            let op = match (chain, term.is_inverse) {
                (Chain::Sum, false) => Binary::Add(Lead::Left),
                (Chain::Sum, true) => Binary::Subtract(Lead::Left),
                (Chain::Product, false) => Binary::Multiply,
                (Chain::Product, true) => Binary::Divide,
            };
            let (left, right) = self.balanced(value, operand, expr.span)?;
            value = Typed::new(Expr::binary(op, left.expr, right.expr), left.mode);
        }
        Ok(value)
    }

    /// The operands of a chain, in the order of their use. FORTRAN II computes them right to left.
    fn operands<'t>(
        &mut self,
        chain: Chain,
        terms: &'t [Term],
    ) -> Fallible<Vec<(&'t Term, Typed)>> {
        if self.version() == Version::Five || self.state.is_index {
            return terms.iter().map(|term| Ok((term, self.operand(&term.expr)?))).collect();
        }
        let values = terms.iter().rev().map(|term| self.operand(&term.expr).map(Some));
        let mut values = values.collect::<Fallible<Vec<_>>>()?;
        values.reverse();
        let order = reordered(chain, terms, |expr| self.symbols.is_compound(self.state.body, expr));
        Ok(order.into_iter().filter_map(|at| Some((&terms[at], values[at].take()?))).collect())
    }

    /// On a Boolean card `+` is or, `*` is and, and a minus sign is not.
    fn boolean(&mut self, chain: Chain, terms: &[Term]) -> Fallible<Typed> {
        let mut joined: Option<Typed> = None;
        for Term { is_inverse, expr, .. } in terms {
            if *is_inverse && (chain == Chain::Product || joined.is_some()) {
                return slip(expr.span, "a Boolean card can neither subtract nor divide");
            }
            let mut word = Typed::new(self.operand(expr)?.word(Mode::Real, expr.span)?, Mode::Real);
            if *is_inverse {
                word = Typed::call(&NOT, [word.expr], Mode::Real);
            }
            let builtin = if chain == Chain::Sum { &OR } else { &AND };
            joined = Some(match joined {
                Some(left) => Typed::call(builtin, [left.expr, word.expr], Mode::Real),
                None => word,
            });
        }
        Ok(joined.unwrap_or(Typed::integer(0)))
    }

    /// Two operands in one mode.
    fn balanced(&mut self, left: Typed, right: Typed, span: Span) -> Fallible<(Typed, Typed)> {
        let mode = common_mode(left.mode, right.mode, span)?;
        if self.version() == Version::Two
            && left.mode.min(right.mode) == Mode::Integer
            && mode == Mode::Real
        {
            return mixed(span);
        }
        let mut widened = |value: Typed| {
            let value = if value.mode == mode { value } else { self.watched(value) };
            value.convert(mode, self.context.version, span)
        };
        Ok((widened(left)?, widened(right)?))
    }

    pub fn comparison(
        &mut self,
        relation: Relation,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> Fallible<Typed> {
        let (left, right) = (self.value(left)?, self.value(right)?);
        let (left, right) = self.balanced(left, right, span)?;
        if left.mode == Mode::Complex && !matches!(relation, Relation::Equal | Relation::NotEqual) {
            return slip(span, "COMPLEX values have no order");
        }
        Ok(Typed::new(Expr::compare(relation, left.expr, right.expr), Mode::Logical))
    }

    pub fn power(&mut self, base: &ast::Expr, exponent: &ast::Expr, span: Span) -> Fallible<Typed> {
        if self.state.is_boolean {
            return slip(span, "a Boolean card has no powers");
        }
        let (base, exponent) = (self.value(base)?, self.value(exponent)?);
        let number = |value: Typed| {
            let mode = common_mode(value.mode, value.mode, span)?;
            value.convert(mode, self.context.version, span)
        };
        let (base, exponent) = (number(base)?, number(exponent)?);
        let builtin = match (self.version(), base.mode, exponent.mode) {
            (Version::Two, ..) if let Some(count @ 2..=6) = exponent.whole => {
                let factor = self.held("base", base.expr);
                let product = |so_far, _| Expr::binary(Binary::Multiply, so_far, factor.clone());
                return Ok(Typed::new((1..count).fold(factor.clone(), product), base.mode));
            }
            (Version::Two, Mode::Integer, Mode::Integer) => &POWER_II,
            (Version::Two, Mode::Integer, _) => return mixed(span),
            (Version::Two, _, Mode::Integer) => &POWER_RI,
            (Version::Two, ..) => {
                self.shared.has_real_exponent = true;
                &POWER_RR
            }
            (Version::Five, Mode::Integer, Mode::Integer) => &IPOW,
            (Version::Five, _, Mode::Integer) => &POWI,
            (Version::Five, ..) => {
                let (base, exponent) = self.balanced(base, exponent, span)?;
                return Ok(Typed::call(&POWER, [base.expr, exponent.expr], base.mode));
            }
        };
        Ok(Typed::call(builtin, [base.expr, exponent.expr], base.mode))
    }
}

fn mixed<T>(span: Span) -> Fallible<T> {
    slip_with_help(
        span,
        "FORTRAN II cannot mix integer and floating values in an expression",
        "use FLOATF, or a constant with a point; or, for a later FORTRAN, give --lang fortran5",
    )
}
