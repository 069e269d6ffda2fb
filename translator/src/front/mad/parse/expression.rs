//! Expressions and lists.

use super::Parser;
use super::precedence::Arity;
use crate::front::mad::ast::{Expr, ExprKind, Item, Iteration};
use crate::front::mad::preset;
use crate::front::mad::token::{Fallible, Reported};
use crate::source::Span;

impl Parser<'_> {
    pub fn expression(&mut self) -> Fallible<Expr> {
        self.operations(0)
    }

    /// An expression whose outermost binary operators are of level `least` or tighter.
    fn operations(&mut self, least: usize) -> Fallible<Expr> {
        let start = self.scan.span();
        let mut left = self.operand()?;
        while let Some(operator) = self.scan.operator() {
            let level = self.level(&operator, Arity::Binary)?;
            if level < least {
                break;
            }
            self.scan.eat(&operator);
            let right = self.nested(|this| this.operations(level + 1))?;
            left = self.node(ExprKind::Binary(operator, Box::new(left), Box::new(right)), start)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Fallible<Expr> {
        let start = self.scan.span();
        if let Some(operator) = self.scan.operator() {
            let level = self.level(&operator, Arity::Unary)?;
            self.scan.eat(&operator);
            let operand = self.nested(|this| this.operations(level + 1))?;
            return if operator == "+" {
                Ok(operand)
            } else {
                self.node(ExprKind::Unary(operator, Box::new(operand)), start)
            };
        }
        if self.scan.sees_constant() {
            let constant = self.scan.constant()?;
            return self.node(ExprKind::Constant(constant), start);
        }
        if self.scan.sees("(") {
            return self.parenthesised(Self::expression);
        }
        if !self.scan.peek().is_some_and(|first| first.is_ascii_alphabetic()) {
            return Err(self.scan.expected("an operand"));
        }
        self.named(start)
    }

    /// A variable, an element, a function's name or a call.
    fn named(&mut self, start: Span) -> Fallible<Expr> {
        let name = self.scan.name()?;
        let (kind, callable) = if self.scan.eat_point() {
            (ExprKind::FunctionName(name), true)
        } else if self.scan.sees("(") {
            let subscripts = self.parenthesised(|this| this.list(Self::expression))?;
            (ExprKind::Designator(name, subscripts), self.scan.eat_point())
        } else {
            (ExprKind::Designator(name, Vec::new()), false)
        };
        let named = self.node(kind, start)?;
        let args = match (callable, &named.kind) {
            (true, _) if self.scan.eat("()") => Vec::new(),
            (true, _) if self.scan.sees("(") => self.parenthesised(Self::items)?,
            (true, ExprKind::Designator(..)) => Vec::new(),
            _ => return Ok(named),
        };
        self.node(ExprKind::Call(Box::new(named), args), start)
    }

    pub fn items(&mut self) -> Fallible<Vec<Item>> {
        Ok(self.list(Self::item)?.into_iter().flat_map(word_by_word).collect())
    }

    fn item(&mut self) -> Fallible<Item> {
        let open = self.scan.span();
        if self.scan.sees("(") && self.sees_iteration() && self.scan.eat("(") {
            return self.closed(open, |this| {
                let iteration = this.iteration()?;
                this.scan.expect(",")?;
                Ok(Item::Iterated(Box::new(iteration), this.items()?))
            });
        }
        let first = self.expression()?;
        if self.eat_ellipsis() {
            Ok(Item::Block(first, self.expression()?))
        } else {
            Ok(Item::Single(first))
        }
    }

    /// Whether the parenthesis that comes next opens with `variable =`.
    fn sees_iteration(&self) -> bool {
        let mut depth = 0;
        let mut outside_subscript = self.scan.rest().skip(1).filter(|&char| {
            depth += i32::from(char == '(') - i32::from(char == ')');
            depth < 0 || (depth == 0 && char != ')')
        });
        outside_subscript.find(|char| !char.is_ascii_alphanumeric()) == Some('=')
    }

    /// `...`, with or without a comma on each side.
    pub fn eat_ellipsis(&mut self) -> bool {
        let seen = self.scan.eat("...") || self.scan.eat(",...");
        if seen {
            self.scan.eat(",");
        }
        seen
    }

    pub fn iteration(&mut self) -> Fallible<Iteration> {
        let variable = self.expression()?;
        let mut after = |mark| self.scan.expect(mark).and_then(|()| self.expression());
        Ok(Iteration { start: after("=")?, step: after(",")?, until: after(",")?, variable })
    }

    fn level(&mut self, operator: &str, arity: Arity) -> Fallible<usize> {
        self.precedences.level(operator, arity).ok_or_else(|| self.misplaced(operator, arity))
    }

    fn misplaced(&mut self, operator: &str, arity: Arity) -> Reported {
        let message = match arity {
            Arity::Unary if self.precedences.level(operator, Arity::Binary).is_some() => {
                format!("`{operator}` has no operand on its left")
            }
            Arity::Binary if self.precedences.level(operator, Arity::Unary).is_some() => {
                format!("`{operator}` takes no operand on its left")
            }
            _ => format!("there is no operator {operator}"),
        };
        let start = self.scan.span();
        self.scan.eat(operator);
        self.scan.findings.error(self.scan.since(start), message).into()
    }

    fn node(&mut self, kind: ExprKind, start: Span) -> Fallible<Expr> {
        let expr = Expr::new(kind, self.scan.since(start));
        self.check_depth(expr.depth).map(|()| expr)
    }
}

/// In a list a long string stands for its words in turn, as it does in VECTOR VALUES.
fn word_by_word(item: Item) -> Vec<Item> {
    let Item::Single(Expr { kind: ExprKind::Constant(constant), span, .. }) = &item else {
        return vec![item];
    };
    let single = |word| Item::Single(Expr::new(ExprKind::Constant(word), *span));
    preset::words(constant).into_iter().map(single).collect()
}
