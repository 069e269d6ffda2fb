//! The syntax tree. A program is a flat list of statements, since its scopes need not nest.

use super::keyword::Keyword;
use crate::ir::{Const, Type};
use crate::source::Span;

/// A main program or an external function: what the original compiled at one time.
#[derive(Debug)]
pub struct Module {
    pub kind: ModuleKind,
    /// The first is the module's own; the rest are its internal functions.
    pub bodies: Vec<Body>,
    pub declarations: Vec<Declaration>,
    pub structures: Vec<ModeStructure>,
    /// It comes with the translator.
    pub bundled: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ModuleKind {
    Main,
    External,
    /// Declarations and internal functions alone, as in a file that others insert.
    Fragment,
}

#[derive(Debug, Default)]
pub struct Body {
    pub span: Span,
    pub remarks: Vec<String>,
    pub dummies: Vec<Declared>,
    pub statements: Vec<Statement>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// A name in a list of declarations or dummies.
#[derive(Debug, Clone)]
pub struct Declared {
    pub name: Name,
    /// It is written with a point.
    pub is_function: bool,
}

/// A name with or without a constant subscript: a label, or a place in a declaration.
#[derive(Debug, Clone)]
pub struct Fixed {
    pub name: Name,
    pub subscript: Option<u32>,
}

#[derive(Debug)]
pub struct Statement {
    pub label: Option<Fixed>,
    pub remarks: Vec<String>,
    pub action: Action,
    pub span: Span,
}

#[derive(Debug)]
pub enum Action {
    /// Also what is left of a declaration, or of a statement with an error.
    Continue,
    Substitute(Expr, Expr),
    /// A call, or a defined operator, that stands alone.
    Execute(Expr),
    Transfer(Expr),
    SimpleConditional(Expr, Box<Action>),
    Whenever(Expr),
    OrWhenever(Expr),
    Otherwise,
    EndOfConditional,
    Through(Fixed, Box<Iteration>),
    ThroughValues(Fixed, Expr, Vec<Expr>),
    Pause(String),
    EndOfProgram,
    Entry(Name),
    FunctionReturn(Option<Expr>),
    ErrorReturn,
    EndOfFunction,
    /// Input or output of a list, which the keyword tells apart.
    Transmit {
        keyword: Keyword,
        unit: Option<Expr>,
        format: Option<Expr>,
        items: Vec<Item>,
    },
    Comment(String),
    /// READ DATA or READ AND PRINT DATA.
    ReadData(Keyword),
    /// The motion of a tape, and where to go if it is at its load point.
    Tape(Keyword, Expr, Option<Expr>),
    SetList(Expr),
    SaveData(Vec<Item>),
    RestoreData(Vec<Item>),
    SaveReturn,
    RestoreReturn,
}

/// `variable = start, step, until`.
#[derive(Debug, Clone)]
pub struct Iteration {
    pub variable: Expr,
    pub start: Expr,
    pub step: Expr,
    pub until: Expr,
}

/// An element of an input, output or argument list.
#[derive(Debug, Clone)]
pub enum Item {
    Single(Expr),
    Block(Expr, Expr),
    Iterated(Box<Iteration>, Vec<Item>),
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub depth: usize,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    /// A [`Const::Text`] may be of any length here.
    Constant(Const),
    /// A variable or a label, with its subscripts.
    Designator(Name, Vec<Expr>),
    FunctionName(Name),
    Call(Box<Expr>, Vec<Item>),
    /// An operator is known by its spelling.
    Unary(String, Box<Expr>),
    Binary(String, Box<Expr>, Box<Expr>),
    /// Its error has been reported.
    Invalid,
}

#[derive(Debug)]
pub enum Declaration {
    NormalMode(Type, Span),
    Mode(Type, Vec<Declared>),
    Dimension(Vec<Dimension>),
    Equivalence(Vec<Fixed>),
    Common(Vec<Dimension>),
    Erasable(Vec<Dimension>),
    FormatVariable(Vec<Name>),
    /// `last` ends a range, all of which takes the one value.
    Values {
        first: Fixed,
        last: Option<u32>,
        values: Vec<Expr>,
        remarks: Vec<String>,
    },
}

/// An array with its greatest subscript, and its dimension vector.
#[derive(Debug)]
pub struct Dimension {
    pub array: Fixed,
    pub vector: Option<Fixed>,
}

/// An operator with the modes of its operands. A unary one has no left operand.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Operation {
    pub operator: String,
    pub left: Option<Type>,
    pub right: Type,
}

/// The meaning that a program gives to an operation.
#[derive(Debug)]
pub struct ModeStructure {
    pub operation: Operation,
    pub result: Option<Type>,
    pub code: Sequence,
}

#[derive(Debug)]
pub enum Sequence {
    Own(Vec<Order>),
    SameAs(Operation),
}

/// A line of a sequence.
#[derive(Debug)]
pub struct Order {
    pub operation: String,
    pub address: String,
    pub span: Span,
}

/// The operators that take Boolean operands.
pub const LOGICAL: &[&str] = &[".NOT.", ".AND.", ".OR.", ".THEN.", ".EXOR.", ".EQV."];

const RELATIONS: &[&str] = &[".L.", ".LE.", ".E.", ".NE.", ".G.", ".GE."];

/// A mode's name, as it stands after "of".
pub fn mode_name(mode: Type) -> &'static str {
    match mode {
        Type::Real => "floating point mode",
        Type::Int => "integer mode",
        Type::Bool => "Boolean mode",
        Type::Function => "function name mode",
        Type::Label => "statement label mode",
        _ => "a defined mode",
    }
}

