//! The user's cache of built runtimes and programs. Any part of it can be deleted at any time.

mod store;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use relict::Translation;

use crate::output::{self, digest, write_files};
use crate::{Failure, messages, project, toolchain};
use store::{Kind, Store};

/// What to do with the cache.
#[derive(Debug, clap::Subcommand)]
pub enum CacheCommand {
    /// Print the cache's folder
    Path,
    /// Delete all that Relict has put there
    Clear,
}

pub fn carry_out(command: &CacheCommand) -> Result<(), Failure> {
    let root = folder();
    match command {
        CacheCommand::Path => output::print(format!("{}\n", root.display())),
        CacheCommand::Clear => Store::at(&root).clear(),
    }
}

/// Runs a program, in place of this process where that is possible, so that signals reach it.
pub fn run(translation: &Translation, arguments: &[OsString]) -> Result<ExitCode, Failure> {
    let (store, program) = executable(translation)?;
    let mut command = Command::new(&program);
    command.args(arguments);
    #[cfg(unix)]
    let started = match store.is_temporary() {
        true => command.status(),
        false => Err(std::os::unix::process::CommandExt::exec(&mut command)),
    };
    #[cfg(not(unix))]
    let started = command.status();
    let status = match started {
        // The folder may forbid execution, or have been cleared just now.
        Err(error) if !store.is_temporary() => {
            store.forget(&program);
            let store = bypass(&error)?;
            let program = compiled(&store, translation)?;
            Command::new(&program).args(arguments).status().map_err(Failure::to("run", &program))
        }
        started => started.map_err(Failure::to("run", &program)),
    };
    let code = status?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}

/// Puts a program's executable at `path`.
pub fn build(translation: &Translation, path: &Path) -> Result<(), Failure> {
    let (_store, program) = executable(translation)?;
    output::copy_executable(&program, path)
}

/// Without a cache folder of the user's, this is one that cannot be made.
fn folder() -> PathBuf {
    let chosen = env::var_os("RELICT_CACHE").filter(|root| !root.is_empty()).map(PathBuf::from);
    let root = chosen.or_else(|| Some(dirs::cache_dir()?.join("relict")));
    root.and_then(|root| std::path::absolute(root).ok()).unwrap_or_default()
}

/// The executable of a program, which lasts as long as the store that holds it.
fn executable(translation: &Translation) -> Result<(Store, PathBuf), Failure> {
    let store = Store::at(&folder());
    if let Some(entry) = store.find(Kind::Program, &program_key(translation)) {
        return Ok((store, toolchain::executable(&entry)));
    }
    let store = store.check_writable().map(|()| store).or_else(|error| bypass(&error))?;
    compiled(&store, translation).map(|program| (store, program))
}

fn bypass(reason: &std::io::Error) -> Result<Store, Failure> {
    messages::note(&format!(
        "the cache {} cannot be used ({reason}), so nothing is kept; RELICT_CACHE can name another",
        folder().display()
    ));
    Store::temporary().map_err(Failure::to("make a folder in", &env::temp_dir()))
}

/// An executable needs nothing of the compiler that made it, so that is no part of its key.
fn program_key(translation: &Translation) -> String {
    let runtime = runtime_digest(&project::runtime(translation.runtime_feature()));
    let (root, flags) = (translation.crate_root(), toolchain::extra_flags());
    digest([env::consts::OS, env::consts::ARCH, &runtime, &root, &flags])
}

fn runtime_digest(files: &[project::File]) -> String {
    digest(files.iter().flat_map(|(path, text)| [path, text]))
}

fn compiled(store: &Store, translation: &Translation) -> Result<PathBuf, Failure> {
    let runtime = runtime(store, translation.runtime_feature())?;
    let entry = store.add(Kind::Program, &program_key(translation), |work, entry| {
        write_files(work, &[("main.rs".into(), translation.crate_root())])?;
        toolchain::compile(work, &runtime, &toolchain::executable(entry))
    })?;
    Ok(toolchain::executable(&entry))
}

/// The folder of the runtime's libraries, built by the present compiler.
fn runtime(store: &Store, feature: &str) -> Result<PathBuf, Failure> {
    let (mut files, version) = (project::runtime(feature), toolchain::version(store.root())?);
    let key = digest([&runtime_digest(&files), &version]);
    if let Some(entry) = store.find(Kind::Runtime, &key) {
        return Ok(entry);
    }
    messages::note(&format!(
        "compiling the runtime ({feature}), which later runs will not need to do"
    ));
    let _turn = store.wait_for_turn();
    if let Some(entry) = store.find(Kind::Runtime, &key) {
        return Ok(entry);
    }
    files[0].1.push_str("\n[workspace]\n");
    store.add(Kind::Runtime, &key, |work, entry| {
        write_files(work, &files)?;
        toolchain::build_runtime(work, &version, entry)
    })
}
