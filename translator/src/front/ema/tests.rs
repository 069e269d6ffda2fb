//! What is rejected, and the shape of what is not. The programs that run are in `tests/`.

use crate::{Diagnostic, Severity, Source, Translator};

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let checked = Translator::new().check([Source::new("test.ema", text)]);
    checked.unwrap_or_else(|rejected| rejected.diagnostics().to_vec())
}

fn rust(text: &str) -> String {
    Translator::new().translate([Source::new("test.ema", text)]).unwrap().module().into()
}

/// A program whose fourth line begins `lines`. In tests a semicolon ends a line.
fn chapter(lines: &str) -> String {
    format!("AUXILIARY (0, 9);CHAPTER 0;A -> 9;{lines};1) END;CLOSE").replace(';', "\n")
}

/// Asserts that `text` has one fault, and gives it.
fn fault(text: &str, number: u32, message: &str) -> Diagnostic {
    let text = text.replace(';', "\n");
    let found = diagnostics(&text);
    let [diagnostic] = &found[..] else { panic!("{text}\ngave {found:#?}") };
    assert_eq!(diagnostic.fault_number(), Some(number), "{text}\n{diagnostic}");
    assert!(diagnostic.message().contains(message), "{text}\n{diagnostic}");
    diagnostic.clone()
}

#[test]
fn a_faulty_line_has_the_manuals_number() {
    for (line, number, message) in [
        ("JUMP 7", 2, "label 7 is not set in CHAPTER 0"),
        ("128) X = 1", 3, "0 to 127"),
        ("B - X", 4, "set directive"),
        ("I -> 5", 4, "set directive"),
        ("X = BI", 5, "main variables B"),
        ("PRESERVE INDICES (I, 0)", 5, "INDEX STORES"),
        ("PRNT (X)", 8, "is PRINT meant?"),
        ("VARIABLES 3", 9, "no CHAPTER 3"),
        ("JUMP I", 10, "a label"),
        ("JUMP (3)", 10, "an index"),
        ("RESTORE INDICES (R, 0)", 10, "cannot begin at R"),
        ("READ CH (X)", 10, "must be an index"),
        ("PRINT ('X", 10, "closing"),
        ("X = %SINH(Y)", 11, "%SINH"),
        ("X = %RADIUS(Y)", 11, "2 arguments"),
        ("X = 1 + %POLY(Y) A0, 2", 11, "whole right-hand side"),
        ("X = %RANDOM(2Y, 1)", 11, "from a variable"),
        ("X = %TABLE(1, 0)", 11, "not that of a table"),
        ("I = %CODE(XY)", 11, "CODE takes"),
        ("I = %OCTAL(18)", 11, "octal digit"),
        ("1 = %29 (1, 2, 3)", 11, "%29"),
        ("A(J/K) = Y + Z", 12, "one variable"),
        ("(I, X) = (1, 2)", 12, "an index and a variable"),
        ("JUMP 1, X", 13, "one of"),
        ("%8 (1, 2, 3, 4, 5, 6)", 14, "five"),
        ("X = (Y + 1]", 15, "`)`"),
        ("X = Y + 1)", 15, "closes none"),
        ("X = Y/A*B", 16, "divisor"),
        ("X = H/(A - 1.)(B + 1)", 16, "divisor"),
        ("X = Y @ 2", 17, "`@`"),
        ("X = Y * -Z", 18, "`-`"),
        ("X = (A, B) + Y/3", 18, "complex"),
        ("PRINT (N) ',0", 18, "`'`"),
        ("***T MT", 22, "***T"),
        ("X = .", 25, "badly formed"),
        ("X = 1&2.5", 25, "badly formed"),
        ("X = 10&200", 26, "too large"),
        ("REPEAT", 27, "no loop"),
        ("I = 1(1)5", 27, "no REPEAT"),
        ("MAIN 5", 28, "before the first chapter"),
    ] {
        assert_eq!(fault(&chapter(line), number, message).line(), 4, "{line}");
    }
    assert_eq!(fault(&chapter("1) X = 1"), 1, "set twice").line(), 5);
    fault(&chapter(&format!("X = {}1", "(".repeat(200))), 24, "128");
    fault(&chapter("LOOP, X = 1 %INC(1);REPEAT"), 18, "the line ends");
}

