//! Warnings for the transcriber, and the correct programs that look much like those they are for.

use super::{cards, said};

const NOTHING: [&str; 0] = [];

fn about(statements: &str) -> Vec<String> {
    said(&[&cards(&format!("{statements}; END OF PROGRAM"))])
}

/// About a main program that has the given external function.
fn about_call(statements: &str, function: &str) -> Vec<String> {
    let function = cards(&format!("EXTERNAL FUNCTION {function}; END OF FUNCTION"));
    said(&[&cards(&format!("{statements}; END OF PROGRAM")), &function])
}

#[test]
fn a_misspelt_name_is_reported_with_the_likely_slip() {
    assert_eq!(
        about("TOTAL = 1.; PRINT RESULTS TOTAL, T0TAL"),
        ["2: T0TAL is read, but never set (was TOTAL meant, with the letter O for the digit 0?)"]
    );
    assert_eq!(
        about("X1 = 1.; XI = 2.; PRINT RESULTS X1"),
        ["2: XI is used only once (was X1 meant, with the digit 1 for the letter I?)"]
    );
    assert_eq!(
        about("X = IO; PRINT RESULTS X"),
        ["1: IO is read, but never set (was 10 meant, with the digit 1 for the letter I?)"]
    );
    assert_eq!(
        about("SPEED = 1.; PRINT RESULTS SPEED, SPEEB"),
        ["2: SPEEB is read, but never set (was SPEED meant?)"]
    );
}

#[test]
fn names_that_get_their_values_elsewhere_are_not_reported() {
    for statements in [
        "READ DATA; PRINT RESULTS X",
        "PROGRAM COMMON X; PRINT RESULTS X",
        "EQUIVALENCE (X, Y); Y = 1.; PRINT RESULTS X",
        "VECTOR VALUES X = 1.; PRINT RESULTS X",
        "READ FORMAT $2F5*$, SPARE, X; PRINT RESULTS X",
    ] {
        assert_eq!(about(statements), NOTHING, "{statements}");
    }
    let main = "F.(X); PRINT RESULTS X";
    assert_eq!(about_call(main, "(A); ENTRY TO F.; A = 1.; FUNCTION RETURN"), NOTHING);
    assert_eq!(
        about_call(main, "(A); ENTRY TO F.; FUNCTION RETURN A + 1."),
        ["1: X is read, but never set"]
    );
}

#[test]
fn arguments_are_held_against_the_function() {
    let sum = "(A, B); ENTRY TO F.; FUNCTION RETURN A + B";
    assert_eq!(about_call("F.(1., 2.); F.(0, 1K); L: F.(1., 2., L)", sum), NOTHING);
    assert_eq!(
        about_call("F.(1.); F.(1., 2., 3.); F.(1., 2); PRINT RESULTS SQRT.(2)", sum),
        [
            "1: F. takes 2 arguments, but is given 1",
            "2: F. takes 2 arguments, but is given 3",
            "3: argument 2 of F. should be of floating point mode, but is of integer mode \
             (an argument is never converted)",
            "4: argument 1 of SQRT. should be of floating point mode, but is of integer mode \
             (an argument is never converted)",
        ]
    );
    assert_eq!(
        about_call("INTEGER F.; PRINT RESULTS F.(1., 2.)", sum),
        [
            "2: F. gives a value of floating point mode, which is taken here for one of integer mode \
          (a value is never converted: declare the mode of F.)"
        ]
    );
}

#[test]
fn a_value_that_is_never_given_and_a_lost_label_are_reported() {
    let procedure = "(A); ENTRY TO F.; FUNCTION RETURN";
    assert_eq!(about_call("F.(1.)", procedure), NOTHING);
    assert_eq!(
        about_call("PRINT RESULTS F.(1.)", procedure),
        ["1: F. gives no value to use here \
          (none of its FUNCTION RETURN statements has an expression)"]
    );
    assert_eq!(about("DONE: SETEOF.(DONE); SETEOF.(0)"), NOTHING);
    let lost = about("SETEOF.(DONE)");
    assert!(lost.iter().any(|it| it.contains("should be of statement label mode")), "{lost:?}");
}

#[test]
fn a_dummy_cannot_be_given_storage() {
    for (keyword, rest) in [
        ("EQUIVALENCE", "(B, A)"),
        ("PROGRAM COMMON", "A"),
        ("ERASABLE", "A"),
        ("VECTOR VALUES", "A = 1."),
    ] {
        let function = format!("(A); {keyword} {rest}; ENTRY TO F.; FUNCTION RETURN A");
        let error = [format!("2: A is a dummy, and cannot be in {keyword}")];
        assert_eq!(about_call("F.(1.)", &function), error);
        assert_eq!(about(&format!("INTERNAL FUNCTION {function}; END OF FUNCTION; F.(1.)")), error);
    }
    assert_eq!(about("PROGRAM COMMON A; INTERNAL FUNCTION F.(A) = A; A = F.(A)"), NOTHING);
}

#[test]
fn a_switch_has_no_mode_and_can_rule_out_another_argument() {
    let function = "(HOW, X); INTEGER HOW; ENTRY TO F.; \
                    WHENEVER HOW .L. 0, FUNCTION RETURN 0.; FUNCTION RETURN X*X";
    assert_eq!(about_call("F.(1., 2.); F.(-1, 2); F.(-1)", function), NOTHING);
    assert_eq!(about_call("F.(1, 2)", function).len(), 1);
    let changed = function.replace("ENTRY TO F.;", "ENTRY TO F.; HOW = -HOW;");
    assert_eq!(about_call("F.(-1, 2)", &changed).len(), 1);
}

#[test]
fn a_statement_that_has_lost_its_label_is_reported() {
    assert_eq!(
        about("TOP: TRANSFER TO TOP; PRINT COMMENT $ END$"),
        ["2: nothing can reach this statement \
          (control never passes line 1: is a label missing here?)"]
    );
}

#[test]
fn functions_share_a_label_only_if_none_can_be_mistaken() {
    let program = |exit| {
        about(&format!("L: F.(0); INTERNAL FUNCTION (X); ENTRY TO F.; L: {exit}; END OF FUNCTION"))
    };
    assert_eq!(
        program("TRANSFER TO L"),
        ["4: the label L is on line 1 too (each function is taken to mean its own)"]
    );
    assert_eq!(program("SETEOF.(L)"), ["4: the label L is on line 1 already"]);
}
