//! The choices that a user can make about a translation.

/// A language that Relict translates.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Language {
    /// The Michigan Algorithm Decoder, on the IBM 7090
    Mad,
    /// Extended Mercury Autocode, on the ICL 1900
    Ema,
    /// MATH-MATIC, on the UNIVAC II
    Mathmatic,
    /// The SHARE Assembly Program, on the IBM 704
    Sap,
    /// FORTRAN II, on the IBM 704
    Fortran2,
    /// FORTRAN V, which includes FORTRAN IV and 66, on the UNIVAC 1108
    Fortran5,
}

/// Whose MAD a program was written for. Both accept the same syntax.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Dialect {
    /// As the Illinois manual of 1962 says
    #[default]
    Illinois,
    /// As MIT's time-sharing system did
    Ctss,
}

/// How variables are kept.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Storage {
    /// As Rust variables where nothing could tell; a subscript that leaves its array is a fault
    #[default]
    Plain,
    /// All in one core, in the original layout, for a program that relies on its neighbours
    Core,
}
