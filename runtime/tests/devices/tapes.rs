//! Tape files of each kind.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use relict_runtime::device::tape::Record;
use relict_runtime::{Fault, Program};

use crate::program;

/// Obeys one order a card on tape 1, and prints what it reads.
const DRIVE: Program = program(|devices| {
    while let Some(line) = devices.read_line()? {
        let tape = devices.tape(1)?;
        match line.text.split_once(' ').unwrap_or((&line.text, "")) {
            ("frames", frames) => tape.write(Record::Frames(frames.as_bytes()))?,
            ("line", text) => tape.write(Record::Line(text))?,
            ("mark", _) => tape.write(Record::Mark)?,
            ("back", _) => _ = tape.backspace(),
            ("rewind", _) => tape.rewind(),
            _ => {
                let record = format!("{:?};", tape.read()?);
                devices.print_text(&record)?;
            }
        }
    }
    Ok(())
});

fn drive(path: &Path, orders: &str) -> Result<String, Fault> {
    let output = DRIVE.job().input(orders.replace(", ", "\n")).tape(1, path).run()?;
    Ok(output.page().into())
}

#[test]
fn images_are_written_as_simulators_expect() {
    let folder = tempfile::tempdir().unwrap();
    let images: [(&str, &[u8]); 2] = [
        ("new.tap", b"\x01\0\0\0A\0\x01\0\0\0\0\0\0\0\x02\0\0\0BD\x02\0\0\0"),
        ("new.p7b", b"\xc1\x8f\xc2D"),
    ];
    for (name, bytes) in images {
        let path = folder.path().join(name);
        drive(&path, "frames A, frames GONE, frames TOO, back, back, mark").unwrap();
        drive(&path, "read, read, frames BD").unwrap();
        assert_eq!(fs::read(&path).unwrap(), bytes);
        let nameless = folder.path().join("reel");
        fs::rename(&path, &nameless).unwrap();
        let read = drive(&nameless, "read, read, read, read").unwrap();
        assert_eq!(read, "Some(Frames([65]));Some(Mark);Some(Frames([66, 68]));None;");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_text_file_is_written_faithfully_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("script.100");
    fs::write(&path, "one\r\ntwo").unwrap();
    let read = drive(&path, "read, read, read").unwrap();
    assert_eq!(read, r#"Some(Line("one"));Some(Line("two"));Some(Mark);"#);
    for orders in ["frames A", "read, read, read, line THREE"] {
        assert!(drive(&path, orders).unwrap_err().message().ends_with("mount a .tap file"));
    }
    assert_eq!(fs::read(&path).unwrap(), b"one\r\ntwo");
    drive(&path, "read, line 2, mark").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"one\n2\n");
}

#[test]
fn damage_is_reported_where_it_is_reached() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("worn.tap");
    assert!(drive(&path, "read").unwrap_err().message().starts_with("cannot read"));
    fs::write(&path, b"\x02\0\0\0AB\x02\0\0\0\x08\0\0\0CD").unwrap();
    let fault = drive(&path, "read, read").unwrap_err();
    assert_eq!(fault.output().page(), "Some(Frames([65, 66]));");
    assert!(fault.message().ends_with("offset 10: a record runs past the end of the file"));
}

#[test]
fn a_parity_error_is_damage() {
    let folder = tempfile::tempdir().unwrap();
    for (name, offset) in [("worn.tap", 28), ("worn.p7b", 12)] {
        let path = folder.path().join(name);
        drive(&path, "frames ABDGHK, frames ABDGHK, frames ABDCHK").unwrap();
        let fault = drive(&path, "read, read, read").unwrap_err();
        assert!(fault.message().ends_with(&format!("{offset}: a record has a parity error")));
    }
}

#[test]
fn a_scratch_tape_has_an_end() {
    let filler = program(|devices| {
        let tape = devices.tape(2)?;
        loop {
            tape.write(Record::Frames(&[1; 100_000]))?;
        }
    });
    assert_eq!(filler.run("").unwrap_err().message(), "tape 2 has run off the end of its reel");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7090),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn reading_any_file_neither_panics_nor_changes_it(
        pieces in prop::collection::vec(prop::sample::select(vec![
            &b"\0\0\0\0"[..], b"\x01\0\0\0", b"\x02\0\0\0", b"\x02\0\0\x80", b"\xff\xff\xff\xff",
            b"\xfe\xff\xff\xff", b"\xff\xfe", b"\x8f", b"\xc1", b"A", b"BC", b"\0", b"\r", b"\n",
        ]), 0..10),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("any");
        fs::write(&path, pieces.concat()).unwrap();
        if let Err(fault) = drive(&path, "read, read, back, read, read, read") {
            prop_assert!(fault.message().contains("is damaged at offset"));
        }
        prop_assert_eq!(fs::read(&path).unwrap(), pieces.concat());
    }
}
