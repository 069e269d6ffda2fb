//! What is written in a macro's call.

use relict::export::Declaration;
use relict::{Dialect, Language, Storage};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Ident, LitInt, LitStr, Result, Token, Visibility, parenthesized};

use crate::declaration;

/// Some sources, and how to translate them.
pub struct Job {
    pub language: Language,
    pub text: Text,
    pub dialect: Dialect,
    pub storage: Storage,
    pub warnings: Warnings,
    pub first_subscript: Option<LitInt>,
}

pub enum Text {
    Snippet(LitStr),
    /// There is at least one.
    Files(Vec<LitStr>),
}

/// What becomes of the translator's warnings.
#[derive(Clone, Copy, PartialEq)]
pub enum Warnings {
    Allow,
    Warn,
    Deny,
}

/// The call of a macro that makes functions.
pub struct Block {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub kind: Kind,
    pub name: Ident,
    pub job: Job,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Module,
    Struct,
}

impl Job {
    /// `"text", options`.
    pub fn snippet(language: Language, input: ParseStream) -> Result<Job> {
        Job::with_options(language, Text::Snippet(input.parse()?), input)
    }

    /// `"path", "path", options`.
    pub fn files(language: Language, input: ParseStream) -> Result<Job> {
        Job::with_options(language, paths(input)?, input)
    }

    fn with_options(language: Language, text: Text, input: ParseStream) -> Result<Job> {
        let (dialect, storage) = Default::default();
        let mut job = Job {
            language,
            text,
            dialect,
            storage,
            warnings: Warnings::Warn,
            first_subscript: None,
        };
        while input.parse::<Option<Token![,]>>()?.is_some() && input.peek(Ident) {
            job.option(input)?;
        }
        Ok(job)
    }

    fn option(&mut self, input: ParseStream) -> Result<()> {
        let name: Ident = input.parse()?;
        input.parse::<Token![=]>()?;
        match &*name.to_string() {
            "dialect" if self.language == Language::Mad => {
                let dialects = [("illinois", Dialect::Illinois), ("ctss", Dialect::Ctss)];
                self.dialect = choice(input, &dialects)?;
            }
            "dialect" => return Err(Error::new(name.span(), "only MAD has dialects")),
            "storage" => {
                self.storage =
                    choice(input, &[("plain", Storage::Plain), ("core", Storage::Core)])?;
            }
            "warnings" => {
                let levels = [
                    ("allow", Warnings::Allow),
                    ("warn", Warnings::Warn),
                    ("deny", Warnings::Deny),
                ];
                self.warnings = choice(input, &levels)?;
            }
            "first_subscript" => self.first_subscript = Some(input.parse()?),
            _ => {
                let known = "`dialect`, `storage`, `warnings` and `first_subscript`";
                return Err(Error::new(name.span(), format!("the options are {known}")));
            }
        }
        Ok(())
    }
}

impl Block {
    /// `pub mod name = "text", options; declarations`, or with `struct`, or with `include("path")`.
    pub fn parse(language: Language, input: ParseStream) -> Result<Block> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        let kind = choice(input, &[("mod", Kind::Module), ("struct", Kind::Struct)])?;
        let name: Ident = input.parse()?;
        input.parse::<Token![=]>()?;
        let job = Job::with_options(language, text(input)?, input)?;
        if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
        let declarations = declaration::list(language, kind, input)?;
        if language == Language::Ema && declarations.is_empty() {
            let example = "`fn root(x: f64) -> (y: f64) = routine 1;`";
            let message = format!("declare the functions after the source, as in {example}");
            return Err(Error::new(name.span(), message));
        }
        Ok(Block { attributes, visibility, kind, name, job, declarations })
    }
}

fn text(input: ParseStream) -> Result<Text> {
    if input.peek(LitStr) {
        return input.parse().map(Text::Snippet);
    }
    let expected = input.error("expected a string literal or `include(\"path\")`");
    if !input.parse::<Ident>().is_ok_and(|word| word == "include") {
        return Err(expected);
    }
    let list;
    parenthesized!(list in input);
    let text = paths(&list)?;
    list.parse::<Option<Token![,]>>()?;
    Ok(text)
}

fn paths(input: ParseStream) -> Result<Text> {
    let mut paths = vec![input.parse()?];
    while input.peek(Token![,]) && input.peek2(LitStr) {
        input.parse::<Token![,]>()?;
        paths.push(input.parse()?);
    }
    Ok(Text::Files(paths))
}

/// One of some words.
pub fn choice<T: Copy>(input: ParseStream, choices: &[(&str, T)]) -> Result<T> {
    let words: Vec<String> = choices.iter().map(|choice| format!("`{}`", choice.0)).collect();
    let expected = input.error(format!("expected {}", words.join(" or ")));
    let word = input.call(Ident::parse_any).ok();
    let chosen = choices.iter().find(|choice| word.as_ref().is_some_and(|word| word == choice.0));
    chosen.map(|choice| choice.1).ok_or(expected)
}
