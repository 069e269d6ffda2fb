//! The runtime's MATH-MATIC library, as the IR sees it.

use relict_runtime::machine::univac2::{Real, Shift};
use relict_runtime::mathmatic::{Editing, tape};

use crate::ir::Pass::{Read, Rest, Stored, Subscript, Value, Write};
use crate::ir::{Builtin, Const, Form, Library, Pass, Type};

pub static LIBRARY: Library = Library {
    module: "mathmatic",
    feature: "univac2",
    accumulator: false,
    counts: false,
    core: (0, 8191),
    descending: false,
};

const fn pure(name: &'static str, params: &'static [Pass], result: Type) -> Builtin {
    Builtin::new(name, Form::Pure, params).giving(result)
}

const fn function(name: &'static str) -> Builtin {
    pure(name, &[Value], Type::Real)
}

const fn on_words(name: &'static str) -> Builtin {
    pure(name, &[Value, Value], Type::Word)
}

const fn io(name: &'static str, params: &'static [Pass]) -> Builtin {
    Builtin::new(name, Form::Io, params)
}

/// Each is named after the call word that stands before its argument.
static PREFIXES: [Builtin; 13] = [
    function("sin"),
    function("cos"),
    function("tan"),
    function("cot"),
    function("sec"),
    function("csc"),
    function("arctan"),
    function("sinh"),
    function("cosh"),
    function("tanh"),
    function("sqr"),
    function("exp"),
    function("ln"),
];

pub static LOG: Builtin = function("log");
pub static POW: Builtin = pure("pow", &[Value, Value], Type::Real);
pub static INTPOW: Builtin = pure("intpow", &[Value, Value], Type::Real);
pub static ROOT: Builtin = pure("root", &[Value, Value], Type::Real);
pub static POWER: Builtin = pure("power", &[Value, Subscript], Type::Real);
pub static FRACTIONAL_POWER: Builtin =
    pure("fractional_power", &[Value, Subscript, Subscript], Type::Real);
pub static ANTILOG: Builtin = pure("antilog", &[Value, Value], Type::Real);

pub static ELEMENT: Builtin = pure("element", &[Value, Value, Subscript], Type::Int);
pub static ELEMENT3: Builtin =
    pure("element3", &[Value, Value, Value, Subscript, Subscript], Type::Int);
pub static WITHIN: Builtin = pure("within", &[Stored, Stored, Stored], Type::Bool);

pub static SENTINEL: Builtin = io("sentinel", &[Subscript, Subscript]).giving(Type::Bool);
pub static READ: Builtin = Builtin::new("read", Form::Step, &[Subscript, Subscript]);
pub static TAKE: Builtin = Builtin::new("take", Form::Step, &[Write]);
pub static DONE: Builtin = io("done", &[]);
pub static READ_ITEM: Builtin = io("read_item", &[Subscript, Subscript, Write]);
pub static READ_ARRAY: Builtin = io("read_array", &[Subscript, Subscript, Write]);
pub static WRITE: Builtin = io("write", &[Subscript, Stored, Rest]);
pub static WRITE_ITEM: Builtin = io("write_item", &[Subscript, Stored, Subscript, Read]);
pub static WRITE_ARRAY: Builtin = io("write_array", &[Subscript, Stored, Subscript, Read]);
pub static CLOSE_INPUT: Builtin = io("close_input", &[Subscript]);
pub static CLOSE_OUTPUT: Builtin = io("close_output", &[Subscript, Stored]);
pub static REWIND: Builtin = io("rewind", &[Subscript]);
pub static PRINT_OUT: Builtin = io("print_out", &[Rest]);
pub static TYPE_IN: Builtin = io("type_in", &[Stored]).giving(Type::Real);
pub static STOP: Builtin = io("stop", &[]);

pub static WORD: Builtin = pure("word", &[Stored], Type::Word);
pub static DIGITS: Builtin = pure("digits", &[Value], Type::Word);
pub static EXPONENT: Builtin = pure("exponent", &[Value], Type::Word);
pub static JOIN: Builtin = pure("join", &[Value, Value], Type::Real);
pub static NEGATIVE: Builtin = pure("negative", &[Value], Type::Word);
pub static ADD: Builtin = on_words("add");
pub static SUBTRACT: Builtin = on_words("subtract");
pub static MULTIPLY: Builtin = on_words("multiply");
pub static HIGH_PRODUCT: Builtin = on_words("high_product");
pub static LOW_PRODUCT: Builtin = on_words("low_product");
pub static DIVIDE: Builtin = on_words("divide");
pub static DIVIDE_UNROUNDED: Builtin = on_words("divide_unrounded");
pub static EXTRACT: Builtin = pure("extract", &[Stored, Value, Stored], Type::Word);
pub static SHIFT: Builtin = pure("shift", &[Stored, Stored, Subscript], Type::Word);
pub static READ_FORWARD: Builtin = io("read_forward", &[Subscript]);
pub static READ_BACKWARD: Builtin = io("read_backward", &[Subscript]);
pub static UNLOAD: Builtin = io("unload", &[Write]);
pub static WRITE_BLOCK: Builtin = io("write_block", &[Subscript, Read]);
pub static TYPE_WORD: Builtin = io("type_word", &[]).giving(Type::Word);
pub static PRINT_WORD: Builtin = io("print_word", &[Stored]);
pub static LOAD: Builtin = Builtin::new("load", Form::Procedure, &[Write, Subscript, Rest]);
pub static OBEY: Builtin = io("obey", &[Write, Subscript, Subscript, Rest]).giving(Type::Int);

/// The function of a call word that stands before its argument.
pub fn prefix(word: &str) -> Option<&'static Builtin> {
    PREFIXES.iter().chain([&LOG]).find(|function| function.name.eq_ignore_ascii_case(word))
}

/// The function of a call word that stands between its arguments.
pub fn infix(word: &str) -> Option<&'static Builtin> {
    [&POW, &INTPOW, &ROOT].into_iter().find(|function| function.name.eq_ignore_ascii_case(word))
}

pub fn real(value: Real) -> Const {
    tape::spelling(value, "E").map_or(Const::Zero(Type::Real), Const::Real)
}

pub fn editing(editing: Editing) -> Const {
    Const::Symbol(match editing {
        Editing::Unedited => "Editing::Unedited",
        Editing::Edit => "Editing::Edit",
        Editing::Uniprinter => "Editing::Uniprinter",
        Editing::Convert => "Editing::Convert",
    })
}

pub fn shift(shift: Shift) -> Const {
    Const::Symbol(match shift {
        Shift::Left => "Shift::Left",
        Shift::Right => "Shift::Right",
        Shift::DigitsLeft => "Shift::DigitsLeft",
        Shift::DigitsRight => "Shift::DigitsRight",
    })
}
