//! Storage as the machine had it: words at addresses.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use super::{Vector, VectorMut};
use crate::flow::{Cause, Checked, Subscript, Value};

/// What one address of a machine's core holds.
pub trait CoreWord: Copy + Default {
    /// What a step in a subscript adds to the address: 1, or -1 where arrays descend.
    const STEP: i64;
}

/// A mode whose values can be kept in words of the type `W`.
pub trait Occupant<W>: Sized {
    /// The value in the words that `word` gives for 0, 1 and so on.
    fn read(word: impl Fn(i64) -> W) -> Self;

    /// Gives `put` each word, with its number.
    fn write(self, put: impl FnMut(i64, W));
}

impl<W, T: From<W> + Into<W>> Occupant<W> for T {
    #[inline(always)]
    fn read(word: impl Fn(i64) -> W) -> T {
        word(0).into()
    }

    #[inline(always)]
    fn write(self, mut put: impl FnMut(i64, W)) {
        put(0, self.into());
    }
}

/// The words that overlaid variables share. All are zero at first.
#[derive(Debug, Clone)]
pub struct Core<W> {
    words: Box<[W]>,
}

/// A variable in [`Core`], or one of its elements, seen in the mode `T`.
#[derive(Debug, Clone, Copy)]
pub struct Address<T> {
    name: &'static str,
    /// The address of the named variable's element 0.
    origin: u32,
    /// The words in one element.
    width: u8,
    /// How many words into the named variable the element that is meant begins.
    index: i64,
    /// The least and greatest subscripts that stay within the variable's block.
    reach: (i64, i64),
    mode: PhantomData<T>,
}

impl<T> Address<T> {
    /// The variable `name` at `origin`, whose subscripts may run over `reach`.
    pub const fn new(name: &'static str, origin: u32, reach: RangeInclusive<i64>) -> Address<T> {
        let reach = (*reach.start(), *reach.end());
        Address { name, origin, width: 1, index: 0, reach, mode: PhantomData }
    }

    /// The variable `name` at `origin`, whose subscripts may reach any word, as on the machine.
    pub const fn unchecked(name: &'static str, origin: u32) -> Address<T> {
        Address::new(name, origin, i64::MIN..=i64::MAX)
    }

    /// The same word in another mode.
    #[inline(always)]
    pub const fn cast<U>(self) -> Address<U> {
        let Address { name, origin, index, reach, .. } = self;
        Address { name, origin, width: 1, index, reach, mode: PhantomData }
    }

    /// The same address, in a mode whose elements take two words each.
    #[inline(always)]
    #[must_use]
    pub const fn wide(self) -> Address<T> {
        Address { width: 2, ..self }
    }

    /// The address of the element `index`.
    #[inline(always)]
    pub fn element(self, index: impl Subscript) -> Checked<Address<T>> {
        Checked(index.index().and_then(|index| self.offset(index)))
    }

    /// How many words after this one a subscript may reach.
    #[cfg(feature = "ibm7090")]
    pub(crate) fn following(self) -> u64 {
        self.reach.1.saturating_sub(self.index).max(0).cast_unsigned()
    }

    #[inline(always)]
    pub(crate) fn offset(self, index: i64) -> Result<Address<T>, Cause> {
        let index = self.index.wrapping_add(index.wrapping_mul(self.width.into()));
        if index < self.reach.0 || index > self.reach.1 {
            let index = index >> (self.width - 1);
            return Err(Cause::Subscript { array: self.name, index });
        }
        Ok(Address { index, ..self })
    }
}

impl<T> Default for Address<T> {
    /// What an argument stands for before its routine is first called.
    fn default() -> Address<T> {
        Address::new("an argument", 0, 0..=0)
    }
}

impl<T: Copy> Value for Address<T> {
    type Stored = Address<T>;

    #[inline(always)]
    fn settle(self) -> Result<Address<T>, Cause> {
        Ok(self)
    }
}

impl<W: CoreWord> Core<W> {
    /// A core of at least `size` words. Addresses wrap round at the next power of two.
    pub fn new(size: usize) -> Core<W> {
        Core { words: vec![W::default(); size.next_power_of_two()].into() }
    }

