//! Finds where the cards are in a listing that is indented, or has tabs.

use super::{Deck, Fields, cards};
use crate::diagnostic::Findings;
use crate::front::fortran::{Version, parse};
use crate::source::Source;

/// So many lines tell enough.
const LINES_TRIED: usize = 300;

/// At most so many of the blanks before every line can belong to the cards themselves.
const OWN_BLANKS: usize = 7;

/// Gives a source the margin and the meaning of tabs under which it makes most sense. A tab leads
/// to column 7, or else to an editor's next stop.
pub fn fit(source: &mut Source) {
    let has_tabs = source.text().contains('\t');
    if !has_tabs && source.indentation() == 0 {
        return;
    }
    let is_tried = |line: &&str| !line.trim().is_empty();
    let tried = source.text().lines().filter(is_tried).take(LINES_TRIED);
    let sample = Source::new("", tried.flat_map(|line| [line, "\n"]).collect::<String>());
    let mut best = (0, None, 0);
    for &stop in if has_tabs { &[None, Some(8), Some(4)][..] } else { &[None] } {
        let mut expanded = source.clone();
        stop.into_iter().for_each(|stop| expanded.expand_tabs(stop));
        let most = expanded.indentation();
        for margin in (most.saturating_sub(OWN_BLANKS)..=most).chain([0]) {
            let merit = merit(&fitted(sample.clone(), stop, margin));
            if merit > best.0 {
                best = (merit, stop, margin);
            }
        }
    }
    *source = fitted(source.clone(), best.1, best.2);
}

fn fitted(mut source: Source, stop: Option<usize>, margin: usize) -> Source {
    stop.into_iter().for_each(|stop| source.expand_tabs(stop));
    source.hide_margin(margin);
    source
}

fn merit(source: &Source) -> usize {
    let deck = Deck::read(source, 0, &mut Findings::default());
    let (understood, all) = sense(&deck);
    // The last digit of a label such as 10 must not pass for a zero in column 6.
    let is_doubtful = |line: &str| {
        matches!(line.as_bytes().get(4..6), Some([b'0'..=b'9', b'0']))
            || Fields::of(line).is_ok_and(|fields| fields.seems_cut())
    };
    let doubtful = deck.elements.iter().flatten().filter(|line| is_doubtful(line.1)).count();
    (4 * understood).saturating_sub(all + doubtful)
}

/// How many of a deck's cards are parts of statements, and how many are not comments.
pub fn sense(deck: &Deck) -> (usize, usize) {
    let lines = deck.elements.concat();
    let is_card: Vec<u32> =
        lines.iter().filter(|it| Fields::of(it.1).is_ok()).map(|it| it.0).collect();
    let before = |line: u32| is_card.partition_point(|&it| it < line);
    let statements = cards(&lines, 0, Version::Two, &mut Findings::default());
    let statements = statements.iter().filter(|card| parse::is_statement(card));
    (
        statements.map(|card| before(card.lines.end() + 1) - before(*card.lines.start())).sum(),
        is_card.len(),
    )
}
