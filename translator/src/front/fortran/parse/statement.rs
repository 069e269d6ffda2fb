//! Tells what kind a statement is, and parses those that steer control.

use super::Parser;
use crate::front::fortran::Version;
use crate::front::fortran::ast::{BodyKind, ExprKind, Indicator, Kind, Label, Mode, Motion, Range};
use crate::front::fortran::slip::{Fallible, slip, slip_with_help};
use crate::front::spelling;

type Rule = fn(&mut Parser) -> Fallible<Kind>;

/// The statements of both versions. A word comes before any shorter one that it begins with.
const SHARED: &[(&str, Rule)] = &[
    ("CONTINUE", |_| Ok(Kind::Continue)),
    ("GO TO", |p| p.go_to()),
    ("CALL", |p| p.call()),
    ("RETURN", |p| p.return_to_caller()),
    ("FORMAT", |p| p.format()),
    ("ASSIGN", |p| p.assign_label()),
    ("IF ACCUMULATOR OVERFLOW", |p| p.test(Indicator::Accumulator)),
    ("IF QUOTIENT OVERFLOW", |p| p.test(Indicator::Quotient)),
    ("IF DIVIDE CHECK", |p| p.test(Indicator::DivideCheck)),
    ("SENSE LIGHT", |p| Ok(Kind::SenseLight(p.expression()?))),
    ("PAUSE", |p| Ok(Kind::Pause(p.message()?))),
    ("STOP EDIT", |p| p.advice(Kind::Passive)),
    ("STOP", |p| p.message().map(|_| Kind::Stop)),
    ("READ INPUT TAPE", |p| p.formatted_tape().map(super::transmit::input)),
    ("READ TAPE", |p| p.binary_tape().map(super::transmit::input)),
    ("READ DRUM", |p| p.drum().map(super::transmit::input)),
    ("READ", |p| p.read().map(super::transmit::input)),
    ("WRITE OUTPUT TAPE", |p| p.formatted_tape().map(Kind::Transmit)),
    ("WRITE TAPE", |p| p.binary_tape().map(Kind::Transmit)),
    ("WRITE DRUM", |p| p.drum().map(Kind::Transmit)),
    ("WRITE", |p| p.with_controls().map(Kind::Transmit)),
    ("PRINT", |p| p.print().map(Kind::Transmit)),
    ("PUNCH", |p| p.punch().map(Kind::Transmit)),
    ("REWIND", |p| Ok(Kind::Move(Motion::Rewind, p.expression()?))),
    ("BACKSPACE", |p| Ok(Kind::Move(Motion::Backspace, p.expression()?))),
    ("END FILE", |p| Ok(Kind::Move(Motion::EndFile, p.expression()?))),
    ("END", |p| p.end()),
    ("DIMENSION", |p| p.declare(None)),
    ("COMMON", |p| p.common()),
    ("EQUIVALENCE", |p| p.equivalence()),
    ("FREQUENCY", |p| p.advice(Kind::Frequency)),
    ("SUBROUTINE", |p| Ok(Kind::Heading(BodyKind::Subroutine, p.heading()?))),
    ("FUNCTION", |p| Ok(Kind::Heading(BodyKind::Function(None), p.heading()?))),
];

const ONLY_FIVE: &[(&str, Rule)] = &[
    ("INTEGER", |p| p.typed(Mode::Integer)),
    ("REAL", |p| p.typed(Mode::Real)),
    ("DOUBLE PRECISION", |p| p.typed(Mode::Double)),
    ("COMPLEX", |p| p.typed(Mode::Complex)),
    ("LOGICAL", |p| p.typed(Mode::Logical)),
    ("DATA", |p| p.data()),
    ("EXTERNAL", |p| Ok(Kind::External(p.list(|p| p.at.name())?))),
    ("IMPLICIT", |p| p.implicit()),
    ("PARAMETER", |p| p.parameter()),
    ("DEFINE", |p| p.define()),
    ("NAMELIST", |p| p.namelist()),
    ("ENTRY", |p| Ok(Kind::Entry(p.heading()?))),
    ("ENCODE", |p| p.storage().map(Kind::Transmit)),
    ("DECODE", |p| p.storage().map(super::transmit::input)),
    ("BLOCK DATA", |p| p.unit_name(BodyKind::BlockData)),
    ("PROGRAM", |p| p.unit_name(BodyKind::Main)),
    ("COMPILER", |p| slip(p.at.since(0), "what the options of COMPILER do is not known")),
    ("ABNORMAL", |p| p.advice(Kind::Passive)),
    ("START EDIT", |p| p.advice(Kind::Passive)),
];

/// Statements that are rejected by name.
const FORTRAN_77: &[&str] = &[
    "CHARACTER",
    "THEN",
    "ELSE",
    "END IF",
    "END DO",
    "DO WHILE",
    "OPEN",
    "CLOSE",
    "INQUIRE",
    "SAVE",
    "INTRINSIC",
];

