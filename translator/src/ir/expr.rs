//! Expressions. Those that a front end makes have no side effects.

use super::{Builtin, FunctionId, LabelId, RoutineId, VarId};

/// The mode of a value. The language's prelude gives each its machine's meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Real,
    Bool,
    Label,
    Function,
    /// Bits without a mode.
    Word,
    /// Any other `Copy + Default` type of the prelude.
    Library(&'static str),
    /// A type of the prelude that takes two words. It has `words` and `from_words`.
    Wide(&'static str),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Const {
    /// `int!(n)`, or a bare `n` beside another operand.
    Int(i64),
    /// `real!(digits)`. The digits are the source's, as `-?d*.?d*(E[+-]?d+)?`; the runtime
    /// converts them as the original compiler did.
    Real(String),
    /// `name!(digits, ...)`: a constant of a [`Type::Wide`], whose macro has its name in small
    /// letters. The digits are as in [`Const::Real`].
    Wide(&'static str, Vec<String>),
    /// `text!("...")`: an integer that holds a word of characters.
    Text(String),
    /// `octal!(bits)`: an integer given by its bits.
    Octal(u64),
    /// An integer by its name: that of a temporary which has one preset and is never changed.
    Named(VarId),
    Bool(bool),
    Label(LabelId),
    Function(FunctionId),
    /// The word of zeros.
    Zero(Type),
    /// The word of another constant, in another mode.
    Recast(Type, Box<Const>),
    /// A `&str` for a library routine.
    Str(String),
    /// A constant of the prelude, by its Rust path.
    Symbol(&'static str),
    /// The first address that no variable below the top of core uses, as an integer.
    FreeCore,
}

/// A variable, or an element of it.
#[derive(Debug, Clone, PartialEq)]
pub struct Place {
    pub variable: VarId,
    /// An array without a subscript is its element 0.
    pub index: Option<Box<Expr>>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Const(Const),
    Load(Place),
    Unary(Unary, Box<Expr>),
    /// Both operands have one type.
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// From a front end, a call of a [`Form::Pure`](super::Form::Pure) builtin only.
    Call(Box<Call>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Negate,
    /// The method `abs`.
    Abs,
    /// Of a truth value, or of all the bits of an integer.
    Not,
    /// Integer to floating: the method `float`.
    Float,
    /// Floating to integer: the method `fix`, which gives a `Checked`.
    Fix,
    /// The same word in another mode.
    Reinterpret(Type),
    /// Whether the operand, a call of a pure builtin, would fault.
    Fails,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Add(Lead),
    Subtract(Lead),
    Multiply,
    Divide,
    Compare(Relation),
    /// Evaluates its right operand only if the left one is true.
    And,
    /// Evaluates its right operand only if the left one is false.
    Or,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}

/// Which operand of a sum is in the accumulator. That one gives a zero its sign, and keeps its
/// carry. On a machine where it does not show, it is always `Left`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    Left,
    Right,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Call {
    pub callee: Callee,
    /// A routine gets exactly one for each of its parameters.
    pub args: Vec<Arg>,
    /// The mode in which the caller takes the result, if it does.
    pub ty: Option<Type>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Callee {
    Routine(RoutineId),
    Builtin(&'static Builtin),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Arg {
    /// A value. A routine gets the address of a temporary that holds it.
    Value(Expr),
    /// An address. An element stands for the rest of its array too.
    Place(Place),
    /// The caller gave too few arguments. It is a mistake for the routine to use this one.
    Missing,
}

impl Type {
    /// Whether its zero can be written as a constant.
    pub fn has_constants(self) -> bool {
        !matches!(self, Type::Word | Type::Library(_) | Type::Wide(_))
    }

    /// Whether one of Rust's own types can stand for it.
    pub fn has_counterpart(self) -> bool {
        matches!(self, Type::Int | Type::Real | Type::Bool)
    }

    /// The words of core that a value takes.
    pub fn words(self) -> u32 {
        if matches!(self, Type::Wide(_)) { 2 } else { 1 }
    }
}

impl Callee {
    pub fn routine(self) -> Option<RoutineId> {
        match self {
            Callee::Routine(routine) => Some(routine),
            Callee::Builtin(_) => None,
        }
    }
}

impl Const {
    /// The characters in a full [`Const::Text`].
    pub const TEXT_WIDTH: usize = 6;

    /// A name for a variable that holds this constant.
    pub fn literal_name(&self) -> String {
        match self {
            Const::Int(value) => format!("literal {}", value.to_string().replace('-', "minus ")),
            Const::Real(text) | Const::Text(text) => format!("literal {text}"),
            Const::Octal(bits) => format!("literal {bits:o}k"),
            Const::Bool(value) => format!("literal {value}"),
            _ => "literal".into(),
        }
    }

    pub fn ty(&self) -> Type {
        match self {
            Const::Int(_)
            | Const::Text(_)
            | Const::Octal(_)
            | Const::Named(_)
            | Const::FreeCore => Type::Int,
            Const::Real(_) => Type::Real,
            Const::Wide(name, _) => Type::Wide(name),
            Const::Bool(_) => Type::Bool,
            Const::Label(_) => Type::Label,
            Const::Function(_) => Type::Function,
            Const::Zero(ty) | Const::Recast(ty, _) => *ty,
            Const::Str(_) | Const::Symbol(_) => Type::Library("_"),
        }
    }
}

impl Place {
    pub fn element(variable: VarId, index: Expr) -> Place {
        Place { variable, index: Some(Box::new(index)) }
    }
}

impl From<VarId> for Place {
    fn from(variable: VarId) -> Place {
        Place { variable, index: None }
    }
}

impl From<Const> for Expr {
    fn from(constant: Const) -> Expr {
        Expr::Const(constant)
    }
}

impl From<VarId> for Expr {
    fn from(variable: VarId) -> Expr {
        Expr::Load(variable.into())
    }
}

impl Expr {
    pub fn int(value: i64) -> Expr {
        Const::Int(value).into()
    }

    pub fn unary(op: Unary, operand: Expr) -> Expr {
        Expr::Unary(op, Box::new(operand))
    }

    pub fn binary(op: Binary, left: Expr, right: Expr) -> Expr {
        Expr::Binary(op, Box::new(left), Box::new(right))
    }

    pub fn compare(relation: Relation, left: Expr, right: Expr) -> Expr {
        Expr::binary(Binary::Compare(relation), left, right)
    }

    /// A call of a pure builtin.
    pub fn builtin(builtin: &'static Builtin, args: Vec<Arg>) -> Expr {
        Expr::Call(Box::new(Call::builtin(builtin, args)))
    }

    /// The opposite of a truth value, without a `!` where it can be avoided.
    pub fn negated(self) -> Expr {
        match self {
            Expr::Const(Const::Bool(value)) => Const::Bool(!value).into(),
            Expr::Unary(Unary::Not, operand) => *operand,
            Expr::Binary(Binary::Compare(relation), left, right) => {
                Expr::Binary(Binary::Compare(relation.opposite()), left, right)
            }
            Expr::Binary(Binary::And, l, r) => Expr::binary(Binary::Or, l.negated(), r.negated()),
            Expr::Binary(Binary::Or, l, r) => Expr::binary(Binary::And, l.negated(), r.negated()),
            other => Expr::unary(Unary::Not, other),
        }
    }
}

impl Unary {
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Unary::Negate | Unary::Abs | Unary::Float | Unary::Fix)
    }
}

impl Binary {
    pub fn is_arithmetic(self) -> bool {
        !matches!(self, Binary::Compare(_) | Binary::And | Binary::Or)
    }
}

impl Relation {
    /// No machine here has unordered values, so this is exact.
    pub fn opposite(self) -> Relation {
        match self {
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Greater => Relation::LessOrEqual,
            Relation::GreaterOrEqual => Relation::Less,
        }
    }
}

impl Call {
    pub fn builtin(builtin: &'static Builtin, args: Vec<Arg>) -> Call {
        Call { callee: Callee::Builtin(builtin), args, ty: builtin.result }
    }

    pub fn routine(routine: RoutineId, args: Vec<Arg>, ty: Option<Type>) -> Call {
        Call { callee: Callee::Routine(routine), args, ty }
    }
}

impl<T: Into<Expr>> From<T> for Arg {
    fn from(value: T) -> Arg {
        Arg::Value(value.into())
    }
}
