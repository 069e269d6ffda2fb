//! Samples and their data with random changes: nothing panics, and what is accepted compiles.
//!
//! The seeds are fixed. `RELICT_FUZZ=50` tries fifty times as many, and `RELICT_SEED` others.

mod formats;
mod mutate;

use std::panic::{self, AssertUnwindSafe};
use std::process::Command;

use fastrand::Rng;
use relict::{Source, Translation};
use relict_tests::Outcome;
use relict_tests::samples::{self, Sample};

use crate::batch::Batch;
use crate::library::{for_each_sample, rounds, translator};

/// Those of six letters or less, which every language with names allows.
const RUST_WORDS: &str = "as async await box break const crate dyn else enum extern false fn for gen \
    if impl in let loop macro match mod move mut pub ref return self static struct super trait true \
    try type union unsafe use where while yield ok err some none std core main clone drop new default";

fn random(number: usize) -> Rng {
    let seed = std::env::var("RELICT_SEED").map_or(0, |seed| seed.parse().unwrap());
    Rng::with_seed((seed << 16) + number as u64)
}

/// What was changed in a sample.
fn described(sample: &Sample, text: &str) -> String {
    let clean = sample.text();
    let changes = similar::TextDiff::from_lines(&*clean, text);
    format!("{}\n{}", sample.name(), changes.unified_diff().context_radius(0))
}

/// `None` if `check` rejects the text. An error is a panic, or a failure to translate after all.
fn accepted(sample: &Sample, text: &str) -> Result<Option<Translation>, String> {
    let attempt = || {
        let source = || [Source::new(sample.name(), text)];
        match translator(sample).check(source()) {
            Ok(_) => Some(translator(sample).translate(source()).unwrap()),
            Err(rejected) => {
                assert!(rejected.to_string().contains("error"));
                None
            }
        }
    };
    panic::catch_unwind(AssertUnwindSafe(attempt)).map_err(|_| described(sample, text))
}

/// A mutant that may borrow from any sample in the same language.
fn mutant(sample: &Sample, random: &mut Rng) -> String {
    let mut kin = samples::all();
    kin.retain(|other| other.source.extension() == sample.source.extension());
    mutate::mutant(&sample.text(), &random.choice(kin).unwrap().text(), random)
}

#[test]
fn no_source_panics_and_what_is_accepted_compiles() {
    let (mut batch, mut panics) = (Batch::default(), Vec::new());
    for (number, sample) in samples::all().iter().enumerate() {
        let random = &mut random(number);
        for text in (0..rounds(12)).map(|_| mutant(sample, random)) {
            match accepted(sample, &text) {
                Ok(it) => {
                    batch.0.extend(it.map(|translation| (described(sample, &text), translation)))
                }
                Err(changes) => panics.push(changes),
            }
        }
    }
    println!("{} are accepted; these panic: {}", batch.0.len(), panics.concat());
    batch.check();
    assert!(panics.is_empty());
}

#[test]
fn names_that_rust_or_the_translation_uses_are_harmless() {
    let mut batch = Batch::default();
    for_each_sample(|number, sample| {
        let random = &mut random(number);
        let rust = accepted(sample, &sample.text()).unwrap().unwrap();
        let code = rust.module().lines().filter(|line| !line.trim_start().starts_with("//"));
        let hostile = [RUST_WORDS, &String::from_iter(code)].map(mutate::names);
        for _ in 0..rounds(1) {
            let (mut text, mut names) = (sample.text(), mutate::names(&sample.text()));
            let own = names.clone();
            random.shuffle(&mut names);
            for old in names.iter().filter(|name| name.len() <= 6).take(20) {
                let unused = hostile[random.usize(0..2)]
                    .iter()
                    .filter(|it| it.len() <= 6 && !own.contains(it));
                let new = random.choice(Vec::from_iter(unused)).unwrap();
                let changed = mutate::renamed(&text, old, new);
                if translator(sample).check([Source::new(sample.name(), &changed)]).is_ok() {
                    text = changed;
                }
            }
            match accepted(sample, &text) {
                Ok(translation) => batch.0.push((described(sample, &text), translation.unwrap())),
                Err(changes) => return vec![changes],
            }
        }
        Vec::new()
    });
    batch.check();
}

/// This reaches the format engine and the readers of data, with slips in both formats and data.
#[test]
fn no_run_panics() {
    let (mut batch, mut data) = (Batch::default(), Vec::new());
    for (number, sample) in samples::all().iter().enumerate() {
        let (random, cards) = (&mut random(1000 + number), sample.companion("data"));
        let mutants = std::iter::repeat_with(|| mutant(sample, random));
        let wanted = if cards.is_empty() { rounds(1) - 1 } else { rounds(1) };
        let whole = mutants.filter_map(|text| {
            let translation = accepted(sample, &text).ok()?.filter(Translation::has_main)?;
            Some((described(sample, &text), translation))
        });
        batch.0.extend(whole.take(wanted as usize));
        data.resize(batch.0.len(), cards);
    }
    let (folder, mut panics) = (batch.build(), Vec::new());
    for (number, ((changes, _), clean)) in batch.0.iter().zip(data).enumerate() {
        let (random, mut program) = (&mut random(number), Command::new(folder.path("main")));
        program.env("PROGRAM", number.to_string());
        program
            .args(["--max-lines=500", "--max-seconds=0.1", "--console"])
            .arg(folder.path("main.rs"));
        for _ in 0..if clean.is_empty() { 1 } else { 10 } {
            let cards = mutate::mutant(&clean, &clean, random);
            let Outcome { status, errors, .. } = Outcome::of(&mut program, &cards);
            if !matches!(status, Some(0 | 2 | 3)) || errors.contains("panicked") {
                panics.push(format!("{changes}{cards}{errors}"));
            }
        }
    }
    assert!(panics.is_empty(), "{}", panics.join("\n"));
}
