#![doc = include_str!("../README.md")]

mod declaration;
mod expand;
mod input;
mod translate;

use std::sync::Mutex;

use proc_macro::TokenStream;
use relict::Language;
use syn::parse::{ParseStream, Parser};

use input::{Block, Job};

/// A translation switches `proc_macro2` over for the whole process, and an editor may expand
/// several macros at once.
static TURN: Mutex<()> = Mutex::new(());

/// A MAD program, as a `relict_runtime::Program`: `mad!(r"…")` or `mad!(r"…", dialect = ctss)`.
///
/// The text may be indented, and its lines may be of any length. See the [options](crate#options).
#[proc_macro]
pub fn mad(input: TokenStream) -> TokenStream {
    program(Language::Mad, Job::snippet, input)
}

/// An EMA program, as a `relict_runtime::Program`: `ema!(r"…")`.
///
/// The text may be indented. See the [options](crate#options).
#[proc_macro]
pub fn ema(input: TokenStream) -> TokenStream {
    program(Language::Ema, Job::snippet, input)
}

/// As [`mad!`], from one file or several: `include_mad!("main.mad", "solve.mad")`.
///
/// A path is tried beside the Rust file, and then in the package's folder.
#[proc_macro]
pub fn include_mad(input: TokenStream) -> TokenStream {
    program(Language::Mad, Job::files, input)
}

/// As [`ema!`], from one file or several, which are found as for [`include_mad!`].
#[proc_macro]
pub fn include_ema(input: TokenStream) -> TokenStream {
    program(Language::Ema, Job::files, input)
}

/// The entries of MAD external functions, as the functions of a module or the methods of a struct.
///
/// ```text
/// pub mod name = r"…";                    // or `struct Name`, for routines that remember
/// pub mod name = include("path"), dialect = ctss;
/// fn area = SIMPS.;                       // optional: chooses, names and documents an entry
/// ```
///
/// What the routine does with an argument decides its type: `f64`, `i64` or `bool`, a slice if it
/// is subscripted, `&mut` if it is changed, and a closure if it is called.
#[proc_macro]
pub fn mad_functions(input: TokenStream) -> TokenStream {
    functions(Language::Mad, input)
}

/// EMA chapters and routines, as the functions of a module or the methods of a struct.
///
/// ```text
/// pub mod name = r"…";                    // or `struct Name`, or `= include("path")`
/// fn polar(x: f64, x_prime: f64) -> (u: f64, v: f64) = routine 1;
/// fn sort(a: &mut [f64], n: i64) = chapter 2;
/// ```
///
/// Each name in a declaration is that of an index, a special variable or a set of main variables.
#[proc_macro]
pub fn ema_functions(input: TokenStream) -> TokenStream {
    functions(Language::Ema, input)
}

fn program(
    language: Language,
    parse: fn(Language, ParseStream) -> syn::Result<Job>,
    input: TokenStream,
) -> TokenStream {
    let _turn = TURN.lock();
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
    let _turn = TURN.lock();
    let block = (|input: ParseStream| Block::parse(language, input)).parse(input);
    block.and_then(expand::functions).unwrap_or_else(syn::Error::into_compile_error).into()
}
