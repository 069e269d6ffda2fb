//! Writes expressions as FORTRAN V.

use super::{Lifter, names};
use crate::diagnostic::Severity;
use crate::front::fortran::ast::{Expr, ExprKind, Mark, Mode, Name, Term};
use crate::front::fortran::lower::{Chain, reordered};
use crate::front::fortran::symbols::{Class, HOST};

impl Lifter<'_, '_> {
    pub fn expression(&mut self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Integer(digits) if self.mark == Mark::Boolean => self.octal(*digits),
            ExprKind::Integer(value) => value.to_string(),
            ExprKind::Real(digits) if self.mark == Mark::Double && digits.contains('E') => {
                digits.replace('E', "D")
            }
            ExprKind::Real(digits) if self.mark == Mark::Double => format!("{digits}D0"),
            ExprKind::Real(digits) => digits.clone(),
            ExprKind::Complex(real, imaginary) => format!("({real},{imaginary})"),
            ExprKind::Text(text) => {
                let why = "its words have other bits, and no word of ones follows them";
                self.findings
                    .add(Severity::Note, self.span, "text becomes Fieldata".into())
                    .help(why);
                format!("{}H{text}", text.len())
            }
            ExprKind::Name(name) => self.variable(name),
            ExprKind::Apply(name, subscripts) if !self.symbols.is_compound(HOST, expr) => {
                let subscripts: Vec<String> =
                    subscripts.iter().map(|it| self.subscript(it)).collect();
                format!("{}({})", self.variable(&name.text), subscripts.join(","))
            }
            ExprKind::Apply(name, args) => self.function(name, args),
            ExprKind::Brackets(inner) if self.mark == Mark::Boolean => self.expression(inner),
            ExprKind::Brackets(inner) => format!("({})", self.expression(inner)),
            ExprKind::Sum(terms) if self.mark == Mark::Boolean => self.boolean("OR", terms),
            ExprKind::Product(terms) if self.mark == Mark::Boolean => self.boolean("AND", terms),
            ExprKind::Sum(terms) => {
                let sign = |first, term: &Term| {
                    [[" + ", " - "], ["", "-"]][usize::from(first)][usize::from(term.is_inverse)]
                };
                let terms = terms.iter().enumerate();
                terms
                    .map(|(at, term)| {
                        format!("{}{}", sign(at == 0, term), self.operand(&term.expr))
                    })
                    .collect()
            }
            ExprKind::Product(terms) => self.product(terms),
            ExprKind::Power(base, exponent)
                if self.mode(exponent) == Mode::Real && self.may_be_negative(base) =>
            {
                self.change(
                    "ABS is put round the base of a power",
                    "a floating exponent lost the sign of its base",
                );
                format!("ABS({})**{}", self.expression(unbracketed(base)), self.operand(exponent))
            }
            ExprKind::Power(base, exponent) => {
                format!("{}**{}", self.operand(base), self.operand(exponent))
            }
            // The parser of FORTRAN II makes nothing else.
            _ => String::new(),
        }
    }

    /// A sign may not follow an operator.
    fn operand(&mut self, expr: &Expr) -> String {
        let text = self.expression(expr);
        if matches!(expr.kind, ExprKind::Sum(_)) { format!("({text})") } else { text }
    }

    pub fn list(&mut self, exprs: &[Expr]) -> String {
        exprs.iter().map(|expr| self.expression(expr)).collect::<Vec<_>>().join(", ")
    }

    /// A subscript or a limit, on which the card's mark has no effect.
    pub fn subscript(&mut self, expr: &Expr) -> String {
        let mark = std::mem::take(&mut self.mark);
        let text = self.expression(expr).replace(' ', "");
        self.mark = mark;
        text
    }

    pub fn variable(&mut self, name: &str) -> String {
        let is_external = self
            .symbols
            .get(HOST, name)
            .is_some_and(|it| matches!(it.class, Class::External) && !it.is_dummy);
        if is_external
            && !self.names.is_routine(name)
            && let Some(new) =
                names::successor(name).or_else(|| names::successor(&format!("{name}F")))
        {
            return self.renamed(name, new.into(), "FORTRAN V has its own names for the functions");
        }
        if let Some(mode) = self.widened.get(name).filter(|_| self.mark == Mark::None) {
            self.doubt(
                format!("{name} is now {mode} here too"),
                "on an ordinary card it stood for its first word",
            );
        }
        self.own(name)
    }

    pub fn own(&mut self, name: &str) -> String {
        let new = self.names.own(name);
        self.renamed(name, new, "FORTRAN V needs that name for a routine of its library")
    }

    fn renamed(&mut self, old: &str, new: String, why: &str) -> String {
        if new != old {
            self.change(format!("{old} becomes {new}"), why);
        }
        new
    }

    fn function(&mut self, Name { text, .. }: &Name, args: &[Expr]) -> String {
        let is_formula =
            self.symbols.get(HOST, text).is_some_and(|it| matches!(it.class, Class::Formula(_)));
        if let Some(new) =
            names::successor(text).filter(|_| !is_formula && !self.names.is_routine(text))
        {
            self.renamed(text, new.into(), "FORTRAN V has its own names for the functions");
            if let ("SQRT" | "ALOG" | "ALOG10", [only]) = (new, args)
                && self.may_be_negative(only)
            {
                self.change(
                    format!("ABS is put round the argument of {new}"),
                    "the 704's routine ignored the sign",
                );
                return format!("{new}(ABS({}))", self.expression(only));
            }
            return format!("{new}({})", self.list(args));
        }
        let why = "a final F marks no function in FORTRAN V";
        let new = match self.symbols.without_f(text).filter(|_| !self.names.is_routine(text)) {
            Some(stem) if is_formula => self.names.like(stem, text),
            Some(stem)
                if self.names.is_routine(stem)
                    || self.symbols.called_dummy(HOST, text).is_some() =>
            {
                self.names.own(stem)
            }
            _ => self.own(text),
        };
        let new =
            if self.symbols.without_f(text).is_some() { self.renamed(text, new, why) } else { new };
        let mode =
            self.widened.get(text).copied().unwrap_or(self.symbols.function_mode(HOST, text));
        if mode != self.symbols.mode_of(HOST, &new)
            && self.types.insert(new.clone(), mode).is_none()
        {
            self.change(
                format!("{new} is declared {mode}"),
                "its first letter would give it another type",
            );
        }
        format!("{new}({})", self.list(args))
    }

    /// Integer division cuts, so there the old compiler's order decides the result.
    fn product(&mut self, terms: &[Term]) -> String {
        if terms.iter().any(|term| term.is_implied) {
            self.change(
                "a * is put between two factors",
                "FORTRAN V has no implied multiplication",
            );
        }
        let mut order: Vec<usize> = (0..terms.len()).collect();
        if self.mode(&terms[0].expr) == Mode::Integer && terms.iter().any(|term| term.is_inverse) {
            order = reordered(Chain::Product, terms, |expr| self.symbols.is_compound(HOST, expr));
            if !order.is_sorted() {
                self.change(
                    "integer factors are put in a new order",
                    "the 704's compiler took them in that order",
                );
            }
        }
        let operator = |first: bool, term: &Term| {
            if first {
                ""
            } else if term.is_inverse {
                "/"
            } else {
                "*"
            }
        };
        let terms = order.into_iter().map(|position| &terms[position]).enumerate();
        terms
            .map(|(at, term)| format!("{}{}", operator(at == 0, term), self.operand(&term.expr)))
            .collect()
    }

    fn boolean(&mut self, function: &str, terms: &[Term]) -> String {
        let words = terms.iter().map(|term| {
            let word = self.expression(&term.expr);
            if term.is_inverse { format!("COMPL({word})") } else { word }
        });
        words.reduce(|left, right| format!("{function}({left},{right})")).unwrap_or_default()
    }

    fn octal(&mut self, digits: i64) -> String {
        let name = self.names.like("OCTAL", &format!("octal {digits}"));
        self.change(
            format!("the constant {digits} becomes {name}"),
            "FORTRAN V has octal constants only in DATA",
        );
        self.octals.insert(digits, name.clone());
        name
    }

    /// FORTRAN II mixes no modes, so any operand tells.
    fn mode(&self, expr: &Expr) -> Mode {
        match &expr.kind {
            ExprKind::Integer(_) => Mode::Integer,
            ExprKind::Apply(name, _) if self.symbols.is_compound(HOST, expr) => {
                self.symbols.function_mode(HOST, &name.text)
            }
            ExprKind::Name(text) | ExprKind::Apply(Name { text, .. }, _) => {
                self.symbols.mode_of(HOST, text)
            }
            ExprKind::Brackets(inner) | ExprKind::Power(inner, _) => self.mode(inner),
            ExprKind::Sum(terms) | ExprKind::Product(terms) => self.mode(&terms[0].expr),
            _ => Mode::Real,
        }
    }

    fn may_be_negative(&self, expr: &Expr) -> bool {
        match &expr.kind {
            _ if self.mark == Mark::Complex => false,
            ExprKind::Real(_) => false,
            ExprKind::Apply(name, _) => !matches!(&*name.text, "ABSF" | "SQRTF" | "EXPF" | "DIMF"),
            ExprKind::Brackets(inner) => self.may_be_negative(inner),
            ExprKind::Power(base, exponent) => {
                self.mode(exponent) == Mode::Integer
                    && exponent.constant().is_none_or(|it| it % 2 != 0)
                    && self.may_be_negative(base)
            }
            ExprKind::Sum(terms) => {
                terms.iter().any(|it| it.is_inverse || self.may_be_negative(&it.expr))
            }
            ExprKind::Product(terms) => match &terms[..] {
                [one, other]
                    if one.expr.name().is_some() && one.expr.name() == other.expr.name() =>
                {
                    false
                }
                _ => terms.iter().any(|it| self.may_be_negative(&it.expr)),
            },
            _ => true,
        }
    }
}

fn unbracketed(expr: &Expr) -> &Expr {
    if let ExprKind::Brackets(inner) = &expr.kind { inner } else { expr }
}
