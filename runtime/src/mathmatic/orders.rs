//! What the orders of a translated COMPUTER section do to words.

use crate::flow::{Cause, Checked, Subscript, Value};
use crate::machine::univac2::{Real, Shift, Word};

/// The word that `text` spells.
pub fn word(text: &str) -> Checked<Word> {
    Checked(Word::parse(text).ok_or(Cause::Fault("a word has up to twelve UNIVAC characters")))
}

/// The first word of a value.
pub fn digits(value: impl Value<Stored = Real>) -> Checked<Word> {
    Checked(value.settle().map(|value| value.words()[0]))
}

/// The second word of a value.
pub fn exponent(value: impl Value<Stored = Real>) -> Checked<Word> {
    Checked(value.settle().map(|value| value.words()[1]))
}

/// The value that has these two words.
pub fn join(
    digits: impl Value<Stored = Word>,
    exponent: impl Value<Stored = Word>,
) -> Checked<Real> {
    both(digits, exponent, |digits, exponent| Ok(Real::from_words([digits, exponent])))
}

/// The word with the opposite sign.
pub fn negative(word: impl Value<Stored = Word>) -> Checked<Word> {
    Checked(word.settle().map(Word::negated))
}

/// The orders `A` and `X`. A letter in either word passes through, and stops the carry.
pub fn add(left: impl Value<Stored = Word>, right: impl Value<Stored = Word>) -> Checked<Word> {
    both(left, right, Word::plus)
}

/// The order `S`.
pub fn subtract(
    left: impl Value<Stored = Word>,
    right: impl Value<Stored = Word>,
) -> Checked<Word> {
    both(left, right, Word::minus)
}

/// The orders `M` and `N`: the rounded product of two fractions.
pub fn multiply(
    left: impl Value<Stored = Word>,
    right: impl Value<Stored = Word>,
) -> Checked<Word> {
    both(left, right, Word::rounded_product)
}

/// What the order `P` leaves in A: the first eleven digits of a product.
pub fn high_product(
    left: impl Value<Stored = Word>,
    right: impl Value<Stored = Word>,
) -> Checked<Word> {
    both(left, right, Word::product).map(|[high, _]| high)
}

/// What the order `P` leaves in X: the last eleven digits.
pub fn low_product(
    left: impl Value<Stored = Word>,
    right: impl Value<Stored = Word>,
) -> Checked<Word> {
    both(left, right, Word::product).map(|[_, low]| low)
}

/// What the order `D` leaves in A: the rounded quotient.
pub fn divide(left: impl Value<Stored = Word>, right: impl Value<Stored = Word>) -> Checked<Word> {
    both(left, right, Word::quotient).map(|[rounded, _]| rounded)
}

/// What the order `D` leaves in X: the unrounded quotient.
pub fn divide_unrounded(
    left: impl Value<Stored = Word>,
    right: impl Value<Stored = Word>,
) -> Checked<Word> {
    both(left, right, Word::quotient).map(|[_, unrounded]| unrounded)
}

/// The order `E`: `into`, with the characters of `from` wherever `mask` has a 1.
pub fn extract(into: Word, from: impl Value<Stored = Word>, mask: Word) -> Checked<Word> {
    Checked(from.settle().map(|from| into.extract(from, mask)))
}

/// The shift orders.
pub fn shift(word: Word, shift: Shift, places: impl Subscript) -> Checked<Word> {
    Checked(places.index().map(|places| word.shifted(shift, places.clamp(0, 12) as usize)))
}

fn both<T>(
    left: impl Value<Stored = Word>,
    right: impl Value<Stored = Word>,
    operation: fn(Word, Word) -> Result<T, Cause>,
) -> Checked<T> {
    Checked(left.settle().and_then(|left| operation(left, right.settle()?)))
}
