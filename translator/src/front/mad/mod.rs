//! MAD.

use super::Input;
use crate::ir::{Library, Program};
use crate::source::Source;

static LIBRARY: Library = Library {
    module: "mad",
    feature: "ibm7090",
    accumulator: true,
    core: (0o144, 0o77461),
    descending: true,
};

pub fn recognises(_: &Source) -> bool {
    false
}

pub fn lower(input: Input<'_>) -> Program {
    input.findings.error(Default::default(), "MAD cannot be translated yet");
    Program::new(&LIBRARY)
}
