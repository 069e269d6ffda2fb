//! What a maintainer of the generated Rust would mind.

use relict::{Source, Translation, Translator};
use relict_tests::{has_tool, samples};

use crate::batch::Batch;
use crate::library::translator;

/// Each statement is one that clippy would have written otherwise.
const ODD_LOGIC: &str = "
           NORMAL MODE IS INTEGER
           BOOLEAN P
           READ FORMAT $3I5*$, I, J, FOO
           K = I
           I = J
           J = K
           WHENEVER I .G. 1 .AND. I .L. 9, FOO = I - I
           WHENEVER J .LE. K - 1, FOO = 2
           WHENEVER I .E. J
               P = 1B
           OTHERWISE
               P = 0B
           END OF CONDITIONAL
           WHENEVER .NOT. (I .G. J) .AND. P
               WHENEVER FOO .E. 2, I = F.(1, 2, 3, 4, 5, 6, 7, J)
           END OF CONDITIONAL
           PRINT RESULTS I
           INTERNAL FUNCTION F.(A,B,C,D,E,G,H,L) = A+B+C+D+E+G+H+L
           END OF PROGRAM
";

fn mad(text: &str) -> Translation {
    Translator::new().translate([Source::new("test.mad", text)]).unwrap()
}

#[test]
fn clippy_objects_to_nothing() {
    let mut batch = Batch(vec![(ODD_LOGIC.into(), mad(ODD_LOGIC))]);
    for sample in samples::all() {
        let source = Source::read(&sample.source).unwrap();
        batch.0.push((sample.name(), translator(&sample).translate([source]).unwrap()));
    }
    if has_tool("the test of lints", "clippy-driver", "rustup's component clippy") {
        batch.lint();
    }
}

#[test]
fn a_label_for_errors_catches_only_what_follows_its_setting() {
    let rust = mad("
           READ FORMAT $F5.0*$, A
           EXECUTE SETERR.(BAD)
NEXT       READ FORMAT $F5.0*$, X
           PRINT RESULTS A, X
BAD        PRINT COMMENT $ NEXT$
           TRANSFER TO NEXT
           END OF PROGRAM
    ");
    assert_eq!(rust.module().matches("Stop::Jump(BAD").count(), 2, "{}", rust.module());
    assert!(!rust.module().contains("next"), "{}", rust.module());
}

#[test]
fn a_jump_to_a_subscripted_label_goes_by_the_subscript() {
    let rust = mad("
           INTEGER K
           READ FORMAT $I5*$, K
           TRANSFER TO WAY(K)
WAY(1)     PRINT COMMENT $ ONE$
           TRANSFER TO WAY(3)
WAY(2)     PRINT COMMENT $ TWO$
WAY(3)     END OF PROGRAM
    ");
    assert_eq!(rust.module().matches("match").count(), 1, "{}", rust.module());
    assert!(rust.module().contains("match i64::from(k)"), "{}", rust.module());
}
