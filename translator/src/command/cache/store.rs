//! The cache's folder, which many processes may use at once.
//!
//! An entry is a folder of files, with a seal that holds their digest. It is made elsewhere and
//! renamed into place, so it is whole or absent, and it is used only if its seal still matches.
//! The folder may be one that a user keeps other things in: only names of our own are deleted.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use crate::Failure;
use crate::output::digest;

const SEAL: &str = "seal";
const LOCK: &str = "relict-lock";
const WORK: &str = "relict-work-";
const KEY_LENGTH: usize = 32;
/// A folder for work that is older than this was left by a process that was killed.
const LONGEST_WORK: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Debug, Clone, Copy)]
pub enum Kind {
    Runtime,
    Program,
}

impl Kind {
    fn prefix(self) -> &'static str {
        match self {
            Kind::Runtime => "relict-runtime-",
            Kind::Program => "relict-program-",
        }
    }

    /// How many are kept, of those used last.
    fn kept(self) -> usize {
        match self {
            Kind::Runtime => 16,
            Kind::Program => 500,
        }
    }

    fn is_name(self, name: &str) -> bool {
        let is_key =
            |key: &str| key.len() == KEY_LENGTH && key.bytes().all(|it| it.is_ascii_hexdigit());
        name.strip_prefix(self.prefix()).is_some_and(is_key)
    }
}

pub struct Store {
    root: PathBuf,
    temporary: Option<TempDir>,
}

impl Store {
    pub fn at(root: &Path) -> Store {
        Store { root: root.into(), temporary: None }
    }

    /// One that is deleted with this value.
    pub fn temporary() -> io::Result<Store> {
        let folder = TempDir::with_prefix(WORK)?;
        Ok(Store { root: folder.path().into(), temporary: Some(folder) })
    }

