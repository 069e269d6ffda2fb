//! A program as it is written.

use std::fmt;
use std::ops::RangeInclusive;

use crate::ir::{Relation, Type};
use crate::source::Span;

/// What one END closes: a main program or a subprogram, and then its internal subprograms.
#[derive(Debug)]
pub struct Unit {
    pub bodies: Vec<Body>,
}

#[derive(Debug)]
pub struct Body {
    pub kind: BodyKind,
    pub heading: Heading,
    pub statements: Vec<Statement>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BodyKind {
    Main,
    Subroutine,
    Function(Option<Mode>),
    BlockData,
}

#[derive(Debug, Clone)]
pub struct Heading {
    pub name: Name,
    /// One that stands for a label is called [`LABEL_DUMMY`].
    pub dummies: Vec<Name>,
}

pub const LABEL_DUMMY: &str = "$";

#[derive(Debug, Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Label {
    pub number: u32,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    /// Hollerith text, an octal constant or the value of a Boolean function.
    Typeless,
    Integer,
    Real,
    Double,
    Complex,
    Logical,
}

/// What column 1 of a FORTRAN II card says about its statement.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    None,
    Boolean,
    Double,
    Complex,
    Functions,
}

#[derive(Debug)]
pub struct Statement {
    pub remarks: Vec<String>,
    pub label: Option<Label>,
    pub mark: Mark,
    pub kind: Kind,
    pub span: Span,
    /// The lines of its cards.
    pub lines: RangeInclusive<u32>,
}

#[derive(Debug)]
pub enum Kind {
    Heading(BodyKind, Heading),
    Entry(Heading),
    End {
        has_options: bool,
    },

    /// DIMENSION, or a type statement.
    Declare(Option<Mode>, Vec<Declarator>, Vec<DataSet>),
    /// Each member with the name of its block.
    Common(Vec<(String, Declarator)>),
    Equivalence(Vec<Vec<Expr>>),
    External(Vec<Name>),
    Implicit(Vec<(Mode, RangeInclusive<u8>)>),
    Data(Vec<DataSet>),
    Namelist(Vec<(Name, Vec<Name>)>),
    Define(Vec<(Expr, Expr)>),
    Format {
        text: String,
        has_text: bool,
    },
    Frequency,
    /// A statement that the parser has obeyed, or that only advised the compiler.
    Passive,

    /// An assignment, or the definition of a statement function.
    Assign(Expr, Expr),
    AssignLabel(Label, Expr),
    GoTo(Label),
    ComputedGoTo(Vec<Label>, Expr),
    AssignedGoTo(Expr, Vec<Label>),
    ArithmeticIf(Expr, [Label; 3]),
    LogicalIf(Expr, Box<Kind>),
    /// The first label is for an indicator that is on.
    Test(Indicator, [Label; 2]),
    SenseLight(Expr),
    Do(Label, Box<Range>),
    Continue,
    Pause(String),
    Stop,
    Call(Name, Vec<Expr>),
    Return(Option<Expr>),
    Transmit(Box<Transmit>),
    Move(Motion, Expr),
}

#[derive(Debug)]
pub struct Declarator {
    pub name: Name,
    pub bounds: Vec<Expr>,
}

/// Variables, and their first values, each with the number of times that it is used.
#[derive(Debug)]
pub struct DataSet {
    pub items: Vec<Item>,
    pub values: Vec<(i64, Expr)>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Indicator {
    Light(Expr),
    Switch(Expr),
    Accumulator,
    Quotient,
    DivideCheck,
}

/// The control of a DO, or of an implied one.
#[derive(Debug)]
pub struct Range {
    pub index: Expr,
    pub first: Expr,
    pub last: Expr,
    pub step: Option<Expr>,
}

#[derive(Debug)]
pub struct Transmit {
    pub is_input: bool,
    pub device: Device,
    pub format: Option<Format>,
    pub items: Vec<Item>,
    pub on_end: Option<Label>,
    pub on_error: Option<Label>,
}

#[derive(Debug)]
pub enum Device {
    Reader,
    Printer,
    Punch,
    Unit(Expr),
    Drum { number: Expr, address: Expr },
    Storage { length: Expr, words: Expr },
}

#[derive(Debug)]
pub enum Format {
    Label(Label),
    /// An array or a NAMELIST.
    Named(Expr),
}

#[derive(Debug)]
pub enum Item {
    Single(Expr),
    Loop(Vec<Item>, Box<Range>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Rewind,
    Backspace,
    EndFile,
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Integer(i64),
    /// The name and the value of a PARAMETER.
    Parameter(String, i64),
    /// The digits, with an E before any exponent.
    Real(String),
    Double(String),
    Complex(String, String),
    Logical(bool),
    Text(String),
    Octal(u64),
    /// `$10` or `&10`, as an argument.
    Label(u32),
    Name(String),
    /// An element, or a reference to a function.
    Apply(Name, Vec<Expr>),
    Brackets(Box<Expr>),
    Sum(Vec<Term>),
    Product(Vec<Term>),
    Power(Box<Expr>, Box<Expr>),
    Compare(Relation, Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
}

/// An operand of a sum or of a product, with the operator before it.
#[derive(Debug, Clone)]
pub struct Term {
    /// It is subtracted, or is a divisor.
    pub is_inverse: bool,
    /// It is a factor with no `*` before it.
    pub is_implied: bool,
    pub expr: Expr,
}

impl Mode {
    pub fn ty(self) -> Type {
        match self {
            Mode::Typeless | Mode::Integer => Type::Int,
            Mode::Real => Type::Real,
            Mode::Double => Type::Wide("Double"),
            Mode::Complex => Type::Wide("Complex"),
            Mode::Logical => Type::Bool,
        }
    }

    pub fn is_wide(self) -> bool {
        self.ty().words() > 1
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Mode::Typeless => "typeless",
            Mode::Integer => "INTEGER",
            Mode::Real => "REAL",
            Mode::Double => "DOUBLE PRECISION",
            Mode::Complex => "COMPLEX",
            Mode::Logical => "LOGICAL",
        })
    }
}
