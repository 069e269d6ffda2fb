//! One function for Rust.
//!
//! Each argument puts two layers round the call: the outer turns it into a slice of words, and
//! the inner passes those as the plan says. Every layer is an expression of a `Result<()>`.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{faced, lent, outcome, plain};
use crate::analysis::{Home, Passing};
use crate::export::Request;
use crate::ir::{Argument, Closure, Datum, Export, Face, Stub, Type, VarId};
use crate::rust::constant::{bare, type_name};
use crate::rust::globals::Globals;
use crate::rust::names::{Case, Namespace};

type Layer = Box<dyn FnOnce(TokenStream) -> TokenStream>;

struct Wrapper<'g, 'a> {
    globals: &'g mut Globals<'a>,
    export: &'a Export,
    first_subscript: usize,
    names: Namespace,
    params: Vec<TokenStream>,
    /// The outermost comes first.
    layers: Vec<Layer>,
    /// The argument for each parameter of the caller in the IR.
    given: HashMap<VarId, TokenStream>,
    takes_room: bool,
}

pub fn wrapper<'a>(
    globals: &mut Globals<'a>,
    request: &Request,
    export: &'a Export,
    name: &Ident,
) -> TokenStream {
    let program = globals.program;
    let mut wrapper = Wrapper {
        globals,
        export,
        first_subscript: request.first_subscript,
        names: Namespace::new(Case::Lower, &[]),
        params: Vec::from_iter(request.holder.as_ref().map(|_| quote!(&mut self))),
        layers: Vec::new(),
        given: HashMap::new(),
        takes_room: false,
    };
    for argument in &export.arguments {
        match argument {
            Argument::Datum(datum) => wrapper.datum(datum),
            Argument::Closure(closure) => {
                closure.stub.iter().for_each(|s| wrapper.closure(closure, s))
            }
        }
    }
    export.results.iter().for_each(|&result| wrapper.pass(result, "the result"));
    let call = wrapper.call();
    let (opening, closing) = wrapper.surroundings(request);

    let results: Vec<Ident> = export.results.iter().map(|&result| words(result)).collect();
    let types = || export.results.iter().map(|&result| program.variables[result].ty);
    let (word_types, ty) = (types().map(word), outcome(tuple(types().map(plain))));
    let values = tuple(results.iter().map(|words| quote!(host_::Counterpart::plain(#words[0]))));
    let exits = export.exits.iter().map(|&exit| {
        let (number, name) = (bare(exit.index() as i64 + 1), &program.labels[exit]);
        quote!((#number, #name))
    });
    let params = wrapper.params;
    quote! {
        pub fn #name(#(#params),*) -> #ty {
            #opening
            #(let #results = &mut [#word_types::default()];)*
            let outcome_ = #call;
            #closing
            host_::conclude(outcome_.map(|()| #values), SOURCES_, &[#(#exits),*])
        }
    }
}

impl Wrapper<'_, '_> {
    fn datum(&mut self, datum: &Datum) {
        let (program, effects) = (self.globals.program, &self.globals.analysis.effects);
        let (variable, ty) = (datum.variable, program.variables[datum.variable].ty);
        let face = datum.face.unwrap_or(
            match (effects.indexed.contains(variable), effects.written.contains(variable)) {
                (false, false) => Face::Value,
                (false, true) => Face::Variable,
                (true, false) => Face::Array,
                (true, true) => Face::ArrayMut,
            },
        );
        let name = self.names.claim(&datum.name, "");
        let (label, words, word) = (format!("the argument `{name}`"), words(variable), word(ty));
        let params = &program.routines[self.export.routine].params;
        match (face, datum.matrix.filter(|(dimensions, _)| params.contains(dimensions))) {
            (Face::Value, _) => self.scalar(&name, face, ty, move |name, inner| {
                quote!(host_::word::<#word>(#label, #name).and_then(|word_| { let #words = &mut [word_]; #inner }))
            }),
            (Face::Variable, _) => self.scalar(&name, face, ty, move |name, inner| {
                quote!(host_::change::<#word>(#label, #name, |#words| #inner))
            }),
            (_, None) => {
                let rows = self.vector(&name, face, ty);
                self.lend(variable, face, &label, self.first_subscript, rows);
            }
            (_, Some(matrix)) => {
                let rows = self.matrix(&name, face, ty, matrix);
                self.lend(variable, face, &label, 1, rows);
            }
        }
        self.pass(variable, &program.variables[variable].name);
    }

    fn scalar(
        &mut self,
        name: &Ident,
        face: Face,
        ty: Type,
        layer: impl FnOnce(Ident, TokenStream) -> TokenStream + 'static,
    ) {
        let (name, ty) = (name.clone(), faced(face, plain(ty)));
        self.params.push(quote!(#name: #ty));
        self.layer(|inner| layer(name, inner));
    }

    /// Takes a slice, and gives it as one row.
    fn vector(&mut self, name: &Ident, face: Face, ty: Type) -> TokenStream {
        let ty = faced(face, plain(ty));
        self.params.push(quote!(#name: #ty));
        if face.is_mutable() { quote!(&mut [&mut *#name]) } else { quote!(&[#name]) }
    }

    /// Takes rows, or with three subscripts or more a slice and its shape. Gives the rows.
    fn matrix(
        &mut self,
        name: &Ident,
        face: Face,
        ty: Type,
        matrix: (VarId, usize),
    ) -> TokenStream {
        let ((dimensions, rank), element) = (matrix, plain(ty));
        let label = format!("the argument `{name}`");
        let (rows, seen, shape) = if rank == 2 {
            let changed = face.is_mutable().then(|| quote!(+ AsMut<[#element]>));
            let ty = faced(face, quote!(impl AsRef<[#element]> #changed));
            self.params.push(quote!(#name: #ty));
            (quote!(#name), quote!(#name), quote!(host_::shape(#label, #name)))
        } else {
            let rows = self.vector(name, face, ty);
            let (shape, rank) = (self.names.claim(&format!("{name} shape"), ""), bare(rank as i64));
            self.params.push(quote!(#shape: [usize; #rank]));
            (rows, quote!(&[&*#name]), quote!(super::Result::<_>::Ok(#shape)))
        };
        let (length, text) = (bare(rank as i64 + 1), label.clone());
        self.layer(move |inner| {
            quote! {
                #shape
                    .and_then(|shape_| host_::dimensions::<#element, #length>(#text, #seen, &shape_))
                    .and_then(|dimensions_| #inner)
            }
        });
        self.lend(dimensions, Face::Array, &label, 0, quote!(&[dimensions_]));
        self.pass(dimensions, "a dimension vector");
        rows
    }

    fn lend(&mut self, variable: VarId, face: Face, label: &str, first: usize, rows: TokenStream) {
        let (words, word) = (words(variable), word(self.globals.program.variables[variable].ty));
        let lend = if face.is_mutable() { quote!(lend_mut) } else { quote!(lend) };
        let (label, first) = (label.to_owned(), bare(first as i64));
        self.layer(
            move |inner| quote!(host_::#lend::<#word>(#label, #first, #rows, &mut |#words| #inner)),
        );
    }

    /// Passes a variable's words, which are called `name` in faults.
    fn pass(&mut self, variable: VarId, name: &str) {
        let (words, address) = (words(variable), format_ident!("address_{}_", variable.index()));
        let argument = match self.globals.analysis.plan.home(variable) {
            Home::Parameter(Passing::Value) => quote!(#words.first().copied().unwrap_or_default()),
            Home::Parameter(Passing::Mut) => quote!(&mut #words[0]),
            Home::Parameter(Passing::Slice) => quote!(super::Slice::new(#name, #words)),
            Home::Parameter(Passing::SliceMut) => quote!(super::SliceMut::new(#name, #words)),
            Home::Parameter(_) => {
                self.takes_room = true;
                self.in_core(variable, &address, quote!(room_.take(core_, #name, #words.len())));
                quote!(#address)
            }
            _ => {
                let most = self.globals.program.variables[variable].length.unwrap_or(1);
                let (view, most) = (self.globals.view(variable), bare(most.into()));
                let found = quote!(host_::fit(#name, #words.len(), #most).map(|()| super::#view));
                return self.in_core(variable, &address, found);
            }
        };
        self.given.insert(variable, argument);
    }

    fn in_core(&mut self, variable: VarId, address: &Ident, found: TokenStream) {
        let (words, address) = (words(variable), address.clone());
        self.layer(move |inner| {
            quote!(#found.and_then(|#address| {
                host_::put(core_, #address, #words);
                let outcome_ = #inner;
                host_::fetch(core_, #address, #words);
                outcome_
            }))
        });
    }

    fn closure(&mut self, closure: &Closure, stub: &Stub) {
        let program = self.globals.program;
        let (routine, name) =
            (&program.routines[stub.routine], self.names.claim(&closure.name, ""));
        let (mut types, mut patterns, mut args) = (Vec::new(), Vec::new(), Vec::new());
        for (&face, &param) in stub.faces.iter().zip(&routine.params) {
            let (ty, copy) = (program.variables[param].ty, words(param));
            let variant = lent(ty);
            types.push(faced(face, plain(ty)));
            patterns.push(if face.is_array() {
                quote!(#variant(#copy))
            } else {
                quote!(#variant([#copy]))
            });
            args.push(if face == Face::Value { quote!(*#copy) } else { quote!(#copy) });
        }
        patterns.extend(routine.result.map(lent).map(|variant| quote!(#variant([value_]))));
        let keep = routine.result.map(|_| quote!(*value_ =));
        let result = routine.result.map(plain).map(|ty| quote!(-> #ty));
        self.params.push(quote!(mut #name: impl FnMut(#(#types),*) #result));
        let argument = quote! {
            &mut host_::Callback(Some(&mut |lent_| {
                if let [#(#patterns),*] = lent_ { #keep #name(#(#args),*); }
            }))
        };
        self.given.insert(stub.callback, argument);
    }

    /// The call, within all the layers.
    fn call(&mut self) -> TokenStream {
        let (id, plan) = (self.export.routine, &self.globals.analysis.plan);
        let needs = plan.needs[id];
        let mut args = Vec::from_iter(needs.io.then(|| quote!(&mut self.io)));
        args.extend(needs.core.then(|| quote!(core_)));
        // What is not given belongs to another function, which shares some routine with this one.
        args.extend(self.globals.program.routines[id].params.iter().map(|param| {
            self.given.remove(param).unwrap_or_else(|| match plan.home(*param) {
                Home::Parameter(Passing::Mut) => quote!(&mut Default::default()),
                Home::Parameter(Passing::Slice) => quote!(super::Slice::new("", &[])),
                Home::Parameter(Passing::SliceMut) => quote!(super::SliceMut::new("", &mut [])),
                _ => quote!(Default::default()),
            })
        }));
        let name = self.globals.routine(id);
        let receiver = if needs.state { quote!(state_.) } else { quote!(super::) };
        self.layers
            .drain(..)
            .rfold(quote!(#receiver #name(#(#args),*)), |inner, layer| layer(inner))
    }

    /// The statements before and after the call.
    fn surroundings(&self, request: &Request) -> (TokenStream, Option<TokenStream>) {
        let analysis = self.globals.analysis;
        let needs = analysis.plan.needs[self.export.routine];
        let mut opening = TokenStream::new();
        if needs.state {
            let held = request.holder.as_ref().map(|_| quote!(self.state));
            let state = held.unwrap_or(quote!(super::State::default()));
            opening.extend(quote!(let state_ = &mut #state;));
            if analysis.plan.guarded.iter().any(|&guarded| guarded) {
                opening.extend(quote!(state_.calls = super::Calls::from_host();));
            }
        }
        if needs.core {
            opening.extend(quote!(let core_ = &mut self.core;));
        }
        if self.takes_room {
            let room = &analysis.layout.arguments;
            let (start, end) = (bare(room.start.into()), bare(room.end.into()));
            opening.extend(quote!(let mut room_ = host_::Room(#start..#end);));
        }
        (opening, needs.io.then(|| quote!(self.session.flush();)))
    }

    fn layer(&mut self, layer: impl FnOnce(TokenStream) -> TokenStream + 'static) {
        self.layers.push(Box::new(layer));
    }
}

/// No name that comes from the source has this form.
fn words(variable: VarId) -> Ident {
    format_ident!("words_{}_", variable.index())
}

fn word(ty: Type) -> TokenStream {
    let name = type_name(ty);
    if ty == Type::Bool { name } else { quote!(super::#name) }
}

/// A tuple, unless there is just one part.
fn tuple(parts: impl Iterator<Item = TokenStream>) -> TokenStream {
    match &parts.collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        parts => quote!((#(#parts),*)),
    }
}
