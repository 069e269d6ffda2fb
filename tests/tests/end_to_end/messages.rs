//! What the command says of itself and of a source.

use relict_tests::{Folder, Outcome};
use serde_json::{Value, json};

const SLIP: &str = "TOP        TRANSFER TO T0P\n           END OF PROGRAM";

#[test]
fn an_editor_is_given_json() {
    let folder = Folder::with([("Übung 1/été.MAD", SLIP)]);
    let check = &mut folder.command("check --message-format json");
    let outcome = Outcome::of(check.arg("Übung 1/été.MAD"), "");
    let mut objects = outcome.exits(1).lines().map(|it| serde_json::from_str::<Value>(it).unwrap());
    let mut error = objects.find(|object| object["severity"] == "error").unwrap();
    assert!(error["rendered"].take().as_str().unwrap().contains("^^^"));
    let expected = json!({
        "severity": "error", "file": "Übung 1/été.MAD", "line": 1, "column": 24, "end_column": 27,
        "fault": null, "message": "no statement has the label T0P", "help": "was TOP meant?",
        "rendered": null,
    });
    assert_eq!((error, &*outcome.errors), (expected, ""));
}

#[test]
fn colour_obeys_the_environment() {
    let folder = Folder::with([("a.mad", SLIP)]);
    let is_coloured = |variables: &[&str]| {
        let mut check = folder.command("check a.mad");
        check.env_clear().envs(variables.iter().map(|name| (name, "1")));
        Outcome::of(&mut check, "").errors.contains('\x1b')
    };
    let settings = [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]];
    assert_eq!(settings.map(is_coloured), [false, true, false]);
}

/// With none of its files there, an example can fail only for want of one.
#[test]
fn each_example_in_the_help_is_a_right_call() {
    let folder = Folder::with::<&str>([]);
    let help = folder.relict("--help", "").page;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let verbs = listed.map_while(|line| line.split_whitespace().next()).filter(|it| *it != "help");
    for verb in verbs.chain([""]) {
        let help = folder.relict(&format!("{verb} --help"), "").page;
        let examples: Vec<_> = help.lines().filter_map(|it| it.strip_prefix("  relict ")).collect();
        assert!(!examples.is_empty(), "{verb}");
        for example in examples {
            let arguments = example.split("  ").next().unwrap().split('<').next().unwrap();
            let outcome = Outcome::of(folder.command(arguments).env("RELICT_CACHE", "cache"), "");
            assert!(
                outcome.status == Some(0) || outcome.errors.contains("cannot read"),
                "{example}"
            );
        }
    }
    assert!(folder.relict("completions fish", "").exits(0).contains("max-seconds"));
}
