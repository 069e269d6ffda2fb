//! Items written on one kind of tape come back the same, however they are blocked.

use relict_runtime::mathmatic::prelude::*;

use super::real;

const SIZES: [usize; 7] = [1, 4, 7, 30, 31, 60, 85];
const ITEMS: usize = 9;

fn item(size: usize, number: usize) -> Vec<Real> {
    (0..size).map(|at| real(&format!("-{number}.{at:03}E{size}"))).collect()
}

fn write_sets(devices: &mut Devices) -> Result {
    let mut io = Io::new(devices);
    for size in SIZES {
        (0..ITEMS).try_for_each(|number| io.write(3, Editing::Unedited, &item(size, number)))?;
        io.close_output(3, Editing::Unedited)?;
    }
    io.write_array(3, Editing::Unedited, 45, Slice::new("A", &item(45, 1)))?;
    io.close_output(3, Editing::Unedited)?;
    io.write(3, Editing::Unedited, &item(2, 5))?;
    io.stop()
}

fn read(io: &mut Io<'_>, size: usize) -> Result<Vec<Real>> {
    let mut values = vec![Real::default(); size];
    io.read_item(3, size as i64, SliceMut::new("A", &mut values))?;
    Ok(values)
}

fn read_sets(devices: &mut Devices) -> Result {
    let mut io = Io::new(devices);
    for size in SIZES {
        for number in 0..ITEMS {
            assert!(!io.sentinel(3, size as i64)?);
            assert_eq!(read(&mut io, size)?, item(size, number));
        }
        assert!(io.sentinel(3, size as i64)?);
    }
    let mut array = [Real::default(); 45];
    io.read_array(3, 45, SliceMut::new("A", &mut array))?;
    assert_eq!(array[..], item(45, 1));
    assert_eq!(read(&mut io, 2)?, item(2, 5));

    // The first set's sentinel shares its block, and seven items of the second fill one.
    io.rewind(3)?;
    for size in [1, 4] {
        assert_eq!(read(&mut io, size)?, item(size, 0));
        io.close_input(3)?;
    }
    assert_eq!([read(&mut io, 4)?, read(&mut io, 4)?], [item(4, 7), item(4, 8)]);
    // A sentence with another item size begins the next set.
    assert_eq!(read(&mut io, 7)?, item(7, 0));
    io.stop()
}

#[test]
fn one_program_reads_what_another_wrote() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["sets.tap", "sets.p7b", "sets.txt"] {
        let path = folder.path().join(name);
        let written = Program::new(&[], write_sets).job().tape(3, &path).run().unwrap();
        assert!(written.console().starts_with(
            "000000000001 BLOCKS OF OUTPUT SERVO 3\n000000000002 BLOCKS OF OUTPUT SERVO 3\n"
        ));
        let read = Program::new(&[], read_sets).job().tape(3, &path).run().unwrap();
        assert_eq!(read.console(), "END OF RUN\n");
    }
    let text = std::fs::read_to_string(folder.path().join("sets.txt")).unwrap();
    assert_eq!(Program::new(&[], read_sets).run(&text).unwrap().console(), "END OF RUN\n");
}

#[test]
fn printing_leaves_a_scratch_tape_alone() {
    let mixed = |devices: &mut Devices| {
        let mut io = Io::new(devices);
        io.write(3, Editing::Unedited, &item(2, 1))?;
        io.write(3, Editing::Convert, &[real!(7)])?;
        io.close_output(3, Editing::Unedited)?;
        io.rewind(3)?;
        assert_eq!(read(&mut io, 2)?, item(2, 1));
        assert!(io.sentinel(3, 2)?);
        Ok(())
    };
    assert_eq!(Program::new(&[], mixed).run("").unwrap().page(), "+7.0000000000\n");
}

#[test]
fn bad_data_is_named() {
    let two_servos = |devices: &mut Devices| {
        let mut io = Io::new(devices);
        read(&mut io, 2)?;
        io.sentinel(4, 1).map(drop)
    };
    for (data, message) in [
        ("1\n2,5", "card 2 of the input has `2,5` in columns 1-3, which is not a number"),
        ("*10^3", "has `*10^3` in columns 1-5, which is not a number"),
        ("1", "servo 3 has only 1 of the 2 values"),
        ("", "servo 3 has no more data, and the sentence has no IF SENTINEL"),
        ("1 2 3", "servo 4 has no data, as servo 3 took the last set"),
    ] {
        let fault = Program::new(&[], two_servos).run(data).unwrap_err();
        assert!(fault.message().contains(message), "{fault}");
    }
}

#[test]
fn the_end_of_the_text_is_not_a_sentinel_for_ever() {
    let endless = |devices: &mut Devices| {
        let mut io = Io::new(devices);
        while io.sentinel(1, 1)? {}
        Ok(())
    };
    assert!(Program::new(&[], endless).run("").unwrap_err().message().contains("past the end"));
}
