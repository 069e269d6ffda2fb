//! The program description (4.3.8 and 4.4.4), which is given as one chain of calls.

use std::collections::BTreeMap;

use super::Io;
use super::tape::Deck;
use crate::flow::{Result, Stop};

#[derive(Debug, Default)]
pub(super) struct Description {
    /// A program that has a name may use only the documents and tapes that it describes.
    pub name: Option<String>,
    documents: Vec<Document>,
    pub decks: BTreeMap<i64, Deck>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Input,
    Output,
}

#[derive(Debug, Clone)]
pub(super) struct Document {
    direction: Direction,
    pub number: u32,
    pub five_track: bool,
    pub suppressed: bool,
    /// The print positions of a line printer.
    pub width: Option<usize>,
    /// The name of a file on tape or disc.
    pub file: Option<String>,
    /// The unit of a magnetic tape that holds nothing else.
    pub unit: Option<u32>,
}

impl Document {
    fn new(direction: Direction, number: u32) -> Document {
        let (five_track, suppressed) = (false, false);
        Document { direction, number, five_track, suppressed, width: None, file: None, unit: None }
    }
}

impl Description {
    pub fn document(&self, direction: Direction, number: i64) -> Result<Document> {
        let wanted = |document: &&Document| {
            document.direction == direction && i64::from(document.number) == number
        };
        match self.documents.iter().find(wanted) {
            Some(document) => Ok(document.clone()),
            None if self.name.is_none() && (1..=15).contains(&number) => {
                Ok(Document { width: Some(120), ..Document::new(direction, number as u32) })
            }
            None => {
                let word = if direction == Direction::Input { "INPUT" } else { "OUTPUT" };
                Err(Stop::numbered(59, format!("the program description has no {word} {number}")))
            }
        }
    }

    /// Whether the program has an input for what it writes to `file`.
    pub fn reads_back(&self, file: &str) -> bool {
        let mut inputs = self.documents.iter().filter(|own| own.direction == Direction::Input);
        inputs.any(|input| input.file.as_deref() == Some(file))
    }

    pub fn has_document_on(&self, unit: u32) -> bool {
        self.documents.iter().any(|document| document.unit == Some(unit))
    }
}

fn count(number: impl Into<i64>) -> u32 {
    u32::try_from(number.into()).unwrap_or(0)
}

impl Io<'_> {
    /// `PROGRAM (name)`.
    pub fn program(&mut self, name: &str) -> &mut Self {
        let name = Some(name.chars().take(4).collect());
        self.description = Description { name, ..Description::default() };
        self
    }

    /// `INPUT number = …`. The calls that follow say more about it.
    pub fn input(&mut self, number: impl Into<i64>) -> &mut Self {
        self.description.documents.push(Document::new(Direction::Input, count(number)));
        self
    }

    /// `OUTPUT number = …`. The first to be described is selected (4.3.8).
    pub fn output(&mut self, number: impl Into<i64>) -> &mut Self {
        let (documents, number) = (&mut self.description.documents, count(number));
        if documents.iter().all(|document| document.direction == Direction::Input) {
            self.output = number;
        }
        documents.push(Document::new(Direction::Output, number));
        self
    }

    /// The document is on five-track paper tape.
    pub fn five_track(&mut self) -> &mut Self {
        self.qualify(|document| document.five_track = true)
    }

    /// The document is `/NONE`.
    pub fn suppressed(&mut self) -> &mut Self {
        self.qualify(|document| document.suppressed = true)
    }

    /// The document is on a line printer with so many positions.
    pub fn printer(&mut self, width: impl Into<i64>) -> &mut Self {
        self.qualify(|document| document.width = Some(count(width) as usize))
    }

    /// The document is a file or a subfile, on tape or disc.
    pub fn file(&mut self, name: &str) -> &mut Self {
        self.qualify(|document| document.file = Some(name.into()))
    }

    /// The document fills the magnetic tape on a unit.
    pub fn unit(&mut self, unit: impl Into<i64>) -> &mut Self {
        self.qualify(|document| document.unit = Some(count(unit)))
    }

    fn qualify(&mut self, change: impl FnOnce(&mut Document)) -> &mut Self {
        self.description.documents.last_mut().map(change);
        self
    }

    /// `USE MT`, `OUTPUT MT` or `CREATE MT`.
    pub fn use_tape(&mut self, tape: impl Into<i64>) -> &mut Self {
        self.description.decks.insert(tape.into(), Deck::Writable);
        self
    }

    /// `INPUT MT`.
    pub fn input_tape(&mut self, tape: impl Into<i64>) -> &mut Self {
        self.description.decks.insert(tape.into(), Deck::ReadOnly);
        self
    }

    /// `AUXILIARY (first, last, working)`.
    pub fn auxiliary(
        &mut self,
        first: impl Into<i64>,
        last: impl Into<i64>,
        working: impl Into<i64>,
    ) -> &mut Self {
        self.auxiliary.reserve(first.into(), last.into(), working.into());
        self
    }

    /// `DEPTH`.
    pub fn depth(&mut self, depth: impl Into<i64>) -> &mut Self {
        self.levels.downs.depth = count(depth) as usize;
        self
    }

    /// `JUMPDOWN DEPTH`.
    pub fn jumpdown_depth(&mut self, depth: impl Into<i64>) -> &mut Self {
        self.levels.jumpdowns.depth = count(depth) as usize;
        self
    }

    /// `DUMPS`.
    pub fn dumps(&mut self, dumps: impl Into<i64>) -> &mut Self {
        self.levels.dumps.resize(count(dumps) as usize, None);
        self
    }

    /// Ends the description.
    pub fn begin(&mut self) {}
}
