//! The control sentences (chapter III).

use super::super::ast::{Condition, Expr, Kind, Range, Reference, Steps, Values};
use super::{Parsed, Parser, reject};
use crate::ir::Relation;

const MOST_VARIED: usize = 3;

impl Parser<'_> {
    /// `SENTENCE F`, or `SENTENCES F THRU L`.
    pub(super) fn range(&mut self) -> Parsed<Range> {
        let first = self.sentence_named()?;
        let last = if self.eat("THRU") || self.eat("TO") { self.reference()? } else { first };
        Ok(Range { first, last })
    }

    /// What follows JUMP.
    pub(super) fn destination(&mut self) -> Parsed<Reference> {
        self.expect(&["TO"])?;
        self.sentence_named()
    }

    pub(super) fn sentence_named(&mut self) -> Parsed<Reference> {
        if !self.eat("SENTENCES") {
            self.expect(&["SENTENCE"])?;
        }
        self.reference()
    }

    /// What follows the first IF.
    pub(super) fn clauses(&mut self) -> Parsed<Kind> {
        let mut clauses = Vec::new();
        loop {
            let condition = self.condition()?;
            self.expect(&["JUMP"])?;
            clauses.push((condition, self.destination()?));
            if !self.eat("IF") {
                return Ok(Kind::If(clauses));
            }
        }
    }

    /// Absolute value signs on either side apply to both.
    fn condition(&mut self) -> Parsed<Condition> {
        let (left_barred, left) = (self.peek().is("|"), self.barred(Parser::operand)?);
        let relation = self.relation()?;
        let (right_barred, right) = (self.peek().is("|"), self.barred(Parser::operand)?);
        Ok(match left_barred || right_barred {
            true => Condition { left: left.abs(), relation, right: right.abs() },
            false => Condition { left, relation, right },
        })
    }

    fn relation(&mut self) -> Parsed<Relation> {
        let start = self.at;
        while ["<", "=", ">"].contains(&&*self.peek().text) {
            self.at += 1;
        }
        let signs: String = self.tokens[start..self.at].iter().map(|sign| &*sign.text).collect();
        Ok(match signs.as_str() {
            "<" => Relation::Less,
            "=" => Relation::Equal,
            ">" => Relation::Greater,
            "<=" | "=<" => Relation::LessOrEqual,
            ">=" | "=>" => Relation::GreaterOrEqual,
            "<>" | "><" => Relation::NotEqual,
            _ => {
                self.at = start;
                return self.expected("one or two of the signs <, = and >");
            }
        })
    }

    fn barred(&mut self, operand: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        if !self.eat("|") {
            return operand(self);
        }
        let inner = operand(self)?;
        if !self.eat("|") {
            return self.fail(13, "a closing `|` is missing");
        }
        Ok(inner.abs())
    }

    pub(super) fn vary(&mut self) -> Parsed<Kind> {
        let start = self.peek().span;
        let stepped = self.tokens[self.at..].iter().any(|token| token.is("("));
        let values = if stepped { self.steps()? } else { self.lists()? };
        let varied = match &values {
            Values::Steps(steps) => steps.len(),
            Values::Lists(lists) => lists.len(),
        };
        if varied > MOST_VARIED {
            return reject(start, "a VARY may have at most three variables", self.findings);
        }
        Ok(Kind::Vary(values, self.range()?))
    }

    fn steps(&mut self) -> Parsed<Values> {
        let mut steps = Vec::new();
        while steps.is_empty() || !self.at_range() {
            let (variable, initial) = (self.simple_variable()?, self.bound()?);
            self.expect(&["("])?;
            let step = self.bound()?;
            self.expect(&[")"])?;
            steps.push(Steps { variable, initial, step, limit: self.bound()? });
        }
        Ok(Values::Steps(steps))
    }

    fn bound(&mut self) -> Parsed<Expr> {
        self.barred(|parser| match parser.peek().is_name() && !parser.at_range() {
            true => parser.name().map(Expr::simple),
            false => parser.constant().map(Expr::Number),
        })
    }

    fn lists(&mut self) -> Parsed<Values> {
        let mut lists = vec![(self.name()?, Vec::new())];
        while self.peek().is_name() && !self.at_range() {
            lists.push((self.name()?, Vec::new()));
        }
        let (variables, mut count) = (lists.len(), 0);
        while count == 0 || !self.at_range() {
            lists[count % variables].1.push(self.constant()?);
            count += 1;
        }
        if count % variables != 0 {
            return self.reject(format!("{count} values do not make whole sets of {variables}"));
        }
        Ok(Values::Lists(lists))
    }

    fn at_range(&self) -> bool {
        ["SENTENCE", "SENTENCES", ""].contains(&&*self.peek().text)
    }
}
