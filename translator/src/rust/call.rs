//! Calls of routines and of the library.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::constant::{reinterpreted, type_name, widened, zero};
use super::function::Writer;
use super::precedence::Code;
use crate::analysis::{Home, Passing, is_exclusive};
use crate::ir::{
    Arg, Builtin, Call, Callee, Const, CoreUse, Expr, Form, Invoke, Pass, RoutineId, Type, VarId,
};

impl Writer<'_, '_> {
    /// The value of a call within an expression.
    pub fn call(&mut self, call: &Call) -> Code {
        self.chain(&[], call)
    }

    /// The value of a call that stands alone.
    pub fn invocation(&mut self, invoke: &Invoke) -> Code {
        self.chain(&invoke.steps, &invoke.call)
    }

    /// The `Result` of a call.
    pub fn attempted(&mut self, invoke: &Invoke) -> TokenStream {
        let call = self.bare_call(&invoke.steps, &invoke.call);
        let at = invoke.call.callee.routine().is_none().then(|| self.at());
        quote!(#call #at)
    }

    /// Whether the call gives a `Result` of the mode in which the caller takes it.
    pub fn gives_result(&self, call: &Call) -> bool {
        match call.callee {
            Callee::Routine(routine) => self.program.routines[routine].result == call.ty,
            Callee::Builtin(builtin) => matches!(builtin.form, Form::Io | Form::Procedure),
        }
    }

    /// The value in the call's `result`, in the mode in which the caller takes it.
    pub fn converted(&mut self, call: &Call, result: TokenStream) -> TokenStream {
        let given =
            call.callee.routine().map_or(call.ty, |routine| self.program.routines[routine].result);
        match (given, call.ty) {
            (Some(given), Some(taken)) => reinterpreted(quote!(#result?), given, taken),
            (None, Some(taken)) => {
                let zero = zero(taken);
                quote!(#result.map(|()| #zero)?)
            }
            (_, None) => quote!(#result?),
        }
    }

    fn chain(&mut self, steps: &[Call], call: &Call) -> Code {
        let tokens = self.bare_call(steps, call);
        match call.callee {
            Callee::Routine(_) => Code::word(self.converted(call, tokens)),
            Callee::Builtin(builtin) => match builtin.form {
                Form::Pure | Form::CheckedMethod => Code::checked(tokens),
                Form::Method | Form::Sure => Code::word(tokens),
                _ => self.settle(Code::checked(tokens)),
            },
        }
    }

    fn bare_call(&mut self, steps: &[Call], call: &Call) -> TokenStream {
        let mut tokens = match call.callee {
            Callee::Routine(routine) => return self.routine_call(routine, call),
            Callee::Builtin(builtin) if builtin.form.takes_io() => self.io(),
            Callee::Builtin(_) => TokenStream::new(),
        };
        for call in steps.iter().chain([call]) {
            if let Callee::Builtin(builtin) = call.callee {
                tokens.extend(self.builtin_call(builtin, call));
            }
        }
        tokens
    }

    fn routine_call(&mut self, routine: RoutineId, call: &Call) -> TokenStream {
        let (program, needs) = (self.program, self.plan.needs[routine]);
        let mut args: Vec<TokenStream> = needs.io.then(|| self.io()).into_iter().collect();
        args.extend(needs.core.then(|| self.core()));
        args.extend(program.bindings(call).map(|(arg, param)| self.argument(arg, param)));
        let (receiver, name) = (needs.state.then(|| quote!(self.)), self.globals.routine(routine));
        quote!(#receiver #name(#(#args),*))
    }

    fn argument(&mut self, arg: &Arg, param: VarId) -> TokenStream {
        let variable = &self.program.variables[param];
        let Home::Parameter(passing) = self.plan.home(param) else { return TokenStream::new() };
        match (arg, passing) {
            (Arg::Place(place), Passing::Mut) => self.reference(place),
            (Arg::Place(place), Passing::Slice) => self.lend(place, Self::core),
            (Arg::Place(place), Passing::SliceMut) => self.lend_mut(place),
            (Arg::Place(place), _) => {
                let cast = (self.program.variables[place.variable].ty != variable.ty)
                    .then(|| widened(variable.ty))
                    .map(|wide| quote!(.cast() #wide));
                let address = self.address(place);
                quote!(#address #cast)
            }
            (Arg::Value(value), _) => {
                let (ty, word) = (self.program.type_of(value), self.word(value));
                let word = if ty == variable.ty {
                    word
                } else {
                    Code::word(reinterpreted(quote!(#word), ty, variable.ty))
                };
                let named = matches!(
                    value,
                    Expr::Load(_) | Expr::Const(Const::Label(_) | Const::Function(_))
                );
                match passing {
                    Passing::Mut if named => word.suffixed(quote!(.clone())).prefixed(quote!(&mut)),
                    Passing::Mut => word.prefixed(quote!(&mut)),
                    _ => word,
                }
                .into_token_stream()
            }
            (Arg::Missing, _) => {
                let zero = zero(variable.ty);
                match passing {
                    Passing::Value => zero,
                    Passing::Mut => quote!(&mut #zero),
                    Passing::Slice => quote!(Slice::new("", &[])),
                    Passing::SliceMut => quote!(SliceMut::new("", &mut [])),
                    Passing::Address | Passing::Bound => quote!(Address::default()),
                }
            }
        }
    }

    /// All of a call but the `io` that may go before it.
    fn builtin_call(&mut self, builtin: &Builtin, call: &Call) -> TokenStream {
        let name = format_ident!("{}", builtin.name);
        let turbofish =
            call.ty.filter(|_| builtin.generic).map(type_name).map(|ty| quote!(::<#ty>));
        let (before, skipped) = match (builtin.form, call.args.first().and_then(Arg::place)) {
            (Form::Method | Form::CheckedMethod, Some(receiver)) => {
                (self.load(receiver).suffixed(quote!(.)).into_token_stream(), 1)
            }
            (form, _) if form.takes_io() => (quote!(.), 0),
            _ => {
                let module = format_ident!("{}", self.program.library.module);
                (quote!(#module::), 0)
            }
        };
        let changes_core = builtin.core != CoreUse::None
            || call.args.iter().enumerate().any(|(position, arg)| {
                arg.place().is_some_and(|place| self.plan.in_core(place.variable))
                    && is_exclusive(self.program, self.plan, call, position)
            });
        let read_core = if changes_core { Self::copy_of_core } else { Self::core };

        let mut args: Vec<TokenStream> =
            (builtin.core != CoreUse::None).then(|| self.core()).into_iter().collect();
        let mut rest = Vec::new();
        for (position, arg) in call.args.iter().enumerate().skip(skipped) {
            let pass = builtin.pass(position);
            let arg = self.builtin_argument(arg, pass, read_core);
            if pass == Pass::Rest { &mut rest } else { &mut args }.push(arg);
        }
        args.extend(
            (!rest.is_empty() || builtin.params.contains(&Pass::Rest))
                .then(|| quote!(&[#(#rest),*])),
        );
        quote!(#before #name #turbofish(#(#args),*))
    }

    fn copy_of_core(&mut self) -> TokenStream {
        self.copies_core = true;
        quote!(core_before)
    }

    fn builtin_argument(
        &mut self,
        arg: &Arg,
        pass: Pass,
        core: fn(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let value = match (arg, pass) {
            (Arg::Place(place), Pass::Read) => return self.lend(place, core),
            (Arg::Place(place), Pass::Write | Pass::Variable) => return self.lend_mut(place),
            (Arg::Place(place), Pass::Address) => return self.address(place),
            (Arg::Place(place), _) => &Expr::Load(place.clone()),
            (Arg::Value(value), _) => value,
            (Arg::Missing, _) => return quote!(Default::default()),
        };
        match pass {
            Pass::Value => self.value(value),
            Pass::Subscript => self.subscript(value),
            Pass::Read if !matches!(self.program.type_of(value), Type::Library(_)) => {
                self.word(value).prefixed(quote!(&))
            }
            _ => self.word(value),
        }
        .into_token_stream()
    }
}
