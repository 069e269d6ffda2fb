//! A problem statement as it was written.

use std::fmt;

use relict_runtime::machine::univac2::{Operation, Real};
use relict_runtime::mathmatic::Editing;
use relict_runtime::mathmatic::tape::Grouping;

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

#[derive(Debug)]
pub struct Section {
    pub header: Name,
    pub body: Body,
    /// The letters of the storage areas that it addresses.
    pub letters: Vec<char>,
}

#[derive(Debug)]
pub enum Body {
    Compiler(Vec<Step>),
    Computer(Code),
}

/// A word that a section names.
#[derive(Debug, Clone, Copy)]
pub struct Address {
    pub base: Base,
    /// From 0. A value takes an even word and the next.
    pub word: u32,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Base {
    Directory,
    Storage(char),
    /// The M addresses of a COMPUTER section.
    Section,
    /// Its ST addresses.
    Private,
}

/// An ARITH-MATIC operation, with the XXCN words that follow it.
#[derive(Debug)]
pub struct Step {
    pub action: Action,
    pub exits: Vec<Exit>,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Exit {
    pub number: u32,
    pub target: Target,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub enum Target {
    Sentence(Label),
    Operation(usize),
}

#[derive(Debug)]
pub enum Action {
    Assign(Address, Expr),
    /// Adds the second to the first, and compares that with the third.
    Count([Address; 3], Limit),
    Test(Condition),
    Jump,
    /// `JTC`.
    Call,
    /// `R00`.
    Return,
    Move(Run, Address),
    PrintOut(Vec<Address>),
    TypeIn(Vec<Address>),
    Stop,
    /// `SBI`: the subscript, the array and where its element goes.
    Fetch([Address; 3]),
    /// `SBO`: the reverse.
    Store([Address; 3]),
    Read(i64, Run),
    IfSentinel(i64, Then),
    Write(i64, Run, Editing, Grouping),
    CloseInput(i64, Then),
    CloseOutput(i64, Editing),
    /// `GTH`: this order, once for each of so many blocks from an address on.
    Blocks(Operation, u32, Option<Address>),
}

/// When a counting operation takes its exit 01.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Below,
    UpTo,
    NotPassed,
    /// It takes exit 02 when it is below.
    Above,
}

/// Consecutive values.
#[derive(Debug, Clone, Copy)]
pub struct Run {
    pub first: Address,
    pub count: u32,
}

/// A COMPUTER section.
#[derive(Debug, Default)]
pub struct Code {
    pub words: Vec<CodeWord>,
    /// The number of ST words.
    pub private: u32,
    pub exits: Vec<Exit>,
}

#[derive(Debug)]
pub struct CodeWord {
    /// Twelve characters.
    pub text: String,
    pub orders: [Order; 2],
    pub span: Span,
}

/// Half a word, which may or may not be meant as an order.
#[derive(Debug)]
pub struct Order {
    pub text: String,
    pub operation: Option<Operation>,
    pub operand: Operand,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub enum Operand {
    /// Four characters that compilation leaves as they are.
    Literal,
    Word(Address),
    Exit(u32),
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

impl Section {
    pub fn exits(&self) -> Vec<Exit> {
        match &self.body {
            Body::Compiler(steps) => steps.iter().flat_map(|step| step.exits.clone()).collect(),
            Body::Computer(code) => code.exits.clone(),
        }
    }
}

impl Exit {
    pub fn sentence(self) -> Option<Reference> {
        match self.target {
            Target::Sentence(label) => Some(Reference { label, span: self.span }),
            Target::Operation(_) => None,
        }
    }
}

impl Address {
    pub fn plus(self, words: u32) -> Address {
        Address { word: self.word + words, ..self }
    }
}

impl Run {
    pub fn addresses(self) -> impl Iterator<Item = Address> {
        (0..self.count).map(move |value| self.first.plus(2 * value))
    }
}
