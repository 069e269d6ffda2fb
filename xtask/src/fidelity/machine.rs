//! A case as machine code, on the simulator.

use std::path::Path;
use std::process::Command;

use relict::{Image, Storage, Typescript};
use relict_runtime::device::Card;
use relict_runtime::device::tape::{Record, Tape, ibm};
use relict_runtime::flow::Stop;
use relict_runtime::text::Lines;
use relict_tests::{Folder, Outcome};

use super::case::Case;
use super::compare::Run;

pub fn run(case: &Case) -> Result<(Image, Run), String> {
    let image = case.translator().image([case.source()]).map_err(|errors| errors.to_string())?;
    let deck = [&image.data, &case.data].map(|text| Lines::new(text.as_bytes()));
    let cards = deck.into_iter().flatten().flatten().map(|it| Card::new(&it, "the data".into()));

    let mut commands = format!("step {}\n", case.orders);
    for (_, words) in image.variables.iter().filter(|_| case.storage == Storage::Core) {
        commands += &format!("examine {:o}-{:o}\n", words.start, words.end - 1);
    }
    let folder = Folder::with::<&str>([]);
    for (name, contents) in image.files(&cards.collect::<Vec<_>>(), Some(&commands)) {
        folder.write(&name, contents);
    }
    let typed = Outcome::of(Command::new("i7094").arg("run.ini").current_dir(folder.path("")), "");
    let typescript = Typescript::new(typed.page.as_bytes());

    let [page, console, punch, report] = Image::WRITTEN.map(|name| lines(&folder.path(name)));
    let fault = match image.ending(&typescript, &report.concat()) {
        Ok(()) => None,
        Err(Stop::Fault(failure)) if !report.is_empty() => Some((failure.line, failure.message)),
        Err(_) => return Err(format!("the machine does not end its run: {}", typescript.stop())),
    };
    let run = Run { written: [page, console, punch], fault, core: typescript.words() };
    Ok((image, run))
}

fn lines(path: &Path) -> Vec<String> {
    let mut tape = Tape::open(path).expect("the simulator leaves a tape");
    let mut lines = Vec::new();
    while let Ok(Some(Record::Frames(frames))) = tape.read() {
        lines.push(ibm::text(frames));
    }
    lines
}
