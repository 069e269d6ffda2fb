//! One view of all storage, for library routines.

use crate::flow::Cause;

/// Words that can be read by subscript. A reference to a variable has element 0 only.
pub trait Vector {
    /// The mode of the elements.
    type Item: Copy;

    /// The element `index`.
    fn load(&self, index: i64) -> Result<Self::Item, Cause>;
}

/// Words that can also be changed.
pub trait VectorMut: Vector {
    /// Replaces the element `index`.
    fn store(&mut self, index: i64, value: Self::Item) -> Result<(), Cause>;
}

fn only_element(index: i64) -> Result<(), Cause> {
    match index {
        0 => Ok(()),
        _ => Err(Cause::Fault("a simple variable is used as if it were an array")),
    }
}

impl<T: Copy> Vector for &T {
    type Item = T;

    fn load(&self, index: i64) -> Result<T, Cause> {
        only_element(index).map(|()| **self)
    }
}

impl<T: Copy> Vector for &mut T {
    type Item = T;

    fn load(&self, index: i64) -> Result<T, Cause> {
        only_element(index).map(|()| **self)
    }
}

impl<T: Copy> VectorMut for &mut T {
    fn store(&mut self, index: i64, value: T) -> Result<(), Cause> {
        only_element(index).map(|()| **self = value)
    }
}
