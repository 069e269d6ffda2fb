//! However a sample or its data is written down, it gives the same result.

mod spellings;

use std::process::Command;

use relict::{Rejected, Source};
use relict_tests::samples::{self, Sample};
use relict_tests::{Folder, Outcome};

use crate::library::{for_each_sample, translator};
use spellings::{OF_ANY_TEXT, OF_SOURCES, each_line};

/// The sample's Rust without its remarks, if its file holds `contents`.
fn code(sample: &Sample, contents: &[u8]) -> Result<String, Rejected> {
    let translation = translator(sample).translate([Source::new(sample.name(), contents)])?;
    let lines = translation.module().lines().filter(|line| !line.trim_start().starts_with("//"));
    let code: String = lines.flat_map(|line| [line, "\n"]).collect();
    let Some((code, rest)) = code.split_once(".with_data(") else { return Ok(code) };
    // The deck's own data are carried as they stand, and are decoded like any others when read.
    let (data, rest) = rest.split_once(");\n").unwrap();
    let cards = data.trim().trim_end_matches(',').trim_matches('"').split("\\n").map(|card| {
        let card = card.replace("\\t", "        ").to_uppercase().replace('Ø', "O");
        format!("{card:.72}").trim_end().to_string()
    });
    let cards: Vec<String> = cards.filter(|card| !card.is_empty()).collect();
    Ok(match cards.is_empty() {
        true => format!("{};\n{rest}", code.trim_end()),
        false => format!("{code}{cards:?}\n{rest}"),
    })
}

fn difference(clean: &str, other: Result<String, Rejected>) -> Option<String> {
    match other {
        Ok(other) if other == clean => None,
        Ok(other) => {
            Some(format!("{:?}", clean.lines().zip(other.lines()).find(|it| it.0 != it.1)))
        }
        Err(rejected) => Some(rejected.diagnostics()[0].to_string()),
    }
}

/// Translating every sample in every spelling would take a minute, so they take turns.
const TURNS: usize = 3;

#[test]
fn sources_give_the_same_rust() {
    let turns = if std::env::var_os("RELICT_FUZZ").is_some() { 1 } else { TURNS };
    for_each_sample(|number, sample| {
        let text = sample.text();
        let clean = code(sample, text.as_bytes()).unwrap();
        let spellings = OF_ANY_TEXT.iter().chain(OF_SOURCES).skip(number % turns).step_by(turns);
        let differences = spellings.filter_map(|spelling| {
            let difference = difference(&clean, code(sample, &(spelling.write)(&text)))?;
            Some(format!("{}: {difference}", spelling.name))
        });
        differences.collect()
    });
}

#[test]
fn blank_lines_and_page_breaks_change_only_the_line_numbers() {
    // Behind these, a line's number is one of four digits that begins with 7.
    let start = "\n".repeat(7000);
    let without_lines = |code: String| {
        let pieces = code.split_inclusive(|character: char| !character.is_ascii_digit());
        pieces.filter(|piece| piece.len() != 5 || !piece.starts_with('7')).collect::<String>()
    };
    for_each_sample(|_, sample| {
        let text = sample.text();
        let spaced = each_line(&text, |number, line| {
            // The line after one of these is text, even if it is blank; so is a UNIVAC's word.
            let has_text = ["CAPTION", "PRINTLINE", "TITLE"].iter().any(|it| line.contains(it));
            let is_word = text.lines().take(number).any(|line| line.ends_with(") STOP ."));
            format!(
                "{line}\n{}",
                if number % 2 == 0 || has_text || is_word { "\x0c\n" } else { " \n" }
            )
        });
        let code =
            |text: &[u8]| code(sample, &[start.as_bytes(), text].concat()).map(without_lines);
        Vec::from_iter(difference(&code(text.as_bytes()).unwrap(), code(&spaced)))
    });
}

#[test]
fn the_language_is_told_by_any_extension_or_by_the_text() {
    for_each_sample(|_, sample| {
        let text = sample.text();
        let language = |name: &str, contents: &[u8]| {
            relict::Translator::new().language_of(&Source::new(name, contents))
        };
        let own = language(&sample.name().to_uppercase(), b"");
        assert!(own.is_some());
        let spellings = OF_ANY_TEXT.iter().chain(OF_SOURCES);
        let missed = spellings.filter(|it| language("listing.txt", &(it.write)(&text)) != own);
        missed.map(|spelling| spelling.name.into()).collect()
    });
}