impl Module {
    /// The entries that other modules can call.
    pub fn exports(&self) -> impl Iterator<Item = &Name> {
        self.bodies[0].entries().filter(|_| self.kind == ModuleKind::External)
    }

    /// Whether it gives the operator a meaning of its own.
    pub fn defines(&self, operator: &str) -> bool {
        self.structures.iter().any(|structure| structure.operation.operator == operator)
    }
}

impl Body {
    pub fn entries(&self) -> impl Iterator<Item = &Name> {
        self.statements.iter().filter_map(|statement| match &statement.action {
            Action::Entry(name) => Some(name),
            _ => None,
        })
    }
}

impl Fixed {
    /// A bare name is its element 0.
    pub fn key(&self) -> (String, u32) {
        (self.name.text.clone(), self.subscript.unwrap_or(0))
    }
}

impl std::fmt::Display for Fixed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name.text)?;
        self.subscript.map_or(Ok(()), |subscript| write!(f, "({subscript})"))
    }
}

impl Action {
    /// The outermost expressions, apart from a format.
    pub fn exprs(&self) -> Vec<&Expr> {
        match self {
            Action::Substitute(target, value) => vec![target, value],
            Action::Execute(expr)
            | Action::Transfer(expr)
            | Action::Whenever(expr)
            | Action::OrWhenever(expr)
            | Action::SetList(expr)
            | Action::FunctionReturn(Some(expr)) => vec![expr],
            Action::SimpleConditional(condition, _) => vec![condition],
            Action::Through(_, iteration) => iteration.exprs().into(),
            Action::ThroughValues(_, variable, values) => {
                [variable].into_iter().chain(values).collect()
            }
            Action::Transmit { unit, items, .. } => {
                unit.iter().chain(items.iter().flat_map(Item::exprs)).collect()
            }
            Action::Tape(_, unit, label) => [unit].into_iter().chain(label).collect(),
            Action::SaveData(items) | Action::RestoreData(items) => {
                items.iter().flat_map(Item::exprs).collect()
            }
            _ => Vec::new(),
        }
    }

    /// This action, and those that it makes conditional.
    pub fn chain(&self) -> impl Iterator<Item = &Action> {
        std::iter::successors(Some(self), |action| match action {
            Action::SimpleConditional(_, inner) => Some(inner),
            _ => None,
        })
    }
}

impl Iteration {
    pub fn exprs(&self) -> [&Expr; 4] {
        [&self.variable, &self.start, &self.step, &self.until]
    }
}

impl Item {
    pub fn exprs(&self) -> Vec<&Expr> {
        match self {
            Item::Single(expr) => vec![expr],
            Item::Block(first, last) => vec![first, last],
            Item::Iterated(iteration, items) => {
                iteration.exprs().into_iter().chain(items.iter().flat_map(Item::exprs)).collect()
            }
        }
    }

    /// Its first expression.
    pub fn first(&self) -> &Expr {
        match self {
            Item::Single(expr) | Item::Block(expr, _) => expr,
            Item::Iterated(iteration, _) => &iteration.variable,
        }
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        let mut expr = Expr { kind, span, depth: 0 };
        expr.depth = expr.children().iter().map(|child| child.depth + 1).max().unwrap_or(0);
        expr
    }

    /// Whether its form alone shows it to be Boolean.
    pub fn is_plainly_boolean(&self) -> bool {
        match &self.kind {
            ExprKind::Constant(constant) => constant.ty() == Type::Bool,
            ExprKind::Unary(operator, _) | ExprKind::Binary(operator, ..) => {
                LOGICAL.contains(&&**operator) || RELATIONS.contains(&&**operator)
            }
            _ => false,
        }
    }

    pub fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Designator(_, subscripts) => subscripts.iter().collect(),
            ExprKind::Call(callee, args) => {
                [&**callee].into_iter().chain(args.iter().flat_map(Item::exprs)).collect()
            }
            ExprKind::Unary(_, operand) => vec![operand],
            ExprKind::Binary(_, left, right) => vec![left, right],
            ExprKind::Constant(_) | ExprKind::FunctionName(_) | ExprKind::Invalid => Vec::new(),
        }
    }
}
