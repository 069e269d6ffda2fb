//! The comparison must be able to fail, so these plant differences in the Rust.

use relict::{Dialect, Storage};
use relict_tests::has_simulator;

use super::case::Case;
use super::compare::{self, Kind};
use super::native::Rustc;
use super::{generate, shrink};

fn case(statements: &[&str], storage: Storage) -> Case {
    let cards = statements.iter().chain(&["END OF PROGRAM"]).map(|statement| {
        let (label, text) = statement.split_once(':').unwrap_or(("", statement));
        relict_tests::mad_cards(label, text)
    });
    let (name, data) = Default::default();
    Case { name, text: cards.collect(), data, dialect: Dialect::Illinois, storage, orders: 200_000 }
}

/// A compiler that takes the sine for the cosine, and does not know the arc tangent.
fn tampering() -> Rustc {
    let mut rustc = Rustc::new(false);
    rustc.tamper = |rust| rust.replace("mad::cos", "mad::sin").replace("mad::atan", "mad::nothing");
    rustc
}

#[test]
fn every_kind_of_difference_is_found() {
    if !has_simulator("every_kind_of_difference_is_found") {
        return;
    }
    let cases = [
        case(&["X = SIN.(1.)", "PUNCH FORMAT $K12*$, X"], Storage::Core),
        case(&["X = COS.(1.)", "PUNCH FORMAT $K12*$, X"], Storage::Plain),
        case(&["DIMENSION A(3)", "A(2) = COS.(1.)"], Storage::Core),
        case(&["PRINT COMMENT $ $", "WHENEVER COS.(0.) .E. 0., EXECUTE ERROR."], Storage::Plain),
        case(&["PRINT FORMAT $K12*$, ATAN.(1.)"], Storage::Plain),
        case(&["AGAIN:TRANSFER TO AGAIN"], Storage::Plain),
    ];
    let verdicts = compare::all(&cases, &tampering());
    let agreement = verdicts[0].as_ref().expect("nothing is planted in it");
    assert_eq!((agreement.lines, agreement.words), (1, 2));
    let found: Vec<_> = verdicts.iter().filter_map(|verdict| verdict.as_ref().err()).collect();
    let kinds: Vec<Kind> = found.iter().map(|difference| difference.kind).collect();
    assert_eq!(kinds, [Kind::Lines, Kind::Storage, Kind::Ending, Kind::Native, Kind::Machine]);
    assert!(found[1].text.starts_with("element 2 of A"), "{}", found[1]);
}

#[test]
fn a_difference_is_shrunk_to_its_cause() {
    if !has_simulator("a_difference_is_shrunk_to_its_cause") {
        return;
    }
    let statements = [
        "X = 2.",
        "WHENEVER X .G. 1.",
        "Y = ((X*3.) + (COS.(X - 1.)))",
        "END OF CONDITIONAL",
        "LAST:Z = X/Y",
    ];
    let (case, rustc) = (case(&statements, Storage::Core), tampering());
    let difference = compare::all(std::slice::from_ref(&case), &rustc).remove(0).unwrap_err();
    let (small, _) = shrink::shrink(&case, &difference, &rustc);
    let left: Vec<&str> = small.text.lines().map(str::trim).collect();
    assert_eq!(left, ["Y = (COS.(1))", "END OF PROGRAM"]);
}

#[test]
fn a_seed_gives_one_program_which_is_accepted() {
    for seed in 100..130 {
        let [case, again] = [seed; 2].map(|seed| generate::cases(seed).remove(0));
        assert_eq!((&case.text, &case.data), (&again.text, &again.data));
        if let Err(errors) = case.translator().check([case.source()]) {
            panic!("seed {seed}: {errors}");
        }
    }
}
