//! The module `face`, which has the functions that Rust calls, in Rust's own types.
//!
//! It may hold any name of the user's, so it reaches everything by a path.

mod stub;
mod wrapper;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::globals::Globals;
use super::names::{Case, Namespace};
use crate::export::{Holder, METHODS, Request};
use crate::ir::{Face, Type};
use crate::source::Source;
pub use stub::stub;

pub fn face(
    globals: &mut Globals,
    request: &Request,
    sources: &[Source],
) -> Result<TokenStream, syn::Error> {
    let mut names = Namespace::new(Case::Lower, METHODS);
    let mut functions = Vec::new();
    for export in &globals.program.exports {
        let declaration = export.declaration.map(|position| &request.declarations[position]);
        let name = match declaration {
            Some(declaration) => syn::parse_str(&declaration.name)?,
            None => names.claim(&export.subject, ""),
        };
        let own = [format!(" Calls `{}`", export.subject)];
        let docs = declaration.map(|declaration| &declaration.docs[..]);
        let docs = docs.filter(|docs| !docs.is_empty()).unwrap_or(&own);
        let function = wrapper::wrapper(globals, request, export, &name);
        functions.push(quote!(#(#[doc = #docs])* #function));
    }
    let items = match &request.holder {
        Some(holder) => structure(globals, holder, &functions)?,
        None => quote!(#(#functions)*),
    };
    let sources = sources.iter().map(Source::name);
    Ok(quote! {
        pub mod face {
            use ::relict_runtime::host as host_;
            const SOURCES_: &[&str] = &[#(#sources),*];
            #items
        }
    })
}

fn structure(
    globals: &mut Globals,
    holder: &Holder,
    methods: &[TokenStream],
) -> Result<TokenStream, syn::Error> {
    let (name, text) = (syn::parse_str::<syn::Ident>(&holder.name)?, &holder.name);
    let needs = &globals.analysis.plan.needs;
    let (mut fields, mut values) = (Vec::new(), Vec::new());
    if needs.iter().any(|needs| needs.state) {
        fields.push(quote!(state: super::State));
        values.push(quote!(state: super::State::default()));
    }
    if needs.iter().any(|needs| needs.core) {
        fields.push(quote!(core: super::Core));
        values.push(quote!(core: super::new_core()));
    }
    let making = if needs.iter().any(|needs| needs.io) {
        fields.extend([quote!(io: super::Io<'static>), quote!(session: host_::Session)]);
        with_devices(globals, &values)
    } else {
        quote! {
            #[doc = " The routines as they are when they have been loaded."]
            pub fn new() -> Self { Self { #(#values),* } }
        }
    };
    let own = [" Some routines, and what they remember between calls.".to_string()];
    let docs = if holder.docs.is_empty() { &own[..] } else { &holder.docs };
    Ok(quote! {
        #(#[doc = #docs])*
        #[non_exhaustive]
        pub struct #name { #(#fields),* }
        impl #name { #making #(#methods)* }
        impl ::std::default::Default for #name {
            fn default() -> Self { Self::new() }
        }
        impl ::std::fmt::Debug for #name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.debug_struct(#text).finish_non_exhaustive()
            }
        }
    })
}

/// The methods that begin and end a struct which has the library's `Io`.
fn with_devices(globals: &mut Globals, values: &[TokenStream]) -> TokenStream {
    let (program, data) = (globals.program, &globals.program.data);
    let setup: Vec<_> = program.setup.iter().map(|constant| globals.constant(constant)).collect();
    let job = quote!(host_::Session::job(SOURCES_, #data));
    let made =
        quote!(Self { #(#values,)* io: super::Io::new(devices #(, super::#setup)*), session });
    let (this, output) = (outcome(quote!(Self)), outcome(quote!(::relict_runtime::Output)));
    quote! {
        #[doc = " The routines as they are when they have been loaded. What they print is kept."]
        pub fn new() -> Self {
            let (session, devices) = host_::Session::connect(#job);
            #made
        }
        #[doc = " The routines with the input, tapes and output that `choose` gives to a job."]
        pub fn with_devices(
            choose: impl FnOnce(::relict_runtime::Job) -> ::relict_runtime::Job,
        ) -> #this {
            let (session, devices) = host_::Session::open(choose(#job))?;
            Ok(#made)
        }
        #[doc = " Closes the devices, and gives what was written."]
        pub fn finish(self) -> #output {
            ::std::mem::drop(self.io);
            self.session.close()
        }
    }
}

fn outcome(value: impl ToTokens) -> TokenStream {
    quote!(::std::result::Result<#value, ::relict_runtime::Fault>)
}

/// The counterpart of a machine's type.
fn plain(ty: Type) -> TokenStream {
    match ty {
        Type::Int => quote!(i64),
        Type::Bool => quote!(bool),
        _ => quote!(f64),
    }
}

/// The type of a datum.
fn faced(face: Face, element: impl ToTokens) -> TokenStream {
    match face {
        Face::Value => quote!(#element),
        Face::Variable => quote!(&mut #element),
        Face::Array => quote!(&[#element]),
        Face::ArrayMut => quote!(&mut [#element]),
    }
}

/// The variant of `Lent` for a type.
fn lent(ty: Type) -> TokenStream {
    let variant = match ty {
        Type::Int => quote!(Int),
        Type::Bool => quote!(Bool),
        _ => quote!(Real),
    };
    quote!(::relict_runtime::host::Lent::#variant)
}
