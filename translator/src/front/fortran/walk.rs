//! Ways through the syntax tree.

use super::ast::{
    Body, Device, Expr, ExprKind, Format, Heading, Indicator, Item, Kind, Range, Statement,
};

impl Body {
    /// Its own heading, and then those of its ENTRY statements.
    pub fn headings(&self) -> impl Iterator<Item = &Heading> {
        let entries = self.statements.iter().filter_map(|statement| match &statement.kind {
            Kind::Entry(heading) => Some(heading),
            _ => None,
        });
        [&self.heading].into_iter().chain(entries)
    }
}

impl Statement {
    /// What it does, or what it does if its condition holds.
    pub fn action(&self) -> &Kind {
        match &self.kind {
            Kind::LogicalIf(_, action) => action,
            kind => kind,
        }
    }
}

impl Kind {
    pub fn is_executable(&self) -> bool {
        !matches!(
            self,
            Kind::Heading(..)
                | Kind::Entry(_)
                | Kind::Declare(..)
                | Kind::Common(_)
                | Kind::Equivalence(_)
                | Kind::External(_)
                | Kind::Implicit(_)
                | Kind::Data(_)
                | Kind::Namelist(_)
                | Kind::Define(_)
                | Kind::Format { .. }
                | Kind::Frequency
                | Kind::Passive
        )
    }

    /// Visits every expression that is evaluated, each before its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        match self {
            Kind::Assign(target, value) => [target, value].into_iter().for_each(|e| e.walk(visit)),
            Kind::Define(definitions) => definitions.iter().for_each(|(_, e)| e.walk(visit)),
            Kind::AssignLabel(_, expr)
            | Kind::ComputedGoTo(_, expr)
            | Kind::AssignedGoTo(expr, _)
            | Kind::ArithmeticIf(expr, _)
            | Kind::Test(Indicator::Light(expr) | Indicator::Switch(expr), _)
            | Kind::SenseLight(expr)
            | Kind::Return(Some(expr))
            | Kind::Move(_, expr) => expr.walk(visit),
            Kind::LogicalIf(condition, action) => {
                condition.walk(visit);
                action.walk(visit);
            }
            Kind::Do(_, range) => range.walk(visit),
            Kind::Call(_, args) => args.iter().for_each(|arg| arg.walk(visit)),
            Kind::Transmit(transmit) => {
                match &transmit.device {
                    Device::Unit(unit) => unit.walk(visit),
                    Device::Drum { number: one, address: other }
                    | Device::Storage { length: one, words: other } => {
                        one.walk(visit);
                        other.walk(visit);
                    }
                    Device::Reader | Device::Printer | Device::Punch => {}
                }
                if let Some(Format::Named(format)) = &transmit.format {
                    format.walk(visit);
                }
                transmit.items.iter().for_each(|item| item.walk(visit));
            }
            _ => {}
        }
    }
}

impl Item {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        match self {
            Item::Single(expr) => expr.walk(visit),
            Item::Loop(items, range) => {
                range.walk(visit);
                items.iter().for_each(|item| item.walk(visit));
            }
        }
    }
}

impl Range {
    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        let parts = [&self.index, &self.first, &self.last].into_iter().chain(&self.step);
        parts.for_each(|part| part.walk(visit));
    }
}

impl Expr {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Apply(_, parts) | ExprKind::And(parts) | ExprKind::Or(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            ExprKind::Brackets(inner) | ExprKind::Not(inner) => inner.walk(visit),
            ExprKind::Sum(terms) | ExprKind::Product(terms) => {
                terms.iter().for_each(|term| term.expr.walk(visit));
            }
            ExprKind::Power(left, right) | ExprKind::Compare(_, left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
            _ => {}
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.kind {
            ExprKind::Apply(_, parts) | ExprKind::And(parts) | ExprKind::Or(parts) => {
                parts.iter_mut().collect()
            }
            ExprKind::Brackets(inner) | ExprKind::Not(inner) => vec![inner],
            ExprKind::Sum(terms) | ExprKind::Product(terms) => {
                terms.iter_mut().map(|term| &mut term.expr).collect()
            }
            ExprKind::Power(left, right) | ExprKind::Compare(_, left, right) => vec![left, right],
            _ => Vec::new(),
        }
    }

    /// The name of a variable, an element or a function, with what follows it in parentheses.
    pub fn reference(&self) -> Option<(&str, &[Expr])> {
        match &self.kind {
            ExprKind::Name(name) => Some((name, &[])),
            ExprKind::Apply(name, args) => Some((&name.text, args)),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&str> {
        if let ExprKind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// The value of an integer expression that has only constants.
    pub fn constant(&self) -> Option<i64> {
        self.evaluate(&|_| None)
    }

    /// The value of an integer expression, given those of its variables.
    pub fn evaluate(&self, variable: &impl Fn(&str) -> Option<i64>) -> Option<i64> {
        match &self.kind {
            ExprKind::Integer(value) | ExprKind::Parameter(_, value) => Some(*value),
            ExprKind::Name(name) => variable(name),
            ExprKind::Brackets(inner) => inner.evaluate(variable),
            ExprKind::Sum(terms) => terms.iter().try_fold(0_i64, |sum, term| {
                let value = term.expr.evaluate(variable)?;
                if term.is_inverse { sum.checked_sub(value) } else { sum.checked_add(value) }
            }),
            ExprKind::Product(terms) => terms.iter().try_fold(1_i64, |product, term| {
                let value = term.expr.evaluate(variable)?;
                if term.is_inverse {
                    product.checked_div(value)
                } else {
                    product.checked_mul(value)
                }
            }),
            ExprKind::Power(base, exponent) => {
                base.evaluate(variable)?.checked_pow(exponent.evaluate(variable)?.try_into().ok()?)
            }
            _ => None,
        }
        .filter(|value| value.unsigned_abs() < 1 << 40)
    }
}
