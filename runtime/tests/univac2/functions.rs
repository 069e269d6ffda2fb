//! The table's results were computed to 70 digits with mpmath, and rounded to eleven.

use relict_runtime::flow::Cause;
use relict_runtime::mathmatic::{self, prelude::*};

use super::real;

fn apply(function: &str, x: &str, y: &str) -> Checked<Real> {
    let x = real(x);
    match function {
        "sin" => mathmatic::sin(x),
        "cos" => mathmatic::cos(x),
        "tan" => mathmatic::tan(x),
        "cot" => mathmatic::cot(x),
        "sec" => mathmatic::sec(x),
        "csc" => mathmatic::csc(x),
        "arctan" => mathmatic::arctan(x),
        "sinh" => mathmatic::sinh(x),
        "cosh" => mathmatic::cosh(x),
        "tanh" => mathmatic::tanh(x),
        "exp" => mathmatic::exp(x),
        "ln" => mathmatic::ln(x),
        "log" => mathmatic::log(x),
        "sqr" => mathmatic::sqr(x),
        "pow" => mathmatic::pow(x, real(y)),
        "intpow" => mathmatic::intpow(x, real(y)),
        "root" => mathmatic::root(x, real(y)),
        "antilog" => mathmatic::antilog(x, real(y)),
        _ => panic!("no function is called {function}"),
    }
}

#[test]
fn every_digit_is_right() {
    let rows: Vec<_> = include_str!("../vectors/mathmatic-functions.tsv").lines().skip(1).collect();
    let is_wrong = |row: &&&str| {
        let columns: Vec<_> = row.split('\t').collect();
        apply(columns[0], columns[1], columns[2]).0 != Ok(real(columns[3]))
    };
    assert_eq!(rows.iter().filter(is_wrong).collect::<Vec<_>>(), [&""; 0]);
    assert!(rows.len() > 500);
}

#[test]
fn improper_arguments_are_the_manuals_run_errors() {
    for (function, x, y, expected) in [
        ("exp", "3E11", "", Some(1)),
        ("cosh", "-1E500", "", Some(1)),
        ("pow", "10", "1E40", Some(1)),
        ("intpow", "1E99999999990", "7", Some(1)),
        ("csc", "0", "", Some(2)),
        ("cot", "3.1415926536", "", Some(2)),
        ("sec", "-1.5707963268", "", Some(2)),
        ("intpow", "0", "-1", Some(2)),
        ("tan", "1.5707963268", "", Some(3)),
        ("tan", "4.7123889804", "", Some(3)),
        ("ln", "0", "", Some(5)),
        ("log", "-6", "", Some(5)),
        ("pow", "-8", ".5", Some(5)),
        ("root", "4", "-1", Some(6)),
        ("sqr", "-3", "", Some(7)),
        ("sin", "1E11", "", None),
        ("intpow", "2", "1.5", None),
        ("root", "0", "2", None),
    ] {
        let number = match apply(function, x, y).0 {
            Err(Cause::Numbered(number, _)) => Some(number),
            Err(_) => None,
            Ok(value) => panic!("{function} {x} {y} gave {value}"),
        };
        assert_eq!(number, expected, "{function} {x} {y}");
    }
}

#[test]
fn fractional_exponents_are_exact() {
    assert_eq!(mathmatic::fractional_power(real!(-27), 2, 3).0, Ok(real!(9)));
    assert_eq!(mathmatic::fractional_power(real!(1E30), -1, 3).0, Ok(real!(1E-10)));
}
