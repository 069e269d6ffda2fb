//! The initial directives and the program description (4.3.8, 4.4.3 and 4.4.4).

use std::ops::RangeInclusive;

use super::super::ast::{Direction, Document, Medium};
use super::super::library::MOST_VARIABLES;
use super::super::token::{Cursor, Parsed};
use super::instruction::finished;
use super::keywords::Directive;
use super::{Reader, Stage};

/// More levels than this are taken for a slip, as they could exhaust the stack.
const DEEPEST: i64 = 1000;

impl Reader<'_> {
    pub(super) fn directive(
        &mut self,
        cursor: &mut Cursor,
        word: &str,
        directive: Directive,
    ) -> Parsed<()> {
        let span = cursor.since(0);
        if self.stage != Stage::Description
            && !matches!(directive, Directive::Source | Directive::Program)
        {
            return Err(cursor.fault(
                28,
                0,
                format!("{word} must come before the first chapter or routine"),
            ));
        }
        let description = &mut self.job.description;
        match directive {
            Directive::Program if cursor.rest().starts_with('-') => {
                return Err(cursor.fault(10, 0, "PROGRAM -n is 1300 MAC; write PROGRAMME -n"));
            }
            Directive::Program => _ = description.name.get_or_insert(bracketed(cursor)?),
            Directive::Main => {
                cursor.eat("->");
                description.main = Some(setting(cursor, word, MOST_VARIABLES)?);
            }
            Directive::Depth => description.depth = Some(setting(cursor, word, DEEPEST)?),
            Directive::JumpdownDepth => {
                description.jumpdown_depth = Some(setting(cursor, word, DEEPEST)?)
            }
            Directive::Dumps => {
                skip_file_name(cursor)?;
                description.dumps = Some(setting(cursor, word, DEEPEST)?);
            }
            Directive::Auxiliary => description.auxiliary = Some(auxiliary(cursor)?),
            Directive::AuxiliaryFile => {
                self.needs_auxiliary.get_or_insert(span);
                if cursor.rest().contains("=ED(") {
                    let message =
                        "the auxiliary variables start as zero, and are not kept in this file";
                    self.findings.warning(span, message);
                }
                cursor.skip_rest();
            }
            Directive::Continue => description.continues = true,
            Directive::Overlay => overlay(cursor)?,
            Directive::Document(direction) => {
                self.job_directive.get_or_insert(span);
                description.documents.push(document(cursor, direction)?);
            }
            Directive::Tape(builtin) => {
                self.job_directive.get_or_insert(span);
                description.tapes.push((builtin, number(cursor, 0..=7, "a tape number")?));
                skip_file_name(cursor)?;
            }
            Directive::Steering => {
                cursor.integer();
                skip_file_name(cursor)?;
            }
            Directive::Source => {
                let warning = self.findings.warning(span, format!("{word} reads nothing here"));
                warning.help("give the source of its chapters and routines as a further file");
                cursor.skip_rest();
            }
        }
        finished(cursor, word)
    }
}

fn number(cursor: &mut Cursor, range: RangeInclusive<i64>, what: &str) -> Parsed<i64> {
    let start = cursor.at;
    let message = || format!("{what} from {} to {} should come here", range.start(), range.end());
    cursor
        .integer()
        .filter(|number| range.contains(number))
        .ok_or_else(|| cursor.fault(10, start, message()))
}

fn setting(cursor: &mut Cursor, word: &str, most: i64) -> Parsed<i64> {
    match cursor.integer() {
        Some(value) if value <= most => Ok(value),
        Some(_) => Err(cursor.fault(19, 0, format!("{word} cannot be more than {most}"))),
        None => Err(cursor.expected(10, "a number")),
    }
}

/// What stands between a round bracket and the last one of the line.
fn bracketed(cursor: &mut Cursor) -> Parsed<String> {
    cursor.expect("(", 10)?;
    let Some((inside, _)) = cursor.rest().rsplit_once(')') else {
        cursor.skip_rest();
        return Err(cursor.expected(10, "`)`"));
    };
    let inside = inside.to_owned();
    cursor.at += inside.len() + 1;
    Ok(inside)
}

