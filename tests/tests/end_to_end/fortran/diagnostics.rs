//! Each slip gets one message, on its own line.

use relict::{Severity, Source, Translator};

use super::deck;

fn check(extension: &str, severity: Severity, rows: &[(&str, u32, &str)]) {
    for (statements, line, message) in rows {
        let text =
            if statements.starts_with('@') { statements.to_string() } else { deck(statements) };
        let found = Translator::new()
            .translate_on_large_stack(&[Source::new(format!("a.{extension}"), text)])
            .map(|it| it.warnings().to_vec());
        assert_eq!(found.is_err(), severity == Severity::Error, "{statements}: {found:?}");
        let found = found.unwrap_or_else(|rejected| rejected.diagnostics().to_vec());
        let found: Vec<_> = found.iter().filter(|it| it.severity() == severity).collect();
        let is_right = matches!(found[..], [only] if only.line() == *line && only.to_string().contains(message));
        assert!(is_right, "{statements}: {found:#?}");
    }
}

#[test]
fn fortran_ii_rejects_what_came_later() {
    check(
        "f2",
        Severity::Error,
        &[
            ("X = 1. + I", 1, "cannot mix integer and floating"),
            ("I = 2**X", 1, "cannot mix integer and floating"),
            ("INTEGER X", 1, "FORTRAN II has no INTEGER statement"),
            ("IF (X) GO TO 1; 1:STOP", 1, "no logical IF"),
            ("WRITE (6,1); 1:FORMAT (1X)", 1, "--lang fortran5"),
            ("COMMON /B/ X", 1, "no named COMMON"),
            ("D:X = 1.", 1, "relict lift"),
            ("B:X = 8", 1, "of 0 to 7"),
            ("I = 131072", 1, "too large"),
            ("DIMENSION A(2,2,2,2)", 1, "at most 3 dimensions"),
            ("DO 1 I = 5, 1, -1; 1:CONTINUE", 1, "cannot count down"),
            ("PRINT 1; 1:FORMAT (G9.2)", 2, "stray G"),
            ("STOP; SUBROUTINE S; END", 2, "has no END"),
        ],
    );
}

#[test]
fn slips_in_fortran_v_are_named() {
    check(
        "f5",
        Severity::Error,
        &[
            ("DIMENSOIN A(3)", 1, "is it DIMENSION?"),
            ("X = (1 + 2", 1, "not closed"),
            ("X = 1 +", 1, "the statement ends where"),
            ("PRINT 1; 1:FORMAT (9H SHORT)", 2, "H field may have the wrong count"),
            ("X = 'OPEN", 1, "quote is not closed"),
            ("X = 'SEVEN!!'", 1, "longer than the 6 characters"),
            ("IF (X .GT. 0) THEN", 1, "THEN is from a later FORTRAN"),
            ("PRINT *, X", 1, "FORMAT ( )"),
            ("COMPILER (FLD=ABS)", 1, "options of COMPILER"),
            ("GO TO 7", 1, "no statement has the label 7"),
            ("1:STOP; 1:STOP", 2, "line 1 has the label 1 too"),
            ("GO TO 1; 1:FORMAT (1X)", 1, "is a FORMAT"),
            ("DO 1 I=1,2; DO 2 J=1,2; 1:X=1; 2:X=2", 2, "after the DO round it"),
            ("DO 1 X=1,2; 1:CONTINUE", 1, "index of a DO"),
            ("X = 1; A(1) = 2", 2, "A is not an array"),
            ("DIMENSION A(2,2); A(1,1,1) = 0", 2, "A takes 2 subscripts"),
            ("DIMENSION A(N)", 1, "constant dimensions"),
            ("LOGICAL L; X = L + 1", 2, "LOGICAL value cannot be used as a number"),
            ("X = (1.,0.)*1D0", 1, "cannot be mixed"),
            ("X = ATAN2(1.)", 1, "ATAN2 takes 2 arguments"),
            ("X = 1E39", 1, "too large"),
            ("COMMON A; DIMENSION B(2); EQUIVALENCE (A, B(2))", 1, "before its first word"),
            ("DIMENSION B(2); EQUIVALENCE (A,B(1)), (A,B(2))", 2, "puts B elsewhere"),
            ("DATA X /1., 2./", 1, "no variable left"),
            ("DEFINE A = A + 1; X = A", 2, "at most 400 deep"),
            ("DEFINE A = A; X = A", 2, "defined by itself"),
            ("F(X) = F(X)", 1, "before its definition is complete"),
            ("CALL S(1); END; SUBROUTINE S(I,J)", 1, "S takes 2 arguments, and is given 1"),
            ("SUBROUTINE S(X,*); RETURN 1", 2, "counts all the arguments"),
            ("STOP; END; STOP; END", 3, "second main program"),
            ("INCLUDE NONE", 1, "no procedure NONE"),
            ("@PDP\nA PROC\n      INCLUDE A\n END\n@FOR\n      INCLUDE A", 3, "includes itself"),
            ("@FOR\n      STOP\n@XQT\n@XQT", 4, "only once"),
        ],
    );
}

#[test]
fn what_is_doubtful_is_warned_of() {
    check(
        "f2",
        Severity::Warning,
        &[
            (
                "DIMENSION A(2); READ 1, A; 1:FORMAT (F5.0)",
                2,
                "the library of 1959 went the other way",
            ),
            ("X = SQRTF(2)", 1, "takes its bits as REAL"),
            ("DIMENSION COEF(2)", 1, "took COEF for a function"),
            ("X = SQRT(2.)", 1, "SQRT is a function of FORTRAN V"),
        ],
    );
    check(
        "f5",
        Severity::Warning,
        &[
            ("TOTAL = 1; X = T0TAL", 2, "T0TAL is used, but nothing sets it"),
            ("CALL S(1); END; SUBROUTINE S(X)", 1, "takes its bits as REAL"),
            ("FUNCTION F(X); Y = X", 1, "nothing gives F its value"),
            ("DATA X, Y /1./", 1, "values run out in Y"),
            (&format!("X = 1{}+ 2", " ".repeat(61)), 1, "follows column 72"),
        ],
    );
}
