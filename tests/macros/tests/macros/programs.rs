//! Whole programs.

use std::fs::{self, File};
use std::thread;

use relict_macro_tests::SQUARE;
use relict_macros::{ema, mad};

#[test]
fn runs_share_nothing() {
    let run = |n: i64| thread::spawn(move || SQUARE.run(&format!("{n:5}\n")).unwrap());
    let runs: Vec<_> = (1..=16).map(|n| (n, run(n))).collect();
    for (n, run) in runs {
        assert_eq!(run.join().unwrap().page().trim(), (n * n).to_string());
    }
}

#[test]
#[rustfmt::skip]
fn a_snippet_need_not_count_columns() {
    let flush_left = mad!("INTEGER I
THROUGH LAST, FOR I = 1, 1, I .G. 2
LAST PRINT FORMAT F, I
VECTOR VALUES F = $1H ,I1*$
END OF PROGRAM");
    assert_eq!(flush_left.run("").unwrap().page(), "1\n2\n");

    let deep = mad!(r"
                                        R A REMARK, AND A LINE THAT RUNS FAR PAST COLUMN 72
                                        INTEGER N
                                        N = 1 + 2 + 3 + 4 + 5 + 6 + 7 + 8 + 9 + 10 + 11 + 12 + 13 + 14 + 15 + 16 + 17 + 18 +
                                       1 19 + 20
                                        READ FORMAT G, X
                                  SHOW  PRINT FORMAT F, N, X
                                        VECTOR VALUES F = $1H ,I3,F4.1*$
                                        VECTOR VALUES G = $F3.0*$
                                        END OF PROGRAM
                                        $DATA
                                          7
    ");
    assert_eq!(deep.run("").unwrap().page(), "210 7.0\n");
}

#[test]
fn a_fault_names_the_line_of_the_rust_file_and_carries_the_page() {
    let line = line!();
    let program = ema!(
        r"
        CHAPTER 0
           PRINT ('BEFORE')
           READ (X)
           PRINT (%SQ RT(X)) 1,1
           END
        CLOSE
        "
    );
    assert_eq!(program.run("4\n").unwrap().page().trim_end(), "BEFORE 2.0");
    let fault = program.run("-4\n").unwrap_err();
    assert_eq!((fault.file(), fault.line()), (Some(file!()), Some(line + 6)));
    assert_eq!((fault.number(), fault.output().page().trim_end()), (Some(33), "BEFORE"));
    let _: &dyn std::error::Error = &fault;
}

#[test]
fn dialect_tapes_and_streams_can_be_chosen() {
    let program = mad!(
        r"
        INTEGER N
        READ BCD TAPE 2, IN, N
        PRINT FORMAT OUT, N + 1
        VECTOR VALUES IN = $I2*$
        VECTOR VALUES OUT = $1H0,I2*$
        END OF PROGRAM
        ",
        dialect = ctss,
    );
    let folder = tempfile::tempdir().unwrap();
    let [tape, page] = ["tape.txt", "page.txt"].map(|name| folder.path().join(name));
    fs::write(&tape, "41\n").unwrap();
    let output = program.job().tape(2, tape).page_to(File::create(&page).unwrap()).run().unwrap();
    assert_eq!((output.page(), &*fs::read_to_string(page).unwrap()), ("", "042\n"));
}

#[test]
fn a_deep_expression_does_not_overflow_the_compilers_stack() {
    let output = include!(concat!(env!("OUT_DIR"), "/deep.rs")).run("").unwrap();
    assert!(output.page().contains("1.000"), "{}", output.page());
}
