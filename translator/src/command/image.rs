//! `relict image`: a program as the original machine's words.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use relict::{Assembled, Language};

use crate::arguments::Sources;
use crate::{Failure, output, read, show, simulator};

/// What to make, and where to put it.
#[derive(Debug, Args)]
pub struct ImageOptions {
    /// One form of the program, instead of a deck or a tape that loads itself
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Form>,
    /// The folder for the result, which otherwise goes to standard output
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// The data cards of a MAD program, for its input tape
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// Write the result even if there are errors, as the original assembler did
    #[arg(long)]
    force: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Form {
    /// The assembled words in octal, by address
    Words,
    /// The octal listing beside the cards
    Listing,
    /// Absolute binary cards with check sums, in column-binary form
    Cards,
}

pub fn run(sources: &Sources, options: &ImageOptions) -> Result<(), Failure> {
    let (translator, files) = (sources.translator(), read(sources)?);
    if !files.iter().any(|file| translator.language_of(file) == Some(Language::Sap)) {
        return compile(sources, options);
    }
    if options.data.is_some() {
        return Err(Failure::Unusable("--data is for a MAD program; a SAP deck has none".into()));
    }
    let assembled = Assembled::new(&files);
    let outcome = assembled.diagnostics().map(show);
    if outcome.is_ok() || options.force {
        write(&assembled, options)?;
    }
    Ok(outcome?)
}

fn compile(sources: &Sources, options: &ImageOptions) -> Result<(), Failure> {
    let image = simulator::compile(sources)?;
    let files = match (options.format, &options.output) {
        (Some(Form::Words), _) => vec![("words.txt".into(), image.words().into_bytes())],
        (Some(Form::Listing), _) => vec![("listing.txt".into(), image.listing().into_bytes())],
        (None, Some(_)) => simulator::image_files(&image, options.data.as_deref())?,
        (None, None) => {
            return Err(Failure::Unusable(
                "an image is several files; name a folder with -o".into(),
            ));
        }
        (Some(Form::Cards), _) => {
            return Err(Failure::Unusable("a MAD program loads from tape, not from cards".into()));
        }
    };
    match &options.output {
        Some(folder) => output::write_folder(folder, &files),
        None => files.iter().try_for_each(|(_, contents)| output::print(contents)),
    }
}

fn write(assembled: &Assembled, options: &ImageOptions) -> Result<(), Failure> {
    let (name, contents) = match options.format {
        Some(Form::Words) => ("words.txt", assembled.words().into_bytes()),
        Some(Form::Listing) => ("listing.txt", assembled.listing().into_bytes()),
        Some(Form::Cards) => ("cards.cbn", assembled.cards()),
        None => ("deck.cbn", assembled.self_loading_cards()),
    };
    match &options.output {
        Some(folder) => output::write_folder(folder, &[(name.into(), contents)]),
        None if name.ends_with(".cbn") && io::stdout().is_terminal() => {
            Err(Failure::Unusable("binary cards cannot be shown; name a folder with -o".into()))
        }
        None => output::print(contents),
    }
}
