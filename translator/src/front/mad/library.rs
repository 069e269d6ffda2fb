//! The routines of `relict_runtime::mad`, and the names by which a program calls them.

use super::ast::{ExprKind, Item, Name};
use super::keyword::Keyword;
use crate::ir::Pass::{Address, Read, Rest, Stored, Subscript, Value, Variable, Write};
use crate::ir::Type::{Bool, Int, Label, Real};
use crate::ir::{Builtin, Const, CoreUse, Form, Jumps, Library, Pass, Type};

pub static LIBRARY: Library = Library {
    module: "mad",
    feature: "ibm7090",
    accumulator: true,
    counts: true,
    core: (0o144, 0o77461),
    descending: true,
};

/// What a function of the library does.
#[derive(Debug)]
pub enum Function {
    /// It takes arguments of these modes.
    Plain(Builtin, &'static [Type]),
    /// It takes a floating argument, and perhaps a label to go to on an error.
    Guarded(Builtin),
    /// It takes any number of arguments of one mode.
    Extreme(Builtin, Type),
    /// It takes a matrix and two subscripts.
    Subscription(Builtin),
    /// It is what a statement calls (MAD manual, 14.4).
    Statement(Keyword),
    Zero,
    Spray,
    Halt,
    Error,
    /// One of SLIP's, which takes the words of its arguments whatever their modes.
    Primitive(Builtin),
    /// The same, but its value also replaces its last argument.
    Updating(Builtin),
    /// MANY., which calls NEWBOT. for each argument after the first.
    Many,
    GetMemory,
    SetMemory,
}

pub const MANY: &str = "MANY";
pub const NEWBOT: &str = "NEWBOT";

/// The place of a function in [`FUNCTIONS`].
pub fn find(name: &str) -> Option<usize> {
    FUNCTIONS.iter().position(|function| function.0 == name)
}

impl Function {
    /// What it takes, if these arguments show that a call means some other function of its name.
    pub fn misfit(&self, args: &[Item], is_label: impl Fn(&Name) -> bool) -> Option<&'static str> {
        let counted = |count: usize| {
            let words = ["one argument", "two arguments", "three arguments", "four arguments"];
            (args.len() < count).then(|| words[count - 1])
        };
        let is_variable = |item: &Item| match &item.first().kind {
            ExprKind::Designator(name, _) => !is_label(name),
            _ => false,
        };
        match self {
            Function::Plain(_, modes) => counted(modes.len()),
            Function::Primitive(builtin) | Function::Updating(builtin) => {
                counted(builtin.params.len())
            }
            Function::Guarded(_) | Function::Many | Function::SetMemory => counted(1),
            Function::Statement(keyword) => {
                let has_format = args.first().is_some_and(|format| {
                    is_variable(format)
                        || matches!(format.first().kind, ExprKind::Constant(Const::Text(_)))
                });
                let fits =
                    has_format && (*keyword != Keyword::Read || args[1..].iter().all(is_variable));
                (!fits).then_some("a format and a list")
            }
            _ => None,
        }
    }

    /// If it only reads its arguments: the modes in which it takes `count` of them, and its own.
    pub fn modes(&self, count: usize) -> Option<(Vec<Type>, Option<Type>)> {
        match self {
            Function::Plain(builtin, modes) => Some((modes.to_vec(), builtin.result)),
            Function::Guarded(builtin) => Some((vec![Real], builtin.result)),
            Function::Extreme(builtin, mode) => Some((vec![*mode; count], builtin.result)),
            Function::Primitive(builtin) if builtin.params != [Address] => {
                Some((vec![Type::Word; builtin.params.len()], None))
            }
            _ => None,
        }
    }
}

const fn pure(name: &'static str, params: &'static [Pass], result: Type) -> Builtin {
    Builtin::new(name, Form::Pure, params).giving(result)
}

const fn io(name: &'static str, params: &'static [Pass]) -> Builtin {
    Builtin::new(name, Form::Io, params)
}

const fn step(name: &'static str, params: &'static [Pass]) -> Builtin {
    Builtin::new(name, Form::Step, params)
}

const fn of_one(name: &'static str) -> Builtin {
    pure(name, &[Value], Real)
}

const fn of_two(name: &'static str, modes: &'static [Type; 2]) -> Function {
    Function::Plain(pure(name, &[Value, Value], modes[0]), modes)
}

const fn extreme(name: &'static str, mode: Type, result: Type) -> Function {
    Function::Extreme(pure(name, &[Rest], result), mode)
}

const fn condition(name: &'static str) -> Function {
    Function::Plain(io(name, &[Stored]).jumping(Jumps::Keeps(name)), &[Label])
}

const fn of_words(name: &'static str, count: usize) -> Builtin {
    const VALUES: &[Pass] = &[Value; 4];
    pure(name, VALUES.split_at(count).0, Int)
}

const fn in_core(name: &'static str, params: &'static [Pass]) -> Function {
    Function::Primitive(Builtin::new(name, Form::Procedure, params).giving(Int).using(CoreUse::Raw))
}

