//! The declarations of functions: `fn name = ENTRY;` for MAD, and for EMA
//! `fn name(x: f64) -> (y: f64) = routine 1;`.

use relict::Language;
use relict::export::{Declaration, Face, Named};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{
    Attribute, Error, Expr, ExprLit, Ident, Lit, LitInt, Meta, Result, Token, bracketed,
    parenthesized, token,
};

use crate::input::{Kind, choice};

pub fn list(language: Language, kind: Kind, input: ParseStream) -> Result<Vec<Declaration>> {
    let mut declarations: Vec<Declaration> = Vec::new();
    while !input.is_empty() {
        let docs = input.call(Attribute::parse_outer)?.iter().map(doc).collect::<Result<_>>()?;
        input.parse::<Option<Token![pub]>>()?;
        input.parse::<Token![fn]>()?;
        let ident: Ident = input.parse()?;
        let name = ident.to_string();
        let own = kind == Kind::Struct && relict::export::METHODS.contains(&&*name);
        if own || declarations.iter().any(|other| other.name == name) {
            return Err(Error::new(ident.span(), format!("there is a `fn {name}` already")));
        }
        let subject = ident.unraw().to_string().to_uppercase();
        let bare = Declaration { name, docs, subject, inputs: Vec::new(), outputs: Vec::new() };
        declarations.push(if language == Language::Mad {
            entry(bare, input)?
        } else {
            segment(bare, input)?
        });
        input.parse::<Token![;]>()?;
    }
    Ok(declarations)
}

/// The text of a doc comment.
pub fn doc(attribute: &Attribute) -> Result<String> {
    match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Ok(text.value()),
            other => Err(Error::new_spanned(other, "expected a string literal")),
        },
        _ => Err(Error::new_spanned(attribute, "only doc comments can stand here")),
    }
}

fn entry(mut declaration: Declaration, input: ParseStream) -> Result<Declaration> {
    if input.peek(token::Paren) {
        return Err(input.error("the source tells a MAD function's signature, so leave it out"));
    }
    if input.parse::<Option<Token![=]>>()?.is_some() {
        declaration.subject = input.call(Ident::parse_any)?.to_string().to_uppercase();
        input.parse::<Option<Token![.]>>()?;
    }
    Ok(declaration)
}

fn segment(mut declaration: Declaration, input: ParseStream) -> Result<Declaration> {
    declaration.inputs = variables(input, faced)?;
    if input.parse::<Option<Token![->]>>()?.is_some() {
        if !input.peek(token::Paren) {
            return Err(input.error("name the variables that hold the results: `-> (y: f64)`"));
        }
        declaration.outputs = variables(input, |input| Ok((Face::Value, input.parse()?)))?;
    }
    input.parse::<Token![=]>()?;
    let kind = choice(input, &[("routine", "ROUTINE"), ("chapter", "CHAPTER")])?;
    let number = || input.parse::<LitInt>()?.base10_parse::<u32>();
    declaration.subject = format!("{kind} {}", number()?);
    if input.parse::<Option<Token![-]>>()?.is_some() {
        declaration.subject = format!("{}-{}", declaration.subject, number()?);
    }
    Ok(declaration)
}

fn variables(
    input: ParseStream,
    ty: fn(ParseStream) -> Result<(Face, Ident)>,
) -> Result<Vec<Named>> {
    let list;
    parenthesized!(list in input);
    let mut variables: Vec<Named> = Vec::new();
    while !list.is_empty() {
        let name: Ident = list.parse()?;
        if variables.iter().any(|other| name == other.name) {
            return Err(Error::new(name.span(), format!("`{name}` is in this list twice")));
        }
        list.parse::<Token![:]>()?;
        let (face, element) = ty(&list)?;
        variables.push(Named { name: name.to_string(), face, element: element.to_string() });
        if !list.is_empty() {
            list.parse::<Token![,]>()?;
        }
    }
    Ok(variables)
}

fn faced(input: ParseStream) -> Result<(Face, Ident)> {
    if input.parse::<Option<Token![&]>>()?.is_none() {
        return Ok((Face::Value, input.parse()?));
    }
    let mutable = input.parse::<Option<Token![mut]>>()?.is_some();
    if mutable && !input.peek(token::Bracket) {
        return Ok((Face::Variable, input.parse()?));
    }
    let element;
    bracketed!(element in input);
    Ok((if mutable { Face::ArrayMut } else { Face::Array }, element.parse()?))
}
