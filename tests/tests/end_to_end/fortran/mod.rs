//! FORTRAN II and FORTRAN V, and the way from one to the other.

mod diagnostics;
mod lift;

use std::process::Command;

use relict::{Language, Severity, Source, Storage, Translator};
use relict_tests::Outcome;

use crate::batch::Batch;

const LANGUAGE_II: &str = include_str!("language.f2");
const LANGUAGE_V: &str = include_str!("language.f5");

/// The cards for statements that have `;` between them. A label or a mark comes before a colon.
fn deck(statements: &str) -> String {
    let card = |statement: &str| {
        let (start, text) = statement.trim().split_once(':').unwrap_or(("", statement.trim()));
        format!("{start:6}{text}\n")
    };
    statements.split(';').map(card).collect()
}

/// Compiles programs together, and runs each without cards.
fn run_all<const N: usize>(programs: [(Translator, Source); N]) -> [Outcome; N] {
    let translated = programs.map(|(translator, source)| {
        (source.name().into(), translator.complete().translate([source]).unwrap())
    });
    let folder = Batch(translated.into()).build();
    std::array::from_fn(|it| {
        Outcome::of(Command::new(folder.path("main")).env("PROGRAM", it.to_string()), "")
    })
}

fn plain(name: &str, text: &str) -> (Translator, Source) {
    (Translator::new(), Source::new(name, text))
}

fn in_core(name: &str, text: &str) -> (Translator, Source) {
    (Translator::new().storage(Storage::Core), Source::new(name, text))
}

const PAGE_II: &str = "\
ORDER       9    3
CALLS    -1.5 -1.0  4.0 32.0  2.2
BITS    707070707070  707000000007
 WORD 
TAPE       34   12
BACK     32.0  4.0
COMMON    9    3
";

fn trimmed(page: &str) -> Vec<&str> {
    page.lines().map(str::trim_end).collect()
}

#[test]
fn every_construct_gives_its_value_in_either_storage() {
    let drums = "DIMENSION A(3); DO 1 I=1,3; 1:A(I) = 10*I; WRITE DRUM 2, 100, A(1), A(2), A(3)
        ; J = 101; READ DRUM 2, J, X, Y; PRINT 2, X, Y; 2:FORMAT (2F5.0); PAUSE 17";
    let [five, five_in_core, two, two_in_core, drums, lost] = run_all([
        plain("a.f5", LANGUAGE_V),
        in_core("a.f5", LANGUAGE_V),
        plain("a.f2", LANGUAGE_II),
        in_core("a.f2", LANGUAGE_II),
        plain("a.f2", &deck(drums)),
        plain("a.f5", &deck("N = 3; WRITE (N,1); 1:FORMAT (2H A)")),
    ]);
    assert_eq!([five.exits(0), five_in_core.exits(0)], [" 53 CHECKS\n"; 2]);
    assert_eq!(
        [trimmed(two.exits(0)), trimmed(two_in_core.exits(0))],
        [trimmed(PAGE_II), trimmed(PAGE_II)]
    );
    assert_eq!(drums.exits(0), " 20.  30.\n");
    assert_eq!(drums.errors, "PAUSE 17\n");
    assert_eq!((lost.exits(0), &*five.errors), ("", ""));
    assert!(lost.errors.contains("--tape 3=FILE keeps them"), "{}", lost.errors);
}

