//! The slips of a transcription, and text that means something to Rust.

use std::ops::Range;

use fastrand::Rng;

const HOSTILE: &[&str] = &[
    "*/", "/*", "\"#", "\"", "{}", "{0}", "\\", "\\u{", "'", "//!", "/", "\u{202e}", "\u{85}",
    "\t", "é", "(", ")", ",", ".", "$", "=", "-", "*", " ", "\n",
];

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "7",
    "127",
    "32767",
    "32768",
    "8388608",
    "2147483648",
    "4294967296",
    "34359738367",
    "9223372036854775808",
    "99999999999999999999999999999999999999999",
];

/// `text` with one to three changes. `other` is a text of the same kind to borrow from.
pub fn mutant(text: &str, other: &str, random: &mut Rng) -> String {
    (0..random.usize(1..=3)).fold(text.into(), |text, _| {
        change(&text, other, random).map_or(text.clone(), |(place, new)| {
            [&text[..place.start], &new, &text[place.end..]].concat()
        })
    })
}

/// A part of `text`, and what to put there.
fn change(text: &str, other: &str, random: &mut Rng) -> Option<(Range<usize>, String)> {
    let donor = if random.bool() { text } else { other };
    let line = random.choice(runs(text, |it| it != '\n'))?;
    let word = random.choice(runs(text, is_in_word))?;
    let (at, character) = random.choice(Vec::from_iter(text.char_indices()))?;
    let mut borrow = |wanted| Some(donor[random.choice(runs(donor, wanted))?].to_string());
    let (new_line, new_word) = (borrow(|it| it != '\n')?, borrow(is_in_word)?);
    let sign = borrow(|it| it.is_ascii_punctuation()).unwrap_or_default();
    Some(match random.u8(0..16) {
        0 | 1 => (line.start..(line.end + 1).min(text.len()), String::new()),
        2 | 3 => (line.start..line.start, new_line + "\n"),
        4 => (line, new_line),
        5..=7 => (word, new_word),
        8 | 9 => {
            let number = random.choice(runs(text, |it| it.is_ascii_digit()))?;
            (number, random.choice(NUMBERS)?.to_string())
        }
        10 => (random.choice(runs(text, |it| it.is_ascii_punctuation()))?, sign),
        11 => (at..at + character.len_utf8(), String::new()),
        12 => (at..at + character.len_utf8(), random.choice(HOSTILE)?.to_string()),
        13 | 14 => (at..at, random.choice(HOSTILE)?.to_string()),
        _ => (at..if random.bool() { text.len() } else { line.end.max(at) }, String::new()),
    })
}

/// `text` with `new` for each whole word `old`. What follows keeps its column if blanks allow.
pub fn renamed(text: &str, old: &str, new: &str) -> String {
    let mut result = text.to_string();
    for word in runs(text, is_in_word).into_iter().rev().filter(|word| &text[word.clone()] == old) {
        let blanks = text[word.end..].bytes().take_while(|&byte| byte == b' ').count();
        let starts_line = word.start == 0 || text[..word.start].ends_with('\n');
        match (starts_line || blanks > 1) && blanks > 0 {
            true => {
                let width = old.len() + blanks - 1;
                result.replace_range(word.start..word.start + width, &format!("{new:width$}"));
            }
            false => result.replace_range(word, new),
        }
    }
    result
}

/// The words of `text` that begin with a letter, each once, in capitals.
pub fn names(text: &str) -> Vec<String> {
    let words = runs(text, is_in_word).into_iter().map(|word| text[word].to_ascii_uppercase());
    let names = words.filter(|word| word.starts_with(|first: char| first.is_ascii_alphabetic()));
    names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric()
}

/// The longest runs of wanted characters.
fn runs(text: &str, wanted: fn(char) -> bool) -> Vec<Range<usize>> {
    let place = |run: &str| {
        let start = run.as_ptr().addr() - text.as_ptr().addr();
        start..start + run.len()
    };
    text.split(|it| !wanted(it)).filter(|run| !run.is_empty()).map(place).collect()
}
