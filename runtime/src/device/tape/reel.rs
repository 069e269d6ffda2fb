//! What is recorded on a tape.

/// What a record's gap counts for in the length of a tape. It also pays for its [`Entry`].
const GAP: usize = 16;

/// One thing recorded on a tape.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Record<'a> {
    /// A record as the machine wrote it, a byte to a frame.
    Frames(&'a [u8]),
    /// A line of a text file.
    Line(&'a str),
    /// A file mark.
    Mark,
}

impl<'a> Record<'a> {
    pub(super) fn bytes(self) -> &'a [u8] {
        match self {
            Record::Frames(frames) => frames,
            Record::Line(text) => text.as_bytes(),
            Record::Mark => &[],
        }
    }

    pub(super) fn length(self) -> usize {
        self.bytes().len() + GAP
    }
}

/// Records, end to end in one allocation.
#[derive(Debug, Default)]
pub(super) struct Reel {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

#[derive(Debug)]
struct Entry {
    kind: Kind,
    start: usize,
}

#[derive(Debug)]
enum Kind {
    Frames,
    Line,
    Mark,
}

impl Reel {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The length of tape that the records before `index` take, in frames.
    pub(super) fn length_before(&self, index: usize) -> usize {
        self.start(index) + index * GAP
    }

    pub(super) fn get(&self, index: usize) -> Option<Record<'_>> {
        let entry = self.entries.get(index)?;
        let bytes = &self.bytes[entry.start..self.start(index + 1)];
        match entry.kind {
            Kind::Frames => Some(Record::Frames(bytes)),
            Kind::Line => str::from_utf8(bytes).ok().map(Record::Line),
            Kind::Mark => Some(Record::Mark),
        }
    }

    pub(super) fn push(&mut self, record: Record<'_>) {
        let kind = match record {
            Record::Frames(_) => Kind::Frames,
            Record::Line(_) => Kind::Line,
            Record::Mark => Kind::Mark,
        };
        self.entries.push(Entry { kind, start: self.bytes.len() });
        self.bytes.extend_from_slice(record.bytes());
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.bytes.truncate(self.start(count));
        self.entries.truncate(count);
    }

    fn start(&self, index: usize) -> usize {
        self.entries.get(index).map_or(self.bytes.len(), |entry| entry.start)
    }
}
