//! Equations (chapter II), and the operands of control sentences.
//!
//! Call words and exponents bind first, then `*` and `/`, then `+` and `-`; each from the left.

use relict_runtime::machine::univac2::Real;
use relict_runtime::mathmatic::tape;

use super::super::ast::{Expr, Kind, Name, Variable};
use super::super::library;
use super::{Parsed, Parser, WORD, reject};
use crate::ir::{Binary, Lead};

/// The original's "system restriction 03".
const MOST_OPERATIONS: usize = 100;

impl Parser<'_> {
    pub(super) fn equation(&mut self) -> Parsed<Kind> {
        if self.peek().is_number() {
            return self.fail(11, "the left side of an equation must be a variable");
        }
        let variable = self.variable()?;
        let (span, spaced) = (self.peek().span, self.peek().spaced && self.ahead(1).spaced);
        self.expect(&["="])?;
        if !spaced {
            self.findings.warning(span, "blanks should surround the equal sign").numbered(4);
        }
        let value = self.sum()?;
        match self.peek().text.as_str() {
            "" => Ok(Kind::Equation(variable, value)),
            ")" => self.fail(12, "this parenthesis closes none"),
            "|" => self.fail(13, "this absolute value sign has no partner"),
            _ => self.expected("an operation sign"),
        }
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let mut sum = self.product()?;
        let signs = [("+", Binary::Add(Lead::Left)), ("-", Binary::Subtract(Lead::Left))];
        while let Some(operator) = self.operator(signs)? {
            sum = Expr::binary(operator, sum, self.product()?);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed<Expr> {
        let mut product = self.signed(Parser::power)?;
        while let Some(operator) =
            self.operator([("*", Binary::Multiply), ("/", Binary::Divide)])?
        {
            product = match (operator, product, self.signed(Parser::power)?) {
                (Binary::Multiply, Expr::Number(left), Expr::Number(right))
                    if let Ok(value) = (left * right).0
                        && is_power_of_ten(right) =>
                {
                    Expr::Number(value)
                }
                (_, left, right) => Expr::binary(operator, left, right),
            };
        }
        Ok(product)
    }

    fn operator(&mut self, signs: [(&str, Binary); 2]) -> Parsed<Option<Binary>> {
        let found = signs.into_iter().find(|(sign, _)| self.peek().is(sign));
        found.map(|(_, operator)| self.operation().map(|()| operator)).transpose()
    }

    /// The manual never shows a sign without a left operand, but its meaning is plain.
    fn signed(&mut self, operand: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        if self.eat("-") {
            return operand(self).map(Expr::negated);
        }
        self.eat("+");
        operand(self)
    }

    fn power(&mut self) -> Parsed<Expr> {
        let mut base = self.primary()?;
        loop {
            if let Some(function) = library::infix(&self.peek().text) {
                self.operation()?;
                base = Expr::Function(function, vec![base, self.signed(Parser::primary)?]);
            } else if self.peek().is("^") {
                self.operation()?;
                base = self.exponent(base)?;
            } else {
                return Ok(base);
            }
        }
    }

    /// What follows `^`: an integer, a decimal, or a fraction in parentheses.
    fn exponent(&mut self, base: Expr) -> Parsed<Expr> {
        let enclosed = self.eat("(");
        let start = self.peek().span;
        let value = self.signed_number()?;
        let divisor = if enclosed && self.eat("/") { Some(self.number()?) } else { None };
        if enclosed {
            self.close_with(")", 12)?;
        }
        Ok(match (whole(value), divisor.map(whole)) {
            (Some(n), None) => match (&base, Real::parse(&format!("1E{n}"))) {
                (&Expr::Number(ten), Some(power)) if whole(ten) == Some(10) => Expr::Number(power),
                _ => Expr::Function(&library::POWER, vec![base, Expr::Count(n)]),
            },
            (None, None) => Expr::Function(&library::POW, vec![base, Expr::Number(value)]),
            (Some(n), Some(Some(order @ 1..))) => {
                let args = vec![base, Expr::Count(n), Expr::Count(order)];
                Expr::Function(&library::FRACTIONAL_POWER, args)
            }
            _ => {
                let message = "a fraction as an exponent is an integer over a positive integer";
                return reject(start, message, self.findings);
            }
        })
    }

    fn primary(&mut self) -> Parsed<Expr> {
        if let Some(function) = library::prefix(&self.peek().text) {
            self.operation()?;
            return Ok(Expr::Function(function, vec![self.signed(Parser::primary)?]));
        } else if self.eat("(") {
            let inner = self.nested()?;
            return self.close_with(")", 12).map(|()| inner);
        } else if self.eat("|") {
            let inner = self.nested()?;
            return self.close_with("|", 13).map(|()| inner.abs());
        } else if self.peek().is_number() {
            if self.ahead(1).is("(") && !self.ahead(1).spaced {
                return self.fail(15, "a number cannot have subscripts, and a product needs `*`");
            }
            return self.number().map(Expr::Number);
        } else if !self.peek().is_name() || library::infix(&self.peek().text).is_some() {
            return self.expected("a variable or a number");
        }
        let after = self.ahead(1);
        let is_argument = after.is_name() || after.is_number() || after.is("(");
        if is_argument && after.spaced && library::infix(&after.text).is_none() {
            let message = format!("`{}` is not a functional call word", self.peek().text);
            return self.fail(8, message + ", and no operation sign follows it");
        }
        self.variable().map(Expr::Variable)
    }

    fn nested(&mut self) -> Parsed<Expr> {
        if self.depth == MOST_OPERATIONS {
            return self.reject(format!("parentheses may be at most {MOST_OPERATIONS} deep"));
        }
        self.depth += 1;
        let inner = self.sum()?;
        self.depth -= 1;
        Ok(inner)
    }

    fn close_with(&mut self, sign: &str, print_out: u32) -> Parsed<()> {
        if self.eat(sign) {
            Ok(())
        } else if self.peek().is_name() || self.peek().is_number() || self.peek().is("(") {
            self.expected(&format!("an operation sign or `{sign}`"))
        } else {
            self.fail(print_out, format!("a closing `{sign}` is missing"))
        }
    }

    /// Passes an operation sign, a call word or `^`.
    fn operation(&mut self) -> Parsed<()> {
        if self.operations == MOST_OPERATIONS {
            return self
                .reject(format!("an equation may have at most {MOST_OPERATIONS} operations"));
        }
        self.operations += 1;
        self.at += 1;
        Ok(())
    }

    fn variable(&mut self) -> Parsed<Variable> {
        let name = self.name()?;
        let mut subscripts = Vec::new();
        if self.eat("(") {
            subscripts.push(self.nested()?);
            while self.eat(",") {
                subscripts.push(self.nested()?);
            }
            self.close_with(")", 12)?;
        }
        Ok(Variable { name, subscripts })
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        let text = self.peek().text.clone();
        if !self.peek().is_name() || text.contains('.') {
            self.expected("a variable")
        } else if text.len() > WORD {
            self.fail(14, format!("the name {text} has more than {WORD} characters"))
        } else if library::prefix(&text).or(library::infix(&text)).is_some() {
            self.reject(format!("{text} is a functional call word, and cannot name a variable"))
        } else {
            Ok(Name { text, span: self.next().span })
        }
    }

    /// A variable in a sentence that allows no subscripts.
    pub(super) fn simple_variable(&mut self) -> Parsed<Name> {
        let name = self.name()?;
        if self.peek().is("(") {
            return self.reject(format!("{} cannot have subscripts in this sentence", name.text));
        }
        Ok(name)
    }

    /// A constant, or a variable with or without subscripts.
    pub(super) fn operand(&mut self) -> Parsed<Expr> {
        self.operations = 0;
        match self.peek().is_name() {
            true => self.variable().map(Expr::Variable),
            false => self.constant().map(Expr::Number),
        }
    }

    /// A number of a control sentence: an integer, a decimal, a fraction or a power of ten form.
    pub(super) fn constant(&mut self) -> Parsed<Real> {
        let (first, mut value) = (self.at, self.signed_number()?);
        if self.eat("/") {
            let Ok(quotient) = (value / self.number()?).0 else {
                return reject(self.tokens[first].span, "this fraction is infinite", self.findings);
            };
            value = quotient;
        } else if self.peek().is("*") || self.peek().is("^") {
            while !self.peek().spaced
                && !["(", ")", "|", "<", "=", ">"].contains(&&*self.peek().text)
            {
                self.at += 1;
            }
            let text: String = self.tokens[first..self.at].iter().map(|t| &*t.text).collect();
            let Some(scaled) = tape::number(&text) else {
                self.at = first;
                return self
                    .fail(16, format!("`{text}` is not in power of ten form, as 2.5*10^-3"));
            };
            value = scaled;
        }
        Ok(value)
    }

    fn signed_number(&mut self) -> Parsed<Real> {
        if self.eat("-") {
            return self.number().map(|number| -number);
        }
        self.eat("+");
        self.number()
    }

    fn number(&mut self) -> Parsed<Real> {
        let text = self.peek().text.clone();
        if self.peek().is_name() && self.tokens[self.at - 1].is("^") {
            return self.fail(16, "an exponent must be a number; POW takes a variable");
        } else if !self.peek().is_number() {
            return self.expected("a number");
        }
        let Some(number) = tape::number(&text) else {
            let number = if text.contains('.') { 10 } else { 8 };
            return self.fail(number, format!("`{text}` is not a number; a product needs `*`"));
        };
        if text.replace('.', "").trim_matches('0').len() > 11 {
            return self.fail(14, format!("{text} has more than eleven significant digits"));
        }
        self.at += 1;
        Ok(number)
    }
}

fn whole(number: Real) -> Option<i64> {
    if number == Real::default() { Some(0) } else { number.fix().0.ok() }
}

fn is_power_of_ten(number: Real) -> bool {
    number.words()[0].to_string() == "010000000000"
}
