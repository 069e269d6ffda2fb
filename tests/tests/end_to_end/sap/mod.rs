//! SAP jobs, and the 704 on which they run.

mod random;

use relict::{Assembled, Source, Translator};
use relict_runtime::sap::{Cpu, Monitor, Style, When};
use relict_runtime::{Devices, Program, flow};
use relict_tests::{Folder, Outcome};

/// Runs a deck, in which a tab goes on to the next field.
fn run(deck: &str, options: &str, cards: &str) -> Outcome {
    Folder::with([("job.sap", deck)]).relict(&format!("run job.sap {options}"), cards)
}

/// Loads the words that are its data, and interprets them from the location on the first card.
fn interpret(devices: &mut Devices) -> flow::Result {
    let mut numbers = Vec::new();
    while let Some(line) = devices.read_line()? {
        numbers.extend(line.text.split(' ').map(|digits| i64::from_str_radix(digits, 8).unwrap()));
    }
    let mut cpu = Cpu::new(devices, Monitor::Bell);
    numbers[1..].chunks(2).for_each(|pair| cpu.load(pair[0], &pair[1..]));
    (0o10000..0o11000).step_by(7).for_each(|at| cpu.dump_at(at, When::Minus, Style::Octal, 0, 2));
    cpu.dump_at_end(When::Always, Style::Octal, 0o10000, 0o17777);
    cpu.go_to(numbers[0]);
    cpu.interpret(&[])
}

/// `RELICT_SAP_JOBS` asks for more jobs than the usual two.
#[test]
fn random_programs_run_the_same_compiled_and_interpreted() {
    let jobs = std::env::var("RELICT_SAP_JOBS").map_or(2, |jobs| jobs.parse().unwrap());
    for seed in 0..jobs {
        let snapshots: String =
            (0o10000..0o11000).step_by(7).map(|at| format!("{at:o}\tYMI\t8,0,2\n")).collect();
        let deck = random::job(seed, 12)
            + &format!("\tLOD\t4\n{snapshots}\tYPM\n\tYUN\t8,10000,17777\n\tTRA\n");
        let assembled = Assembled::new(&[Source::new("job.sap", &deck)]);
        let listing = assembled.listing();
        let start = listing.split_whitespace().nth_back(2).unwrap();
        let interpreted =
            Program::new(&[], interpret).run(&format!("{start}\n{}", assembled.words())).unwrap();

        let compiled = run(&deck, "", "");
        assert_eq!(compiled.exits(0), interpreted.page(), "seed {seed}");
        assert_eq!(interpreted.page().lines().count(), 12, "seed {seed}");
        // Only the job's last store is unforeseen, so that all before it ran as Rust.
        let (before, after) = compiled.errors.split_once("note: ").unwrap();
        let (note, after) = after.split_once('\n').unwrap();
        assert!(
            note.ends_with("is interpreted") && after.starts_with("POST-MORTEM"),
            "seed {seed}"
        );
        let snapshots = before.find("SNAPSHOT").map_or("", |first| &before[first..]);
        assert!(format!("{snapshots}{after}") == interpreted.console(), "seed {seed}");
    }
}

#[test]
fn units_formats_and_the_trapping_mode() {
    let outcome = run(include_str!("units.sap"), "--switches 2", "  1.5E3    -17 AB\n");
    let expected = "  0.1500E 04 400000000017 AB
TO THE DRUM
TO THE DRUM
    1    2  138    3
";
    assert_eq!(outcome.exits(3), expected);
    let report = "job.sap:53: run-time fault: the machine halts at 00223 on a divide check: \
                  AC +000000000003 Q 0 P 0";
    assert!(outcome.errors.contains(report), "{}", outcome.errors);
}

