//! How a language's library holds the devices.

use std::ops::{Deref, DerefMut};

use super::Devices;

/// The devices, borrowed for a run or owned by routines that Rust calls.
#[derive(Debug)]
pub enum Lease<'a> {
    /// A job has them.
    Borrowed(&'a mut Devices),
    /// Nothing else has.
    Owned(Box<Devices>),
}

impl<'a> From<&'a mut Devices> for Lease<'a> {
    fn from(devices: &'a mut Devices) -> Lease<'a> {
        Lease::Borrowed(devices)
    }
}

impl From<Devices> for Lease<'static> {
    fn from(devices: Devices) -> Lease<'static> {
        Lease::Owned(Box::new(devices))
    }
}

impl Deref for Lease<'_> {
    type Target = Devices;

    fn deref(&self) -> &Devices {
        match self {
            Lease::Borrowed(devices) => devices,
            Lease::Owned(devices) => devices,
        }
    }
}

impl DerefMut for Lease<'_> {
    fn deref_mut(&mut self) -> &mut Devices {
        match self {
            Lease::Borrowed(devices) => devices,
            Lease::Owned(devices) => devices,
        }
    }
}
