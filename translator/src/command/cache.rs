//! The user's cache of built runtimes and programs. Any part of it can be deleted at any time.

use std::cmp::Reverse;
use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use relict::Translation;
use tempfile::TempDir;

use crate::output::{digest, write_files};
use crate::{Failure, project, toolchain};

/// How many executables are kept, the newest first.
const PROGRAMS_KEPT: usize = 500;

pub struct Cache {
    root: PathBuf,
    /// Stands in when the user has no folder that can be written.
    temporary: Option<TempDir>,
}

impl Cache {
    pub fn open() -> Result<Cache, Failure> {
        if let Some(root) = env::var_os("RELICT_CACHE").filter(|root| !root.is_empty()) {
            return Cache::at(Path::new(&root))
                .map_err(Failure::to("use the cache", Path::new(&root)));
        }
        if let Some(Ok(cache)) = dirs::cache_dir().map(|folder| Cache::at(&folder.join("relict"))) {
            return Ok(cache);
        }
        let folder = TempDir::new().map_err(Failure::to("make a folder in", &env::temp_dir()))?;
        Ok(Cache { root: folder.path().into(), temporary: Some(folder) })
    }

    fn at(root: &Path) -> std::io::Result<Cache> {
        fs::create_dir_all(root)?;
        Ok(Cache { root: std::path::absolute(root)?, temporary: None })
    }

    /// Runs a program in place of this process, where that is possible, so that signals reach it.
    pub fn run(
        &self,
        translation: &Translation,
        arguments: Vec<OsString>,
    ) -> Result<ExitCode, Failure> {
        let executable = self.executable(translation)?;
        let mut command = Command::new(&executable);
        command.args(arguments);
        #[cfg(unix)]
        if self.temporary.is_none() {
            return Err(Failure::to("run", &executable)(std::os::unix::process::CommandExt::exec(
                &mut command,
            )));
        }
        let status = command.status().map_err(Failure::to("run", &executable))?;
        Ok(status
            .code()
            .and_then(|code| u8::try_from(code).ok())
            .map_or(ExitCode::FAILURE, ExitCode::from))
    }

    /// The executable of a program, which is compiled unless it is here already.
    pub fn executable(&self, translation: &Translation) -> Result<PathBuf, Failure> {
        let (runtime, root) =
            (project::runtime(translation.runtime_feature()), translation.crate_root());
        let runtime_digest = digest(runtime.iter().flat_map(|(path, text)| [path, text]));
        let key = digest([&runtime_digest, &root, &toolchain::extra_flags()]);
        let folder = self.root.join("programs");
        let executable = folder.join(format!("{}{}", &key[..32], env::consts::EXE_SUFFIX));
        if executable.is_file() {
            return Ok(executable);
        }

        let built_runtime = self.runtime(runtime, &runtime_digest)?;
        let work = fs::create_dir_all(&folder).and_then(|()| TempDir::new_in(&self.root));
        let work = work.map_err(Failure::to("write to", &self.root))?;
        write_files(work.path(), &[("main.rs".into(), root)])?;
        let compiled = toolchain::compile(work.path(), &built_runtime)?;
        forget_old(&folder);
        fs::rename(compiled, &executable).map_err(Failure::to("write", &executable))?;
        Ok(executable)
    }

    /// The folder of the runtime, built by the present compiler.
    fn runtime(
        &self,
        mut files: Vec<project::File>,
        source_digest: &str,
    ) -> Result<PathBuf, Failure> {
        let key = digest([source_digest, &toolchain::version(&self.root)?]);
        let folder = self.root.join(format!("runtime-{}", &key[..16]));
        let lock = fs::create_dir_all(&folder).and_then(|()| File::create(folder.join("lock")));
        let _lock = lock
            .and_then(|file| file.lock().map(|()| file))
            .map_err(Failure::to("lock", &folder))?;
        if !toolchain::runtime_library(&folder).is_file() {
            files[0].1.push_str("\n[workspace]\n");
            write_files(&folder, &files)?;
            toolchain::build_runtime(&folder)?;
        }
        Ok(folder)
    }
}

fn forget_old(folder: &Path) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut programs: Vec<_> = entries
        .filter_map(|entry| Some((Reverse(entry.metadata().ok()?.modified().ok()?), entry.path())))
        .collect();
    programs.sort();
    for (_, path) in programs.into_iter().skip(PROGRAMS_KEPT) {
        let _ = fs::remove_file(path);
    }
}
