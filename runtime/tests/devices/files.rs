//! No file of the user's is lost.

use std::fs;

use relict_runtime::Program;
use relict_runtime::flow::Stop;

use crate::program;

/// Punches its cards, and fails at one that says `FAIL`.
const COPIER: Program = program(|devices| {
    while let Some(line) = devices.read_document(1)? {
        if line.text == "FAIL" {
            return Err(Stop::fault("as asked"));
        }
        devices.punch_card(&line.text)?;
    }
    Ok(())
});

#[test]
fn old_contents_outlast_a_run_that_fails() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cards");
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).ok();
    let run = |cards: &str| COPIER.job().input(cards).punch_file(&path).run();
    fs::write(&path, "OLD AND LONG\n").unwrap();
    fs::write(folder.path().join("cards.bak"), "MINE").unwrap();

    run("FAIL").unwrap_err();
    assert_eq!((read("cards").unwrap().as_str(), read("cards.bak2")), ("OLD AND LONG\n", None));

    assert!(run("NEW\nFAIL").unwrap_err().output().console().contains("cards.bak2"));
    let contents = ["cards", "cards.bak", "cards.bak2"].map(|name| read(name).unwrap());
    assert_eq!(contents, ["NEW\n", "MINE", "OLD AND LONG\n"]);

    run("NEWER").unwrap();
    assert_eq!((read("cards").unwrap().as_str(), read("cards.bak3")), ("NEWER\n", None));
}

#[test]
fn a_file_cannot_be_both_read_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data");
    fs::write(&path, "A\n").unwrap();
    let job = COPIER.job().input_file(1, &path).punch_file(folder.path().join("./data"));
    assert!(job.run().unwrap_err().message().contains("could be overwritten"));
    assert_eq!(COPIER.job().input_file(1, &path).run().unwrap().punched(), "A\n");
}

#[test]
fn an_unusable_file_is_named_before_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("absent/file");
    let unread = COPIER.job().input_file(2, &path).run().unwrap_err();
    assert!(unread.to_string().starts_with(&format!("error: cannot read {}", path.display())));
    assert!(
        COPIER.job().punch_file(&path).run().unwrap_err().message().starts_with("cannot write")
    );
}
