//! `Real` and `Int` give what the orders that the compiler wrote give.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use relict_runtime::fortran2::prelude::{At, Int, Io, Program, Real, Stop, Word, fortran2};
use relict_runtime::machine::ibm704::Registers;

use crate::{Parts, bits, config, pairs};

fn word(Parts { negative, characteristic, fraction }: Parts) -> Word {
    Word::new(u64::from(negative) << 35 | (characteristic as u64) << 27 | fraction)
}

fn integer() -> impl Strategy<Value = Word> {
    (0..2u64, bits(17)).prop_map(|(sign, count)| Word::new(sign << 35 | count << 18))
}

/// The registers after an order, with its first operand in both.
fn after(first: Word, order: impl FnOnce(&mut Registers)) -> Registers {
    let mut registers = Registers::new();
    registers.cla(first);
    registers.ldq(first);
    order(&mut registers);
    registers
}

fn check_floating([left, right]: [Word; 2], io: &mut Io) -> Result<(), TestCaseError> {
    let (x, y) = (Real::from(left), Real::from(right));
    for (result, registers, store) in [
        (x + y, after(left, |it| it.fad(right)), Registers::sto as fn(&Registers) -> Word),
        (x - y, after(left, |it| it.fsb(right)), Registers::sto),
        (x * y, after(left, |it| it.fmp(right)), Registers::sto),
        (x / y, after(left, |it| it.fdp(right)), Registers::stq),
    ] {
        prop_assert_eq!(io.watch(result).map(Word::from), Ok(store(&registers)));
        let indicators = [io.overflowed(), io.quotient_overflowed(), io.divide_checked()];
        prop_assert_eq!(
            indicators,
            [registers.ac_overflow, registers.mq_overflow, registers.divide_check].map(Ok)
        );
    }
    Ok(())
}

#[test]
fn floating_results_and_indicators_are_the_orders() {
    let program = Program::new(&["test.f2"], |devices| {
        let io = RefCell::new(Io::new(devices, fortran2::SYSTEM));
        let check = |pair: [Parts; 2]| check_floating(pair.map(word), &mut io.borrow_mut());
        TestRunner::new(config())
            .run(&pairs(27, 256), check)
            .map_err(|it| Stop::fault(it.to_string()))
    });
    program.run("").unwrap();
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn integer_results_are_the_orders(left in integer(), right in integer()) {
        let (i, j) = (Int::from(left), Int::from(right));
        let product = after(left, |it| {
            it.mpy(right);
            it.als(17);
        });
        for (result, registers) in [(i + j, after(left, |it| it.add(right))), (i - j, after(left, |it| it.sub(right))), (i * j, product)] {
            prop_assert_eq!(result.at(1).map(Word::from), Ok(registers.sto()));
        }
        prop_assert_eq!((i / j).at(1).map(Int::value), Ok(i.value().checked_div(j.value()).unwrap_or(0)));
    }
}
