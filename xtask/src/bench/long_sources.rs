//! MAD programs of any length, with a usual mix of statements.

use std::fmt::Write;

/// The lines of one paragraph.
const PARAGRAPH: usize = 10;

/// The paragraphs of a routine of usual length.
const USUAL: usize = 10;

const DECLARATIONS: &str = "           INTEGER I, N\n           DIMENSION A(100)\n";

/// A main program of about `lines` lines.
pub fn one_routine(lines: usize) -> String {
    let mut text = format!("{DECLARATIONS}           READ DATA\n           S = 0.\n");
    (0..lines / PARAGRAPH).for_each(|number| paragraph(&mut text, number));
    text + "           PRINT RESULTS S\n           END OF PROGRAM\n"
}

/// A main program and external functions of a hundred lines each.
pub fn many_routines(lines: usize) -> String {
    let count = lines / (USUAL * PARAGRAPH);
    let mut text = String::from("           INTEGER N\n           READ DATA\n");
    (0..count).for_each(|number| _ = writeln!(text, "           X = F{number}.(X, N)"));
    text += "           PRINT RESULTS X\n           END OF PROGRAM\n";
    for number in 0..count {
        _ = writeln!(
            text,
            "           EXTERNAL FUNCTION (X, N)\n{DECLARATIONS}           ENTRY TO F{number}."
        );
        text += "           S = 0.\n";
        (0..USUAL).for_each(|number| paragraph(&mut text, number));
        text += "           FUNCTION RETURN S\n           END OF FUNCTION\n";
    }
    text
}

fn paragraph(text: &mut String, number: usize) {
    let (sum, next) = (format!("L{number}"), format!("M{number}"));
    _ = write!(
        text,
        "          R PARAGRAPH {number}
           WHENEVER N .L. {number}, TRANSFER TO {next}
           THROUGH {sum}, FOR I = 1, 1, I .G. N
           A(I) = A(I-1)*X + {number}.5
{sum:11}S = S + A(I)/(X*X + 1.)
           WHENEVER S .G. 1000.
               S = SQRT.(S)
           END OF CONDITIONAL
           PRINT RESULTS S
{next:11}S = S - X
"
    );
}
