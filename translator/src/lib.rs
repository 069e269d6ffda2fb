//! Relict.

#![allow(dead_code, unused_imports)]

mod diagnostic;
mod front;
mod ir;
mod options;
mod source;
