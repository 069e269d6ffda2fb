//! Expressions.
//!
//! The runtime's operators take the left operand to be in the accumulator, unless only the right one
//! is a result. Where the IR says otherwise, the operands are exchanged, or one is `stored`.

use std::borrow::Cow;

use proc_macro2::TokenStream;
use quote::quote;

use super::constant::{bare, reinterpreted};
use super::function::Writer;
use super::precedence::{Code, Precedence};
use crate::ir::{Binary, Const, Event, Expr, Lead, Place, Relation, Type, Unary};

/// A smaller integer is floated to the same word as its digits give with a point.
const SURELY_EXACT: i64 = 1 << 24;

/// When the faults of an expression's leaves are raised.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Faults {
    /// They travel in its value.
    Carried,
    /// At once, so that an integer result keeps its carry and can still be compared.
    Raised,
}

impl Writer<'_, '_> {
    /// A value, which may be in the accumulator or carry a fault.
    pub fn value(&mut self, expr: &Expr) -> Code {
        self.expr(expr, Faults::Carried)
    }

    /// A value as a variable would hold it.
    pub fn word(&mut self, expr: &Expr) -> Code {
        let value = self.value(expr);
        self.settle(value)
    }

    /// A value where a bare number will do.
    pub fn subscript(&mut self, expr: &Expr) -> Code {
        literal(expr).unwrap_or_else(|| self.value(expr))
    }

