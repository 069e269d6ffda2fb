//! The instructions and directives of a chapter that begin with a word.

use relict_runtime::text::capital;

use super::super::ast::{
    ChapterName, Condition, Destination, Entry, Expr, ExprKind, INDEX_STORES, Kind, Link, Loop,
    Mode, Name, Operand, Variable,
};
use super::super::layout::{Line, quotation};
use super::super::library as lib;
use super::super::token::{Cursor, Parsed};
use super::expression::modulus;
use super::keywords::Form;
use super::{LAST_SEGMENT, Parser};
use crate::ir::{Binary, Builtin, Const, Lead, Relation};

const RELATIONS: &[(&str, Relation)] = &[
    ("=", Relation::Equal),
    ("#", Relation::NotEqual),
    (">", Relation::Greater),
    (">=", Relation::GreaterOrEqual),
    ("<", Relation::Less),
    ("<=", Relation::LessOrEqual),
];

pub fn finished(cursor: &mut Cursor, word: &str) -> Parsed<()> {
    let start = cursor.at;
    cursor.skip_rest();
    match cursor.text_since(start) {
        "" => Ok(()),
        rest => Err(cursor.fault(10, start, format!("`{rest}` is left over after {word}"))),
    }
}

/// Some loop instruction, to stand for a faulty one.
pub fn any_loop() -> Kind {
    Kind::Loop(Loop {
        controlled: Variable::Simple(Name::T_PRIME),
        limits: [0, 1, 0].map(Expr::integer),
    })
}

fn library(builtin: &'static Builtin, operands: impl Into<Vec<Operand>>) -> Kind {
    Kind::Library(builtin, operands.into(), None)
}

impl Parser {
    /// The rest of an instruction. `code` is the whole of it as it is written.
    pub(super) fn instruction(&mut self, word: &str, form: Form, code: &str) -> Parsed<Kind> {
        let kind = match form {
            Form::Bare(kind) => kind(),
            Form::Library(builtin, signature) => self.library(word, builtin, signature)?,
            Form::Jump => self.jump()?,
            Form::Check => self.check()?,
            Form::Across => Kind::Jump(self.chapter_label()?, None),
            Form::Down => Kind::Call(Link::Down, self.chapter_label()?),
            Form::Jumpdown => Kind::Call(Link::Jumpdown, self.subroutine()?),
            Form::IntStep => self.int_step()?,
            Form::Loop => self.general_loop()?,
            Form::Read => self.read()?,
            Form::Print => self.print(code)?,
            Form::Channel => self.channel()?,
            Form::Set => self.pair_assignment()?,
            Form::Indices(kind) => self.indices(word, kind)?,
            Form::IndexStores => {
                let last = self
                    .count()?
                    .as_integer()
                    .ok_or_else(|| self.cursor.expected(10, "a number"))?;
                self.set(INDEX_STORES, 4 * (last + 1))?
            }
            Form::Variables => match self.chapter_name()? {
                ChapterName { number: 0, .. } => {
                    return Err(self.cursor.fault(9, 0, "VARIABLES cannot name chapter 0"));
                }
                chapter => Kind::Variables(chapter),
            },
            Form::Integers => self.table_line(Parser::integer_entry)?,
            Form::Labels => self.table_line(|parser| parser.label().map(Entry::Label))?,
            Form::Ignored(allowed) => {
                if allowed(self.cursor.rest()) {
                    self.cursor.skip_rest();
                }
                Kind::Ignored
            }
            Form::Foreign(dialect) => {
                return Err(self.cursor.fault(
                    8,
                    0,
                    format!("{word} belongs to {dialect}, and not to 1900 EMA"),
                ));
            }
        };
        if matches!(kind, Kind::FromRandom | Kind::ToRandom) {
            self.uses.names.extend(Name::RANDOM.four());
        }
        finished(&mut self.cursor, word).map(|()| kind)
    }

