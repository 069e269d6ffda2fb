//! Words, arithmetic and character codes, a module for each machine.

#[cfg(feature = "ibm7090")]
pub mod ibm7090;