#[test]
fn a_faulty_job_has_the_manuals_number() {
    let program = "CHAPTER 0;END;CLOSE";
    for (before, number, message) in [
        ("OVERLAY (1, 1) C1, C0", 6, "C0"),
        ("PAGES 10", 7, "program description"),
        ("ROUTINE 1;VARIABLES 1;**", 9, "in a routine"),
        ("CHAPTER (2);CLOSE", 10, "a number"),
        ("PROGRAM (P);INPUT 1 = LP0", 10, "TR, CR"),
        ("MAIN 9999999", 19, "MAIN"),
        ("CHAPTER 1;ROUTINE 3;**", 28, "CHAPTER 1 has not been closed"),
        ("USE AUX (512) = ED", 29, "none are reserved"),
        ("CHAPTER 1;%10 (0, 1);CLOSE", 29, "none are reserved"),
        ("OUTPUT 1 = LP0", 32, "no PROGRAM"),
    ] {
        fault(&format!("{before};{program}"), number, message);
    }
    fault("X = A1;JUMP 3;END", 28, "outside any chapter");
    fault("CHAPTER 0;END;***Z", 23, "before the CLOSE");
    fault(&format!("{program};ROUTINE 1;**"), 28, "after the end");
    fault("ROUTINE 1;X = B1;**;CHAPTER 0;JUMPDOWN (R1);CLOSE", 5, "CHAPTER 0 has no set");
}

/// Section 5.2. What it says is obeyed or ignored is run by `check_list.ema`.
#[test]
fn the_check_list_rejects_what_belongs_to_other_dialects() {
    for (line, number, message) in [
        ("ALP", 8, "list processing"),
        ("ALP 3", 8, "list processing"),
        ("CORRECTION", 8, "Atlas"),
        ("CORRECTIONS", 8, "Atlas"),
        ("DELETE 3", 8, "Orion"),
        ("DELETE 3-1", 8, "Orion"),
        ("DELETE LINE 3", 8, "Atlas"),
        ("END OF CORRECTIONS", 8, "Atlas"),
        ("EXTRA CHAPTERS", 8, "Orion"),
        ("EXTRA ROUTINES", 8, "Orion"),
        ("JUMP 1, 3 SET", 13, "one of"),
        ("200 (I)", 20, "machine instructions"),
        ("105,543", 20, "machine instructions"),
        ("NEWCARD", 8, "1300 MAC"),
        ("NEWLINE N", 10, "in brackets"),
        ("SPACE N", 10, "in brackets"),
        ("ORION ROUTINE 2", 8, "Orion"),
        ("PRINT 'ALPHA'", 10, "1300 MAC"),
        ("PROGRAM - 2", 10, "1300 MAC"),
        ("PUNCH (X)", 10, "1300 MAC"),
        ("REPLACE LINE 15 BY", 8, "Atlas"),
        ("RMP", 8, "Mercury"),
        ("STOP 115 3", 10, "left over"),
        ("SUNVIC LOGGER", 8, "Mercury"),
        ("VARIABLES 0", 9, "chapter 0"),
        ("%2 (1) A0, 5", 11, "1300 MAC"),
    ] {
        fault(&chapter(line), number, message);
    }
}

#[test]
fn what_only_steered_the_compiler_is_accepted() {
    let job = "SHORTLIST (TP);SEND TO (ED, A(1).B(2));DUMP ON (MT, F(2));RUN;SEGMENTS (S);\
        PRIORITY 9;OVERLAY (2, 3) C1, R7, C1-1;COPY;LEADERS;OMIT COMMENTS;NO PAGING;EXTENDED DATA;\
        COMPACT DATA;MIXED SEGMENTS;ED DUMPS (D(1)) 2;FD DUMPS 2;AUXILIARY (-5, 5, 1);\
        CREATE AUX (512) = ED;OUTPUT 2 = CP0;INPUT 3 = FD1 (F(2).S(1).)/256;INPUT MT 0 (D(36));\
        OUTPUT MT 1 (E);CREATE MT 3 (D(37,14));CONTINUE;CHAPTER 0;JUMPDOWN (R7);END;CLOSE;\
        ***T TR/FIVE;ROUTINE 7;RETURN;****;COMPLETE";
    assert_eq!(diagnostics(&job.replace(';', "\n")), []);
}