/// In a remark it does no harm. Anywhere else it is an error that points at it.
#[test]
fn a_character_that_the_machine_lacks_is_never_dropped() {
    for_each_sample(|number, sample| {
        let (text, mut random) = (sample.text(), fastrand::Rng::with_seed(number as u64));
        let places: Vec<_> = text.match_indices(|it: char| it.is_ascii_graphic()).collect();
        let wrong = (0..crate::library::rounds(12)).filter_map(|_| {
            let at = random.choice(&places).unwrap().0;
            let changed = format!("{}é{}", &text[..at], &text[at + 1..]);
            let line = text[..at].split('\n').count() as u32;
            let column = text[..at].rsplit('\n').next().unwrap().chars().count() as u32 + 1;
            // A card for the operating system is skipped, like a remark.
            if text.lines().nth(line as usize - 1).unwrap().starts_with('$') {
                return None;
            }
            let source = Source::new(sample.name(), &changed);
            let is_seen = match translator(sample).check([source]) {
                Err(rejected) => (rejected.diagnostics().iter())
                    .any(|error| (error.line(), error.column()) == (line, column)),
                Ok(_) => {
                    let code = code(sample, changed.as_bytes()).unwrap();
                    code.contains(['é', 'É'])
                        || code == self::code(sample, text.as_bytes()).unwrap()
                }
            };
            (!is_seen).then(|| format!("{line}:{column}"))
        });
        wrong.collect()
    });
}

/// A sample that reads data, as an executable in `folder`.
fn built(sample: &Sample, folder: &Folder) -> Command {
    let mut build = folder.command("build -o program");
    build.arg(&sample.source).args(sample.companion("options").split_whitespace());
    Outcome::of(&mut build, "").exits(0);
    Command::new(folder.path("program"))
}

#[test]
fn data_give_the_same_page() {
    let mut wrong = Vec::new();
    for sample in samples::all().iter().filter(|sample| !sample.companion("data").is_empty()) {
        let (folder, data) = (Folder::with::<&str>([]), sample.companion("data"));
        let program = &mut built(sample, &folder);
        let paged = each_line(&data, |_, line| format!("{line}\n\x0c\n"));
        let spelt = OF_ANY_TEXT.iter().map(|spelling| (spelling.name, (spelling.write)(&data)));
        for (name, cards) in spelt.chain([("page breaks", paged)]) {
            let difference = sample.judge(&Outcome::of(program, cards));
            wrong.extend(difference.map(|it| format!("{}: {name}: {it}", sample.name())));
        }

        let is_number = |card: &str| card.trim_start().starts_with(|it: char| it.is_ascii_digit());
        let number = data.lines().position(is_number).unwrap_or(0) + 1;
        let column = data.lines().nth(number - 1).unwrap().find(|it| it != ' ').unwrap() + 1;
        let foreign = each_line(&data, |at, card| match at == number {
            true => format!("{}é{}\n", &card[..column - 1], &card[column..]),
            false => format!("{card}\n"),
        });
        let errors = Outcome::of(program, foreign).errors;
        let places = [format!("column {column}"), "columns ".into()];
        if !errors.contains(&format!(" {number} of "))
            || !places.iter().any(|it| errors.contains(it))
        {
            wrong.push(format!("{}: é: {errors}", sample.name()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_doubtful_card_gets_a_warning() {
    let folder = Folder::with([("squares.mad", crate::command::SQUARES)]);
    for (cards, page, note) in [
        ("   12\n", "     144\n", ""),
        ("   12\n\n\n", "     144\n       0\n       0\n", "card 2 of the input is blank"),
        ("    12\n", "       1\n", "card 1 of the input has a number that goes on past column 5"),
    ] {
        let outcome = folder.relict("run squares.mad", cards);
        assert_eq!(outcome.exits(0), page);
        assert_eq!(outcome.errors.lines().count(), usize::from(!note.is_empty()));
        assert!(outcome.errors.contains(note), "{}", outcome.errors);
    }
}

#[test]
fn a_blank_card_gets_a_warning_in_every_language_with_formats() {
    for (name, cards) in
        [("quadrature.sap", ""), ("rain_gauges.f2", "TITLE\n\n"), ("tape_merge.mad", "\n")]
    {
        let sample = samples::all().into_iter().find(|it| it.source.ends_with(name)).unwrap();
        let run = &mut relict_tests::relict();
        let errors = Outcome::of(run.arg("run").arg(&sample.source), cards).errors;
        assert!(
            errors.contains("is blank, and its numbers were read as zeros"),
            "{name}: {errors}"
        );
    }
}

#[test]
fn what_is_ambiguous_is_named() {
    let long_card = format!("       DEC {}5\n       END 0", "1234,".repeat(13));
    for (name, text, place, message) in [
        ("a.ema", "  CHAPTER 0\n  X = ØSIN(Y)\n  END\n  CLOSE", (2, 7), "Ø is the letter O"),
        ("a.sap", &long_card, (1, 73), "runs past column 72"),
        ("a.sap", "       HTR 0\n\n       END 0", (2, 1), "blank lines are skipped"),
    ] {
        let checked = relict::Translator::new().check([Source::new(name, text)]);
        let first = checked.unwrap_or_else(|rejected| rejected.diagnostics().into()).remove(0);
        assert!(
            (first.line(), first.column()) == place && first.message().contains(message),
            "{first}"
        );
    }
}
