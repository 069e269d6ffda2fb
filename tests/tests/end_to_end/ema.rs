//! Extended Mercury Autocode. The results of the programs in `ema/` are model-derived from the
//! manual.

use std::fs;

use relict_tests::{Folder, Outcome, root};

/// The text of a file in `ema/`, or nothing if there is none.
fn text(name: &str, extension: &str) -> String {
    let path = root().join("tests/tests/end_to_end/ema").join(name).with_extension(extension);
    fs::read_to_string(path).unwrap_or_default()
}

fn run(source: &str, options: &str, data: &str) -> Outcome {
    Folder::with([("p.ema", source)]).relict(&format!("run p.ema {options}"), data)
}

/// Asserts that a program's page is its `.out`, but for blank lines at the ends.
#[track_caller]
fn prints_its_page(name: &str, outcome: &Outcome, status: i32) {
    let expected = text(name, "out");
    assert_eq!(outcome.exits(status).trim_matches('\n'), expected.trim_matches('\n'), "{name}");
}

fn print_their_pages(names: &[&str]) {
    for name in names {
        prints_its_page(name, &run(&text(name, "ema"), "", &text(name, "data")), 0);
    }
}

#[test]
fn expressions_and_functions() {
    print_their_pages(&["suffix_or_product", "standard_functions", "index_arithmetic"]);
}

#[test]
fn loops_chapters_and_routines() {
    print_their_pages(&["cycles", "chapters_and_names", "routines_and_levels", "auxiliary_store"]);
}

#[test]
fn reading_and_printing() {
    print_their_pages(&["number_forms", "print_layouts", "query_printing", "label_trace"]);
}

#[test]
fn specialised_features() {
    print_their_pages(&[
        "matrix_instructions",
        "complex_roots",
        "random_properties",
        "scratch_tape",
    ]);
}

#[test]
fn the_check_list_is_obeyed() {
    let outcome = run(&text("check_list", "ema"), "", "");
    prints_its_page("check_list", &outcome, 0);
    assert_eq!(outcome.errors, "#LIST: HALTED:- 03\n#LIST: HALTED:- 07\n");
}

#[test]
fn subroutines_need_not_return_in_order() {
    for storage in ["--storage plain", "--storage core"] {
        let outcome = run(&text("control", "ema"), storage, "");
        prints_its_page("control", &outcome, 3);
        assert!(outcome.errors.contains("fault 12: I is not set to a label"), "{}", outcome.errors);
    }
}

#[test]
fn contexts_dumps_and_further_documents() {
    let folder = Folder::with([("p.ema", &*text("contexts", "ema")), ("second", "41\n")]);
    let outcome = folder.relict("run p.ema --input 2=second --output 2=punched", "");
    prints_its_page("contexts", &outcome, 3);
    assert_eq!(folder.read("punched"), " 42   84  \n");
    assert!(outcome.errors.contains("A(-1) lies outside"), "{}", outcome.errors);
}

#[test]
fn a_traced_overflow_is_found_at_the_next_read_and_has_a_post_mortem() {
    let source = "COMPILE TRACE\nCHAPTER 0\n1) READ (A)\nN = N + 1\nX' = AA\nJUMP 1\nCLOSE\n";
    let outcome = run(source, "", "2  1&39  3\n");
    assert_eq!(outcome.exits(3), "L1 L1 L1\n");
    let post_mortem = "T' = 14\nN  = 2\nX' = *****\nA  = 1.0000000000&  39\nL1 L1 L1\n";
    assert!(outcome.errors.starts_with(post_mortem), "{}", outcome.errors);
    assert!(outcome.errors.contains("p.ema:5: run-time fault 34"), "{}", outcome.errors);
}

#[test]
fn faults_of_control_have_the_manuals_numbers() {
    let source = "DEPTH 2;CHAPTER 1;VARIABLES 2;1) UP;CLOSE;CHAPTER 2;VARIABLES 1;CLOSE;\
        CHAPTER 3;1) DOWN 1/3;2) X = 1/0;CLOSE;CHAPTER 0;READ (N);K) = N);JUMP (K);\
        1) DOWN 1/1;2) ACROSS 9/3;3) ACROSS 1/4;4) DOWN 1/3;5) UP;6) RETURN;7) END AUX SEQ;\
        8) DOWN 2/3;9) X = 1;10) 1.5;100) END;CLOSE";
    let folder = Folder::with([("p.ema", source.replace(';', "\n"))]);
    for (label, fault) in (1..).zip([14, 13, 60, 53, 55, 55, 12, 36, 12, 12, 12]) {
        let outcome = folder.relict("run p.ema", &format!("{label}\n"));
        outcome.exits(3);
        let last = outcome.errors.lines().last().unwrap();
        assert!(last.contains(&format!("fault {fault}:")), "label {label}: {last}");
    }
}
