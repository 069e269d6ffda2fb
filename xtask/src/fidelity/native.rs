//! Cases as Rust. Many are the modules of one executable, so that rustc is called once.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use relict::Storage;
use relict_tests::{Folder, Outcome};

use super::case::Case;
use super::compare::Run;

/// The root of the crate, but for its modules.
const HARNESS: &str = include_str!("harness.rs");
/// Where generated code makes its core, and the same with the harness looking on.
const CORE: [&str; 2] = ["&mut new_core()", "&mut crate::Watched(new_core()).0"];

/// The compiler, with the runtime that it links.
pub struct Rustc {
    /// Holds a copy of the runtime, which another build of it cannot replace.
    folder: Folder,
    optimise: bool,
    /// A change to the Rust, by which a test plants a difference.
    pub tamper: fn(String) -> String,
}

impl Rustc {
    pub fn new(optimise: bool) -> Rustc {
        let built =
            relict_tests::build_runtime(if optimise { "release" } else { "dev" }, "ibm7090");
        let rustc = Rustc { folder: Folder::with::<&str>([]), optimise, tamper: |rust| rust };
        fs::copy(built, rustc.runtime()).expect("the runtime can be copied");
        rustc
    }

    /// Gives a run of each case, or why there is none.
    pub fn run(&self, cases: &[&Case]) -> Vec<Result<Run, String>> {
        let folder = Folder::with::<&str>([]);
        let write = |(number, case): (usize, &&Case)| {
            self.translate(case).map(|rust| folder.write(&format!("case{number}.rs"), rust))
        };
        let mut modules: Vec<Result<(), String>> = cases.iter().enumerate().map(write).collect();
        while modules.iter().any(Result::is_ok) && !self.compile(&folder, &mut modules) {}
        let run = |(number, module): (usize, Result<(), String>)| {
            let mut command = Command::new(folder.path("cases"));
            module.and_then(|()| {
                parse(&Outcome::of(command.arg(number.to_string()), &cases[number].data))
            })
        };
        modules.into_iter().enumerate().map(run).collect()
    }

    fn runtime(&self) -> PathBuf {
        self.folder.path("librelict_runtime.rlib")
    }

    fn translate(&self, case: &Case) -> Result<String, String> {
        let translation = std::panic::catch_unwind(|| case.translator().translate([case.source()]));
        let translation = translation.map_err(|_| "the translator panics")?;
        let rust = (self.tamper)(translation.map_err(|errors| errors.to_string())?.module().into());
        Ok(if case.storage == Storage::Core { rust.replace(CORE[0], CORE[1]) } else { rust })
    }

    /// Tells whether the modules compile. If not, those that rustc blames are given its message.
    fn compile(&self, folder: &Folder, modules: &mut [Result<(), String>]) -> bool {
        let (mut root, mut arms) = (HARNESS.to_string(), String::new());
        for number in (0..modules.len()).filter(|&number| modules[number].is_ok()) {
            root += &format!("mod case{number};\n");
            arms += &format!("\"{number}\" => case{number}::PROGRAM, ");
        }
        root += &format!(
            "fn program(name: &str) -> Program {{ match name {{ {arms} _ => panic!() }} }}"
        );
        folder.write("cases.rs", root);

        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.arg(folder.path("cases.rs")).arg("--out-dir").arg(folder.path(""));
        rustc.args(["--edition=2024", "--error-format=short", "-Dwarnings", "-Cpanic=abort"]);
        rustc.args(["-Cstrip=symbols", "-Ccodegen-units=1"]);
        rustc.arg(if self.optimise { "-Copt-level=3" } else { "-Copt-level=0" });
        rustc.arg("--extern").arg(format!("relict_runtime={}", self.runtime().display()));
        let outcome = Outcome::of(rustc.current_dir(relict_tests::root()), "");
        let mut blamed = false;
        for (number, module) in modules.iter_mut().enumerate() {
            let file = format!("case{number}.rs:");
            if let Some((_, error)) = outcome.errors.lines().find_map(|it| it.split_once(&file)) {
                (*module, blamed) = (Err(format!("rustc rejects the Rust at {error}")), true);
            }
        }
        assert!(blamed || outcome.status == Some(0), "rustc fails:\n{}", outcome.errors);
        !blamed
    }
}

/// Reads what the harness has printed.
fn parse(outcome: &Outcome) -> Result<Run, String> {
    let [page, console, punch, fault, core] = outcome.page.split('\0').collect::<Vec<_>>()[..]
    else {
        return Err(format!("the Rust does not end its run: {}", outcome.errors));
    };
    // The runtime's advice is not the program's, which has no small letters.
    let lines = |text: &str| {
        let own = text.lines().filter(|line| !line.starts_with("note: "));
        own.map(|line| line.trim_end().to_string()).collect()
    };
    let word = |line: &str| {
        let (address, word) = line.split_once(' ')?;
        Some((address.parse().ok()?, word.parse().ok()?))
    };
    Ok(Run {
        written: [page, console, punch].map(lines),
        fault: fault.split_once(' ').map(|(line, text)| (line.parse().unwrap_or(0), text.into())),
        core: core.lines().filter_map(word).collect(),
    })
}
