//! Descriptions of a language's runtime library: all that the analyses and back ends know of it.

use super::Type;

/// A language's module in the runtime.
///
/// Generated code imports `relict_runtime::<module>::prelude::*`, which must supply the module
/// itself, `Io` with `Io::new(devices, setup...).run(main)`, `Core`, the machine's types, the macros that
/// [`Const`](super::Const) names, and the shared items of `flow` and `storage`.
#[derive(Debug)]
pub struct Library {
    pub module: &'static str,
    /// The runtime's Cargo feature for the machine.
    pub feature: &'static str,
    /// An operator's result is an `Acc`, which `stored` turns into a word, and only floating
    /// operators can fault. Otherwise every operator's result needs `at`.
    pub accumulator: bool,
    /// Its `Int` is a `Counter`, and so can be the variable of a `for` loop.
    pub counts: bool,
    /// The lowest and the highest address that variables had.
    pub core: (u32, u32),
    /// Arrays run toward lower addresses.
    pub descending: bool,
}

/// A routine of a language's runtime library.
#[derive(Debug, PartialEq)]
pub struct Builtin {
    /// Its name in Rust.
    pub name: &'static str,
    pub form: Form,
    pub params: &'static [Pass],
    pub result: Option<Type>,
    /// It takes the type of its result as a type argument.
    pub generic: bool,
    pub core: CoreUse,
    pub jumps: Jumps,
}

/// How a builtin is called.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `module::name(...) -> Checked<T>`, which changes nothing.
    Pure,
    /// `module::name(...) -> Result<T>`, which changes only what it is lent.
    Procedure,
    /// `io.name(...) -> Result<T>`.
    Io,
    /// `io.name(...) -> T`, which cannot fail.
    Sure,
    /// `io.name(...) -> &mut Io`: a link in a chain, whose faults the last link reports.
    Step,
    /// As [`Form::Io`], but it only suspends a chain, and is left out if the chain goes straight on.
    Suspend,
    /// `receiver.name(...) -> T`. The first argument is a temporary, taken as [`Pass::Read`] or
    /// [`Pass::Write`]. One that only reads it may stand in an expression.
    Method,
    /// As [`Form::Method`], but it gives a `Checked<T>`.
    CheckedMethod,
}

/// How a builtin takes one argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    /// `impl Value`: an expression that may still carry its fault.
    Value,
    /// `impl Subscript`: the same for a whole number, which may be a bare literal.
    Subscript,
    /// The plain type, or a `&str`.
    Stored,
    /// All the remaining arguments, as a slice of the plain type.
    Rest,
    /// `impl Vector`.
    Read,
    /// `impl VectorMut`. In a step it comes after the arguments that are values.
    Write,
    /// As [`Pass::Write`], but only element 0 is used.
    Variable,
    /// An `Address` in core, which the builtin may keep, and use in later calls.
    Address,
}

/// Whether a builtin uses addresses that were given to the library. It then takes `core` first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CoreUse {
    None,
    /// It reads and writes through such addresses, within their variables' areas.
    Kept,
    /// It shows machine addresses to the program, or takes them from it.
    Raw,
}

/// Which labels a builtin can jump to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Jumps {
    None,
    /// None, but it keeps its label arguments under this condition's name.
    Keeps(&'static str),
    /// Those kept under any of these names.
    On(&'static [&'static str]),
}

impl Pass {
    /// Whether the builtin borrows the argument in order to change it.
    pub fn is_exclusive(self) -> bool {
        matches!(self, Pass::Write | Pass::Variable)
    }

    pub fn changes(self) -> bool {
        self.is_exclusive() || self == Pass::Address
    }
}

impl Form {
    pub fn takes_io(self) -> bool {
        matches!(self, Form::Io | Form::Sure | Form::Step | Form::Suspend)
    }
}

impl Builtin {
    pub const fn new(name: &'static str, form: Form, params: &'static [Pass]) -> Builtin {
        let (core, jumps) = (CoreUse::None, Jumps::None);
        Builtin { name, form, params, result: None, generic: false, core, jumps }
    }

    pub const fn giving(self, ty: Type) -> Builtin {
        Builtin { result: Some(ty), ..self }
    }

    pub const fn generic(self) -> Builtin {
        Builtin { generic: true, ..self }
    }

    pub const fn using(self, core: CoreUse) -> Builtin {
        Builtin { core, ..self }
    }

    pub const fn jumping(self, jumps: Jumps) -> Builtin {
        Builtin { jumps, ..self }
    }

    /// How the argument at `position` is taken.
    pub fn pass(&self, position: usize) -> Pass {
        self.params.get(position).copied().unwrap_or(Pass::Rest)
    }
}
