//! Types and constants.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::globals::Globals;
use crate::ir::{Const, Type, Variable};

pub fn type_name(ty: Type) -> TokenStream {
    match ty {
        Type::Int => quote!(Int),
        Type::Real => quote!(Real),
        Type::Bool => quote!(bool),
        Type::Label => quote!(Label),
        Type::Function => quote!(Function),
        Type::Word => quote!(Word),
        Type::Library(name) | Type::Wide(name) => path(name),
    }
}

/// The word of `value`, which has the type `from`, as a `to`.
pub fn reinterpreted(value: TokenStream, from: Type, to: Type) -> TokenStream {
    let name = type_name(to);
    match (from, to) {
        _ if from == to => value,
        (Type::Wide(_), Type::Wide(_)) => {
            let given = type_name(from);
            quote!(#name::from_words(#given::words(#value)))
        }
        (Type::Wide(_), _) => {
            let given = type_name(from);
            reinterpreted(quote!(#given::words(#value)[0]), Type::Word, to)
        }
        (_, Type::Wide(_)) => {
            let first = reinterpreted(value, from, Type::Word);
            quote!(#name::from_words([#first, Word::default()]))
        }
        (Type::Word, _) | (_, Type::Word) => quote!(#name::from(#value)),
        _ => quote!(#name::from(Word::from(#value))),
    }
}

/// What follows an address, so that its subscripts step over whole elements of `ty`.
pub fn widened(ty: Type) -> Option<TokenStream> {
    (ty.words() > 1).then(|| quote!(.wide()))
}

/// The word of zeros.
pub fn zero(ty: Type) -> TokenStream {
    match ty {
        Type::Bool => quote!(false),
        Type::Label => quote!(Label(0)),
        Type::Function => quote!(Function(0)),
        _ => {
            let name = type_name(ty);
            quote!(#name::default())
        }
    }
}

/// A whole number without a type.
pub fn bare(value: i64) -> TokenStream {
    let magnitude = Literal::u64_unsuffixed(value.unsigned_abs());
    if value < 0 { quote!(-#magnitude) } else { quote!(#magnitude) }
}

pub fn octal(value: u64) -> TokenStream {
    token(&format!("0o{value:o}"))
}

/// Only the translator's own text gets here, so it is always a token. If it were not, the gap
/// would be reported when the module is parsed.
fn token(text: &str) -> TokenStream {
    text.parse().unwrap_or_default()
}

fn path(text: &str) -> TokenStream {
    let segments = text.split("::").map(|segment| format_ident!("{segment}"));
    quote!(#(#segments)::*)
}

/// The same digits as a Rust literal, which neither begins with a point nor has one before its E.
fn float_literal(text: &str) -> TokenStream {
    let (sign, digits) = text.strip_prefix('-').map_or(("", text), |digits| ("-", digits));
    let zero = if digits.starts_with('.') { "0" } else { "" };
    let point = if digits.contains(['.', 'E']) { "" } else { "." };
    token(&format!("{sign}{zero}{}{point}", digits.replace(".E", "E")))
}

impl Globals<'_> {
    pub fn constant(&mut self, constant: &Const) -> TokenStream {
        match constant {
            Const::Int(value) => {
                let value = bare(*value);
                quote!(int!(#value))
            }
            Const::Real(digits) => {
                let digits = float_literal(digits);
                quote!(real!(#digits))
            }
            Const::Wide(name, parts) => {
                let (name, parts) = (path(&name.to_lowercase()), parts.iter());
                let parts = parts.map(|digits| float_literal(digits));
                quote!(#name!(#(#parts),*))
            }
            Const::Text(text) => quote!(text!(#text)),
            Const::Octal(bits) => {
                let bits = octal(*bits);
                quote!(octal!(#bits))
            }
            Const::Named(variable) => self.steady(*variable),
            Const::Bool(value) => quote!(#value),
            Const::Label(label) => self.label(*label),
            Const::Function(function) => self.function(*function),
            Const::Zero(ty) => zero(*ty),
            Const::Recast(ty, inner) => reinterpreted(self.constant(inner), inner.ty(), *ty),
            Const::Str(text) => quote!(#text),
            Const::Symbol(name) => path(name),
            Const::FreeCore => self.constant(&Const::Octal(self.analysis.layout.free.into())),
        }
    }

    /// A reference to an array of constants.
    pub fn list(&mut self, values: &[Const]) -> TokenStream {
        if let Some(text) = running_text(values) {
            return quote!(&texts!(#text));
        }
        if let [first, _, _, ..] = values
            && values.iter().all(|value| value == first)
        {
            let (value, count) = (self.constant(first), Literal::usize_unsuffixed(values.len()));
            return quote!(&[#value; #count]);
        }
        let values: Vec<_> = values.iter().map(|value| self.constant(value)).collect();
        quote!(&[#(#values),*])
    }

    /// All the elements of a variable that nothing changes.
    pub fn table(&mut self, variable: &Variable) -> TokenStream {
        let filler = match variable.ty {
            Type::Int => Const::Int(0),
            Type::Real => Const::Real("0.".into()),
            other => Const::Zero(other),
        };
        let mut values = vec![filler; variable.length.unwrap_or(1) as usize];
        for preset in &variable.presets {
            values
                .iter_mut()
                .skip(preset.first as usize)
                .zip(&preset.values)
                .for_each(|(to, from)| to.clone_from(from));
        }
        self.list(&values)
    }

    /// The value with which a variable of its own starts.
    pub fn initial_value(&mut self, variable: &Variable) -> TokenStream {
        let Some(length) = variable.length else {
            let preset = variable.presets.last().and_then(|preset| preset.values.first());
            return preset.map_or_else(|| zero(variable.ty), |value| self.constant(value));
        };
        let (name, length) = (&variable.name, bare(length.into()));
        let mut array = quote!(Array::new(#name, #length));
        for preset in &variable.presets {
            let (first, values) = (bare(preset.first.into()), self.list(&preset.values));
            array.extend(quote!(.preset(#first, #values)));
        }
        array
    }
}

/// The text of words that are all full of characters, but perhaps the last.
fn running_text(values: &[Const]) -> Option<String> {
    let (last, full) = values.split_last()?;
    let mut running = String::new();
    for value in full {
        running.push_str(text(value).filter(|text| text.chars().count() == Const::TEXT_WIDTH)?);
    }
    Some(running + text(last).filter(|text| !text.is_empty())?)
}

fn text(value: &Const) -> Option<&str> {
    match value {
        Const::Text(text) => Some(text),
        _ => None,
    }
}
