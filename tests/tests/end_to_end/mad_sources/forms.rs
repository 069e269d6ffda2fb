//! MIT's additions to the language, and programs that lack some of their routines.

use relict_tests::{Folder, Outcome, cargo, scratch};

use super::{cards, said};

const OPERATORS: &str = "
           DEFINE BINARY OPERATOR .REM., PRECEDENCE SAME AS *
           MODE STRUCTURE 1 .REM. 1 TO 1
       JMP     *+1,AC,*+2
       STO     T
       CLA     A
       LRS     35
       DVP     B
       OUT     AC
       END
           DEFINE BINARY OPERATOR .MAX., PRECEDENCE LOWER THAN +
           MODE STRUCTURE 0 .MAX. 0 TO 0
       CLA     A
       LDQ     B
       TLQ     LOC+2
       XCA
       OUT     AC
       END
           MODE STRUCTURE 5 = 1, SAME SEQUENCE AS 1 = 1
           MODE STRUCTURE 5 + 5 TO 1, SAME SEQUENCE AS 1*1
";

#[test]
fn the_additions_run() {
    let main = cards(
        "N'R; I'E OPS; F'T X; MODE NUMBER 5 P; F'E W; D'N V(5); B'N ODD.;
         V'S V(1)...V(5) = 7; V'S FEW = $'W'I3*$;
         P'T $5I3*$, V(1)...V(5);
         ZERO.(V(2)...V(3)); SPRAY.(4, V(5), N); LAST.(V(4)...V(5));
         P'T $6I3*$, V(5)...V(1), N;
         W = 3; P'T FEW, (I = 1, 1, I .G. 2, I, (J = I, 1, J .G. 2, J*10));
         P'T $2K13*$, 14K .A. 6 .V. 1 .LS. 3, .N. 0 .RS. 33;
         P'T $2K13*$, (-1) .RS. 35, -1 .RS. 35;
         X = 1. + 2. .MAX. 2.5; P = 6; N = X;
         P'T $3I3*$, 1 + 17 .REM. 5, N, P + P;
         T'H KIND, F'F I = 1, 2, 3;
         W'R I .E. 1; N = 10; O'R ODD.(I); N = 30; O'E; N = 20; E'L;
         KIND: P'T $I3*$, N;
         W'R EVEN.(4) .AND. FOURS.(8), P'T $I3*$, DOWN.(3);
         I'N ODD.(K) = K .A. 1 .E. 1; I'N EVEN.(K) = .NOT. ODD.(K); I'N FOURS.(K) = EVEN.(K/2);
         I'N (K); E'O LAST.; K = 9; F'N; E'N;
         I'N (K); E'O DOWN.; N = 0; I = K;
         KIND: N = N + I; I = I - 1; W'R I .G. 0, T'O KIND; F'N N; E'N; E'M",
    );
    let folder = Folder::with([("main.mad", &*main), ("ops.mad", OPERATORS)]);
    let outcome = folder.relict("run --dialect ctss main.mad", "");
    let expected = "  7  7  7  7  7
  4  9  0  0  7  4
  1 10 20
  2 20
 000000000014 000000000007
 000000000001 400000000000
  3  3 36
 10
 20
 30
  6
";
    assert_eq!(outcome.exits(0), expected);
}

#[test]
fn missing_routines_are_named_at_once_or_left_to_be_supplied() {
    let main = cards("PRINT COMMENT $BEFORE$; OPEN.($R$, N); WHENEVER N .G. 0., CHNCOM.(0); E'M");
    let folder = Folder::with([("main.mad", &main)]);
    let refused = folder.relict("run --dialect ctss main.mad", "");
    assert_eq!(refused.exits(1), "");
    for name in ["OPEN", "CHNCOM"] {
        assert!(refused.errors.contains(&format!("error: the function {name}. is neither")));
    }

    folder.relict("translate --dialect ctss main.mad -o project", "").exits(0);
    assert_eq!(folder.read("project/src/main.rs").matches("// TO BE SUPPLIED: ").count(), 2);
    let mut run = cargo();
    run.args(["run", "--quiet", "--offline", "--target-dir"]).arg(scratch("projects"));
    let outcome = Outcome::of(run.current_dir(folder.path("project")), "");
    assert!(!outcome.errors.contains("warning"), "{}", outcome.errors);
    assert_eq!(outcome.exits(3), "BEFORE\n");
    assert!(outcome.errors.contains("the function OPEN. is neither"), "{}", outcome.errors);
}

#[test]
fn a_sequence_that_needs_an_index_register_is_named() {
    let operator = OPERATORS.replace("LRS     35", "LXA     A,4");
    assert_eq!(
        said(&[&(operator + &cards("PRINT RESULTS 7 .REM. 2; END OF PROGRAM"))]),
        ["7: the sequence of .REM. cannot be translated: \
          LXA A,4 needs more of the machine than its arithmetic"]
    );
}
