//! Every word that can begin a line, and the form of what follows it.

use super::super::ast::{Direction, Expr, Kind, Link, Name};
use super::super::library as lib;
use crate::ir::Builtin;

#[derive(Clone, Copy)]
pub enum Keyword {
    Frame(Frame),
    Directive(Directive),
    /// The next line is its text.
    Caption(&'static Builtin),
    Instruction(Form),
}

/// A directive that shapes the program, or steers the reading of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    Chapter,
    Close,
    Routine,
    Asterisks,
    Programme,
    Complete,
    Queries(bool),
    Trace(bool),
    Title,
}

/// An initial directive, or one of the program description.
#[derive(Clone, Copy)]
pub enum Directive {
    Program,
    Main,
    Depth,
    JumpdownDepth,
    Dumps,
    Auxiliary,
    AuxiliaryFile,
    Continue,
    Overlay,
    Document(Direction),
    Tape(&'static Builtin),
    /// It only steered the compiler or the operating system.
    Steering,
    /// It made the compiler read a file.
    Source,
}

#[derive(Clone, Copy)]
pub enum Form {
    Bare(fn() -> Kind),
    /// One call of the library, with operands as the signature says:
    ///
    /// - `n`: an integer, or an expression in brackets. `o`: the same, and 1 if left out.
    /// - otherwise a list in brackets of `p` (an integer context), `x` (a single-length one),
    ///   `V` (variables), `A` (main variables), `i` (an index), and `I` or `U` (the index or
    ///   variable for the result).
    Library(&'static Builtin, &'static str),
    Jump,
    Jumpdown,
    Across,
    Down,
    IntStep,
    Check,
    Loop,
    Read,
    Print,
    Channel,
    Set,
    Indices(fn(Name, Expr) -> Kind),
    IndexStores,
    Variables,
    Integers,
    Labels,
    /// Nothing is done, if what follows passes the test.
    Ignored(fn(&str) -> bool),
    /// It belongs to another dialect, which is named (5.2).
    Foreign(&'static str),
}

const fn library(builtin: &'static Builtin, signature: &'static str) -> Keyword {
    Keyword::Instruction(Form::Library(builtin, signature))
}

const fn bare(kind: fn() -> Kind) -> Keyword {
    Keyword::Instruction(Form::Bare(kind))
}

const fn foreign(dialect: &'static str) -> Keyword {
    Keyword::Instruction(Form::Foreign(dialect))
}

const STEERING: Keyword = Keyword::Directive(Directive::Steering);
const IGNORED: Keyword = Keyword::Instruction(Form::Ignored(str::is_empty));
const IGNORED_WITH_OPERANDS: Keyword = Keyword::Instruction(Form::Ignored(|rest| {
    !rest.starts_with(|next: char| next.is_alphabetic()) && !rest.contains('=')
}));

pub const KEYWORDS: &[(&str, Keyword)] = &[
    ("CHAPTER", Keyword::Frame(Frame::Chapter)),
    ("CLOSE", Keyword::Frame(Frame::Close)),
    ("ROUTINE", Keyword::Frame(Frame::Routine)),
    ("**", Keyword::Frame(Frame::Asterisks)),
    ("PROGRAMME", Keyword::Frame(Frame::Programme)),
    ("COMPLETE", Keyword::Frame(Frame::Complete)),
    ("COMPILE QUERIES", Keyword::Frame(Frame::Queries(true))),
    ("IGNORE QUERIES", Keyword::Frame(Frame::Queries(false))),
    ("COMPILE TRACE", Keyword::Frame(Frame::Trace(true))),
    ("TRACE", Keyword::Frame(Frame::Trace(true))),
    ("IGNORE TRACE", Keyword::Frame(Frame::Trace(false))),
    ("TITLE", Keyword::Frame(Frame::Title)),
    // Initial directives and the program description (4.4.3, 4.4.4, 4.5.4 and 4.6.4).
    ("PROGRAM", Keyword::Directive(Directive::Program)),
    ("SEGMENTS", Keyword::Directive(Directive::Program)),
    ("MAIN", Keyword::Directive(Directive::Main)),
    ("DEPTH", Keyword::Directive(Directive::Depth)),
    ("JUMPDOWN DEPTH", Keyword::Directive(Directive::JumpdownDepth)),
    ("DUMPS", Keyword::Directive(Directive::Dumps)),
    ("MT DUMPS", Keyword::Directive(Directive::Dumps)),
    ("ED DUMPS", Keyword::Directive(Directive::Dumps)),
    ("FD DUMPS", Keyword::Directive(Directive::Dumps)),
    ("AUXILIARY", Keyword::Directive(Directive::Auxiliary)),
    ("USE AUX", Keyword::Directive(Directive::AuxiliaryFile)),
    ("CREATE AUX", Keyword::Directive(Directive::AuxiliaryFile)),
    ("CONTINUE", Keyword::Directive(Directive::Continue)),
    ("OVERLAY", Keyword::Directive(Directive::Overlay)),
    ("INPUT", Keyword::Directive(Directive::Document(Direction::Input))),
    ("OUTPUT", Keyword::Directive(Directive::Document(Direction::Output))),
    ("CREATE", Keyword::Directive(Directive::Document(Direction::Output))),
    ("INPUT MT", Keyword::Directive(Directive::Tape(lib::INPUT_TAPE))),
    ("OUTPUT MT", Keyword::Directive(Directive::Tape(lib::USE_TAPE))),
    ("USE MT", Keyword::Directive(Directive::Tape(lib::USE_TAPE))),
    ("CREATE MT", Keyword::Directive(Directive::Tape(lib::USE_TAPE))),
    ("READ FROM", Keyword::Directive(Directive::Source)),
    ("LIBRARY", Keyword::Directive(Directive::Source)),
    ("SEMICOMPILED", Keyword::Directive(Directive::Source)),
    ("RUN", STEERING),
    ("SEND TO", STEERING),
    ("DUMP ON", STEERING),
    ("PRIORITY", STEERING),
    ("NO PAGING", STEERING),
    ("COPY", STEERING),
    ("LEADERS", STEERING),
    ("OMIT COMMENTS", STEERING),
    ("COMPACT DATA", STEERING),
    ("EXTENDED DATA", STEERING),
    ("MIXED SEGMENTS", STEERING),
    ("LIST", IGNORED_WITH_OPERANDS),
    ("SHORTLIST", IGNORED_WITH_OPERANDS),
    // Control.
    ("JUMP", Keyword::Instruction(Form::Jump)),
    ("->", Keyword::Instruction(Form::Jump)),
    ("CHECK", Keyword::Instruction(Form::Check)),
    ("ACROSS", Keyword::Instruction(Form::Across)),
    ("JUMPDOWN", Keyword::Instruction(Form::Jumpdown)),
    ("DOWN", Keyword::Instruction(Form::Down)),
    ("INT STEP", Keyword::Instruction(Form::IntStep)),
    ("LOOP", Keyword::Instruction(Form::Loop)),
    ("REPEAT", bare(|| Kind::Repeat)),
    ("RETURN", bare(|| Kind::Return(Link::Jumpdown))),
    ("JUMP UP", bare(|| Kind::Return(Link::Jumpdown))),
    ("UP", bare(|| Kind::Return(Link::Down))),
    ("END AUX SEQ", bare(|| Kind::Return(Link::Step))),
    ("HALT", bare(|| Kind::Halt)),
    ("END", bare(|| Kind::End)),
    ("UP LEVEL", library(lib::UP_LEVEL, "")),
    ("CLEAR LEVEL", library(lib::CLEAR_LEVEL, "")),
    ("TEST LEVEL", library(lib::TEST_LEVEL, "I")),
    ("FAULT", library(lib::FAULT, "n")),
    // Storage.
    ("VARIABLES", Keyword::Instruction(Form::Variables)),
    ("INDEX STORES", Keyword::Instruction(Form::IndexStores)),
    ("INTEGERS", Keyword::Instruction(Form::Integers)),
    ("LABELS", Keyword::Instruction(Form::Labels)),
    ("SET", Keyword::Instruction(Form::Set)),
    ("PRESERVE", bare(|| Kind::Preserve)),
    ("RESTORE", bare(|| Kind::Restore)),
    ("PRESERVE INDICES", Keyword::Instruction(Form::Indices(Kind::PreserveIndices))),
    ("RESTORE INDICES", Keyword::Instruction(Form::Indices(Kind::RestoreIndices))),
    ("PACK", library(lib::PACK, "Vpi")),
    ("UNPACK", library(lib::UNPACK, "VpI")),
    ("RANDOM NO", library(lib::RANDOM_NO, "U")),
    ("FROM RANDOM", bare(|| Kind::FromRandom)),
    ("TO RANDOM", bare(|| Kind::ToRandom)),
    // Input and output.
    ("READ", Keyword::Instruction(Form::Read)),
    ("READ CH", library(lib::READ_CH, "I")),
    ("READ DATA TITLE", library(lib::READ_DATA_TITLE, "")),
    ("PRINT", Keyword::Instruction(Form::Print)),
    ("PRINT CH", library(lib::PRINT_CH, "p")),
    ("PRINTLINE", Keyword::Caption(lib::PRINT_LINE)),
    ("CAPTION", Keyword::Caption(lib::PRINT_TEXT)),
    ("SPACE", library(lib::SPACE, "o")),
    ("NEWLINE", library(lib::NEWLINE, "o")),
    ("RUNOUT", library(lib::RUNOUT, "")),
    ("PUNCH", library(lib::PUNCH, "p")),
    ("CHANNEL", Keyword::Instruction(Form::Channel)),
    ("SELECT INPUT", library(lib::SELECT_INPUT, "n")),
    ("SELECT OUTPUT", library(lib::SELECT_OUTPUT, "n")),
    ("RELINQUISH INPUT", library(lib::RELINQUISH_INPUT, "n")),
    ("RELINQUISH OUTPUT", library(lib::RELINQUISH_OUTPUT, "n")),
    ("WIND TAPE", library(lib::WIND_TAPE, "pp")),
    ("WRITE", library(lib::WRITE_BLOCK, "pA")),
    ("READ FWD", library(lib::READ_FWD, "pA")),
    ("READ BKD", library(lib::READ_BKD, "pA")),
    ("READ BKWD", library(lib::READ_BKD, "pA")),
    ("REWIND", library(lib::REWIND, "n")),
    ("RELINQUISH DECK", library(lib::RELINQUISH_DECK, "n")),
    ("START QUERIES", library(lib::START_QUERIES, "")),
    ("STOP QUERIES", library(lib::STOP_QUERIES, "")),
    ("START TRACE", library(lib::START_TRACE, "")),
    ("STOP TRACE", library(lib::STOP_TRACE, "")),
    ("HANDKEYS", library(lib::HANDKEYS, "I")),
    ("INDICATE", library(lib::INDICATE, "p")),
    ("TEST INDICATOR", library(lib::TEST_INDICATOR, "I")),
    // The check list of 5.2.
    ("BREAK OUTPUT", IGNORED),
    ("DOUBLE LENGTH", IGNORED),
    ("EVEN", IGNORED),
    ("%EVEN", IGNORED),
    ("PSA", IGNORED),
    ("STOP", IGNORED),
    ("CHAPLENGTH", IGNORED_WITH_OPERANDS),
    ("DATA TABS", IGNORED_WITH_OPERANDS),
    ("PROGRAMME TABS", IGNORED_WITH_OPERANDS),
    ("FREE TAPE", IGNORED_WITH_OPERANDS),
    ("HOOT", IGNORED_WITH_OPERANDS),
    ("TEST", IGNORED_WITH_OPERANDS),
    ("ALP", foreign("Mercury's list processing")),
    ("RMP", foreign("Mercury Autocode")),
    ("SUNVIC LOGGER", foreign("Mercury Autocode")),
    ("CORRECTION", foreign("Atlas EMA")),
    ("END OF CORRECTIONS", foreign("Atlas EMA")),
    ("DELETE LINE", foreign("Atlas EMA")),
    ("REPLACE LINE", foreign("Atlas EMA")),
    ("DELETE", foreign("Orion EMA")),
    ("EXTRA CHAPTERS", foreign("Orion EMA")),
    ("EXTRA ROUTINES", foreign("Orion EMA")),
    ("ORION ROUTINE", foreign("Orion EMA")),
    ("NEWCARD", foreign("1300 MAC")),
];