#[test]
fn what_may_not_do_what_was_meant_gets_a_warning() {
    for (text, message) in [
        (chapter("ACROSS 2/5"), "no CHAPTER 5"),
        (chapter("X = 2 SQRT(Y)"), "SQ RT is a product"),
        (chapter("DOWN 2/0"), "no label 2"),
        (chapter("JUMPDOWN (R4)"), "ROUTINE 4"),
        (chapter("B -> 470"), "beyond MAIN 480"),
        (chapter("READ FROM (MT, F.S)"), "reads nothing"),
        (format!("USE AUX = ED (F)\n{}", chapter("")), "start as zero"),
    ] {
        let found = diagnostics(&text);
        let warns = |only: &Diagnostic| {
            only.severity() == Severity::Warning && only.message().contains(message)
        };
        assert!(matches!(&found[..], [only] if warns(only)), "{text}\ngave {found:#?}");
    }
}

#[test]
fn every_spelling_gives_the_same_rust() {
    let cards = [
        "CHAPTER 0",
        "£ -> 2",
        "1) X' = %SIN(£1) ! NOTE",
        "JUMP 1, X' >= £",
        "-> 1, I # 2",
        "END",
        "CLOSE",
    ];
    let printed =
        "chapter 0\nπ → 2\n1) x′ ≈ ψ sin[π1] | NOTE\njump 1, x′ ≥ $\n→ 1, i ≠ 2\nEnd\nclose";
    let numbered: Vec<String> =
        (1..).zip(cards).map(|(number, card)| format!("{card:72}DECK{number:04}")).collect();
    assert_eq!(rust(printed), rust(&cards.join("\n")));
    assert_eq!(rust(&numbered.join("\n")), rust(&cards.join("\n")));
}

#[test]
fn a_routine_is_copied_only_where_its_variables_differ() {
    let caller =
        |number, sets| format!("CHAPTER {number};{sets};1) JUMPDOWN (R1);JUMPDOWN (R2);UP;CLOSE;");
    let text = format!(
        "ROUTINE 1;X = 1;RETURN;**;ROUTINE 2;X = B0;RETURN;**;{}{}CHAPTER 0;DOWN 1/1;DOWN 1/2;END;CLOSE",
        caller(1, "B -> 1"),
        caller(2, "A -> 1;B -> 1"),
    );
    let module = rust(&text.replace(';', "\n"));
    for function in [
        "routine_1",
        "routine_2_in_chapter_1",
        "routine_2_in_chapter_2",
        "chapter_1",
        "chapter_2",
        "chapter_0",
    ] {
        assert!(module.contains(&format!("fn {function}(")), "{function} is not in\n{module}");
    }
    assert!(!module.contains("follow_labels") && !module.contains("jumpdown"), "{module}");
}

proptest::proptest! {
    /// Lines of a program that uses most of the grammar, cut and joined at random.
    #[test]
    fn damaged_text_is_rejected_or_translated(cuts in proptest::collection::vec((0..999_usize, 0..999_usize), 1..4)) {
        let whole = "ROUTINE 1;2) I) = J + 1);JUMP (I), A%MAX(A0, 1, 2) >= π′;UP LEVEL;RETURN;**;CHAPTER 0;A -> 9;\
            INDEX STORES 1;0) ((A1, B)) = 2((X, Y))/3&-2 ?;100) (U, V) = %LOG[(1, AI)];LOOP, K = 1 %INC(X) 9;\
            JUMPDOWN (R1/2);K = %TABLE(5, %CODE());PRINT ('→ !');REPEAT;ACROSS 0/0;5) LABELS 0) 100);CLOSE";
        let mut text: Vec<char> = whole.replace(';', "\n").chars().collect();
        for (from, to) in cuts {
            let moved = text.remove(from % text.len());
            text.insert(to % text.len(), moved);
        }
        let translated = Translator::new().translate([Source::new("test.ema", String::from_iter(text))]);
        if let Err(rejected) = translated {
            let mut errors = rejected.diagnostics().iter().filter(|found| found.severity() == Severity::Error);
            proptest::prop_assert!(errors.all(|error| error.fault_number().is_some()), "{}", rejected);
        }
    }
}
