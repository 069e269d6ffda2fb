//! Random programs full of jumps and aliases, run against a model of the old machine.
//!
//! The analyses may make storage and control as plain as they like, as long as no program can tell.
//! Here every word of the model is a cell and every argument an address. Set `RELICT_TANGLES` to a
//! number of seeds for a longer search.

mod generate;
mod model;
mod source;

use relict_tests::{Folder, Outcome};

/// Independent groups of functions in one program, which costs one call of rustc.
const TANGLES: usize = 14;

/// How many calls and jumps a tangle may make.
const FUEL: i64 = 150;

/// External functions that call only each other. The first is called by the main program.
struct Tangle {
    /// Every call saves its return point, and may go to any function.
    recursive: bool,
    modules: Vec<Module>,
}

/// Has the scalars `X0` to `X3`, and the arrays `A0` and `A1` of eight elements.
struct Module {
    /// `X0` is `A0(2)`.
    equivalence: bool,
    /// `X1` and `A1` are in PROGRAM COMMON.
    common: bool,
    /// The external function, and then the internal ones. Each has two scalar dummies and an array.
    bodies: Vec<Vec<Statement>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Scalar(usize),
    Array(usize),
    /// A body of the module, and a position in its list.
    Dummy(usize, usize),
    Constant(i64),
}

/// A name, or its element whose subscript is the low two bits of another.
#[derive(Clone, Copy)]
struct Place(Name, Option<Name>);

enum Statement {
    Assign(Place, Place, Place),
    Print(Place),
    /// Jumps if the low bit is set.
    Branch(Place, usize),
    /// Jumps by the low bit.
    Switch(Place, [usize; 2]),
    Call {
        result: Name,
        module: usize,
        body: usize,
        args: [Argument; 3],
        on_error: Option<usize>,
    },
    /// Takes ERROR RETURN if the low two bits are clear.
    Fail(Place),
    Return(Place),
}

#[derive(Clone, Copy)]
enum Argument {
    Address(Place),
    /// The sum with 0, in a word that belongs to the call.
    Copy(Place),
}

fn check(seed: u64, storage: &str) {
    let mut random = fastrand::Rng::with_seed(seed);
    let tangles: Vec<Tangle> = (0..TANGLES).map(|_| generate::tangle(&mut random)).collect();
    let expected = model::run(&tangles);
    assert!(expected.len() > 5 * TANGLES, "seed {seed} prints too little to show anything");

    let source = source::program(&tangles);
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
