//! `Int` and `Real` give what `Registers` gives.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use relict_runtime::flow::Value;
use relict_runtime::machine::ibm7090::{Int, Real, Registers, Word};

const UNITS: Word = Word::new(0o233000000000);
const SIGN: u64 = 1 << 35;

/// Numbers of `width` bits, many of them with long runs of ones or zeros.
fn field(width: u32) -> impl Strategy<Value = u64> {
    let all = (1u64 << width) - 1;
    (0..7, 0..=all, 0..=width).prop_map(move |(class, bits, places)| match class {
        0 => bits >> places,
        1 => all - (bits >> places),
        2 => bits << places & all,
        3 => bits % 3,
        4 => all - bits % 2,
        _ => bits,
    })
}

fn integer() -> impl Strategy<Value = Word> {
    (0..2u64, field(35)).prop_map(|(sign, magnitude)| Word::new(sign << 35 | magnitude))
}

/// Two floating words: anywhere in the range or at its ends, with any gap between them.
fn floating_pair() -> impl Strategy<Value = (Word, Word)> {
    let first = prop_oneof![0..256i64, 0..30i64, 250..256i64, 60..68i64, 120..160i64, 188..196i64];
    let gap = prop_oneof![-2..3i64, -60..60i64, 25..30i64, 51..57i64, -255..256i64];
    let rest = || (0..2u64, 0..12, field(26));
    let word = |characteristic: i64, (sign, class, low): (u64, i32, u64)| {
        let high = (characteristic.clamp(0, 255) as u64) << 27;
        let magnitude = match class {
            0 => 0,
            1 => high | low,
            _ => high | 1 << 26 | low,
        };
        Word::new(sign << 35 | magnitude)
    };
    (first, gap, rest(), rest()).prop_map(move |(c, gap, a, b)| (word(c, a), word(c + gap, b)))
}

fn loaded(word: Word) -> Registers {
    let mut registers = Registers::default();
    registers.cla(word);
    registers
}

fn settled(value: impl Value<Stored: Into<Word>>) -> Option<Word> {
    value.settle().ok().map(Into::into)
}

fn check_floating(a: Word, b: Word) {
    let machine = |order: fn(&mut Registers, Word), store: fn(&Registers) -> Word| {
        let mut registers = loaded(a);
        registers.ldq(a);
        order(&mut registers, b);
        (!registers.trap().fails()).then(|| store(&registers))
    };
    let (x, y) = (Real::from(a), Real::from(b));
    assert_eq!(Word::from(x), a);
    assert_eq!(settled(x + y), machine(Registers::fad, Registers::sto), "{a} + {b}");
    assert_eq!(settled(x - y), machine(Registers::fsb, Registers::sto), "{a} - {b}");
    assert_eq!(settled(x * y), machine(Registers::fmp, Registers::sto), "{a} * {b}");
    assert_eq!(settled(x / y), machine(Registers::fdp, Registers::stq), "{a} / {b}");
    check_relations(x, y, loaded(a), b);

    let mut registers = loaded(a);
    registers.ufa(UNITS);
    registers.era(UNITS);
    assert_eq!(settled(x.fix()), Some(Word::new(a.bits() & SIGN | registers.sto().bits())));
}

/// A relation is a subtraction, tested for zero and then for its sign.
fn check_relations<L: PartialOrd<R>, R>(left: L, right: R, mut registers: Registers, word: Word) {
    registers.sub(word);
    let order = if registers.tze() { 0 } else { 1 - 2 * i32::from(registers.tmi()) }.cmp(&0);
    assert_eq!(left.partial_cmp(&right), Some(order));
    assert_eq!(
        [left < right, left <= right, left == right, left >= right, left > right],
        [order.is_lt(), order.is_le(), order.is_eq(), order.is_ge(), order.is_gt()]
    );
}

/// Builds up a sum, which may fill Q and P, and then uses it in every way.
fn check_integer(first: Word, terms: &[(u8, Word)], last: Word) {
    let (mut sum, mut registers) = (-(-Int::from(first)), loaded(first));
    for &(kind, term) in terms {
        sum = match kind {
            0 => sum + Int::from(term),
            1 => sum - Int::from(term),
            _ => Int::from(term) - sum,
        };
        if kind == 2 {
            registers.chs();
        }
        if kind == 1 {
            registers.sub(term)
        } else {
            registers.add(term)
        }
        let sign = if registers.tmi() { -1 } else { 1 };
        assert_eq!(sum, sign * (registers.ac() % (1 << 37)) as i64);
        assert_eq!(settled(sum), Some(registers.sto()));
    }
    let machine =
        |orders: fn(&mut Registers, Word) -> Word| Some(orders(&mut registers.clone(), last));
    let product = machine(|r, word| {
        r.xca();
        r.mpy(word);
        r.stq()
    });
    let quotient = machine(|r, word| {
        r.lrs(35);
        r.dvp(word);
        r.stq()
    });
    let floated = machine(|r, _| {
        r.ora(UNITS);
        r.fad(UNITS);
        r.sto()
    });
    let (int, bits) = (Int::from(last), registers.sto().bits());
    assert_eq!([settled(sum * int), settled(int * sum)], [product; 2]);
    assert_eq!(settled(sum / int), quotient);
    assert_eq!(settled(sum.float()), floated);
    assert_eq!(settled(sum & int), Some(Word::new(bits & last.bits())));
    assert_eq!(settled(!sum | int), Some(Word::new(!bits | last.bits())));
    assert_eq!(settled(sum ^ int), Some(Word::new(bits ^ last.bits())));
    assert_eq!(settled(sum << -3), Some(Word::new(bits << 3)));
    assert_eq!(settled(sum >> 30), Some(Word::new(bits >> 30)));
    // With Q set, the subtraction itself could overflow.
    if registers.ac() >> 36 & 1 == 0 {
        check_relations(sum, int, registers, last);
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 30_000,
        rng_seed: RngSeed::Fixed(7090),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn floating_operators((a, b) in floating_pair()) {
        check_floating(a, b);
        check_floating(b, a);
    }

    #[test]
    fn integer_operators(
        first in integer(),
        terms in prop::collection::vec((0..3u8, integer()), 0..8),
        last in integer(),
    ) {
        check_integer(first, &terms, last);
    }

    /// The one kind of product that the host rounds wrongly is too rare to meet by chance.
    #[test]
    fn products_whose_low_half_is_all_ones(half in 1u64 << 25..1 << 26) {
        let fraction = 2 * half + 1;
        let step = |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(fraction.wrapping_mul(inverse)));
        let other = (0..5).fold(fraction, step).wrapping_neg() % (1 << 27);
        check_floating(Word::new(0o200 << 27 | fraction), Word::new(0o201 << 27 | 1 << 26 | other));
    }
}
