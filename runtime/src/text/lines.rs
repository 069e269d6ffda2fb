//! Text a line at a time, read no further than that line needs.

use std::io::{self, Read};

use super::characters::{Encoding, plain};

/// The characters in a record of a file without line ends.
const RECORD: usize = 80;
/// Room for 200,000 such records.
const LONGEST_LINE: usize = 16 << 20;
const CHUNK: usize = 8192;
const BYTE_ORDER_MARK: char = '\u{feff}';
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
            if raw.is_empty() || text == raw || !text.trim_matches(' ').is_empty() {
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
                    // An editor may have put a line end after the last record.
                    return Ok(Some(self.first_record(text, are_padded)));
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
        let rest = rest.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(CTRL_Z);
        let are_records = |text: &[char]| are_padded(text) || !would_split_a_word(text);
        (!rest.is_empty()).then(|| self.first_record(rest.into(), are_records))
    }

    /// `line`, unless it is the file's first and holds records. The others are then kept for later.
    fn first_record(&mut self, line: String, are_records: fn(&[char]) -> bool) -> String {
        if self.number > 0 {
            return line;
        }
        let text: Vec<char> = line.trim_start_matches(BYTE_ORDER_MARK).chars().collect();
        if text.len().is_multiple_of(RECORD) && are_records(&text) {
            self.records = Vec::from_iter(text.chunks(RECORD).map(String::from_iter)).into_iter();
        }
        self.records.next().unwrap_or(line)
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

/// Whether most records end in blanks, with or without a sequence number after them.
fn are_padded(text: &[char]) -> bool {
    let is_padded = |record: &&[char]| record[76..] == [' '; 4] || record[68..72] == [' '; 4];
    2 * text.chunks(RECORD).filter(is_padded).count() >= text.len() / RECORD
}

/// Whether `text` is words between blanks, and a record would end within one.
fn would_split_a_word(text: &[char]) -> bool {
    let mut ends = (RECORD..text.len()).step_by(RECORD);
    text.contains(&' ') && ends.any(|end| text[end - 1] != ' ' && text[end] != ' ')
}

impl<R: Read> Iterator for Lines<R> {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<io::Result<Line>> {
        self.line().transpose()
    }
}
