//! The statements that declare.

use super::Parser;
use crate::front::fortran::ast::{
    BodyKind, DataSet, Declarator, Expr, ExprKind, Heading, Item, Kind, LABEL_DUMMY, Mode, Name,
    Term,
};
use crate::front::fortran::layout::QUOTED;
use crate::front::fortran::slip::{Fallible, slip};

const TYPES: [(&str, Mode); 5] = [
    ("INTEGER", Mode::Integer),
    ("REAL", Mode::Real),
    ("DOUBLE PRECISION", Mode::Double),
    ("COMPLEX", Mode::Complex),
    ("LOGICAL", Mode::Logical),
];

impl Parser<'_> {
    pub fn heading(&mut self) -> Fallible<Heading> {
        let name = self.at.name()?;
        if self.at.is_at_end() || self.at.take("()") {
            return Ok(Heading { name, dummies: Vec::new() });
        }
        Ok(Heading { name, dummies: self.bracketed(|this| this.list(Self::dummy))? })
    }

    fn dummy(&mut self) -> Fallible<Name> {
        let start = self.at.position;
        if !self.at.take("$") && !self.at.take("*") {
            return self.at.name();
        }
        self.only_five(start, "labels as arguments")?;
        Ok(Name { text: LABEL_DUMMY.into(), span: self.at.since(start) })
    }

    /// What follows PROGRAM or BLOCK DATA.
    pub fn unit_name(&mut self, kind: BodyKind) -> Fallible<Kind> {
        let name = match kind {
            BodyKind::BlockData if self.at.is_at_end() => {
                Name { text: "BLOCK DATA".into(), span: self.at.since(0) }
            }
            _ => self.at.name()?,
        };
        Ok(Kind::Heading(kind, Heading { name, dummies: Vec::new() }))
    }

    /// A name without subscripts.
    pub fn variable(&mut self) -> Fallible<Expr> {
        let Name { text, span } = self.declared_name()?;
        Ok(Expr { kind: ExprKind::Name(text), span })
    }

    fn declared_name(&mut self) -> Fallible<Name> {
        let name = self.at.name()?;
        if self.parameters.contains_key(&name.text) {
            return slip(name.span, format!("{} is a PARAMETER, and not a variable", name.text));
        }
        Ok(name)
    }

    pub fn typed(&mut self, mode: Mode) -> Fallible<Kind> {
        let mode = self.sized(mode)?;
        let mut ahead = self.at;
        if ahead.take("FUNCTION") && ahead.sees_letter() {
            self.at = ahead;
            return Ok(Kind::Heading(BodyKind::Function(Some(mode)), self.heading()?));
        }
        self.declare(Some(mode))
    }

    /// Takes a length in bytes, which decks from IBM's System/360 have.
    fn sized(&mut self, mode: Mode) -> Fallible<Mode> {
        let start = self.at.position;
        if !self.at.take("*") {
            return Ok(mode);
        }
        match (mode, &*self.at.digits()) {
            (Mode::Real, "8") => Ok(Mode::Double),
            (Mode::Integer | Mode::Real | Mode::Logical, "4") | (Mode::Complex, "8") => Ok(mode),
            (_, length) => slip(self.at.since(start), format!("the 1108 has no {mode}*{length}")),
        }
    }

    pub fn declare(&mut self, mode: Option<Mode>) -> Fallible<Kind> {
        let (mut declarators, mut sets) = (Vec::new(), Vec::new());
        loop {
            let declarator = self.declarator()?;
            if self.at.sees("/") {
                let Name { text, span } = declarator.name.clone();
                sets.push(
                    self.values(vec![Item::Single(Expr { kind: ExprKind::Name(text), span })])?,
                );
            }
            declarators.push(declarator);
            if !self.at.take(",") || self.at.is_at_end() {
                return Ok(Kind::Declare(mode, declarators, sets));
            }
        }
    }

    fn declarator(&mut self) -> Fallible<Declarator> {
        let name = self.declared_name()?;
        let bounds = |this: &mut Self| this.list(Self::expression);
        let bounds = if self.at.sees("(") { self.bracketed(bounds)? } else { Vec::new() };
        Ok(Declarator { name, bounds })
    }

    pub fn common(&mut self) -> Fallible<Kind> {
        let (mut members, mut block) = (Vec::new(), String::new());
        loop {
            let start = self.at.position;
            if self.at.take("/") {
                block = if self.at.sees("/") { String::new() } else { self.at.name()?.text };
                self.at.expect("/")?;
                self.only_five(start, "named COMMON")?;
            }
            members.push((block.clone(), self.declarator()?));
            if !self.at.take(",") && !self.at.sees("/") {
                return Ok(Kind::Common(members));
            }
        }
    }

    pub fn equivalence(&mut self) -> Fallible<Kind> {
        Ok(Kind::Equivalence(self.list(|this| this.bracketed(|this| this.list(Self::reference)))?))
    }

    pub fn implicit(&mut self) -> Fallible<Kind> {
        let rules = self.list(|this| {
            let Some(&(_, mode)) = TYPES.iter().find(|(words, _)| this.take_words(words)) else {
                return this.at.expected("a type");
            };
            let mode = this.sized(mode)?;
            this.bracketed(|this| {
                this.list(|this| {
                    let start = this.at.position;
                    let first = this.letter()?;
                    let last = if this.at.take("-") { this.letter()? } else { first };
                    if last < first {
                        return slip(this.at.since(start), "these letters are not in order");
                    }
                    Ok((mode, first..=last))
                })
            })
        })?;
        Ok(Kind::Implicit(rules.into_iter().flatten().collect()))
    }

    fn letter(&mut self) -> Fallible<u8> {
        let name = self.at.name()?;
        match name.text.as_bytes() {
            &[letter] => Ok(letter),
            _ => slip(name.span, "a single letter should come here"),
        }
    }

    pub fn parameter(&mut self) -> Fallible<Kind> {
        let all = |this: &mut Self| {
            this.list(|this| {
                let name = this.at.name()?;
                this.at.expect("=")?;
                let value = this.constant()?;
                match this.parameters.insert(name.text.clone(), value) {
                    Some(other) if other != value => {
                        slip(name.span, format!("the PARAMETER {} is already {other}", name.text))
                    }
                    _ => Ok(()),
                }
            })
        };
        if self.at.sees("(") { self.bracketed(all) } else { all(self) }.map(|_| Kind::Passive)
    }

    pub fn define(&mut self) -> Fallible<Kind> {
        let definition = |this: &mut Self| {
            let defined = this.reference()?;
            this.at.expect("=")?;
            Ok((defined, this.expression()?))
        };
        Ok(Kind::Define(self.list(definition)?))
    }

    pub fn namelist(&mut self) -> Fallible<Kind> {
        let mut groups = Vec::new();
        while groups.is_empty() || !self.at.is_at_end() {
            self.at.expect("/")?;
            let name = self.at.name()?;
            self.at.expect("/")?;
            groups.push((name, self.list(Self::declared_name)?));
        }
        Ok(Kind::Namelist(groups))
    }

    pub fn format(&mut self) -> Fallible<Kind> {
        let Some(after) = self.at.after_brackets() else { return self.at.expected("`(`") };
        if !after.is_at_end() {
            return after.expected("the end of the FORMAT");
        } else if self.card.label.is_none() {
            return slip(self.at.since(0), "a FORMAT needs a label");
        }
        let has_text = self.at.rest().iter().any(|&byte| byte >= QUOTED);
        let text = self.card.spelt(self.at.position);
        self.at = after;
        Ok(Kind::Format { text, has_text })
    }

    pub fn data(&mut self) -> Fallible<Kind> {
        let mut sets = Vec::new();
        while sets.is_empty() || !self.at.is_at_end() {
            let items = self.items(Self::reference)?;
            sets.push(self.values(items)?);
            self.at.take(",");
        }
        Ok(Kind::Data(sets))
    }

    fn values(&mut self, items: Vec<Item>) -> Fallible<DataSet> {
        let start = self.at.position;
        self.at.expect("/")?;
        let values = self.list(|this| {
            let first = this.value()?;
            if !this.at.take("*") {
                return Ok((1, first));
            }
            match first.constant() {
                Some(count @ 1..) => Ok((count, this.value()?)),
                _ => slip(first.span, "a value is repeated a positive whole number of times"),
            }
        })?;
        self.at.expect("/")?;
        self.only_five(start, "first values in declarations")?;
        Ok(DataSet { items, values, span: self.at.since(start) })
    }

    fn value(&mut self) -> Fallible<Expr> {
        let start = self.at.position;
        let is_inverse = self.sign() == Some(true);
        let mut expr = self.primary()?;
        if let Some(digits) = expr.name().and_then(|name| name.strip_prefix('O')) {
            match u64::from_str_radix(digits, 8) {
                Ok(bits) if bits < 1 << 36 => expr.kind = ExprKind::Octal(bits),
                _ => return slip(expr.span, "an octal constant has at most 12 digits, of 0 to 7"),
            }
        }
        if !is_inverse {
            return Ok(expr);
        }
        Ok(self.made(start, ExprKind::Sum(vec![Term { is_inverse, is_implied: false, expr }])))
    }
}
