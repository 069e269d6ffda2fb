//! A MAD program as machine code: the files of its image, and `relict run --on simh`.
//!
//! A run has the devices of a native one. Its cards and mounted tapes are copied to the
//! simulator's tapes, and what the simulator writes is passed back to the devices.

mod drives;
mod process;
mod records;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, io};

use relict::{Dialect, Image, Language};
use relict_runtime::device::Card;
use relict_runtime::flow::{self, Stop};
use relict_runtime::text::Lines;
use relict_runtime::{Carriage, Devices, Program};

use crate::arguments::Sources;
use crate::{Failure, output, read, show};
use drives::Drives;
use process::Simulator;
use records::Follower;

/// How often the simulator's tapes are looked at.
const TICK: Duration = Duration::from_millis(5);

type Files = Vec<(String, Vec<u8>)>;

pub fn compile(sources: &Sources) -> Result<Image, Failure> {
    let (translator, files) = (sources.translator(), read(sources)?);
    let mut languages = files.iter().filter_map(|file| translator.language_of(file));
    if languages.next().is_some_and(|language| language != Language::Mad) {
        let message = "only MAD runs on the simulator, and only MAD and SAP have images";
        return Err(Failure::Unusable(message.into()));
    }
    let image = translator.image(files)?;
    show(&image.warnings);
    Ok(image)
}

/// The files with which the simulator runs a program by itself.
pub fn image_files(image: &Image, data: Option<&Path>) -> Result<Files, Failure> {
    let cards = |text: &mut dyn io::Read| -> io::Result<Vec<Card>> {
        Lines::new(text).map(|line| Ok(Card::new(&line?, "the data".into()))).collect()
    };
    let own = cards(&mut image.data.as_bytes());
    let mut deck = own.map_err(Failure::to("read", Path::new("the data section")))?;
    if let Some(path) = data {
        let more = fs::File::open(path).and_then(|mut file| cards(&mut file));
        deck.extend(more.map_err(Failure::to("read", path))?);
    }
    let mut files = image.files(&deck, None);
    files.push(("listing.txt".into(), image.listing().into_bytes()));
    Ok(files)
}

/// Runs a program with the run-time `options` of a native one.
pub fn run(sources: &Sources, options: Vec<OsString>) -> Result<ExitCode, Failure> {
    let image = compile(sources)?;
    let names = image.sources.iter().map(|name| &*name.clone().leak()).collect::<Vec<&str>>();
    let program = Program::new(names.leak(), |_| Ok(())).with_data(image.data.clone().leak());
    let carriage = if sources.dialect == Dialect::Ctss { Carriage::Raw } else { Carriage::Page };
    let (running, ended) = mpsc::channel::<()>();
    let status = program.main_instead(options, move |devices| {
        let _running = running;
        devices.default_carriage(carriage);
        simulate(&image, devices)
    });
    // A run that a limit has cut short still has a simulator to stop and a folder to remove.
    let _ = ended.recv_timeout(Duration::from_secs(1));
    Ok(status)
}

fn simulate(image: &Image, devices: &mut Devices) -> flow::Result {
    let mut cards = Vec::new();
    while image.reads_cards
        && let Some(card) = devices.read_card()?
    {
        cards.push(card);
    }
    let folder = tempfile::tempdir().map_err(unusable)?;
    let folder = folder.path();
    let drives = Drives::load(image, devices, folder)?;
    let files = image.files(&cards, Some(&drives.commands()));
    output::write_files(folder, &files).map_err(unusable)?;

    let mut simulator = Simulator::start(folder)?;
    let [mut page, mut console, mut punch, mut fault] =
        Image::WRITTEN.map(|name| Follower::new(folder.join(name)));
    let report = loop {
        let report = simulator.report()?;
        page.news().try_for_each(|line| devices.print_record(&line))?;
        console.news().try_for_each(|line| devices.console_line(&line))?;
        punch.news().try_for_each(|line| devices.punch_card(&line))?;
        match report {
            Some(report) => break report,
            None => devices.check_running().map(|()| std::thread::sleep(TICK))?,
        }
    };
    drives.unload(image, devices, folder, &report)?;
    let fault = fault.news().next().unwrap_or_default();
    drives.cause(&fault).map_or_else(|| image.ending(&report, &fault), Err)
}

fn unusable(error: impl std::fmt::Display) -> Stop {
    Stop::host(format!("cannot use the simulator's temporary files: {error}"))
}
