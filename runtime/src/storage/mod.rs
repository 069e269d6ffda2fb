//! Where a translated program keeps its arrays.
//!
//! An array that nothing overlays is an [`Array`], lent to routines as a [`Slice`] or a
//! [`SliceMut`]. Storage that is overlaid, or whose address matters, is in [`Core`]. Library
//! routines take any of them, and single variables too, as a [`Vector`].

mod array;
mod core;
mod vector;

pub use self::core::{Address, Core, CoreSlice, CoreSliceMut, CoreWord, Occupant};
pub use array::{Array, Slice, SliceMut};
pub use vector::{Vector, VectorMut};
