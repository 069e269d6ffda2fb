//! An assembly as text.

use super::{Assembly, Kind, Line};

/// A line a word, `LLLLL WWWWWWWWWWWW` in octal, by address.
pub fn words_by_address(assembly: &Assembly) -> String {
    let loaded = assembly.loaded().into_iter();
    loaded.map(|(location, (word, _))| format!("{location:05o} {word:012o}\n")).collect()
}

/// The octal listing: location, word and card.
pub fn listing(assembly: &Assembly) -> String {
    let mut text = String::new();
    let mut add = |left: String, card: &str| {
        text += format!("{left:23} {card}").trim_end();
        text.push('\n');
    };
    for line in &assembly.lines {
        let mut card = line.card.text();
        for (location, word) in line.placed() {
            add(format!("{location:05o} {}", shown(line, word)), &std::mem::take(&mut card));
        }
        match line.kind {
            Kind::Origin | Kind::Definition | Kind::Transfer => {
                add(format!("{:17}{:05o}", "", line.location), &card)
            }
            _ if line.words.is_empty() => add(String::new(), &card),
            _ => {}
        }
    }
    text
}

/// An instruction is shown as prefix, decrement, tag and address.
fn shown(line: &Line, word: u64) -> String {
    let (negative, magnitude) = (word >> 35 != 0, word % (1 << 35));
    match line.kind {
        Kind::Text => format!(" {word:012o}"),
        Kind::Decimal | Kind::Octal => {
            format!("{}{magnitude:012o}", if negative { '-' } else { '+' })
        }
        _ => {
            let [prefix, decrement, tag, address] =
                [magnitude >> 33, word >> 18 & 0o77777, word >> 15 & 7, word & 0o77777];
            format!(
                "{}{prefix} {decrement:05o} {tag} {address:05o}",
                if negative { '-' } else { ' ' }
            )
        }
    }
}
