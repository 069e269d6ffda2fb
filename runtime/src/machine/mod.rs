//! Words, arithmetic and character codes, a module for each machine.

#[cfg(any(feature = "ibm7090", feature = "fortran2", feature = "univac1108"))]
pub(crate) mod carried;
#[cfg(any(feature = "fortran2", feature = "univac1108"))]
pub(crate) mod flagged;
#[cfg(any(feature = "ibm704", feature = "ibm7090"))]
pub mod ibm;
#[cfg(feature = "ibm704")]
pub mod ibm704;
#[cfg(feature = "ibm7090")]
pub mod ibm7090;
#[cfg(feature = "icl1900")]
pub mod icl1900;
#[cfg(any(feature = "fortran2", feature = "univac1108"))]
mod single;
#[cfg(feature = "univac1108")]
pub mod univac1108;
#[cfg(feature = "univac2")]
pub mod univac2;
