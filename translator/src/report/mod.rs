//! One page of HTML with the source and the Rust side by side.
//!
//! It needs no other file. Whatever comes from a source goes through [`escaped`].

mod assumptions;

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

pub use assumptions::{Reliance, relied_on};

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// How every report begins, by which the command knows one that it may replace.
pub const OPENING: &str = "<!DOCTYPE html>\n<html lang=\"en\" data-generator=\"relict\">\n";

/// The places that are listed for one assumption.
const MOST_PLACES: usize = 8;

pub struct Report<'a> {
    pub sources: &'a [Source],
    pub rust: &'a str,
    /// The source of each line of the Rust, as far as there are any.
    pub origins: &'a [Option<Span>],
    pub warnings: &'a [Diagnostic],
    pub assumptions: &'a [Reliance],
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let title = escaped(self.sources.first().map_or("", Source::file_name));
        let (style, script) = (include_str!("page.css"), include_str!("page.js"));
        write!(
            f,
            r#"{OPENING}<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title} in Rust</title>
<style>
{style}</style>
<header><h1>{title} in Rust</h1><p>Point at a statement to see its counterpart.</p></header>
<main>
<section aria-label="Source">
"#
        )?;
        self.listings(f)?;
        f.write_str("</section>\n<section aria-label=\"Rust\">\n<h2>Rust</h2>\n<pre>")?;
        for (index, text) in self.rust.lines().enumerate() {
            let origin = self.origins.get(index).copied().flatten();
            let class = if text.trim_start().starts_with("//") { " class=\"remark\"" } else { "" };
            let key = origin.map(|span| format!(" data-key=\"{}\"", key(span))).unwrap_or_default();
            line(f, &format!("{key}{class}"), index + 1, text)?;
        }
        f.write_str("</pre>\n</section>\n</main>\n<footer>\n")?;
        self.notes(f)?;
        write!(f, "</footer>\n<script>\n{script}</script>\n</html>\n")
    }
}

impl Report<'_> {
    fn listings(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let translated: HashSet<String> = self.origins.iter().flatten().copied().map(key).collect();
        let doubtful: HashSet<String> = self.warnings.iter().map(|w| key(w.span())).collect();
        for (file, source) in (0..).zip(self.sources) {
            write!(f, "<h2>{}</h2>\n<pre>", escaped(source.file_name()))?;
            for (number, text) in source.lines() {
                let key = key(Span { file, line: number, ..Span::default() });
                let mut attributes = format!(" id=\"{key}\"");
                if translated.contains(&key) {
                    attributes += &format!(" data-key=\"{key}\" tabindex=\"0\"");
                }
                if doubtful.contains(&key) {
                    attributes += " class=\"doubtful\"";
                }
                line(f, &attributes, number as usize, text)?;
            }
            f.write_str("</pre>\n")?;
        }
        Ok(())
    }

    fn notes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "<section>\n<h2>Warnings: {}</h2>\n<ul>\n", self.warnings.len())?;
        for warning in self.warnings {
            let help = warning.help().map(|help| format!(" ({help})")).unwrap_or_default();
            let text = escaped(&format!("{}{help}", warning.message()));
            writeln!(f, "<li>{}: {text}</li>", self.link(warning.span()))?;
        }
        write!(
            f,
            "</ul>\n</section>\n<section>\n<h2>Assumptions: {}</h2>\n",
            self.assumptions.len()
        )?;
        f.write_str("<ul>\n")?;
        for Reliance { text, places } in self.assumptions {
            let links = places.iter().take(MOST_PLACES).map(|&place| self.link(place));
            let more = (places.len() > MOST_PLACES).then(|| "…".to_string());
            let links: Vec<String> = links.chain(more).collect();
            writeln!(f, "<li>{} {}</li>", escaped(text), links.join(", "))?;
        }
        f.write_str("</ul>\n</section>\n")
    }

    fn link(&self, span: Span) -> String {
        let file = self.sources.get(span.file as usize).filter(|_| self.sources.len() > 1);
        let file = escaped(file.map_or("line", Source::file_name));
        format!("<a href=\"#{}\">{file} {}</a>", key(span), span.line.max(1))
    }
}

fn key(span: Span) -> String {
    format!("line-{}-{}", span.file, span.line.max(1))
}

fn line(f: &mut Formatter<'_>, attributes: &str, number: usize, text: &str) -> fmt::Result {
    writeln!(f, "<span data-number=\"{number}\"{attributes}>{}</span>", escaped(text))
}

/// Text that a browser shows as it stands. A character that would hide or reorder any is spelt out.
fn escaped(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => shown.push_str("&amp;"),
            '<' => shown.push_str("&lt;"),
            '>' => shown.push_str("&gt;"),
            '"' => shown.push_str("&quot;"),
            '\t' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}
