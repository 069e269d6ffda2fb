//! Machine orders that a program states itself. In the IR they are methods of a variable that
//! stands for the registers; here they are the orders again, and nothing else comes between them.

use super::call::value_of;
use super::expr::When;
use super::place::Address;
use super::routine::Coder;
use crate::ir::{Arg, Binary, Builtin, Callee, Const, Expr, Form, Place, Type, Unary};

const REGISTERS: Type = Type::Library("Registers");

impl Coder<'_, '_> {
    /// One order. What a store gives is left in the accumulator.
    pub fn register_order(&mut self, method: &Builtin, args: &[Arg]) {
        let operation = method.name.to_ascii_uppercase();
        match (method.form, args.get(1).map(value_of)) {
            // The machine traps by itself.
            (Form::CheckedMethod, _) => {}
            (_, None) if method.result.is_some() => {
                let word = self.spill();
                self.order(&operation, &word);
                self.order("CLA", word);
            }
            (_, None) => self.order(&operation, ""),
            (_, Some(Expr::Const(Const::Int(count)))) => self.order(&operation, count),
            (_, Some(operand)) => match self.untouched(&operand) {
                Some(address) => self.apply(&operation, &address),
                None => self.unsupported(&format!("this operand of {operation}")),
            },
        }
    }

    /// Makes an assignment if it is part of such a sequence.
    pub fn assign_by_registers(&mut self, place: &Place, value: &Expr) -> bool {
        if *value == Const::Zero(REGISTERS).into() {
            self.order("ZAC", "");
            self.order("LDQ", ".ZERO");
            return true;
        }
        let Some((method, args)) = method_call(value) else { return false };
        if args.len() == 1 {
            let Some(address) = self.fixed(place) else { return false };
            self.apply(&method.name.to_ascii_uppercase(), &address);
            return true;
        }
        // A comparison leaves 0 in index 2 for less, 1 for equal and 2 for greater.
        self.order("AXT", "0,2");
        self.register_order(method, args);
        (0..2).for_each(|_| self.order("TXI", "*+1,2,1"));
        true
    }

    /// Makes a jump if it is part of such a sequence.
    pub fn jump_by_registers(&mut self, when: When, condition: &Expr, target: &str) -> bool {
        let after;
        let (holds, fails): (&str, &str) = match (method_call(condition), ordering(condition)) {
            (None, None) => return false,
            _ => {
                after = self.new_label();
                if when == When::True { (target, &after) } else { (&after, target) }
            }
        };
        match (method_call(condition), ordering(condition)) {
            (Some((test, _)), _) if test.name.starts_with('t') => {
                self.order(&test.name.to_ascii_uppercase(), holds);
                self.order("TRA", fails);
            }
            (Some((skip, _)), _) => {
                self.order(&skip.name.to_ascii_uppercase(), "");
                self.order("TRA", fails);
                self.order("TRA", holds);
            }
            (None, found) => {
                let (index, sense) = found.unwrap_or((0, When::True));
                let (equal, other) =
                    if sense == When::True { (holds, fails) } else { (fails, holds) };
                self.order("TXH", format!("{other},2,{index}"));
                (index > 0).then(|| self.order("TXL", format!("{other},2,{}", index - 1)));
                self.order("TRA", equal);
            }
        }
        self.label(after);
        true
    }

    /// The address of a word, in whatever mode it is.
    fn untouched(&mut self, operand: &Expr) -> Option<Address> {
        match operand {
            Expr::Unary(Unary::Reinterpret(_), inner) => self.untouched(inner),
            Expr::Load(place) => self.fixed(place),
            _ => self.plain(operand),
        }
    }
}

fn method_call(expr: &Expr) -> Option<(&'static Builtin, &[Arg])> {
    match expr {
        Expr::Unary(Unary::Reinterpret(_), inner) => method_call(inner),
        Expr::Call(call) => match call.callee {
            Callee::Builtin(method) if method.form == Form::Method => Some((method, &call.args)),
            _ => None,
        },
        _ => None,
    }
}

/// For a test of the last comparison: the index that it is about, and whether it asks for that.
fn ordering(condition: &Expr) -> Option<(u8, When)> {
    let Expr::Binary(Binary::Compare(relation), _, right) = condition else { return None };
    let Expr::Const(Const::Symbol(path)) = **right else { return None };
    let index = ["Less", "Equal", "Greater"].iter().position(|name| path.ends_with(name))?;
    let is_equal = *relation == crate::ir::Relation::Equal;
    Some((index as u8, if is_equal { When::True } else { When::False }))
}
