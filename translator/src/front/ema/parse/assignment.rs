//! The lines that do not begin with a word: assignments, simple loops, sets and constants.

use super::super::ast::{
    Entry, Expr, ExprKind, Kind, Link, Mode, Name, Operand, SimpleLoop, Variable,
};
use super::super::library::{self as lib, MOST_VARIABLES};
use super::super::token::{Fault, Parsed, guess};
use super::Parser;
use super::expression::{FUNCTIONS, Function, call};
use super::keywords::KEYWORDS;
use crate::ir::{Binary, Const, Lead};

impl Parser {
    pub(super) fn unworded(&mut self) -> Parsed<Kind> {
        let rest = self.cursor.rest();
        let numbered = |text: &str| {
            text.strip_prefix('%').is_some_and(|n| n.starts_with(|c: char| c.is_ascii_digit()))
        };
        let kind = match rest.split_once('=') {
            _ if numbered(rest) => self.transfer()?,
            Some((_, right)) if numbered(right) => self.matrix_assignment()?,
            Some(_) if rest.starts_with(['(', '[']) => self.pair_assignment()?,
            Some(_) => self.assignment()?,
            None if rest.starts_with('%') => self.quicky_list()?,
            None if rest
                .starts_with(|next: char| next.is_ascii_digit() || "+-.&".contains(next)) =>
            {
                self.numeric()?
            }
            None => self.set_directive()?,
        };
        match self.cursor.peek() {
            None => Ok(kind),
            Some(')' | ']') => {
                Err(self.cursor.fault(15, self.cursor.at, "this bracket closes none"))
            }
            Some(next) => {
                let number = if "=,#<>'".contains(next) { 18 } else { 17 };
                Err(self.cursor.expected(number, "an operator or the end of the line"))
            }
        }
    }

    /// Mercury listed the functions that were to be kept in the fast store (5.2).
    fn quicky_list(&mut self) -> Parsed<Kind> {
        while self.cursor.eat("%") && self.cursor.word(FUNCTIONS).is_some() {
            self.cursor.eat(",");
        }
        if self.cursor.is_done() { Ok(Kind::Ignored) } else { Err(self.unknown(0)) }
    }

    fn unknown(&mut self, start: usize) -> Fault {
        self.cursor.at = start;
        let guess = guess(self.cursor.take_while(char::is_alphabetic), KEYWORDS);
        self.cursor.skip_rest();
        self.cursor.fault(
            8,
            start,
            format!("this is not an instruction or a directive of EMA{guess}"),
        )
    }

    fn set_directive(&mut self) -> Parsed<Kind> {
        let start = self.cursor.at;
        let Some(name) = self.name().filter(|_| self.cursor.rest().starts_with(['-', '>'])) else {
            return Err(self.unknown(start));
        };
        match self.cursor.eat("->").then(|| self.cursor.integer()).flatten() {
            Some(last) if !name.primed && !name.is_index() && self.cursor.is_done() => {
                self.set(name.letter, last + 1)
            }
            _ => Err(self.cursor.fault(
                4,
                start,
                "a set directive is one of A to H, U to Z or π, then ->, then an integer",
            )),
        }
    }

    pub(super) fn set(&self, letter: char, length: i64) -> Parsed<Kind> {
        match length {
            1..=MOST_VARIABLES => Ok(Kind::Set { letter, length: length as u32 }),
            _ => Err(self.cursor.fault(4, 0, "no 1900 had room for this set")),
        }
    }

    /// A line of a table of constants, or one of Mercury's machine instructions.
    fn numeric(&mut self) -> Parsed<Kind> {
        let start = self.cursor.at;
        if self.cursor.eat("592,0") {
            return Ok(Kind::Return(Link::Step));
        }
        if self.cursor.eat("620,") {
            return self.library("620", lib::PUNCH, "n");
        }
        let constant = self.signed_element()?;
        match constant.kind {
            ExprKind::Constant(Const::Int(630)) if !self.cursor.is_done() => {
                self.library("630", lib::PUNCH, "p")
            }
            ExprKind::Constant(Const::Int(value)) if self.cursor.is_done() => {
                Ok(Kind::Table(vec![Entry::Constant(value.to_string())]))
            }
            ExprKind::Constant(Const::Real(digits)) if self.cursor.is_done() => {
                Ok(Kind::Table(vec![Entry::Constant(digits)]))
            }
            ExprKind::Constant(Const::Int(0..)) => Err(self.cursor.fault(
                20,
                start,
                "of Mercury's machine instructions, only 592, 620 and 630 are allowed",
            )),
            _ => Err(self.unknown(start)),
        }
    }

    pub(super) fn changes(&mut self, variable: &Variable) {
        if let Variable::Simple(name) = variable {
            self.uses.changed.push(*name);
        }
    }

    /// An index or a variable that is given a value.
    pub(super) fn target(&mut self) -> Parsed<Variable> {
        let variable =
            self.variable()?.ok_or_else(|| self.cursor.expected(12, "a variable or an index"))?;
        self.changes(&variable);
        Ok(variable)
    }

    fn target_pair(&mut self) -> Parsed<[Variable; 2]> {
        let close = self.cursor.open().ok_or_else(|| self.cursor.expected(12, "`(`"))?;
        let (start, first) = (self.cursor.at, self.target()?);
        self.cursor.expect(",", 12)?;
        let second = self.target()?;
        if first.mode() != second.mode() {
            return Err(self.cursor.fault(12, start, "a pair cannot be an index and a variable"));
        }
        self.cursor.expect(close, 12).map(|()| [first, second])
    }

