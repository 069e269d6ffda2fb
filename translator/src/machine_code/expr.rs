//! Expressions, by the orders that MIT's compiler was measured to use. A value ends in the
//! accumulator, where an integer sum may still have bits Q and P.

use super::place::Address;
use super::routine::Coder;
use crate::ir::{Binary, Const, Expr, Lead, Relation, Type, Unary};

/// When a jump is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    True,
    False,
}

impl Coder<'_, '_> {
    pub fn load(&mut self, expr: &Expr) {
        if let Some(address) = self.plain(expr) {
            return self.apply("CLA", &address);
        }
        match expr {
            Expr::Call(call) => self.call(call),
            _ if self.program.type_of(expr) == Type::Bool => self.truth_value(expr),
            Expr::Load(place) => {
                let address = self.address(place);
                self.apply("CLA", &address);
            }
            Expr::Unary(op, operand) => self.unary(*op, operand),
            Expr::Binary(op, left, right) => self.binary(*op, left, right),
            Expr::Const(_) => {}
        }
    }

    /// Loads a value as storing would leave it.
    pub fn word(&mut self, expr: &Expr) {
        self.load(expr);
        if self.program.type_of(expr) == Type::Int && may_carry(expr) {
            self.order("XCA", "");
            self.order("XCA", "");
        }
    }

    fn truth_value(&mut self, condition: &Expr) {
        let (holds, done) = (self.new_label(), self.new_label());
        self.jump_if(condition, &holds);
        self.order("ZAC", "");
        self.order("TRA", &done);
        self.label(holds);
        self.order("CLA", ".ONE");
        self.label(done);
    }

    fn unary(&mut self, op: Unary, operand: &Expr) {
        match op {
            Unary::Negate => match self.plain(operand) {
                Some(address) => self.apply("CLS", &address),
                None => self.then(operand, &[("CHS", "")]),
            },
            Unary::Abs => self.then(operand, &[("SSP", "")]),
            Unary::Float => self.then(operand, &[("ORA", ".UNITS"), ("FAD", ".UNITS")]),
            Unary::Fix => {
                let word = self.stored(operand);
                self.apply("CLA", &word);
                self.order("UFA", ".UNITS");
                self.order("ERA", ".UNITS");
                self.apply("LDQ", &word);
                self.order("LLS", 0);
            }
            Unary::Not => {
                self.logical(operand);
                self.order("COM", "");
                self.end_logical();
            }
            Unary::Reinterpret(_) | Unary::Fails => self.word(operand),
        }
    }

    fn then(&mut self, operand: &Expr, orders: &[(&str, &str)]) {
        self.load(operand);
        orders.iter().for_each(|(operation, field)| self.order(operation, field));
    }

    fn binary(&mut self, op: Binary, left: &Expr, right: &Expr) {
        let is_real = self.program.type_of(left) == Type::Real;
        let (add, subtract) = if is_real { ("FAD", "FSB") } else { ("ADD", "SUB") };
        match op {
            Binary::Add(Lead::Left) => self.operate(left, add, right),
            Binary::Add(Lead::Right) => self.operate(right, add, left),
            Binary::Subtract(Lead::Left) => self.operate(left, subtract, right),
            Binary::Subtract(Lead::Right) => {
                self.operate(&Expr::unary(Unary::Negate, right.clone()), add, left);
            }
            Binary::Multiply => {
                let (first, second) = self.commuted(left, right);
                let second = self.operand(first, second);
                self.load_mq(first);
                self.apply(if is_real { "FMP" } else { "MPY" }, &second);
                if !is_real {
                    self.order("XCA", "");
                }
            }
            Binary::Divide => {
                let divisor = self.operand(left, right);
                self.then(left, if is_real { &[] } else { &[("LRS", "35")] });
                self.apply(if is_real { "FDP" } else { "DVP" }, &divisor);
                self.order("XCA", "");
            }
            Binary::BitAnd => self.combine(left, "ANA", right),
            Binary::BitOr => self.combine(left, "ORA", right),
            Binary::BitXor => self.combine(left, "ERA", right),
            Binary::ShiftLeft => self.shift(left, "ALS", right),
            Binary::ShiftRight => self.shift(left, "ARS", right),
            Binary::Compare(_) | Binary::And | Binary::Or => {}
        }
    }

