//! The routines of the runtime's `ema` module.

use crate::ir::Form::{Io, Procedure, Pure, Step, Sure};
use crate::ir::Pass::{Address, Read, Rest, Stored, Subscript, Value, Write};
use crate::ir::Type::{self, Bool, Int, Label, Real};
use crate::ir::{Builtin, CoreUse, Library};

/// The largest machines had 2^22 words, and a variable takes two.
pub const MOST_VARIABLES: i64 = 1 << 21;

pub static LIBRARY: Library = Library {
    module: "ema",
    feature: "icl1900",
    accumulator: false,
    counts: false,
    core: (0, 2 * MOST_VARIABLES as u32 - 1),
    descending: false,
};

pub const DOUBLE_LENGTH: Type = Type::Library("Double");
pub const COMPLEX_PAIR: Type = Type::Library("Complex");

macro_rules! builtins {
    ($($constant:ident = $form:ident $name:literal ($($pass:ident),*) $(-> $result:ident)?;)*) => {$(
        pub const $constant: &Builtin = &Builtin::new($name, $form, &[$($pass),*])$(.giving($result))?;
    )*};
}

pub const RUNGE_KUTTA: &Builtin =
    &Builtin::new("runge_kutta", Io, &[Address; 4]).giving(Real).using(CoreUse::Kept);

// Functions.
builtins! {
    SQRT = Pure "sqrt"(Value) -> Real;
    EXP = Pure "exp"(Value) -> Real;
    LOG = Pure "log"(Value) -> Real;
    SIN = Pure "sin"(Value) -> Real;
    COS = Pure "cos"(Value) -> Real;
    TAN = Pure "tan"(Value) -> Real;
    ARCSIN = Pure "arcsin"(Value) -> Real;
    ARCCOS = Pure "arccos"(Value) -> Real;
    ARCTAN = Pure "arctan"(Value) -> Real;
    ANGLE = Pure "angle"(Value, Value) -> Real;
    RADIUS = Pure "radius"(Value, Value) -> Real;
    FR_PT = Pure "fr_pt"(Value) -> Real;
    CHANGE_EXPONENT = Pure "change_exponent"(Value, Subscript) -> Real;
    FLOATING_POINT = Pure "floating_point"(Value, Subscript) -> Real;
    POLY = Pure "poly"(Value, Read, Subscript) -> Real;
    RANDOM = Pure "random"(Value, Subscript) -> Real;
    RANDOM_SUCCESSOR = Pure "random_successor"(Value, Subscript) -> Real;
    CYCLES = Pure "cycles"(Value, Value, Value) -> Real;
    INT_PT = Pure "int_pt"(Value) -> Int;
    SIGN = Pure "sign"(Value) -> Int;
    PARITY = Pure "parity"(Subscript) -> Int;
    EXPONENT = Pure "exponent"(Value) -> Int;
    MAX = Pure "max"(Read, Subscript, Subscript) -> Int;
    MIN = Pure "min"(Read, Subscript, Subscript) -> Int;
    AND = Pure "and"(Subscript, Subscript) -> Int;
    OR = Pure "or"(Subscript, Subscript) -> Int;
    NONEQ = Pure "noneq"(Subscript, Subscript) -> Int;
    SHIFT_LEFT = Pure "shift_left"(Subscript, Subscript) -> Int;
    SHIFT_RIGHT = Pure "shift_right"(Subscript, Subscript) -> Int;
    SIDE_ADD = Pure "side_add"(Subscript) -> Int;
    LABEL = Pure "label"(Subscript, Subscript) -> Int;
    UNPACK = Pure "unpack"(Read, Subscript) -> Int;
    PACK = Procedure "pack"(Write, Subscript, Subscript);
    DOUBLE = Pure "double"(Value, Value) -> DOUBLE_LENGTH;
    SINGLE = Pure "single"(Value) -> Real;
    CORRECTION = Pure "correction"(Value) -> Real;
    COMPLEX = Pure "complex"(Value, Value) -> COMPLEX_PAIR;
    REAL_PART = Pure "real_part"(Value) -> Real;
    IMAGINARY_PART = Pure "imaginary_part"(Value) -> Real;
    COMPLEX_SQRT = Pure "complex_sqrt"(Value) -> COMPLEX_PAIR;
    COMPLEX_EXP = Pure "complex_exp"(Value) -> COMPLEX_PAIR;
    COMPLEX_LOG = Pure "complex_log"(Value) -> COMPLEX_PAIR;
}

// The program description.
builtins! {
    PROGRAM = Step "program"(Stored);
    INPUT = Step "input"(Subscript);
    OUTPUT = Step "output"(Subscript);
    FIVE_TRACK = Step "five_track"();
    SUPPRESSED = Step "suppressed"();
    PRINTER = Step "printer"(Subscript);
    FILE = Step "file"(Stored);
    UNIT = Step "unit"(Subscript);
    USE_TAPE = Step "use_tape"(Subscript);
    INPUT_TAPE = Step "input_tape"(Subscript);
    AUXILIARY = Step "auxiliary"(Subscript, Subscript, Subscript);
    DEPTH = Step "depth"(Subscript);
    JUMPDOWN_DEPTH = Step "jumpdown_depth"(Subscript);
    DUMPS = Step "dumps"(Subscript);
    BEGIN = Sure "begin"();
}

