//! Puts a translation in a module of its own, where the user's names and lints cannot reach it.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use relict::export::{Holder, Request};
use syn::ext::IdentExt;
use syn::{Attribute, Error, LitInt, Result};

use crate::declaration::doc;
use crate::input::{Block, Job, Kind};
use crate::translate::{Translated, translate};

pub fn program(job: &Job) -> Result<TokenStream> {
    if let Some(first) = &job.first_subscript {
        return Err(Error::new(first.span(), "a whole program is given no slices"));
    }
    let module = module(&format_ident!("translated"), &translate(job, None)?)?;
    Ok(quote!({ #module translated::PROGRAM }))
}

pub fn functions(block: Block) -> Result<TokenStream> {
    let Block { attributes, visibility, kind, name, job, declarations } = block;
    let (docs, others): (Vec<&Attribute>, Vec<_>) =
        attributes.iter().partition(|attribute| doc(attribute).is_ok());
    let holder = (kind == Kind::Struct).then(|| Holder {
        name: name.to_string(),
        docs: docs.iter().flat_map(|attribute| doc(attribute)).collect(),
    });
    let first_subscript = job.first_subscript.as_ref().map_or(Ok(0), first_subscript)?;
    let translated = translate(&job, Some(Request { holder, declarations, first_subscript }))?;
    let name = Ident::new_raw(&name.unraw().to_string(), proc_macro2::Span::call_site());
    Ok(match kind {
        Kind::Module => {
            let module = module(&format_ident!("translated"), &translated)?;
            let own = docs.is_empty().then(|| quote!(#[doc = " Translated routines."]));
            quote!(#(#attributes)* #own #visibility mod #name { #module pub use self::translated::face::*; })
        }
        Kind::Struct => {
            let inner = format_ident!("__relict_{}", name.unraw());
            let module = module(&inner, &translated)?;
            let conditions = others.iter().filter(|attribute| attribute.path().is_ident("cfg"));
            quote!(#(#conditions)* #module #(#others)* #visibility use #inner::face::#name;)
        }
    })
}

fn first_subscript(literal: &LitInt) -> Result<usize> {
    let first = literal.base10_parse().ok().filter(|&first| first <= 1);
    first.ok_or_else(|| Error::new(literal.span(), "expected 0 or 1"))
}

fn module(name: &Ident, translated: &Translated) -> Result<TokenStream> {
    let (items, files) = (qualify_macros(translated.module.parse()?), &translated.files);
    // The use of a deprecated item is the only warning that a macro can raise on stable Rust.
    let warnings = translated.warnings.iter().map(|(span, note)| {
        let used = quote_spanned!(*span=> SOURCE);
        quote!(const _: () = { #[deprecated(note = #note)] const SOURCE: () = (); #used };)
    });
    Ok(quote! {
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::arithmetic_side_effects)]
        mod #name {
            #(const _: &[u8] = ::std::include_bytes!(#files);)*
            #(#warnings)*
            #items
        }
    })
}

/// Makes `self::int!(1)` of `int!(1)`, as a `macro_rules!` of the user's is seen in inner modules.
fn qualify_macros(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let is = |tree: Option<&TokenTree>, mark| matches!(tree, Some(TokenTree::Punct(p)) if p.as_char() == mark);
    let mut qualified = TokenStream::new();
    for (position, tree) in trees.iter().enumerate() {
        match (tree, trees.get(position + 2)) {
            (TokenTree::Group(group), _) => {
                let group = Group::new(group.delimiter(), qualify_macros(group.stream()));
                qualified.extend([TokenTree::Group(group)]);
            }
            (TokenTree::Ident(name), Some(TokenTree::Group(_)))
                if is(trees.get(position + 1), '!')
                    && !is(trees[..position].last(), '\'')
                    && !trees[..position]
                        .last_chunk()
                        .is_some_and(|[a, b]| is(Some(a), ':') && is(Some(b), ':'))
                    && syn::parse2::<syn::Ident>(quote!(#name)).is_ok() =>
            {
                qualified.extend(quote!(self::#name));
            }
            _ => qualified.extend([tree.clone()]),
        }
    }
    qualified
}
