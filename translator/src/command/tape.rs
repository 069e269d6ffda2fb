//! `relict tape`: looks inside a tape file, or makes one from text.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use relict_runtime::device::Card;
use relict_runtime::device::tape::ibm::{self, Mode};
use relict_runtime::device::tape::{Image, Record, Tape};
use relict_runtime::flow::Stop;
use relict_runtime::machine::ibm7090::bcd;
use relict_runtime::mathmatic::tape::{self as univac, Grouping};
use relict_runtime::text::Lines;

const CARD_COLUMNS: usize = 80;
const WORDS_PER_LINE: usize = 6;

/// What to do with a tape file.
#[derive(Debug, clap::Subcommand)]
pub enum TapeCommand {
    /// Show a tape's records: BCD as text, binary as octal words, UNIVAC blocks as values
    Print {
        /// A SIMH or P7B image, or a text file
        tape: PathBuf,
    },
    /// Show the number, kind and length of a tape's records
    List {
        /// A SIMH or P7B image, or a text file
        tape: PathBuf,
    },
    /// Make a tape of card images, with a file mark after each text file; or, with --items, a
    /// MATH-MATIC input tape
    Pack {
        /// Text files, a line to a card
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// The new tape: P7B if it is named .p7b or .bcd, otherwise SIMH
        #[arg(short, long, value_name = "TAPE")]
        output: PathBuf,
        /// Convert plain numbers for MATH-MATIC. For each set in turn: the number of values that
        /// its READ or READ-ITEM takes, or `array` for a READ-ARRAY. The last serves for the rest
        #[arg(long, value_name = "SIZE,...", value_delimiter = ',', value_parser = item_size)]
        items: Vec<(Grouping, usize)>,
    },
}

fn item_size(text: &str) -> Result<(Grouping, usize), &'static str> {
    match text.parse() {
        Ok(size @ 1..=800) => Ok((Grouping::Item, size)),
        _ if text.eq_ignore_ascii_case("array") => Ok((Grouping::Array, 0)),
        _ => Err("it must be a number from 1 to 800, or `array`"),
    }
}

