//! Prints items, and puts back the remarks and blank lines that `syn` has no place for.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The remarks of a module. Each travels through `syn` as a marker that holds its number.
#[derive(Debug, Default)]
pub struct Remarks(Vec<String>);

impl Remarks {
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
        let first = self.0.len();
        self.0.extend(remarks.into_iter().cloned());
        (first..self.0.len()).map(Literal::usize_unsuffixed).collect()
    }

    fn marked(&self, line: &str) -> Option<&str> {
        let statement = || line.strip_prefix("__remark!(")?.strip_suffix(");");
        let number =
            statement().or_else(|| line.strip_prefix("#[__remark(")?.strip_suffix(")]"))?;
        self.0.get(number.parse::<usize>().ok()?).map(String::as_str)
    }
}

/// A marker for an empty line between items.
pub fn blank() -> TokenStream {
    quote!(__blank!();)
}

/// The text of some items, with an empty line between each and the next.
pub fn print(items: Vec<TokenStream>, remarks: &Remarks) -> Result<String, syn::Error> {
    let mut text = String::new();
    for item in items {
        if !text.is_empty() {
            text.push('\n');
        }
        for line in prettyplease::unparse(&syn::parse2(item)?).lines() {
            let code = line.trim_start();
            match remarks.marked(code) {
                Some(remark) => text.extend([&line[..line.len() - code.len()], &comment(remark)]),
                None if code == "__blank!();" => {}
                None => close_up_signs(line, &mut text),
            }
            text.push('\n');
        }
    }
    Ok(text)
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
        assert_eq!(print(vec![item], &remarks).unwrap(), expected);
    }
}
