#![doc = include_str!("../README.md")]

mod declaration;
mod expand;
mod input;
mod translate;

use proc_macro::TokenStream;
use relict::Language;
use syn::parse::{ParseStream, Parser};

use input::{Block, Job};

/// A MAD program, as a `relict_runtime::Program`: `mad!(r"…")` or `mad!(r"…", dialect = ctss)`.
///
/// See [Whole programs](crate#whole-programs) and [Options](crate#options).
#[proc_macro]
pub fn mad(input: TokenStream) -> TokenStream {
    program(Language::Mad, Job::snippet, input)
}

/// An EMA program, as a `relict_runtime::Program`: `ema!(r"…")`.
///
/// See [Whole programs](crate#whole-programs) and [Options](crate#options).
#[proc_macro]
pub fn ema(input: TokenStream) -> TokenStream {
    program(Language::Ema, Job::snippet, input)
}

/// As [`mad!`], from one file or several: `include_mad!("main.mad", "solve.mad")`.
///
/// See [Files](crate#files).
#[proc_macro]
pub fn include_mad(input: TokenStream) -> TokenStream {
    program(Language::Mad, Job::files, input)
}

/// As [`ema!`], from one file or several: `include_ema!("orbit.ema")`.
///
/// See [Files](crate#files).
#[proc_macro]
pub fn include_ema(input: TokenStream) -> TokenStream {
    program(Language::Ema, Job::files, input)
}

/// The entries of MAD external functions, as the functions of a module or the methods of a struct.
///
/// See [MAD functions](crate#mad-functions).
#[proc_macro]
pub fn mad_functions(input: TokenStream) -> TokenStream {
    functions(Language::Mad, input)
}

/// EMA chapters and routines, as the functions of a module or the methods of a struct.
///
/// See [EMA functions](crate#ema-functions).
#[proc_macro]
pub fn ema_functions(input: TokenStream) -> TokenStream {
    functions(Language::Ema, input)
}

fn program(
    language: Language,
    parse: fn(Language, ParseStream) -> syn::Result<Job>,
    input: TokenStream,
) -> TokenStream {
    let job = (|input: ParseStream| parse(language, input)).parse(input);
    let expansion = job.and_then(|job| expand::program(&job));
    // Several errors are several statements, which need a block to be one expression.
    let errors = |error: syn::Error| {
        let errors = error.into_compile_error();
        quote::quote!({ #errors })
    };
    expansion.unwrap_or_else(errors).into()
}

fn functions(language: Language, input: TokenStream) -> TokenStream {
    let block = (|input: ParseStream| Block::parse(language, input)).parse(input);
    block.and_then(expand::functions).unwrap_or_else(syn::Error::into_compile_error).into()
}
