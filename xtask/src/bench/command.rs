//! How quick the command is, and how it and its programs grow with their input.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::process::Cost;
use super::{Bench, Goal, Result, long_sources};

const LONG: usize = 100_000;

/// Copies each card to the printer.
const COPIER: &str = "           INTEGER CARD
           DIMENSION CARD(10)
NEXT       READ FORMAT IN, CARD(1)...CARD(10)
           PRINT FORMAT OUT, CARD(1)...CARD(10)
           TRANSFER TO NEXT
           VECTOR VALUES IN = $10C6*$
           VECTOR VALUES OUT = $1H ,10C6*$
           END OF PROGRAM
";

pub fn measure(bench: &Bench) -> Result {
    println!("{}", Goal::HEADING);
    memory(bench)?;
    waiting(bench)?;
    growth(bench, "many routines", long_sources::many_routines)?;
    growth(bench, "one routine", long_sources::one_routine)
}

/// A child's `rusage` counts its parent's peak too, so Linux is asked while the program waits for more.
fn memory(bench: &Bench) -> Result {
    let (source, executable) = (write(bench, "copier.mad", COPIER)?, bench.folder.join("copier"));
    bench.once(bench.relict().arg("build").arg(source).arg("-o").arg(&executable), "")?;
    let mut copier =
        Command::new(executable).stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?;
    let mut cards = BufWriter::new(copier.stdin.take().ok_or("there is no pipe")?);
    (0..1_000_000).try_for_each(|number| writeln!(cards, "{number:060}"))?;
    cards.flush()?;
    let status = fs::read_to_string(format!("/proc/{}/status", copier.id())).unwrap_or_default();
    drop(cards);
    copier.wait()?;
    let measure = "Megabytes to print a million cards";
    match status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")) {
        Some(peak) => Goal::AtMost(10.).judge(measure, peak.trim().parse::<f64>()? * 1024. / 1e6),
        None => println!("| {measure} | needs Linux | | |"),
    }
    Ok(())
}

fn waiting(bench: &Bench) -> Result {
    let (runs, data) = (bench.runs * 3, "X = .5, N = 20 *\n");
    let empty = write(bench, "empty.rs", "fn main() {}")?;
    let rustc = |arguments: &[&str]| {
        let mut rustc = Command::new("rustc");
        rustc.args(arguments).current_dir(&bench.folder);
        bench.least(runs, |_| bench.once(&mut rustc, "")).map(|cost| cost.elapsed)
    };
    let (bare, version) = (rustc(&["-O", &empty.to_string_lossy()])?, rustc(&["--version"])?);

    let run = |remark: String| {
        let text = format!("          R {remark}\n{}", long_sources::one_routine(100));
        bench.once(bench.relict().arg("run").arg(write(bench, "short.mad", &text)?), data)
    };
    let new = bench.least(runs, |number| run(format!("{} {number}", std::process::id())))?.elapsed;
    let unchanged = bench.least(runs, |_| run("UNCHANGED".into()))?.elapsed;
    let measure = format!("`run` of 100 new lines ({new:.2} s), times `rustc -O` of nothing");
    Goal::AtMost(3.).judge(&measure, new / bare);
    let measure =
        format!("`run` unchanged ({:.0} ms), ms more than `rustc --version`", unchanged * 1e3);
    Goal::AtMost(20.).judge(&measure, (unchanged - version) * 1e3);
    Ok(())
}

fn growth(bench: &Bench, shape: &str, source: fn(usize) -> String) -> Result {
    for verb in ["check", "translate"] {
        let cost = |lines: usize| -> Result<(usize, Cost)> {
            let text = source(lines);
            let (lines, path) = (text.lines().count(), write(bench, "long.mad", &text)?);
            drop(text);
            Ok((lines, bench.time(bench.relict().arg(verb).arg(path), "")?))
        };
        let ((_, short), (lines, long)) = (cost(LONG / 10)?, cost(LONG)?);
        let (measure, speed) = (format!("`{verb}`, {shape}"), lines as f64 / long.busy);
        match verb {
            "check" => Goal::AtLeast(100_000.).judge(&format!("{measure}, lines a second"), speed),
            _ => println!("| {measure}, lines a second | {speed:.0} | | |"),
        }
        let ten_times = Goal::AtMost(12.);
        ten_times.judge(&format!("{measure}, time for 10 times the lines"), long.busy / short.busy);
        let memory = long.megabytes / short.megabytes;
        ten_times.judge(&format!("{measure}, memory for 10 times the lines"), memory);
    }
    Ok(())
}

fn write(bench: &Bench, name: &str, text: &str) -> Result<PathBuf> {
    let path = bench.folder.join(name);
    fs::write(&path, text)?;
    Ok(path)
}
