//! Past a limit a source is refused, and below it neither the translator nor rustc overflows.

use relict::{Rejected, Source, Translation, Translator};
use relict_tests::Folder;

use crate::batch::Batch;

/// A MAD program of statements, each of any length and with its label before a colon.
fn mad(statements: impl IntoIterator<Item = String>) -> String {
    let mut deck = String::new();
    let all = ["READ DATA".into()].into_iter().chain(statements);
    for statement in all.chain(["PRINT RESULTS X".into(), "END OF PROGRAM".into()]) {
        let (label, text) = statement.split_once(':').unwrap_or(("", &statement));
        for (number, card) in text.as_bytes().chunks(60).enumerate() {
            let start = if number == 0 { format!("{label:11}") } else { format!("{:>11}", 1) };
            deck += &format!("{start}{}\n", str::from_utf8(card).unwrap());
        }
    }
    deck
}

/// A FORTRAN V program of statements, each of any length.
fn fortran(statement: &str) -> String {
    let cards = statement.as_bytes().chunks(60).map(|card| str::from_utf8(card).unwrap());
    format!(
        "      {}\n      PRINT 1, X\n    1 FORMAT (F9.1)\n      END",
        Vec::from_iter(cards).join("\n     1")
    )
}

fn nested(open: &str, depth: usize, close: &str) -> String {
    format!("X={}X{}", open.repeat(depth), close.repeat(depth))
}

/// `inner` within so many conditionals.
fn within(depth: usize, inner: impl IntoIterator<Item = String>) -> Vec<String> {
    let ends = (0..depth).flat_map(|_| ["END OF CONDITIONAL".into(), "X=X+1".into()]);
    (0..depth).map(|n| format!("WHENEVER X.G.{n}")).chain(inner).chain(ends).collect()
}

/// So many jumps, each over the starts of all the later ones, with `inner` in their midst.
fn overlapping(jumps: usize, inner: String) -> Vec<String> {
    let starts = (0..jumps).map(|n| format!("WHENEVER X.E.{n},TRANSFER TO L{n}"));
    starts.chain([inner]).chain((0..jumps).map(|n| format!("L{n}:X=X+1"))).collect()
}

fn translate(name: &str, text: &str) -> Result<Translation, Rejected> {
    Translator::new().translate_on_large_stack(&[Source::new(name, text)])
}

#[test]
fn what_is_too_much_is_refused() {
    let arrays = (0..5).map(|n| format!("DIMENSION A{n}(16000000)"));
    let ema_loops =
        format!("CHAPTER 0\n{}{}CLOSE", "I=1(1)2\n".repeat(101), "REPEAT\n".repeat(101));
    let words =
        format!("{}       END 0", format!("       DEC {}1\n", "1,".repeat(29)).repeat(1100));
    for (name, text, message) in [
        ("a.mad", mad([nested("(", 401, ")")]), "more than 400 operators"),
        ("a.mad", mad([nested("X+", 401, "")]), "more than 400 operators"),
        ("a.mad", mad(within(101, [])), "nest more than 100 deep"),
        ("a.mad", mad(["DIMENSION A(16777216)".into()]), "the limit is 16777215"),
        ("a.mad", mad(arrays), "67108864 is the most"),
        ("a.mad", mad((0..300).map(|_| "X=(".into())), "100 more, from here on, are not shown"),
        ("a.ema", ema_loops, "nest more than 100 deep"),
        ("a.ema", "X".repeat(100_001), "at most 100000 characters"),
        ("a.ema", "PK\x03\x04\x14\0".into(), "not a text file"),
        ("a.mad", " \n".into(), "the source is empty"),
        ("a.f5", fortran(&nested("(", 401, ")")), "400"),
        ("a.f5", fortran(&nested("X+", 5000, "")), "400"),
        ("a.f5", fortran("DIMENSION A(9999,9999,9999)"), "16777216"),
        ("a.sap", words, "more words than core holds"),
        ("a.mathmatic", format!("(1) {} .\n(2) STOP .", nested("(", 101, ")")), "at most 100 deep"),
    ] {
        let errors = translate(name, &text).map(drop).unwrap_err().to_string();
        assert!(errors.contains(message), "{message}: {errors:.500}");
    }
    let folder = Folder::with([("a.mad", vec![b' '; (16 << 20) + 1])]);
    assert!(folder.relict("check a.mad", "").errors.contains("at most 16 MB"));
}

#[test]
fn what_is_just_allowed_compiles() {
    let subscripts = || nested("A(", 395, ")");
    let declarations = || ["INTEGER X,A".to_string(), "DIMENSION A(5)".into()].into_iter();
    let programs = [
        mad([nested("(", 395, ")"), nested("X+", 395, ""), nested("SIN.(", 395, ")")]),
        mad(declarations().chain(within(100, [subscripts()]))),
        mad(declarations().chain(overlapping(190, subscripts()))),
        mad(overlapping(1000, "X=0".into())),
    ];
    let old = [("SIN(", ")"), ("X+", ""), ("X**", "")].map(|it| fortran(&nested(it.0, 395, it.1)));
    let all =
        programs.map(|text| ("a.mad", text)).into_iter().chain(old.map(|text| ("a.f5", text)));
    let translated =
        all.map(|(name, text)| (format!("{text:.300}"), translate(name, &text).unwrap()));
    Batch(translated.collect()).check();
}

#[test]
fn jumps_too_tangled_to_nest_still_go_where_they_should() {
    let mut statements = overlapping(210, "X=1000".into());
    statements.insert(0, "INTEGER X".into());
    statements.push("WHENEVER X.L.1000,TRANSFER TO L200".into());
    let batch = Batch(vec![(String::new(), translate("a.mad", &mad(statements)).unwrap())]);
    assert!(batch.0[0].1.module().contains("match next"));
    let folder = batch.build();
    let mut program = std::process::Command::new(folder.path("main"));
    for (start, end) in [("X=-1*", "1210"), ("X=7*", "1000")] {
        let outcome = relict_tests::Outcome::of(program.env("PROGRAM", "0"), start);
        assert_eq!(outcome.exits(0).split_whitespace().last(), Some(end));
    }
}
