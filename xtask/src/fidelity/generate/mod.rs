//! Programs from seeds.
//!
//! One seed in five gives the tests' tangles, which are about recursion, error returns and dummies.
//! The others give a program of mixed modes with random statements, jumps, overlays and formats.
//! Each jump, and each round of a loop, uses up some of the variable FUEL, so that a program ends.

mod constant;
mod expression;
mod format;
mod statement;
mod transmit;

use fastrand::Rng;
use relict::{Dialect, Storage};
use relict_tests::mad_cards;
use relict_tests::tangles::Tangles;

use super::case::Case;
use format::Field;

/// The orders that a generated program may take. Most are spent waiting for the output tape.
const ORDERS: u32 = 200_000_000;

/// Every module has these variables. Each array has the elements 0 to 7.
const INTEGERS: [&str; 4] = ["I", "J", "K", "N"];
const REALS: [&str; 4] = ["X", "Y", "Z", "W"];
const INTEGER_ARRAY: &str = "IA";
const REAL_ARRAY: &str = "XA";
const ALL_STORAGE: &str = "I, J, K, N, X, Y, Z, W, B, IA(0)...IA(7), XA(0)...XA(7)";

/// The library's functions that give integers.
const INTEGER_FUNCTIONS: &str = "XMOD., XDIM., XINT., XMAX0., XMIN0., XMAX1.";

