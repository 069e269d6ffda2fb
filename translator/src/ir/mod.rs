//! The intermediate representation: a whole program as typed control-flow graphs over static
//! storage. It knows no language.
//!
//! Its meaning is that of the old machines. Every variable is static and starts as zero, a
//! routine's and a front end's temporaries too. An argument is an address, and a parameter keeps
//! that address until its routine is next called. Words cross a call unconverted. A front end
//! states just this, and the analyses find where something plainer behaves the same.
//!
//! What belongs to a language (input and output, functions, faults) is a call of a [`Builtin`],
//! which describes a routine of that language's runtime library.

mod builder;
mod entries;
mod export;
mod expr;
mod library;
mod routine;
mod walk;

use index_vec::{IndexVec, define_index_type};

pub use builder::Builder;
pub use entries::{Entry, define_entries};
pub use export::{Argument, Closure, Datum, Export, Face, Stub};
pub use expr::{Arg, Binary, Call, Callee, Const, Expr, Lead, Place, Relation, Type, Unary};
pub use library::{Builtin, CoreUse, Form, Jumps, Library, Pass};
pub use routine::{Block, Catch, Count, Exit, Invoke, Routine, Statement, StatementKind};
pub use walk::{Access, Event, Node};

use crate::source::Span;

define_index_type! {
    /// Names a [`Variable`].
    pub struct VarId = u32;
}
define_index_type! {
    /// Names an [`Area`].
    pub struct AreaId = u32;
}
define_index_type! {
    /// Names a [`Routine`].
    pub struct RoutineId = u32;
}
define_index_type! {
    /// Names a [`Block`] of one routine.
    pub struct BlockId = u32;
}
define_index_type! {
    /// Names a statement label that is used as a value.
    pub struct LabelId = u32;
}
define_index_type! {
    /// Names a function name that is used as a value.
    pub struct FunctionId = u32;
}

/// A main program, if there is one, and all the routines given with it.
#[derive(Debug)]
pub struct Program {
    pub library: &'static Library,
    /// What the routines call their `Io`.
    pub io_name: &'static str,
    /// What the library's `Io::new` takes after the devices.
    pub setup: Vec<Const>,
    pub variables: IndexVec<VarId, Variable>,
    /// In the order of their addresses in the original machine.
    pub areas: IndexVec<AreaId, Area>,
    pub routines: IndexVec<RoutineId, Routine>,
    pub labels: IndexVec<LabelId, String>,
    pub functions: IndexVec<FunctionId, String>,
    pub main: Option<RoutineId>,
    /// The routines that the macros make functions of.
    pub exports: Vec<Export>,
    /// The deck's own data, which is read before standard input.
    pub data: String,
}

/// A run of words that belongs to one variable or is overlaid by several.
#[derive(Debug, Clone)]
pub struct Area {
    pub size: u32,
    /// Several variables view it, so it lives in core, where subscripts run on within it.
    pub overlaid: bool,
    /// It lies at the top of core, as COMMON did, and not among the routines.
    pub at_top: bool,
}

/// A scalar or a vector. Subscripts are linear and start at 0.
#[derive(Debug, Clone)]
pub struct Variable {
    /// As the source spells it.
    pub name: String,
    /// The routine or chapter that declares it, which tells apart two variables of one name.
    pub scope: String,
    pub ty: Type,
    /// The number of elements of an array. A parameter has none, even if it is subscripted.
    pub length: Option<u32>,
    pub role: Role,
    pub presets: Vec<Preset>,
    pub remarks: Vec<String>,
}

/// Where a variable's word comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Its element 0 is `offset` words, in the direction of subscripts, into `area`.
    Static { area: AreaId, offset: u32 },
    /// It stands for an argument.
    Parameter,
    /// A parameter that the translator added, and that is dropped if nothing needs it.
    OptionalParameter,
    /// The translator made it. One that is set once and used once is folded away.
    Temporary,
    /// The word of a constant that is passed as an argument, and so could be changed. It has one
    /// preset, which replaces it wherever nothing does change it.
    Literal,
}

/// Initial values for consecutive elements.
#[derive(Debug, Clone, PartialEq)]
pub struct Preset {
    pub first: u32,
    pub values: Vec<Const>,
}

