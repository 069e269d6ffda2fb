//! DEFINE and MODE STRUCTURE.

use std::cmp::Ordering;

use super::precedence::Arity;
use super::{Parsed, Parser};
use crate::front::mad::ast::{ModeStructure, Operation, Order, Sequence};
use crate::front::mad::layout::Char;
use crate::front::mad::token::Fallible;

impl Parser<'_> {
    /// What follows DEFINE UNARY OPERATOR or DEFINE BINARY OPERATOR.
    pub fn define(&mut self, arity: Arity) -> Fallible<Parsed> {
        let operator = self.any_operator()?;
        self.scan.expect(",")?;
        // Programs that MIT's compiler accepted have this spelling.
        if !self.scan.eat("PRECIDENCE") {
            self.scan.expect("PRECEDENCE")?;
        }
        let sides = [
            ("SAME AS", Ordering::Equal),
            ("HIGHER THAN", Ordering::Greater),
            ("LOWER THAN", Ordering::Less),
        ];
        let side = sides.into_iter().find(|(words, _)| self.scan.eat(words));
        let (_, side) =
            side.ok_or_else(|| self.scan.expected("SAME AS, HIGHER THAN or LOWER THAN"))?;
        let (start, other) = (self.scan.span(), self.any_operator()?);
        if !self.precedences.define(operator, arity, side, &other) {
            return Err(self
                .scan
                .findings
                .error(self.scan.since(start), format!("there is no operator {other}"))
                .into());
        }
        Ok(Parsed::Declarations(Vec::new()))
    }

    pub fn mode_structure(&mut self, sequence: Option<&[Vec<Char>]>) -> Fallible<ModeStructure> {
        let start = self.scan.span();
        let operation = self.operation()?;
        let result = self.scan.eat("TO").then(|| self.scan.mode_number()).transpose()?;
        let span = self.scan.since(start);
        let code = match sequence {
            _ if self.scan.eat(", SAME SEQUENCE AS") => Sequence::SameAs(self.operation()?),
            Some(lines) if result.is_some() => {
                Sequence::Own(lines.iter().map(|line| order(line)).collect())
            }
            Some(_) => return Err(self.scan.expected("TO and the mode of the result")),
            None => {
                return Err(self
                    .scan
                    .findings
                    .error(span, "this MODE STRUCTURE has no sequence")
                    .into());
            }
        };
        Ok(ModeStructure { operation, result, code })
    }

    fn operation(&mut self) -> Fallible<Operation> {
        let binary = self.scan.peek().is_some_and(|first| first.is_ascii_digit());
        let left = binary.then(|| self.scan.mode_number()).transpose()?;
        Ok(Operation { left, operator: self.any_operator()?, right: self.scan.mode_number()? })
    }

    fn any_operator(&mut self) -> Fallible<String> {
        let operator = self.scan.operator().or_else(|| self.scan.sees("=").then(|| "=".into()));
        let operator = operator.ok_or_else(|| self.scan.expected("an operator"))?;
        self.scan.eat(&operator);
        Ok(operator)
    }
}

/// Whatever follows the address is a comment.
fn order(line: &[Char]) -> Order {
    let mut fields = line.split(|char| char.value == ' ').filter(|field| !field.is_empty());
    let (operation, address) =
        (fields.next().unwrap_or_default(), fields.next().unwrap_or_default());
    let text = |field: &[Char]| field.iter().map(|char| char.value).collect();
    let span =
        operation.iter().chain(address).map(|char| char.span).reduce(|start, next| start.to(next));
    Order { operation: text(operation), address: text(address), span: span.unwrap_or_default() }
}
