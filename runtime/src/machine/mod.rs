//! Words, arithmetic and character codes, a module for each machine.

#[cfg(feature = "ibm7090")]
pub mod ibm7090;
#[cfg(feature = "univac2")]
pub mod univac2;
