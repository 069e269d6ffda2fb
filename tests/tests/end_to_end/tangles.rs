//! Random programs full of jumps and aliases, run against a model of the old machine.
//!
//! Set `RELICT_TANGLES` to a number of seeds for a longer search.

use relict_tests::tangles::Tangles;
use relict_tests::{Folder, Outcome};

/// Independent groups of functions in one program, which costs one call of rustc.
const TANGLES: usize = 14;

fn check(seed: u64, storage: &str) {
    let tangles = Tangles::new(seed, TANGLES);
    let expected = tangles.printed();
    assert!(expected.len() > 5 * TANGLES, "seed {seed} prints too little to show anything");

    let source = tangles.source();
    let folder = Folder::with([("tangles.mad", &source)]);
    let mut command =
        folder.command(&format!("run tangles.mad --dialect ctss --storage {storage}"));
    let outcome = Outcome::of(command.env("RELICT_RUSTFLAGS", "-Dwarnings -Copt-level=0"), "");
    let printed: Vec<i64> =
        outcome.page.split_whitespace().map(|number| number.parse().unwrap()).collect();
    if outcome.status != Some(0) || printed != expected {
        let kept = relict_tests::scratch(&format!("tangles-{seed}.mad"));
        std::fs::write(&kept, source).unwrap();
        let agreed = printed.iter().zip(&expected).take_while(|(one, other)| one == other).count();
        panic!("{} goes wrong after {agreed} numbers:\n{}", kept.display(), outcome.errors);
    }
}

#[test]
fn plain_storage_behaves_as_core_did() {
    let seeds = std::env::var("RELICT_TANGLES").map_or(2, |seeds| seeds.parse().unwrap());
    (0..seeds).for_each(|seed| check(seed, "plain"));
}

#[test]
fn core_storage_does_too() {
    check(0, "core");
}
