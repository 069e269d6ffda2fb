//! What is rejected, and the shape of what is not. The programs that run are in `tests/`.

use crate::{Diagnostic, Language, Severity, Source, Translator};

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let source = Source::new("test.mathmatic", text);
    Translator::new().check([source]).unwrap_or_else(|rejected| rejected.diagnostics().to_vec())
}

fn rust(text: &str) -> String {
    Translator::new().translate([Source::new("test.mathmatic", text)]).unwrap().module().into()
}

/// Asserts that `text` gets one diagnostic, and gives it.
fn only(text: &str, number: Option<u32>, message: &str) -> Diagnostic {
    let found = diagnostics(text);
    let [diagnostic] = &found[..] else { panic!("{text}\ngave {found:#?}") };
    assert!(diagnostic.message().contains(message), "{text}\n{diagnostic}");
    assert_eq!(diagnostic.fault_number(), number, "{text}\n{diagnostic}");
    diagnostic.clone()
}

fn around(sentence: &str) -> String {
    format!("(1) READ A B .\n{sentence}\n(800) CONTAIN V(4) STORAGE V .\n(900) STOP .\n")
}

fn numbered(count: u32, text: impl Fn(u32) -> String) -> String {
    (2..count + 2)
        .map(|number| format!("({number}) {} .", text(number)))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_numbered_print_outs_are_errors() {
    only("X = 1 .\n(2) STOP .", Some(1), "must begin with its number");
    for (sentence, number, message) in [
        ("(2 X = 1 .", 2, "no right parenthesis"),
        ("X = 1 .", 5, "must begin with its number"),
        ("(2) X = .5 .", 5, "end the sentence"),
        ("(1) X = 1 .", 6, "sentence 1 follows sentence 1"),
        ("(1000) X = 1 .", 6, "from 1 to 999"),
        ("(2) EXECTE SENTENCE 1 .", 7, "`EXECTE`"),
        ("(2) X = CSS A .", 8, "`CSS` is not a functional call word"),
        ("(2) X = 5A .", 8, "`5A` is not a number"),
        ("(2) X = 0.5EXP A .", 10, "`0.5EXP` is not a number"),
        ("(2) 3 = A .", 11, "must be a variable"),
        ("(2) X = (A+B .", 12, "`)` is missing"),
        ("(2) X = A+B) .", 12, "closes none"),
        ("(2) X = |A+B .", 13, "`|` is missing"),
        ("(2) IF |A > B JUMP TO SENTENCE 1 .", 13, "`|` is missing"),
        ("(2) THIRTEENCHARS = 1 .", 14, "more than 12"),
        ("(2) X = 3.14159265359 .", 14, "more than eleven"),
        ("(2) X = 2(A) .", 15, "cannot have subscripts"),
        ("(2) IF A > 2^3 JUMP TO SENTENCE 1 .", 16, "`2^3` is not in power of ten form"),
        ("(2) X = A^B .", 16, "POW takes a variable"),
        ("(2) COMPILER-1 .", 19, "no section called COMPILER-1"),
    ] {
        let error = only(&around(sentence), Some(number), message);
        assert_eq!((error.severity(), error.line()), (Severity::Error, 2), "{sentence}");
    }
    let directory = |entries: &str| format!("(1) STOP .\nDIRECTORY\n{entries}END DIRECTRY\n");
    only(&directory(&"1\n".repeat(100)), Some(20), "at most 99 entries");
    only(&directory("2^3\n"), Some(21), "`2^3` is neither");
}

#[test]
fn what_the_operator_could_pass_over_is_a_warning() {
    let crowded = numbered(9, |_| "WRITE EDIT A".into());
    for (sentence, number, message) in [
        ("(2)X = 1 .", Some(3), "a blank should follow"),
        ("(2) X=1 .", Some(4), "blanks should surround"),
        ("(2) X = V(5) .", None, "lies outside V"),
        ("(2) WRITE-ITEM V(5) .", None, "more of V"),
        ("(2) READ X Y STORAGE A . (3) READ Y STORAGE A .", None, "Y has another place"),
        ("(2) EXECUTE SENTENCE 2 .", None, "within its own range"),
        (&crowded, None, "shares servo 9"),
    ] {
        assert_eq!(only(&around(sentence), number, message).severity(), Severity::Warning);
    }
}

#[test]
fn the_later_phases_errors_name_their_cause() {
    for (sentence, message) in [
        ("(2) X = A+ .", "ends where a variable or a number should be"),
        ("(2) X = (A)B .", "`B` stands where an operation sign should be"),
        ("(2) X = 1\n(3) Y = 2 .", "this sentence has no end"),
        ("(2) X = Q .", "no sentence gives Q a value"),
        ("(2) X = V .", "V is an array"),
        ("(2) X = Q(1) .", "Q has subscripts, but no CONTAIN"),
        ("(2) X = V(1,1) .", "V has 2 subscripts here, not 1"),
        ("(2) X = A^(1/0) .", "over a positive integer"),
        ("(2) SIN = 1 .", "SIN is a functional call word"),
        ("(2) JUMP TO SENTENCE 7 .", "there is no sentence 7"),
        ("(2) IF A B JUMP TO SENTENCE 1 .", "one or two of the signs"),
        ("(2) VARY X 1 (1) 2 .", "ends where `SENTENCE` should be"),
        ("(2) VARY X Y 1 2 3 SENTENCE 800 .", "3 values do not make whole sets of 2"),
        ("(2) VARY X 1 A SENTENCE 800 .", "`A` stands where a number should be"),
        ("(2) VARY P Q R S 1 2 3 4 SENTENCE 800 .", "at most three variables"),
        ("(2) TYPE-IN V(1) .", "V cannot have subscripts"),
        ("(2) READ X SERVO 0 .", "a servo, 1 to 9 or -,"),
        ("(2) READ X STORAGE W .", "one letter but W"),
        ("(2) READ-ARRAY X(2) IF SENTINEL JUMP TO SENTENCE 1 .", "cannot have an IF SENTINEL"),
        ("(2) CONTAIN X(A) .", "a positive integer"),
        ("(2) CONTAIN X(1,1,1,1) .", "more than three subscripts"),
        ("(2) CONTAIN X(9,9,10) .", "more than 800 elements"),
        ("(2) CONTAIN X(800) . (3) CONTAIN Y(51) .", "exceed 1700 words"),
        ("(2) WRITE AND A .", "EDIT or CONVERT"),
        ("(2) WRITE CONVERT FOR UNIPRINTER A .", "cannot be in one sentence"),
        ("(2) CLOSE-OUTPUT SENTENCE 1 .", "not an output sentence"),
        ("(2) CLOSE-INPUT SENTENCE 800 .", "not an input sentence"),
        ("(2) COMPUTER .", "a dash and a label"),
        ("(2) COMPUTER-1 STORAGE A(3) .", "an even number of words"),
        (&format!("(2) WRITE{} .", " A".repeat(51)), "at most 50 variables"),
        (&format!("(2) X = A{} .", "+A".repeat(101)), "at most 100 operations"),
        (&format!("(2) X = {}A .", "(".repeat(5000)), "at most 100 deep"),
        (&numbered(8, |n| format!("READ-ARRAY X{n}(1) SERVO 2")), "at most 7 READ-ARRAY"),
        (&numbered(40, |_| "WRITE A SERVO 2".into()), "at most 40 input"),
        (&numbered(101, |_| "EXECUTE SENTENCE 1".into()), "at most 100 VARY and EXECUTE"),
        (&numbered(9, |_| "WRITE A".into()), "all 9 servos are in use"),
    ] {
        let error = only(&around(sentence), None, message);
        assert_eq!((error.severity(), error.line()), (Severity::Error, 2), "{sentence}");
    }
    only("", None, "the source is empty");
    only("(1) STOP.", None, "the last sentence has no end");
    only("(1) STOP .\n(2) IGNORE .", None, "STOP must be the last sentence");
    only("(1) STOP .\nTHE END", None, "does not begin a section");
    only("(1) STOP .\nDIRECTORY\nEND DIRECTORY", None, "has no `END DIRECTRY`");
}

#[test]
fn crossed_ranges_and_clashing_shapes_are_warned_of() {
    let loops = |outer, inner| {
        around(&format!(
            "(2) VARY I 1 (1) 2 SENTENCES 3 THRU {outer} . \
             (3) VARY J 1 (1) 2 SENTENCES 4 THRU {inner} . (4) IGNORE . (5) IGNORE ."
        ))
    };
    only(&loops(4, 5), None, "overlaps that of sentence 2");
    let shapes = |other| around(&format!("(2) CONTAIN M(2,3) . (3) WRITE-ITEM M({other}) ."));
    only(&shapes("3,2"), None, "sentence 2 gives M another shape");
    for text in [loops(5, 4), loops(5, 5), shapes("1,3"), shapes("6")] {
        assert!(diagnostics(&text).is_empty(), "{text}");
    }
}

fn with_section(kind: &str, words: &str) -> String {
    let (words, ending) = words.split_once('/').unwrap_or((words, ""));
    let own = if kind == "COMPUTER" { "END OWN\n" } else { "" };
    let [words, ending] = [words, ending].map(|text| text.replace(',', "\n"));
    format!(
        "(1) {kind}-1 STORAGE T(4) .\n(2) PRINT-OUT X .\n(3) STOP .\nDIRECTORY\nX\nEND DIRECTRY\n\
         {kind}-1\n{words}\n{own}{ending}\nEND {kind}\n"
    )
}

#[test]
fn mistakes_in_sections_are_named() {
    for (kind, words, message) in [
        ("COMPILER", "AAOW01W01W01", "`AAO` is not an ARITH-MATIC call word; is its O"),
        ("COMPILER", "AA0W01W01T03", "`T03` is neither"),
        ("COMPILER", "AA0W01W01T04", "STORAGE T, which has only 4 words"),
        ("COMPILER", "AA0W01W01B00", "no sentence has a STORAGE B"),
        ("COMPILER", "AA0W01W02W01", "no entry W02"),
        ("COMPILER", "GPNW01001W01", "from 002 to 999"),
        ("COMPILER", "GMMT00003T00", "an even number of words"),
        ("COMPILER", "GMO0X1002T00", "one of H, L"),
        ("COMPILER", "GMS000002T00", "a servo is 1 to 9"),
        ("COMPILER", "GTHW1B001T00", "no other form of it is known"),
        ("COMPILER", "U00000000000", "a word 01CN must follow"),
        ("COMPILER", "U00000000000,01CN00M001", "ends at M000"),
        ("COMPILER", "U00000000000,01CN000009", "there is no sentence 9"),
        ("COMPILER", "JTC000000000,01CN00M000,02CN00M000", "must name an R00"),
        ("COMPUTER", "BFW001000000", "`BFW001` is not a known C-10 order"),
        ("COMPUTER", "B00123000000", "absolute addresses are not known"),
        ("COMPUTER", "U0M001000000", "in the right half"),
        ("COMPUTER", "B0M002000000", "the section ends at M001"),
        ("COMPUTER", "B000ST000000", "00ST needs STORAGE00001"),
        ("COMPUTER", "000000U001CN", "no word 01CN"),
        ("COMPUTER", "Y0T000000000", "word 9 of STORAGE T"),
        ("COMPUTER", "30T000000000", "word 59 of STORAGE T"),
        ("COMPUTER", "CONSTANTS002,A", "ends within its CONSTANTS"),
        ("COMPUTER", "B0W001<", "a character that the UNIVAC lacks"),
    ] {
        assert_eq!(only(&with_section(kind, words), None, message).severity(), Severity::Error);
    }
}

#[test]
fn only_code_that_rewrites_itself_is_obeyed() {
    for (words, obeyed) in [
        ("B0W001C0T000", false),
        ("B0W001U0M003,000000000000,H0M002A0M002", false),
        ("B0W001C0M002,000000000000", true),
        ("B0M001C0W001", true),
        ("R0M002000000,000000000000", true),
        ("000000U000ST/STORAGE00001", true),
    ] {
        assert_eq!(rust(&with_section("COMPUTER", words)).contains(".obey("), obeyed, "{words}");
    }
}

#[test]
fn a_range_becomes_a_function_unless_its_return_can_be_disturbed() {
    let problem = |fifth: &str| {
        let sentences =
            ["EXECUTE SENTENCES 4 THRU 6", "EXECUTE SENTENCES 4 THRU 6", "JUMP TO SENTENCE 8"];
        let rest = ["TYPE-IN X", fifth, "PRINT-OUT X", "TYPE-IN X", "STOP"];
        let all = (1..).zip(sentences.iter().chain(&rest));
        rust(&all.map(|(number, text)| format!("({number}) {text} .\n")).collect::<String>())
    };
    for (fifth, called) in [
        ("IF X > 0 JUMP TO SENTENCE 4", true),
        ("EXECUTE SENTENCE 7", true),
        ("IF X > 0 JUMP TO SENTENCE 7", false),
        ("EXECUTE SENTENCE 6", false),
    ] {
        assert_eq!(problem(fifth).contains("fn sentences_4_thru_6"), called, "{fifth}");
    }
}

#[test]
fn a_problem_is_known_by_its_sentence_numbers() {
    let language = |text| Translator::new().language_of(&Source::new("listing.txt", text));
    assert_eq!(language("\n (10a) x = 1 .\n(20) stop ."), Some(Language::Mathmatic));
    assert_ne!(language("(X) STOP"), Some(Language::Mathmatic));
}