    pub(super) fn double_target(&mut self) -> Parsed<[Variable; 2]> {
        let start = self.cursor.at;
        self.cursor.expect("(", 12)?;
        let pair = self.target_pair()?;
        self.cursor.expect(")", 12)?;
        match pair[0].mode() {
            Mode::Single => Ok(pair),
            _ => Err(self.cursor.fault(12, start, "indices cannot hold a double-length number")),
        }
    }

    pub(super) fn pair_assignment(&mut self) -> Parsed<Kind> {
        if self.cursor.rest().starts_with("((") {
            let pair = self.double_target()?;
            self.cursor.expect("=", 12)?;
            return Ok(Kind::AssignPair(pair, Mode::Double, self.real_expression()?));
        }
        let pair = self.target_pair()?;
        self.cursor.expect("=", 12)?;
        Ok(Kind::AssignPair(pair, Mode::Complex, self.expression()?))
    }

    fn assignment(&mut self) -> Parsed<Kind> {
        let start = self.cursor.at;
        let target = self.target()?;
        let index = match target {
            Variable::Simple(name) if name.is_index() => Some(name),
            _ => None,
        };
        if let Some(index) = index
            && self.cursor.eat(")=")
        {
            return self.label_setting(index);
        }
        if !self.cursor.eat("=") {
            self.cursor.take_while(|next| next != '=');
            return Err(self.cursor.fault(
                12,
                start,
                "only one variable or index can be given a value",
            ));
        }
        if let Some(simple) = index.and_then(|index| self.simple_loop(index)) {
            return Ok(Kind::SimpleLoop(simple));
        }
        let start = self.cursor.at;
        match self.cursor.eat("%").then(|| self.cursor.word(FUNCTIONS)).flatten() {
            Some(&(word, Function::Instruction)) => self.function_instruction(word, target),
            _ => {
                self.cursor.at = start;
                Ok(Kind::Assign(target, self.real_expression()?))
            }
        }
    }

    fn label_setting(&mut self, index: Name) -> Parsed<Kind> {
        let written =
            self.cursor.rest().trim_end_matches(')').bytes().all(|byte| byte.is_ascii_digit());
        let kind = match written {
            true => Kind::SetLabel(index, self.label()?),
            false => Kind::ComputeLabel(index, self.real_expression()?),
        };
        self.cursor.eat(")");
        Ok(kind)
    }

    /// `first (step) last`, if that is all the rest of the line (1.3.3).
    fn simple_loop(&mut self, index: Name) -> Option<SimpleLoop> {
        let start = self.cursor.at;
        let mut parts = || {
            let first = self.loop_part()?;
            self.cursor.eat("(").then_some(())?;
            let advance = if self.cursor.eat("-") {
                Binary::Subtract(Lead::Left)
            } else {
                Binary::Add(Lead::Left)
            };
            let step = self.loop_part()?;
            self.cursor.eat(")").then_some(())?;
            let last = self.loop_part()?;
            self.cursor.is_done().then_some(SimpleLoop { index, first, advance, step, last })
        };
        parts().or_else(|| {
            self.cursor.at = start;
            None
        })
    }

    fn loop_part(&mut self) -> Option<Expr> {
        self.cursor.peek().filter(|next| matches!(next, '0'..='9' | 'I'..='T'))?;
        self.element().ok().filter(|part| part.mode == Mode::Integer)
    }

    fn function_instruction(&mut self, word: &str, target: Variable) -> Parsed<Kind> {
        let start = self.cursor.at;
        self.uses.calls_function = true;
        match word {
            "POLY" => {
                let x = Operand::Value(self.within(Parser::real_expression)?, Mode::Single);
                let Some(first @ Variable::Main(..)) = self.variable()? else {
                    return Err(self.cursor.fault(
                        11,
                        start,
                        "POLY (x) must be followed by a main variable",
                    ));
                };
                self.cursor.expect(",", 11)?;
                let degree = Operand::Value(self.real_expression()?, Mode::Integer);
                Ok(Kind::Assign(
                    target,
                    call(lib::POLY, vec![x, Operand::Variables(first), degree]),
                ))
            }
            "TABLE" => self.within(|parser| {
                let table = parser.label_or_index()?;
                parser.cursor.expect(",", 11)?;
                Ok(Kind::FromTable { target, table, position: parser.real_expression()? })
            }),
            "RANDOM" => self.random(target),
            _ => {
                Ok(Kind::Library(lib::READ_TAPE_CH, self.operands(word, "p", 11)?.0, Some(target)))
            }
        }
    }

    fn random(&mut self, target: Variable) -> Parsed<Kind> {
        let start = self.cursor.at;
        let operands = self.operands("RANDOM", "xp", 11)?.0;
        match <[Operand; 2]>::try_from(operands) {
            Ok([Operand::Value(x, _), Operand::Value(kind, _)])
                if x.as_variable().is_some() && x.mode == Mode::Single
                    || kind.as_integer().unwrap_or(0) == 0 =>
            {
                x.as_variable().inspect(|variable| self.changes(variable));
                Ok(Kind::Random { target, x, kind })
            }
            _ => Err(self.cursor.fault(
                11,
                start,
                "RANDOM continues a sequence only from a variable",
            )),
        }
    }
}
