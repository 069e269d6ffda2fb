//! A list's way through its format.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use relict_runtime::mad::prelude::*;

use crate::{counting, job, run, stored};

/// Prints the numbers 1 to `count`.
fn printed(dialect: Dialect, format: &str, count: i64) -> String {
    let format = stored(format);
    run(dialect, "", move |io| {
        io.print(format).variable("N", int!(2)).variable("LESS", int!(-1));
        for number in (1..=count).filter_map(Int::checked) {
            io.put(number);
        }
        io.end()
    })
}

#[test]
fn the_list_decides_how_far_a_format_goes() {
    for (format, count, page) in [
        ("2I2*", 5, " 1 2\n 3 4\n 5\n"),
        ("I2,2H A,S1,1HB,I2,1HC*", 1, " 1 A B\n"),
        ("I3/*", 1, "  1\n\n"),
        ("*", 0, "\n"),
        ("I1/2(1H(,I1),1H.*", 6, "1\n(2(3.\n(4(5.\n(6(\n"),
        ("I1,2(1H-,2(I1))*", 7, "1-23-45\n-67-\n"),
        ("(I1,(1H+,I1))", 4, "1+2\n+3\n+4\n"),
        ("(1HA),I1*", 2, "A1\nA2\n"),
        (" 1 0 X, I 2 ,T2,3H*,)0(I9),S0,I0,I1 *", 3, " *,) 3     1\n"),
        ("'N'I'N',S'N','N'(1HX)2/1HY*", 2, " 1 2  XX\n\nY\n"),
        ("I1,I1,Q*", 1, "1\n"),
    ] {
        assert_eq!(printed(Dialect::Ctss, format, count), page, "{format}");
    }
}

#[test]
fn a_format_that_cannot_be_obeyed_is_a_fault() {
    for (format, complaint) in [
        ("2HAB*", "has no field for the next item of the list"),
        ("I1,(1HA)*", "has no field for the next item of the list"),
        ("9999(9999(9999(0I1)))*", "goes through 100000 terms without a field for the list"),
        ("40000I1*", "has a number above 32767"),
        ("I1,Q*", "has a stray Q at character 4"),
        ("I1,F.2*", "has no width after the F at character 4"),
        ("I1", "has no * at its end"),
        ("I1,20HSHORT*", "ends within its 20H field"),
        ("2(I1*", "lacks a )"),
        ("I1)*", "has a ) without a ("),
        ("I'M'*", "names M, which is not a format variable"),
        ("I'LESS'*", "needs LESS to be from 0 to 32767, and it is -1"),
        ("I1,I133*", "reaches column 134, and there are only 133"),
    ] {
        let shown = printed(Dialect::Illinois, format, 2);
        assert!(shown.ends_with(&format!("\" {complaint}")), "{format}: {shown}");
    }
    assert!(printed(Dialect::Ctss, "I133*", 1).ends_with("there are only 132"));
}

#[test]
fn a_scale_factor_lasts_only_in_a_bracketed_format() {
    let page = |format: &'static str| {
        run(Dialect::Ctss, "", move |io| {
            io.print(stored(format)).put(real!(2.)).put(real!(2.)).put(real!(2.)).end()
        })
    };
    assert_eq!(page("1P2F3,F3*"), " 20 20  2\n");
    assert_eq!(page("(1P2F3,F3)"), " 20 20 20\n");
}

#[test]
fn reading_follows_the_format_over_cards() {
    let page = run(Dialect::Illinois, "1title\n 2\nskipped\n 7 8\n 9\n", |io| {
        let (mut title, mut n, mut v) = (stored("8HXXXXXXXX*"), Int::default(), counting(4));
        io.look_at(stored("I1*")).get_at(0, v.slice_mut()).end()?;
        io.read(title.slice()).end_keeping(title.slice_mut())?;
        io.read(stored("I2//('N'I2)*")).get(&mut n).variable("N", n);
        io.get_block(n + 1, 1, v.slice_mut()).end()?;
        io.print(title).end()?;
        io.print(stored("4I2*")).put_block(0, 3, v).end()?;
        io.read(stored("I2*")).get(&mut n).end()?;
        io.comment("NOT REACHED")
    });
    assert_eq!(page, "1TITLE\n 1 9 8 7\n");
}

