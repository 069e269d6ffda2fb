//! For tests that call the translator without the command.

use relict::{Dialect, Translator};
use relict_tests::samples::{self, Sample};

/// The translator with a sample's options.
pub fn translator(sample: &Sample) -> Translator {
    let is_ctss = sample.companion("options").contains("ctss");
    let dialect = if is_ctss { Dialect::Ctss } else { Dialect::Illinois };
    Translator::new().dialect(dialect).inserting_from_disk()
}

/// Asserts that `faults` finds nothing in any sample. It is also given the sample's number.
#[track_caller]
pub fn for_each_sample(mut faults: impl FnMut(usize, &Sample) -> Vec<String>) {
    let mut found = Vec::new();
    for (number, sample) in samples::all().iter().enumerate() {
        let named = |fault| format!("{}: {fault}", sample.name());
        found.extend(faults(number, sample).into_iter().map(named));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

/// How many random cases to try: `usual`, or `RELICT_FUZZ` times as many.
pub fn rounds(usual: u64) -> u64 {
    usual * std::env::var("RELICT_FUZZ").map_or(1, |times| times.parse().unwrap())
}