    /// The value of a variable.
    #[inline(always)]
    pub fn load<T: Occupant<W>>(&self, address: Address<T>) -> T {
        let first = self.locate(address);
        T::read(|word| self.words[self.after(first, word)])
    }

    /// Changes a variable.
    #[inline(always)]
    pub fn store<T: Occupant<W>>(&mut self, address: Address<T>, value: T) {
        let first = self.locate(address);
        value.write(|word, bits| self.words[self.after(first, word)] = bits);
    }

    /// The element `index` of an array.
    #[inline(always)]
    pub fn get<T: Occupant<W>>(&self, array: Address<T>, index: impl Subscript) -> Checked<T> {
        array.element(index).map(|address| self.load(address))
    }

    /// Stores `value` in the element `index` of an array.
    #[inline(always)]
    pub fn set<T: Occupant<W>>(
        &mut self,
        array: Address<T>,
        index: impl Subscript,
        value: impl Value<Stored = T>,
    ) -> Checked<()> {
        match value.settle() {
            Ok(value) => array.element(index).map(|address| self.store(address, value)),
            Err(cause) => Checked(Err(cause)),
        }
    }

    /// Presets the elements of `array` from `first` on.
    pub fn preset<T: Copy + Occupant<W>>(&mut self, array: Address<T>, first: i64, values: &[T]) {
        for (index, value) in (first..).zip(values) {
            self.store(Address { index: index * i64::from(array.width), ..array }, *value);
        }
    }

    /// Lends an array to a library routine for reading.
    #[inline(always)]
    pub fn slice<T>(&self, array: Address<T>) -> CoreSlice<'_, W, T> {
        CoreSlice { core: self, array }
    }

    /// Lends an array to a library routine that changes it.
    #[inline(always)]
    pub fn slice_mut<T>(&mut self, array: Address<T>) -> CoreSliceMut<'_, W, T> {
        CoreSliceMut { core: self, array }
    }

    /// The machine address of a variable.
    #[inline(always)]
    pub fn locate<T>(&self, address: Address<T>) -> usize {
        let location = i64::from(address.origin).wrapping_add(W::STEP.wrapping_mul(address.index));
        location as usize & (self.words.len() - 1)
    }

    /// The word at a machine address.
    #[cfg(feature = "ibm7090")]
    #[inline(always)]
    pub(crate) fn word(&mut self, location: usize) -> &mut W {
        let location = self.after(location, 0);
        &mut self.words[location]
    }

    #[inline(always)]
    fn after(&self, location: usize, words: i64) -> usize {
        location.wrapping_add((W::STEP * words) as usize) & (self.words.len() - 1)
    }
}

/// An array in [`Core`] as a [`Vector`].
#[derive(Debug, Clone, Copy)]
pub struct CoreSlice<'a, W, T> {
    core: &'a Core<W>,
    array: Address<T>,
}

/// An array in [`Core`] as a [`VectorMut`].
#[derive(Debug)]
pub struct CoreSliceMut<'a, W, T> {
    core: &'a mut Core<W>,
    array: Address<T>,
}

impl<W: CoreWord, T: Copy + Occupant<W>> Vector for CoreSlice<'_, W, T> {
    type Item = T;

    #[inline(always)]
    fn load(&self, index: i64) -> Result<T, Cause> {
        self.core.get(self.array, index).0
    }
}

impl<W: CoreWord, T: Copy + Occupant<W>> Vector for CoreSliceMut<'_, W, T> {
    type Item = T;

    #[inline(always)]
    fn load(&self, index: i64) -> Result<T, Cause> {
        self.core.get(self.array, index).0
    }
}

impl<W: CoreWord, T: Copy + Occupant<W>> VectorMut for CoreSliceMut<'_, W, T> {
    #[inline(always)]
    fn store(&mut self, index: i64, value: T) -> Result<(), Cause> {
        self.core.store(self.array.offset(index)?, value);
        Ok(())
    }
}