    pub fn settle(&mut self, value: Code) -> Code {
        let mut value = match value {
            Code { checked: true, .. } => {
                let at = self.at();
                value.suffixed(quote!(#at?))
            }
            Code { accumulated: true, .. } => value.suffixed(quote!(.stored())),
            _ => value,
        };
        (value.checked, value.accumulated) = (false, false);
        value
    }

    /// `x += 1` and its like, if the assignment is one.
    pub fn compound(&mut self, place: &Place, value: &Expr) -> Option<TokenStream> {
        let Expr::Binary(op, left, right) = value else { return None };
        let operator = match op {
            Binary::Add(_) => quote!(+=),
            Binary::Subtract(_) => quote!(-=),
            Binary::Multiply => quote!(*=),
            Binary::Divide => quote!(/=),
            _ => return None,
        };
        let mut calls = false;
        right.walk(&mut |event| calls |= matches!(event, Event::Call(_)));
        let integer = self.program.library.accumulator && self.program.type_of(value) == Type::Int;
        if calls
            || !integer
            || !self.is_simple(place)
            || !matches!(&**left, Expr::Load(own) if own == place)
        {
            return None;
        }
        let right = match op {
            Binary::Add(Lead::Right) | Binary::Subtract(Lead::Right) => {
                self.leading(right, Faults::Raised)
            }
            _ => self.operand(right, Faults::Raised),
        };
        let right = match op {
            Binary::Add(Lead::Right) | Binary::Subtract(Lead::Right) if !right.accumulated => {
                return None;
            }
            Binary::Add(Lead::Left) | Binary::Subtract(Lead::Left) => stored(right),
            _ => right,
        };
        let target = self.load(place);
        Some(quote!(#target #operator #right;))
    }

    fn expr(&mut self, expr: &Expr, faults: Faults) -> Code {
        let leaf = match &*self.folded(expr) {
            Expr::Const(constant) => Code::word(self.globals.constant(constant)),
            Expr::Load(place) => self.load(place),
            Expr::Call(call) => self.call(call),
            Expr::Unary(Unary::Fix, operand) => self.unary(Unary::Fix, operand, Faults::Carried),
            Expr::Unary(op, operand) => return self.unary(*op, operand, faults),
            Expr::Binary(op, left, right) => return self.binary(*op, left, right, faults),
        };
        if faults == Faults::Raised && leaf.checked { self.settle(leaf) } else { leaf }
    }

    /// A negated or floated constant as one constant, where the machine does that exactly.
    pub fn folded<'e>(&self, expr: &'e Expr) -> Cow<'e, Expr> {
        let Expr::Unary(op, operand) = expr else { return Cow::Borrowed(expr) };
        let constant = match (op, &*self.folded(operand)) {
            _ if !self.program.library.accumulator => None,
            (Unary::Negate, Expr::Const(Const::Int(value @ 1..))) => Some(Const::Int(-value)),
            (Unary::Negate, Expr::Const(Const::Real(digits)))
                if digits.starts_with(|first| ('1'..='9').contains(&first)) =>
            {
                Some(Const::Real(format!("-{digits}")))
            }
            (Unary::Float, Expr::Const(Const::Int(value))) if value.abs() < SURELY_EXACT => {
                Some(Const::Real(format!("{value}.")))
            }
            _ => None,
        };
        constant.map_or(Cow::Borrowed(expr), |constant| Cow::Owned(constant.into()))
    }

    /// An operand of a sum that is to be in the accumulator stays an operation.
    fn leading(&mut self, expr: &Expr, faults: Faults) -> Code {
        match expr {
            Expr::Unary(op @ (Unary::Negate | Unary::Float), operand) => {
                self.unary(*op, operand, faults)
            }
            _ => self.expr(expr, faults),
        }
    }

    fn operand(&mut self, expr: &Expr, faults: Faults) -> Code {
        literal(expr).unwrap_or_else(|| self.expr(expr, faults))
    }

    /// Marks what an arithmetic operator has made.
    fn result(&self, mut code: Code, ty: Type) -> Code {
        code.accumulated = self.program.library.accumulator;
        code.checked |= !code.accumulated || ty != Type::Int;
        code
    }

    fn unary(&mut self, op: Unary, operand: &Expr, faults: Faults) -> Code {
        let ty = self.program.type_of(operand);
        let (code, ty) = match op {
            Unary::Not
                if matches!(
                    operand,
                    Expr::Binary(Binary::Compare(_), ..) | Expr::Const(Const::Bool(_))
                ) =>
            {
                return self.word(&operand.clone().negated());
            }
            Unary::Not if ty == Type::Bool => return self.word(operand).prefixed(quote!(!)),
            Unary::Reinterpret(to) if to == ty => return self.word(operand),
            Unary::Reinterpret(to) => {
                let word = self.word(operand);
                return Code::word(reinterpreted(quote!(#word), ty, to));
            }
            Unary::Fails => {
                let call = self.value(operand);
                return Code::word(quote!(#call.fails()));
            }
            Unary::Not => (self.expr(operand, faults).prefixed(quote!(!)), ty),
            Unary::Negate => (self.expr(operand, faults).prefixed(quote!(-)), ty),
            Unary::Abs => (self.expr(operand, faults).suffixed(quote!(.abs())), ty),
            Unary::Float => (self.value(operand).suffixed(quote!(.float())), Type::Real),
            Unary::Fix => {
                let mut fixed = self.value(operand).suffixed(quote!(.fix()));
                fixed.checked = true;
                (fixed, Type::Int)
            }
        };
        self.result(code, ty)
    }

    fn binary(&mut self, op: Binary, left: &Expr, right: &Expr, faults: Faults) -> Code {
        let (operator, precedence) = spelling(op);
        let ty = self.program.type_of(left);
        if !op.is_arithmetic() {
            let bare_left = literal(left).filter(|_| literal(right).is_none());
            let left = bare_left.unwrap_or_else(|| self.compared(left));
            let right = literal(right).unwrap_or_else(|| self.compared(right));
            return left.infix(operator, precedence, &right);
        }
        let exchanged = matches!(op, Binary::Add(Lead::Right) | Binary::Subtract(Lead::Right));
        let left = if literal(right).is_some() {
            self.expr(left, faults)
        } else {
            self.operand(left, faults)
        };
        let right =
            if exchanged { self.leading(right, faults) } else { self.operand(right, faults) };
        let only_right = right.accumulated && !left.accumulated;
        let code = match op {
            Binary::Add(Lead::Left) | Binary::Subtract(Lead::Left) if only_right => {
                left.infix(operator, precedence, &stored(right))
            }
            Binary::Add(Lead::Right) if !only_right => {
                let left = if right.accumulated { left } else { stored(left) };
                right.infix(operator, precedence, &left)
            }
            Binary::Subtract(Lead::Right) if !only_right => {
                right.prefixed(quote!(-)).infix(quote!(+), precedence, &left)
            }
            _ => left.infix(operator, precedence, &right),
        };
        self.result(code, ty)
    }

    fn compared(&mut self, expr: &Expr) -> Code {
        let keeps_carry =
            self.program.library.accumulator && self.program.type_of(expr) == Type::Int;
        if keeps_carry { self.expr(expr, Faults::Raised) } else { self.word(expr) }
    }
}

/// A result as an operand in storage. It may still carry its fault.
fn stored(code: Code) -> Code {
    if !code.accumulated {
        return code;
    }
    let mut code = code.suffixed(quote!(.stored()));
    code.accumulated = false;
    code
}

/// An integer constant as a bare number, if it fits whatever type rustc takes it for.
fn literal(expr: &Expr) -> Option<Code> {
    let Expr::Const(Const::Int(value)) = *expr else { return None };
    i32::try_from(value).ok()?;
    let magnitude = Code::word(bare(value.abs()));
    Some(if value < 0 { magnitude.prefixed(quote!(-)) } else { magnitude })
}

fn spelling(op: Binary) -> (TokenStream, Precedence) {
    match op {
        Binary::Add(_) => (quote!(+), Precedence::Sum),
        Binary::Subtract(_) => (quote!(-), Precedence::Sum),
        Binary::Multiply => (quote!(*), Precedence::Product),
        Binary::Divide => (quote!(/), Precedence::Product),
        Binary::And => (quote!(&&), Precedence::And),
        Binary::Or => (quote!(||), Precedence::Or),
        Binary::BitAnd => (quote!(&), Precedence::BitAnd),
        Binary::BitOr => (quote!(|), Precedence::BitOr),
        Binary::BitXor => (quote!(^), Precedence::BitXor),
        Binary::ShiftLeft => (quote!(<<), Precedence::Shift),
        Binary::ShiftRight => (quote!(>>), Precedence::Shift),
        Binary::Compare(relation) => {
            let operator = match relation {
                Relation::Less => quote!(<),
                Relation::LessOrEqual => quote!(<=),
                Relation::Equal => quote!(==),
                Relation::NotEqual => quote!(!=),
                Relation::Greater => quote!(>),
                Relation::GreaterOrEqual => quote!(>=),
            };
            (operator, Precedence::Compare)
        }
    }
}
