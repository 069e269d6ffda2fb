//! Expressions (1.2.6 and 1.2.7), with complex and double-length pairs (3.4 and 3.5).

use relict_runtime::ema::{constant, named_code};

use super::super::ast::{Expr, ExprKind, Mode, Name, Operand, PI, Variable};
use super::super::library as lib;
use super::super::token::{Parsed, guess};
use super::Parser;
use crate::ir::{Binary, Builtin, Const, Lead, Type, Unary};

const LARGEST_INDEX: i64 = (1 << 23) - 1;

#[derive(Clone, Copy)]
pub enum Function {
    /// Its arguments are as for [`Form::Library`](super::keywords::Form::Library).
    Plain(&'static Builtin, &'static str),
    /// The function of a real argument, and that of a complex one.
    RealOrComplex(&'static Builtin, &'static Builtin),
    Arctan,
    Modulus,
    Divide,
    Code,
    Octal,
    /// It must be the whole right-hand side.
    Instruction,
}

pub const FUNCTIONS: &[(&str, Function)] = &[
    ("SQ RT", Function::RealOrComplex(lib::SQRT, lib::COMPLEX_SQRT)),
    ("EXP", Function::RealOrComplex(lib::EXP, lib::COMPLEX_EXP)),
    ("LOG", Function::RealOrComplex(lib::LOG, lib::COMPLEX_LOG)),
    ("SIN", Function::Plain(lib::SIN, "x")),
    ("COS", Function::Plain(lib::COS, "x")),
    ("TAN", Function::Plain(lib::TAN, "x")),
    ("ARCSIN", Function::Plain(lib::ARCSIN, "x")),
    ("ARCCOS", Function::Plain(lib::ARCCOS, "x")),
    ("ARCTAN", Function::Arctan),
    ("RADIUS", Function::Plain(lib::RADIUS, "xx")),
    ("MOD", Function::Modulus),
    ("FR PT", Function::Plain(lib::FR_PT, "x")),
    ("DIVIDE", Function::Divide),
    ("CHANGE EXPONENT", Function::Plain(lib::CHANGE_EXPONENT, "xp")),
    ("FLOATING POINT", Function::Plain(lib::FLOATING_POINT, "xp")),
    ("INT PT", Function::Plain(lib::INT_PT, "x")),
    ("SIGN", Function::Plain(lib::SIGN, "x")),
    ("PARITY", Function::Plain(lib::PARITY, "p")),
    ("EXPONENT", Function::Plain(lib::EXPONENT, "x")),
    ("MAX", Function::Plain(lib::MAX, "App")),
    ("MIN", Function::Plain(lib::MIN, "App")),
    ("AND", Function::Plain(lib::AND, "pp")),
    ("OR", Function::Plain(lib::OR, "pp")),
    ("NONEQ", Function::Plain(lib::NONEQ, "pp")),
    ("NONEQUIV", Function::Plain(lib::NONEQ, "pp")),
    ("SHIFT LEFT", Function::Plain(lib::SHIFT_LEFT, "pp")),
    ("SHIFT RIGHT", Function::Plain(lib::SHIFT_RIGHT, "pp")),
    ("SIDE ADD", Function::Plain(lib::SIDE_ADD, "p")),
    ("SIDEWAYS ADD", Function::Plain(lib::SIDE_ADD, "p")),
    ("CODE", Function::Code),
    ("OCTAL", Function::Octal),
    ("POLY", Function::Instruction),
    ("TABLE", Function::Instruction),
    ("RANDOM", Function::Instruction),
    ("TAPE", Function::Instruction),
    ("READ TAPE CH", Function::Instruction),
];

pub fn call(builtin: &'static Builtin, operands: Vec<Operand>) -> Expr {
    let mode = match builtin.result {
        Some(Type::Int) => Mode::Integer,
        Some(lib::DOUBLE_LENGTH) => Mode::Double,
        Some(lib::COMPLEX_PAIR) => Mode::Complex,
        _ => Mode::Single,
    };
    Expr { mode, kind: ExprKind::Call(builtin, operands) }
}

pub fn modulus(x: Expr) -> Expr {
    Expr { mode: Mode::Single, kind: ExprKind::Unary(Unary::Abs, Box::new(x)) }
}

fn singles(arguments: Vec<Expr>) -> Vec<Operand> {
    arguments.into_iter().map(|argument| Operand::Value(argument, Mode::Single)).collect()
}

