//! Calls of cargo and rustc. All are made within the cache, so that rustup picks one toolchain.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Failure;

/// More flags for rustc, from the user.
pub fn extra_flags() -> String {
    env::var("RELICT_RUSTFLAGS").unwrap_or_default()
}

/// What tells one compiler from another.
pub fn version(folder: &Path) -> Result<String, Failure> {
    run(tool("RUSTC", "rustc", folder).arg("-vV"), "rustc does not work")
}

/// Where [`build_runtime`] leaves the library.
pub fn runtime_library(folder: &Path) -> PathBuf {
    folder.join("target/release/librelict_runtime.rlib")
}

/// Builds the package in `folder`. Cargo uses the network only if it lacks a crate.
pub fn build_runtime(folder: &Path) -> Result<(), Failure> {
    let build = |flags: &[&str]| {
        let mut cargo = tool("CARGO", "cargo", folder);
        cargo.args(["build", "--release", "--quiet", "--target-dir", "target"]).args(flags);
        cargo.env("CARGO_BUILD_BUILD_DIR", folder.join("target")).env_remove("CARGO_BUILD_TARGET");
        run(&mut cargo, "cargo cannot build Relict's runtime")
    };
    build(&["--offline"]).or_else(|_| build(&[])).map(drop)
}

/// Compiles `main.rs` in `folder`, and gives the path of the executable.
pub fn compile(folder: &Path, runtime: &Path) -> Result<PathBuf, Failure> {
    let joined = |key: &str, path: PathBuf| OsString::from_iter([key.as_ref(), path.as_os_str()]);
    let executable = folder.join(format!("program{}", env::consts::EXE_SUFFIX));
    let mut rustc = tool("RUSTC", "rustc", folder);
    rustc.args(["main.rs", "--edition=2024", "-Copt-level=3", "-Cpanic=abort", "-Cstrip=symbols"]);
    rustc.arg("--extern").arg(joined("relict_runtime=", runtime_library(runtime)));
    rustc.arg("-L").arg(joined("dependency=", runtime.join("target/release/deps")));
    rustc.arg("-o").arg(&executable).args(extra_flags().split_whitespace());
    run(&mut rustc, "rustc failed; unless a linker is missing, that is a defect in Relict")?;
    Ok(executable)
}

fn tool(variable: &str, name: &str, folder: &Path) -> Command {
    let mut command = Command::new(env::var_os(variable).unwrap_or(name.into()));
    command.current_dir(folder).stdin(Stdio::null());
    command
}

/// The standard output of a command that succeeds.
fn run(command: &mut Command, failure: &str) -> Result<String, Failure> {
    let output = command.output().map_err(|error| {
        let name = command.get_program().display();
        Failure::Unusable(format!(
            "cannot start {name}: {error}. Compiling a program needs Rust 1.95 or later"
        ))
    })?;
    if !output.status.success() {
        return Err(Failure::Unusable(format!(
            "{failure}:\n{}",
            String::from_utf8_lossy(&output.stderr).trim_end()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}
