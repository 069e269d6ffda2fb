//! Random nests of loops. In core no variable is a local, so no loop there becomes a `for`, and
//! that run shows what the others must print.

use fastrand::Rng;
use relict_tests::{Folder, Outcome, mad_cards};

const FUNCTIONS: usize = 40;
const NAMES: [&str; 5] = ["I", "J", "K", "M", "N"];

struct Nest {
    random: Rng,
    text: String,
    labels: usize,
    /// For each open loop, where a jump can go: to its step, past its end, or back before it.
    targets: Vec<String>,
}

impl Nest {
    fn card(&mut self, label: &str, text: &str) {
        self.text += &mad_cards(label, text);
    }

    fn name(&mut self) -> &'static str {
        NAMES[self.random.usize(..NAMES.len())]
    }

    fn operand(&mut self) -> String {
        match self.random.u8(..6) {
            0 => NAMES[self.random.usize(3..5)].into(),
            1 => format!("{} + 1", self.name()),
            _ => self.random.i32(-2..4).to_string(),
        }
    }

    fn statements(&mut self, depth: usize) {
        for _ in 0..self.random.usize(1..4) {
            let (name, operand) = (self.name(), self.operand());
            let own = NAMES[depth.saturating_sub(1)];
            match self.random.u8(..12) {
                0..5 if depth < 3 => self.repeat(depth),
                5 => self.card("", &format!("{name} = {operand}")),
                6 | 7 if depth > 0 => {
                    let to = self.random.choice(&self.targets).unwrap().clone();
                    self.card("", &format!("WHENEVER {own} .E. {operand}, TRANSFER TO {to}"));
                }
                8 => self.card("", &format!("PRINT FORMAT F, {name}")),
                _ => self.card("", &format!("PRINT FORMAT F, {own}")),
            }
        }
    }

    fn repeat(&mut self, depth: usize) {
        self.labels += 1;
        let [step, after, before] =
            ["S", "A", "B"].map(|letter| format!("{letter}{}", self.labels));
        let (name, first, last) = (NAMES[depth], self.operand(), self.operand());
        let upward = [("1", ".G.", ".LE."), ("2", ".GE.", ".L."), ("N", ".G.", ".LE.")];
        let (by, until, goes_on) =
            self.random.choice([&upward[..], &[("-1", ".L.", ".GE.")]].concat()).unwrap();
        let tests_first = self.random.u8(..3) > 0;
        if tests_first {
            let head = format!("THROUGH {step}, FOR {name} = {first}, {by}, {name} {until} {last}");
            self.card(&before, &head);
        } else {
            self.card(&before, &format!("{name} = {first}"));
            self.card(&format!("{step}X"), "CONTINUE");
        }
        self.card("", "FUEL = FUEL - 1");
        self.card("", "WHENEVER FUEL .L. 0, FUNCTION RETURN");
        self.targets.extend([&step, &step, &after, &before].map(String::clone));
        self.statements(depth + 1);
        self.targets.truncate(4 * depth);
        self.card(&step, "CONTINUE");
        if !tests_first {
            self.card("", &format!("{name} = {name} + {by}"));
            self.card("", &format!("WHENEVER {name} {goes_on} {last}, TRANSFER TO {step}X"));
        }
        self.card(&after, "CONTINUE");
    }
}

fn program(seed: u64) -> String {
    let random = Rng::with_seed(seed);
    let mut nest = Nest { random, text: String::new(), labels: 0, targets: Vec::new() };
    (0..FUNCTIONS).for_each(|number| nest.card("", &format!("EXECUTE F{number}.")));
    nest.card("", "END OF PROGRAM");
    for number in 0..FUNCTIONS {
        let entry = format!("ENTRY TO F{number}.");
        let opening = ["EXTERNAL FUNCTION", "NORMAL MODE IS INTEGER", "VECTOR VALUES F = $I4*$"];
        let settings = [&entry, "FUEL = 30", "I = 0", "J = 0", "K = 0", "M = 3", "N = 1"];
        opening.iter().chain(&settings).for_each(|text| nest.card("", text));
        nest.repeat(0);
        nest.statements(0);
        ["FUNCTION RETURN", "END OF FUNCTION"].iter().for_each(|text| nest.card("", text));
    }
    nest.text
}

#[test]
fn a_for_loop_counts_as_its_source_does() {
    for seed in 0..std::env::var("RELICT_TANGLES").map_or(1, |seeds| seeds.parse().unwrap()) {
        let folder = Folder::with([("loops.mad", program(seed))]);
        let counts = |storage| {
            let rust = folder.relict(&format!("translate loops.mad --storage {storage}"), "");
            [" for ", "at_least_once"].map(|words| rust.exits(0).matches(words).count())
        };
        assert!(counts("plain")[0] > 20 && counts("plain")[1] > 0, "{:?}", counts("plain"));
        assert_eq!(counts("core"), [0, 0]);
        let [plain, core] = ["plain", "core"].map(|storage| {
            let mut run = folder.command(&format!("run loops.mad --storage {storage}"));
            Outcome::of(run.env("RELICT_RUSTFLAGS", "-Dwarnings -Copt-level=0"), "")
        });
        assert!(core.exits(0).lines().count() > 100);
        assert_eq!(plain.exits(0), core.page, "seed {seed}");
    }
}
