//! Statement labels and function names as values.
//!
//! The original words held addresses of object code. These hold numbers that the translator gives
//! out, from 1; any other word that strays into such a variable is kept as it is.

/// A statement label as a value. The default names no statement.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Label(pub u64);

/// A function's name as a value. The default names no function.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Function(pub u64);
