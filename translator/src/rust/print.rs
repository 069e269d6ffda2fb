//! Prints items, and puts back the remarks and blank lines that `syn` has no place for.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::origins::Origins;
use crate::source::Span;

/// The remarks of a module. Each travels through `syn` as a marker that holds its number.
#[derive(Debug, Default)]
pub struct Remarks {
    texts: Vec<String>,
    /// The sources of statements travel in the same way, if they are wanted.
    spans: Option<Vec<Option<Span>>>,
}

/// The text of a module.
#[derive(Debug, Default)]
pub struct Printed {
    pub text: String,
    /// The source of each line, if that was asked for.
    pub origins: Vec<Option<Span>>,
}

impl Remarks {
    pub fn with_origins() -> Remarks {
        Remarks { texts: Vec::new(), spans: Some(Vec::new()) }
    }

    /// A marker for the source of the statement that follows it.
    pub fn origin(&mut self, span: Option<Span>) -> Option<TokenStream> {
        self.span_number(span).map(|number| quote!(__origin!(#number);))
    }

    /// A marker for the source of the `else if` whose block it opens.
    pub fn origin_above(&mut self, span: Span) -> Option<TokenStream> {
        self.span_number(Some(span)).map(|number| quote!(__origin_above!(#number);))
    }

    fn span_number(&mut self, span: Option<Span>) -> Option<Literal> {
        let spans = self.spans.as_mut()?;
        spans.push(span);
        Some(Literal::usize_unsuffixed(spans.len() - 1))
    }

    /// Markers for where a statement or an item can stand.
    pub fn lines<'a>(&mut self, remarks: impl IntoIterator<Item = &'a String>) -> TokenStream {
        let numbers = self.numbers(remarks);
        quote!(#(__remark!(#numbers);)*)
    }

    /// Markers for where only an attribute can stand.
    pub fn attributes(&mut self, remarks: &[String]) -> TokenStream {
        let numbers = self.numbers(remarks);
        quote!(#(#[__remark(#numbers)])*)
    }

    fn numbers<'a>(&mut self, remarks: impl IntoIterator<Item = &'a String>) -> Vec<Literal> {
        let first = self.texts.len();
        self.texts.extend(remarks.into_iter().cloned());
        (first..self.texts.len()).map(Literal::usize_unsuffixed).collect()
    }

    fn marked(&self, line: &str) -> Option<&str> {
        let number = number(line, "__remark!(", ");").or_else(|| number(line, "#[__remark(", ")]"));
        self.texts.get(number?).map(String::as_str)
    }

    fn span(&self, line: &str, marker: &str) -> Option<Option<Span>> {
        self.spans.as_ref()?.get(number(line, marker, ");")?).copied()
    }
}

fn number(line: &str, before: &str, after: &str) -> Option<usize> {
    line.strip_prefix(before)?.strip_suffix(after)?.parse().ok()
}

/// A marker for an empty line between items.
pub fn blank() -> TokenStream {
    quote!(__blank!();)
}

/// The text of some items, with an empty line between each and the next.
pub fn print(items: Vec<TokenStream>, remarks: &Remarks) -> Result<Printed, syn::Error> {
    let (mut text, mut origins) = (String::new(), Origins::default());
    for item in items {
        let printed = prettyplease::unparse(&syn::parse2(item)?);
        for line in (!text.is_empty()).then_some("").into_iter().chain(printed.lines()) {
            let code = line.trim_start();
            let indent = line.len() - code.len();
            if let Some(span) = remarks.span(code, "__origin!(") {
                origins.begin(indent, span);
                continue;
            }
            if let Some(span) = remarks.span(code, "__origin_above!(") {
                origins.amend(span);
                continue;
            }
            match remarks.marked(code) {
                Some(remark) => text.extend([&line[..indent], &comment(remark)]),
                None if code == "__blank!();" => {}
                None => close_up_signs(line, &mut text),
            }
            text.push('\n');
            if remarks.spans.is_some() {
                origins.line(indent, code);
            }
        }
    }
    Ok(Printed { text, origins: origins.into_lines() })
}

/// A `//` comment of one line, in which nothing can act on the compiler or hide from the reader.
pub fn comment(remark: &str) -> String {
    let mut line = String::from("// ");
    for character in remark.chars() {
        match character {
            '"' | '\'' | '\\' => line.push(character),
            _ => line.extend(character.escape_debug()),
        }
    }
    line.trim_end().into()
}

/// `prettyplease` prints `int!(-1)` as `int!(- 1)`.
fn close_up_signs(line: &str, text: &mut String) {
    let (mut quoted, mut escaped) = (false, false);
    for character in line.chars() {
        if quoted || character != ' ' || !text.ends_with("!(-") {
            text.push(character);
        }
        quoted ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_looks_like_a_marker_stays_a_literal() {
        let mut remarks = Remarks::default();
        let marker = remarks.lines(&["A */ \"B\"\n\u{202e}".to_string()]);
        let item = quote!(fn f() { #marker g("\n__remark!(0);\n\" !(- ", int!(-1)); });
        let expected = r#"fn f() {
    // A */ "B"\n\u{202e}
    g("\n__remark!(0);\n\" !(- ", int!(-1));
}
"#;
        assert_eq!(print(vec![item], &remarks).unwrap().text, expected);
    }
}