#[test]
fn a_fault_names_its_line_and_its_cause() {
    let faults = [
        (
            "DIMENSION A(3,4); I = 5; A(1,I) = 0",
            3,
            "element 13 lies outside the storage of A (3,4)",
        ),
        ("I = 0; J = 1/I", 2, "divided by zero"),
        ("X = 1E30; X = X*X", 2, "too large"),
        ("X = -1; X = SQRT(X)", 2, "square root of a negative"),
        ("K = 3; GO TO (1,1), K; 1:STOP", 2, "not from 1 to 2"),
        ("K = 9; GO TO K, (1); 1:STOP", 2, "K has not been assigned a label"),
        ("READ (3) X", 1, "tape 3 is read but it is blank"),
        ("LOGICAL L; K = 'A'; DECODE (6,1,K) L; 1:FORMAT (A6)", 3, "the field A6 cannot read"),
        (
            "CALL S(2); END; SUBROUTINE S(N); IF (N.GT.0) CALL S(N-1)",
            3,
            "would not return to its caller",
        ),
        (
            "EXTERNAL S; CALL T(S); END; SUBROUTINE T(F); CALL F(1); END; SUBROUTINE S",
            5,
            "F does not stand for",
        ),
    ];
    let outcomes = run_all(faults.map(|(statements, ..)| plain("a.f5", &deck(statements))));
    for (outcome, (statements, line, cause)) in outcomes.iter().zip(faults) {
        outcome.exits(3);
        let errors = &outcome.errors;
        assert!(
            errors.contains(&format!("a.f5:{line}")) && errors.contains(cause),
            "{statements}: {errors}"
        );
    }
}

#[test]
fn the_version_is_told_by_the_statements_of_all_the_files() {
    let neutral = "SUBROUTINE S; RETURN; END";
    for (files, expected) in [
        (&["X = SQRTF(2.); END"][..], "FORTRAN II, since it has the function SQRTF"),
        (&["PRINT 1; 1:FORMAT (7H(A.EQ.B)"], "FORTRAN II, since it has no END"),
        (&["B:X = 77; END"], "FORTRAN II, since it has a letter in column 1"),
        (&["REALS = 1; READ TAPE 3, X; END"], "FORTRAN II, since it has this statement"),
        (&["READ TAPE 3, X; IF (X.GT.0) STOP; END"], "FORTRAN V, since it has a logical"),
        (&[neutral], "FORTRAN V, since nothing in it"),
        (&[neutral, "CALL S; END (2,2,2,2,2)"], "FORTRAN II, since it has this statement"),
    ] {
        let sources =
            files.iter().zip(["a.f", "B.FOR"]).map(|(text, name)| Source::new(name, deck(text)));
        let found = Translator::new().check(sources).unwrap();
        let notes: Vec<_> = found.iter().filter(|it| it.severity() == Severity::Note).collect();
        assert!(
            matches!(notes[..], [note] if note.message().contains(expected)),
            "{files:?}: {notes:?}"
        );
    }
    let named = Translator::new().language(Language::Fortran2);
    assert_eq!(named.check([Source::new("a.ftn", deck(neutral))]).unwrap(), []);
}

#[test]
fn cards_may_be_typed_with_tabs_or_indented() {
    let rust = |text: &str| {
        Translator::new().translate([Source::new("a.f5", text)]).unwrap().module().to_owned()
    };
    let cards =
        "C     SUM\n   10 READ 20, A,\n     1 B\n   20 FORMAT (2F5.1)\n      GO TO 10\n      END\n";
    let tabs = "C\tSUM\n10\tread 20, a,\n\t1b\n20\tformat (2f5.1)\n\tgo to 10\n\tend\n";
    assert_eq!(rust(tabs).replace("//  ", "// "), rust(cards));
    for margin in [1, 2, 4, 8] {
        let indent =
            |text: &str| text.lines().map(|it| format!("{:margin$}{it}\n", "")).collect::<String>();
        assert_eq!(rust(&indent(cards)), rust(cards));
        assert_eq!(rust(&indent(&cards[10..])), rust(&cards[10..]));
    }
}

#[test]
fn samples_read_like_their_sources() {
    for name in ["fortran2/heated_plate.f2", "fortran5/romberg.f5"] {
        let text = std::fs::read(relict_tests::root().join("samples").join(name)).unwrap();
        let translation = Translator::new().translate([Source::new(name, text)]).unwrap();
        insta::assert_snapshot!(&name[9..name.len() - 3], translation.module(), name);
    }
}