impl Program {
    pub fn new(library: &'static Library) -> Program {
        Program {
            library,
            io_name: "io",
            setup: Vec::new(),
            variables: IndexVec::new(),
            areas: IndexVec::new(),
            routines: IndexVec::new(),
            labels: IndexVec::new(),
            functions: IndexVec::new(),
            main: None,
            exports: Vec::new(),
            data: String::new(),
        }
    }

    /// Adds a scalar or parameter without presets.
    pub fn variable(&mut self, scope: &str, name: &str, ty: Type, role: Role) -> VarId {
        self.variables.push(Variable {
            name: name.into(),
            scope: scope.into(),
            ty,
            length: None,
            role,
            presets: Vec::new(),
            remarks: Vec::new(),
        })
    }

    /// Adds a scalar or an array with an area of its own.
    pub fn plain(&mut self, scope: &str, name: &str, ty: Type, length: Option<u32>) -> VarId {
        let size = length.unwrap_or(1) * ty.words();
        let area = self.areas.push(Area { size, overlaid: false, at_top: false });
        let variable = self.variable(scope, name, ty, Role::Static { area, offset: 0 });
        self.variables[variable].length = length;
        variable
    }

    /// Adds a routine that does nothing yet, so that calls of it can be made.
    pub fn declare(&mut self, name: &str, span: Span) -> RoutineId {
        self.routines.push(Routine::new(name, span))
    }

    /// Adds a routine that the user must supply. Until then a call of it is a fault.
    pub fn declare_missing(
        &mut self,
        name: &str,
        span: Span,
        params: &[Type],
        result: Type,
        reason: String,
    ) -> RoutineId {
        let mut routine =
            Routine { result: Some(result), missing: true, ..Routine::new(name, span) };
        for (number, &ty) in (1..).zip(params) {
            routine.params.push(self.variable(
                name,
                &format!("argument {number}"),
                ty,
                Role::Parameter,
            ));
        }
        routine.remarks.push(format!("TO BE SUPPLIED: {reason}."));
        routine.blocks[routine.entry].exit = Exit::fault(reason);
        self.routines.push(routine)
    }

    /// The arguments of a call of a routine, each with its parameter.
    pub fn bindings<'a>(&'a self, call: &'a Call) -> impl Iterator<Item = (&'a Arg, VarId)> {
        let params = call.callee.routine().map_or(&[][..], |id| &self.routines[id].params);
        call.args.iter().zip(params.iter().copied())
    }

    pub fn type_of(&self, expr: &Expr) -> Type {
        match expr {
            Expr::Const(constant) => constant.ty(),
            Expr::Load(place) => self.variables[place.variable].ty,
            Expr::Unary(Unary::Float, _) => Type::Real,
            Expr::Unary(Unary::Fix, _) => Type::Int,
            Expr::Unary(Unary::Reinterpret(ty), _) => *ty,
            Expr::Unary(Unary::Fails, _) | Expr::Binary(Binary::Compare(_), ..) => Type::Bool,
            Expr::Unary(_, operand) | Expr::Binary(_, operand, _) => self.type_of(operand),
            Expr::Call(call) => call.ty.unwrap_or(Type::Word),
        }
    }

    /// Whether evaluating `expr` can fault other than by a subscript.
    pub fn arithmetic_may_fault(&self, expr: &Expr) -> bool {
        let own = match expr {
            Expr::Call(_) => true,
            Expr::Unary(op, _) => op.is_arithmetic() && !self.library.accumulator,
            Expr::Binary(op, left, _) if op.is_arithmetic() => {
                !self.library.accumulator || self.type_of(left) != Type::Int
            }
            _ => false,
        };
        own || expr.children().any(|child| self.arithmetic_may_fault(child))
    }

    /// Whether evaluating `expr` can fault at all.
    pub fn may_fault(&self, expr: &Expr) -> bool {
        let mut subscripted = false;
        expr.walk(&mut |event| {
            subscripted |= matches!(event, Event::Access(place, _) if place.index.is_some());
        });
        subscripted || self.arithmetic_may_fault(expr)
    }
}