/// A linear subscript, which is not a word of the machine.
pub const LINEAR: Type = Type::Library("i64");

pub static FUNCTIONS: &[(&str, Function)] = &[
    ("SQRT", Function::Guarded(of_one("sqrt"))),
    ("LOG", Function::Guarded(of_one("log"))),
    ("ELOG", Function::Guarded(of_one("log"))),
    ("EXP", Function::Guarded(of_one("exp"))),
    ("TAN", Function::Guarded(of_one("tan"))),
    ("COT", Function::Guarded(of_one("cot"))),
    ("ASIN", Function::Guarded(of_one("asin"))),
    ("ACOS", Function::Guarded(of_one("acos"))),
    ("SIN", Function::Plain(of_one("sin"), &[Real])),
    ("COS", Function::Plain(of_one("cos"), &[Real])),
    ("ATAN", Function::Plain(of_one("atan"), &[Real])),
    ("TANH", Function::Plain(of_one("tanh"), &[Real])),
    ("INT", Function::Plain(of_one("int"), &[Real])),
    ("XINT", Function::Plain(of_one("xint").giving(Int), &[Real])),
    ("XFIX", Function::Plain(of_one("xint").giving(Int), &[Real])),
    ("MOD", of_two("modulo", &[Real, Real])),
    ("XMOD", of_two("xmod", &[Int, Int])),
    ("DIM", of_two("dim", &[Real, Real])),
    ("XDIM", of_two("xdim", &[Int, Int])),
    ("MAX1", extreme("max1", Real, Real)),
    ("MIN1", extreme("min1", Real, Real)),
    ("MAX0", extreme("max0", Int, Real)),
    ("MIN0", extreme("min0", Int, Real)),
    ("XMAX0", extreme("xmax0", Int, Int)),
    ("XMIN0", extreme("xmin0", Int, Int)),
    ("XMAX1", extreme("xmax1", Real, Int)),
    ("XMIN1", extreme("xmin1", Real, Int)),
    ("RANNO", Function::Plain(io("random", &[]).giving(Real), &[])),
    ("SETU", Function::Plain(io("set_random", &[Value]), &[Int])),
    ("IOHSIZ", Function::Plain(io("set_size_check", &[Value]), &[Int])),
    ("SETEOF", condition("set_eof")),
    ("SETETT", condition("set_ett")),
    ("SETERR", condition("set_err")),
    ("SYMM", Function::Subscription(pure("symmetric", &[Read, Subscript, Subscript], LINEAR))),
    ("TRANSP", Function::Subscription(pure("transposed", &[Read, Subscript, Subscript], LINEAR))),
    ("READ", Function::Statement(Keyword::Read)),
    ("PRINT", Function::Statement(Keyword::Print)),
    ("PUNCH", Function::Statement(Keyword::Punch)),
    ("COMMNT", Function::Statement(Keyword::PrintOnLine)),
    ("TAPERD", Function::Statement(Keyword::ReadBcdTape)),
    ("TAPEWR", Function::Statement(Keyword::WriteBcdTape)),
    ("ZERO", Function::Zero),
    ("SPRAY", Function::Spray),
    ("SYSTEM", Function::Halt),
    ("EXIT", Function::Halt),
    ("ERROR", Function::Error),
    ("ID", Function::Primitive(of_words("id", 1))),
    ("LNKL", Function::Primitive(of_words("lnkl", 1))),
    ("LNKR", Function::Primitive(of_words("lnkr", 1))),
    ("SETDIR", Function::Updating(of_words("setdir", 4))),
    ("SETIND", in_core("setind", &[Value; 4])),
    ("CONT", in_core("cont", &[Value])),
    ("STRIND", in_core("strind", &[Value; 2])),
    ("MRKPOS", in_core("mrkpos", &[Value])),
    ("MRKNEG", in_core("mrkneg", &[Value])),
    ("MADOV", in_core("madov", &[Address])),
    (MANY, Function::Many),
    ("HASH", Function::Primitive(of_words("hash", 2))),
    ("KGETBL", Function::Primitive(of_words("kgetbl", 2))),
    ("KGETIN", Function::Primitive(of_words("kgetin", 2))),
    ("KPUTBL", Function::Updating(of_words("kputbl", 3))),
    ("KPUTIN", Function::Updating(of_words("kputbl", 3))),
    ("SHINBL", Function::Updating(of_words("shinbl", 3))),
    ("SHININ", Function::Updating(of_words("shinbl", 3))),
    ("LANORM", Function::Primitive(of_words("lanorm", 1))),
    ("SQOUT", Function::Primitive(of_words("sqout", 2))),
    ("SQIN", Function::Updating(of_words("sqin", 3))),
    ("DEFBC", Function::Primitive(of_words("defbc", 1))),
    ("DELBC", Function::Primitive(of_words("delbc", 1))),
    ("DERBC", Function::Primitive(of_words("derbc", 1))),
    ("PRNTP", Function::Primitive(io("print_fenced", &[Read]))),
    ("GETMEM", Function::GetMemory),
    ("SETMEM", Function::SetMemory),
    ("MEMSET", Function::SetMemory),
];

