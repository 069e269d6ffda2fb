//! The machine's own arithmetic, on words that are fractions of eleven digits.
//!
//! A letter passes through the adder unchanged and stops the carry, which is how code steps the
//! addresses in its own orders.

use super::Word;
use super::code::{self, MINUS, ZERO};
use crate::flow::Cause;

const ONE: i128 = 100_000_000_000;
const ALPHABETIC: Cause = Cause::Fault("two letters meet in the adder (\"adder alph\")");
const NOT_A_NUMBER: Cause = Cause::Fault("a word to be multiplied or divided is not a number");
const OVERFLOW: Cause = Cause::Fault("a sum or quotient overflows its word");

impl Word {
    pub(crate) fn plus(self, other: Word) -> Result<Word, Cause> {
        self.sum(other, other.is_negative())
    }

    pub(crate) fn minus(self, other: Word) -> Result<Word, Cause> {
        self.sum(other, !other.is_negative())
    }

    /// The two halves of the product of 22 digits.
    pub(crate) fn product(self, other: Word) -> Result<[Word; 2], Cause> {
        let product = self.factor()? * other.factor()?;
        Ok([fraction(product / ONE)?, fraction(product % ONE)?])
    }

    pub(crate) fn rounded_product(self, other: Word) -> Result<Word, Cause> {
        let product = self.factor()? * other.factor()?;
        fraction((product + product.signum() * ONE / 2) / ONE)
    }

    /// The quotient, rounded and unrounded.
    pub(crate) fn quotient(self, divisor: Word) -> Result<[Word; 2], Cause> {
        let doubled = (self.factor()? * ONE * 2).checked_div(divisor.factor()?).ok_or(OVERFLOW)?;
        Ok([fraction((doubled + doubled.signum()) / 2)?, fraction(doubled / 2)?])
    }

    fn factor(self) -> Result<i128, Cause> {
        self.number().map(i128::from).ok_or(NOT_A_NUMBER)
    }

    fn sum(self, other: Word, other_is_negative: bool) -> Result<Word, Cause> {
        // A word with letters counts as the greater, so that its addresses can be stepped down.
        let size = |(word, _): &(Word, bool)| (word.number().is_none(), word.signed(ZERO));
        let mut terms = [(self, self.is_negative()), (other, other_is_negative)];
        terms.sort_by_key(size);
        let [(small, small_is_negative), (large, negative)] = terms;
        let direction = if small_is_negative == negative { 1 } else { -1 };
        let total = columns(large.signed(ZERO), small.signed(ZERO), direction)?;
        Ok(if negative && total != Word::ZERO { total.signed(MINUS) } else { total })
    }
}

/// Adds `direction` times `small` to `large`, both without signs.
fn columns(mut large: Word, small: Word, direction: i32) -> Result<Word, Cause> {
    let mut carry = 0;
    for (kept, &added) in large.0[1..].iter_mut().zip(&small.0[1..]).rev() {
        (*kept, carry) = match (code::digit(*kept), code::digit(added)) {
            (Some(left), Some(right)) => {
                let total = i32::from(left) + direction * i32::from(right) + carry;
                (ZERO + total.rem_euclid(10) as u8, total.div_euclid(10))
            }
            (None, Some(_)) => (*kept, 0),
            (Some(_), None) => (added, 0),
            (None, None) => return Err(ALPHABETIC),
        };
    }
    large.0[0] = match (large.0[0], small.0[0]) {
        (ZERO, ZERO) if carry != 0 => return Err(OVERFLOW),
        (other, ZERO) | (ZERO, other) => other,
        _ => return Err(ALPHABETIC),
    };
    Ok(large)
}

fn fraction(digits: i128) -> Result<Word, Cause> {
    if digits.abs() < ONE { Ok(Word::from_number(digits as i64)) } else { Err(OVERFLOW) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::word::tests::word;
    use super::*;

    proptest! {
        #[test]
        fn sums_of_numbers_are_algebraic(a in -99_999_999_999..=99_999_999_999_i64,
                                         b in -99_999_999_999..=99_999_999_999_i64) {
            let (left, right) = (Word::from_number(a), Word::from_number(b));
            prop_assert_eq!(left.plus(right), fraction((a + b).into()));
            prop_assert_eq!(left.minus(right), fraction((a - b).into()));
        }
    }

    #[test]
    fn zero_is_positive() {
        assert_eq!(word("-00000000003").plus(word("000000000003")), Ok(Word::ZERO));
    }

    #[test]
    fn letters_survive_in_either_operand() {
        let (orders, step) = (word("V02098W02010"), word("000006000002"));
        assert_eq!(orders.plus(step), Ok(word("V02104W02012")));
        assert_eq!(step.plus(orders), Ok(word("V02104W02012")));
        assert_eq!(orders.minus(step), Ok(word("V02092W02008")));
        assert_eq!(orders.plus(orders), Err(ALPHABETIC));
        assert_eq!(word("000000U99999").plus(word("000000000001")), Ok(word("000000U00000")));
    }

    #[test]
    fn products_and_quotients_are_fractions() {
        let (third, half) = (word("-33333333333"), word("050000000000"));
        assert_eq!(third.rounded_product(half), Ok(word("-16666666667")));
        assert_eq!(third.product(half), Ok([word("-16666666666"), word("-50000000000")]));
        let thirds = word("020000000000").quotient(word("030000000000"));
        assert_eq!(thirds, Ok([word("066666666667"), word("066666666666")]));
        assert_eq!([half.quotient(third), half.quotient(Word::ZERO)], [Err(OVERFLOW); 2]);
        assert_eq!(half.rounded_product(word("HALF")), Err(NOT_A_NUMBER));
    }
}
