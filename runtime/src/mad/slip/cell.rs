//! The fields of a cell, and words by their machine addresses.

use super::{ADDRESS, Operand, checked, word};
use crate::flow::{Cause, Checked, Result, Value};
use crate::machine::ibm7090::{Int, Word};
use crate::storage::{Address, Core};

const SIGN: u64 = 1 << 35;

/// The bits of a word that hold one of a cell's fields.
#[derive(Clone, Copy)]
struct Field(u64);

const ID: Field = Field(0o7 << 15);
const LEFT: Field = Field(ADDRESS << 18);
const RIGHT: Field = Field(ADDRESS);

impl Field {
    #[inline]
    fn of(self, cell: u64) -> u64 {
        (cell & self.0) >> self.0.trailing_zeros()
    }

    /// A value with a minus sign leaves the field as it is.
    #[inline]
    fn set(self, value: u64, cell: u64) -> u64 {
        if value & SIGN != 0 {
            return cell;
        }
        cell & !self.0 | (value << self.0.trailing_zeros()) & self.0
    }
}

/// ID.: the identifier of a cell's first word.
#[inline]
pub fn id(cell: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(ID.of(cell.bits()?)))
}

/// LNKL.: the left link.
#[inline]
pub fn lnkl(cell: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(LEFT.of(cell.bits()?)))
}

/// LNKR.: the right link.
#[inline]
pub fn lnkr(cell: impl Value<Stored = Int>) -> Checked<Int> {
    checked(|| Ok(RIGHT.of(cell.bits()?)))
}

/// SETDIR.: `cell` with each field replaced whose new value has no minus sign.
#[inline]
pub fn setdir(
    id: impl Value<Stored = Int>,
    left: impl Value<Stored = Int>,
    right: impl Value<Stored = Int>,
    cell: impl Value<Stored = Int>,
) -> Checked<Int> {
    checked(|| {
        Ok(ID.set(id.bits()?, LEFT.set(left.bits()?, RIGHT.set(right.bits()?, cell.bits()?))))
    })
}

/// SETIND.: does as [`setdir`] to the word at `address`, and gives that word.
#[inline]
pub fn setind(
    core: &mut Core<Word>,
    id: impl Value<Stored = Int>,
    left: impl Value<Stored = Int>,
    right: impl Value<Stored = Int>,
    address: impl Value<Stored = Int>,
) -> Result<Int> {
    let cell = cont(core, address)?;
    strind(core, setdir(id, left, right, cell), address)
}

/// CONT.: the word at `address`, of which only the right link counts.
#[inline]
pub fn cont(core: &mut Core<Word>, address: impl Value<Stored = Int>) -> Result<Int> {
    Ok(core.load(at(address)?))
}

/// STRIND.: stores `datum` at `address`, and gives it.
#[inline]
pub fn strind(
    core: &mut Core<Word>,
    datum: impl Value<Stored = Int>,
    address: impl Value<Stored = Int>,
) -> Result<Int> {
    let datum = datum.settle()?;
    core.store(at(address)?, datum);
    Ok(datum)
}

/// MRKPOS.: gives the word at `address` a plus sign, and gives that word.
#[inline]
pub fn mrkpos(core: &mut Core<Word>, address: impl Value<Stored = Int>) -> Result<Int> {
    let marked = word(cont(core, address)?.bits()? & !SIGN);
    strind(core, marked, address)
}

/// MRKNEG.: gives the word at `address` a minus sign, and gives that word.
#[inline]
pub fn mrkneg(core: &mut Core<Word>, address: impl Value<Stored = Int>) -> Result<Int> {
    let marked = word(cont(core, address)?.bits()? | SIGN);
    strind(core, marked, address)
}

/// MADOV.: the machine address of a variable.
#[inline]
pub fn madov<T>(core: &mut Core<Word>, variable: Address<T>) -> Result<Int> {
    Ok(word(core.locate(variable) as u64))
}

#[inline]
fn at(address: impl Value<Stored = Int>) -> Result<Address<Int>, Cause> {
    Ok(Address::unchecked("a cell", RIGHT.of(address.bits()?) as u32))
}

#[cfg(test)]
mod tests {
    use super::*;

    const KEEP: Int = Int::wrapping(-1);

    #[test]
    fn a_cell_has_three_fields() {
        let cell = word(0o7123_4565_4321);
        let fields = [lnkl(cell), id(cell), lnkr(cell)].map(|field| field.bits());
        assert_eq!(fields, [Ok(0o12345), Ok(6), Ok(0o54321)]);
    }

    #[test]
    fn a_minus_sign_keeps_a_field_and_a_wide_value_is_cut() {
        let cell = word(0o7123_4565_4321);
        assert_eq!(setdir(word(0o12), KEEP, word(SIGN), cell).bits(), Ok(0o7123_4525_4321));
        assert_eq!(setdir(KEEP, word(0o7700001), word(2), cell).bits(), Ok(0o7000_0160_0002));
    }

    #[test]
    fn words_are_reached_by_the_right_link_alone() -> Result {
        let (core, name) = (&mut Core::new(1 << 15), word(0o0010_0000_1000));
        setind(core, word(2), word(5), word(6), name)?;
        assert_eq!(mrkneg(core, name)?.bits()?, 0o4000_0520_0006);
        assert_eq!(mrkpos(core, name)?.bits()?, 0o0000_0520_0006);
        assert_eq!(cont(core, word(0o1000))?.bits()?, 0o0000_0520_0006);
        Ok(())
    }
}
