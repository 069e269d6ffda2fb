//! Lends Rust's variables and slices to a routine, as words on the stack.
//!
//! An array is some rows, which are laid end to end behind `first` words of zeros. A plain slice
//! is one row.

use super::values::{Counterpart, misfit, word};
use crate::flow::{Result, Stop};

/// All the words of an IBM 7090. Only a longer array goes on the heap.
pub(super) const MOST_ON_STACK: usize = 1 << 15;

/// What is done with some words while they are lent.
type Borrower<'a, W> = &'a mut dyn FnMut(&mut [W]) -> Result;

/// Lends `length` zeros.
pub fn staged<T: Copy + Default>(length: usize, borrower: Borrower<T>) -> Result {
    match length {
        ..=32 => on_stack::<T, 32>(length, borrower),
        33..=256 => on_stack::<T, 256>(length, borrower),
        257..=4096 => on_stack::<T, 4096>(length, borrower),
        4097..=MOST_ON_STACK => on_stack::<T, MOST_ON_STACK>(length, borrower),
        _ => borrower(&mut vec![T::default(); length]),
    }
}

/// Not inlined, so that a short array does not pay for the frame of a long one.
#[inline(never)]
fn on_stack<T: Copy + Default, const N: usize>(length: usize, borrower: Borrower<T>) -> Result {
    borrower(&mut [T::default(); N][..length])
}

/// Lends a variable that the routine may change.
#[inline]
pub fn change<W: Counterpart>(
    name: &str,
    variable: &mut W::Plain,
    borrower: impl FnOnce(&mut [W]) -> Result,
) -> Result {
    let mut words = [word(name, *variable)?];
    let outcome = borrower(&mut words);
    update(variable, words[0]);
    outcome
}

/// Lends an array that the caller keeps as it is.
pub fn lend<W: Counterpart>(
    name: &str,
    first: usize,
    rows: &[impl AsRef<[W::Plain]>],
    borrower: Borrower<W>,
) -> Result {
    staged(first + count(rows), &mut |words| {
        fill(name, rows, &mut words[first..])?;
        borrower(words)
    })
}

/// Lends an array that the routine may change. The changes are kept even if it then fails.
pub fn lend_mut<W: Counterpart>(
    name: &str,
    first: usize,
    rows: &mut [impl AsRef<[W::Plain]> + AsMut<[W::Plain]>],
    borrower: Borrower<W>,
) -> Result {
    staged(first + count(rows), &mut |words| {
        fill(name, rows, &mut words[first..])?;
        let outcome = borrower(words);
        let elements = rows.iter_mut().flat_map(AsMut::as_mut);
        elements.zip(&words[first..]).for_each(|(element, &word)| update(element, word));
        outcome
    })
}

/// The numbers of rows and columns of a matrix.
pub fn shape<T>(name: &str, rows: &[impl AsRef<[T]>]) -> Result<[usize; 2]> {
    let columns = rows.first().map_or(0, |row| row.as_ref().len());
    if rows.iter().any(|row| row.as_ref().len() != columns) {
        return Err(Stop::fault(format!("the rows of {name} differ in length")));
    }
    Ok([rows.len(), columns])
}

/// The dimension vector of an array whose base element is element 1. `N` is its rank plus one.
pub fn dimensions<T, const N: usize>(
    name: &str,
    rows: &[impl AsRef<[T]>],
    shape: &[usize],
) -> Result<[i64; N]> {
    let length = count(rows);
    if shape.iter().try_fold(1, |product: usize, &span| product.checked_mul(span)) != Some(length) {
        return Err(Stop::fault(format!(
            "{name} has {length} elements, but its shape is {shape:?}"
        )));
    }
    Ok(std::array::from_fn(|position| match position {
        0 => shape.len() as i64,
        1 => 1,
        _ => shape[position - 1] as i64,
    }))
}

fn count<T>(rows: &[impl AsRef<[T]>]) -> usize {
    rows.iter().map(|row| row.as_ref().len()).sum()
}

fn fill<W: Counterpart>(name: &str, rows: &[impl AsRef<[W::Plain]>], words: &mut [W]) -> Result {
    let elements = rows.iter().flat_map(AsRef::as_ref);
    for (position, (word, &value)) in words.iter_mut().zip(elements).enumerate() {
        *word = W::nearest(value)
            .ok_or_else(|| misfit::<W>(&format!("element {position} of {name}"), value))?;
    }
    Ok(())
}

/// A value whose word the routine has left alone keeps the digits that the word had no room for.
#[inline]
fn update<W: Counterpart>(value: &mut W::Plain, word: W) {
    if !W::nearest(*value).is_some_and(|before| W::same(before.plain(), word.plain())) {
        *value = word.plain();
    }
}