    pub(super) fn caption(
        &mut self,
        word: &str,
        builtin: &'static Builtin,
        text: Option<&Line<'_>>,
    ) -> Parsed<Kind> {
        finished(&mut self.cursor, word)?;
        Ok(library(builtin, [Operand::Text(text.map(Line::caption).unwrap_or_default())]))
    }

    pub(super) fn library(
        &mut self,
        word: &str,
        builtin: &'static Builtin,
        signature: &str,
    ) -> Parsed<Kind> {
        let start = self.cursor.at;
        let (operands, result) = match signature {
            "" => (Vec::new(), None),
            "o" if self.cursor.is_done() => {
                (vec![Operand::Value(Expr::integer(1), Mode::Integer)], None)
            }
            "o" | "n" => (vec![Operand::Value(self.count()?, Mode::Integer)], None),
            _ => self.operands(word, signature, 10)?,
        };
        if let ([Operand::Value(only, _)], true) = (&operands[..], builtin == lib::PUNCH)
            && only.as_variable().is_some()
            && only.mode != Mode::Integer
        {
            return Err(self.cursor.fault(
                10,
                start,
                "PUNCH of a variable is 1300 MAC; write PRINT",
            ));
        }
        Ok(Kind::Library(builtin, operands, result))
    }

    /// Operands in brackets, and the variable among them that takes the result.
    pub(super) fn operands(
        &mut self,
        word: &str,
        signature: &str,
        fault: u32,
    ) -> Parsed<(Vec<Operand>, Option<Variable>)> {
        let start = self.cursor.at;
        let arguments = self.list(fault)?;
        if arguments.len() != signature.len() {
            let (count, plural) = (signature.len(), if signature.len() == 1 { "" } else { "s" });
            return Err(self.cursor.fault(
                fault,
                start,
                format!("{word} takes {count} argument{plural}"),
            ));
        }
        let (mut operands, mut result) = (Vec::new(), None);
        for ((position, wanted), argument) in (1..).zip(signature.chars()).zip(arguments) {
            let (variable, mode) = (argument.as_variable().cloned(), argument.mode);
            if let (Some(variable), 'V' | 'I' | 'U') = (&variable, wanted) {
                self.changes(variable);
            }
            match (wanted, variable, mode) {
                ('p', _, _) | ('i', _, Mode::Integer) => {
                    operands
                        .push(Operand::Value(self.require_real(argument, start)?, Mode::Integer));
                }
                ('x', _, _) => {
                    operands.push(Operand::Value(self.require_real(argument, start)?, Mode::Single))
                }
                ('V', Some(variable), Mode::Single)
                | ('A', Some(variable @ Variable::Main(..)), _) => {
                    operands.push(Operand::Variables(variable));
                }
                ('I', variable @ Some(_), Mode::Integer)
                | ('U', variable @ Some(_), Mode::Single) => result = variable,
                _ => {
                    let what = match wanted {
                        'i' | 'I' => "an index",
                        'A' => "a main variable, such as A0",
                        _ => "a variable",
                    };
                    return Err(self.cursor.fault(
                        fault,
                        start,
                        format!("argument {position} of {word} must be {what}"),
                    ));
                }
            }
        }
        Ok((operands, result))
    }

    /// A written integer, or an expression in brackets.
    fn count(&mut self) -> Parsed<Expr> {
        let start = self.cursor.at;
        match self.cursor.peek() {
            Some('0'..='9' | '(' | '[') => {
                self.element().and_then(|count| self.require_real(count, start))
            }
            _ => Err(self.cursor.expected(10, "an integer, or an expression in brackets,")),
        }
    }

    pub(super) fn index(&mut self) -> Parsed<Name> {
        let start = self.cursor.at;
        let name = self.name().filter(|name| name.is_index());
        let name =
            name.ok_or_else(|| self.cursor.fault(10, start, "an index, I to T, should come here"))?;
        self.uses.names.push(name);
        Ok(name)
    }

