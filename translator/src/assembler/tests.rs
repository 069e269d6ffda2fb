//! The expected words are those that UA SAP punched for the same cards.

use super::*;
use crate::source::Source;

/// The assemblies of a deck, and its diagnostics as `LINE: message`.
fn assembled(deck: &str) -> (Vec<Assembly>, Vec<String>) {
    let (operations, mut findings) = (&Operations::ibm704(), Findings::default());
    let cards = (1..).zip(deck.lines()).map(|(line, text)| Card::new(text, 0, line)).collect();
    let assembler = Assembler { operations, predefined: &[], library: |_| None };
    let assemblies = assembler.assemble(cards, &mut findings);
    let diagnostics = findings.into_diagnostics(&[Source::new("deck", deck)]);
    (assemblies, diagnostics.iter().map(|it| format!("{}: {}", it.line(), it.message())).collect())
}

fn words(deck: &str) -> String {
    let (assemblies, diagnostics) = assembled(deck);
    assert_eq!(diagnostics, [""; 0]);
    assemblies.iter().map(words_by_address).collect()
}

macro_rules! measured {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let deck = include_str!(concat!("measured/", stringify!($name), ".sap"));
            assert_eq!(words(deck), include_str!(concat!("measured/", stringify!($name), ".words")));
        }
    )*};
}

measured!(address_arithmetic decimal_and_octal_data instruction_classes sense_and_tape_orders oddities);

#[test]
fn a_saved_table_serves_a_later_assembly() {
    let deck = "A\tEQU\t5\n\tWST\t10,1\n\tEND\n\tRST\t10,1\n\tcla\ta\n\tEND\n\tFIN\nrubbish";
    assert_eq!(words(deck), "00000 050000000005\n");
}

#[test]
fn each_slip_is_named() {
    let deck = "A\tCLA\tB\nA\tXCA\n\tBSS\tC\nC\tDEC\t1.5X,1E39,2B0,34359738368\n\tOCT\t8\n\
                \tREP\t9,1\n      CLA A\n\tLOC\t5\n\tBCD\t1#\nSINE\tLIB\t7";
    let expected = [
        "1: the symbol B is not defined",
        "2: the symbol A is also defined on line 1",
        "2: there is no operation XCA",
        "3: the symbol C must be defined before this BSS card",
        "4: 1.5X is not a decimal number",
        "4: 1E39 is outside the range of a floating word",
        "4: 2B0 does not fit a word with that binary point",
        "4: 34359738368 is more than a word holds, which is 34359738367",
        "5: 8 is not an octal number",
        "6: REP must follow 9 cards that each make one word",
        "7: columns 7 and 11 must be blank",
        "8: the pseudo-operation LOC is not provided",
        "9: the IBM 704 has no character `#`",
        "10: the library has no routine SINE",
        "10: the program has no END card after this one",
    ];
    assert_eq!(assembled(deck).1, expected);
}

#[test]
fn a_card_has_its_count_location_and_check_sum() {
    let cards = punched_cards(&assembled(include_str!("measured/address_arithmetic.sap")).0[0]);
    let rows: Vec<_> = cards.iter().map(|card| format!("{} {}", card[0], card[1])).collect();
    let expected = [
        "000026000420 134302624142",
        "000017000446 641311006365",
        "000002000305 004002001400",
        "000000000420 000000000000",
    ];
    assert_eq!(rows, expected);
    assert_eq!(
        column_binary(&cards)[..8],
        [0o300, 0o100, 0o160, 0o040, 0o100, 0o160, 0o007, 0o172]
    );
}

#[test]
fn the_listing_parts_an_instruction_into_its_fields() {
    let (assemblies, _) = assembled("\tORG\t100\nL\tTNX\tL,1,1\n\tDEC\t-5,8\n\tEND\tL");
    let expected = "                 00144         ORG 100
00144 -2 00001 1 00144  L      TNX L,1,1
00145 -000000000005            DEC -5,8
00146 +000000000010
                 00144         END L
";
    assert_eq!(listing(&assemblies[0]), expected);
}
