//! MAD as machine code: `relict image`, and `relict run --on simh`.

use std::process::Command;

use relict_tests::{Folder, Outcome, has_simulator};

const ROOTS: &str = "
           INTEGER N
           DIMENSION FILLER(25000)
NEXT       READ FORMAT $I3*$, N
           FILLER(25000) = SQRT.(N*1.)
           PRINT FORMAT $1H ,I3,F10.6*$, N, FILLER(25000)
           TRANSFER TO NEXT
           END OF PROGRAM
$ DATA
  2
";

#[test]
fn an_image_runs_by_itself_and_again() {
    if !has_simulator("an_image_runs_by_itself_and_again") {
        return;
    }
    let folder = Folder::with([("roots.mad", ROOTS), ("more", "  9\n 16\n"), ("none", "")]);
    let page = |data: &str| {
        folder.relict(&format!("image roots.mad -o out --data {data}"), "").exits(0);
        Outcome::of(Command::new("i7094").arg("run.ini").current_dir(folder.path("out")), "");
        folder.relict("tape print out/output.tap", "").exits(0).to_owned()
    };
    assert_eq!(page("more"), "   2  1.414214\n   9  3.000000\n  16  4.000000\n");
    assert_eq!(page("none"), "   2  1.414214\n");
}

#[test]
fn the_listing_has_the_source_and_only_the_library_that_is_used() {
    let folder = Folder::with([("roots.mad", ROOTS)]);
    folder.relict("image roots.mad -o out", "").exits(0);
    let listing = folder.read("out/listing.txt");
    let (_, code) = listing.split_once("FILLER(25000) = SQRT.(N*1.)").unwrap();
    let (code, _) = code.split_once("PRINT FORMAT").unwrap();
    assert!(code.contains("FMP") && code.contains("TSX     SQRT,4"), "{code}");
    for (entry, is_linked) in [("SQRT", true), ("BREAD", true), ("ATAN", false), ("BWBIN", false)] {
        assert_eq!(listing.contains(&format!(" {entry:7}SXA")), is_linked, "{entry}");
    }
}

#[test]
fn what_cannot_be_done_is_explained() {
    let large = ROOTS.replace("25000", "31000");
    let caret = "           PRINT COMMENT $ X^2$\n           END OF PROGRAM";
    let files = [("roots.mad", ROOTS), ("large.mad", &large), ("caret.mad", caret), ("a.ema", "")];
    let folder = Folder::with(files);
    for (arguments, status, message) in [
        ("image large.mad -o out", 1, "the IBM 7090 has 32768: its variables take 3100"),
        ("run large.mad --on simh", 1, "the largest variable is FILLER, with 31001 words"),
        ("image roots.mad", 2, "name a folder with -o"),
        ("image roots.mad -o out --data lost", 2, "cannot read lost"),
        ("run a.ema --on simh", 2, "only MAD runs on the simulator"),
        ("image caret.mad --format words", 0, "the machine will print it as 0"),
    ] {
        let outcome = folder.relict(arguments, "");
        outcome.exits(status);
        assert!(outcome.errors.contains(message), "{arguments}: {}", outcome.errors);
    }
    assert!(!folder.path("out").exists());

    let without = Outcome::of(folder.command("run roots.mad --on simh").env("PATH", ""), "");
    without.exits(2);
    assert!(without.errors.contains("apt install simh"), "{}", without.errors);
}

/// It uses each device, and then ends as its first card says.
const DEVICES: &str = "
           NORMAL MODE IS INTEGER
           DIMENSION A(3)
           FLOATING POINT X
           READ FORMAT $I1*$, HOW
           READ BCD TAPE 4, $3I2*$, A(1)...A(3)
           WRITE BCD TAPE 4, $I6*$, A(1)*A(2)*A(3)
           WRITE BINARY TAPE 5, A(1)...A(3)
           REWIND TAPE 5
           READ BINARY TAPE 5, A(2), A(0)
           PRINT FORMAT $1H1,2I3/1H+,S9,C2*$, A(0), A(2), 1112K8
           PUNCH FORMAT $I4*$, A(1)
           PRINT ON LINE FORMAT $6H HELLO*$
           WHENEVER HOW .E. 1, X = 1E30*(HOW*1E30)
           WHENEVER HOW .E. 2, A(HOW + 2) = 0
           WHENEVER HOW .E. 3, READ FORMAT $I1*$, HOW
           END OF PROGRAM";

#[test]
fn the_simulator_has_the_devices_and_the_faults_of_a_native_run() {
    if !has_simulator("the_simulator_has_the_devices_and_the_faults_of_a_native_run") {
        return;
    }
    for (cards, status, line) in [("0", 0, ""), ("1", 3, "14"), ("2", 3, "15"), ("3\nX", 3, "16")] {
        let [native, simulated] = ["native", "simh"].map(|engine| {
            let folder = Folder::with([("all.mad", DEVICES), ("four.txt", " 2 3 7\nGONE\n")]);
            let options = "--tape 4=four.txt --tape 5=five.tap --punch cards";
            let outcome = folder.relict(&format!("run all.mad --on {engine} {options}"), cards);
            assert_eq!(outcome.exits(status), "\x0c  3  7\r         90\n", "{engine}");
            assert!(outcome.errors.contains("HELLO"), "{}", outcome.errors);
            let blames = outcome.errors.contains(&format!("all.mad:{line}: run-time fault"));
            assert_eq!(blames, status != 0, "{engine}: {}", outcome.errors);
            ["four.txt", "five.tap", "cards"].map(|name| std::fs::read(folder.path(name)).unwrap())
        });
        assert_eq!(native, simulated);
        assert_eq!(native[0], b" 2 3 7\n    42\n");
    }
}

#[test]
fn a_limit_stops_the_simulator() {
    if !has_simulator("a_limit_stops_the_simulator") {
        return;
    }
    let source =
        "AGAIN      PRINT COMMENT $ A$\n           TRANSFER TO AGAIN\n           END OF PROGRAM";
    let outcome = Folder::with([("a.mad", source)]).relict("run a.mad --on simh --max-lines 2", "");
    assert_eq!(outcome.exits(3), "A\nA\n");
}
