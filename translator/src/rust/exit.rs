//! The ways of leaving a function.

use proc_macro2::TokenStream;
use quote::quote;

use super::constant::{bare, reinterpreted, zero};
use super::function::Writer;
use crate::ir::{Exit, Expr, Invoke};

impl Writer<'_, '_> {
    /// What the function gives back when it is left in this way.
    pub fn outcome(&mut self, exit: &Exit) -> TokenStream {
        match (exit, self.routine.result) {
            (Exit::Return(Some(Expr::Call(call))), result)
                if call.ty == result && self.gives_result(call) =>
            {
                self.attempted(&Invoke::from((**call).clone()))
            }
            (Exit::Return(Some(value)), Some(result)) => {
                let (ty, value) = (self.program.type_of(value), self.value(value));
                if value.checked && ty == result {
                    let at = self.at();
                    let result = value.suffixed(at);
                    return quote!(#result);
                }
                let value = self.settle(value);
                let value = reinterpreted(quote!(#value), ty, result);
                quote!(Ok(#value))
            }
            (Exit::Return(_), Some(result)) => {
                let value = zero(result);
                quote!(Ok(#value))
            }
            (Exit::Halt, _) if self.program.main != Some(self.id) => quote!(Err(Stop::End)),
            (Exit::Jump(label), _) => {
                let (label, line) = (self.word(label), self.globals.line(self.span));
                quote!(Err(Stop::Jump(#label, #line)))
            }
            (Exit::Fault { number, message }, _) => {
                let line = self.globals.line(self.span);
                match number.map(|number| bare(number.into())) {
                    Some(number) => quote!(numbered_fault_at(#line, #number, #message)),
                    None => quote!(fault_at(#line, #message)),
                }
            }
            _ => quote!(Ok(())),
        }
    }
}
