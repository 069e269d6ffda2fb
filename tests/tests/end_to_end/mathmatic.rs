//! MATH-MATIC. Between them the programs in `mathmatic/` have every form of sentence, every
//! ARITH-MATIC operation and every C-10 order. Their results are model-derived from the manual.

use relict_tests::{Folder, Outcome};

macro_rules! text {
    ($name:literal) => {
        include_str!(concat!("mathmatic/", $name))
    };
}

fn folder(source: &str, typed: &str) -> Folder {
    Folder::with([("p.mathmatic", source), ("typed", typed)])
}

/// The page, and after it the console.
fn transcript(outcome: &Outcome) -> String {
    format!("{}--\n{}", outcome.exits(0), outcome.errors)
}

fn run(source: &str, typed: &str, data: &str) -> String {
    transcript(&folder(source, typed).relict("run p.mathmatic --console typed", data))
}

#[test]
fn equations_and_control_sentences() {
    let folder = folder(text!("control.mathmatic"), "-50000000000\n000000000000 -1\n");
    for storage in ["plain", "core"] {
        let outcome =
            folder.relict(&format!("run p.mathmatic --console typed --storage {storage}"), "");
        assert_eq!(transcript(&outcome), text!("control.out"));
    }
}

#[test]
fn input_and_output_sentences_on_text_and_on_images() {
    let data = "1 2 3 4\nZZZZZZZZZZZZ\n7 8 9 10 11 12\nZZZZZZZZZZZZ\n13\n";
    let folder = folder(text!("tapes.mathmatic"), "");
    let printed = folder.relict("run p.mathmatic", data);
    assert_eq!(transcript(&printed), text!("tapes.out"));

    folder.write("array.txt", ".001 -20 300 4000 50000 6");
    folder.write("items.txt", data);
    folder.relict("tape pack array.txt items.txt --items array,2,3,1 -o in.tap", "").exits(0);
    let mounted = "run p.mathmatic --tape 1=in.tap --tape 2=page.txt --tape 10=scratch.p7b";
    assert_eq!(folder.relict(mounted, "").exits(0), "");
    assert_eq!(folder.read("page.txt"), printed.page);
    assert!(folder.relict("tape print scratch.p7b", "").exits(0).starts_with(
        "020000000000 000000000001  010000000000 000000000001  040000000000 000000000001"
    ));
}

#[test]
fn arithmatic_operations() {
    assert_eq!(run(text!("arithmatic.mathmatic"), "2.5", "1 2 3 4"), text!("arithmatic.out"));
}

#[test]
fn orders_do_the_same_translated_and_obeyed() {
    let translated = text!("orders.mathmatic");
    let obeyed = translated.replace("\n900000000000", "\nR000ST900000");
    for (source, sections_obeyed) in [(translated, 0), (&obeyed, 2)] {
        let rust = folder(source, "").relict("translate p.mathmatic", "");
        assert_eq!(rust.exits(0).matches(".obey(").count(), sections_obeyed);
        assert_eq!(run(source, "HELLO", "1 2 3 4 5 ZZZZZZZZZZZZ 6"), text!("orders.out"));
    }
}

#[test]
fn code_steps_its_own_addresses_within_its_storage() {
    let outcome = folder(text!("stepping.mathmatic"), "").relict("run p.mathmatic", "");
    let values: Vec<_> = outcome.exits(3).split_whitespace().collect();
    assert_eq!(values, ["+16.000000000", "+9.0000000000", "+4.0000000000", "+1.0000000000"]);
    assert!(
        outcome.errors.contains("address 3002 lies outside the program's storage, in word M003")
    );
}

#[test]
fn a_run_error_names_its_number_and_sentence() {
    let folder = folder(text!("faults.mathmatic"), "");
    for (data, line, words) in [
        ("", 2, "fault 1: servo 1 has no more data"),
        ("10^60000000000 1 1 1 1 1 1", 3, "fault 1"),
        ("1 0 1 1 1 1 1", 4, "fault 2"),
        ("1 1 1.5707963268 1 1 1 1", 5, "fault 3"),
        ("1 1 1 0 1 1 1", 6, "fault 5"),
        ("1 1 1 1 -1 1 1", 7, "fault 6"),
        ("1 1 1 1 1 -1 1", 8, "fault 7"),
        ("1 1 1 1 1 1 5", 9, "V(5) lies outside"),
        ("1 1 1 1 1 1 0", 9, "element 0 of V, but arrays begin at 1"),
        ("1 1 1 1 1 1 1.5", 9, "not a whole number"),
        ("1 1 1 1 1 1 4", 11, "before CLOSE-OUTPUT AND REWIND"),
    ] {
        let outcome = folder.relict("run p.mathmatic", data);
        outcome.exits(3);
        let errors = outcome.errors;
        assert!(
            errors.contains(&format!("p.mathmatic:{line}:")) && errors.contains(words),
            "{errors}"
        );
    }
}
