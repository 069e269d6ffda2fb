//! The library that runs on the machine, and how a builtin is found in it.
//!
//! It is a second statement of what `relict_runtime::mad` does, written for the 7090 and sharing no
//! code with it. Its own arrays are subscripted without checks, and never by a negative number.

use crate::source::Source;

macro_rules! bundle {
    ($($name:literal),*) => {
        &[$((concat!($name, ".mad"), include_str!(concat!($name, ".mad")))),*]
    };
}

const ROUTINES: &[(&str, &str)] = bundle!(
    "records",
    "statements",
    "format",
    "output",
    "input",
    "decimal",
    "results",
    "data",
    "tapes",
    "lists",
    "small",
    "functions",
    "slip"
);
const INSERTED: &[(&str, &str)] = bundle!("state", "codes", "drives");

pub(super) const MONITOR: &str = include_str!("monitor.fap");

/// The sources of the part that is compiled.
pub fn sources() -> Vec<Source> {
    ROUTINES.iter().map(|(name, text)| Source::bundled(name, text)).collect()
}

/// Finds a file that they insert.
pub fn inserted(_asker: &str, wanted: &str) -> Option<Source> {
    let found = INSERTED.iter().find(|file| file.0.eq_ignore_ascii_case(wanted));
    found.map(|(name, text)| Source::bundled(name, text))
}

/// The library's name for a builtin, where that is not its own in capitals.
#[rustfmt::skip]
const ENTRIES: &[(&str, &str)] = &[
    ("print", "BPRINT"), ("print_on_line", "BLINE"), ("punch", "BPUNCH"), ("read", "BREAD"),
    ("look_at", "BLOOK"), ("write_tape", "BWTAPE"), ("read_tape", "BRTAPE"),
    ("write_binary", "BWBIN"), ("read_binary", "BRBIN"), ("results", "BRESLT"),
    ("variable", "FORVAR"), ("put_block", "PUTBLK"), ("get_at", "GETAT"), ("get_block", "GETBLK"),
    ("show_at", "SHOWAT"), ("show_block", "SHOWBL"), ("end", "FINISH"), ("end_keeping", "KEEP"),
    ("comment", "REMARK"), ("pause", "WAIT"), ("rewind", "REWND"), ("unload", "REWND"),
    ("end_file", "ENDFIL"), ("backspace_record", "BSREC"), ("backspace_file", "BSFILE"),
    ("read_data", "BDATA"), ("read_and_print_data", "BECHO"), ("next_datum", "NEXTD"),
    ("store_datum", "STORED"), ("unknown_datum", "STRANG"),
    ("set_list", "SETLST"), ("save", "PUSH"), ("restore", "POP"),
    ("set_eof", "SETEOF"), ("set_ett", "SETETT"), ("set_err", "SETERR"),
    ("set_size_check", "IOHSIZ"), ("set_random", "SETU"), ("random", "RANNO"),
    ("element", "ELEMNT"), ("element_n", "LINEAR"), ("symmetric", "SYMM"),
    ("transposed", "TRANSP"), ("as_integer", "ASINT"), ("modulo", "MOD"),
    ("integer_part", "INTPRT"),
    ("max1", "MOST"), ("xmax0", "MOST"), ("min1", "LEAST"), ("xmin0", "LEAST"),
    ("power_ii", "POWII"), ("power_fi", "POWFI"), ("power_ff", "POWFF"),
    ("memory_bound", "GETMEM"), ("set_memory_bound", "SETMEM"), ("print_fenced", "PRNTP"),
];

/// The routine that takes the program's setup, before anything else runs.
pub(super) const SETUP: &str = "NEW";
/// The routine that tells whether the text that a switch is on equals a string.
pub(super) const IS_STRING: &str = "ISNAME";
/// The routine that reports a fault.
pub(super) const REPORT: &str = "REPORT";
/// A parameter of this name is given the mode of the argument before it.
pub(super) const MODE: &str = "MODE";
/// Trouble is dealt with as soon as it arises here, so this builtin has nothing to do.
pub(super) const IDLE: &str = "check";

pub(super) fn entry(builtin: &str) -> String {
    let known = ENTRIES.iter().find(|entry| entry.0 == builtin);
    known.map_or_else(|| builtin.to_ascii_uppercase(), |entry| entry.1.into())
}

