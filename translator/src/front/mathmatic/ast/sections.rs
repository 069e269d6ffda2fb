//! COMPILER and COMPUTER sections as they were written.

use relict_runtime::machine::univac2::Operation;
use relict_runtime::mathmatic::Editing;
use relict_runtime::mathmatic::tape::Grouping;

use super::{Condition, Expr, Label, Name, Reference, Then};
use crate::source::Span;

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
