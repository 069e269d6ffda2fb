//! Times the programs of `xtask/bench/` beside their rivals, and compares what they print.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use relict_tests::root;

use super::process::is_installed;
use super::{Bench, Goal, Result, figures};

/// The simulator does this fraction of a program's rounds.
const SIMULATED_SHARE: u32 = 100;

/// How nearly a twin's floating results must equal the old machine's after one round.
const TOLERANCE: f64 = 1e-3;

/// A program that reads its number of rounds from one card.
struct Kernel {
    path: &'static str,
    /// Enough for a second or so.
    rounds: u32,
    work: Work,
}

#[derive(Clone, Copy, PartialEq)]
enum Work {
    Integer,
    Floating,
    Printing,
}

const KERNELS: &[Kernel] = &[
    Kernel { path: "mad/ackermann_recursion.mad", rounds: 20_000, work: Work::Integer },
    Kernel { path: "mad/function_table.mad", rounds: 30_000, work: Work::Floating },
    Kernel { path: "mad/matrix_product.mad", rounds: 50_000, work: Work::Floating },
    Kernel { path: "mad/orbit_integration.mad", rounds: 15_000, work: Work::Floating },
    Kernel { path: "mad/prime_sieve.mad", rounds: 50_000, work: Work::Integer },
    Kernel { path: "mad/printed_table.mad", rounds: 1_000_000, work: Work::Printing },
    Kernel { path: "ema/relaxation.ema", rounds: 5_000, work: Work::Floating },
    Kernel { path: "ema/spring.ema", rounds: 20_000, work: Work::Floating },
    Kernel { path: "fortran5/elimination.f5", rounds: 30_000, work: Work::Floating },
    Kernel { path: "fortran5/shell_sort.f5", rounds: 6_000, work: Work::Integer },
    Kernel { path: "sap/floating.sap", rounds: 20_000, work: Work::Floating },
    Kernel { path: "sap/integer.sap", rounds: 20_000, work: Work::Integer },
    Kernel { path: "mathmatic/quadrature.mathmatic", rounds: 15_000, work: Work::Floating },
    Kernel { path: "mathmatic/smoothing.mathmatic", rounds: 15_000, work: Work::Floating },
];

/// Seconds for a kernel's rounds.
struct Times {
    kernel: &'static Kernel,
    native: f64,
    twin: Option<f64>,
    /// The simulator, gfortran or our interpreter.
    rival: Option<(&'static str, f64)>,
}

/// Tells whether the filter chose any program.
pub fn measure(bench: &Bench, filter: &str) -> Result<bool> {
    let mut all = Vec::new();
    for kernel in KERNELS.iter().filter(|kernel| kernel.path.contains(filter)) {
        if all.is_empty() {
            println!(
                "| Program | Rounds | Native | Twin | Native ÷ twin | Rival | Rival ÷ native |"
            );
            println!("|---|--:|--:|--:|--:|--:|--:|");
        }
        let times = Trial::prepare(bench, kernel)?.times()?;
        times.print();
        all.push(times);
    }
    if !all.is_empty() {
        judge(&all);
    }
    Ok(!all.is_empty())
}

impl Times {
    fn print(&self) {
        let Times { kernel: Kernel { path, rounds, .. }, native, .. } = self;
        let twin = self.twin.map(|twin| format!("{twin:.2} s | {:.1}", native / twin));
        let rival =
            self.rival.map(|(name, time)| format!("{name} {time:.2} s | {:.1}", time / native));
        let [twin, rival] = [twin, rival].map(|cells| cells.unwrap_or("|".into()));
        println!("| {path} | {rounds} | {native:.2} s | {twin} | {rival} |");
    }
}

fn judge(all: &[Times]) {
    let behind = |times: &Times| Some(times.native / times.twin?);
    let ahead = |times: &Times| Some(times.rival?.1 / times.native);
    let row = |measure,
               folder,
               works: &[Work],
               ratio: &dyn Fn(&Times) -> Option<f64>,
               goal: Goal| {
        let chosen = all.iter().filter(|times| times.kernel.path.starts_with(folder));
        let chosen = chosen.filter(|times| works.contains(&times.kernel.work));
        let logarithms: Vec<f64> = chosen.filter_map(ratio).map(f64::ln).collect();
        if !logarithms.is_empty() {
            goal.judge(measure, (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp());
        }
    };
    let both = &[Work::Integer, Work::Floating];
    println!("{}", Goal::HEADING);
    row("MAD, times faster than SIMH", "mad/", both, &ahead, Goal::AtLeast(25.));
    row("MAD, times slower than the twin", "mad/", both, &behind, Goal::AtMost(4.));
    row("The same, integer kernels", "mad/", &[Work::Integer], &behind, Goal::AtMost(1.5));
    row("EMA, times slower than the twin", "ema/", both, &behind, Goal::AtMost(5.));
    row("FORTRAN V, times slower than the twin", "fortran5/", both, &behind, Goal::AtMost(5.));
    row("SAP, times faster than the interpreter", "sap/", both, &ahead, Goal::AtLeast(8.));
    row("MATH-MATIC, times slower than the twin", "mathmatic/", both, &behind, Goal::AtMost(3.));
}

/// A kernel that has been built.
struct Trial<'a> {
    bench: &'a Bench,
    kernel: &'static Kernel,
    source: PathBuf,
    executable: PathBuf,
}

impl<'a> Trial<'a> {
    fn prepare(bench: &'a Bench, kernel: &'static Kernel) -> Result<Trial<'a>> {
        let source = root().join("xtask/bench").join(kernel.path);
        let executable = bench.folder.join(source.file_stem().unwrap_or_default());
        let trial = Trial { bench, kernel, source, executable };
        bench.once(trial.relict("build").arg("-o").arg(&trial.executable), "")?;
        Ok(trial)
    }

