//! The names and values on one card of READ DATA.

use std::collections::VecDeque;
use std::ops::Range;

use super::DatumName;
use super::datum::Datum;
use crate::machine::ibm7090::{Int, Word, bcd};
use crate::mad::io::card::word_of;

/// The rest of a card identifies it.
const DATA_COLUMNS: usize = 72;
const CARD_COLUMNS: usize = 80;

#[derive(Debug)]
pub(super) struct Token {
    pub(super) item: Item,
    pub(super) columns: Range<usize>,
}

#[derive(Debug)]
pub(super) enum Item {
    /// A name with its subscripts, and the `=` after them.
    Name(DatumName, Vec<Int>),
    Value(Datum),
    /// The closing `*`.
    End,
    Bad(&'static str),
}

pub(super) fn tokens(card: &[u8]) -> VecDeque<Token> {
    let (data, tail) = card.split_at(card.len().min(DATA_COLUMNS));
    let mut tokens = VecDeque::new();
    let mut start = 0;
    while start <= data.len() {
        let end = start + field_length(&data[start..]);
        let field = data[start..end].trim_ascii();
        let items = match data.get(end) {
            Some(b'=') => vec![name(field).unwrap_or(Item::Bad("that is not a variable's name"))],
            _ => values(field),
        };
        tokens.extend(items.into_iter().map(|item| Token { item, columns: start..end }));
        if data.get(end) == Some(&b'*') {
            tokens.push_back(Token { item: Item::End, columns: end..end + 1 });
            return tokens;
        }
        start = end + 1;
    }
    let identifies = card.len() == CARD_COLUMNS && !tail.iter().any(u8::is_ascii_punctuation);
    if !tail.is_empty() && !identifies {
        let item = Item::Bad("READ DATA reads only 72 columns");
        return [Token { item, columns: DATA_COLUMNS..card.len() }].into();
    }
    tokens
}

/// How much comes before the next `,`, `=` or `*` outside parentheses and dollar signs.
fn field_length(text: &[u8]) -> usize {
    let (mut in_text, mut in_subscripts) = (false, false);
    let ends_field = |character: &u8| {
        match character {
            b'$' => in_text = !in_text,
            b'(' | b')' if !in_text => in_subscripts = *character == b'(',
            _ => {}
        }
        !in_text && (b"=*".contains(character) || (*character == b',' && !in_subscripts))
    };
    text.iter().position(ends_field).unwrap_or(text.len())
}

fn without_blanks(field: &[u8]) -> String {
    field.iter().filter(|&&character| character != b' ').map(|&it| char::from(it)).collect()
}

fn name(field: &[u8]) -> Option<Item> {
    let field = without_blanks(field);
    let (name, subscripts) = match field.split_once('(') {
        Some((name, rest)) => {
            let subscripts = rest.strip_suffix(')')?.split(',');
            (name, subscripts.map(|it| Int::checked(it.parse().ok()?)).collect::<Option<_>>()?)
        }
        None => (field.as_str(), Vec::new()),
    };
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|character| character.is_ascii_alphanumeric());
    is_name.then_some(Item::Name(DatumName::new(name)?, subscripts))
}

/// The values of one field: none if it is empty, and several if it is a long string.
fn values(field: &[u8]) -> Vec<Item> {
    match field.iter().position(|&character| character == b'$') {
        _ if field.is_empty() => Vec::new(),
        Some(dollar) => match string(&without_blanks(&field[..dollar]), &field[dollar + 1..]) {
            Some(words) => words.into_iter().map(|word| Item::Value(Datum::Word(word))).collect(),
            None => vec![Item::Bad("a string must stand alone between two $ signs on one card")],
        },
        None => vec![Datum::parse(&without_blanks(field)).map_or_else(Item::Bad, Item::Value)],
    }
}

/// The words of a string, from what stands before its first `$` and what follows that.
fn string(sign: &str, rest: &[u8]) -> Option<Vec<Word>> {
    let text = rest.strip_suffix(b"$").filter(|text| !text.contains(&b'$'))?;
    let mut words: Vec<Word> = text.chunks(bcd::PER_WORD).map(word_of).collect();
    words.resize(words.len().max(1), word_of(b""));
    match sign {
        "" | "+" => {}
        // This is how a dollar sign is written: -$=$.
        "-" => words[0] = words[0].negated(),
        _ => return None,
    }
    Some(words)
}
