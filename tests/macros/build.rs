//! Translates a sample of each language into a module, and lists those of MAD and EMA as macros.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use relict::Translator;

const BUILT: [(&str, &str); 6] = [
    ("mad/easter.mad", "easter.rs"),
    ("ema/machin.ema", "machin.rs"),
    ("mathmatic/range_table.mathmatic", "range_table.rs"),
    ("sap/hanoi.sap", "hanoi.rs"),
    ("fortran2/digits_of_e.f2", "digits_of_e.rs"),
    ("fortran5/romberg.f5", "romberg.rs"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let samples = Path::new("../../samples");
    // `cargo package` builds the library far from the samples, which only the tests need.
    if !samples.is_dir() {
        return Ok(());
    }
    for (source, module) in BUILT {
        Translator::new().build_module([samples.join(source)], module)?;
    }
    let mut table = String::new();
    for language in ["mad", "ema"] {
        let folder = samples.join(language);
        println!("cargo::rerun-if-changed={}", folder.display());
        let mut paths: Vec<PathBuf> = fs::read_dir(folder)?.flatten().map(|e| e.path()).collect();
        paths.sort();
        for path in paths.iter().filter(|path| path.extension() == Some(language.as_ref())) {
            let call = format!("relict_macros::include_{language}!({path:?}{})", options(path));
            writeln!(table, "({path:?}, {call}),")?;
        }
    }
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("samples.rs"), format!("[{table}]"))?;
    Ok(fs::write(folder.join("deep.rs"), deep_snippet())?)
}

/// A macro's call with an expression that is nearly as deep as the limits allow.
fn deep_snippet() -> String {
    let root = format!("{}1.{}", "SQRT.(".repeat(390), ")".repeat(390));
    format!("relict_macros::mad!({:?})", format!("X = {root}\nPRINT RESULTS X\nEND OF PROGRAM"))
}

/// The command's options for a sample, as a macro's.
fn options(source: &Path) -> String {
    let options = fs::read_to_string(source.with_extension("options")).unwrap_or_default();
    let words: Vec<&str> = options.split_whitespace().collect();
    let pairs = words.windows(2).filter(|pair| ["--dialect", "--storage"].contains(&pair[0]));
    pairs.map(|pair| format!(", {} = {}", &pair[0][2..], pair[1])).collect()
}
