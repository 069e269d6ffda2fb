//! A job as it is written. The mode of an expression shows in its form (1.2.6), so it is here too.

use std::fmt;

use crate::ir::{Binary, Builtin, Const, Relation, Unary};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Job {
    /// Rust calls its chapters and routines, so that chapter 0 is like any other.
    pub for_rust: bool,
    pub description: Description,
    pub segments: Vec<Segment>,
    /// What follows the program in its file.
    pub data: String,
}

/// The directives before the first chapter that change what a program does.
#[derive(Debug, Default)]
pub struct Description {
    pub name: Option<String>,
    pub documents: Vec<Document>,
    /// The library's call for each magnetic tape, and the tape's number.
    pub tapes: Vec<(&'static Builtin, i64)>,
    pub main: Option<i64>,
    pub depth: Option<i64>,
    pub jumpdown_depth: Option<i64>,
    pub dumps: Option<i64>,
    /// The first and the last auxiliary variable, and the working space.
    pub auxiliary: Option<[i64; 3]>,
    /// Chapters and routines may follow chapter 0.
    pub continues: bool,
}

#[derive(Debug)]
pub struct Document {
    pub direction: Direction,
    pub number: i64,
    pub medium: Medium,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

#[derive(Debug)]
pub enum Medium {
    /// Cards, or eight-track tape.
    Punched,
    FiveTrack,
    Printer {
        width: i64,
    },
    /// A file on tape or disc. It has a unit if it fills a magnetic tape.
    File {
        name: String,
        generation: i64,
        unit: Option<i64>,
    },
    Suppressed,
}

/// A chapter or a routine. Its last statement is [`Kind::Close`].
#[derive(Debug)]
pub struct Segment {
    pub name: SegmentName,
    pub span: Span,
    pub remarks: Vec<String>,
    pub statements: Vec<Statement>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SegmentName {
    Chapter { number: u32, programme: u32 },
    Routine(u32),
}

/// A chapter as an instruction names it, perhaps without its programme.
#[derive(Debug, Clone, Copy)]
pub struct ChapterName {
    pub number: u32,
    pub programme: Option<u32>,
}

#[derive(Debug)]
pub struct Statement {
    pub labels: Vec<Label>,
    pub kind: Kind,
    pub span: Span,
    pub remarks: Vec<String>,
    pub queried: bool,
    pub traced: bool,
    pub uses: Uses,
}

/// What a statement mentions.
#[derive(Debug, Default)]
pub struct Uses {
    pub names: Vec<Name>,
    /// Those of the names that it may change.
    pub changed: Vec<Name>,
    /// The letters of main variables.
    pub sets: Vec<(char, Span)>,
    pub calls_function: bool,
    /// A product whose letters spell a function.
    pub lookalike: Option<(&'static str, Span)>,
}

#[derive(Debug, Clone, Copy)]
pub struct Label {
    pub number: u32,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind {
    /// A line that is accepted and has no effect.
    Ignored,
    /// `A → last`, or `INDEX STORES` as a set of the letter [`INDEX_STORES`].
    Set {
        letter: char,
        length: u32,
    },
    Variables(ChapterName),
    Table(Vec<Entry>),
    Assign(Variable, Expr),
    /// To a complex or a double-length pair.
    AssignPair([Variable; 2], Mode, Expr),
    /// `I) = 3)`, which names a label of its own chapter or routine.
    SetLabel(Name, Label),
    /// `I) = expression)`, which names a label of the chapter (2.1.3).
    ComputeLabel(Name, Expr),
    FromTable {
        target: Variable,
        table: Destination,
        position: Expr,
    },
    Random {
        target: Variable,
        x: Expr,
        kind: Expr,
    },
    /// An instruction that is one call of the library, with the variable for its result.
    Library(&'static Builtin, Vec<Operand>, Option<Variable>),
    Read(Variable),
    ReadDouble([Variable; 2]),
    /// `JUMP`, `CHECK` or `ACROSS`.
    Jump(Destination, Option<Condition>),
    Call(Link, Destination),
    Return(Link),
    SimpleLoop(SimpleLoop),
    Loop(Loop),
    Repeat,
    Preserve,
    Restore,
    PreserveIndices(Name, Expr),
    RestoreIndices(Name, Expr),
    FromRandom,
    ToRandom,
    Halt,
    End,
    Close,
}

/// The three kinds of subroutine, each with its own record of where to return.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// `JUMPDOWN` and `RETURN`.
    Jumpdown,
    /// `DOWN` and `UP`.
    Down,
    /// `INT STEP` and `END AUX SEQ`.
    Step,
}

#[derive(Debug, Clone, Copy)]
pub enum Destination {
    Label(Label),
    /// The label to which an index has been set.
    Index(Name),
    Routine(u32, Option<Label>),
    Chapter(ChapterName, Label),
}

#[derive(Debug)]
pub struct Condition(pub Expr, pub Relation, pub Expr);

#[derive(Debug)]
pub struct SimpleLoop {
    pub index: Name,
    pub first: Expr,
    /// An addition or a subtraction.
    pub advance: Binary,
    pub step: Expr,
    pub last: Expr,
}

#[derive(Debug)]
pub struct Loop {
    pub controlled: Variable,
    /// The start, the step and the end.
    pub limits: [Expr; 3],
}

#[derive(Debug)]
pub enum Entry {
    Constant(String),
    Integer(Const),
    Label(Label),
}

/// An index or a special variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    pub letter: char,
    pub primed: bool,
}

pub const PI: char = 'π';
pub const INDEX_STORES: char = 'I';

#[derive(Debug, Clone)]
pub enum Variable {
    Simple(Name),
    Main(char, Box<Expr>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Integer,
    Single,
    Double,
    Complex,
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub mode: Mode,
    pub kind: ExprKind,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Constant(Const),
    Variable(Variable),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Call(&'static Builtin, Vec<Operand>),
}

#[derive(Debug, Clone)]
pub enum Operand {
    /// An expression, and the mode of its context (1.2.8).
    Value(Expr, Mode),
    /// A variable and those that follow it.
    Variables(Variable),
    Text(String),
}

impl Name {
    pub const T_PRIME: Name = Name { letter: 'T', primed: true };

    /// The first of the four indices of `FROM RANDOM` and `TO RANDOM`.
    pub const RANDOM: Name = Name { letter: 'Q', primed: true };

    pub const fn plain(letter: char) -> Name {
        Name { letter, primed: false }
    }

    pub fn is_index(self) -> bool {
        ('I'..='T').contains(&self.letter)
    }

    /// This index and the three after it.
    pub fn four(self) -> impl Iterator<Item = Name> {
        (self.letter..).take(4).map(move |letter| Name { letter, ..self })
    }
}

impl Variable {
    pub fn mode(&self) -> Mode {
        match self {
            Variable::Simple(name) if name.is_index() => Mode::Integer,
            _ => Mode::Single,
        }
    }
}

impl Expr {
    pub fn integer(value: i64) -> Expr {
        Expr { mode: Mode::Integer, kind: ExprKind::Constant(Const::Int(value)) }
    }

    pub fn binary(operator: Binary, left: Expr, right: Expr) -> Expr {
        let least = if operator == Binary::Divide { Mode::Single } else { Mode::Integer };
        let mode = left.mode.max(right.mode).max(least);
        Expr { mode, kind: ExprKind::Binary(operator, Box::new(left), Box::new(right)) }
    }

    pub fn as_integer(&self) -> Option<i64> {
        match self.kind {
            ExprKind::Constant(Const::Int(value)) => Some(value),
            _ => None,
        }
    }

    pub fn as_variable(&self) -> Option<&Variable> {
        match &self.kind {
            ExprKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }
}

impl From<Variable> for Expr {
    fn from(variable: Variable) -> Expr {
        Expr { mode: variable.mode(), kind: ExprKind::Variable(variable) }
    }
}

impl Kind {
    /// Whether it is only for the compiler.
    pub fn is_directive(&self) -> bool {
        matches!(self, Kind::Ignored | Kind::Set { .. } | Kind::Variables(_))
    }

    pub fn calls(&self, wanted: &Builtin) -> bool {
        matches!(self, Kind::Library(builtin, ..) if *builtin == wanted)
    }

    pub fn is_call(&self, link: Link) -> bool {
        matches!(self, Kind::Call(own, _) if *own == link)
    }

    pub fn destination(&self) -> Option<Destination> {
        match *self {
            Kind::Jump(to, _) | Kind::Call(_, to) | Kind::FromTable { table: to, .. } => Some(to),
            _ => None,
        }
    }
}

impl SegmentName {
    pub const START: SegmentName = SegmentName::Chapter { number: 0, programme: 0 };

    pub fn is_chapter(self) -> bool {
        matches!(self, SegmentName::Chapter { .. })
    }
}

impl ChapterName {
    /// The chapter that is meant when this is written in `segment` (2.1.5).
    pub fn within(self, segment: SegmentName) -> SegmentName {
        let own = match segment {
            SegmentName::Chapter { programme, .. } if self.number != 0 => programme,
            _ => 0,
        };
        SegmentName::Chapter { number: self.number, programme: self.programme.unwrap_or(own) }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.letter, if self.primed { "'" } else { "" })
    }
}

impl fmt::Display for SegmentName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SegmentName::Chapter { number, programme: 0 } => write!(f, "CHAPTER {number}"),
            SegmentName::Chapter { number, programme } => write!(f, "CHAPTER {number}-{programme}"),
            SegmentName::Routine(number) => write!(f, "ROUTINE {number}"),
        }
    }
}
