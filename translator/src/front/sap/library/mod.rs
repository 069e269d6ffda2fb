//! The routines on the library tape, which are our own, and a card loader.

/// A one-card loader for absolute binary cards.
pub const LOADER: &str = include_str!("loader.sap");

/// The routine that a LIB card names. The training manual (chapter VII) describes two. It gives
/// the second no name of six characters, so any likely one will do.
pub fn routine(name: &str) -> Option<&'static str> {
    match name {
        "CLTAN1" => Some(include_str!("tangent.sap")),
        _ if name.starts_with("CLSQ") => Some(include_str!("square_root.sap")),
        _ => None,
    }
}
