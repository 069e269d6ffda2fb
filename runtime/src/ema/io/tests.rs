//! The instructions that need devices, obeyed without a translated program.

use crate::ema::prelude::*;
use crate::storage::Vector;
use crate::{Devices, Fault, Job, Output, Program};

fn job(entry: fn(&mut Devices) -> Result) -> Job {
    Program::new(&["test.ema"], entry).job()
}

fn run(data: &str, entry: fn(&mut Devices) -> Result) -> std::result::Result<Output, Fault> {
    job(entry).input(data).run()
}

fn number<T>(result: Result<T>) -> Option<u32> {
    match result {
        Err(Stop::Fault(failure)) => failure.number,
        _ => None,
    }
}

#[test]
fn a_spurious_character_is_left_for_read_ch() {
    let data = "+  987\n17 & 3 & 4\n1&\n.'\n->\n- 1 2\t5E  -1 | remark\n***T\n6&76  1&77\n";
    let fault = run(data, |devices| {
        let mut io = Io::new(devices);
        loop {
            match io.read() {
                Ok(x) => io.print(x, 0_i64, 1_i64)?,
                Err(stop) if number::<()>(Err(stop.clone())) == Some(32) => {
                    let character = io.read_ch()?;
                    io.print_ch(character)?;
                }
                Err(stop) => return Err(stop),
            }
        }
    });
    let fault = fault.unwrap_err();
    assert_eq!(fault.output().page(), "  9.9&   2  & 4.0&   0\n'-1.2&   1   5.0&  -1\n");
    assert_eq!(fault.number(), Some(34));
}

#[test]
fn five_track_tape_goes_on_where_read_stopped() {
    let output = run("12\n3*4A\n", |devices| {
        let mut io = Io::new(devices);
        io.program("FIVE").input(1).five_track().output(1).five_track().begin();
        for rows in [1, 0, 3] {
            let _ = io.read();
            let terminator = io.terminator();
            io.print(terminator, 1_i64, 0_i64)?;
            for _ in 0..rows {
                let row = io.read_tape_ch(0_i64)?;
                io.print(row, 1_i64, 0_i64)?;
            }
        }
        io.print_text("≥ < &")
    });
    assert_eq!(output.unwrap().page(), " 30   13   3   3   4   27   1  ≥ ? ,\n");
}

#[test]
fn a_printer_substitutes_for_what_it_lacks() {
    let output = run("", |devices| {
        let mut io = Io::new(devices);
        io.print_text("π≠φ x′ ≤ → {")?;
        [text!("TB"), text!("ER"), text!("ST"), text!("VB"), int!(-1), text!("PT")]
            .into_iter()
            .try_for_each(|code| io.print_ch(code))
    });
    assert_eq!(output.unwrap().page(), "£#% X' <= -> ?  !?\n\x0c");
}

#[test]
fn documents_and_blocks_pass_between_runs_on_tape() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["document.tap", "document.txt"] {
        let mounted = |job: Job, blocks| {
            job.tape(3, folder.path().join(name))
                .tape(blocks, folder.path().join("blocks.tap"))
                .run()
        };
        let writer = job(|devices| {
            let mut io = Io::new(devices);
            io.program("OUT").output(2).file("F").unit(3).use_tape(1).begin();
            io.print_line("DATA TITLE\nKEPT\n")?;
            io.print(real!(2.5), 1_i64, 1_i64)?;
            let mut block = Array::new("A", 512).preset(511, &[real!(-0.1)]);
            ema::pack(block.slice_mut(), 2_i64, 4095_i64)?;
            io.write_block(1_i64, block.slice())
        });
        mounted(writer, 1).unwrap();
        let reader = job(|devices| {
            let mut io = Io::new(devices);
            io.program("IN").input(1).file("F").unit(3).output(1).input_tape(1).begin();
            io.read_data_title()?;
            assert_eq!((io.read(), number(io.read())), (Ok(real!(2.5)), Some(51)));
            let mut block = Array::new("A", 512);
            io.read_fwd(1_i64, block.slice_mut())?;
            assert_eq!(block.load(511), Ok(real!(-0.1)));
            assert_eq!(ema::unpack(block.slice(), 2_i64).0, Ok(int!(4095)));
            let faults = [
                io.read_fwd(1_i64, block.slice_mut()),
                io.write_block(1_i64, block.slice()),
                io.wind_tape(1_i64, 3_i64),
                io.rewind(2_i64),
                io.relinquish_deck(1_i64).and_then(|()| io.rewind(1_i64)),
            ];
            assert_eq!(faults.map(number), [51, 46, 46, 47, 46].map(Some));
            Ok(())
        });
        assert_eq!(mounted(reader, 9).unwrap().page(), "\nKEPT\n");
    }
}

#[test]
fn misuse_has_the_manuals_numbers() {
    let outcome = run("", |devices| {
        let mut io = Io::new(devices);
        io.program("BAD").input(1).output(1).auxiliary(1, 40, 2).depth(0).dumps(1).begin();
        let [minus, one, two, three, far] = [-1_i64, 1, 2, 3, 20];
        let faults = [
            (7, io.int_step(int!(1), real!(0), real!(0))),
            (8, io.copy_matrix(one, far, minus)),
            (9, io.transpose(one, two, two, two)),
            (9, io.multiply(one, one, one, two, two, two)),
            (9, io.multiply(one, one, far, two, two, one)),
            (9, io.add_diagonal(one, far, real!(1), one, two)),
            (9, io.divide_matrix(one, one, two, two)),
            (10, io.read_matrix(far, 22_i64)),
            (10, io.determinant(one, three).map(drop)),
            (37, io.divide_matrix(one, far, two, two)),
            (53, io.down()),
            (54, io.restored(0_i64).map(drop)),
            (55, io.up_level()),
            (59, io.select_input(two)),
            (59, io.relinquish_input(one).and_then(|()| io.read_ch().map(drop))),
            (59, io.relinquish_output(one).and_then(|()| io.newline(one))),
        ];
        for (position, (expected, result)) in faults.into_iter().enumerate() {
            assert_eq!(number(result), Some(expected), "row {position}");
        }
        Ok(())
    });
    outcome.unwrap();
}
