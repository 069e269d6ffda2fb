//! The cache, as the command uses it. `cargo xtask install` tries one that is quite empty.

use std::fs;
use std::path::PathBuf;

use relict_tests::{Folder, Outcome, scratch};

use crate::command::SQUARES;

/// A folder with a program, and a cache that holds only runtimes.
fn folder() -> Folder {
    let folder = Folder::with([("squares.mad", SQUARES), ("cache/programs/mine.mad", "")]);
    folder.relict("run squares.mad", "").exits(0);
    for runtime in entries(scratch("relict-cache"), "relict-runtime-") {
        let copy = folder.path("cache").join(runtime.file_name().unwrap());
        fs::create_dir(&copy).unwrap();
        for file in entries(runtime, "") {
            fs::copy(&file, copy.join(file.file_name().unwrap())).unwrap();
        }
    }
    folder
}

fn entries(folder: PathBuf, prefix: &str) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).unwrap().map(Result::unwrap);
    all.filter(|it| it.file_name().to_string_lossy().starts_with(prefix))
        .map(|it| it.path())
        .collect()
}

#[test]
fn a_program_is_compiled_again_only_if_it_is_damaged() {
    let folder = folder();
    let relict = |arguments: &str, rustc: Option<&str>| {
        let mut command = folder.command(arguments);
        command.env("RELICT_CACHE", "cache").envs(rustc.map(|rustc| ("RUSTC", rustc)));
        Outcome::of(&mut command, "    3\n")
    };
    assert_eq!(relict("run squares.mad", None).exits(0), "       9\n");
    assert_eq!(relict("run squares.mad", Some("absent")).exits(0), "       9\n");

    let [entry] = &entries(folder.path("cache"), "relict-program-")[..] else { panic!("not one") };
    // A shell would take an empty file for a script that succeeds.
    fs::write(&entries(entry.clone(), "program")[0], "").unwrap();
    assert!(relict("run squares.mad", Some("absent")).errors.contains("needs Rust 1."));
    assert_eq!(relict("run squares.mad", None).exits(0), "       9\n");

    assert!(relict("cache path", None).exits(0).ends_with("cache\n"));
    relict("cache clear", None).exits(0);
    assert_eq!(entries(folder.path("cache"), ""), [folder.path("cache").join("programs")]);
    assert_eq!(folder.read("cache/programs/mine.mad"), "");
}

#[test]
fn a_cache_that_cannot_be_written_is_bypassed() {
    let folder = Folder::with([("squares.mad", SQUARES)]);
    let mut command = folder.command("run squares.mad");
    // Without rustc it goes no further than that, which saves building a runtime.
    command.env("RELICT_CACHE", "squares.mad/cache").env("RUSTC", "absent");
    let errors = Outcome::of(&mut command, "").errors;
    assert!(
        errors.contains("so nothing is kept") && errors.contains("cannot start absent"),
        "{errors}"
    );
}
