//! The 7090's mnemonics.

use crate::assembler::Operations;

/// The bits that make an address indirect.
const FLAG: u64 = 0o60 << 18;

/// The orders that the 704 lacks: bits S to 11, and any fixed address.
#[rustfmt::skip]
const ORDERS: &[(&str, u64, u64)] = &[
    ("XCA", 0o0131, 0), ("XCL", 0o4130, 0), ("ERA", 0o0322, 0), ("LAS", 0o4340, 0),
    ("LGR", 0o4765, 0), ("ZET", 0o0520, 0), ("NZT", 0o4520, 0), ("XEC", 0o0522, 0),
    ("LAC", 0o0535, 0), ("SXA", 0o0634, 0), ("PAC", 0o0737, 0), ("PDC", 0o4737, 0),
    ("AXT", 0o0774, 0), ("STL", 0o4625, 0), ("LDI", 0o0441, 0), ("LFT", 0o4054, 0),
    ("ZAC", 0o4754, 0), ("HPR", 0o0420, 0), ("FRN", 0o0760, 0o11),
    ("EFTM", 0o4760, 0o2), ("LFTM", 0o4760, 0o4),
    ("RCHA", 0o0540, 0), ("RCHB", 0o4540, 0), ("SCHA", 0o0640, 0), ("SCHB", 0o4640, 0),
    ("TCOA", 0o0060, 0), ("TCOB", 0o0061, 0), ("TEFA", 0o0030, 0), ("TEFB", 0o4030, 0),
    ("TRCA", 0o0022, 0), ("TRCB", 0o4022, 0), ("IOCD", 0o0000, 0),
];

/// The 704's table with the 7090's own orders, and each order again with a star for indirection.
pub fn ibm7090() -> Operations {
    let mut table = Operations::ibm704();
    for &(name, code, address) in ORDERS {
        table.define(name, code << 24 | address);
    }
    for (name, bits) in table.instructions() {
        table.define(&format!("{name}*"), bits | FLAG);
    }
    table
}