pub static MEMORY_BOUND: Builtin = io("memory_bound", &[Subscript]).giving(Int).using(CoreUse::Raw);
pub static SET_MEMORY_BOUND: Builtin = io("set_memory_bound", &[Subscript; 2]).using(CoreUse::Raw);

pub static INTEGER_PART: Builtin = of_one("integer_part").giving(Int);
pub static POWER_II: Builtin = pure("power_ii", &[Value, Value], Int);
pub static POWER_FI: Builtin = pure("power_fi", &[Value, Value], Real);
pub static POWER_FF: Builtin = pure("power_ff", &[Value, Value], Real);

pub static ELEMENT: Builtin = pure("element", &[Read, Subscript, Subscript], LINEAR);
pub static ELEMENT_N: Builtin = pure("element_n", &[Read, Rest], LINEAR);
pub static AS_INTEGER: Builtin = pure("as_integer", &[Subscript], Int);

pub static PRINT: Builtin = step("print", &[Read]);
pub static PRINT_ON_LINE: Builtin = step("print_on_line", &[Read]);
pub static PUNCH: Builtin = step("punch", &[Read]);
pub static READ: Builtin = step("read", &[Read]);
pub static LOOK_AT: Builtin = step("look_at", &[Read]);
pub static WRITE_TAPE: Builtin = step("write_tape", &[Subscript, Read]);
pub static READ_TAPE: Builtin = step("read_tape", &[Subscript, Read]);
pub static WRITE_BINARY: Builtin = step("write_binary", &[Subscript]);
pub static READ_BINARY: Builtin = step("read_binary", &[Subscript]);
pub static RESULTS: Builtin = step("results", &[Stored]);

pub static VARIABLE: Builtin = step("variable", &[Stored, Value]);
pub static PUT: Builtin = step("put", &[Value]);
pub static PUT_BLOCK: Builtin = step("put_block", &[Subscript, Subscript, Read]);
pub static GET: Builtin = step("get", &[Variable]);
pub static GET_AT: Builtin = step("get_at", &[Subscript, Write]);
pub static GET_BLOCK: Builtin = step("get_block", &[Subscript, Subscript, Write]);
pub static SHOW: Builtin = step("show", &[Stored, Value]);
pub static SHOW_AT: Builtin = step("show_at", &[Stored, Subscript, Read, Read]);
pub static SHOW_BLOCK: Builtin = step("show_block", &[Stored, Subscript, Subscript, Read, Read]);

const ON_OUTPUT: Jumps = Jumps::On(&["set_err"]);
const ON_TAPE_OUTPUT: Jumps = Jumps::On(&["set_err", "set_ett"]);
const ON_INPUT: Jumps = Jumps::On(&["set_err", "set_eof"]);

pub static SUSPEND_OUTPUT: Builtin = Builtin::new("check", Form::Suspend, &[]).jumping(ON_OUTPUT);
pub static SUSPEND_INPUT: Builtin = io("check", &[]).jumping(ON_INPUT);
pub static END_OUTPUT: Builtin = io("end", &[]).jumping(ON_OUTPUT);
pub static END_TAPE_OUTPUT: Builtin = io("end", &[]).jumping(ON_TAPE_OUTPUT);
pub static END_INPUT: Builtin = io("end", &[]).jumping(ON_INPUT);
pub static END_KEEPING: Builtin = io("end_keeping", &[Write]).jumping(ON_INPUT);

pub static COMMENT: Builtin = io("comment", &[Stored]);
pub static PAUSE: Builtin = io("pause", &[Stored]);
pub static REWIND: Builtin = io("rewind", &[Subscript]);
pub static UNLOAD: Builtin = io("unload", &[Subscript]);
pub static END_FILE: Builtin = io("end_file", &[Subscript]);
pub static BACKSPACE_RECORD: Builtin = io("backspace_record", &[Subscript]);
pub static BACKSPACE_FILE: Builtin = io("backspace_file", &[Subscript]).giving(Bool);

pub static READ_DATA: Builtin = io("read_data", &[]);
pub static READ_AND_PRINT_DATA: Builtin = io("read_and_print_data", &[]);
pub static NEXT_DATUM: Builtin =
    io("next_datum", &[]).giving(Type::Library("DatumName")).jumping(ON_INPUT);
pub static STORE_DATUM: Builtin = io("store_datum", &[Variable, Read]).jumping(ON_INPUT);
pub static UNKNOWN_DATUM: Builtin = io("unknown_datum", &[]).jumping(ON_INPUT);

pub static SET_LIST: Builtin = io("set_list", &[Address]).using(CoreUse::Kept);
pub static SAVE: Builtin = io("save", &[Value]).using(CoreUse::Kept);
pub static RESTORE: Builtin = io("restore", &[]).generic().using(CoreUse::Kept);