fn skip_file_name(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.peek() == Some('(') { bracketed(cursor).map(drop) } else { Ok(()) }
}

fn auxiliary(cursor: &mut Cursor) -> Parsed<[i64; 3]> {
    let close = cursor.open().ok_or_else(|| cursor.expected(10, "`(`"))?;
    let next = |cursor: &mut Cursor| {
        cursor.signed_integer().ok_or_else(|| cursor.expected(10, "a number"))
    };
    let first = next(cursor)?;
    cursor.expect(",", 10)?;
    let last = next(cursor)?;
    let working = if cursor.eat(",") { next(cursor)? } else { 128 };
    cursor.expect(close, 10)?;
    if last < first {
        return Err(cursor.fault(10, 0, "the last auxiliary variable is below the first"));
    }
    if last - first >= MOST_VARIABLES || [first, last, working].iter().any(|n| n.abs() >= 1 << 23) {
        return Err(cursor.fault(19, 0, "no 1900 had room for these auxiliary variables"));
    }
    Ok([first, last, working])
}

/// `OVERLAY (area, unit) C1, C2-1, R3` changes no result, but is checked.
fn overlay(cursor: &mut Cursor) -> Parsed<()> {
    let mut sound = cursor.eat("(") && cursor.integer().is_some() && cursor.eat(",");
    sound &= cursor.integer().is_some() && cursor.eat(")");
    while sound && !cursor.is_done() {
        sound = if cursor.eat("C") {
            cursor.integer() > Some(0) && (!cursor.eat("-") || cursor.integer().is_some())
        } else {
            cursor.eat("R") && cursor.integer().is_some()
        };
        cursor.eat(",");
    }
    let message = "OVERLAY takes (area, unit), and then routines and chapters other than C0";
    if sound { Ok(()) } else { Err(cursor.fault(6, 0, message)) }
}

fn document(cursor: &mut Cursor, direction: Direction) -> Parsed<Document> {
    let document = number(cursor, 1..=15, "a document number")?;
    cursor.expect("=", 10)?;
    let (start, devices) = match direction {
        Direction::Input => (cursor.at, ["TR", "CR", "MT", "ED", "FD"].as_slice()),
        Direction::Output => (cursor.at, ["LP", "TP", "CP", "MT", "ED", "FD"].as_slice()),
    };
    let device = devices.iter().find(|device| cursor.eat(device)).copied();
    let unit = cursor.integer();
    let medium = match device {
        _ if cursor.rest().ends_with("/NONE") => {
            cursor.skip_rest();
            Medium::Suppressed
        }
        Some("TR" | "TP") if cursor.eat("/FIVE") => Medium::FiveTrack,
        Some("LP") if cursor.eat("/") => {
            Medium::Printer { width: number(cursor, 1..=160, "a width")? }
        }
        Some("LP") => Medium::Printer { width: 120 },
        Some("MT") => file(cursor, unit.filter(|&unit| unit < 16))?,
        Some("ED" | "FD") => file(cursor, None)?,
        Some(_) => Medium::Punched,
        None => {
            return Err(cursor.fault(
                10,
                start,
                format!("the device must be one of {}", devices.join(", ")),
            ));
        }
    };
    Ok(Document { direction, number: document, medium })
}

/// `(FILE(generation, retention).SUBFILE(generation))/block length`
fn file(cursor: &mut Cursor, unit: Option<i64>) -> Parsed<Medium> {
    let written = bracketed(cursor)?;
    if cursor.eat("/") {
        number(cursor, 1..=4095, "a block length")?;
    }
    let names: Vec<&str> =
        written.split_terminator('.').flat_map(|part| part.split('(').next()).collect();
    let generation = written.split(['(', ',', ')']).nth(1).and_then(|digits| digits.parse().ok());
    let unit = unit.filter(|_| names.len() == 1);
    Ok(Medium::File { name: names.join("."), generation: generation.unwrap_or(0), unit })
}
