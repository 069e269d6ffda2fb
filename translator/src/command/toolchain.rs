//! Calls of cargo and rustc. All are made within the cache, so that rustup picks one toolchain.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::Failure;

const RUNTIME: &str = "librelict_runtime.rlib";

/// More flags for rustc, from the user.
pub fn extra_flags() -> String {
    env::var("RELICT_RUSTFLAGS").unwrap_or_default()
}

/// What tells one compiler from another.
pub fn version(folder: &Path) -> Result<String, Failure> {
    run(tool("RUSTC", "rustc", folder).arg("-vV"), "rustc does not work")
}

/// The path of the executable in a folder that holds one.
pub fn executable(folder: &Path) -> PathBuf {
    folder.join(format!("program{}", env::consts::EXE_SUFFIX))
}

/// Builds the package in `folder` with the compiler of this [`version`], and moves its library and
/// those that it needs to `libraries`. Cargo uses the network only if it lacks a crate.
pub fn build_runtime(folder: &Path, version: &str, libraries: &Path) -> Result<(), Failure> {
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap_or_default();
    let build = |flags: &[&str]| {
        let mut cargo = tool("CARGO", "cargo", folder);
        cargo.args(["build", "--release", "--quiet", "--target-dir=target"]).args(flags);
        // What the user has set up for other projects could make the library useless here.
        cargo.args(["--target", host, "--config=profile.release.lto=false"]);
        cargo
            .env("CARGO_BUILD_BUILD_DIR", folder.join("target"))
            .env("CARGO_ENCODED_RUSTFLAGS", "");
        run(&mut cargo, "cargo cannot build Relict's runtime")
    };
    build(&["--offline"]).or_else(|_| build(&[]))?;
    let built = folder.join("target").join(host).join("release/deps");
    let gather = || {
        for file in fs::read_dir(&built)? {
            let name = file?.file_name().to_string_lossy().into_owned();
            if name.ends_with(".rlib") {
                let kept = if name.starts_with("librelict_runtime") { RUNTIME } else { &name };
                fs::rename(built.join(&name), libraries.join(kept))?;
            }
        }
        Ok(())
    };
    gather().map_err(Failure::to("take the runtime from", &built))
}

/// Compiles `main.rs` in `folder` against the `libraries` of [`build_runtime`].
pub fn compile(folder: &Path, libraries: &Path, executable: &Path) -> Result<(), Failure> {
    let joined = |key: &str, path: PathBuf| OsString::from_iter([key.as_ref(), path.as_os_str()]);
    let mut rustc = tool("RUSTC", "rustc", folder);
    rustc.args(["main.rs", "--edition=2024", "-Copt-level=3", "-Cpanic=abort", "-Cstrip=symbols"]);
    rustc.arg("--extern").arg(joined("relict_runtime=", libraries.join(RUNTIME)));
    rustc.arg("-L").arg(joined("dependency=", libraries.into()));
    rustc.arg("-o").arg(executable).args(extra_flags().split_whitespace());
    let failure = "rustc failed; unless the linker, disk space or memory is lacking, that is a defect in Relict";
    run(&mut rustc, failure).map(drop)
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
            "cannot start {name}: {error}. Compiling a program needs Rust {} or later",
            env!("CARGO_PKG_RUST_VERSION")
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
