//! The files of a Cargo project that needs no checkout of Relict: it has its own copy of the runtime.

use std::path::Path;

use relict::Translation;

/// A file's path within a folder, with `/` between its parts, and its text.
pub type File = (String, String);

/// What a feature of the runtime needs beside itself.
struct Machine {
    feature: &'static str,
    features: &'static [&'static str],
    /// Lines for `[dependencies]`. Even a disabled one would keep Cargo from working offline.
    crates: &'static [&'static str],
}

const LIBM: &str = r#"libm = { version = "=0.2.16", default-features = false }"#;

const MACHINES: &[Machine] = &[
    Machine { feature: "fortran2", features: &["ibm704"], crates: &[LIBM] },
    Machine { feature: "univac1108", features: &[], crates: &[LIBM] },
    Machine { feature: "icl1900", features: &[], crates: &[LIBM] },
    Machine {
        feature: "univac2",
        features: &[],
        crates: &[r#"rust_decimal = { version = "=1.43.0", default-features = false }"#],
    },
];

/// The project for a translation.
pub fn files(translation: &Translation) -> Vec<File> {
    let name = package_name(translation.files().next().unwrap_or_default());
    let manifest = format!(
        r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"

[dependencies]
relict-runtime = {{ path = "relict-runtime" }}

# This keeps the project out of any workspace whose folder it is in.
[workspace]
"#
    );
    let root = if translation.has_main() { "src/main.rs" } else { "src/lib.rs" };
    let own = [
        ("Cargo.toml", manifest),
        (".gitignore", "/target\n".into()),
        (root, translation.crate_root()),
    ];
    let runtime = runtime(translation.runtime_feature()).into_iter();
    let own = own.into_iter().map(|(path, text)| (path.into(), text));
    own.chain(runtime.map(|(path, text)| (format!("relict-runtime/{path}"), text))).collect()
}

/// The runtime as a package, with one machine's feature on. The manifest comes first.
pub fn runtime(feature: &str) -> Vec<File> {
    let machine = MACHINES.iter().find(|machine| machine.feature == feature);
    let features = [&[feature][..], machine.map_or(&[][..], |machine| machine.features)].concat();
    let declared: String = features.iter().map(|feature| format!("{feature} = []\n")).collect();
    let crates: String =
        machine.iter().flat_map(|machine| machine.crates).map(|line| format!("{line}\n")).collect();
    let (version, rust) = (env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_RUST_VERSION"));
    let manifest = format!(
        r#"[package]
name = "relict-runtime"
version = "{version}"
edition = "2024"
rust-version = "{rust}"
license = "MIT OR Apache-2.0"

[lib]
test = false
doctest = false

[features]
default = {features:?}
{declared}
[dependencies]
{crates}
# The code for the other machines is here too, but switched off.
[lints.rust]
unexpected_cfgs = "allow"
unused = "allow"
"#
    );
    let sources = relict_runtime::SOURCE.iter().map(|&(path, text)| (path.into(), text.into()));
    [("Cargo.toml".into(), manifest)].into_iter().chain(sources).collect()
}

/// A name that Cargo takes for a package and for its executable.
fn package_name(source: &str) -> String {
    const REFUSED: &[&str] = &[
        "build",
        "deps",
        "examples",
        "incremental",
        "test",
        "std",
        "core",
        "alloc",
        "relict-runtime",
    ];
    let stem =
        Path::new(source).file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let words: Vec<&str> =
        stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name = words.join("-");
    let is_identifier = syn::parse_str::<syn::Ident>(&words.join("_")).is_ok();
    if is_identifier && !REFUSED.contains(&&*name) {
        name
    } else {
        ["program"].iter().chain(&words).copied().collect::<Vec<_>>().join("-")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_file_gives_a_package_name() {
        let names = ["a/Orbit 2.MAD", "1962.mad", "été.ema", "loop.mad", "build.mad", "π.mad"]
            .map(package_name);
        assert_eq!(
            names,
            ["orbit-2", "program-1962", "t", "program-loop", "program-build", "program"]
        );
    }

    #[test]
    fn the_pinned_crates_are_those_that_are_tested() {
        let lock =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.lock")).unwrap();
        for line in MACHINES.iter().flat_map(|machine| machine.crates) {
            let (name, rest) = line.split_once(" = ").unwrap();
            let version = rest.split('"').nth(1).unwrap().strip_prefix('=').unwrap();
            assert!(
                lock.contains(&format!("name = \"{name}\"\nversion = \"{version}\"")),
                "{line}"
            );
        }
    }
}
