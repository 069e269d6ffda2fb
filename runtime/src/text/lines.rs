//! Text a line at a time, read no further than that line needs.

use std::io::{self, Read};

use super::characters::{Encoding, plain};

/// The characters in a record of a file without line ends.
const RECORD: usize = 80;
/// Room for 200,000 such records.
const LONGEST_LINE: usize = 16 << 20;
const CHUNK: usize = 8192;
const CTRL_Z: char = '\x1a';
const FORM_FEED: char = '\x0c';

/// One line of text, without its end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Line {
    /// Its place in the file, from 1.
    pub number: u64,
    /// Its characters.
    pub text: String,
}

/// The lines of a stream, decoded as by [`decode`](super::decode).
///
/// A line that holds only a page break is counted but not given, as it is not a blank card.
#[derive(Debug)]
pub struct Lines<R> {
    input: R,
    buffer: Vec<u8>,
    /// Where the part of `buffer` that has not been given out begins.
    start: usize,
    encoding: Option<Encoding>,
    longest: usize,
    ended: bool,
    after_return: bool,
    number: u64,
    records: std::vec::IntoIter<String>,
}

impl<R: Read> Lines<R> {
    /// The lines of `input`. One of many megabytes is an error.
    pub fn new(input: R) -> Lines<R> {
        Lines { longest: LONGEST_LINE, ..Lines::unbounded(input) }
    }

    pub(super) fn unbounded(input: R) -> Lines<R> {
        Lines {
            input,
            buffer: Vec::new(),
            start: 0,
            encoding: None,
            longest: usize::MAX,
            ended: false,
            after_return: false,
            number: 0,
            records: Vec::new().into_iter(),
        }
    }

    /// Whether the next line, or the end, is surely at hand without reading.
    pub(crate) fn is_ready(&self) -> bool {
        let mut lines = self.buffer[self.start..].split(|&byte| byte == b'\n');
        let printing = |line: &[u8]| line.iter().any(u8::is_ascii_alphanumeric);
        self.ended || (lines.next().is_some_and(printing) && lines.next().is_some())
    }

    fn line(&mut self) -> io::Result<Option<Line>> {
        while let Some(raw) = self.raw_line()? {
            self.number += 1;
            let text = raw.trim_end_matches(CTRL_Z).trim_matches(FORM_FEED);
            if !text.is_empty() || raw.is_empty() {
                return Ok(Some(Line { number: self.number, text: plain(text) }));
            }
        }
        Ok(None)
    }

    fn raw_line(&mut self) -> io::Result<Option<String>> {
        if let Some(record) = self.records.next() {
            return Ok(Some(record));
        }
        let encoding = self.encoding()?;
        let width = encoding.width();
        let mut length = 0;
        loop {
            while let Some(unit) = self.buffer[self.start + length..].get(..width) {
                let unit = encoding.unit(unit);
                let after_return = std::mem::replace(&mut self.after_return, unit == 0x0d);
                if unit == 0x0a && after_return {
                    self.start += width;
                } else if unit == 0x0a || unit == 0x0d {
                    let text = encoding.decode(&self.buffer[self.start..][..length]);
                    self.start += length + width;
                    return Ok(Some(text));
                } else {
                    length += width;
                }
            }
            if length > self.longest {
                let message = format!("line {} is longer than 16 megabytes", self.number + 1);
                return Err(io::Error::new(io::ErrorKind::InvalidData, message));
            }
            if !self.fill()? {
                return Ok(self.unended_line(encoding));
            }
        }
    }

    /// What follows the last line end: a last line, or the whole of a file of records.
    fn unended_line(&mut self, encoding: Encoding) -> Option<String> {
        let rest = encoding.decode(&self.buffer[self.start..]);
        self.start = self.buffer.len();
        let rest: Vec<char> =
            rest.trim_start_matches('\u{feff}').trim_end_matches(CTRL_Z).chars().collect();
        let records = self.number == 0 && rest.len().is_multiple_of(RECORD);
        let length = if records { RECORD } else { rest.len().max(1) };
        self.records = rest.chunks(length).map(String::from_iter).collect::<Vec<_>>().into_iter();
        self.records.next()
    }

    fn encoding(&mut self) -> io::Result<Encoding> {
        if let Some(encoding) = self.encoding {
            return Ok(encoding);
        }
        // An empty line typed at a terminal is one byte, and must not wait for a second.
        while matches!(self.buffer[..], [] | [0..10 | 14..=255]) && self.fill()? {}
        Ok(*self.encoding.insert(Encoding::of(&self.buffer)))
    }

    /// Reads once more, and says whether anything came.
    fn fill(&mut self) -> io::Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        let mut chunk = [0; CHUNK];
        while !self.ended {
            match self.input.read(&mut chunk) {
                Ok(0) => self.ended = true,
                Ok(count) => {
                    self.buffer.extend_from_slice(&chunk[..count]);
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<io::Result<Line>> {
        self.line().transpose()
    }
}
