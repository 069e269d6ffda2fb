//! The only part of the library that touches files, or starts a thread.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, fs, io, panic, thread};

use crate::limits::{self, SOURCE_BYTES};
use crate::{Rejected, Source, Translation, Translator};

/// Room for the deepest nesting that the limits allow, in a build without optimisation.
const STACK_BYTES: usize = 128 << 20;

/// What a built module is excused from, as its user cannot change it.
const LINTS: &str = "clippy::all, clippy::pedantic, clippy::nursery, unreachable_pub";

/// Why [`Translator::build_module`] wrote no module.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A file cannot be read or written.
    #[error("{}: {source}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        source: io::Error,
    },
    /// A source has errors.
    #[error(transparent)]
    Rejected(#[from] Rejected),
    /// The caller is not a build script.
    #[error("OUT_DIR is not set, so this is not a build script")]
    NoOutDir,
}

/// The same as `Display`, so that a build script which returns the error shows the marked cards.
impl std::fmt::Debug for BuildError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\n{self}")
    }
}

impl Source {
    /// Reads a file, and names the source by its path.
    pub fn read(path: impl AsRef<Path>) -> io::Result<Source> {
        Source::read_within(path.as_ref(), &mut { SOURCE_BYTES })
    }

    /// Reads the files of one program. An error comes with the path that is to blame.
    #[doc(hidden)]
    pub fn read_all<P: AsRef<Path>>(
        paths: impl IntoIterator<Item = P>,
    ) -> Result<Vec<Source>, (P, io::Error)> {
        let mut room = SOURCE_BYTES;
        let read = |path: P| Source::read_within(path.as_ref(), &mut room).map_err(|it| (path, it));
        paths.into_iter().map(read).collect()
    }

    fn read_within(path: &Path, room: &mut usize) -> io::Result<Source> {
        let mut contents = Vec::new();
        fs::File::open(path)?.take(*room as u64 + 1).read_to_end(&mut contents)?;
        let too_large = || io::Error::new(io::ErrorKind::FileTooLarge, limits::too_much_source());
        *room = room.checked_sub(contents.len()).ok_or_else(too_large)?;
        Ok(Source::new(path.to_string_lossy(), contents))
    }
}

impl Translator {
    /// Looks for a file that a source inserts in the folder of that source.
    ///
    /// Case does not matter, and a point in the name may be an underscore in the file's.
    #[must_use]
    pub fn inserting_from_disk(self) -> Translator {
        self.inserting(find_beside)
    }

    /// For a build script: translates files into a module, and writes it to `name` in `OUT_DIR`.
    ///
    /// Cargo is told of each source and each warning.
    pub fn build_module(
        self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        name: &str,
    ) -> Result<(), BuildError> {
        let target = Path::new(&env::var_os("OUT_DIR").ok_or(BuildError::NoOutDir)?).join(name);
        let failed = |path: &Path| {
            let path = path.to_owned();
            move |source| BuildError::File { path, source }
        };
        let sources =
            Source::read_all(paths).map_err(|(path, error)| failed(path.as_ref())(error))?;
        let translation = self.inserting_from_disk().translate_on_large_stack(&sources)?;
        translation.files().for_each(|file| println!("cargo::rerun-if-changed={file}"));
        for warning in translation.warnings() {
            println!("cargo::warning={}:{}: {}", warning.file(), warning.line(), warning.message());
        }
        let unused = if translation.has_main() { "" } else { ", dead_code" };
        let text = format!(
            "#[allow(unused_imports, unreachable_pub)]\npub use self::translated::*;\n\n\
             #[allow({LINTS}{unused})]\nmod translated {{\n{}}}\n",
            translation.module()
        );
        fs::write(&target, text).map_err(failed(&target))
    }

    /// For a caller that cannot choose the size of its stack.
    #[doc(hidden)]
    pub fn translate_on_large_stack(&self, sources: &[Source]) -> Result<Translation, Rejected> {
        let translate = || self.translate(sources.iter().cloned());
        thread::scope(|scope| {
            match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, translate) {
                Ok(worker) => worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
                Err(_) => translate(),
            }
        })
    }
}

fn find_beside(asker: &str, name: &str) -> Option<Source> {
    let asker = Path::new(asker);
    let folder = asker.parent().unwrap_or(Path::new(""));
    let listed =
        fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder }).ok()?;
    let mut files: Vec<String> =
        listed.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    files.sort();
    let spelling = |name: &str| name.to_ascii_lowercase().replace('.', "_");
    let found = files.into_iter().find(|file| spelling(file) == spelling(name))?;
    Source::read(folder.join(found)).ok()
}