#[test]
fn a_deck_without_control_cards_ends_at_its_halt() {
    let outcome = run("\tORG\t64\nGO\tCLS\t*\n\tSLN\t3\n\tHPR\n\tEND\tGO\n", "", "");
    assert_eq!(outcome.exits(0), "");
    let panel =
        "AC -050200000100 Q 0 P 0, MQ 000000000000, IR1 00000, IR2 00000, IR4 00000, LIGHT 3 ON";
    assert_eq!(outcome.errors, format!("the machine halts at 00102 on HPR: {panel}\n"));
}

#[test]
fn check_names_what_is_interpreted_or_refused() {
    let said = |deck: &str| {
        let diagnostics = Translator::new().check([Source::new("job.sap", deck)]);
        let diagnostics = diagnostics.unwrap_or_else(|rejected| rejected.diagnostics().into());
        diagnostics.iter().map(|it| format!("{}: {}", it.line(), it.message())).collect::<Vec<_>>()
    };
    let planted = "A\tCLA\tB\n\tADD\tC\n\tSTO\tB\n\tSTA\tD\n\tSXD\tD,1\nB\tLDQ\tC\nD\tTXL\tA,1\n\tHPR\nC\tDEC\t1\n\tEND\tA";
    assert_eq!(said(planted), [""; 0]);
    let rewritten = planted.replace("DEC\t1", "CLA\t1");
    assert_eq!(
        said(&rewritten),
        ["6: the operation of B changes as the program runs, so this word is interpreted"]
    );
    let refused = [
        "1: the order WTV is for equipment that is not provided",
        "2: this SLN makes the word 076000000147, which is not an order that is known for the 704",
    ];
    assert_eq!(said("A\tWTV\n\tSLN\t7\n\tEND\tA"), refused);
    let cut_short =
        |line| format!("{line}: this blank ends the variable field, so the rest is only a comment");
    let spaced = "A\tTIX\tA, 1, 1\n\tCLA\tA + 1\n\tCLA\tA - THE FIRST\n\tHPR\n\tDEC\t1, 2\n\tBCD\t1A, B\n\tEND\tA";
    assert_eq!(said(spaced), [1, 2, 5].map(cut_short));
    let controls = [
        "4: a dump card needs a location, or a YPM card before it",
        "5: a location in octal is needed, and \"19\" is not one",
        "7: a second job begins here; give each a file of its own",
    ];
    assert_eq!(said("\tHPR\n\tEND\t0\n\tLOD\t4\n\tYUN\t8,1,2\n19\tOCT\t1\n\tTRA\n\tJOB"), controls);
}

#[test]
fn a_subroutine_may_follow_in_a_file_of_its_own() {
    let files = [("main.sap", "GO\tTSX\tSUB,4\n\tEND\tGO\n"), ("sub.sap", "SUB\tTRA\t1,4\n\n")];
    let assembled = Assembled::new(&files.map(|(name, text)| Source::new(name, text)));
    assert_eq!(assembled.diagnostics(), Ok(&[][..]));
    assert_eq!(assembled.words(), "00000 007400400001\n00001 002000400001\n");
}

#[test]
fn only_a_blank_line_as_long_as_a_card_makes_a_word() {
    let deck = format!("\tNOP\n\n{:80}\n  \n\tNOP\n\tEND\t0\n", "");
    let words = Assembled::new(&[Source::new("job.sap", deck)]).words();
    assert_eq!(words, "00000 076100000000\n00001 000000000000\n00002 076100000000\n");
}

#[test]
fn an_image_is_written_despite_errors_only_on_request() {
    let folder = Folder::with([("job.sap", "\tORG\t8\n\tCLA\tA,1\n\tEND\t8\n")]);
    assert_eq!(folder.relict("image job.sap --format words", "").exits(1), "");
    assert_eq!(
        folder.relict("image job.sap --format words --force", "").exits(1),
        "00010 050000100000\n"
    );
    folder.relict("image job.sap -o out --force", "").exits(1);
    // The loader, one card of words and the transfer card.
    assert_eq!(std::fs::read(folder.path("out/deck.cbn")).unwrap().len(), 3 * 160);
}