/// What a routine of the monitor takes first. The rest are values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum First {
    Value,
    Pointer,
}

/// The routines of the monitor: the name by which each is called, and its symbol.
#[rustfmt::skip]
const PRIMITIVES: &[(&str, &str, First)] = &[
    ("FAULT", ".FAULT", First::Pointer), ("ABORT", ".ABORT", First::Value),
    ("JUMP", ".JUMP", First::Value), ("ADDR", ".SAME", First::Pointer),
    ("INSIDE", ".INSID", First::Pointer), ("ELEMNT", ".MATRX", First::Pointer),
    ("PEEK", ".PEEK", First::Value), ("POKE", ".POKE", First::Value),
    ("HIGH", ".HIGH", First::Value), ("DIVIDE", ".DIVID", First::Value),
    ("LONGL", ".LONGL", First::Value), ("LONGR", ".LONGR", First::Value),
    ("XMOD", ".XMOD", First::Value), ("UNFIX", ".UNFIX", First::Value),
    ("TIMES", ".TIMES", First::Value), ("OVER", ".OVER", First::Value),
    ("CHANEL", ".CHANL", First::Value),
];

pub(super) fn primitive(name: &str) -> Option<(&'static str, First)> {
    PRIMITIVES.iter().find(|it| it.0 == name).map(|&(_, symbol, first)| (symbol, first))
}

/// The library's variables that the monitor or the linker provides, with their symbols.
#[rustfmt::skip]
const PROVIDED: &[(&str, &str)] = &[
    ("POOL", ".POOL"), ("ROOM", ".ROOM"), ("WHERE", ".WHERE"), ("REST", ".REST"),
    ("UNITS", ".TAPES"), ("EXTENT", ".EXTNT"), ("MODES", ".MODES"), ("CHANGE", ".CHANG"),
];

pub(super) fn provided(variable: &str) -> Option<&'static str> {
    PROVIDED.iter().find(|it| it.0 == variable).map(|it| it.1)
}

/// The texts of the monitor's faults, by the symbols of their pointers.
pub(super) const MESSAGES: &[(&str, &str)] = &[
    (".MOVER", "floating overflow"),
    (".MJUMP", "the jump is to a value that is not a label"),
    (".MLOST", "a return point was overwritten by an inner call, and not saved and restored"),
    (".MSUBS", "a subscript lies outside the storage of its array"),
    (".MDIMS", "an array with two subscripts has no dimension vector for two"),
];

pub(super) const READS_CARDS: &[&str] = &["read", "look_at", "read_data", "read_and_print_data"];
pub(super) const USES_TAPES: &[&str] = &[
    "write_tape",
    "read_tape",
    "write_binary",
    "read_binary",
    "rewind",
    "unload",
    "end_file",
    "backspace_record",
    "backspace_file",
];
const FORMATS: &[&str] =
    &["print", "print_on_line", "punch", "read", "look_at", "write_tape", "read_tape"];

/// Routines that common code calls, but only in a statement that one of these builtins has begun.
const ON_DEMAND: &[(&str, &[&str])] = &[
    ("CARDIN", READS_CARDS),
    ("TAPEIO", &["write_tape", "read_tape"]),
    ("TAPEND", USES_TAPES),
    ("MORE", &["read_binary"]),
    ("FLUSH", &["results"]),
    ("LAYOUT", FORMATS),
];

/// Whether a program that uses the builtins for which `uses` holds can ever call `routine`.
pub(super) fn is_needed(routine: &str, uses: impl Fn(&str) -> bool) -> bool {
    let demand = ON_DEMAND.iter().find(|it| it.0 == routine);
    demand.is_none_or(|(_, builtins)| builtins.iter().any(|builtin| uses(builtin)))
}

/// The word for a constant of the prelude.
pub(super) fn constant(path: &str) -> Option<u64> {
    match path {
        "Dialect::Illinois" | "Notation::Decimal" | "mad::NO_DIMENSIONS" => Some(0),
        "Dialect::Ctss" | "Notation::Octal" => Some(1),
        "Notation::Bcd" => Some(2),
        _ => None,
    }
}