pub fn negated(operand: Expr) -> Expr {
    let constant = match &operand.kind {
        ExprKind::Constant(Const::Int(value @ 0..)) => Const::Int(-value),
        ExprKind::Constant(Const::Real(digits)) if digits.parse() == Ok(LARGEST_INDEX + 1) => {
            return Expr::integer(-LARGEST_INDEX - 1);
        }
        ExprKind::Constant(Const::Real(digits)) if !digits.starts_with('-') => {
            Const::Real(format!("-{digits}"))
        }
        _ => {
            return Expr {
                mode: operand.mode,
                kind: ExprKind::Unary(Unary::Negate, Box::new(operand)),
            };
        }
    };
    Expr { kind: ExprKind::Constant(constant), ..operand }
}

impl Parser {
    /// An expression of any mode. A sign belongs to its first element.
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let first = self.signed_element()?;
        let mut sum = self.term(first)?;
        loop {
            let operator = match self.cursor.peek() {
                Some('+') => Binary::Add(Lead::Left),
                Some('-') => Binary::Subtract(Lead::Left),
                _ => return Ok(sum),
            };
            self.cursor.at += 1;
            let first = self.element()?;
            sum = Expr::binary(operator, sum, self.term(first)?);
        }
    }

    pub(super) fn real_expression(&mut self) -> Parsed<Expr> {
        let start = self.cursor.at;
        let expression = self.expression()?;
        self.require_real(expression, start)
    }

    pub(super) fn require_real(&self, expression: Expr, start: usize) -> Parsed<Expr> {
        match expression.mode {
            Mode::Complex => {
                Err(self.cursor.fault(18, start, "a complex value stands where a real one must"))
            }
            _ => Ok(expression),
        }
    }

    pub(super) fn signed_element(&mut self) -> Parsed<Expr> {
        if !self.cursor.eat("+") && self.cursor.eat("-") {
            self.element().map(negated)
        } else {
            self.element()
        }
    }

    fn term(&mut self, mut product: Expr) -> Parsed<Expr> {
        let mut divisor = None;
        loop {
            if self.cursor.eat("/") {
                divisor = Some(self.cursor.at);
                product = Expr::binary(Binary::Divide, product, self.element()?);
            } else if self.cursor.eat("*") || self.at_element() {
                product = Expr::binary(Binary::Multiply, product, self.element()?);
                if let Some(start) = divisor {
                    let message = "a divisor must be one element: put brackets round it, or round the quotient";
                    return Err(self.cursor.fault(16, start, message));
                }
            } else {
                return Ok(product);
            }
        }
    }

    fn at_element(&self) -> bool {
        let rest = self.cursor.rest();
        rest.starts_with(|next: char| next.is_ascii_alphanumeric() || "£$.&([%".contains(next))
            && !rest.starts_with("%INC")
    }

    pub(super) fn element(&mut self) -> Parsed<Expr> {
        match self.cursor.peek() {
            Some('0'..='9' | '.' | '&') => self.number(),
            Some('(' | '[') => self.bracket(),
            Some('%') => self.function(),
            _ => match self.variable()? {
                Some(variable) => Ok(variable.into()),
                None => {
                    let known = self.cursor.peek().is_none_or(|next| "+-*/)],=#<>'".contains(next));
                    Err(self.cursor.expected(if known { 18 } else { 17 }, "a number or a variable"))
                }
            },
        }
    }

    fn number(&mut self) -> Parsed<Expr> {
        let (start, cursor) = (self.cursor.at, &mut self.cursor);
        let mut digits = cursor.take_while(|next| next.is_ascii_digit() || next == '.').to_owned();
        let mut sound = digits.is_empty() || constant(&format!("{digits}E-999")).is_some();
        if cursor.eat("&") {
            let exponent = cursor.signed_integer();
            sound &= exponent.is_some() && !cursor.rest().starts_with(['.', '&']);
            digits = format!(
                "{}E{}",
                if digits.is_empty() { "1" } else { &digits },
                exponent.unwrap_or(0)
            );
        }
        match digits.parse() {
            _ if !sound => Err(cursor.fault(25, start, "this number is badly formed")),
            Ok(value @ ..=LARGEST_INDEX) => Ok(Expr::integer(value)),
            _ if constant(&digits).is_none() => {
                Err(cursor.fault(26, start, "this number is too large"))
            }
            _ => Ok(Expr { mode: Mode::Single, kind: ExprKind::Constant(Const::Real(digits)) }),
        }
    }

    /// An expression in brackets, a complex pair or a double-length pair.
    pub(super) fn bracket(&mut self) -> Parsed<Expr> {
        let (start, doubled) = (self.cursor.at, self.cursor.rest().starts_with("(("));
        let mut items = self.list(18)?;
        match (items.len(), items.remove(0)) {
            (1, Expr { kind: ExprKind::Call(builtin, parts), .. })
                if doubled && builtin == lib::COMPLEX =>
            {
                Ok(call(lib::DOUBLE, parts))
            }
            (1, only) => Ok(only),
            (2, first) => {
                let parts = [first, items.remove(0)].map(|part| self.require_real(part, start));
                Ok(call(lib::COMPLEX, singles(parts.into_iter().collect::<Parsed<_>>()?)))
            }
            _ => Err(self.cursor.fault(18, start, "brackets hold one expression, or a pair")),
        }
    }

    /// One or more expressions in brackets. `number` is the fault if no bracket comes.
    pub(super) fn list(&mut self, number: u32) -> Parsed<Vec<Expr>> {
        let start = self.cursor.at;
        let close = self.cursor.open().ok_or_else(|| self.cursor.expected(number, "`(`"))?;
        let mut items = vec![self.expression()?];
        while self.cursor.eat(",") {
            items.push(self.expression()?);
        }
        let unmated = matches!(self.cursor.peek(), None | Some(')' | ']'));
        self.cursor.expect(close, if unmated { 15 } else { 18 })?;
        match items.len() {
            ..=5 => Ok(items),
            _ => Err(self.cursor.fault(14, start, "there are more than five arguments")),
        }
    }

    /// An index or a special variable, by its spelling alone.
    pub(super) fn name(&mut self) -> Option<Name> {
        let written = self.cursor.peek().filter(|next| matches!(next, 'A'..='Z' | '£' | '$'))?;
        self.cursor.at += written.len_utf8();
        let letter = if written.is_ascii_uppercase() { written } else { PI };
        Some(Name { letter, primed: self.cursor.eat("'") })
    }

    pub(super) fn variable(&mut self) -> Parsed<Option<Variable>> {
        let start = self.cursor.at;
        // A transcription easily loses the φ, and `SIN(X)` is then a lawful product (1.2.5).
        if let Some(&(word, _)) = self.cursor.word(FUNCTIONS)
            && word != "OR"
            && self.cursor.rest().starts_with(['(', '['])
        {
            self.uses.lookalike.get_or_insert((word, self.cursor.since(start)));
        }
        self.cursor.at = start;
        let Some(name) = self.name() else { return Ok(None) };
        if !name.primed && !name.is_index() && self.at_suffix() {
            let suffix = self.element()?;
            self.uses.sets.push((name.letter, self.cursor.since(start)));
            return Ok(Some(Variable::Main(name.letter, Box::new(suffix))));
        }
        self.uses.names.push(name);
        Ok(Some(Variable::Simple(name)))
    }

    /// Whether the next element has the form of an integer expression (1.2.7). This is told from
    /// its characters, as trying to parse it would take twice as long at each level of brackets.
    fn at_suffix(&mut self) -> bool {
        let (start, mut depth) = (self.cursor.at, 0);
        let found = loop {
            let integral = match self.cursor.peek() {
                Some('0'..='9') => {
                    self.cursor.integer() <= Some(LARGEST_INDEX)
                        && !self.cursor.rest().starts_with(['.', '&'])
                }
                Some('%') => self.skip_integer_function(),
                Some(next @ ('(' | '[' | 'I'..='T')) => {
                    depth += i32::from(!next.is_alphabetic());
                    self.cursor.at += 1;
                    true
                }
                Some(next @ (')' | ']' | '+' | '-' | '*' | '\'')) if depth > 0 => {
                    depth -= i32::from(matches!(next, ')' | ']'));
                    self.cursor.at += 1;
                    true
                }
                _ => false,
            };
            if !integral || depth == 0 {
                break integral;
            }
        };
        self.cursor.at = start;
        found
    }

    fn skip_integer_function(&mut self) -> bool {
        self.cursor.eat("%");
        match self.cursor.word(FUNCTIONS) {
            Some((_, Function::Code)) => return self.code().is_ok(),
            Some((_, Function::Octal)) => {}
            Some((_, Function::Plain(builtin, _))) if builtin.result == Some(Type::Int) => {}
            _ => return false,
        }
        let mut depth = 0;
        while let Some(next) = self.cursor.peek() {
            if self.cursor.eat("%CODE") {
                _ = self.code();
                continue;
            }
            self.cursor.at += next.len_utf8();
            depth += i32::from(matches!(next, '(' | '[')) - i32::from(matches!(next, ')' | ']'));
            if depth <= 0 {
                break;
            }
        }
        true
    }

    fn function(&mut self) -> Parsed<Expr> {
        let start = self.cursor.at;
        self.cursor.eat("%");
        let known = self.cursor.word(FUNCTIONS);
        let more = !self.cursor.take_while(|next| next.is_ascii_alphanumeric()).is_empty();
        let (Some(&(word, function)), false) = (known, more) else {
            let written = self.cursor.text_since(start);
            let guess = guess(&written[1..], FUNCTIONS);
            return Err(self.cursor.fault(
                11,
                start,
                format!("{written} is not a function that a bracket follows{guess}"),
            ));
        };
        self.uses.calls_function |= matches!(
            function,
            Function::Plain(..) | Function::RealOrComplex(..) | Function::Arctan
        );
        let integer = |constant| Expr { mode: Mode::Integer, kind: ExprKind::Constant(constant) };
        match function {
            Function::Code => self.code().map(integer),
            Function::Octal => self.octal().map(integer),
            Function::Plain(builtin, signature) => {
                Ok(call(builtin, self.operands(word, signature, 11)?.0))
            }
            Function::Instruction => Err(self.cursor.fault(
                11,
                start,
                format!("{word} must be the whole right-hand side of an assignment"),
            )),
            _ => {
                let value = overloaded(function, self.list(11)?);
                value.ok_or_else(|| {
                    self.cursor.fault(11, start, format!("{word} does not take these arguments"))
                })
            }
        }
    }

    /// The brackets after `φCODE`. The character may itself be a bracket.
    fn code(&mut self) -> Parsed<Const> {
        let start = self.cursor.at;
        let close = self.cursor.open().ok_or_else(|| self.cursor.expected(11, "`(`"))?;
        let rest = self.cursor.rest();
        let end =
            rest.match_indices(close).map(|(at, _)| at).find(|&at| at > 0).unwrap_or(rest.len());
        let name = rest[..end].replace(">=", "≥").replace("<=", "≤").replace("->", "→");
        self.cursor.at += end;
        if self.cursor.eat(close) && named_code(&name).is_some() {
            return Ok(Const::Text(name));
        }
        Err(self.cursor.fault(
            11,
            start,
            "CODE takes one of EMA's characters, or SP, NL, TB, VB, ER, PT or ST",
        ))
    }

    /// The brackets after `φOCTAL`. Only the last eight digits count (3.6.5).
    fn octal(&mut self) -> Parsed<Const> {
        let close = self.cursor.open().ok_or_else(|| self.cursor.expected(11, "`(`"))?;
        let negative = !self.cursor.eat("+") && self.cursor.eat("-");
        let digits = self.cursor.take_while(|next| next.is_digit(8));
        let bits = u64::from_str_radix(&digits[digits.len().saturating_sub(8)..], 8).ok();
        let bits = bits
            .filter(|_| self.cursor.eat(close))
            .ok_or_else(|| self.cursor.expected(11, "an octal digit"))?;
        Ok(Const::Octal(if negative { bits.wrapping_neg() } else { bits } & 0o7777_7777))
    }
}

/// A function that is told apart by its arguments, or is not a call at all.
fn overloaded(function: Function, mut arguments: Vec<Expr>) -> Option<Expr> {
    let real = arguments.iter().all(|argument| argument.mode != Mode::Complex);
    let of_complex = |builtin, z| call(builtin, vec![Operand::Value(z, Mode::Complex)]);
    Some(match (function, arguments.len(), real) {
        (Function::RealOrComplex(builtin, _), 1, true) => call(builtin, singles(arguments)),
        (Function::RealOrComplex(_, builtin), 1, false) => of_complex(builtin, arguments.pop()?),
        (Function::RealOrComplex(_, builtin), 2, true) => {
            of_complex(builtin, call(lib::COMPLEX, singles(arguments)))
        }
        (Function::Arctan, 1, true) => call(lib::ARCTAN, singles(arguments)),
        (Function::Arctan, 2, true) => call(lib::ANGLE, singles(arguments)),
        (Function::Modulus, 1, true) => modulus(arguments.pop()?),
        (Function::Divide, 2, true) => {
            Expr::binary(Binary::Divide, arguments.remove(0), arguments.pop()?)
        }
        _ => return None,
    })
}
