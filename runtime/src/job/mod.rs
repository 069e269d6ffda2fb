//! Running a translated program: from Rust, or as the `main` of an executable.

mod command;
mod options;
mod outcome;
mod program;
mod session;
mod setup;
mod watch;

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};
use std::path::PathBuf;
use std::time::Duration;

pub use outcome::{Fault, Output};
pub use program::Program;
#[allow(unused_imports, reason = "only a machine's feature brings a user")]
pub(crate) use program::runs_main;
pub use session::Session;

use crate::device::{Carriage, Inlet, Outlet};

/// One run of a [`Program`], with its devices still to be chosen.
///
/// Unless a method here says otherwise there is no input, every tape is a scratch tape, and all
/// that the program writes is kept in the [`Output`].
///
/// A file is not changed until the program writes to it. If the run then fails, the old contents
/// are left beside it in `FILE.bak`.
#[must_use = "a job does nothing until it is run"]
pub struct Job {
    program: Program,
    input: Inlet,
    /// A path of the file, if any, that `input` reads.
    input_name: Option<&'static str>,
    operator: Inlet,
    page: Outlet,
    console: Outlet,
    /// Makes the outlet of a punch or a document that has no file.
    spare: fn(&str) -> Outlet,
    one_screen: bool,
    carriage: Option<Carriage>,
    switches: Vec<u32>,
    files: BTreeMap<Role, PathBuf>,
    most_lines: Option<u64>,
    most_time: Option<Duration>,
}

/// What a job runs.
type Entry = Box<dyn FnOnce(&mut crate::Devices) -> crate::flow::Result + Send>;

/// What a file is given for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Console,
    Input(u32),
    Tape(u32),
    Punch,
    Output(u32),
}

impl Job {
    fn new(program: Program) -> Job {
        Job {
            program,
            input: Inlet::new("the input", io::empty()),
            input_name: None,
            operator: Inlet::new("the console", io::empty()),
            page: Outlet::memory("the page"),
            console: Outlet::memory("the console"),
            spare: Outlet::memory,
            one_screen: false,
            carriage: None,
            switches: Vec::new(),
            files: BTreeMap::new(),
            most_lines: None,
            most_time: None,
        }
    }

    /// Puts `cards`, a line each, in the card reader, behind the program's own data.
    pub fn input(self, cards: impl Into<String>) -> Job {
        self.input_from(Cursor::new(cards.into()))
    }

    /// Feeds the card reader from `reader`, which is read only as cards are needed.
    pub fn input_from(self, reader: impl Read + Send + 'static) -> Job {
        Job { input: Inlet::new("the input", reader), ..self }
    }

    /// Sends the page to `writer` as it is printed, instead of keeping it.
    pub fn page_to(self, writer: impl Write + Send + 'static) -> Job {
        Job { page: Outlet::stream("the page", writer), ..self }
    }

    /// Chooses what the printer does with column 1. The default depends on the language.
    pub fn carriage(self, carriage: Carriage) -> Job {
        Job { carriage: Some(carriage), ..self }
    }

    /// Puts the console's sense switches with these numbers down. The others are up.
    pub fn switches(self, down: impl IntoIterator<Item = u32>) -> Job {
        Job { switches: down.into_iter().collect(), ..self }
    }

    /// Gives the lines that the operator types.
    pub fn console_input(self, lines: impl Into<String>) -> Job {
        Job { operator: Inlet::new("the console", Cursor::new(lines.into())), ..self }
    }

    /// Sends the operator's messages to `writer`, instead of keeping them.
    pub fn console_to(self, writer: impl Write + Send + 'static) -> Job {
        Job { console: Outlet::stream("the console", writer), ..self }
    }

    /// Mounts a SIMH or P7B image, or a text file of card images, on tape unit `unit`.
    pub fn tape(self, unit: u32, path: impl Into<PathBuf>) -> Job {
        self.file(Role::Tape(unit), path.into())
    }

    /// Sends the punched cards to a file, instead of keeping them.
    pub fn punch_file(self, path: impl Into<PathBuf>) -> Job {
        self.file(Role::Punch, path.into())
    }

    /// Gives the file that is the input document `number`.
    pub fn input_file(self, number: u32, path: impl Into<PathBuf>) -> Job {
        self.file(Role::Input(number), path.into())
    }

    /// Sends the output document `number` to a file, instead of keeping it.
    pub fn output_file(self, number: u32, path: impl Into<PathBuf>) -> Job {
        self.file(Role::Output(number), path.into())
    }

    /// Makes it a fault to print more than `lines` lines.
    pub fn max_lines(self, lines: u64) -> Job {
        Job { most_lines: Some(lines), ..self }
    }

    /// Makes [`run`](Self::run) give a fault once `time` has passed.
    ///
    /// A thread cannot be killed, so the program's goes on until it next uses a device, or until
    /// the process ends.
    pub fn max_time(self, time: Duration) -> Job {
        Job { most_time: Some(time), ..self }
    }

    /// Runs the program to its end.
    ///
    /// # Errors
    ///
    /// The program's run-time fault, a limit that was reached, or a file that cannot be used.
    pub fn run(self) -> Result<Output, Fault> {
        let entry = self.program.entry;
        self.run_entry(Box::new(entry))
    }

    fn run_entry(self, entry: Entry) -> Result<Output, Fault> {
        let (program, most_time) = (self.program, self.most_time);
        let (devices, backups) =
            self.set_up().map_err(|stop| Fault::new(stop, program.sources, Output::default()))?;
        let outlets = devices.outlets.clone();
        let result = watch::run(program, entry, devices, most_time);
        outcome::conclude(result, &mut outlets.lock(), &backups, program.sources)
    }

    fn file(mut self, role: Role, path: PathBuf) -> Job {
        self.files.insert(role, path);
        self
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Job").field("program", &self.program).finish_non_exhaustive()
    }
}
