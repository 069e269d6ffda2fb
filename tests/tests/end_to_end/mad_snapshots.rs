//! What a person reads: the Rust for MAD programs, and the diagnostics. Each holds its source too.

use relict::{Source, Translator};

fn check(name: &str, source: &str) {
    let result = match Translator::new().translate([Source::new("test.mad", source)]) {
        Ok(translation) => translation.module().to_owned(),
        Err(rejected) => rejected.to_string(),
    };
    insta::assert_snapshot!(
        name,
        format!("{}\n\n{result}", source.trim_matches('\n')),
        "the source, and what it gives"
    );
}

#[test]
fn samples() {
    for name in ["eight_queens", "hilbert_inverse", "lunar_descent", "root_finder"] {
        check(
            name,
            &std::fs::read_to_string(relict_tests::root().join(format!("samples/mad/{name}.mad")))
                .unwrap(),
        );
    }
}

#[test]
fn a_dispatch_loop_covers_only_the_cycle_with_two_entries() {
    let source = "
           NORMAL MODE IS INTEGER
           THROUGH CARD, FOR K = 1, 1, K .G. 3
           READ FORMAT $I5*$, N
           WHENEVER N .L. 0, TRANSFER TO ODD
EVEN       N = N/2
ODD        N = N + 1
           WHENEVER N .G. 2, TRANSFER TO EVEN
CARD       PRINT FORMAT $I5*$, N
           END OF PROGRAM";
    check("irreducible", source);
}

#[test]
fn only_what_aliases_goes_to_core() {
    let source = "
           DIMENSION A(3), B(3)
           EXECUTE ADD.(A(1), A(2))
           EXECUTE TWICE.(B(1), X)
           PRINT RESULTS A(1), B(1)
           INTERNAL FUNCTION (P, Q)
           ENTRY TO ADD.
           P = P + 1.
           P = P + Q
           FUNCTION RETURN
           END OF FUNCTION
           INTERNAL FUNCTION (TO, FROM)
           ENTRY TO TWICE.
           CALLS = CALLS + 1.
           TO = 2.*FROM + CALLS
           FUNCTION RETURN
           END OF FUNCTION
           END OF PROGRAM";
    check("aliasing", source);
}

#[test]
fn errors_of_syntax_come_in_one_pass() {
    let source = "
           THRUOGH L, FOR I = 1, 1, I .G. 5
           X = (A + B*(C - 1.)
           Y = A + * B
           Z = A .XOR. B)
           TOTALS = SUBTOTAL + 1E50
           WHENEVER X .G. 1. .AND.
           PRINT COMMENT $ OPEN
           END OF CONDITIONAL
           N = 89K + 2B
           Q = 5 % 3
           DIMENSION M(3, 4)
L          WHENEVER X .G. 0., OTHERWISE";
    check("syntax_errors", source);
}

#[test]
fn errors_of_meaning_come_in_one_pass() {
    let source = "
           BOOLEAN B
           INTEGER B
           DIMENSION V(5), W(5)
           EQUIVALENCE (V, W), (V(1), W(2))
TOP        B = 1.
TOP        X = B + 1.
           WHENEVER X, TRANSFER TO T0P
           X = V(1,2) + SQRT.(X, X) + $SEVENCH$
           TOP = 1.
           PRINT RESULTS V(1)...X
           THROUGH OUTER, FOR I = 1., 1., I .G. 2.
           THROUGH INNER, FOR J = 1., 1., J .G. 2.
OUTER      X = SQR.(X)
INNER      OTHERWISE
           THROUGH TOP, FOR VALUES OF X = 1., 2.
           WHENEVER B
           FUNCTION RETURN X
           END OF PROGRAM";
    check("meaning_errors", source);
}
