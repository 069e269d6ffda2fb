//! Calls. Every argument is an address, and no word is converted on its way in or out.

use super::Lowering;
use super::place::Shape;
use crate::front::mad::ast::{self, ExprKind, Item};
use crate::front::mad::doubts::{Argument, Site, sign_of};
use crate::front::mad::link::Function;
use crate::front::mad::token::{Fallible, Reported};
use crate::ir::{Arg, Builtin, Call, Const, Expr, Place, Role, Type, VarId};
use crate::options::Dialect;

/// An argument, with what comes along with it.
#[derive(Clone)]
pub struct Actual {
    pub arg: Arg,
    /// The other end of a block.
    pub last: Option<Arg>,
    pub shape: Option<Shape>,
}

/// Why a function of the library cannot be called with some arguments.
pub struct Unsuited(pub String);

impl Actual {
    pub fn new(arg: Arg) -> Actual {
        Actual { arg, last: None, shape: None }
    }

    pub fn value(&self) -> Expr {
        match &self.arg {
            Arg::Value(value) => value.clone(),
            Arg::Place(place) => Expr::Load(place.clone()),
            Arg::Missing => Const::Zero(Type::Word).into(),
        }
    }
}

impl Lowering<'_> {
    /// A statement that is only an expression.
    pub fn execute(&mut self, expr: &ast::Expr) -> Fallible {
        match &expr.kind {
            ExprKind::Call(callee, args) => self.call(callee, args, None).map(drop),
            ExprKind::Unary(operator, _) | ExprKind::Binary(operator, ..)
                if self.is_defined(operator) =>
            {
                self.value(expr).map(drop)
            }
            ExprKind::Invalid => Err(Reported),
            _ => Err(self
                .findings
                .error(expr.span, "this is an expression, not a statement")
                .help("is an `=` missing?")
                .into()),
        }
    }

    /// Makes a call, and gives its value if a mode is asked for and it has one.
    pub fn call(
        &mut self,
        callee: &ast::Expr,
        args: &[Item],
        mode: Option<Type>,
    ) -> Fallible<Option<Expr>> {
        let Some(function) = self.known_function(callee) else {
            let actuals = self.actuals(args)?;
            return self.call_indirectly(callee, actuals, mode);
        };
        if let Some(done) = self.call_with_list(function, args, callee.span) {
            return done.map(|()| None);
        }
        let actuals = self.actuals(args)?;
        if let ExprKind::FunctionName(name) = &callee.kind {
            let arguments = args.iter().zip(&actuals).map(|(arg, actual)| Argument {
                span: arg.first().span,
                mode: self.intended_mode(arg, &actual.value()),
                sign: sign_of(&actual.value(), self.program),
            });
            self.calls.sites.push(Site {
                module: self.context.number,
                name: name.text.clone(),
                span: name.span,
                function,
                arguments: arguments.collect(),
                result: mode,
            });
        }
        self.call_function(function, &actuals, mode)
            .or_else(|Unsuited(message)| self.error(callee.span, message))
    }

    /// The mode of an argument, unless it is a zero, a pattern of bits, or overlaid in another mode.
    fn intended_mode(&self, arg: &Item, value: &Expr) -> Option<Type> {
        let mode = self.mode(value);
        let area = |variable: VarId| match self.program.variables[variable].role {
            Role::Static { area, offset } => Some((area, offset)),
            _ => None,
        };
        let is_open = match (&arg.first().kind, value) {
            (ExprKind::Constant(Const::Real(digits)), _) => digits.parse() == Ok(0.0),
            (ExprKind::Constant(constant), _) => {
                matches!(constant, Const::Int(0) | Const::Octal(_) | Const::Text(_))
            }
            (_, Expr::Load(place)) => area(place.variable).is_some_and(|own| {
                self.program.areas[own.0].overlaid
                    && self.symbols.variables.values().any(|&other| {
                        area(other) == Some(own) && self.program.variables[other].ty != mode
                    })
            }),
            _ => false,
        };
        (!is_open).then_some(mode)
    }

    pub fn known_function(&self, callee: &ast::Expr) -> Option<Function> {
        match &callee.kind {
            ExprKind::FunctionName(name) if self.dummy(&name.text).is_none() => {
                self.context.linker.resolve(self.symbols, &name.text)
            }
            _ => None,
        }
    }

    pub fn call_function(
        &mut self,
        function: Function,
        actuals: &[Actual],
        mode: Option<Type>,
    ) -> Result<Option<Expr>, Unsuited> {
        let call = match function {
            Function::Library(number) => return self.call_library_function(number, actuals, mode),
            Function::Defined { routine, dummies } => {
                Call::routine(routine, self.bind(actuals, dummies), mode)
            }
            Function::Missing { routine, addresses } => {
                let given = actuals
                    .iter()
                    .flat_map(|actual| [actual.arg.clone()].into_iter().chain(actual.last.clone()));
                Call::routine(
                    routine,
                    given.chain(std::iter::repeat(Arg::Missing)).take(addresses).collect(),
                    mode,
                )
            }
        };
        Ok(self.make_call(call))
    }

    /// Makes a call that has effects, and gives its result if it is taken.
    pub fn make_call(&mut self, call: Call) -> Option<Expr> {
        let Some(mode) = call.ty else {
            self.code.call(call);
            return None;
        };
        let name = call.callee.routine().map_or("", |routine| &self.program.routines[routine].name);
        let result = self.temporary(&format!("{name} value"), mode);
        self.code.call_into(result, call);
        Some(result.into())
    }

    pub fn call_library(&mut self, builtin: &'static Builtin, args: impl IntoIterator<Item = Arg>) {
        self.code.call(Call::builtin(builtin, args.into_iter().collect()));
    }

    /// The arguments for all the parameters of a function with this many dummies.
    pub fn bind(&self, actuals: &[Actual], dummies: usize) -> Vec<Arg> {
        let shape =
            |position| actuals.get(position).and_then(|actual: &Actual| actual.shape.clone());
        let values = (0..dummies).map(|position| {
            actuals.get(position).map_or(Arg::Missing, |actual| actual.arg.clone())
        });
        let dimensions = (0..dummies).map(|position| {
            shape(position).map_or(Arg::Missing, |shape| Arg::Place(shape.dimensions))
        });
        let routines = (0..dummies).map(|position| {
            shape(position).map_or(Arg::Missing, |shape| as_argument(shape.subscription))
        });
        // The manual takes the last argument for ERROR RETURN (6.3.5); MIT's compiler took an extra one.
        let label = match self.context.dialect {
            Dialect::Illinois => actuals.last(),
            Dialect::Ctss => actuals.get(dummies),
        };
        let label = label.map(Actual::value).filter(|label| self.mode(label) == Type::Label);
        values
            .chain(dimensions)
            .chain(routines)
            .chain([label.map_or(Arg::Missing, as_argument)])
            .collect()
    }

    /// The last argument is prepared first, and an element is chosen before the call.
    pub fn actuals(&mut self, args: &[Item]) -> Fallible<Vec<Actual>> {
        let first_call =
            args.iter().position(|arg| arg.exprs().into_iter().any(|expr| self.has_calls(expr)));
        let mut actuals = Vec::new();
        for (position, arg) in args.iter().enumerate().rev() {
            let mut actual = self.actual(arg);
            if let (Ok(actual), true) =
                (&mut actual, first_call.is_some_and(|call| call < position))
            {
                actual.arg = match actual.arg.clone() {
                    Arg::Place(place) => Arg::Place(self.fix_subscript(place)),
                    Arg::Value(value) => self.freeze(value).into(),
                    Arg::Missing => Arg::Missing,
                };
            }
            actuals.push(actual);
        }
        actuals.into_iter().rev().collect()
    }

    fn actual(&mut self, item: &Item) -> Fallible<Actual> {
        let (first, last) = match item {
            Item::Single(expr) => (expr, None),
            Item::Block(first, last) => (first, Some(self.address(last)?)),
            Item::Iterated(..) => {
                return self.error(item.first().span, "an iterated list cannot be an argument");
            }
        };
        let shape = match &first.kind {
            ExprKind::Designator(name, subscripts) if subscripts.is_empty() => {
                self.shape(&name.text)
            }
            _ => None,
        };
        Ok(Actual { arg: self.address(first)?, last, shape })
    }

    fn address(&mut self, expr: &ast::Expr) -> Fallible<Arg> {
        let value = self.value(expr)?;
        Ok(self.lend(value))
    }

    /// A variable, an element or a constant is lent itself; any other value, in a word of its own.
    pub fn lend(&self, value: Expr) -> Arg {
        match &value {
            Expr::Load(Place { variable, .. })
                if self.program.variables[*variable].role == Role::Temporary =>
            {
                value.into()
            }
            _ => as_argument(value),
        }
    }
}

fn as_argument(value: Expr) -> Arg {
    match value {
        Expr::Load(place) => Arg::Place(place),
        _ => Arg::Value(value),
    }
}
