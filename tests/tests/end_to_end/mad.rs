//! The MAD of the Illinois manual, where the samples and the tangles do not reach.

use relict_tests::{Folder, Outcome};

/// The lines of a page, without the blank ones and with single blanks between words.
fn words(outcome: &Outcome, status: i32) -> Vec<String> {
    let lines = outcome
        .exits(status)
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect()
}

fn run(source: &str, options: &str, input: &str) -> Outcome {
    Folder::with([("test.mad", source)]).relict(&format!("run test.mad {options}"), input)
}

#[test]
fn expressions_keep_the_order_and_the_signs_of_the_machine() {
    let source = "
           INTEGER N, BUMP., MAX, TRACE
           BOOLEAN NOTE., B
           VECTOR VALUES MAX = 34359738367
           VECTOR VALUES W = $1H ,6I12*$
           VECTOR VALUES K = $1H ,5K14*$
           N = 1
           PRINT FORMAT W, N + BUMP.(0), BUMP.(0) + N,
          1    BUMP.(0) + (N + 1), N
           A = 1.
           PRINT FORMAT K, A - A, -A + A, A - 2.*.5, A - 1, 1 - A
           PRINT FORMAT W, (MAX + 2)/2, MAX + 2 .G. MAX, 7/0, -7/2
           PRINT FORMAT K, 127K2, -$=$, 201400000000KM0 + A, 1B
           N = 7/2*1.5 - 2.P.3.P.2 + .ABS.(-3)
           PRINT FORMAT W, N, -2.P.2, 1B .THEN. 0B, 0B .EQV. 0B,
          1    1B .EXOR. 1B, .NOT. 1 .G. 2 .AND. 1B
           N = -.345681E10
           TRACE = 134217728.
           PRINT FORMAT W, N, TRACE
           TRACE = 0
           B = NOTE.(1, 1B) .OR. NOTE.(2, 0B) .AND. NOTE.(3, 0B)
           B = B .AND. (NOTE.(4, 0B) .THEN. NOTE.(5, 1B))
           PRINT FORMAT W, TRACE, B
           INTERNAL FUNCTION (UNUSED)
           ENTRY TO BUMP.
           N = N + 10
           FUNCTION RETURN 100
           END OF FUNCTION
           INTERNAL FUNCTION (DIGIT, TRUTH)
           INTEGER DIGIT
           BOOLEAN TRUTH
           ENTRY TO NOTE.
           TRACE = 10*TRACE + DIGIT
           FUNCTION RETURN TRUTH
           END OF FUNCTION
           END OF PROGRAM";
    let expected = [
        "111 121 122 31",
        "000000000000 400000000000 400000000000 400000000000 000000000000",
        "17179869184 1 7 -3",
        "000000012700 536060606060 202400000000 000000000001",
        "-56 -4 0 1 0 1",
        "-3456809984 134217728",
        "315 1",
    ];
    assert_eq!(words(&run(source, "", ""), 0), expected);
}

#[test]
fn arrays_follow_their_dimension_vectors_and_subscription_routines() {
    let source = "
           NORMAL MODE IS INTEGER
           DIMENSION C(30, CD), S(6, SD), T(6, TD), U(9, UD), P(4)
           VECTOR VALUES CD = 3, 1, 3, 4
           VECTOR VALUES SD = SYMM., 2, 1, 3
           VECTOR VALUES TD = TRANSP., 2, 1, 2
           VECTOR VALUES UD = BACK., 2, 1, 3
           VECTOR VALUES W = $1H ,8I4*$
           INTERNAL FUNCTION BACK.(Z, R, Q) = 13 - 3*R - Q
           EQUIVALENCE (P(1), C(29)), (LAST, P(4))
           THROUGH FILL, FOR I = I, 1, I .G. 30
           WHENEVER I .LE. 6, S(I) = I
           WHENEVER I .LE. 6, T(I) = I
           WHENEVER I .LE. 9, U(I) = I
FILL       C(I) = I
           PRINT FORMAT W, C(2,3,4), S(3,2), S(2,3), T(1,2), U(1,1)
           CD(2) = 2
           C(32) = 77
           PRINT FORMAT W, C(2,2,1), P(2), LAST, C(2.9)
           PRINT FORMAT W, PICK.(S), PICK.(T), PICK.(U), U(3)...U(1)
           END OF PROGRAM
           EXTERNAL FUNCTION (M)
           INTEGER M
           ENTRY TO PICK.
           FUNCTION RETURN M(2,1)
           END OF FUNCTION";
    assert_eq!(words(&run(source, "", ""), 0), ["24 5 5 3 9", "13 30 77 2", "2 2 6 3 2 1"]);
}

