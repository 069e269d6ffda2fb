//! Random MAD programs full of jumps and aliases, and a model of the old machine that runs them.
//!
//! The analyses may make storage and control as plain as they like, as long as no program can tell.
//! Every word of the model is a cell, and every argument an address.

mod generate;
mod model;
mod source;

/// Independent groups of functions in one program.
pub struct Tangles(Vec<Tangle>);

impl Tangles {
    /// The `count` groups that belong to a seed.
    pub fn new(seed: u64, count: usize) -> Tangles {
        let mut random = fastrand::Rng::with_seed(seed);
        Tangles((0..count).map(|_| generate::tangle(&mut random)).collect())
    }

    /// The program, for the `ctss` dialect.
    pub fn source(&self) -> String {
        source::program(&self.0)
    }

    /// The numbers that it prints, according to the model.
    pub fn printed(&self) -> Vec<i64> {
        model::run(&self.0)
    }
}

/// How many calls and jumps a tangle may make.
const FUEL: i64 = 150;

/// External functions that call only each other. The first is called by the main program.
struct Tangle {
    /// Every call saves its return point, and may go to any function.
    recursive: bool,
    modules: Vec<Module>,
}

/// Has the scalars `X0` to `X3`, and the arrays `A0` and `A1` of eight elements.
struct Module {
    /// `X0` is `A0(2)`.
    equivalence: bool,
    /// `X1` and `A1` are in PROGRAM COMMON.
    common: bool,
    /// The external function, and then the internal ones. Each has two scalar dummies and an array.
    bodies: Vec<Vec<Statement>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Scalar(usize),
    Array(usize),
    /// A body of the module, and a position in its list.
    Dummy(usize, usize),
    Constant(i64),
}

/// A name, or its element whose subscript is the low two bits of another.
#[derive(Clone, Copy)]
struct Place(Name, Option<Name>);

enum Statement {
    Assign(Place, Place, Place),
    Print(Place),
    /// Jumps if the low bit is set.
    Branch(Place, usize),
    /// Jumps by the low bit.
    Switch(Place, [usize; 2]),
    Call {
        result: Name,
        module: usize,
        body: usize,
        args: [Argument; 3],
        on_error: Option<usize>,
    },
    /// Takes ERROR RETURN if the low two bits are clear.
    Fail(Place),
    Return(Place),
}

#[derive(Clone, Copy)]
enum Argument {
    Address(Place),
    /// The sum with 0, in a word that belongs to the call.
    Copy(Place),
}
