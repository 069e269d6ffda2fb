//! READ DATA and PRINT RESULTS.

use relict_runtime::mad::prelude::*;

use crate::{counting, run, stored};

/// Two columns, with element (1,1) at 1.
const MATRIX: Slice<'static, Int> = Slice::new("D", &[int!(2), int!(1), int!(2)]);

fn read(cards: &str) -> String {
    run(Dialect::Ctss, cards, |io| {
        let (mut x, mut flag, mut v, mut name) =
            (real!(0.), false, counting(5), stored(&" ".repeat(12)));
        io.read_data()?;
        loop {
            match io.next_datum()?.as_str() {
                "" => break,
                "X" => io.store_datum(&mut x, mad::NO_DIMENSIONS)?,
                "FLAG" => io.store_datum(&mut flag, mad::NO_DIMENSIONS)?,
                "V" => io.store_datum(v.slice_mut(), MATRIX)?,
                "NAME" => io.store_datum(name.slice_mut(), mad::NO_DIMENSIONS)?,
                _ => io.unknown_datum()?,
            }
        }
        io.print(stored("F4.1,I2,5I4,S1,2C6*")).put(x).put(flag);
        io.put_block(0, 4, v).put_block(0, 1, name).end()
    })
}

#[test]
fn cards_name_their_variables() {
    let cards = "x = 3, NAME = $A, B=* C$\nV(1,2) = -2.9,, 1 7K1\n\n1E2, V=9, FLAG=1B * X=5\nX=6*";
    assert_eq!(read(cards), " 3.0 1   9   1  -2 120 100 A, B=* C\n");
    let numbered = format!("{:72}DATA0010\n{:72}DATA0020", "NAME(1) = -$=$, X = 1", "*");
    assert_eq!(read(&numbered), " 1.0 0   0   1   2   3   4       $\n");
    assert_eq!(read("X = 1"), "");
}

#[test]
fn a_bad_card_is_shown() {
    for (card, complaint) in [
        ("X=1, Y=2*", "\"Y\" in columns 6-6, but Y is not a variable of the program"),
        ("X=1.2.3*", "\"1.2.3\" in columns 3-7, but that is not a value"),
        ("X=1 V=2*", "\"1 V\" in columns 3-5, but that is not a variable's name"),
        ("X=1,2*", "\"2\" in columns 5-5, but that would be X(1), which lies outside X"),
        ("X(1,1)=1*", "\"X(1,1)\" in columns 1-6, but X does not have that many dimensions"),
        ("FLAG=2*", "\"2\" in columns 6-6, but a Boolean value is 0B or 1B"),
        ("5*", "\"5\" in columns 1-1, but a name and = must come first"),
        (
            &format!("X={:72}*", 125),
            "\"25*\" in columns 73-75, but READ DATA reads only 72 columns",
        ),
    ] {
        assert_eq!(read(card), format!("card 1 of the input has {complaint}"));
    }
}

#[test]
fn cards_may_be_printed_as_they_are_read() {
    let page = |dialect| {
        run(dialect, "1 *", |io| io.read_and_print_data().map(|()| drop(io.next_datum())))
    };
    assert_eq!([page(Dialect::Ctss), page(Dialect::Illinois)], ["1 *\n", " 1 *\n"]);
}

#[test]
fn results_are_laid_out_as_measured() {
    let page = run(Dialect::Ctss, "", |io| {
        let v = counting(10);
        io.results(Notation::Decimal)
            .show("X", real!(0.5))
            .show("FLAG", true)
            .show("...", real!(0.));
        io.show_at("V", 3, v.slice(), MATRIX).show("Y", real!(10000.));
        io.show_block("V", 1, 4, v.slice(), MATRIX)
            .show_at("V", 3, v.slice(), mad::NO_DIMENSIONS)
            .end()?;
        io.results(Notation::Octal).show("K", int!(511)).end()?;
        io.results(Notation::Bcd).show("WORD", text!("TAPE 4")).end()
    });
    let lines = [
        "\n\n               X =       .500000,            FLAG =            1B,",
        "             ... =             0,          V(2,1) =             3\n",
        "\n\n               Y =  1.000000E 04\n",
        "\n\n\n                   V(1,1)...V(2,2)\n",
        "\n               1               2\n",
        "\n               3               4\n",
        "\n\n            V(3) =             3\n",
        "\n\n               K =  000000000777\n",
        "\n\n            WORD =        TAPE 4\n",
    ];
    assert_eq!(page, lines.concat());
}
