//! Reads names, constants and operators from a statement, in which blanks count only within strings.
//!
//! Keywords run into names, so the parser asks for each piece where it expects one.

use relict_runtime::machine::ibm7090::bcd;

use super::ast::Name;
use super::keyword;
use super::layout::{Char, MACHINE};
use crate::diagnostic::{Finding, Findings};
use crate::ir::{Const, Type};
use crate::source::Span;

const NAME_LENGTH: usize = 6;
const WORD_BITS: u32 = 36;

/// An error that is among the findings.
#[derive(Debug, Clone, Copy)]
pub struct Reported;

impl From<&mut Finding> for Reported {
    fn from(_: &mut Finding) -> Reported {
        Reported
    }
}

pub type Fallible<T = ()> = Result<T, Reported>;

/// A position in one statement.
pub struct Scanner<'a> {
    chars: Vec<Char>,
    at: usize,
    pub findings: &'a mut Findings,
}

impl<'a> Scanner<'a> {
    /// Drops the blanks, and spells out the abbreviations.
    pub fn new(text: &[Char], findings: &'a mut Findings) -> Scanner<'a> {
        let mut chars: Vec<Char> = Vec::with_capacity(text.len());
        let mut quoted = false;
        for &char in text {
            quoted ^= char.value == '$';
            if let [.., first, Char { value: '\'', .. }] = chars[..]
                && let Some(words) = keyword::expansion(first.value, char.value).filter(|_| !quoted)
            {
                chars.truncate(chars.len() - 2);
                chars.extend(
                    keyword::letters(words)
                        .map(|value| Char { value, span: first.span.to(char.span) }),
                );
            } else if quoted || char.value != ' ' {
                chars.push(char);
            }
        }
        Scanner { chars, at: 0, findings }
    }

    /// All that is still to be read.
    pub fn rest(&self) -> impl Iterator<Item = char> + Clone + use<'_> {
        self.chars[self.at..].iter().map(|char| char.value)
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().next()
    }

    pub fn is_done(&self) -> bool {
        self.at == self.chars.len()
    }

    /// The next character, or the place just after the last.
    pub fn span(&self) -> Span {
        let after = |last: &Char| Span {
            column: last.span.column + last.span.width,
            width: 1,
            ..last.span
        };
        self.chars
            .get(self.at)
            .map(|char| char.span)
            .or(self.chars.last().map(after))
            .unwrap_or_default()
    }

    /// From `start` to the last character that was read.
    pub fn since(&self, start: Span) -> Span {
        self.chars[..self.at].last().map_or(start, |last| start.to(last.span))
    }

    /// From the next character to the end of its line.
    pub fn span_of_rest(&self) -> Span {
        let start = self.span();
        let on_line = self.chars[self.at..].iter().rfind(|char| char.span.line == start.line);
        on_line.map_or(start, |last| start.to(last.span))
    }

    pub fn sees(&self, words: &str) -> bool {
        let mut rest = self.rest();
        keyword::letters(words).all(|letter| rest.next() == Some(letter))
    }

    pub fn eat(&mut self, words: &str) -> bool {
        let seen = self.sees(words);
        if seen {
            self.skip(words);
        }
        seen
    }

    /// Passes a keyword that has been found to come next.
    pub fn skip(&mut self, words: &str) {
        self.at += keyword::letters(words).count();
    }

    pub fn take_while(&mut self, wanted: impl Fn(&char) -> bool) -> String {
        let taken: String = self.rest().take_while(wanted).collect();
        self.at += taken.chars().count();
        taken
    }

    pub fn expect(&mut self, words: &str) -> Fallible {
        if self.eat(words) { Ok(()) } else { Err(self.expected(&format!("`{words}`"))) }
    }

    /// Reports that something else should come next.
    pub fn expected(&mut self, what: &str) -> Reported {
        let message = match self.peek() {
            None => format!("the statement ends where {what} should come"),
            Some('\'') => "this is not one of MAD's abbreviations".into(),
            Some(found) => format!("{what} should come here, not `{found}`"),
        };
        self.findings.error(self.span(), message).into()
    }

