//! BCD and binary tapes.

use std::fs;

use relict_runtime::mad::prelude::*;

use crate::{counting, job, run, shown, stored};

/// Writes the records 1, 2, 3 and 4, 5, and reads two words twice.
fn reread(io: &mut Io<'_>) -> Result {
    io.write_binary(4).put_block(1, 3, counting(4)).end()?;
    io.write_binary(4).put(int!(4)).put(int!(5)).end()?;
    io.end_file(4)?;
    io.rewind(4)?;
    loop {
        let (mut a, mut b) = (int!(0), int!(0));
        io.read_binary(4).get(&mut a).get(&mut b).end()?;
        io.print(stored("2I2*")).put(a).put(b).end()?;
    }
}

#[test]
fn binary_tape_has_records_only_at_illinois() {
    assert_eq!(run(Dialect::Illinois, "", reread), " 3 2\n 4 5\n");
    assert_eq!(
        run(Dialect::Ctss, "", reread),
        " 1 2\n 3 4\na read has met the end of file on tape 4, and SETEOF. has named no label"
    );
}

#[test]
fn backspacing_counts_records_and_marks() {
    let page = run(Dialect::Illinois, "", |io| {
        let (format, mut n) = (stored("I1*"), int!(0));
        io.write_tape(1, format.slice()).put_block(1, 2, counting(3)).end()?;
        io.end_file(1)?;
        io.write_tape(1, format.slice()).put(int!(3)).end()?;
        let first = io.backspace_file(1)?;
        io.backspace_record(1)?;
        io.read_tape(1, format.slice()).get(&mut n).end()?;
        let (second, third) = (io.backspace_file(1)?, io.backspace_file(1)?);
        io.comment(&format!("{n} {first} {second} {third}"))?;
        io.read_binary(1).end()
    });
    assert_eq!(page, "2 false false true\nrecord 1 of tape 1 is BCD, but is read as binary");
}

#[test]
fn a_tape_outlives_its_run_in_every_kind_of_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["t.tap", "t.p7b", "t.txt"] {
        let path = folder.path().join(name);
        let write = |io: &mut Io<'_>| io.write_tape(100, stored("I3,3H A$*")).put(int!(10)).end();
        job(Dialect::Ctss, write).tape(100, &path).run().unwrap();
        let read = job(Dialect::Illinois, |io| {
            let mut line = stored("9H123456789*");
            loop {
                io.read_tape(2, line.slice()).end_keeping(line.slice_mut())?;
                io.print(line.slice()).end()?;
            }
        });
        assert_eq!(shown(read.tape(2, &path).run()), " 10 A$\n", "{name}");
    }
    assert_eq!(fs::read(folder.path().join("t.txt")).unwrap(), b" 10 A$\n");
}

#[test]
fn a_wrong_unit_is_a_fault() {
    let read = |unit: i64| run(Dialect::Illinois, "", move |io| io.read_binary(unit).end());
    assert_eq!(read(11), "there is no tape 11: they are numbered 1 to 10");
    assert!(read(3).ends_with("nothing is recorded; mount a file with --tape 3=FILE"));
}

#[test]
fn the_end_of_the_tape_goes_to_its_label() {
    let page = run(Dialect::Illinois, "", |io| {
        io.set_ett(Label(5))?;
        let v = counting(100_000);
        let stop =
            (1..).find_map(|_| io.write_binary(1).put_block(0, 99_999, v.slice()).end().err());
        io.comment(&format!("{stop:?}"))
    });
    assert_eq!(page, "Some(Jump(Label(5), 0))\n");
}
