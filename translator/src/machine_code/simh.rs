//! The files with which SIMH's `i7094` runs an image, and the meaning of what it types.

use std::collections::BTreeMap;

use relict_runtime::device::Card;
use relict_runtime::device::tape::{self, Record, ibm};
use relict_runtime::flow::{Result, Stop};
use relict_runtime::machine::ibm7090::bcd;

use super::image::{DRIVES, EXIT, Image};

/// The first tapes of channel A.
const READ: [&str; 2] = ["program.tap", "input.tap"];
/// The instruction counter after a run that ends well, and after a fault.
const DONE: u16 = EXIT + 1;
const FAILED: u16 = EXIT + 3;
/// The bytes of the length that stands before and after a record.
const LENGTH: usize = 4;
/// In the last byte of a length, this marks a record whose reading gives a tape check.
const UNREADABLE: u8 = 0x80;
/// The code that the digit 0 takes on a BCD tape.
const NOT_ON_TAPE: u8 = 0o12;

/// What the simulator has typed.
#[derive(Debug)]
pub struct Typescript(String);

impl Image {
    /// The other tapes of channel A: the page, the console, the punch and the report of a fault.
    pub const WRITTEN: [&str; 4] = ["output.tap", "console.tap", "punch.tap", "fault.tap"];

    /// The files for `i7094 run.ini`. With `commands` the machine stops once the program is loaded,
    /// and they must start it again.
    pub fn files(&self, cards: &[Card], commands: Option<&str>) -> Vec<(String, Vec<u8>)> {
        let mut input = Vec::new();
        cards.iter().for_each(|card| Image::add_card(card, &mut input));
        vec![
            (READ[0].into(), self.boot_tape()),
            (READ[1].into(), input),
            ("run.ini".into(), self.script(commands).into_bytes()),
        ]
    }

    /// Appends a card to a tape as a BCD record. One that could not have been punched is unreadable.
    pub fn add_card(card: &Card, tape: &mut Vec<u8>) {
        let codes = card.columns().iter().filter_map(|&it| bcd::encode(it));
        let codes: Vec<u8> = codes.filter(|&code| code != NOT_ON_TAPE).collect();
        let (start, is_whole) = (tape.len(), codes.len() == card.columns().len());
        tape::Image::Simh.encode(Record::Frames(&ibm::bcd_frames(codes)), tape);
        if !is_whole {
            let end = tape.len();
            [start + LENGTH - 1, end - 1].into_iter().for_each(|at| tape[at] |= UNREADABLE);
        }
    }

    /// How a run has ended, given the record on `fault.tap` if there is one.
    pub fn ending(&self, typescript: &Typescript, fault: &str) -> Result {
        match (typescript.halt(), fault.split_once(' ')) {
            (Some(DONE), _) => Ok(()),
            (Some(FAILED), Some((address, message))) => {
                let line = u16::from_str_radix(address, 8).ok().and_then(|at| self.lines.get(&at));
                Err(Stop::fault(message).on(line.copied().unwrap_or(0)))
            }
            _ => Err(Stop::fault(format!(
                "the simulated machine has run wild: {}",
                typescript.stop()
            ))),
        }
    }

    fn script(&self, commands: Option<&str>) -> String {
        // The simulator does not empty a file that it writes on.
        let mut script = format!("! rm -f {}\nset cpu 7090\n", Image::WRITTEN.join(" "));
        for (unit, file) in (1..).zip(READ.into_iter().chain(Image::WRITTEN)) {
            script += &format!("attach mta{unit} {file}\n");
        }
        if self.uses_tapes {
            script += "set chanb enabled\n";
            for drive in 1..=DRIVES {
                script += &format!("attach mtb{drive} {}\n", Image::drive_file(drive));
            }
        }
        match commands {
            // The loader's last order is at address 2.
            Some(commands) => format!("{script}break 2\nboot mta1\nnobreak 2\n{commands}quit\n"),
            None => format!("{script}boot mta1\nquit\n"),
        }
    }

    /// The file on a drive of channel B, counted from 1.
    pub fn drive_file(drive: usize) -> String {
        format!("tape{drive}.tap")
    }
}

impl Typescript {
    /// The simulator's standard output.
    pub fn new(typed: &[u8]) -> Typescript {
        Typescript(String::from_utf8_lossy(typed).into())
    }

    /// The last line that says why the machine stopped.
    pub fn stop(&self) -> &str {
        let stop = self.0.lines().rfind(|line| line.contains("PC: "));
        stop.map_or("the simulator does not say why it stopped", str::trim)
    }

    /// The words that `examine` commands have shown, by address.
    pub fn words(&self) -> BTreeMap<usize, u64> {
        let shown = |line: &str| {
            let (place, word) = line.split_once(':')?;
            let octal = |digits: &str| u64::from_str_radix(digits.trim(), 8).ok();
            Some((octal(place)? as usize, octal(word)?))
        };
        self.0.lines().filter_map(shown).collect()
    }

    /// The instruction counter, if the machine has halted.
    fn halt(&self) -> Option<u16> {
        let counter = self.stop().strip_prefix("HALT instruction, PC: ")?;
        u16::from_str_radix(counter.split(' ').next()?, 8).ok()
    }
}
