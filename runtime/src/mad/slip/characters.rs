//! Characters and other parts of a word.

use super::{ADDRESS, Operand, checked};
use crate::flow::{Cause, Checked, Value};
use crate::machine::ibm7090::Int;

const CHARACTER: u64 = 0o77;
const BLANK: u64 = 0o60;
const BLANKS: u64 = 0o6060_6060_6060;
const HALF: u64 = 0o777777;

/// KGETIN.: the code of the character at `position`, from 1 on the left to 6.
#[inline]
pub fn kgetin(position: impl Value<Stored = Int>, text: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(text.bits()? >> shift_of(position)? & CHARACTER))
}

/// KGETBL.: that character after five blanks.
#[inline]
pub fn kgetbl(position: impl Value<Stored = Int>, text: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(BLANKS << 6 | kgetin(position, text).bits()?))
}

/// KPUTBL. or KPUTIN.: `text` with the last character of `character` at `position`.
#[inline]
pub fn kputbl(
    position: impl Value<Stored = Int>,
    character: impl Value<Stored = Int>,
    text: impl Value<Stored = Int>,
) -> Checked<Int> {
    checked(|| Ok(deposit(CHARACTER << shift_of(position)?, character.bits()?, text.bits()?)))
}

/// SHINBL. or SHININ.: `text` moved left, with the last `count` bits of `datum` behind it.
#[inline]
pub fn shinbl(
    count: impl Value<Stored = Int>,
    datum: impl Value<Stored = Int>,
    text: impl Value<Stored = Int>,
) -> Checked<Int> {
    checked(|| match count.bits()? {
        count @ 0..=36 => Ok(text.bits()? << count | datum.bits()? & ((1 << count) - 1)),
        _ => Err(Cause::Fault("from 0 to 36 bits can be shifted into a word")),
    })
}

/// LANORM.: `text` with its leading blanks moved to the end.
#[inline]
pub fn lanorm(text: impl Value<Stored = Int>) -> Checked<Int> {
    let step = |text: u64| if text >> 30 & CHARACTER == BLANK { text << 6 | BLANK } else { text };
    checked(|| Ok((0..6).fold(text.bits()?, |text, _| step(text))))
}

/// SQOUT.: the bits of `source` under `mask`, moved to the right end.
#[inline]
pub fn sqout(mask: impl Value<Stored = Int>, source: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| {
        let mask = some_bits(mask)?;
        Ok((source.bits()? & mask) >> mask.trailing_zeros())
    })
}

/// SQIN.: `target` with the right end of `datum` under `mask`.
#[inline]
pub fn sqin(
    mask: impl Value<Stored = Int>,
    datum: impl Value<Stored = Int>,
    target: impl Value<Stored = Int>,
) -> Checked<Int> {
    checked(|| Ok(deposit(some_bits(mask)?, datum.bits()?, target.bits()?)))
}

/// HASH.: `count` bits, at most 15, from the middle of the square of `datum`.
#[inline]
pub fn hash(datum: impl Value<Stored = Int>, count: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| match count.bits()? {
        count @ 0..=35 => {
            let square = u128::from(datum.settle()?.magnitude()).pow(2);
            Ok((square >> (35 - count / 2)) as u64 & ADDRESS & ((1 << count) - 1))
        }
        _ => Err(Cause::Fault("HASH. gives from 0 to 35 bits")),
    })
}

/// DEFBC.: the last six decimal digits of `number` as characters, with leading zeros.
#[inline]
pub fn defbc(number: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(digits(number.settle()?.magnitude())))
}

/// DELBC.: as [`defbc`], of the left half of `halves`.
#[inline]
pub fn delbc(halves: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(digits(halves.bits()? >> 18)))
}

/// DERBC.: as [`defbc`], of the right half of `halves`.
#[inline]
pub fn derbc(halves: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(digits(halves.bits()? & HALF)))
}

/// A digit's code is its value.
fn digits(number: u64) -> u64 {
    (0..6).map(|place| (number / 10_u64.pow(place) % 10) << (6 * place)).sum()
}

#[inline]
fn deposit(mask: u64, datum: u64, target: u64) -> u64 {
    target & !mask | datum << mask.trailing_zeros() & mask
}

/// The original would have obeyed some other word as an instruction.
#[inline]
fn shift_of(position: impl Value<Stored = Int>) -> Result<u64, Cause> {
    match position.bits()? & ADDRESS {
        position @ 1..=6 => Ok(36 - 6 * position),
        _ => Err(Cause::Fault("a character's position in a word is from 1 to 6")),
    }
}

/// The original would have looked for ever for the end of an empty mask.
#[inline]
fn some_bits(mask: impl Value<Stored = Int>) -> Result<u64, Cause> {
    Some(mask.bits()?).filter(|&mask| mask != 0).ok_or(Cause::Fault("the mask has no bits"))
}

#[cfg(test)]
mod tests {
    use super::super::word;
    use super::*;
    use crate::machine::ibm7090::bcd;

    fn text(characters: &str) -> Int {
        bcd::pack(characters).unwrap().into()
    }

    #[test]
    fn characters_are_taken_and_put() {
        let results = [
            (kgetbl(word(1), text("STRING")), "     S"),
            (kgetin(word(6), text("STRING")), "00000G"),
            (kputbl(word(4), text("     O"), text("STRING")), "STRONG"),
            (shinbl(word(12), text("    ER"), text("STRING")), "RINGER"),
            (lanorm(text("  A B ")), "A B   "),
            (lanorm(text("      ")), "      "),
            (sqout(word(0o7777_0000), text("STRING")), "0000RI"),
            (sqin(word(0o7777_0000), text("    AI"), text("STRONG")), "STAING"),
            (defbc(word(1_234_567)), "234567"),
            (delbc(word(42 << 18 | 7)), "000042"),
            (derbc(word(42 << 18 | 7)), "000007"),
        ];
        for (result, expected) in results {
            assert_eq!(result.bits(), text(expected).bits(), "{expected}");
        }
    }

    #[test]
    fn a_hash_is_the_middle_of_the_square_without_the_sign() {
        // The square is 9 * 2^32, and five bits are taken from 2^33 up.
        assert_eq!(hash(word(3 << 16), word(5)).bits(), Ok(4));
        assert_eq!(hash(word(1 << 35 | 3 << 16), word(5)).bits(), Ok(4));
        assert_eq!(hash(word(3 << 16), word(6)).bits(), Ok(9));
    }

    #[test]
    fn what_the_machine_could_not_do_is_a_fault() {
        let any = text("STRING");
        assert!(kgetin(word(0), any).fails() && kputbl(word(7), any, any).fails());
        assert!(sqout(word(0), any).fails() && shinbl(word(37), any, any).fails());
    }
}
