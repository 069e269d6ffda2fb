//! Single fields: the table measured on MIT's library, and where the Illinois manual differs.

use relict_runtime::mad::prelude::*;

use crate::{job, run, stored};

const TABLE: &str = include_str!("../vectors/mad-fields.tsv");

fn written(field: &'static str, word: Word) -> String {
    let output = job(Dialect::Ctss, move |io| match field.split_once(' ') {
        _ if field == "RESULTS" => io.results(Notation::Decimal).show("X", Real::from(word)).end(),
        sized => {
            io.set_size_check(if sized.is_some() { int!(1) } else { int!(0) })?;
            let term = sized.map_or(field, |(term, _)| term);
            io.print(stored(&format!("1H|,{term},1H|*"))).put(word).end()
        }
    });
    match output.run() {
        Ok(output) => match output.page().split_once("X =") {
            Some((_, value)) => format!("|{:14}|", value.trim_end()),
            None => output.page().trim_end().into(),
        },
        Err(_) => "error".into(),
    }
}

fn read(field: &'static str, text: &str) -> String {
    let card = if field.starts_with("DATA") { format!("X={text}*") } else { format!("{text}\n") };
    let job = job(Dialect::Ctss, move |io| {
        let (mut real, mut integer) = (Real::default(), Int::default());
        if field.starts_with("DATA") {
            io.read_data()?;
            io.next_datum()?;
        }
        match field {
            "DATA F" => io.store_datum(&mut real, mad::NO_DIMENSIONS)?,
            "DATA I" => io.store_datum(&mut integer, mad::NO_DIMENSIONS)?,
            _ => io.read(stored(&format!("{field}*"))).get(&mut integer).end()?,
        }
        io.comment(&if field == "DATA F" { real.to_word() } else { integer.to_word() }.to_string())
    });
    job.input(card).run().map_or("error".into(), |output| output.page().trim().into())
}

#[test]
fn every_measured_field_matches() {
    let (mut rows, mut wrong) = (0, Vec::new());
    for row in TABLE.lines().skip(1) {
        let [direction, field, word, text] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("malformed row {row}")
        };
        let (got, wanted) = match direction {
            "out" => (written(field, Word::new(u64::from_str_radix(word, 8).unwrap())), text),
            "in" => (read(field, text.trim_matches('|')), word),
            _ => continue,
        };
        rows += 1;
        if got != wanted {
            wrong.push(format!("{row}\tgot {got}"));
        }
    }
    assert!(wrong.is_empty(), "{} rows differ:\n{}", wrong.len(), wrong.join("\n"));
    assert_eq!(rows, 838);
}

#[test]
fn illinois_keeps_the_zero_and_cuts_wide_numbers() {
    let page = run(Dialect::Illinois, "", |io| {
        let (x, format) = (real!(-0.08203125), "F8.4,F6.4,E12.4,2PE11.2,F6.12,F5.2,I3*");
        io.print(stored(format))
            .put(x)
            .put(x)
            .put(x)
            .put(x)
            .put(x)
            .put(real!(0.))
            .put(int!(-7090))
            .end()
    });
    assert_eq!(page, " -0.08200.0820 -0.8203E-01 -82.03E-03 -0.08 0.00090\n");
}

#[test]
fn the_dialects_differ_on_signs() {
    let echo = |dialect, format: &'static str, card| {
        run(dialect, card, move |io| {
            let mut word = Word::default();
            io.read(stored(format)).get(&mut word).end()?;
            io.comment(&word.to_string())
        })
    };
    assert_eq!(echo(Dialect::Illinois, "K4*", " -17"), "400000000017\n");
    assert_eq!(echo(Dialect::Ctss, "I4*", "7-2"), "000000000007\n");
    assert_eq!(
        echo(Dialect::Illinois, "S2,I4*", "XX7-2"),
        "card 1 of the input has \"7-2\" in columns 3-6, where the field I4 needs an integer; \
         column 4 is illegal"
    );
}

#[test]
fn characters_stand_left_unless_asked_otherwise() {
    let page = run(Dialect::Ctss, "abcdefghijkl", |io| {
        let mut words = Array::<Word>::new("W", 3);
        io.read(stored("C3,A8,RZC1*")).get_block(0, 2, words.slice_mut()).end()?;
        io.print(stored("C4,C7,C6,RC2,ZI5*"))
            .put_block(0, 2, words.slice())
            .put(words.get(1))
            .put(int!(-42))
            .end()
    });
    assert_eq!(page, "ABC DEFGHI 00000LHI-0042\n");
}
