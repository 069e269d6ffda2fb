//! The two FORTRANs, and how a source shows which it is in.

use std::fmt;
use std::path::Path;

use super::ast::Mark;
use super::layout::{self, Card, Deck, Monitor};
use super::token::{Cursor, RELATIONS};
use super::{intrinsic, parse};
use crate::diagnostic::Findings;
use crate::source::{Source, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Two,
    Five,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Version::Two { "FORTRAN II" } else { "FORTRAN V" })
    }
}

/// Whether a source's extension says that it is in some FORTRAN.
pub fn is_named(source: &Source) -> bool {
    let extension = Path::new(source.name()).extension().unwrap_or_default();
    ["f", "for", "ftn", "f4", "f66"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// Whether a source, taken alone, is in FORTRAN II.
pub fn is_old(source: &Source) -> bool {
    choose(std::slice::from_ref(source)).0 == Version::Two
}

/// Its name, control cards that call the compiler, or mostly statements and not only assignments.
pub fn recognises(source: &Source) -> bool {
    if is_named(source) {
        return true;
    }
    let source = fitted(source);
    let (deck, cards) = read(&source, 0);
    let (understood, all) = layout::sense(&deck);
    let has_keyword =
        cards.iter().any(|card| !card.code.contains(&b'=') && parse::is_statement(card));
    (deck.monitor.is_some() && understood > 0) || (has_keyword && understood * 3 > all * 2)
}

/// The version of a program, the place that shows it, and a clause that says
/// how. FORTRAN V takes most of FORTRAN II's statements, so that any of its own decides.
pub fn choose(sources: &[Source]) -> (Version, Span, String) {
    let (mut old, mut first) = (None, None);
    let mut has_end = false;
    for (file, source) in (0..).zip(sources) {
        let source = fitted(source);
        let (deck, cards) = read(&source, file);
        if let Some((monitor, line)) = deck.monitor {
            let span = Span { file, line, ..Span::default() };
            return match monitor {
                Monitor::Bell => (Version::Two, span, "it is a job for the Bell system".into()),
                Monitor::Exec => (Version::Five, span, "it is a run for the EXEC".into()),
            };
        }
        for card in &cards {
            if let Some(sign) = sign_of_five(card) {
                return (Version::Five, card.whole(), format!("it has {sign}"));
            }
            old = old.or_else(|| Some((card.whole(), format!("it has {}", sign_of_two(card)?))));
            first.get_or_insert(card.whole());
            has_end |= card.code == b"END";
        }
    }
    let first = first.unwrap_or_default();
    match old {
        Some((span, reason)) => (Version::Two, span, reason),
        None if has_end => {
            (Version::Five, first, "nothing in it belongs to FORTRAN II alone".into())
        }
        None => (Version::Two, first, "it has no END, and nothing that came later".into()),
    }
}

fn fitted(source: &Source) -> Source {
    let mut copy = source.clone();
    layout::fit(&mut copy);
    copy
}

fn read(source: &Source, file: u32) -> (Deck<'_>, Vec<Card>) {
    let mut ignored = Findings::default();
    let deck = Deck::read(source, file, &mut ignored);
    let cards = |lines: &Vec<_>| layout::cards(lines, file, Version::Two, &mut ignored);
    let cards = deck.elements.iter().flat_map(cards).collect();
    (deck, cards)
}

fn sign_of_five(card: &Card) -> Option<String> {
    const WORDS: [&str; 18] = [
        "INTEGER",
        "REAL",
        "DOUBLEPRECISION",
        "COMPLEX",
        "LOGICAL",
        "DATA",
        "EXTERNAL",
        "IMPLICIT",
        "NAMELIST",
        "ENTRY",
        "ENCODE",
        "DECODE",
        "BLOCKDATA",
        "PROGRAM",
        "INCLUDE",
        "COMMON/",
        "READ(",
        "WRITE(",
    ];
    let start = Cursor::new(card);
    if card.mark != Mark::None || start.sees("FORMAT(") {
        return None;
    }
    let is_assignment = start.after(b'=').is_some();
    let has = |word: &str| card.code.windows(word.len()).any(|window| window == word.as_bytes());
    let mut ahead = start;
    let is_logical_if =
        ahead.take("IF") && ahead.after_brackets().is_some_and(|it| it.sees_letter());
    let mut ahead = start;
    if (ahead.take("PARAMETER") || ahead.take("DEFINE")) && ahead.sees_letter()
        || (!is_assignment && WORDS.iter().any(|word| start.sees(word)))
    {
        Some("this statement".into())
    } else if is_logical_if || RELATIONS.iter().any(|(word, _)| has(word)) {
        Some("a logical expression".into())
    } else {
        // A FORTRAN II program could have arrays called MAX or REAL, but hardly these.
        let is_sure = |name: &&str| {
            ["SQRT", "ALOG", "FLOAT", "IFIX", "IABS", "AMAX1", "AMIN1"].contains(name)
        };
        applied(card).find(is_sure).map(|name| format!("the function {name}"))
    }
}

fn sign_of_two(card: &Card) -> Option<String> {
    const WORDS: [&str; 12] = [
        "END(",
        "FREQUENCY",
        "SENSELIGHT",
        "IF(SENSE",
        "IFACCUMULATOR",
        "IFQUOTIENT",
        "IFDIVIDE",
        "READINPUTTAPE",
        "WRITEOUTPUTTAPE",
        "READTAPE",
        "WRITETAPE",
        "WRITEDRUM",
    ];
    let start = Cursor::new(card);
    if card.mark != Mark::None {
        return Some("a letter in column 1".into());
    } else if start.after(b'=').is_none() && WORDS.iter().any(|word| start.sees(word)) {
        return Some("this statement".into());
    }
    let is_old = |name: &&str| intrinsic::named(name, Version::Two).is_some();
    applied(card).find(is_old).map(|name| format!("the function {name}"))
}

/// The names that have a parenthesis after them.
fn applied(card: &Card) -> impl Iterator<Item = &str> {
    let pieces = card.code.split_inclusive(|byte| !byte.is_ascii_alphanumeric());
    pieces.filter_map(|piece| str::from_utf8(piece.strip_suffix(b"(")?).ok())
}
