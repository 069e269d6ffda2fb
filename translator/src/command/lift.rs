//! `relict lift`: FORTRAN II to FORTRAN V.

use std::io::{self, Write};
use std::path::Path;

use relict::{Severity, Source, Translator};

use crate::{Failure, output};

pub fn run(file: &Path) -> Result<(), Failure> {
    let source = Source::read(file).map_err(Failure::to("read", file))?;
    let (text, changes) = Translator::lift(source)?;
    let mut errors = io::BufWriter::new(io::stderr());
    for change in changes {
        let kind = if change.severity() == Severity::Note { "" } else { "warning: " };
        let why = change.help().map(|why| format!(": {why}")).unwrap_or_default();
        let _ = writeln!(
            errors,
            "{}:{}: {kind}{}{why}",
            change.file(),
            change.line(),
            change.message()
        );
    }
    drop(errors);
    output::print(text)
}
