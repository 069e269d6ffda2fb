//! The routine that calls a closure: it copies its arguments out, and the changed ones back.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{lent, plain};
use crate::analysis::Body;
use crate::export::Request;
use crate::ir::{Closure, Face, Place, Stub, VarId};
use crate::rust::constant::{bare, type_name};
use crate::rust::function::Writer;
use crate::rust::globals::Globals;

pub fn stub(
    globals: &mut Globals,
    request: &Request,
    (closure, stub): (&Closure, &Stub),
    body: &Body,
) -> TokenStream {
    let name = globals.routine(stub.routine);
    let mut writer = Writer::new(globals, stub.routine, &body.locals);
    let (program, routine) = (writer.program, writer.routine);
    let label = format!("the closure for {}.", closure.name);
    let copies: Vec<Ident> = (0..stub.faces.len()).map(|n| format_ident!("copy_{n}_")).collect();

    let types = routine.params.iter().map(|&param| program.variables[param].ty);
    let given = types.zip(&copies).map(|(ty, copy)| (lent(ty), quote!(#copy)));
    let given = given.chain(routine.result.map(|ty| (lent(ty), quote!(value_))));
    let given = given.map(|(variant, copy)| quote!(#variant(#copy)));
    let callback = writer.name(stub.callback);
    let mut call = quote!(#callback.call(#label, &mut [#(#given),*]));
    for (position, (&face, copy)) in stub.faces.iter().zip(&copies).enumerate().rev() {
        let copy = Loan {
            param: routine.params[position],
            name: copy,
            label: format!("argument {} of {label}", position + 1),
            face,
        };
        call = if face.is_array() {
            copy.array(&mut writer, request, &call)
        } else {
            copy.scalar(&mut writer, &call)
        };
    }

    let at = writer.at();
    let statements = routine.result.map_or_else(
        || quote!(#call #at),
        |ty| {
            let (plain, ty, label) = (plain(ty), type_name(ty), format!("the value of {label}"));
            quote! {
                let value_ = &mut [#plain::default()];
                #call #at?;
                ::relict_runtime::host::word::<#ty>(#label, value_[0]) #at
            }
        },
    );
    let signature = writer.signature(&name);
    quote!(#signature { #statements })
}

/// One argument as the closure has it. Each method puts it round an expression of a `Result`.
struct Loan<'a> {
    param: VarId,
    name: &'a Ident,
    label: String,
    face: Face,
}

impl Loan<'_> {
    fn scalar(&self, writer: &mut Writer, inner: &TokenStream) -> TokenStream {
        let Loan { name, label, .. } = self;
        let (place, host) = (Place::from(self.param), quote!(::relict_runtime::host));
        let value = writer.load(&place);
        let back = self.face.is_mutable().then(|| {
            let variable = writer.lend_mut(&place);
            quote!(.and_then(|()| #host::write(#label, #variable, 0, #name)))
        });
        quote!(({ let #name = &mut [#host::Counterpart::plain(#value)]; #inner #back }))
    }

    fn array(&self, writer: &mut Writer, request: &Request, inner: &TokenStream) -> TokenStream {
        let Loan { name, label, .. } = self;
        let (place, host) = (Place::from(self.param), quote!(::relict_runtime::host));
        let (array, first) =
            (writer.lend(&place, Writer::core), bare(request.first_subscript as i64));
        let back = self.face.is_mutable().then(|| {
            let array = writer.lend_mut(&place);
            quote!(.and_then(|()| #host::write(#label, #array, #first, #name)))
        });
        quote! {
            #host::length(#array, #first).and_then(|length_| {
                #host::staged(length_, &mut |#name| { #host::read(#array, #first, #name)?; #inner #back })
            })
        }
    }
}
