//! Cards, the page, faults and limits.

use std::io::{self, BufRead, BufReader, Write};
use std::time::Duration;

use relict_runtime::flow::{At, Calls, LINES_PER_FILE, Label, Result, Stop};
use relict_runtime::{Carriage, Program};

use crate::program;

const LISTER: Program = program(|devices| {
    while let Some(card) = devices.read_card()? {
        devices.print_record(&String::from_iter(card.columns()))?;
    }
    Ok(())
});

const ENDLESS: Program = program(|devices| {
    loop {
        devices.print_record(" AGAIN").at(4)?;
    }
});

#[test]
fn the_deck_comes_before_the_input() {
    let output = LISTER.with_data(" one\n").run("\u{feff} twØ\tX  \r\n").unwrap();
    assert_eq!(output.page(), "ONE\nTWO    X\n");
}

#[test]
fn column_one_moves_the_paper_or_is_printed() {
    let cards = "+A\n0B\n+ _\n\n1C\n-D\n6E\n*F\n";
    assert_eq!(LISTER.run(cards).unwrap().page(), "A\n\nB\r _\n\n\x0cC\n\n\nD\n\n\n\n\n\n\nE\nF\n");
    assert_eq!(LISTER.job().input(cards).carriage(Carriage::Raw).run().unwrap().page(), cards);
}

#[test]
fn a_fault_names_its_place_and_keeps_the_page() {
    let failing = program(|devices| {
        devices.print_text("SO FAR")?;
        Err(Stop::numbered(36, "division by zero")).at(LINES_PER_FILE + 12)
    });
    let fault = failing.run("").unwrap_err();
    assert_eq!(fault.to_string(), "second.src:12: run-time fault 36: division by zero");
    assert_eq!((fault.line(), fault.number()), (Some(12), Some(36)));
    assert_eq!(fault.output().page(), "SO FAR");
    let lost = program(|_| Err(Stop::Jump(Label(9), 3))).run("").unwrap_err();
    assert!(lost.to_string().starts_with("first.src:3: run-time fault: the jump"));
    assert!(program(|_| Err(Stop::End)).run("").is_ok());
}

#[test]
fn each_device_keeps_its_own_text() {
    let scribe = program(|devices| {
        let typed = devices.read_console()?.unwrap().text;
        devices.console_line(&typed)?;
        devices.punch_card("CARD   ")?;
        devices.write_document(1, "page")?;
        devices.write_document(2, "two")
    });
    let output = scribe.job().console_input("yes").run().unwrap();
    let texts = [output.console(), output.punched(), output.page(), output.document(2)];
    assert_eq!(texts, ["yes\n", "CARD\n", "page", "two"]);
}

#[test]
fn limits_stop_an_endless_program() {
    let fault = ENDLESS.job().max_lines(2).run().unwrap_err();
    assert_eq!((fault.line(), fault.output().page()), (Some(4), "AGAIN\nAGAIN\n"));
    let one_line =
        program(|devices| std::iter::repeat("MORE").try_for_each(|it| devices.print_text(it)));
    assert_eq!(one_line.job().max_lines(2).run().unwrap_err().output().page().len(), 2000);
    let (never_written, _writer) = io::pipe().unwrap();
    let fault = LISTER.job().input_from(never_written).max_time(Duration::ZERO).run().unwrap_err();
    assert_eq!(fault.to_string(), "run-time fault: the time limit, 0 s, is reached");
}

#[test]
fn each_reply_is_out_before_the_next_card_is_read() {
    let ((cards, mut keyboard), (screen, page)) = (io::pipe().unwrap(), io::pipe().unwrap());
    let job = LISTER.job().input_from(cards).page_to(page);
    let run = std::thread::spawn(|| job.run());
    let mut screen = BufReader::new(screen).lines();
    for word in ["HELLO", "GOODBYE"] {
        writeln!(keyboard, " {word}").unwrap();
        assert_eq!(screen.next().unwrap().unwrap(), word);
    }
    drop(keyboard);
    run.join().unwrap().unwrap();
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let (reader, page) = io::pipe().unwrap();
    drop(reader);
    assert!(ENDLESS.job().page_to(page).run().is_ok());
    let fault = LISTER.job().input(" TOO LONG").page_to(io::Cursor::new([0; 4])).run().unwrap_err();
    assert!(fault.message().starts_with("cannot write the page"));
}

#[test]
fn endless_recursion_is_a_fault_and_not_a_crash() {
    fn descend(calls: &mut Calls) -> Result {
        let frame = std::hint::black_box([0u8; 1000]);
        calls.enter()?;
        descend(calls).map(|()| _ = std::hint::black_box(frame))
    }
    let fault = program(|_| descend(&mut Calls::default())).recursive().run("").unwrap_err();
    assert!(fault.message().starts_with("40000 calls"));
}
