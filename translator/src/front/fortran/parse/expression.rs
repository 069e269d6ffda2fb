//! Expressions, from the loosest operator to the tightest.

use super::Parser;
use crate::front::fortran::Version;
use crate::front::fortran::ast::{Expr, ExprKind, Term};
use crate::front::fortran::slip::{Fallible, slip};
use crate::front::fortran::token::RELATIONS;

impl Parser<'_> {
    pub fn expression(&mut self) -> Fallible<Expr> {
        self.logical(".OR.", ExprKind::Or, |this| {
            this.logical(".AND.", ExprKind::And, Self::negation)
        })
    }

    /// An integer whose value the compiler knows.
    pub fn constant(&mut self) -> Fallible<i64> {
        let expr = self.expression()?;
        expr.constant().map_or_else(|| slip(expr.span, "an integer constant should come here"), Ok)
    }

    /// A name, and any subscripts or arguments.
    pub fn reference(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        let name = self.at.name()?;
        let kind = match self.parameters.get(&name.text) {
            Some(&value) => ExprKind::Parameter(name.text, value),
            None if self.at.sees("(") => ExprKind::Apply(name, self.arguments()?),
            None => ExprKind::Name(name.text),
        };
        Ok(self.made(start, kind))
    }

    pub fn arguments(&mut self) -> Fallible<Vec<Expr>> {
        if self.at.take("()") {
            return Ok(Vec::new());
        }
        self.bracketed(|this| this.list(Self::argument))
    }

    fn argument(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        if !self.at.take("$") && !self.at.take("&") {
            return self.expression();
        }
        let label = self.at.label()?;
        self.only_five(start, "labels as arguments")?;
        Ok(self.made(start, ExprKind::Label(label.number)))
    }

    pub fn made(&self, start: usize, kind: ExprKind) -> Expr {
        Expr { kind, span: self.at.since(start) }
    }

    fn logical(
        &mut self,
        operator: &str,
        join: fn(Vec<Expr>) -> ExprKind,
        operand: fn(&mut Self) -> Fallible<Expr>,
    ) -> Fallible<Expr> {
        let start = self.at.position;
        let first = operand(self)?;
        if !self.at.sees(operator) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.at.take(operator) {
            operands.push(operand(self)?);
        }
        self.only_five(start, "logical operators")?;
        Ok(self.made(start, join(operands)))
    }

    fn negation(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        let kind = if self.at.take(".NOT.") {
            ExprKind::Not(self.nested(Self::negation)?.into())
        } else {
            let left = self.sum()?;
            match RELATIONS.iter().find(|(word, _)| self.at.take(word)) {
                Some(&(_, relation)) => {
                    ExprKind::Compare(relation, left.into(), self.sum()?.into())
                }
                None => return Ok(left),
            }
        };
        self.only_five(start, "relations or logical operators")?;
        Ok(self.made(start, kind))
    }

    fn sum(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        let is_inverse = self.sign() == Some(true);
        let first = self.product()?;
        if !is_inverse && !self.at.sees("+") && !self.at.sees("-") {
            return Ok(first);
        }
        let mut terms = Vec::with_capacity(2);
        terms.push(Term { is_inverse, is_implied: false, expr: first });
        while let Some(is_inverse) = self.sign() {
            terms.push(Term { is_inverse, is_implied: false, expr: self.product()? });
        }
        Ok(self.made(start, ExprKind::Sum(terms)))
    }

    /// Whether the sign that comes next, if one does, is a minus.
    pub fn sign(&mut self) -> Option<bool> {
        if self.at.take("-") { Some(true) } else { self.at.take("+").then_some(false) }
    }

    fn product(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        let first = self.power()?;
        let mut terms = Vec::new();
        loop {
            let is_inverse = self.at.take("/");
            let is_written = is_inverse || self.at.take("*");
            let sees_operand = self.at.sees("(") || self.at.sees_letter() || self.at.sees_number();
            if !(is_written || (self.version == Version::Two && sees_operand)) {
                break;
            }
            terms.push(Term { is_inverse, is_implied: !is_written, expr: self.power()? });
        }
        if terms.is_empty() {
            return Ok(first);
        }
        terms.insert(0, Term { is_inverse: false, is_implied: false, expr: first });
        Ok(self.made(start, ExprKind::Product(terms)))
    }

    fn power(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        // A sign after an operator, as in `X**-2`, takes in the next power alone.
        if let Some(is_inverse) = self.sign() {
            let term = Term { is_inverse, is_implied: false, expr: self.nested(Self::power)? };
            return Ok(self.made(start, ExprKind::Sum(vec![term])));
        }
        let base = self.primary()?;
        if !self.at.take("**") {
            return Ok(base);
        }
        let exponent = self.nested(Self::power)?;
        Ok(self.made(start, ExprKind::Power(base.into(), exponent.into())))
    }

    pub fn primary(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        let kind = if self.at.sees_letter() {
            return self.reference();
        } else if self.at.sees_number() {
            self.at.number()?
        } else if self.at.sees("(") {
            self.bracketed(Self::within_brackets)?
        } else if let Some(text) = self.at.quoted() {
            ExprKind::Text(text)
        } else if self.at.take(".TRUE.") {
            ExprKind::Logical(true)
        } else if self.at.take(".FALSE.") {
            ExprKind::Logical(false)
        } else {
            return self.at.expected("a variable or a constant");
        };
        if matches!(kind, ExprKind::Double(_) | ExprKind::Logical(_)) {
            self.only_five(start, "constants of this type")?;
        }
        Ok(self.made(start, kind))
    }

    fn within_brackets(&mut self) -> Fallible<ExprKind> {
        let inner = self.expression()?;
        if !self.at.take(",") {
            return Ok(ExprKind::Brackets(inner.into()));
        }
        Ok(ExprKind::Complex(complex_part(&inner)?, complex_part(&self.expression()?)?))
    }
}

fn complex_part(part: &Expr) -> Fallible<String> {
    match &part.kind {
        ExprKind::Integer(value) | ExprKind::Parameter(_, value) => Ok(format!("{value}.")),
        ExprKind::Real(digits) => Ok(digits.clone()),
        ExprKind::Sum(terms)
            if let [Term { is_inverse: true, expr, .. }] = &terms[..]
                && !matches!(expr.kind, ExprKind::Sum(_)) =>
        {
            Ok(format!("-{}", complex_part(expr)?))
        }
        _ => slip(
            part.span,
            "the parts of a complex constant are real constants; CMPLX takes others",
        ),
    }
}
