//! The verbs, and what they do with files.

use std::io::Read;
use std::process::{Command, Stdio};

use relict_tests::{Folder, Outcome, cargo, scratch};

pub const SQUARES: &str = "
           INTEGER N
NEXT       READ FORMAT $I5*$, N
           PRINT FORMAT $S1,I8*$, N*N
           TRANSFER TO NEXT
           END OF PROGRAM";

#[test]
fn a_built_program_needs_nothing_else() {
    let folder = Folder::with([("squares.txt", SQUARES)]);
    folder.relict("build squares.txt -o out/squares", "").exits(0);
    folder.relict("build squares.txt -o out/squares", "").exits(0);
    let mut program = Command::new(folder.path("out/squares"));
    assert_eq!(Outcome::of(program.env_clear(), "   12\n").exits(0), "     144\n");
    Outcome::of(program.arg("--no-such-option"), "").exits(2);
}

#[test]
fn a_project_builds_after_it_is_moved_into_a_workspace() {
    let folder = Folder::with([("Squares 2.MAD", SQUARES), ("outer/Cargo.toml", "[workspace]\n")]);
    Outcome::of(folder.command("translate -o made").arg("Squares 2.MAD"), "").exits(0);
    std::fs::rename(folder.path("made"), folder.path("outer/moved")).unwrap();
    let mut build = cargo();
    build.args(["run", "--offline", "--quiet", "--target-dir"]).arg(scratch("projects"));
    let outcome = Outcome::of(build.current_dir(folder.path("outer/moved")), "    9\n");
    assert_eq!((outcome.exits(0), &*outcome.errors), ("      81\n", ""));
}

#[test]
fn nothing_of_the_users_is_overwritten() {
    let folder = Folder::with([("a.mad", SQUARES), ("other/Cargo.toml", "mine")]);
    folder.relict("build a.mad -o a.mad", "").exits(2);
    folder.relict("translate a.mad -o other", "").exits(2);
    assert_eq!(
        (folder.read("a.mad"), folder.read("other/Cargo.toml")),
        (SQUARES.into(), "mine".into())
    );

    folder.relict("run a.mad --punch ./a.mad", "").exits(2);
    if cfg!(target_os = "linux") {
        let cards = std::fs::File::open(folder.path("other/Cargo.toml")).unwrap();
        let run = folder.command("run a.mad --punch other/Cargo.toml").stdin(cards).output();
        assert!(String::from_utf8_lossy(&run.unwrap().stderr).contains("could be overwritten"));
    }

    folder.relict("translate a.mad -o made", "").exits(0);
    folder.write("a.mad", SQUARES.replace("N*N", "N*N*N"));
    folder.relict("translate a.mad -o made", "").exits(0);
    assert!(folder.read("made/src/main.rs").contains("n * n * n"));
    folder.write("made/src/main.rs", "// edited");
    assert!(
        folder
            .relict("translate a.mad -o made", "")
            .errors
            .contains("has changes that would be lost")
    );
    assert_eq!(folder.read("made/src/main.rs"), "// edited");
}

#[test]
fn only_run_and_build_need_a_whole_program() {
    let function = "           EXTERNAL FUNCTION (X)\n           ENTRY TO F.\n           FUNCTION RETURN G.(X)\n           END OF FUNCTION";
    let folder = Folder::with([
        ("f.mad", function),
        ("main.mad", "           EXECUTE F.(1.)\n           END OF PROGRAM"),
    ]);
    for (arguments, status, message) in [
        ("check f.mad", 0, "warning: the function G. is neither"),
        ("translate f.mad", 0, "warning: the function G. is neither"),
        ("run main.mad f.mad", 1, "error: the function G. is neither"),
        ("build main.mad -o main", 1, "error: the function F. is neither"),
        ("check main.mad main.mad", 1, "second main program"),
        ("check main.mad f.mad f.mad", 0, "F. was given earlier"),
        ("check absent.mad", 2, "cannot read absent.mad"),
        ("check", 2, "FILE"),
        ("run main.mad --dialect michigan", 2, "michigan"),
    ] {
        let outcome = folder.relict(arguments, "");
        assert!(
            outcome.status == Some(status) && outcome.errors.contains(message),
            "{arguments}: {outcome:?}"
        );
    }
    assert!(folder.relict("translate f.mad", "").page.contains("// TO BE SUPPLIED"));
    folder.write("f.mad", function.replace("G.(X)", "X"));
    assert!(folder.relict("run f.mad", "").errors.contains("no main program"));
}

#[test]
fn an_endless_program_has_printed_its_lines_when_it_is_stopped() {
    let source = "           PRINT COMMENT $ BEFORE$\nSPIN       TRANSFER TO SPIN\n           END OF PROGRAM";
    let folder = Folder::with([("spin.mad", source)]);
    let mut child = folder.command("run spin.mad").stdout(Stdio::piped()).spawn().unwrap();
    let mut line = [0; 6];
    let read = child.stdout.take().unwrap().read_exact(&mut line);
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(read.is_ok() && &line == b"BEFORE");
    assert_eq!(folder.relict("run spin.mad --max-seconds 0.5", "").exits(3), "BEFORE\n");
}
