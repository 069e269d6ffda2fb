//! Calls of the library's functions.

use super::Lowering;
use super::call::{Actual, Unsuited};
use crate::front::mad::ast::{self, Item};
use crate::front::mad::keyword::Keyword;
use crate::front::mad::library::{FUNCTIONS, Function, MEMORY_BOUND, SET_MEMORY_BOUND};
use crate::front::mad::link;
use crate::front::mad::token::Fallible;
use crate::ir::{Arg, Builtin, Call, Const, Exit, Expr, Form, Type, Unary};
use crate::source::Span;

impl Lowering<'_> {
    /// Whether a call with this many arguments can stay within its expression.
    pub fn is_pure(&self, callee: &ast::Expr, count: usize) -> bool {
        let Some(link::Function::Library(number)) = self.known_function(callee) else {
            return false;
        };
        match &FUNCTIONS[number].1 {
            Function::Plain(builtin, _) | Function::Primitive(builtin) => {
                builtin.form == Form::Pure
            }
            Function::Guarded(_) => count == 1,
            other => matches!(other, Function::Extreme(..) | Function::Subscription(_)),
        }
    }

    /// Lowers the call, if the function takes a list as input and output do.
    pub fn call_with_list(
        &mut self,
        function: link::Function,
        args: &[Item],
        span: Span,
    ) -> Option<Fallible> {
        let link::Function::Library(number) = function else { return None };
        let (name, function) = &FUNCTIONS[number];
        Some(match (function, args) {
            (Function::Zero, list) => self.fill(None, list),
            (Function::Spray, [Item::Single(value), list @ ..]) => self.fill(Some(value), list),
            (
                Function::Statement(keyword @ (Keyword::ReadBcdTape | Keyword::WriteBcdTape)),
                args,
            ) => match args {
                [Item::Single(format), Item::Single(unit), list @ ..] => {
                    self.transmit(*keyword, Some(unit), Some(format), list)
                }
                _ => {
                    self.error(span, format!("{name}. takes a format, a tape's number and a list"))
                }
            },
            (Function::Statement(keyword), [Item::Single(format), list @ ..]) => {
                self.transmit(*keyword, None, Some(format), list)
            }
            _ => return None,
        })
    }

    pub fn call_library_function(
        &mut self,
        number: usize,
        actuals: &[Actual],
        mode: Option<Type>,
    ) -> Result<Option<Expr>, Unsuited> {
        let (name, function) = &FUNCTIONS[number];
        let unsuited = |wanted: &str| Err(Unsuited(format!("{name}. takes {wanted}")));
        let (builtin, args) = match (function, actuals) {
            (Function::Plain(builtin, modes), _) if modes.len() <= actuals.len() => {
                (builtin, self.words(actuals, modes.iter().copied()))
            }
            (Function::Primitive(builtin), _) if builtin.params.len() <= actuals.len() => {
                (builtin, self.primitive_arguments(builtin, actuals))
            }
            (Function::Updating(builtin), _) if builtin.params.len() <= actuals.len() => {
                return Ok(self.update(builtin, actuals, mode));
            }
            (Function::Many, [list, data @ ..]) => return self.many(list, data, mode),
            (Function::GetMemory, _) => (&MEMORY_BOUND, vec![Const::FreeCore.into()]),
            (Function::SetMemory, [_, ..]) => {
                let bound = self.words(actuals, [Type::Int]);
                (&SET_MEMORY_BOUND, bound.into_iter().chain([self.start_of_common()]).collect())
            }
            (
                Function::Plain(..)
                | Function::Primitive(_)
                | Function::Updating(_)
                | Function::Many
                | Function::SetMemory,
                _,
            ) => return unsuited("more arguments"),
            (Function::Guarded(builtin), [_]) => (builtin, self.words(actuals, [Type::Real])),
            (Function::Guarded(builtin), [_, label])
                if self.mode(&label.value()) == Type::Label =>
            {
                let mut args = self.words(actuals, [Type::Real]);
                // The label is for the function's own error, not for a fault in its argument.
                if let Some(value) = args[0].expr_mut().filter(|it| self.program.may_fault(it)) {
                    *value = self.hold("argument", value.clone());
                }
                let fine = self.code.block();
                self.code
                    .unless(Expr::unary(Unary::Fails, Expr::builtin(builtin, args.clone())), fine);
                self.code.exit_to(Exit::Jump(label.value()), fine);
                (builtin, args)
            }
            (Function::Guarded(_), _) => {
                return unsuited("one argument, and perhaps a label for errors");
            }
            (Function::Extreme(builtin, mode), [_, _, ..])
                if actuals.iter().all(|actual| actual.last.is_none()) =>
            {
                (builtin, self.words(actuals, std::iter::repeat(*mode)))
            }
            (Function::Extreme(..), _) => return unsuited("two or more single arguments"),
            (
                Function::Subscription(builtin),
                [Actual { shape: Some(shape), .. }, subscripts @ ..],
            ) if subscripts.len() == 2 => {
                let dimensions = [Arg::Place(shape.dimensions.clone())];
                let linear = Expr::builtin(
                    builtin,
                    dimensions.into_iter().chain(self.words(subscripts, [Type::Int; 2])).collect(),
                );
                return Ok(mode.map(|mode| self.reinterpret(self.as_integer(linear), mode)));
            }
            (Function::Subscription(_), _) => return unsuited("a matrix and two subscripts"),
            (Function::Halt | Function::Error, _) => {
                self.code.exit(if let Function::Halt = function {
                    Exit::Halt
                } else {
                    Exit::fault("the program has called ERROR.")
                });
                return Ok(None);
            }
            (Function::Zero | Function::Spray | Function::Statement(_), _) => {
                return unsuited("a list, and must be called by its name");
            }
        };
        Ok(self.result(builtin, args, mode))
    }

    /// The words of some arguments, in the modes that a function takes them for.
    pub fn words(&self, actuals: &[Actual], modes: impl IntoIterator<Item = Type>) -> Vec<Arg> {
        let word = |(actual, mode): (&Actual, Type)| match actual.value() {
            Expr::Const(Const::Int(0)) => Expr::from(Const::Zero(mode)).into(),
            value => self.reinterpret(value, mode).into(),
        };
        actuals.iter().zip(modes).map(word).collect()
    }

    fn result(
        &mut self,
        builtin: &'static Builtin,
        args: Vec<Arg>,
        mode: Option<Type>,
    ) -> Option<Expr> {
        let call = Call::builtin(builtin, args);
        let Some(mode) = mode else {
            self.code.call(call);
            return None;
        };
        let value = if builtin.form == Form::Pure {
            Expr::Call(Box::new(call))
        } else {
            self.make_call(call)?
        };
        Some(self.reinterpret(value, mode))
    }
}
