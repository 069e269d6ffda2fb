//! SLIP's primitives as a MAD program calls them, and a conversation.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use relict_tests::Folder;

use super::cards;

const EMPTY: &str = "I'N (UNUSED); E'O EMPTY.; H = NUCELL.(0); SETIND.(2, H, H, H);
                     F'N H .LS. 18 .V. H; E'N";

#[test]
fn words_have_addresses_and_cells_are_used_again() {
    let main = cards(&format!(
        "N'R; D'N V(2); V'S NOTE = $FENCED$, 777777777777K;
         STRIND.(5, MADOV.(V) - 2); V(1) = 6;
         P'T $2I3*$, V(2), CONT.(MADOV.(V(1)));
         SETDIR.(1, 2, 3, V); SETDIR.(-1, 4, -1, V); P'T $K12*$, V;
         TEXT = $  SLIP$; KPUTBL.(5, $00000A$, TEXT);
         P'T $2C6*$, LANORM.(TEXT), DEFBC.(42); PRNTP.(NOTE);
         P'T $I3*$, HASH.(1, 2);
         SUB = MANY.(EMPTY.(0), 2, 3); ALL = MANY.(EMPTY.(0), 1, SUB, 4);
         READER = NUCELL.(0); SETIND.(3, ALL, 0, READER);
         P'T $6I3*$, (I = 1, 1, I .G. 4, ADVSEL.(READER, FLAG)), FLAG;
         ADVSEL.(READER, FLAG); P'T $I3*$, FLAG;
         P'T $3I3*$, ADVLER.(READER, FLAG), ADVLER.(READER, FLAG);
         P'T $2I3*$, LISTMT.(ALL), LISTMT.(MTLIST.(ALL));
         BOUND = GETMEM.(0);
         T'H CHURN, FOR I = 1, 1, I .G. 20000;
         CHURN: MTLIST.(MANY.(ALL, I, MANY.(EMPTY.(0), I)));
         P'T $I3*$, GETMEM.(0) - BOUND;
         FILL: NUCELL.(0); T'O FILL; {EMPTY}; E'M"
    ));
    let own = cards("EXTERNAL FUNCTION (A, B); E'O HASH.; F'N 77; E'N");
    let folder = Folder::with([("main.mad", main), ("hash.mad", own)]);
    let outcome = folder.relict("run --dialect ctss main.mad hash.mad", "");
    let expected = "  5  6
000004100003
SLAP  000042
FENCED
 77
  4  3  2  1  0
  1
  1  4
  1  0
  0
";
    assert_eq!(outcome.exits(3), expected);
    assert!(outcome.errors.contains("core is full"), "{}", outcome.errors);
}

#[test]
fn each_reply_comes_before_the_next_line_is_read() {
    let echo = cards("N'R; ASK: PRINT COMMENT $INPUT$; R'T $C6*$, N; P'T $C6*$, N; T'O ASK; E'M");
    let folder = Folder::with([("echo.mad", echo)]);
    let mut command = folder.command("run --dialect ctss echo.mad");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keys, page) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || BufReader::new(page).lines().try_for_each(|it| sender.send(it)));
    // The limit only keeps a failure from hanging.
    let next = || lines.recv_timeout(Duration::from_secs(600)).unwrap().unwrap();
    for word in ["HELLO", "AGAIN"] {
        assert_eq!(next(), "INPUT");
        writeln!(keys, "{word}").unwrap();
        assert_eq!(next(), word);
    }
    drop(keys);
    assert!(child.wait().unwrap().success());
}
