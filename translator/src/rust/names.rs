//! Rust identifiers for the source's names.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span};

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Clippy takes these for names that someone forgot to choose.
const PLACEHOLDERS: &[&str] = &["foo", "baz", "quux"];

/// How the names of a [`Namespace`] are written.
#[derive(Debug, Clone, Copy)]
pub enum Case {
    Lower,
    Upper,
}

/// Gives out identifiers, each once.
#[derive(Debug)]
pub struct Namespace {
    case: Case,
    taken: HashSet<String>,
    /// The last number that was put after each name.
    numbers: HashMap<String, u32>,
}

impl Namespace {
    /// `reserved` is in lower case.
    pub fn new(case: Case, reserved: &[&str]) -> Namespace {
        Namespace {
            case,
            taken: reserved.iter().map(|&name| name.into()).collect(),
            numbers: HashMap::new(),
        }
    }

    /// `name` if it is free, or else `name` with its scope, or else with a number.
    pub fn claim(&mut self, name: &str, scope: &str) -> Ident {
        self.claim_unless(name, scope, |_| false)
    }

    /// As [`Namespace::claim`], within a namespace whose names must stay in sight.
    pub fn claim_within(&mut self, outer: &Namespace, name: &str) -> Ident {
        self.claim_unless(name, "", |name| outer.taken.contains(name))
    }

    fn claim_unless(&mut self, name: &str, scope: &str, hidden: impl Fn(&str) -> bool) -> Ident {
        let plain = snake_case(name);
        let mut candidate = plain.clone();
        if self.taken.contains(&candidate) && !scope.is_empty() {
            candidate = snake_case(&format!("{scope} {name}"));
        }
        while self.taken.contains(&candidate) || hidden(&candidate) {
            let number = self.numbers.entry(plain.clone()).or_insert(1);
            *number += 1;
            candidate = format!("{plain}_{number}");
        }
        self.taken.insert(candidate.clone());
        match self.case {
            Case::Lower
                if KEYWORDS.contains(&&*candidate) || PLACEHOLDERS.contains(&&*candidate) =>
            {
                candidate.push('_')
            }
            Case::Lower => {}
            Case::Upper => candidate.make_ascii_uppercase(),
        }
        Ident::new(&candidate, Span::call_site())
    }
}

/// Small ASCII letters and digits, with single underscores between them.
pub fn snake_case(name: &str) -> String {
    let mut spelt = String::new();
    // An array's name may have its dimensions after it, as in `A (3,4)`.
    for character in name.split(" (").next().unwrap_or(name).chars() {
        match character {
            '\'' | '′' => spelt.push_str(" prime "),
            'π' => spelt.push_str(" pi "),
            _ if character.is_ascii_alphanumeric() => spelt.push(character.to_ascii_lowercase()),
            _ => spelt.push(' '),
        }
    }
    let joined = spelt.split_whitespace().collect::<Vec<_>>().join("_");
    if joined.starts_with(|first: char| first.is_ascii_alphabetic()) {
        joined
    } else {
        format!("n{joined}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_gives_a_distinct_identifier() {
        let mut names = Namespace::new(Case::Lower, &["io"]);
        let claimed = ["LOOP", "IO", "A'", "π", "7", "*/", "X", "X", "X"]
            .map(|name| names.claim(name, "F.").to_string());
        assert_eq!(claimed, ["loop_", "f_io", "a_prime", "pi", "n7", "n", "x", "f_x", "x_2"]);
    }
}