#[test]
fn the_library_takes_labels_for_its_errors_and_lists_for_its_statements() {
    let source = "
           INTEGER N, V, F
           DIMENSION V(4), STACK(9), F(2)
           VECTOR VALUES W = $1H ,5I4*$
           X = SQRT.(-1., NOROOT)
NOROOT     EXECUTE SETERR.(BAD)
           READ FORMAT $2C6*$, F(0), F(1)
AGAIN      READ FORMAT F, N, V(1)...V(N)
           SET LIST TO STACK
           SAVE DATA V(1)...V(N), N
           RESTORE DATA V(0), V(1)...V(N)
           EXECUTE PRINT.(W, V(0)...V(N))
           EXECUTE ZERO.(V(2)...V(1))
           PRINT FORMAT W, V(0)...V(N)
           PUNCH FORMAT W, N
           PAUSE NO. 77
           READ DATA
           PRINT RESULTS X, V(4)
           READ DATA
           PRINT RESULTS X
           EXECUTE ERROR.
BAD        PRINT COMMENT $ BAD CARD$
           TRANSFER TO AGAIN
           END OF PROGRAM
$ DATA
I1,4I2*
3 1 X 3
";
    let folder = Folder::with([("test.mad", source)]);
    let outcome =
        folder.relict("run test.mad --punch cards", "3 1 2 3\nX = 2, V(3) = 8, 9 *\nX = -.5 *\n");
    assert_eq!(
        words(&outcome, 3),
        ["BAD CARD", "3 3 2 1", "3 0 0 1", "X = 2.000000, V(4) = 9", "X = -0.500000"]
    );
    assert_eq!(folder.read("cards").trim(), "3");
    assert!(
        outcome.errors.contains("77")
            && outcome
                .errors
                .contains("test.mad:21: run-time fault: the program has called ERROR."),
        "{outcome:?}"
    );
}

/// The first card chooses the fault.
const FAULTS: &str = "
           INTEGER K, DOWN.
           STATEMENT LABEL LOST
           FUNCTION NAME NONE
           DIMENSION A(2), B(2), NONE(1)
           READ FORMAT $I1*$, K
           PRINT COMMENT $ KEPT$
           TRANSFER TO CASE(K)
CASE(1)    B(K + 2) = 5.
           PRINT FORMAT $S1,F3*$, A(0)
           EXECUTE SYSTEM.
CASE(2)    X = 1E30*1E30*K
CASE(3)    X = LOG.(3. - K)
CASE(4)    TRANSFER TO LOST
CASE(5)    X = NONE(1).(X)
CASE(6)    EXECUTE FAIL.(K)
CASE(7)    EXECUTE FAIL.(K)
CASE(8)    K = DOWN.(2)
           END OF PROGRAM";

const FAULTY_FUNCTIONS: &str = "
           EXTERNAL FUNCTION (N)
           NORMAL MODE IS INTEGER
           ENTRY TO FAIL.
           WHENEVER N .E. 6, ERROR RETURN
           END OF FUNCTION
           EXTERNAL FUNCTION (N)
           NORMAL MODE IS INTEGER
           ENTRY TO DOWN.
           WHENEVER N .E. 0, FUNCTION RETURN 0
           FUNCTION RETURN DOWN.(N - 1)
           END OF FUNCTION";

#[test]
fn a_fault_names_its_line_and_keeps_the_page() {
    let folder = Folder::with([("main.mad", FAULTS), ("more.mad", FAULTY_FUNCTIONS)]);
    let messages = (1..=8).map(|case| {
        let outcome = folder.relict("run main.mad more.mad", &format!("{case}\n"));
        assert_eq!(outcome.exits(3), "KEPT\n");
        outcome.errors.lines().last().unwrap().to_owned()
    });
    insta::assert_snapshot!(messages.collect::<Vec<_>>().join("\n"));
}

#[test]
fn core_storage_lets_a_subscript_reach_its_neighbour() {
    let folder = Folder::with([("main.mad", FAULTS), ("more.mad", FAULTY_FUNCTIONS)]);
    assert_eq!(
        words(&folder.relict("run main.mad more.mad --storage core", "1\n"), 0),
        ["KEPT", "5"]
    );
}
