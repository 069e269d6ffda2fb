//! Drives the `relict` command as a user would. A failure to do so is a panic.

mod folder;
pub mod samples;
pub mod tangles;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

pub use folder::Folder;

/// How the command says that it must first compile the runtime.
pub const FIRST_BUILD: &str = "note: compiling the runtime";

/// What a process left behind.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    /// Its exit status, unless a signal ended it.
    pub status: Option<i32>,
    /// Standard output.
    pub page: String,
    /// Standard error, without the note that goes to whichever run happens to be the first.
    pub errors: String,
}

impl Outcome {
    /// Runs a command with `input` as its standard input.
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child =
            command.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
        let (mut stdin, input) = (child.stdin.take().expect("it is piped"), input.as_ref());
        let output = std::thread::scope(|scope| {
            // A program need not read all its cards.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().expect("it was started")
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: output.status.code(),
            page: text(&output.stdout),
            errors: text(&output.stderr)
                .split_inclusive('\n')
                .filter(|line| !line.starts_with(FIRST_BUILD))
                .collect(),
        }
    }

    /// Standard output, after asserting that the exit status is `status`.
    #[track_caller]
    pub fn exits(&self, status: i32) -> &str {
        assert_eq!(
            self.status,
            Some(status),
            "standard error:\n{}\nstandard output:\n{}",
            self.errors,
            self.page
        );
        &self.page
    }
}

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this package is in the workspace")
}

/// The cargo that is running the tests.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Builds the command with a Cargo profile, and gives its path.
pub fn build_command(profile: &str) -> PathBuf {
    build_executable("relict", profile)
}

/// The same for any package's executable.
pub fn build_executable(package: &str, profile: &str) -> PathBuf {
    build(profile, &["--package", package], "/executable")
}

/// Builds the runtime for one machine with a Cargo profile, and gives the path of its library.
pub fn build_runtime(profile: &str, feature: &str) -> PathBuf {
    let package = ["--package=relict-runtime", "--no-default-features", "--features", feature];
    build(profile, &package, "/filenames/0")
}

/// The folder of the libraries that the running test was built with.
pub fn dependencies() -> PathBuf {
    std::env::current_exe().expect("a test has a path").with_file_name("")
}

/// The last path that cargo's messages have at the JSON pointer `wanted`.
fn build(profile: &str, package: &[&str], wanted: &str) -> PathBuf {
    let arguments = ["build", "--message-format=json-render-diagnostics", "--profile", profile];
    let built = Outcome::of(cargo().args(arguments).args(package).current_dir(root()), "");
    let messages = built
        .exits(0)
        .lines()
        .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    messages
        .filter_map(|message| Some(message.pointer(wanted)?.as_str()?.into()))
        .next_back()
        .expect("cargo names it")
}

/// Whether SIMH's `i7094` is installed. If not, this says that `test` is skipped, or fails in CI.
pub fn has_simulator(test: &str) -> bool {
    has_tool(test, "i7094", "the package simh")
}

/// The same for any program, which comes from `origin`.
pub fn has_tool(test: &str, program: &str, origin: &str) -> bool {
    let mut command = Command::new(program);
    if let Ok(mut tool) = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn() {
        let _ = tool.kill().and_then(|()| tool.wait());
        return true;
    }
    assert!(std::env::var_os("CI").is_none(), "{test} needs {program}, from {origin}");
    // The test harness would hide what `eprintln!` prints.
    let _ = writeln!(std::io::stderr(), "SKIPPED: {test} needs {program}, from {origin}");
    false
}

/// A MAD statement on as many cards as it needs.
pub fn mad_cards(label: &str, text: &str) -> String {
    let columns: Vec<char> = text.chars().collect();
    let card = |(number, part): (usize, &[char])| {
        let start = if number == 0 { format!("{label:11}") } else { format!("{:>11}", 1) };
        format!("{start}{}\n", String::from_iter(part))
    };
    columns.chunks(61).enumerate().map(card).collect()
}

/// A folder under `target` for what is worth keeping from one run to the next.
pub fn scratch(name: &str) -> PathBuf {
    EXECUTABLE.with_file_name(name)
}

static EXECUTABLE: LazyLock<PathBuf> = LazyLock::new(|| build_command("dev"));

/// The command, with a cache of its own. Any warning about generated Rust makes it fail.
pub fn relict() -> Command {
    let mut command = Command::new(&*EXECUTABLE);
    command.env("RELICT_CACHE", scratch("relict-cache")).env("RELICT_RUSTFLAGS", "-Dwarnings");
    command
}
