//! The 1108's results are the exact ones, chopped.

use num_rational::BigRational;
use proptest::prelude::*;
use relict_runtime::flow::Value;
use relict_runtime::fortran5::prelude::*;

use crate::{Parts, bits, config, pairs};

const ONES: u64 = (1 << 36) - 1;

/// The bits in a fraction, and what is added to an exponent.
type Form = (i32, i32);
const SINGLE: Form = (27, 128);
const DOUBLE: Form = (60, 1024);

fn two_to(power: i32) -> BigRational {
    BigRational::from_integer(2.into()).pow(power)
}

fn exact(Parts { negative, characteristic, fraction }: Parts, (width, bias): Form) -> BigRational {
    let size =
        BigRational::from_integer(fraction.into()) * two_to(characteristic as i32 - bias - width);
    if negative { -size } else { size }
}

/// The value cut to the form, zero if it is too small, or `None` if it is too large.
fn chopped(value: BigRational, (width, bias): Form) -> Option<BigRational> {
    if value == BigRational::default() {
        return Some(value);
    }
    let guess = value.numer().bits() as i32 - value.denom().bits() as i32;
    let exponent = guess + i32::from(value >= two_to(guess) || -&value >= two_to(guess));
    let unit = two_to(exponent - width);
    (exponent < bias).then(|| {
        if exponent < -bias { BigRational::default() } else { (value / &unit).trunc() * unit }
    })
}

/// The sum, difference, product and quotient.
fn expected(pair: [Parts; 2], form: Form) -> [Option<BigRational>; 4] {
    let [x, y] = pair.map(|parts| exact(parts, form));
    let quotient = (y != BigRational::default()).then(|| &x / &y);
    [Some(&x + &y), Some(&x - &y), Some(&x * &y), quotient].map(|value| chopped(value?, form))
}

/// One word or two, as one number.
fn packed(Parts { negative, characteristic, fraction }: Parts, width: u32) -> u128 {
    let magnitude = (characteristic as u128) << width | u128::from(fraction);
    if negative { !magnitude } else { magnitude }
}

fn unpacked(words: &[Word], form @ (width, _): Form) -> BigRational {
    let negative = words[0].bits() >> 35 == 1;
    let flip = if negative { ONES } else { 0 };
    let magnitude = words.iter().fold(0, |all, word| all << 36 | u128::from(word.bits() ^ flip));
    let (characteristic, fraction) =
        ((magnitude >> width) as i64, magnitude as u64 & ((1 << width) - 1));
    assert!(magnitude == 0 || fraction >> (width - 1) == 1, "{words:?} is not normalised");
    exact(Parts { negative, characteristic, fraction }, form)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, ..config() })]

    #[test]
    fn single_precision(pair in pairs(27, 256)) {
        let [x, y] = pair.map(|parts| Real::from(Word::new(packed(parts, 27) as u64)));
        let found = [x + y, x - y, x * y, x / y].map(|it| Some(unpacked(&[it.settle().ok()?.into()], SINGLE)));
        prop_assert_eq!(found, expected(pair, SINGLE));
    }

    #[test]
    fn integers_are_in_ones_complement(left in bits(36), right in bits(36)) {
        let value = |bits: u64| if bits >> 35 == 1 { -i128::from(bits ^ ONES) } else { bits.into() };
        let (i, j) = (Int::from(Word::new(left)), Int::from(Word::new(right)));
        let word = |result: Flagged<Int>| result.settle().ok().map(|it| Word::from(it).bits());
        // The carry out of the top goes round to the bottom, and only two minus zeros make a third.
        let sum = |other: u64| if left & other == ONES { ONES } else { (left + other) % ONES };
        let low = |exact: i128| (exact.unsigned_abs() as u64 & ONES) ^ if exact < 0 { ONES } else { 0 };
        prop_assert_eq!(word(i + j), Some(sum(right)));
        prop_assert_eq!(word(i - j), Some(sum(right ^ ONES)));
        prop_assert_eq!(word(i * j), Some(low(value(left) * value(right))));
        prop_assert_eq!(word(i / j), value(left).checked_div(value(right)).map(low));
        prop_assert_eq!(i.partial_cmp(&j), value(left).partial_cmp(&value(right)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, ..config() })]

    #[test]
    fn double_precision(pair in pairs(60, 2048)) {
        let [x, y] = pair.map(|parts| Double::from_words([36, 0].map(|it| Word::new((packed(parts, 60) >> it) as u64))));
        let found = [x + y, x - y, x * y, x / y].map(|it| Some(unpacked(&it.settle().ok()?.words(), DOUBLE)));
        prop_assert_eq!(found, expected(pair, DOUBLE));
    }
}

#[test]
fn constants_have_the_published_patterns() {
    assert_eq!(Word::from(real!(0.30102999566)).bits(), 0o177464202324);
    assert_eq!(
        double!(0.301029995663981195214).words().map(Word::bits),
        [0o177746420232, 0o411757177572]
    );
    assert_eq!(Word::from(real!(-1.)).bits(), 0o576377777777);
    assert_eq!(Word::from(text!("A1")).bits(), 0o066105050505);
}

#[test]
fn double_functions_are_within_two_units_of_their_values() {
    let x = double!(0.75);
    for (found, value) in [
        (fortran5::sqrt(x), double!(0.8660254037844386467637)),
        (fortran5::exp(x), double!(2.117000016612674668545)),
        (fortran5::exp(double!(-40.)), double!(4.248354255291588995329E-18)),
        (fortran5::log(x), double!(-0.2876820724517809274392)),
        (fortran5::log10(x), double!(-0.1249387366082999531324)),
        (fortran5::sin(x), double!(0.6816387600233341667332)),
        (fortran5::sin(double!(20.)), double!(0.9129452507276276543761)),
        (fortran5::cos(x), double!(0.7316888688738208863118)),
        (fortran5::tan(x), double!(0.9315964599440724611652)),
        (fortran5::atan(x), double!(0.6435011087932843868028)),
        (fortran5::atan2(x, double!(-1.)), double!(2.498091544796508851660)),
        (fortran5::asin(x), double!(0.8480620789814810080529)),
        (fortran5::acos(x), double!(0.7227342478134156111784)),
        (fortran5::sinh(x), double!(0.8223167319358299807037)),
        (fortran5::cosh(x), double!(1.294683284676844687842)),
        (fortran5::tanh(x), double!(0.6351489523872873192144)),
        (fortran5::cbrt(x), double!(0.9085602964160698294456)),
        (fortran5::power(x, x), double!(0.8059274488676564396650)),
    ] {
        let [found, value] = [found.at(1).unwrap(), value].map(|it| unpacked(&it.words(), DOUBLE));
        let error = &found / &value - two_to(0);
        assert!(error <= two_to(-58) && -error <= two_to(-58), "{found} is not {value}");
    }
}
