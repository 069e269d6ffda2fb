//! Many translations in one crate, which takes rustc far less time than one each.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use relict::Translation;
use relict_tests::{Folder, Outcome, build_runtime};

/// Without optimisation, so that an overflow is a panic. The command is built with the same one.
static RUNTIME: LazyLock<PathBuf> = LazyLock::new(|| build_runtime("dev", "default,source"));

/// Translations, each with the text to show if it is to blame.
#[derive(Default)]
pub struct Batch(pub Vec<(String, Translation)>);

impl Batch {
    /// Asserts that rustc finds no fault with any.
    pub fn check(&self) {
        self.compile(rustc(), "--emit=metadata");
    }

    /// Asserts that clippy finds none either.
    pub fn lint(&self) {
        self.compile(Command::new("clippy-driver"), "--emit=metadata");
    }

    /// Gives a folder with the executable `main`, which runs the program that `PROGRAM` numbers.
    pub fn build(&self) -> Folder {
        self.compile(rustc(), "--emit=link")
    }

    fn compile(&self, mut rustc: Command, emit: &str) -> Folder {
        assert!(!self.0.is_empty());
        let folder = Folder::with::<&str>([]);
        let (mut modules, mut arms) = (String::new(), String::new());
        for (number, (_, translation)) in self.0.iter().enumerate() {
            folder.write(&format!("case_{number}.rs"), translation.module());
            modules += &format!("pub mod case_{number};\n");
            if translation.has_main() {
                arms += &format!("\"{number}\" => case_{number}::PROGRAM.main(),\n");
            }
        }
        let choice =
            format!("match &*std::env::var(\"PROGRAM\").unwrap() {{ {arms} _ => 2.into() }}");
        folder.write(
            "main.rs",
            format!("{modules}fn main() -> std::process::ExitCode {{ {choice} }}"),
        );

        rustc.args(["main.rs", "--edition=2024", "-Dwarnings", "--error-format=short", emit]);
        rustc.arg("--extern").arg(format!("relict_runtime={}", RUNTIME.display()));
        rustc.arg("-L").arg(relict_tests::dependencies());
        let outcome = Outcome::of(rustc.current_dir(folder.path("")), "");
        let blamed = outcome.errors.lines().filter_map(|line| {
            line.strip_prefix("case_")?.split_once('.')?.0.parse::<usize>().ok()
        });
        let blamed = BTreeSet::from_iter(blamed)
            .into_iter()
            .map(|number| format!("case_{number}: {}", self.0[number].0));
        assert_eq!(outcome.status, Some(0), "{}{}", outcome.errors, blamed.collect::<String>());
        folder
    }
}

fn rustc() -> Command {
    Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
}