    pub fn is_temporary(&self) -> bool {
        self.temporary.is_some()
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn check_writable(&self) -> io::Result<()> {
        if !self.root.is_absolute() {
            return Err(io::Error::other("the user has no cache folder"));
        }
        fs::create_dir_all(&self.root)?;
        TempDir::with_prefix_in(WORK, &self.root).map(drop)
    }

    /// The folder of an entry, if it is here and undamaged.
    pub fn find(&self, kind: Kind, key: &str) -> Option<PathBuf> {
        let entry = self.entry(kind, key);
        let seal = entry.join(SEAL);
        if fs::read(&seal).ok()? != contents_digest(&entry).ok()?.as_bytes() {
            return None;
        }
        // A cache that is only readable still serves.
        let _ = File::options()
            .write(true)
            .open(seal)
            .and_then(|it| it.set_modified(SystemTime::now()));
        Some(entry)
    }

    /// Makes an entry. `make` is given a folder to work in, and the one to fill.
    pub fn add(
        &self,
        kind: Kind,
        key: &str,
        make: impl FnOnce(&Path, &Path) -> Result<(), Failure>,
    ) -> Result<PathBuf, Failure> {
        let unwritable = || Failure::to("write to", &self.root);
        let work = TempDir::with_prefix_in(WORK, &self.root).map_err(unwritable())?;
        let (made, entry) = (work.path().join("entry"), self.entry(kind, key));
        fs::create_dir(&made).map_err(unwritable())?;
        make(work.path(), &made)?;
        contents_digest(&made)
            .and_then(|it| fs::write(made.join(SEAL), it))
            .map_err(unwritable())?;
        self.make_room(kind);
        // What is in the way is either the same, from another process, or damaged.
        let is_placed = || fs::rename(&made, &entry).is_ok() || self.find(kind, key).is_some();
        if !is_placed() {
            let _ = fs::rename(&entry, work.path().join("damaged"));
            if !is_placed() {
                fs::rename(&made, &entry).map_err(unwritable())?;
            }
        }
        Ok(entry)
    }

    /// Drops the entry that holds `file`.
    pub fn forget(&self, file: &Path) {
        let _ = file.parent().filter(|entry| entry.parent() == Some(&self.root)).map(remove);
    }

    /// Keeps other processes waiting until the result is dropped. That only saves them work, so a
    /// file system without locks does no harm.
    pub fn wait_for_turn(&self) -> Option<File> {
        File::create(self.root.join(LOCK)).ok().filter(|file| file.lock().is_ok())
    }

    pub fn clear(&self) -> Result<(), Failure> {
        let is_entry = |name: &str| Kind::Runtime.is_name(name) || Kind::Program.is_name(name);
        let mut own = self.named(|name| is_entry(name) || name == LOCK || name.starts_with(WORK));
        own.try_for_each(|path| remove(&path).map_err(Failure::to("delete", &path)))
    }

    fn entry(&self, kind: Kind, key: &str) -> PathBuf {
        self.root.join(format!("{}{}", kind.prefix(), &key[..KEY_LENGTH]))
    }

    fn make_room(&self, kind: Kind) {
        let changed = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
        let mut entries: Vec<PathBuf> = self.named(|name| kind.is_name(name)).collect();
        entries.sort_by_cached_key(|entry| Reverse(changed(&entry.join(SEAL))));
        let abandoned = self.named(|name| name.starts_with(WORK)).filter(|work| {
            changed(work).and_then(|time| time.elapsed().ok()).is_some_and(|age| age > LONGEST_WORK)
        });
        for path in entries.into_iter().skip(kind.kept() - 1).chain(abandoned) {
            // Another process may be deleting it too.
            let _ = remove(&path);
        }
    }

    fn named(&self, wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = PathBuf> {
        let all = fs::read_dir(&self.root).into_iter().flatten().flatten();
        all.filter(move |it| it.file_name().to_str().is_some_and(&wanted)).map(|it| it.path())
    }
}

/// The digest of the names and contents of an entry's files.
fn contents_digest(entry: &Path) -> io::Result<String> {
    let names = fs::read_dir(entry)?.map(|file| Ok(file?.file_name()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| name != SEAL);
    names.sort();
    let mut parts = Vec::new();
    for name in names {
        parts.extend([fs::read(entry.join(&name))?, name.into_encoded_bytes()]);
    }
    Ok(digest(parts))
}

fn remove(path: &Path) -> io::Result<()> {
    if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(store: &Store, number: usize) -> PathBuf {
        let make = |_: &Path, entry: &Path| {
            fs::write(entry.join("file"), "made").map_err(Failure::to("write", entry))
        };
        store.add(Kind::Runtime, &digest([number.to_string()]), make).unwrap()
    }

    fn has(store: &Store, number: usize) -> bool {
        store.find(Kind::Runtime, &digest([number.to_string()])).is_some()
    }

    #[test]
    fn a_damaged_entry_is_not_found_and_is_replaced() {
        let store = Store::temporary().unwrap();
        let damages: [fn(&Path) -> io::Result<()>; 4] = [
            |entry| fs::write(entry.join("file"), "mode"),
            |entry| fs::remove_file(entry.join("file")),
            |entry| fs::remove_file(entry.join(SEAL)),
            |entry| fs::remove_dir_all(entry).and_then(|()| fs::write(entry, "")),
        ];
        for damage in damages {
            let entry = add(&store, 0);
            assert!(has(&store, 0));
            damage(&entry).unwrap();
            assert!(!has(&store, 0));
        }
        assert_eq!(fs::read(add(&store, 0).join("file")).unwrap(), b"made");
    }

    #[test]
    fn the_entry_that_was_used_longest_ago_goes_first() {
        let store = Store::temporary().unwrap();
        for number in 0..Kind::Runtime.kept() {
            let seal = File::options().write(true).open(add(&store, number).join(SEAL)).unwrap();
            seal.set_modified(SystemTime::UNIX_EPOCH + LONGEST_WORK * number as u32).unwrap();
        }
        assert!(has(&store, 0));
        add(&store, 99);
        assert_eq!([0, 1, 2, 99].map(|number| has(&store, number)), [true, false, true, true]);
    }

    #[test]
    fn clearing_leaves_the_users_own_files() {
        let store = Store::temporary().unwrap();
        let own = ["programs", "relict-program-notes"].map(|name| store.root.join(name));
        own.iter().for_each(|path| fs::create_dir(path).unwrap());
        add(&store, 0);
        drop(store.wait_for_turn());
        store.clear().unwrap();
        assert!(own.iter().all(|path| path.exists()) && store.named(|_| true).count() == own.len());
    }
}
