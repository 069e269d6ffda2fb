//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use relict::{Dialect, Language, Storage, Translator};

use crate::cache::CacheCommand;
use crate::image::ImageOptions;
use crate::messages::MessageFormat;
use crate::tape::TapeCommand;

const EXAMPLES: &str = "\
Examples:
  relict run orbit.mad < orbit.data     Run a program on its data cards
  relict check orbit.mad                Find the slips in a transcription
  relict translate orbit.mad -o orbit   Make a Cargo project of it
  relict build orbit.mad -o orbit-run   Make an executable of it

Exit status: 0 done, 1 source rejected, 2 wrong call or unusable file, 3 run-time fault.";

const RUN_EXAMPLES: &str = "\
Examples:
  relict run main.mad routines.mad < cards.txt
  relict run listing.txt --lang ema --max-seconds 10
  relict run merge.mad --tape 1=parts.tap --punch cards.txt";

/// Translates programs in historical languages into Rust that computes what the original machine did.
#[derive(Debug, Parser)]
#[command(name = "relict", version)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub verb: Verb,
}

#[derive(Debug, Subcommand)]
pub enum Verb {
    /// Translate, compile and run a program. Standard input is its card reader
    #[command(after_help = RUN_EXAMPLES)]
    Run {
        #[command(flatten)]
        sources: Sources,
        /// What runs the program
        #[arg(long, value_enum, default_value_t, ignore_case = true)]
        on: Engine,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Make a native executable that needs nothing else
    #[command(after_help = "Example:\n  relict build orbit.mad -o orbit-run")]
    Build {
        #[command(flatten)]
        sources: Sources,
        /// The executable
        #[arg(short, long, value_name = "BINARY")]
        output: PathBuf,
    },
    /// Print the Rust, or write it as a Cargo project
    #[command(after_help = "Example:\n  relict translate orbit.mad -o orbit")]
    Translate {
        #[command(flatten)]
        sources: Sources,
        /// The project's folder
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
        /// Write a page with the source and the Rust side by side, and do not print the Rust
        #[arg(long, value_name = "FILE.html")]
        report: Option<PathBuf>,
    },
    /// Report errors and warnings only
    #[command(after_help = "Example:\n  relict check orbit.mad --message-format json")]
    Check {
        #[command(flatten)]
        sources: Sources,
        /// Who reads the report
        #[arg(long, value_enum, default_value_t, value_name = "FORMAT", ignore_case = true)]
        message_format: MessageFormat,
    },
    /// Assemble a program into the original machine's words, for a simulator or for reading
    #[command(after_help = "Example:\n  relict image primes.sap --format listing")]
    Image {
        #[command(flatten)]
        sources: Sources,
        #[command(flatten)]
        options: ImageOptions,
    },
    /// Print a FORTRAN II program as FORTRAN V, and list the changes on standard error
    #[command(after_help = "Example:\n  relict lift plate.f2")]
    Lift {
        /// The FORTRAN II source
        file: PathBuf,
    },
    /// Look inside a tape file, or make one from text
    #[command(subcommand, after_help = "Example:\n  relict tape pack cards.txt -o cards.tap")]
    Tape(TapeCommand),
    /// Find or clear the cache of compiled programs
    #[command(subcommand, after_help = "Example:\n  relict cache clear")]
    Cache(CacheCommand),
    /// Print the script with which a shell completes this command's arguments
    #[command(after_help = "Example:\n  relict completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Clone, Copy, Default, ValueEnum)]
pub enum Engine {
    /// This computer, as compiled Rust
    #[default]
    Native,
    /// SIMH's IBM 7090, as machine code (MAD only)
    Simh,
}

#[derive(Debug, Args)]
pub struct Sources {
    /// The main program and its routines
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The language, if neither the extension nor the content tells
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    lang: Option<Language>,
    /// Whose MAD the program was written for
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub dialect: Dialect,
    /// How variables are kept
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    storage: Storage,
}

impl Sources {
    pub fn translator(&self) -> Translator {
        let translator =
            Translator::new().dialect(self.dialect).storage(self.storage).inserting_from_disk();
        self.lang.into_iter().fold(translator, Translator::language)
    }
}

/// The program checks these itself, as a built one does.
#[derive(Debug, Args)]
#[command(next_help_heading = "Run-time options")]
pub struct RunOptions {
    /// Obey column 1 of each printed line, or print it
    #[arg(long, value_name = "page|raw")]
    carriage: Option<OsString>,
    /// Mount a SIMH .tap or P7B image, or a text file of card images
    #[arg(long, value_name = "UNIT=FILE", allow_hyphen_values = true)]
    tape: Vec<OsString>,
    /// What the operator types, instead of the terminal
    #[arg(long, value_name = "FILE")]
    console: Option<OsString>,
    /// Where punched cards go
    #[arg(long, value_name = "FILE")]
    punch: Option<OsString>,
    /// Input document N
    #[arg(long, value_name = "N=FILE")]
    input: Vec<OsString>,
    /// Where output document N goes
    #[arg(long, value_name = "N=FILE")]
    output: Vec<OsString>,
    /// The sense switches that are down, of 1 to 6
    #[arg(long, value_name = "N,N...")]
    switches: Option<OsString>,
    /// Stop after N printed lines
    #[arg(long, value_name = "N")]
    max_lines: Option<OsString>,
    /// Stop after S seconds
    #[arg(long, value_name = "S")]
    max_seconds: Option<OsString>,
}

impl RunOptions {
    /// The program's own command line.
    pub fn words(&self) -> Vec<OsString> {
        let options = [
            ("--carriage", self.carriage.as_slice()),
            ("--tape", &self.tape),
            ("--console", self.console.as_slice()),
            ("--punch", self.punch.as_slice()),
            ("--input", &self.input),
            ("--output", &self.output),
            ("--switches", self.switches.as_slice()),
            ("--max-lines", self.max_lines.as_slice()),
            ("--max-seconds", self.max_seconds.as_slice()),
        ];
        let pairs = options.into_iter().flat_map(|(name, values)| {
            values.iter().map(move |value| [name.into(), value.clone()])
        });
        pairs.flatten().collect()
    }
}
