//! A sample prints the same page through a macro or a build script as through the command.

use std::path::Path;

use relict_runtime::Program;
use relict_tests::samples::{self, Sample};

fn assert_same_page(sample: &Sample, program: Program) {
    let output = program.run(&sample.companion("data")).unwrap();
    assert_eq!(output.page(), sample.run(&[]).exits(0), "{}", sample.name());
}

#[test]
fn through_the_macros() {
    let programs = include!(concat!(env!("OUT_DIR"), "/samples.rs"));
    let mut samples = samples::all();
    samples.retain(|sample| sample.source.extension().is_some_and(|e| e == "mad" || e == "ema"));
    assert!(!samples.is_empty());
    for sample in samples {
        let found = programs.iter().find(|(path, _)| Path::new(path).ends_with(sample.name()));
        assert_same_page(&sample, found.unwrap().1);
    }
}

macro_rules! built {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            mod built {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }
            let named = |sample: &Sample| sample.source.file_stem().unwrap() == stringify!($name);
            assert_same_page(&samples::all().into_iter().find(named).unwrap(), built::PROGRAM);
        }
    )*};
}

mod through_a_build_script {
    use super::*;

    built!(easter, machin, range_table, hanoi, digits_of_e, romberg);
}
