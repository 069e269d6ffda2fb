//! Expressions as translated programs write them. The values were measured on MIT's compiler.

use relict_runtime::flow::{Cause, Value};
use relict_runtime::mad::prelude::*;

const MAX: Int = int!(34359738367);

fn shown(value: impl Value<Stored: Into<Word>>) -> String {
    value.settle().map_or_else(|cause| format!("{cause:?}"), |word| word.into().to_string())
}

#[test]
fn constants_are_made_at_compile_time() {
    const FORMAT: Slice<Int> = Slice::new("F", &texts!("I5,F8.2*"));
    assert_eq!(shown(FORMAT.get(1)), "025460606060");
    assert_eq!(shown(text!("A")), "216060606060");
    assert_eq!(shown(int!(-0)), "400000000000");
    assert_eq!(octal!(0o400000000007), -7);
    assert_eq!(shown(real!(-1.5E+3)), "613567000000");
    assert_eq!(shown(real!(2.)), "202400000000");
    assert_eq!(shown(real!(3.14159)), "202622077174");
    assert_eq!(shown(real!(3.1415900000)), "202622077173");
}

#[test]
fn a_zero_sum_has_the_sign_of_the_accumulator() {
    let (a, two) = (real!(1.), int!(2));
    assert_eq!(shown(-a + a), "400000000000");
    assert_eq!(shown(a - real!(2.) * real!(0.5)), "400000000000");
    assert_eq!(shown(a - (real!(2.) * real!(0.5)).stored()), "000000000000");
    assert_eq!(shown(4 - two * 2), "400000000000");
    assert_eq!(shown((2 * two).stored() - 4), "000000000000");
    assert_eq!(shown(int!(-5) / 7), "400000000000");
    assert!(int!(-0) == 0 && 0 >= int!(-0) && real!(-0.) == real!(0.));
}

#[test]
fn the_accumulator_keeps_a_carry() {
    assert_eq!((MAX + 2) / 2, 1 << 34);
    assert!(MAX + 2 > MAX);
    assert_eq!((MAX + 2) * 1, 1);
    assert_eq!((MAX + 2) / 1, 1);
    let mut sum = MAX;
    sum += 3;
    assert_eq!(sum, 2);
}

#[test]
fn division_by_zero_goes_on() {
    assert_eq!(int!(-25) / 0, -25);
    assert_eq!(shown(real!(-3.) / real!(0.)), "400000000000");
}

#[test]
fn conversions_go_wrong_from_two_to_the_27() {
    assert_eq!(int!(134217733).float().at(1), Ok(real!(5.)));
    assert_eq!(shown(real!(134217728.).fix()), "007400000000");
    assert_eq!(shown(real!(-0.5).fix()), "400000000000");
}

#[test]
fn an_overflow_travels_to_the_end_of_the_statement() {
    let huge = real!(1E38) * real!(10.);
    assert!(shown((-huge).abs() * real!(0.) + real!(1.)).contains("floating overflow"));
    assert!((real!(1.) / huge.stored()).fails() && huge.fix().fails() && mad::sin(huge).fails());
    assert_eq!(shown(real!(-1E-30) * real!(1E-30)), "000000000000");
}

#[test]
fn host_numbers_convert_to_the_nearest_word() {
    let nearest = |value| Real::from_f64(value).map(shown);
    assert_eq!(nearest(0.1).as_deref(), Some("175631463146"));
    assert_eq!(nearest(1. - 1e-12).as_deref(), Some("201400000000"));
    assert_eq!(nearest(-1e-39).as_deref(), Some("400400000000"));
    assert_eq!(nearest(1e-60).as_deref(), Some("000000000000"));
    assert_eq!([2e38, f64::MAX, f64::NAN].map(nearest), [None, None, None]);
    assert_eq!(Real::from(Word::new(0o633000000005)).to_f64(), -5.);
    assert_eq!([Int::checked(-(1 << 35)), Int::checked(MAX.into())], [None, Some(MAX)]);
}

#[test]
fn subscripts_follow_the_dimension_vector() {
    const SQUARE: Slice<Int> = Slice::new("D", &[int!(2), int!(1), int!(4)]);
    const SOLID: Slice<Int> = Slice::new("D", &[int!(3), int!(10), int!(4), int!(5)]);
    assert_eq!(mad::element(SQUARE, int!(3), int!(1) + 1).0, Ok(10));
    assert_eq!(mad::transposed(SQUARE, 3, 2).0, Ok(7));
    assert_eq!(
        [(2, 3), (3, 2), (4, 4)].map(|(i, j)| mad::symmetric(SQUARE, i, j).0),
        [6, 6, 10].map(Ok)
    );
    assert_eq!(mad::element_n(SOLID, &[int!(2), int!(3), int!(4)]).0, Ok(43));
    let fault = |result: Checked<i64>, words| {
        assert!(matches!(result.0, Err(Cause::Fault(message)) if message.contains(words)));
    };
    fault(mad::element(SOLID, 1, 1), "number of subscripts");
    fault(mad::element(mad::NO_DIMENSIONS, 1, 1), "has no dimension vector");
}