    /// A label, or an index that has been set to one.
    pub(super) fn label_or_index(&mut self) -> Parsed<Destination> {
        match self.cursor.peek() {
            Some('0'..='9') => self.label().map(Destination::Label),
            _ => self.index().map(Destination::Index),
        }
    }

    /// What `inner` takes between brackets.
    pub(super) fn within<T>(&mut self, inner: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        let close = self.cursor.open().ok_or_else(|| self.cursor.expected(10, "`(`"))?;
        let inside = inner(self)?;
        self.cursor.expect(close, 10).map(|()| inside)
    }

    fn jump(&mut self) -> Parsed<Kind> {
        let destination = match self.cursor.peek() {
            Some('(' | '[') => Destination::Index(self.within(Parser::index)?),
            _ => Destination::Label(self.label()?),
        };
        if !self.cursor.eat(",") {
            return Ok(Kind::Jump(destination, None));
        }
        let left = self.real_expression()?;
        let relation = self.cursor.word(RELATIONS).map(|&(_, relation)| relation);
        let relation = relation.ok_or_else(|| self.cursor.expected(13, "one of = # > >= < <="))?;
        let condition = Condition(left, relation, self.real_expression()?);
        if !self.cursor.is_done() {
            return Err(self.cursor.expected(13, "the end of the condition"));
        }
        Ok(Kind::Jump(destination, Some(condition)))
    }

    /// `CHECK (x, y, e, label)` jumps if e > |x − y|.
    fn check(&mut self) -> Parsed<Kind> {
        self.within(|parser| {
            let mut next =
                || parser.real_expression().and_then(|x| parser.cursor.expect(",", 10).map(|()| x));
            let (x, y, tolerance) = (next()?, next()?, next()?);
            let error = modulus(Expr::binary(Binary::Subtract(Lead::Left), x, y));
            Ok(Kind::Jump(
                parser.label_or_index()?,
                Some(Condition(tolerance, Relation::Greater, error)),
            ))
        })
    }

    fn segment_number(&mut self) -> Parsed<u32> {
        let number = self.cursor.integer().filter(|&number| number <= LAST_SEGMENT);
        number
            .map(|number| number as u32)
            .ok_or_else(|| self.cursor.expected(10, "a number from 0 to 4095"))
    }

    fn chapter_name(&mut self) -> Parsed<ChapterName> {
        let number = self.segment_number()?;
        let programme = self.cursor.eat("-").then(|| self.segment_number()).transpose()?;
        Ok(ChapterName { number, programme })
    }

    fn chapter_label(&mut self) -> Parsed<Destination> {
        let label = self.label()?;
        self.cursor.expect("/", 10)?;
        Ok(Destination::Chapter(self.chapter_name()?, label))
    }

