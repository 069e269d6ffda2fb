//! A problem statement as it was written.

mod sections;

use std::fmt;

use relict_runtime::machine::univac2::Real;
use relict_runtime::mathmatic::Editing;
use relict_runtime::mathmatic::tape::Grouping;

pub use self::sections::*;
use crate::ir::{Binary, Builtin, Relation};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Problem {
    /// In ascending order.
    pub sentences: Vec<Sentence>,
    /// Each entry is a number or a simple variable.
    pub directory: Vec<Expr>,
    pub sections: Vec<Section>,
}

#[derive(Debug)]
pub struct Sentence {
    pub label: Label,
    pub kind: Kind,
    pub span: Span,
}

/// A sentence number, such as 12 or 12A.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(u16, Option<char>);

#[derive(Debug, Clone, Copy)]
pub struct Reference {
    pub label: Label,
    pub span: Span,
}

/// `SENTENCES F THRU L`.
#[derive(Debug, Clone, Copy)]
pub struct Range {
    pub first: Reference,
    pub last: Reference,
}

#[derive(Debug)]
pub enum Kind {
    Equation(Variable, Expr),
    /// Its items are an array.
    Contain(Transfer),
    Execute(Range),
    If(Vec<(Condition, Reference)>),
    Jump(Reference),
    PrintOut(Vec<Expr>),
    TypeIn(Vec<Name>),
    Vary(Values, Range),
    Ignore,
    Stop,
    Read(Transfer, Option<(Reference, Then)>),
    Write(Transfer, Editing),
    CloseInput(Reference, Then),
    CloseOutput(Reference, Then),
    Section(SectionCall),
}

/// What becomes of a tape whose set has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Then {
    Stay,
    Rewind,
}

#[derive(Debug, Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Variable {
    pub name: Name,
    pub subscripts: Vec<Expr>,
}

#[derive(Debug, Clone)]
pub enum Expr {
    Number(Real),
    /// A whole exponent, as an argument of a function.
    Count(i64),
    Variable(Variable),
    /// The value at an ARITH-MATIC address.
    Cell(Address),
    Negate(Box<Expr>),
    Abs(Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Function(&'static Builtin, Vec<Expr>),
}

#[derive(Debug, Clone)]
pub struct Condition {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
}

/// What a VARY gives its variables.
#[derive(Debug)]
pub enum Values {
    Steps(Vec<Steps>),
    /// As many for each.
    Lists(Vec<(Name, Vec<Real>)>),
}

#[derive(Debug)]
pub struct Steps {
    pub variable: Name,
    pub initial: Expr,
    pub step: Expr,
    pub limit: Expr,
}

/// What an input-output sentence moves, and where it is kept.
#[derive(Debug)]
pub struct Transfer {
    pub items: Items,
    pub servo: Option<i64>,
    pub storage: Option<char>,
}

#[derive(Debug)]
pub enum Items {
    List(Vec<Name>),
    Array(Name, Vec<u32>, Grouping),
}

/// A COMPUTER or COMPILER sentence.
#[derive(Debug)]
pub struct SectionCall {
    pub header: Name,
    /// The letter of each area, and its size in values.
    pub areas: Vec<(char, u32)>,
    pub servos: Vec<i64>,
    pub text: String,
}

impl Problem {
    /// The position of a sentence.
    pub fn find(&self, label: Label) -> Option<usize> {
        self.sentences.binary_search_by_key(&label, |sentence| sentence.label).ok()
    }

    /// The position of the section that a sentence calls for.
    pub fn section(&self, call: &SectionCall) -> Option<usize> {
        self.sections.iter().position(|section| section.header.text == call.header.text)
    }

    /// The sentences to which this one can jump.
    pub fn jumps(&self, sentence: &Sentence) -> Vec<Reference> {
        match &sentence.kind {
            Kind::If(clauses) => clauses.iter().map(|&(_, target)| target).collect(),
            Kind::Jump(target) | Kind::Read(_, Some((target, _))) => vec![*target],
            Kind::Section(call) => {
                let exits = self.section(call).map(|at| self.sections[at].exits());
                exits.iter().flatten().filter_map(|exit| exit.sentence()).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Label {
    pub fn parse(text: &str) -> Option<Label> {
        let letter = text.chars().last().filter(char::is_ascii_uppercase);
        let digits = &text[..text.len() - usize::from(letter.is_some())];
        let number = digits.parse().ok().filter(|number| (1..=999).contains(number))?;
        Some(Label(number, letter))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.0, String::from_iter(self.1))
    }
}

impl Expr {
    pub fn binary(operator: Binary, left: Expr, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new(left), Box::new(right))
    }

    pub fn simple(name: Name) -> Expr {
        Expr::Variable(Variable { name, subscripts: Vec::new() })
    }

    pub fn negated(self) -> Expr {
        match self {
            Expr::Number(number) => Expr::Number(-number),
            other => Expr::Negate(Box::new(other)),
        }
    }

    pub fn abs(self) -> Expr {
        match self {
            Expr::Number(number) => Expr::Number(number.abs()),
            Expr::Abs(_) => self,
            other => Expr::Abs(Box::new(other)),
        }
    }
}

impl Items {
    /// The number of values.
    pub fn count(&self) -> u32 {
        match self {
            Items::List(names) => names.len() as u32,
            Items::Array(_, shape, _) => shape.iter().product(),
        }
    }
}
