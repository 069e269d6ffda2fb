//! A job's words, for `relict image`.

use super::job::{self, Job};
use super::library::LOADER;
use crate::assembler::{self, Assembly, Card};
use crate::diagnostic::{Diagnostic, Findings, Rejected};
use crate::limits;
use crate::source::Source;

/// What the assembler made of some SAP sources, which it does even if they have errors.
#[derive(Debug)]
pub struct Assembled {
    assemblies: Vec<Assembly>,
    diagnostics: Vec<Diagnostic>,
    has_errors: bool,
}

impl Assembled {
    /// Assembles the files of one job.
    pub fn new(sources: &[Source]) -> Assembled {
        let (sources, mut findings) = (&mut sources.to_vec(), Findings::default());
        limits::check_sources(sources, &mut findings);
        let job =
            if findings.has_errors() { Job::default() } else { Job::read(sources, &mut findings) };
        let has_errors = findings.has_errors();
        Assembled {
            assemblies: job.assemblies,
            diagnostics: findings.into_diagnostics(sources),
            has_errors,
        }
    }

    /// The warnings, or everything if there is an error.
    pub fn diagnostics(&self) -> Result<&[Diagnostic], Rejected> {
        if self.has_errors {
            Err(Rejected(self.diagnostics.clone()))
        } else {
            Ok(&self.diagnostics)
        }
    }

    /// A line a word, by address. A blank line parts one assembly from the next.
    pub fn words(&self) -> String {
        self.joined(assembler::words_by_address)
    }

    /// The octal listing.
    pub fn listing(&self) -> String {
        self.joined(assembler::listing)
    }

    /// The binary cards, in the simulators' column-binary form.
    pub fn cards(&self) -> Vec<u8> {
        let cards: Vec<_> = self.assemblies.iter().flat_map(assembler::punched_cards).collect();
        assembler::column_binary(&cards)
    }

    /// The cards behind a loader, so that the load key runs the program.
    pub fn self_loading_cards(&self) -> Vec<u8> {
        let source = LOADER.lines().map(|line| Card::new(line, 0, 0)).collect();
        let loader = job::assemble(source, &mut Findings::default());
        let card: Vec<_> = loader.iter().flat_map(assembler::punched_cards).take(1).collect();
        [assembler::column_binary(&card), self.cards()].concat()
    }

    fn joined(&self, text: fn(&Assembly) -> String) -> String {
        self.assemblies.iter().map(text).collect::<Vec<_>>().join("\n")
    }
}