/// Carries out `command`. An error is a sentence for the user.
pub fn run(command: TapeCommand) -> Result<(), String> {
    match execute(command, &mut BufWriter::new(io::stdout())) {
        Err(Error::Tape(Stop::Fault(failure))) => Err(failure.message),
        Err(Error::Output(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

#[derive(Debug)]
enum Error {
    Tape(Stop),
    Output(io::Error),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error::Tape(stop)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::Output(error)
    }
}

fn execute(command: TapeCommand, out: &mut impl Write) -> Result<(), Error> {
    match command {
        TapeCommand::Print { tape } => print(Tape::open(&tape)?, out)?,
        TapeCommand::List { tape } => list(Tape::open(&tape)?, out)?,
        TapeCommand::Pack { files, output, items } => pack(&files, &items, &output)?,
    }
    Ok(out.flush()?)
}

/// File marks are shown only between records, so that a packed text prints as it was.
fn print(mut tape: Tape, out: &mut impl Write) -> Result<(), Error> {
    let mut marks = 0;
    while let Some(record) = tape.read()? {
        let text = match record {
            Record::Mark => {
                marks += 1;
                continue;
            }
            Record::Line(text) => text.to_string(),
            _ if let Some(lines) = univac::lines(record) => match lines.is_empty() {
                true => continue,
                false => lines.join("\n"),
            },
            Record::Frames(frames) if Mode::of(frames) == Some(Mode::Binary) => octal(frames),
            Record::Frames(frames) => ibm::text(frames),
        };
        writeln!(out, "{}{text}", "-- file mark --\n".repeat(std::mem::take(&mut marks)))?;
    }
    Ok(())
}

fn octal(frames: &[u8]) -> String {
    let words: Vec<String> = ibm::words(frames).map(|word| word.to_string()).collect();
    words.chunks(WORDS_PER_LINE).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n  ")
}

fn list(mut tape: Tape, out: &mut impl Write) -> Result<(), Error> {
    let (mut file, mut number) = (1, 0);
    let mut record = tape.read()?.map(describe);
    if let Some(image) = tape.image() {
        writeln!(out, "{}: {image}", tape.name())?;
    }
    while let Some(description) = record {
        match description {
            Some(description) => {
                number += 1;
                writeln!(out, "file {file}, record {number}: {description}")?;
            }
            None => {
                writeln!(out, "file mark")?;
                (file, number) = (file + 1, 0);
            }
        }
        record = tape.read()?.map(describe);
    }
    Ok(())
}

/// `None` for a file mark.
fn describe(record: Record<'_>) -> Option<String> {
    Some(match record {
        Record::Mark => return None,
        Record::Line(text) => format!("text, {} characters", text.chars().count()),
        _ if univac::lines(record).is_some() => "UNIVAC block, 60 words".into(),
        Record::Frames(frames) => match Mode::of(frames) {
            Some(Mode::Bcd) => format!("BCD, {} characters", frames.len()),
            Some(Mode::Binary) => format!("binary, {} words", ibm::words(frames).count()),
            None => format!("{} frames", frames.len()),
        },
    })
}

fn pack(files: &[PathBuf], items: &[(Grouping, usize)], output: &Path) -> Result<(), Stop> {
    let image = if Image::for_name(output) == Image::P7b { Image::P7b } else { Image::Simh };
    let decks = files.iter().map(|path| cards(path)).collect::<Result<Vec<_>, _>>()?;
    let mut bytes = Vec::new();
    if !items.is_empty() {
        for block in univac::convert(decks, items)? {
            image.encode(Record::Frames(&block), &mut bytes);
        }
        return create(output, &bytes);
    }
    for deck in decks {
        for card in deck {
            let mut codes = card.encode("IBM 7090", bcd::encode)?;
            codes.resize(codes.len().max(CARD_COLUMNS), bcd::BLANK);
            image.encode(Record::Frames(&ibm::bcd_frames(codes)), &mut bytes);
        }
        image.encode(Record::Mark, &mut bytes);
    }
    create(output, &bytes)
}

fn cards(path: &Path) -> Result<Vec<Card>, Stop> {
    let unreadable = |error| Stop::host(format!("cannot read {}: {error}", path.display()));
    let card = |line| Card::new(&line, path.display().to_string().into());
    let lines = Lines::new(File::open(path).map_err(unreadable)?);
    lines.map(|line| line.map(card).map_err(unreadable)).collect()
}

/// Writes a new file. An old one is never replaced.
fn create(path: &Path, bytes: &[u8]) -> Result<(), Stop> {
    let written = File::create_new(path)
        .and_then(|mut file| file.write_all(bytes).inspect_err(|_| drop(fs::remove_file(path))));
    written.map_err(|error| {
        Stop::host(match error.kind() {
            io::ErrorKind::AlreadyExists => {
                format!("{} exists already; remove it or choose another name", path.display())
            }
            _ => format!("cannot write {}: {error}", path.display()),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn output(command: TapeCommand) -> String {
        let mut out = Vec::new();
        execute(command, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    }

    fn packing(files: Vec<PathBuf>, output: &Path, items: &[&str]) -> TapeCommand {
        let items = items.iter().map(|size| item_size(size).unwrap()).collect();
        TapeCommand::Pack { files, output: output.into(), items }
    }

    #[test]
    fn numbers_are_converted_for_mathmatic() {
        let folder = tempfile::tempdir().unwrap();
        let (text, tape) = (folder.path().join("data.txt"), folder.path().join("t.tap"));
        fs::write(&text, "-2.5 3 *10^-9\n").unwrap();
        let uneven = run(packing(vec![text.clone()], &tape, &["3"])).unwrap_err();
        assert_eq!(uneven, "set 1 has 2 values, which do not make whole items of 3");

        output(packing(vec![text; 2], &tape, &["array", "2"]));
        let printed = output(TapeCommand::Print { tape: tape.clone() });
        let lines: Vec<&str> = printed.lines().collect();
        let values = "-25000000000 000000000001  030000000000 -00000000008  ";
        assert!(lines[0].starts_with(&format!("{values}000000000000 000000000000")));
        assert!(lines[6].starts_with("ZZZZZZZZZZZZ ZZZZZZZZZZZZ"));
        assert!(lines[12].starts_with(&format!("{values}ZZZZZZZZZZZZ")));
        assert!(output(TapeCommand::List { tape }).ends_with("record 3: UNIVAC block, 60 words\n"));
    }

    #[test]
    fn packed_text_prints_and_lists() {
        let folder = tempfile::tempdir().unwrap();
        let text = folder.path().join("cards.txt");
        fs::write(&text, "pi = 3.14\r\n\r\n").unwrap();
        for (name, kind) in [("t.tap", "SIMH tape image"), ("t.p7b", "P7B tape image")] {
            let tape = folder.path().join(name);
            output(packing(vec![text.clone(); 2], &tape, &[]));
            let printed = output(TapeCommand::Print { tape: tape.clone() });
            assert_eq!(printed, "PI = 3.14\n\n-- file mark --\nPI = 3.14\n\n");
            let listed = output(TapeCommand::List { tape });
            assert!(listed.lines().next().unwrap().ends_with(kind));
            assert!(listed.ends_with("file 2, record 2: BCD, 84 characters\nfile mark\n"));
        }
    }

    #[test]
    fn packing_loses_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let (text, tape) = (folder.path().join("cards.txt"), folder.path().join("t.tap"));
        let pack = |output: &Path| run(packing(vec![text.clone()], output, &[])).unwrap_err();
        fs::write(&text, "A\n").unwrap();
        assert!(pack(&text).contains("exists already"));
        assert_eq!(fs::read(&text).unwrap(), b"A\n");
        fs::write(&text, "A\nCAFÉ\n").unwrap();
        assert!(pack(&tape).contains("has 'É' in column 4"));
        assert!(!tape.exists());
    }
}