// Input and output.
builtins! {
    SELECT_INPUT = Io "select_input"(Subscript);
    RELINQUISH_INPUT = Io "relinquish_input"(Subscript);
    READ = Io "read"() -> Real;
    READ_INDEX = Io "read_index"() -> Int;
    READ_DOUBLE = Io "read_double"() -> DOUBLE_LENGTH;
    TERMINATOR = Sure "terminator"() -> Int;
    READ_CH = Io "read_ch"() -> Int;
    READ_DATA_TITLE = Io "read_data_title"();
    READ_TAPE_CH = Io "read_tape_ch"(Subscript) -> Int;
    SELECT_OUTPUT = Io "select_output"(Subscript);
    RELINQUISH_OUTPUT = Io "relinquish_output"(Subscript);
    PRINT = Io "print"(Value, Subscript, Subscript);
    PRINT_ALONE = Io "print_alone"(Value);
    PRINT_TEXT = Io "print_text"(Stored);
    PRINT_LINE = Io "print_line"(Stored);
    PRINT_CH = Io "print_ch"(Subscript);
    SPACE = Io "space"(Subscript);
    NEWLINE = Io "newline"(Subscript);
    RUNOUT = Io "runout"();
    PUNCH = Io "punch"(Subscript);
    QUERY = Io "query"(Value);
    START_QUERIES = Sure "start_queries"();
    STOP_QUERIES = Sure "stop_queries"();
    START_TRACE = Sure "start_trace"();
    STOP_TRACE = Sure "stop_trace"();
    TRACE = Io "trace"(Stored);
    WIND_TAPE = Io "wind_tape"(Subscript, Subscript);
    REWIND = Io "rewind"(Subscript);
    RELINQUISH_DECK = Io "relinquish_deck"(Subscript);
    WRITE_BLOCK = Io "write_block"(Subscript, Read);
    READ_FWD = Io "read_fwd"(Subscript, Write);
    READ_BKD = Io "read_bkd"(Subscript, Write);
    HALT = Io "halt"(Subscript);
    HANDKEYS = Sure "handkeys"() -> Int;
    INDICATE = Io "indicate"(Subscript);
    TEST_INDICATOR = Sure "test_indicator"() -> Int;
    RANDOM_NO = Sure "random_no"() -> Real;
    RANDOM_PART = Io "random_part"(Subscript) -> Int;
    RESTART_RANDOM = Sure "restart_random"(Rest);
}

// Subroutines, dumps and faults.
builtins! {
    JUMPDOWN = Io "jumpdown"();
    JUMPDOWN_FROM = Io "jumpdown_from"(Stored);
    RETURN_POINT = Io "return_point"() -> Label;
    UP_LEVEL = Io "up_level"();
    CLEAR_LEVEL = Sure "clear_level"();
    CLEAR_ALL_LEVELS = Sure "clear_all_levels"();
    TEST_LEVEL = Sure "test_level"() -> Int;
    DOWN = Io "down"();
    DOWN_FROM = Io "down_from"(Stored);
    UP_POINT = Io "up_point"() -> Label;
    UP = Io "up"();
    INT_STEP = Io "int_step"(Stored, Stored, Stored);
    IS_STEPPING = Sure "is_stepping"() -> Bool;
    AUX_SEQ_FROM = Sure "aux_seq_from"(Stored);
    AUX_SEQ_POINT = Io "aux_seq_point"() -> Label;
    PRESERVE = Io "preserve"(Read, Subscript, Rest);
    RESTORE = Io "restore"(Write);
    RESTORED = Io "restored"(Subscript) -> Real;
    FAULT = Io "fault"(Subscript);
    UNCHECKED = Io "unchecked"(Value, Subscript) -> Real;
    TEST_OVERFLOW = Io "test_overflow"();
    TRAP = Io "trap"(Stored, Stored) -> Label;
    INDICATION = Sure "indication"() -> Int;
    SHOW = Step "show"(Stored, Value);
    POST_MORTEM = Io "post_mortem"();
}

// Auxiliary variables.
builtins! {
    COPY_FROM_AUXILIARY = Io "copy_from_auxiliary"(Subscript, Write, Subscript);
    COPY_TO_AUXILIARY = Io "copy_to_auxiliary"(Subscript, Read, Subscript);
    PRINT_MATRIX = Io "print_matrix"(Subscript, Subscript, Subscript, Subscript, Subscript);
    READ_MATRIX = Io "read_matrix"(Subscript, Subscript);
    COPY_MATRIX = Io "copy_matrix"(Subscript, Subscript, Subscript);
    ADD_MATRIX = Io "add_matrix"(Subscript, Subscript, Value, Subscript, Subscript);
    TRANSPOSE = Io "transpose"(Subscript, Subscript, Subscript, Subscript);
    ADD_UNIT = Io "add_unit"(Subscript, Subscript, Value, Subscript);
    ADD_DIAGONAL = Io "add_diagonal"(Subscript, Subscript, Value, Subscript, Subscript);
    MULTIPLY = Io "multiply"(Subscript, Subscript, Subscript, Subscript, Subscript, Subscript);
    MULTIPLY_BY_TRANSPOSE = Io "multiply_by_transpose"(Subscript, Subscript, Subscript, Subscript, Subscript, Subscript);
    UNIT_MATRIX = Io "unit_matrix"(Subscript, Value, Subscript);
    DIAGONAL = Io "diagonal"(Subscript, Subscript, Subscript);
    DETERMINANT = Io "determinant"(Subscript, Subscript) -> Real;
    DIVIDE_MATRIX = Io "divide_matrix"(Subscript, Subscript, Subscript, Subscript);
}