#[test]
fn conditions_go_to_their_labels() {
    let cards = format!("1X\nÉ\n{:81}\n5\n", 1);
    let page = run(Dialect::Illinois, &cards, |io| {
        io.set_err(Label(1))?;
        io.set_eof(Label(2))?;
        for _ in 0..5 {
            let read = io.read(stored("I2*")).get(&mut int!(0)).end();
            io.comment(&format!("{read:?}"))?;
        }
        Ok(())
    });
    let jump = |label| format!("Err(Jump(Label({label}), 0))\n");
    assert_eq!(page, jump(1).repeat(3) + "Ok(())\n" + &jump(2));
    assert_eq!(
        run(Dialect::Ctss, "\nA%", |io| io.read(stored("/*")).end()),
        "card 2 of the input has '%' in column 2, and the IBM 7090 has no such character"
    );
}

#[test]
fn statements_nest_and_may_be_abandoned() {
    let page = run(Dialect::Ctss, "", |io| {
        for _ in 0..1000 {
            io.print(stored("4HLOST,I2*")).put(int!(0)).check()?;
        }
        io.print(stored("2I2*")).put(int!(1)).check()?;
        io.print(stored("5HINNER*")).end()?;
        io.put(int!(2)).end()?;
        io.print(stored("2I2*")).put(counting(2).get(2)).put(int!(3)).end()
    });
    assert!(page.starts_with("INNER\n 1 2\nV(2) lies outside"), "{page}");
}

#[test]
fn the_operator_has_a_printer_only_at_illinois() {
    let texts = |dialect| {
        let job = job(dialect, |io| {
            io.print_on_line(stored("2HHI*")).end()?;
            io.punch(stored("I3*")).put(int!(7)).end()?;
            io.pause("17")
        });
        let output = job.run().unwrap();
        [output.page(), output.console(), output.punched()].map(String::from)
    };
    assert_eq!(texts(Dialect::Illinois), ["", "HI\nPAUSE 17\n", "  7\n"]);
    assert_eq!(texts(Dialect::Ctss), ["HI\n", "PAUSE 17\n", "  7\n"]);
}

const PIECES: &[&str] = &[
    "I9", "F12.3", "E20.9", "F50.45", "E9", "K5", "C7", "RZC9", "ZMVI20", "L", "W", "38P", "-39P",
    "32767P", "S2", "X", "T9", "2H", "/", "(", "(", ")", ")", ",", ",", ",", "*", "0", "3", "'N'",
    "'", ".", "-", " ",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(7090),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_format_word_or_card_panics(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..8),
        words in prop::array::uniform4((0..1u64 << 36).prop_map(Word::new)),
        cards in prop::collection::vec(prop::sample::select(vec![
            "1", "99999999999", "0", ".", "-", "E", "E38", "K", "M1", "B", " ", "\t", "\n", "\n", "V=",
            "V(1,1)=", "(", ")", "$", ",", "*", "é",
        ]), 0..30),
        dialect in prop::sample::select(vec![Dialect::Illinois, Dialect::Ctss]),
    ) {
        let page = run(dialect, &cards.concat(), move |io| {
            let mut format = stored(&(pieces.concat() + ",E16.8*"));
            let mut v = Array::new("V", 4).preset(0, &words.map(Real::from));
            let _ = io.print(format.slice()).variable("N", int!(3)).put_block(0, 3, v.slice()).end();
            io.results(Notation::Decimal).show("...", words[0]).show_block("V", 0, 3, v.slice(), counting(3)).end()?;
            let _ = io.look_at(format.slice()).get_block(0, 3, v.slice_mut()).end_keeping(format.slice_mut());
            io.read_data()?;
            while io.next_datum().is_ok_and(|name| !name.as_str().is_empty()) {
                let _ = io.store_datum(v.slice_mut(), Slice::new("D", &[int!(2), int!(1), int!(2)]));
            }
            io.comment("DONE")
        });
        prop_assert!(page.ends_with("DONE\n"), "{page}");
    }
}