impl Parser<'_> {
    pub fn statement(&mut self) -> Fallible<Kind> {
        let start = self.at.position;
        let mut ahead = self.at;
        if ahead.take("IF") && ahead.after_brackets().is_some_and(|after| !after.sees("=")) {
            self.at = ahead;
            return self.conditional(start);
        }
        if let Some(value) = self.at.after(b'=') {
            let mut ahead = self.at;
            if ahead.take("DO") && value.after(b',').is_some() {
                self.at = ahead;
                return self.do_loop();
            }
            // No name has more than six characters.
            let mut ahead = self.at;
            if !((ahead.take("PARAMETER") || ahead.take("DEFINE")) && ahead.sees_letter()) {
                let target = self.reference()?;
                self.at.expect("=")?;
                return Ok(Kind::Assign(target, self.expression()?));
            }
        }
        if let Some(word) = FORTRAN_77.iter().find(|word| self.take_words(word)) {
            let message = format!("{word} is from a later FORTRAN than {}", self.version);
            return slip(self.at.since(start), message);
        }
        if let Some((_, rule)) = SHARED.iter().find(|(words, _)| self.take_words(words)) {
            return rule(self);
        }
        if let Some((words, rule)) = ONLY_FIVE.iter().find(|(words, _)| self.take_words(words)) {
            self.only_five(start, &format!("{words} statement"))?;
            return rule(self);
        }
        self.unknown()
    }

    pub fn take_words(&mut self, words: &str) -> bool {
        let mut ahead = self.at;
        let found = words.as_bytes().first() == ahead.rest().first()
            && words.split(' ').all(|word| ahead.take(word));
        if found {
            self.at = ahead;
        }
        found
    }

    fn unknown(&mut self) -> Fallible<Kind> {
        let start = self.at.position;
        let text = self.at.take_rest();
        let is_near = |words: &&str| {
            let word = words.replace(' ', "");
            let lengths = word.len() - 1..=word.len() + 1;
            let mut beginnings = lengths.filter_map(|length| text.get(..length));
            word.len() > 3 && beginnings.any(|begun| spelling::distance(begun, &word) == 1)
        };
        let message = format!("this is not a statement of {}", self.version);
        match SHARED.iter().chain(ONLY_FIVE).map(|rule| rule.0).find(is_near) {
            Some(words) => slip_with_help(self.at.since(start), message, format!("is it {words}?")),
            None => slip(self.at.since(start), message),
        }
    }

    fn conditional(&mut self, start: usize) -> Fallible<Kind> {
        for (words, indicator) in
            [("(SENSELIGHT", Indicator::Light as fn(_) -> _), ("(SENSESWITCH", Indicator::Switch)]
        {
            if self.at.take(words) {
                let number = self.expression()?;
                self.at.expect(")")?;
                return self.test(indicator(number));
            }
        }
        let condition = self.bracketed(Self::expression)?;
        if !self.at.sees_letter() {
            return Ok(Kind::ArithmeticIf(condition, self.labels()?));
        }
        self.only_five(start, "logical IF")?;
        let start = self.at.position;
        match self.nested(Self::statement)? {
            Kind::Do(..) | Kind::LogicalIf(..) | Kind::End { .. } => {}
            action if action.is_executable() => {
                return Ok(Kind::LogicalIf(condition, action.into()));
            }
            _ => {}
        }
        slip(self.at.since(start), "this statement cannot follow a logical IF")
    }

    fn test(&mut self, indicator: Indicator) -> Fallible<Kind> {
        Ok(Kind::Test(indicator, self.labels()?))
    }

    fn labels<const COUNT: usize>(&mut self) -> Fallible<[Label; COUNT]> {
        let start = self.at.position;
        let labels = self.list(|this| this.at.label())?;
        labels
            .try_into()
            .or_else(|_| slip(self.at.since(start), format!("this IF needs {COUNT} labels")))
    }

    fn go_to(&mut self) -> Fallible<Kind> {
        let labels = |this: &mut Self| this.bracketed(|this| this.list(|this| this.at.label()));
        if self.at.sees("(") {
            let labels = labels(self)?;
            self.at.take(",");
            return Ok(Kind::ComputedGoTo(labels, self.expression()?));
        }
        if !self.at.sees_letter() {
            return Ok(Kind::GoTo(self.at.label()?));
        }
        let variable = self.variable()?;
        self.at.take(",");
        Ok(Kind::AssignedGoTo(
            variable,
            if self.at.is_at_end() { Vec::new() } else { labels(self)? },
        ))
    }

    fn assign_label(&mut self) -> Fallible<Kind> {
        let label = self.at.label()?;
        self.at.expect("TO")?;
        Ok(Kind::AssignLabel(label, self.variable()?))
    }

    fn do_loop(&mut self) -> Fallible<Kind> {
        let label = self.at.label()?;
        self.at.take(",");
        Ok(Kind::Do(label, self.range()?))
    }

    pub fn range(&mut self) -> Fallible<Box<Range>> {
        let index = self.variable()?;
        self.at.expect("=")?;
        let first = self.expression()?;
        self.at.expect(",")?;
        let last = self.expression()?;
        let step = self.at.take(",").then(|| self.expression()).transpose()?;
        Ok(Box::new(Range { index, first, last, step }))
    }

    fn call(&mut self) -> Fallible<Kind> {
        let name = self.at.name()?;
        Ok(Kind::Call(name, if self.at.sees("(") { self.arguments()? } else { Vec::new() }))
    }

    fn return_to_caller(&mut self) -> Fallible<Kind> {
        if self.at.is_at_end() || self.version == Version::Two {
            return Ok(Kind::Return(None));
        }
        Ok(Kind::Return(Some(self.expression()?)))
    }

    /// What STOP or PAUSE shows the operator.
    fn message(&mut self) -> Fallible<String> {
        if let Some(text) = self.at.quoted() {
            return Ok(text);
        }
        let mut ahead = self.at;
        if self.at.sees_digit()
            && let Ok(ExprKind::Text(text)) = ahead.number()
        {
            self.at = ahead;
            return Ok(text);
        }
        let digits = self.at.digits();
        Ok(if self.at.sees_letter() { digits + &self.at.name()?.text } else { digits })
    }

    fn end(&mut self) -> Fallible<Kind> {
        let has_options = self.at.sees("(");
        if has_options {
            self.arguments()?;
        }
        Ok(Kind::End { has_options })
    }

    fn advice(&mut self, kind: Kind) -> Fallible<Kind> {
        self.at.take_rest();
        Ok(kind)
    }
}
