//! The routines that Rust calls.
//!
//! Each has a caller in the IR, which stands for the ones that the analyses cannot see. Its
//! parameters are what Rust gives and takes.

use super::{FunctionId, LabelId, RoutineId, VarId};

/// A way in from Rust.
#[derive(Debug, Clone)]
pub struct Export {
    /// What the source calls the routine.
    pub subject: String,
    /// The position of its declaration in the request, if it has one.
    pub declaration: Option<usize>,
    /// The caller. It gives no value of its own.
    pub routine: RoutineId,
    pub arguments: Vec<Argument>,
    /// The parameters in which the caller leaves the results.
    pub results: Vec<VarId>,
    /// The labels that the caller gives, and that have no landing.
    pub exits: Vec<LabelId>,
}

/// One argument in Rust.
#[derive(Debug, Clone)]
pub enum Argument {
    Datum(Datum),
    Closure(Closure),
}

/// A number, a truth value, or an array of them.
#[derive(Debug, Clone)]
pub struct Datum {
    pub name: String,
    /// A parameter of the caller, or an array in core that is copied to and from.
    pub variable: VarId,
    /// Without one, what is done to the variable decides.
    pub face: Option<Face>,
    /// The optional parameter for its dimension vector, and the number of its subscripts.
    pub matrix: Option<(VarId, usize)>,
}

/// A function that Rust supplies.
#[derive(Debug, Clone)]
pub struct Closure {
    pub name: String,
    /// The value that the caller gives for it.
    pub function: FunctionId,
    /// What calls it, once that is known. If nothing does, Rust gives no closure.
    pub stub: Option<Stub>,
}

/// The routine that calls a closure. Its statements only say what may be done to its arguments.
#[derive(Debug, Clone)]
pub struct Stub {
    pub routine: RoutineId,
    /// One for each of the routine's first parameters.
    pub faces: Vec<Face>,
    /// The caller's parameter that holds the closure.
    pub callback: VarId,
}

/// The form in which Rust has a datum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Face {
    /// `T`.
    Value,
    /// `&mut T`.
    Variable,
    /// `&[T]`.
    Array,
    /// `&mut [T]`.
    ArrayMut,
}

impl Face {
    pub(crate) fn is_array(self) -> bool {
        matches!(self, Face::Array | Face::ArrayMut)
    }

    pub(crate) fn is_mutable(self) -> bool {
        matches!(self, Face::Variable | Face::ArrayMut)
    }
}

impl Export {
    /// The closures that are called, each with what calls it.
    pub fn stubs(&self) -> impl Iterator<Item = (&Closure, &Stub)> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Closure(closure) => Some((closure, closure.stub.as_ref()?)),
            Argument::Datum(_) => None,
        })
    }
}
