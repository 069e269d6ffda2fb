//! Plain typed arrays, whose subscripts are checked.

use super::{Vector, VectorMut};
use crate::flow::{Cause, Checked, Subscript, Value};

/// An array that shares its storage with nothing. Subscripts start at 0.
#[derive(Debug, Clone)]
pub struct Array<T> {
    name: &'static str,
    elements: Box<[T]>,
}

/// An array that is only read, or such an array seen from one of its elements on.
///
/// A negative subscript reaches the elements before that one, as it did in core.
#[derive(Debug, Clone, Copy)]
pub struct Slice<'a, T> {
    name: &'static str,
    elements: &'a [T],
    origin: i64,
}

/// A [`Slice`] whose elements can be changed.
#[derive(Debug)]
pub struct SliceMut<'a, T> {
    name: &'static str,
    elements: &'a mut [T],
    origin: i64,
}

impl<T: Copy + Default> Array<T> {
    /// An array of `length` zeros, called `name` in faults.
    #[inline]
    pub fn new(name: &'static str, length: usize) -> Array<T> {
        Array { name, elements: vec![T::default(); length].into() }
    }

    /// Presets the elements from `first` on. Values that do not fit are left out.
    #[must_use]
    pub fn preset(mut self, first: usize, values: &[T]) -> Array<T> {
        for (element, value) in self.elements.iter_mut().skip(first).zip(values) {
            *element = *value;
        }
        self
    }
}

impl<T> Array<T> {
    #[inline(always)]
    fn origin(&self) -> i64 {
        0
    }
}

impl<'a, T> Slice<'a, T> {
    /// A table of `elements`, called `name` in faults.
    pub const fn new(name: &'static str, elements: &'a [T]) -> Slice<'a, T> {
        Slice { name, elements, origin: 0 }
    }

    #[inline(always)]
    fn origin(&self) -> i64 {
        self.origin
    }
}

impl<'a, T> SliceMut<'a, T> {
    /// Lends `elements` as an array called `name` in faults.
    pub const fn new(name: &'static str, elements: &'a mut [T]) -> SliceMut<'a, T> {
        SliceMut { name, elements, origin: 0 }
    }

    #[inline(always)]
    fn origin(&self) -> i64 {
        self.origin
    }
}

macro_rules! readable {
    ($($type:ty),*) => {$(
        impl<T: Copy> $type {
            /// The element `index`.
            #[inline(always)]
            pub fn get(&self, index: impl Subscript) -> Checked<T> {
                match index.index() {
                    Ok(index) => Checked(self.load(index)),
                    Err(cause) => Checked(Err(cause)),
                }
            }

            /// Lends the array for reading.
            #[inline(always)]
            pub fn slice(&self) -> Slice<'_, T> {
                self.tail(0)
            }

            /// Lends the array for reading, with the element `index` as element 0.
            #[inline(always)]
            pub fn tail(&self, index: impl Into<i64>) -> Slice<'_, T> {
                let origin = self.origin() + index.into();
                Slice { name: self.name, elements: &self.elements, origin }
            }
        }

        impl<T: Copy> Vector for $type {
            type Item = T;

            #[inline(always)]
            fn load(&self, index: i64) -> Result<T, Cause> {
                let index = self.origin() + index;
                match self.elements.get(position(index)) {
                    Some(element) => Ok(*element),
                    None => Err(Cause::Subscript { array: self.name, index }),
                }
            }
        }
    )*};
}

macro_rules! writable {
    ($($type:ty),*) => {$(
        impl<T: Copy> $type {
            /// Stores `value` in the element `index`.
            #[inline(always)]
            pub fn set(&mut self, index: impl Subscript, value: impl Value<Stored = T>) -> Checked<()> {
                Checked(match (value.settle(), index.index()) {
                    (Ok(value), Ok(index)) => self.store(index, value),
                    (Err(cause), _) | (_, Err(cause)) => Err(cause),
                })
            }

            /// Lends the element `index` to a routine that changes it.
            #[inline(always)]
            pub fn get_mut(&mut self, index: impl Subscript) -> crate::flow::Result<&mut T> {
                Ok(self.element(index.index()?)?)
            }

            /// Lends the array to a routine that changes it.
            #[inline(always)]
            pub fn slice_mut(&mut self) -> SliceMut<'_, T> {
                self.tail_mut(0)
            }

            /// Lends the array to a routine that changes it, with the element `index` as element 0.
            #[inline(always)]
            pub fn tail_mut(&mut self, index: impl Into<i64>) -> SliceMut<'_, T> {
                let origin = self.origin() + index.into();
                SliceMut { name: self.name, elements: &mut self.elements, origin }
            }

            #[inline(always)]
            fn element(&mut self, index: i64) -> Result<&mut T, Cause> {
                let index = self.origin() + index;
                match self.elements.get_mut(position(index)) {
                    Some(element) => Ok(element),
                    None => Err(Cause::Subscript { array: self.name, index }),
                }
            }
        }

        impl<T: Copy> VectorMut for $type {
            #[inline(always)]
            fn store(&mut self, index: i64, value: T) -> Result<(), Cause> {
                *self.element(index)? = value;
                Ok(())
            }
        }
    )*};
}

readable!(Array<T>, Slice<'_, T>, SliceMut<'_, T>);
writable!(Array<T>, SliceMut<'_, T>);

/// A negative subscript becomes a position beyond any array, so one comparison checks both ends.
#[inline(always)]
fn position(index: i64) -> usize {
    usize::try_from(index.cast_unsigned()).unwrap_or(usize::MAX)
}
