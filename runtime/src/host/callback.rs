//! Calls from a routine back to a closure.

use super::lend::MOST_ON_STACK;
use super::values::{Counterpart, misfit};
use crate::flow::{Result, Stop};
use crate::storage::{Vector, VectorMut};

/// An argument of a closure, or the place for its result. A single value is a slice of one.
#[derive(Debug)]
pub enum Lent<'a> {
    /// Floating numbers.
    Real(&'a mut [f64]),
    /// Integers.
    Int(&'a mut [i64]),
    /// Truth values.
    Bool(&'a mut [bool]),
}

type Closure<'a> = &'a mut dyn FnMut(&mut [Lent]);

/// A closure that was given for a function argument. The default is one that was not.
#[derive(Default)]
pub struct Callback<'a>(pub Option<Closure<'a>>);

impl Callback<'_> {
    /// Calls the closure, which is called `name` in a fault.
    #[inline]
    pub fn call(&mut self, name: &str, arguments: &mut [Lent]) -> Result {
        let gone =
            || Stop::fault(format!("{name} is called after the call that gave it has ended"));
        self.0.as_mut().map(|closure| closure(arguments)).ok_or_else(gone)
    }
}

/// How many elements an array has from `first` on.
pub fn length(array: impl Vector, first: i64) -> Result<usize> {
    let endless = || Stop::fault("a closure is given an array that has no end in core");
    (0..=MOST_ON_STACK).find(|&at| array.load(first + at as i64).is_err()).ok_or_else(endless)
}

/// Copies an array, from `first` on, for a closure.
pub fn read<W: Counterpart>(
    array: impl Vector<Item = W>,
    first: i64,
    values: &mut [W::Plain],
) -> Result {
    for (index, value) in (first..).zip(values) {
        *value = array.load(index)?.plain();
    }
    Ok(())
}

/// Stores the elements that the closure has changed since they were [`read`].
pub fn write<W: Counterpart>(
    name: &str,
    mut array: impl VectorMut<Item = W>,
    first: i64,
    values: &[W::Plain],
) -> Result {
    for (index, &value) in (first..).zip(values) {
        if !W::same(array.load(index)?.plain(), value) {
            let element = || format!("element {} of {name}", index - first);
            array.store(index, W::nearest(value).ok_or_else(|| misfit::<W>(&element(), value))?)?;
        }
    }
    Ok(())
}
