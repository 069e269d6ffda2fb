//! Guesses at what a misspelt word should have been.

/// The number of characters that must be added, dropped, changed or exchanged with a neighbour.
pub fn distance(one: &str, other: &str) -> usize {
    strsim::osa_distance(one, other)
}

/// The candidate that is one slip away from `word`, if there is one.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates.into_iter().filter(|candidate| distance(word, candidate) == 1).min()
}
