//! The Rust back end: `quote` to a `syn::File` to `prettyplease`.
//!
//! A routine becomes a function. It is a method of `State` if it uses a variable that outlasts a
//! call, and it takes `io` and `core` if it needs them. Text from the source reaches the output
//! only as a string literal, a comment, or an identifier that [`names`] has made safe.

mod call;
mod choice;
mod constant;
mod exit;
mod export;
mod expr;
mod flow;
mod function;
mod globals;
mod lints;
mod names;
mod origins;
mod place;
mod precedence;
mod print;
mod scope;

use index_vec::IndexVec;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::analysis::{Analysis, Body};
use crate::export::Request;
use crate::ir::{Export, Program, RoutineId};
use crate::source::Source;
use globals::Globals;
pub use print::{Printed, Remarks, comment};

/// The text of a module. If the program has a main program, the module has a `PROGRAM` constant;
/// otherwise its routines are public. With a request it has a module `face` as well.
pub fn module(
    program: &Program,
    analysis: &Analysis,
    bodies: &IndexVec<RoutineId, Body>,
    sources: &[Source],
    request: Option<&Request>,
    remarks: Remarks,
) -> Result<Printed, syn::Error> {
    if program.routines.is_empty() {
        return Ok(Printed::default());
    }
    let mut globals = Globals::new(program, analysis, sources);
    globals.remarks = remarks;
    let used = analysis.effects.reached_from(program.main);
    let (mut methods, mut functions) = (Vec::new(), Vec::new());
    let mut order: Vec<_> = bodies.iter_enumerated().collect();
    order.sort_by_key(|&(id, _)| (program.main != Some(id), program.routines[id].span));
    for (id, body) in order {
        let mut stubs = program.exports.iter().flat_map(Export::stubs);
        let items = match request.zip(stubs.find(|(_, stub)| stub.routine == id)) {
            Some((request, stub)) => vec![export::stub(&mut globals, request, stub, body)],
            None => function::functions(&mut globals, id, body, &visibility(program, used[id])),
        };
        if analysis.plan.needs[id].state { &mut methods } else { &mut functions }.extend(items);
    }

    let needs = program.main.map(|main| analysis.plan.needs[main]).unwrap_or_default();
    let run = program.main.map(|main| run(&mut globals, main));
    let face = request.map(|request| export::face(&mut globals, request, sources)).transpose()?;
    let any_core = analysis.plan.needs.iter().any(|needs| needs.core);
    let new_core = any_core.then(|| globals.new_core(&visibility(program, needs.core)));
    let state =
        (!methods.is_empty()).then(|| globals.state(&visibility(program, needs.state), &methods));

    let library = format_ident!("{}", program.library.module);
    let mut items = vec![quote!(use relict_runtime::#library::prelude::*;)];
    items.extend(program.main.map(|_| description(program, analysis, sources)));
    items.extend(globals.constants());
    items.extend(run.into_iter().chain(new_core).chain(state).chain(functions).chain(face));
    print::print(items, &globals.remarks)
}

/// What goes before a function, given whether the main program leads to it.
fn visibility(program: &Program, used: bool) -> TokenStream {
    match program.main {
        None => quote!(pub),
        Some(_) if used => quote!(),
        Some(_) => quote!(#[allow(dead_code, reason = "the main program does not lead here")]),
    }
}

fn description(program: &Program, analysis: &Analysis, sources: &[Source]) -> TokenStream {
    let names = sources.iter().map(Source::name);
    let data = &program.data;
    let data = (!data.is_empty()).then(|| quote!(.with_data(#data)));
    let recursive = analysis.effects.routines.iter().any(|summary| summary.recursive);
    let recursive = recursive.then(|| quote!(.recursive()));
    quote! {
        #[doc = " The translated program."]
        pub const PROGRAM: Program = Program::new(&[#(#names),*], run) #data #recursive;
    }
}

fn run(globals: &mut Globals, main: RoutineId) -> TokenStream {
    let needs = globals.analysis.plan.needs[main];
    let name = globals.routine(main);
    let setup: Vec<_> =
        globals.program.setup.iter().map(|constant| globals.constant(constant)).collect();
    let io = format_ident!("{}", globals.program.io_name);
    let args = needs.io.then(|| quote!(#io)).into_iter();
    let args = args.chain(needs.core.then(|| quote!(&mut new_core())));
    let state = needs.state.then(|| quote!(State::default().));
    let call = quote!(#state #name(#(#args),*));
    let main = if needs.state || needs.core { quote!(|#io| #call) } else { quote!(#name) };
    match needs.io {
        true => {
            quote!(fn run(devices: &mut Devices) -> Result { Io::new(devices #(, #setup)*).run(#main) })
        }
        false => quote!(fn run(_devices: &mut Devices) -> Result { #call }),
    }
}