    fn relict(&self, verb: &str) -> Command {
        let mut command = self.bench.relict();
        command.arg(verb).arg(&self.source).args(["--dialect", "ctss"]);
        command
    }

    fn times(&self) -> Result<Times> {
        let native = self.seconds(&mut Command::new(&self.executable), self.kernel.rounds)?;
        let mut twin = Command::new(&self.bench.twins);
        twin.args(self.source.file_stem());
        let (twin, rival) = match self.kernel.path.split('/').next() {
            Some("mad") => (Some(self.beside(&mut twin)?), self.simulator()?),
            Some("fortran5") => (Some(self.beside(&mut twin)?), self.gfortran()?),
            Some("sap") => (None, Some(self.interpreter()?)),
            _ => (Some(self.beside(&mut twin)?), None),
        };
        Ok(Times { kernel: self.kernel, native, twin, rival })
    }

    /// The time of a program with the host's numbers. Whole numbers must agree to the end, but
    /// floating ones drift apart.
    fn beside(&self, other: &mut Command) -> Result<f64> {
        let (rounds, tolerance) = match self.kernel.work {
            Work::Integer => (self.kernel.rounds, 0.),
            Work::Floating => (1, TOLERANCE),
            Work::Printing => (1000, TOLERANCE),
        };
        self.compare(other, rounds, |ours, theirs| figures::ends_with(ours, theirs, tolerance))?;
        self.seconds(other, self.kernel.rounds)
    }

    /// What one round costs is taken off, as that is compiling and loading.
    fn simulator(&self) -> Result<Option<(&'static str, f64)>> {
        if !is_installed("i7094") {
            return Ok(None);
        }
        let (mut command, rounds) = (self.relict("run"), self.kernel.rounds / SIMULATED_SHARE);
        command.args(["--on", "simh", "--storage", "core"]);
        self.compare(&mut command, rounds, str::eq)?;
        let share = self.seconds(&mut command, rounds + 1)? - self.seconds(&mut command, 1)?;
        Ok(Some(("SIMH", share * f64::from(SIMULATED_SHARE))))
    }

    /// With sense switch 1 down, the kernel changes a word of its own, and is interpreted from then on.
    fn interpreter(&self) -> Result<(&'static str, f64)> {
        let (mut command, rounds) = (Command::new(&self.executable), self.kernel.rounds / 10);
        command.args(["--switches", "1"]);
        self.compare(&mut command, rounds, str::eq)?;
        Ok(("interpreter", self.seconds(&mut command, rounds)? * 10.))
    }

    fn gfortran(&self) -> Result<Option<(&'static str, f64)>> {
        if !is_installed("gfortran") {
            return Ok(None);
        }
        let executable = self.bench.folder.join("by-gfortran");
        let mut compiler = Command::new("gfortran");
        compiler.args(["-O2", "-std=legacy", "-x", "f77", "-ffixed-form", "-o"]);
        self.bench.once(compiler.args([&executable, &self.source]), "")?;
        Ok(Some(("gfortran", self.beside(&mut Command::new(executable))?)))
    }

    fn compare(
        &self,
        other: &mut Command,
        rounds: u32,
        agree: impl Fn(&str, &str) -> bool,
    ) -> Result {
        let page = |command: &mut Command| -> Result<String> {
            Ok(fs::read_to_string(self.bench.once(command, &card(rounds))?.page)?)
        };
        let (ours, theirs) = (page(&mut Command::new(&self.executable))?, page(other)?);
        if agree(&ours, &theirs) {
            return Ok(());
        }
        Err(format!("{} prints\n{ours}but {other:?} prints\n{theirs}", self.kernel.path).into())
    }

    fn seconds(&self, command: &mut Command, rounds: u32) -> Result<f64> {
        Ok(self.bench.time(command, &card(rounds))?.busy)
    }
}

fn card(rounds: u32) -> String {
    format!("{rounds:10}\n")
}
