//! A program with all that a run of it needs.

use std::fs;
use std::path::PathBuf;

use relict::{Dialect, Source, Storage, Translator};
use relict_tests::samples::Sample;

/// The machine's orders that a sample may take: over an hour of a real 7090.
const SAMPLE_ORDERS: u32 = 1_000_000_000;

#[derive(Debug, Clone)]
pub struct Case {
    pub name: String,
    pub text: String,
    pub data: String,
    pub dialect: Dialect,
    pub storage: Storage,
    /// How many of the machine's orders it may take before it counts as endless.
    pub orders: u32,
}

impl Case {
    /// A sample with each kind of storage, or with the one that its options name.
    pub fn of_sample(sample: &Sample) -> Result<Vec<Case>, String> {
        let path = sample.source.display();
        let text = fs::read_to_string(&sample.source)
            .map_err(|error| format!("cannot read {path}: {error}"))?;
        let (mut dialect, mut storages) = (Dialect::Illinois, vec![Storage::Plain, Storage::Core]);
        let options = sample.companion("options");
        for option in options.split_whitespace().collect::<Vec<_>>().chunks(2) {
            match option {
                ["--dialect", "illinois"] | ["--carriage", _] => {}
                ["--dialect", "ctss"] => dialect = Dialect::Ctss,
                ["--storage", "plain"] => storages = vec![Storage::Plain],
                ["--storage", "core"] => storages = vec![Storage::Core],
                _ => return Err(format!("{path} cannot be compared with {}", option.join(" "))),
            }
        }
        let case = Case {
            name: sample.source.file_stem().unwrap_or_default().to_string_lossy().into(),
            text,
            data: sample.companion("data"),
            dialect,
            storage: Storage::Plain,
            orders: SAMPLE_ORDERS,
        };
        Ok(storages.into_iter().map(|storage| case.with(storage)).collect())
    }

    pub fn with(&self, storage: Storage) -> Case {
        Case { name: format!("{}-{}", self.name, option(storage)), storage, ..self.clone() }
    }

    pub fn translator(&self) -> Translator {
        Translator::new().dialect(self.dialect).storage(self.storage).complete()
    }

    pub fn source(&self) -> Source {
        Source::new("case.mad", &self.text)
    }

    /// Writes it in the form of a sample, and gives the path of its source.
    pub fn keep(&self, name: &str) -> PathBuf {
        let folder = relict_tests::root().join("target/fidelity");
        let options =
            format!("--dialect {} --storage {}\n", option(self.dialect), option(self.storage));
        for (extension, text) in [("mad", &self.text), ("data", &self.data), ("options", &options)]
        {
            fs::create_dir_all(&folder)
                .and_then(|()| fs::write(folder.join(format!("{name}.{extension}")), text))
                .expect("target/fidelity can be written");
        }
        folder.join(format!("{name}.mad"))
    }
}

/// A choice as the command line spells it.
fn option(choice: impl std::fmt::Debug) -> String {
    format!("{choice:?}").to_lowercase()
}