    /// What follows `JUMPDOWN`: `3`, `(I)`, `(R5)` or `(R5/3)`.
    fn subroutine(&mut self) -> Parsed<Destination> {
        if !matches!(self.cursor.peek(), Some('(' | '[')) {
            return self.label().map(Destination::Label);
        }
        self.within(|parser| {
            let routine = parser.cursor.rest().strip_prefix('R');
            if !routine.is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit())) {
                return parser.index().map(Destination::Index);
            }
            parser.cursor.eat("R");
            let number = parser.segment_number()?;
            Ok(Destination::Routine(
                number,
                parser.cursor.eat("/").then(|| parser.label()).transpose()?,
            ))
        })
    }

    fn int_step(&mut self) -> Parsed<Kind> {
        let sequence = self.within(Parser::label_or_index)?;
        self.uses.names.extend(['N', 'X', 'H'].map(Name::plain));
        self.uses.sets.extend(['F', 'G', 'H', 'Y'].map(|letter| (letter, self.cursor.since(0))));
        Ok(Kind::Call(Link::Step, sequence))
    }

    fn general_loop(&mut self) -> Parsed<Kind> {
        self.cursor.expect(",", 10)?;
        let controlled = self.target()?;
        self.cursor.expect("=", 12)?;
        let start = self.real_expression()?;
        self.cursor.expect("%INC", 10)?;
        let step = self.within(Parser::real_expression)?;
        Ok(Kind::Loop(Loop { controlled, limits: [start, step, self.real_expression()?] }))
    }

    fn read(&mut self) -> Parsed<Kind> {
        if self.cursor.rest().starts_with("((") && !self.cursor.rest().starts_with("(((") {
            return self.double_target().map(Kind::ReadDouble);
        }
        self.within(|parser| match parser.cursor.peek() {
            Some('(') => parser.double_target().map(Kind::ReadDouble),
            _ => parser.target().map(Kind::Read),
        })
    }

    fn print(&mut self, code: &str) -> Parsed<Kind> {
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        if rest.starts_with('\'') {
            return Err(self.cursor.fault(
                10,
                start,
                "PRINT 'text' is 1300 MAC; write PRINT ('text')",
            ));
        }
        if rest.starts_with("('") || rest.starts_with("['") {
            let text = quotation(code).ok_or_else(|| {
                self.cursor.fault(10, start, "the line must end with the text's closing ')")
            })?;
            self.cursor.skip_rest();
            return Ok(library(
                lib::PRINT_TEXT,
                [Operand::Text(code[text].chars().map(capital).collect())],
            ));
        }
        if !rest.starts_with(['(', '[']) {
            return Err(self.cursor.expected(10, "`(`"));
        }
        let value = self.bracket().and_then(|value| self.require_real(value, start))?;
        let mode = value.mode;
        if self.cursor.is_done() {
            return Ok(library(lib::PRINT_ALONE, [Operand::Value(value, mode)]));
        }
        let whole = Operand::Value(self.real_expression()?, Mode::Integer);
        self.cursor.expect(",", 10)?;
        let decimals = Operand::Value(self.real_expression()?, Mode::Integer);
        Ok(library(lib::PRINT, [Operand::Value(value, mode), whole, decimals]))
    }

    fn channel(&mut self) -> Parsed<Kind> {
        let number = Operand::Value(self.count()?, Mode::Integer);
        let select = self.cursor.word(&[("P", lib::SELECT_OUTPUT), ("R", lib::SELECT_INPUT)]);
        Ok(library(select.ok_or_else(|| self.cursor.expected(10, "P or R"))?.1, [number]))
    }

    fn indices(&mut self, word: &str, kind: fn(Name, Expr) -> Kind) -> Parsed<Kind> {
        let (first, store) = self.within(|parser| {
            let first = parser.index()?;
            parser.cursor.expect(",", 10)?;
            Ok((first, parser.real_expression()?))
        })?;
        if first.letter > 'Q' {
            return Err(self.cursor.fault(
                10,
                0,
                format!("{word} takes four indices, so it cannot begin at {first}"),
            ));
        }
        self.uses.names.extend(first.four());
        self.uses.sets.push((INDEX_STORES, self.cursor.since(0)));
        Ok(kind(first, store))
    }

    /// A line of `INTEGERS` or `LABELS`, which a zero fills out to an even length (2.4.2).
    fn table_line(&mut self, entry: fn(&mut Parser) -> Parsed<Entry>) -> Parsed<Kind> {
        let mut entries = vec![entry(self)?];
        while (self.cursor.eat(")") | self.cursor.eat(",")) && !self.cursor.is_done() {
            entries.push(entry(self)?);
        }
        entries.extend((entries.len() % 2 == 1).then_some(Entry::Integer(Const::Int(0))));
        Ok(Kind::Table(entries))
    }

    fn integer_entry(&mut self) -> Parsed<Entry> {
        let start = self.cursor.at;
        match self.signed_element()? {
            Expr { mode: Mode::Integer, kind: ExprKind::Constant(constant) } => {
                Ok(Entry::Integer(constant))
            }
            _ => Err(self.cursor.fault(
                10,
                start,
                "INTEGERS takes only integers of 24 bits, CODE and OCTAL",
            )),
        }
    }
}
