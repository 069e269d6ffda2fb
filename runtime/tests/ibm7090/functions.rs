//! The library's functions and the compiler's constants, against MIT's.

use relict_runtime::flow::Cause;
use relict_runtime::mad::prelude::*;

use crate::{check_table, word};

/// A result as the table shows it.
fn shown(result: Checked<impl Into<Word>>) -> String {
    match result.0 {
        Ok(value) => value.into().to_string(),
        Err(Cause::Fault(message)) if message.starts_with("floating overflow") => "overflow".into(),
        Err(Cause::Fault(message)) if message.contains("halted") => "halt".into(),
        Err(_) => "error".into(),
    }
}

fn call(name: &str, arguments: &[Word]) -> String {
    let x: Vec<Real> = arguments.iter().map(|&word| word.into()).collect();
    let i: Vec<Int> = arguments.iter().map(|&word| word.into()).collect();
    shown(match name {
        "XINT" => return shown(mad::xint(x[0])),
        "XMOD" => return shown(mad::xmod(i[0], i[1])),
        "XDIM" => return shown(mad::xdim(i[0], i[1])),
        "I.P.I" => return shown(mad::power_ii(i[0], i[1])),
        "XMAX0" => return shown(mad::xmax0(&i)),
        "XMIN0" => return shown(mad::xmin0(&i)),
        "XMAX1" => return shown(mad::xmax1(&x)),
        "XMIN1" => return shown(mad::xmin1(&x)),
        "ACOS" => mad::acos(x[0]),
        "ASIN" => mad::asin(x[0]),
        "ATAN" => mad::atan(x[0]),
        "COS" => mad::cos(x[0]),
        "COT" => mad::cot(x[0]),
        "EXP" => mad::exp(x[0]),
        "INT" => mad::int(x[0]),
        "LOG" => mad::log(x[0]),
        "SIN" => mad::sin(x[0]),
        "SQRT" => mad::sqrt(x[0]),
        "TAN" => mad::tan(x[0]),
        "TANH" => mad::tanh(x[0]),
        "DIM" => mad::dim(x[0], x[1]),
        "MOD" => mad::modulo(x[0], x[1]),
        "F.P.F" => mad::power_ff(x[0], x[1]),
        "F.P.I" => mad::power_fi(x[0], i[1]),
        "MAX0" => mad::max0(&i),
        "MIN0" => mad::min0(&i),
        "MAX1" => mad::max1(&x),
        "MIN1" => mad::min1(&x),
        "RANNO" => {
            let mut random = mad::Random::default();
            random.seed(i[0]);
            Checked(Ok((0..i[1].into()).fold(real!(0.), |_, _: i64| random.next_real())))
        }
        _ => panic!("unknown function {name}"),
    })
}

#[test]
fn every_measured_function_value_matches() {
    let rows = check_table(include_str!("../vectors/mad-functions.tsv"), |row| {
        let arguments: Vec<Word> = row[1].split(' ').map(word).collect();
        Some((call(row[0], &arguments), row[2].into()))
    });
    assert_eq!(rows, 2498);
}

#[test]
fn every_measured_constant_matches() {
    let rows = check_table(include_str!("../vectors/mad-fields.tsv"), |row| {
        let found = mad::constant(row[3].trim_matches('|'));
        let found = found.map_or("error".into(), |real| real.to_word().to_string());
        (row[0] == "constant").then(|| (found, row[2].to_string()))
    });
    assert!(rows > 50);
}

#[test]
fn other_text_is_not_a_constant() {
    for text in ["", "-", ".", "E5", "1.E", "1.E+", "1..2", "1.5X", "1E2.", "1E99999999999999999"] {
        assert_eq!(mad::constant(text), None, "{text}");
    }
}

/// Integers and characters reach these routines too, through arguments of the wrong mode.
#[test]
fn no_word_makes_a_function_panic() {
    let fractions = [0, 1, 0o77, 0o177777777, 0o377777777, 0o400000000, 0o622077324, 0o777777777];
    for word in (0..512).flat_map(|high| fractions.map(|low| Word::new(high << 27 | low))) {
        let names =
            "ACOS ASIN ATAN COS COT EXP INT XINT LOG SIN SQRT TAN TANH MOD F.P.F F.P.I I.P.I";
        for name in names.split(' ') {
            call(name, &[word, word]);
        }
        let root = mad::sqrt(Real::from(word));
        assert!(word.bits() >> 35 == 1 || !root.fails(), "{word}");
    }
}