/// A program with plain storage. Two in five come again with core storage.
pub fn cases(seed: u64) -> Vec<Case> {
    let mut case = Case {
        name: format!("seed-{seed}"),
        text: String::new(),
        data: String::new(),
        dialect: Dialect::Ctss,
        storage: Storage::Plain,
        orders: ORDERS,
    };
    if seed % 5 == 4 {
        case.text = Tangles::new(seed, 1).source();
        return vec![case.with(Storage::Plain), case.with(Storage::Core)];
    }
    let mut writer = Writer::new(seed);
    case.dialect = writer.dialect;
    (case.text, case.data) = (writer.program(), writer.data());
    // In core a stray subscript could reach the code, which is not there natively.
    let core = (seed.is_multiple_of(5) && !writer.likes.strays).then(|| case.with(Storage::Core));
    [case.with(Storage::Plain)].into_iter().chain(core).collect()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mode {
    Integer,
    Real,
}

/// What a program goes in for. One that did a little of everything would do nothing thoroughly.
struct Likes {
    /// How often in 100 a floating constant is of any size at all, which soon ends in overflow.
    extremes: u8,
    /// How often in 20 something is done that needs an address.
    aliases: u8,
    jumps: u8,
    library: bool,
    formats: bool,
    results: bool,
    tapes: bool,
    lists: bool,
    cards: Cards,
    strays: bool,
}

#[derive(PartialEq, Eq)]
enum Cards {
    None,
    Formatted(Vec<Field>),
    Named,
}

/// What the routine in hand can name.
#[derive(Clone, Default)]
struct Scope {
    /// Begins its labels.
    prefix: &'static str,
    /// How many labels of the form `L0` it has.
    labels: usize,
    /// It has the dummies DI, DX, DA (a floating array), DL (a label) and DF (a function).
    has_dummies: bool,
    /// The functions that take such arguments. Those whose names begin with I give integers.
    callable: Vec<&'static str>,
}

struct Writer {
    random: Rng,
    dialect: Dialect,
    likes: Likes,
    scope: Scope,
    lines: Vec<Line>,
    /// Counts the labels and formats that are made as they are needed.
    serial: usize,
}

struct Line {
    label: String,
    text: String,
    /// A jump to it cannot make an endless loop.
    is_target: bool,
}

impl Writer {
    fn new(seed: u64) -> Writer {
        let mut random = Rng::with_seed(seed);
        let likes = Likes {
            extremes: [0, 0, 2, 12][random.usize(..4)],
            aliases: random.u8(..10),
            jumps: random.u8(..8),
            library: random.bool(),
            formats: random.bool(),
            results: random.u8(..6) == 0,
            tapes: random.u8(..6) == 0,
            lists: random.u8(..6) == 0,
            cards: Cards::None,
            strays: random.u8(..20) == 0,
        };
        let dialect = if random.bool() { Dialect::Ctss } else { Dialect::Illinois };
        let mut writer = Writer {
            random,
            dialect,
            likes,
            scope: Scope::default(),
            lines: Vec::new(),
            serial: 0,
        };
        writer.likes.cards = match writer.random.u8(..8) {
            0 | 1 => Cards::Formatted(writer.fields()),
            2 => Cards::Named,
            _ => Cards::None,
        };
        writer
    }

    fn program(&mut self) -> String {
        let externals = &["IF.", "XF."][self.random.usize(..3).min(2)..];
        let shown: Vec<_> = externals.iter().filter(|_| self.random.bool()).collect();
        self.declarations();
        self.add("FUEL = 40");
        self.conditions();
        if self.likes.lists {
            self.add("DIMENSION LIST(200)");
            self.add("SET LIST TO LIST");
        }
        let value = self.without_error_returns(Mode::Real);
        self.add(format!("INTERNAL FUNCTION XL.(U) = U - {value}"));
        let callable = self.internal_function(externals);
        let length = self.random.usize(6..16);
        self.body(Scope { prefix: "L", labels: 0, has_dummies: false, callable }, length);
        self.add(format!("PRINT FORMAT $(S1,9K13)*$, FUEL, {ALL_STORAGE}"));
        shown.iter().for_each(|name| self.add(format!("EXECUTE SHOW{name}")));
        self.add("END OF PROGRAM");

        for (number, name) in externals.iter().enumerate() {
            self.add("EXTERNAL FUNCTION (DI, DX, DA, DL, DF)");
            self.declarations();
            self.function(name, "L", externals[number + 1..].to_vec());
            if shown.contains(&name) {
                self.add(format!("ENTRY TO SHOW{name}"));
                self.add(format!("PRINT FORMAT $(S1,9K13)*$, {ALL_STORAGE}"));
                self.add("FUNCTION RETURN");
            }
            self.add("END OF FUNCTION");
        }
        self.lines.iter().map(|line| mad_cards(&line.label, &line.text)).collect()
    }

    fn declarations(&mut self) {
        self.add("INTEGER I, J, K, N, IA, FUEL, IF., IG., MD, WIDE");
        self.add("BOOLEAN B");
        self.add("DIMENSION IA(7), XA(7, MD)");
        self.add("VECTOR VALUES MD = 2, 1, 3");
        if self.likes.library {
            self.add(format!("INTEGER {INTEGER_FUNCTIONS}"));
        }
        // FUEL comes first, and nothing is equivalent to a word before its own array or scalar.
        let common = ["", ", N, W", ", W, IA", ", XA, N"];
        let common = if self.aliases() { self.pick(&common) } else { "" };
        self.add(format!("PROGRAM COMMON FUEL{common}"));
        let arrays = if common.contains('A') { "K, Z" } else { "IA(3), XA(1)" };
        for pair in ["I, X", "J, XA(2)", "Y, IA(5)", arrays] {
            if self.aliases() && self.random.bool() {
                self.add(format!("EQUIVALENCE ({pair})"));
            }
        }
        let integers = INTEGERS.map(|name| (name, Mode::Integer, 1));
        let reals = REALS.map(|name| (name, Mode::Real, 1));
        let arrays = [(INTEGER_ARRAY, Mode::Integer, 5), (REAL_ARRAY, Mode::Real, 7)];
        for (name, mode, count) in integers.into_iter().chain(reals).chain(arrays) {
            if self.random.u8(..4) > 0 {
                let values: Vec<String> = (0..count).map(|_| self.constant(mode)).collect();
                self.add(format!("VECTOR VALUES {name} = {}", values.join(", ")));
            }
        }
    }

    /// Perhaps writes one, and gives all that the main program can call.
    fn internal_function(&mut self, externals: &[&'static str]) -> Vec<&'static str> {
        let mut callable = externals.to_vec();
        if self.random.bool() {
            let name = self.pick(&["IG.", "XG."]);
            self.add("INTERNAL FUNCTION (DI, DX, DA, DL, DF)");
            self.function(name, "M", callable.clone());
            self.add("END OF FUNCTION");
            callable.push(name);
        }
        callable
    }

    fn function(&mut self, name: &str, prefix: &'static str, callable: Vec<&'static str>) {
        self.add("INTEGER DI");
        self.add("STATEMENT LABEL DL");
        self.add(format!("ENTRY TO {name}"));
        let length = self.random.usize(2..6);
        self.body(Scope { prefix, labels: 0, has_dummies: true, callable }, length);
        // An error return from here would go back to the way out for ever.
        let value = self.without_error_returns(Mode::of_function(name));
        self.add(format!("FUNCTION RETURN {value}"));
    }

    fn without_error_returns(&mut self, mode: Mode) -> String {
        let library = std::mem::take(&mut self.likes.library);
        let value = self.expression(mode, 2);
        self.likes.library = library;
        value
    }

    fn add(&mut self, text: impl Into<String>) {
        self.lines.push(Line { label: String::new(), text: text.into(), is_target: false });
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    fn aliases(&mut self) -> bool {
        self.random.u8(..20) < self.likes.aliases
    }

    fn mode(&mut self) -> Mode {
        self.pick(&[Mode::Integer, Mode::Real])
    }

    fn new_name(&mut self, letter: &str) -> String {
        self.serial += 1;
        format!("{letter}{}", self.serial)
    }
}

impl Mode {
    fn of_function(name: &str) -> Mode {
        if name.starts_with('I') { Mode::Integer } else { Mode::Real }
    }
}