    /// What follows, outside parentheses and strings and up to an unmatched `)`.
    pub fn outermost(&self) -> impl Iterator<Item = char> + use<'_> {
        let (mut depth, mut quoted) = (0, false);
        let marked = self.rest().map_while(move |char| {
            quoted ^= char == '$';
            depth += if quoted { 0 } else { i32::from(char == '(') - i32::from(char == ')') };
            (depth >= 0).then_some((depth == 0 && !quoted && char != ')').then_some(char))
        });
        marked.flatten()
    }

    pub fn name(&mut self) -> Fallible<Name> {
        let start = self.span();
        if !self.peek().is_some_and(|first| first.is_ascii_alphabetic()) {
            return Err(self.expected("a name"));
        }
        let (text, span) = (self.take_while(char::is_ascii_alphanumeric), self.since(start));
        if text.len() > NAME_LENGTH {
            let finding =
                self.findings.error(span, format!("the name {text} has more than six characters"));
            return Err(finding
                .help("blanks do not separate names: is a comma or an operator missing?")
                .into());
        }
        Ok(Name { text, span })
    }

    /// The point that ends a function's name, as against the first of an operator or of `...`.
    pub fn eat_point(&mut self) -> bool {
        self.operator().is_none() && !self.sees("...") && self.eat(".")
    }

    /// The spelling of the operator that comes next, if one does.
    pub fn operator(&self) -> Option<String> {
        match self.peek()? {
            sign @ ('+' | '-' | '*' | '/') => Some(sign.into()),
            '.' => {
                let name: String =
                    self.rest().skip(1).take_while(char::is_ascii_alphabetic).collect();
                (!name.is_empty() && self.rest().nth(name.len() + 1) == Some('.'))
                    .then(|| format!(".{name}."))
            }
            _ => None,
        }
    }

    /// An unsigned whole number in a declaration or a label.
    pub fn whole(&mut self) -> Fallible<u32> {
        let (start, digits) = (self.span(), self.take_while(char::is_ascii_digit));
        if digits.is_empty() {
            return Err(self.expected("a whole number"));
        }
        let limit = crate::limits::ARRAY_LENGTH;
        let number = digits.parse().ok().filter(|&number: &u32| u64::from(number) < limit);
        number.ok_or_else(|| {
            self.findings
                .error(
                    self.since(start),
                    format!("{digits} is too large: the limit is {}", limit - 1),
                )
                .into()
        })
    }

    /// A mode by its number (MAD manual, 2.1.8). Those from 5 to 7 are a program's own.
    pub fn mode_number(&mut self) -> Fallible<Type> {
        let modes = [
            Type::Real,
            Type::Int,
            Type::Bool,
            Type::Function,
            Type::Label,
            Type::Word,
            Type::Word,
            Type::Word,
        ];
        let mode = self.peek().and_then(|digit| modes.get(digit.to_digit(10)? as usize));
        self.at += usize::from(mode.is_some());
        mode.copied().ok_or_else(|| self.expected("a mode's number, from 0 to 7,"))
    }

    /// The characters between two dollar signs.
    pub fn string(&mut self) -> Fallible<String> {
        let start = self.span();
        self.expect("$")?;
        let text = self.take_while(|&char| char != '$' && bcd::encode(char).is_some());
        match self.peek() {
            Some('$') => self.expect("$").map(|()| text),
            Some(other) => {
                self.findings.lacking(self.span(), MACHINE, other);
                Err(Reported)
            }
            None => Err(self.findings.error(start, "this string has no closing `$`").into()),
        }
    }

    pub fn sees_constant(&self) -> bool {
        let mut rest = self.rest();
        match rest.next() {
            Some('.') => rest.next().is_some_and(|next| next.is_ascii_digit()),
            first => first.is_some_and(|first| first == '$' || first.is_ascii_digit()),
        }
    }

    /// An unsigned constant of any kind (MAD manual, 2.1).
    pub fn constant(&mut self) -> Fallible<Const> {
        let constant = if self.sees("$") { Const::Text(self.string()?) } else { self.number()? };
        let suffixed =
            self.sees("M") && self.rest().nth(1).is_some_and(|digit| digit.is_ascii_digit());
        if !suffixed {
            return Ok(constant);
        }
        self.eat("M");
        let mode = self.mode_number()?;
        Ok(if mode == constant.ty() { constant } else { Const::Recast(mode, Box::new(constant)) })
    }

    fn number(&mut self) -> Fallible<Const> {
        let start = self.span();
        let mut text = self.take_while(char::is_ascii_digit);
        let (constant, problem) = if self.eat("K") {
            let scale = self.take_while(char::is_ascii_digit);
            (
                octal(&text, &scale).map(Const::Octal),
                "an octal constant has the digits 0 to 7, and at most twelve",
            )
        } else if self.eat("B") {
            (
                ["0", "1"].contains(&&*text).then(|| Const::Bool(text == "1")),
                "the Boolean constants are 0B and 1B",
            )
        } else {
            if self.eat_point() {
                text = format!("{text}.{}", self.take_while(char::is_ascii_digit));
            }
            text += &self.exponent();
            if text.contains(['.', 'E']) {
                (
                    relict_runtime::mad::constant(&text).map(|_| Const::Real(text)),
                    "this constant is out of the range 1E-38 to 1E38",
                )
            } else {
                let value = text.parse().ok().filter(|&value: &i64| value >> (WORD_BITS - 1) == 0);
                (
                    value.map(Const::Int),
                    "this integer is more than a word holds, which is 34359738367",
                )
            }
        };
        constant.ok_or_else(|| self.findings.error(self.since(start), problem).into())
    }

    fn exponent(&mut self) -> String {
        let digit_after = |mark: &&str| {
            self.sees(mark) && self.rest().nth(mark.len()).is_some_and(|c| c.is_ascii_digit())
        };
        let Some(mark) = ["E", "E+", "E-"].into_iter().find(digit_after) else {
            return String::new();
        };
        self.eat(mark);
        format!("{mark}{}", self.take_while(char::is_ascii_digit))
    }
}

fn octal(digits: &str, scale: &str) -> Option<u64> {
    let scale = if scale.is_empty() { 0 } else { scale.parse().ok()? };
    let bits = u64::from_str_radix(digits, 8).ok()?.checked_mul(8_u64.checked_pow(scale)?)?;
    (bits >> WORD_BITS == 0).then_some(bits)
}
