//! The routines of the runtime's `fortran2` and `fortran5`, apart from the named functions.

use relict_runtime::{fortran2, fortran5};

use super::Version;
use crate::ir::Form::{Io, Pure, Step, Suspend};
use crate::ir::Pass::{Read, Stored, Subscript, Value, Variable, Write};
use crate::ir::{Builtin, Library};

/// COMMON ran down from 77462.
static TWO: Library = Library {
    module: "fortran2",
    feature: "fortran2",
    accumulator: false,
    counts: true,
    core: (0o200, 0o77462),
    descending: true,
};

static FIVE: Library = Library {
    module: "fortran5",
    feature: "univac1108",
    accumulator: false,
    counts: true,
    core: (0o1000, 0o777777),
    descending: false,
};

/// A version's library, and what its `Io::new` takes.
pub fn of(version: Version) -> (&'static Library, &'static str) {
    match version {
        Version::Two => (&TWO, "fortran2::SYSTEM"),
        Version::Five => (&FIVE, "fortran5::SYSTEM"),
    }
}

/// What is wrong with a format, if anything.
pub fn slip_in(format: &str, version: Version) -> Option<String> {
    if version == Version::Two { fortran2::SYSTEM } else { fortran5::SYSTEM }.slip_in(format)
}

/// The first character of `text` that the machine has no code for.
pub fn stranger_in(text: &str, version: Version) -> Option<char> {
    let system = if version == Version::Two { fortran2::SYSTEM } else { fortran5::SYSTEM };
    text.chars().find(|&character| !system.has(character))
}

macro_rules! builtins {
    ($($constant:ident = $form:ident $name:ident($($pass:ident),*);)*) => {$(
        pub static $constant: Builtin = Builtin::new(stringify!($name), $form, &[$($pass),*]);
    )*};
}

builtins! {
    READ_CARDS = Step read_cards();
    PRINT = Step print();
    PUNCH = Step punch();
    READ = Step read(Subscript);
    WRITE = Step write(Subscript);
    WRITE_LISTING = Step write_listing(Subscript);
    WRITE_TAPE = Step write_tape(Subscript);
    READ_BINARY = Step read_binary(Subscript);
    WRITE_BINARY = Step write_binary(Subscript);
    READ_DRUM = Step read_drum(Subscript, Subscript);
    WRITE_DRUM = Step write_drum(Subscript, Subscript);
    ENCODE = Step encode(Subscript);
    DECODE = Step decode(Subscript, Read);
    CATCH_END = Step catch_end();
    CATCH_ERROR = Step catch_error();
    FORMAT = Step format(Stored);
    FORMAT_IN = Step format_in(Read);
    NAMELIST = Step namelist(Stored);
    NAME = Step name(Stored);
    GET_NAMED = Step get_named(Stored, Write);
    GET_NAMED_VARIABLE = Step get_named(Stored, Variable);
    PUT = Step put(Value);
    PUT_ALL = Step put_all(Subscript, Read);
    GET = Step get(Variable);
    GET_AT = Step get_at(Subscript, Write);
    GET_ALL = Step get_all(Subscript, Write);
    CHECK = Suspend check();
    GOES_ON = Io goes_on();
    END = Io end();
    END_INTO = Io end_into(Write);
    END_KEEPING = Io end_keeping(Write);
    MET_END = Io met_end();
    MET_ERROR = Io met_error();
    REWIND = Io rewind(Subscript);
    BACKSPACE = Io backspace(Subscript);
    END_FILE = Io end_file(Subscript);

    PAUSE = Io pause(Stored);
    SENSE_LIGHT = Io sense_light(Subscript);
    LIGHT_WAS_ON = Io light_was_on(Subscript);
    SWITCH_IS_DOWN = Io switch_is_down(Subscript);
    WATCH = Io watch(Value);
    OVERFLOWED = Io overflowed();
    QUOTIENT_OVERFLOWED = Io quotient_overflowed();
    DIVIDE_CHECKED = Io divide_checked();

    FLOAT = Pure float(Value);
    ELEMENT = Pure element(Subscript, Subscript, Subscript);
    ELEMENT3 = Pure element3(Subscript, Subscript, Subscript, Subscript, Subscript);

    FIX = Pure fix(Value);
    POWER_II = Pure power_ii(Value, Value);
    POWER_RI = Pure power_ri(Value, Value);
    POWER_RR = Pure power_rr(Value, Value);
    POWER_EXP = Pure power_exp(Value);
    NOT = Pure not(Value);
    ANY_BIT = Pure any_bit(Value);

    IFIX = Pure ifix(Value);
    IDINT = Pure idint(Value);
    DFLOAT = Pure dfloat(Value);
    DBLE = Pure dble(Value);
    SNGL = Pure sngl(Value);
    CMPLX = Pure cmplx(Value, Value);
    REAL = Pure real(Value);
    CABS = Pure cabs(Value);
    MODULO = Pure modulo(Value, Value);
    IPOW = Pure ipow(Value, Subscript);
    POWI = Pure powi(Value, Subscript);
    POWER = Pure power(Value, Value);
    AND = Pure and(Value, Value);
    OR = Pure or(Value, Value);
    FLD = Pure fld(Subscript, Subscript, Value);
    WITH_FLD = Pure with_fld(Subscript, Subscript, Value, Value);
    JOINED = Pure joined(Value, Value);
    PASSED = Pure passed(Value, Value, Value);
}
