//! The words and signs of a sentence.

use relict_runtime::mathmatic::tape::superscript;

use super::layout::Line;
use crate::source::Span;

/// A run of letters, digits and decimal points, or any one other character.
///
/// A run of superscripts is given as `^` and its ordinary characters.
#[derive(Debug, Clone)]
pub struct Token {
    pub text: String,
    pub span: Span,
    /// A blank stands before it.
    pub spaced: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic())
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
    }
}

/// The tokens of a line, as the source spells them.
pub fn spelling(tokens: &[Token]) -> String {
    let spell = |token: &Token| format!("{}{}", if token.spaced { " " } else { "" }, token.text);
    tokens.iter().map(spell).collect::<String>().trim_start().into()
}

pub fn split(line: &Line) -> Vec<Token> {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '.';
    let mut tokens: Vec<Token> = Vec::new();
    let mut before = ' ';
    for (column, typed) in (1..).zip(line.text.chars()) {
        let (raised, was_raised) = (superscript(typed), superscript(before));
        let span = Span { column, width: 1, ..line.span };
        let (character, previous) = (raised.unwrap_or(typed), was_raised.unwrap_or(before));
        let joins = in_word(character) && in_word(previous);
        match tokens.last_mut() {
            _ if typed.is_whitespace() => {}
            Some(word) if joins && raised.is_some() == was_raised.is_some() => {
                word.text.push(character);
                word.span = word.span.to(span);
            }
            _ => {
                if raised.is_some() && was_raised.is_none() {
                    tokens.push(Token { text: "^".into(), span, spaced: false });
                }
                tokens.push(Token { text: character.into(), span, spaced: before.is_whitespace() });
            }
        }
        before = typed;
    }
    tokens
}