    /// The operands of an operation that is the same either way, the one that needs code first.
    fn commuted<'e>(&mut self, left: &'e Expr, right: &'e Expr) -> (&'e Expr, &'e Expr) {
        if self.plain(left).is_some() { (right, left) } else { (left, right) }
    }

    /// An address for `second` that is still good after `first` has been loaded.
    fn operand(&mut self, first: &Expr, second: &Expr) -> Address {
        match second {
            Expr::Load(place)
                if self.program.type_of(second) != Type::Bool && self.plain(first).is_some() =>
            {
                self.address(place)
            }
            _ => self.stored(second),
        }
    }

    fn operate(&mut self, first: &Expr, operation: &str, second: &Expr) {
        let second = self.operand(first, second);
        self.load(first);
        self.apply(operation, &second);
    }

    fn load_mq(&mut self, expr: &Expr) {
        match (self.plain(expr), expr) {
            (Some(address), _) => self.apply("LDQ", &address),
            (None, Expr::Load(place)) if self.program.type_of(expr) != Type::Bool => {
                let address = self.address(place);
                self.apply("LDQ", &address);
            }
            (None, _) => {
                self.load(expr);
                self.exchange();
            }
        }
    }

    /// Loads a word with its sign in bit P.
    fn logical(&mut self, expr: &Expr) {
        match self.plain(expr) {
            Some(address) => self.apply("CAL", &address),
            None => {
                self.load_mq(expr);
                self.order("XCL", "");
            }
        }
    }

    fn end_logical(&mut self) {
        self.order("XCL", "");
        self.order("XCA", "");
    }

    fn combine(&mut self, left: &Expr, operation: &str, right: &Expr) {
        let (first, second) = self.commuted(left, right);
        let second = self.operand(first, second);
        self.logical(first);
        self.apply(operation, &second);
        self.end_logical();
    }

    fn shift(&mut self, word: &Expr, operation: &str, count: &Expr) {
        if let Expr::Const(Const::Int(count)) = count {
            self.logical(word);
            self.order(operation, count.unsigned_abs() % 256);
        } else {
            let count = match self.plain(count) {
                Some(Address::Direct(count)) => count,
                _ => {
                    self.load(count);
                    self.set_aside()
                }
            };
            self.logical(word);
            self.order("LAC", format!("{count},2"));
            self.order(operation, "0,2");
        }
        self.end_logical();
    }

    pub fn jump_if(&mut self, condition: &Expr, target: &str) {
        self.jump(When::True, condition, target);
    }

    fn jump(&mut self, when: When, condition: &Expr, target: &str) {
        if self.jump_by_registers(when, condition, target) {
            return;
        }
        match condition {
            Expr::Unary(Unary::Not, inner) => return self.jump(when.opposite(), inner, target),
            Expr::Unary(Unary::Fails, call) => return self.jump_on_fault(when, call, target),
            Expr::Binary(op @ (Binary::And | Binary::Or), left, right) => {
                let settles = if *op == Binary::Or { When::True } else { When::False };
                let settled = if when == settles { target.into() } else { self.new_label() };
                self.jump(settles, left, &settled);
                self.jump(when, right, target);
                if when != settles {
                    self.label(settled);
                }
                return;
            }
            Expr::Binary(Binary::Compare(relation), left, right) => {
                let relation = if when == When::True { *relation } else { relation.opposite() };
                return self.compare(relation, left, right, target);
            }
            Expr::Load(place) => {
                let address = self.address(place);
                self.apply("CLA", &address);
            }
            Expr::Unary(_, word) => self.word(word),
            _ => self.load(condition),
        }
        self.order(if when == When::True { "TNZ" } else { "TZE" }, target);
    }

    /// Either mode subtracts the words as integers, and tests for zero first.
    fn compare(&mut self, relation: Relation, left: &Expr, right: &Expr, target: &str) {
        let reversed = is_operation(right) && !is_operation(left);
        let (first, second) = if reversed { (right, left) } else { (left, right) };
        match second {
            Expr::Const(Const::Int(0) | Const::Zero(_)) => self.load(first),
            _ => self.operate(first, "SUB", second),
        }
        let (less, greater) = if reversed { ("TPL", "TMI") } else { ("TMI", "TPL") };
        let (on_zero, by_sign) = match relation {
            Relation::Equal => return self.order("TZE", target),
            Relation::NotEqual => return self.order("TNZ", target),
            Relation::Less => ("*+2", less),
            Relation::LessOrEqual => (target, less),
            Relation::Greater => ("*+2", greater),
            Relation::GreaterOrEqual => (target, greater),
        };
        self.order("TZE", on_zero);
        self.order(by_sign, target);
    }
}

impl When {
    pub fn opposite(self) -> When {
        if self == When::True { When::False } else { When::True }
    }
}

/// Whether a value is the result of an operator, and so is in the accumulator.
fn is_operation(expr: &Expr) -> bool {
    match expr {
        Expr::Unary(op, _) => op.is_arithmetic() || *op == Unary::Not,
        Expr::Binary(op, ..) => op.is_arithmetic(),
        _ => false,
    }
}

fn may_carry(expr: &Expr) -> bool {
    match expr {
        Expr::Unary(Unary::Negate | Unary::Abs, operand) => may_carry(operand),
        _ => matches!(expr, Expr::Binary(Binary::Add(_) | Binary::Subtract(_), ..)),
    }
}
