//! The operators with two operands.
//!
//! Which operand is in the accumulator decides the sign of a zero sum, and who keeps a carry. It is
//! the left one, unless only the right one is an [`Acc`]: then L + R is done as R + L, and L − R as
//! (−R) + L. A bare `i64` counts as a word.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Shl, Shr, Sub};
use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use super::acc::Operand;
use super::{Acc, Int, Real};
use crate::flow::checked_operator;

/// Whether the right operand is the one in the accumulator.
macro_rules! reversed {
    ($left:ty, $right:ty) => {
        const { <$right>::IN_ACCUMULATOR && !<$left>::IN_ACCUMULATOR }
    };
}

macro_rules! operator {
    ($operator:ident::$method:ident, |$l:ident: $left:ty, $r:ident: $right:ty| -> $mode:ty $body:block) => {
        impl $operator<$right> for $left {
            type Output = Acc<$mode>;

            #[inline(always)]
            fn $method(self, $r: $right) -> Acc<$mode> {
                let $l = self;
                Acc::<$mode>::from($body)
            }
        }

        checked_operator!($operator::$method, $left, $right);
    };
}

macro_rules! arithmetic {
    ($mode:ty: $(($left:ty, $right:ty)),*) => {$(
        operator!(Add::add, |left: $left, right: $right| -> $mode {
            if reversed!($left, $right) {
                right.loaded().sum(left.word())
            } else {
                left.loaded().sum(right.word())
            }
        });
        operator!(Sub::sub, |left: $left, right: $right| -> $mode {
            if reversed!($left, $right) {
                right.loaded().reversed_difference(left.word())
            } else {
                left.loaded().difference(right.word())
            }
        });
        // Q and P cannot reach a product's low 35 bits, so there is no need to drop them.
        operator!(Mul::mul, |left: $left, right: $right| -> $mode {
            left.loaded().product(right.loaded())
        });
        operator!(Div::div, |left: $left, right: $right| -> $mode {
            left.loaded().quotient(right.word())
        });
    )*};
}

macro_rules! bitwise {
    ($left:ty, $right:ty: $($operator:ident::$method:ident $step:ident),*) => {$(
        operator!($operator::$method, |left: $left, right: $right| -> Int {
            left.loaded().$step(right.loaded())
        });
    )*};
}

/// An operand of a relation, as an integer of any size: a bare `i64` is taken whole.
trait Compared: Operand<Mode = Int> {
    #[inline(always)]
    fn whole(self) -> Int {
        self.loaded()
    }
}

impl Compared for Int {}
impl Compared for Acc<Int> {}

impl Compared for i64 {
    #[inline(always)]
    fn whole(self) -> Int {
        Int::unlimited(self)
    }
}

/// The two sides of a relation, which is a subtraction: of two results, the right one is stored.
#[inline(always)]
fn compared<L: Compared, R: Compared>(left: L, right: R) -> (Int, Int) {
    let both = L::IN_ACCUMULATOR && R::IN_ACCUMULATOR;
    (left.whole(), if both { right.word() } else { right.whole() })
}

macro_rules! relations {
    ($right:ty: $($method:ident |$l:ident, $r:ident| $test:expr),*) => {$(
        #[inline(always)]
        fn $method(&self, right: &$right) -> bool {
            let ($l, $r) = compared(*self, *right);
            $test
        }
    )*};
}

macro_rules! integer {
    ($(($left:ty, $right:ty)),*) => {$(
        arithmetic!(Int: ($left, $right));
        bitwise!($left, $right: BitAnd::bitand and, BitOr::bitor or, BitXor::bitxor xor);
        bitwise!($left, $right: Shl::shl shifted_left, Shr::shr shifted_right);

        impl PartialEq<$right> for $left {
            relations!($right: eq |left, right| left.value() == right.value());
        }

        impl PartialOrd<$right> for $left {
            #[inline(always)]
            fn partial_cmp(&self, right: &$right) -> Option<Ordering> {
                let (left, right) = compared(*self, *right);
                Some(left.value().cmp(&right.value()))
            }

            relations!($right: lt |left, right| left.below(right), ge |left, right| !left.below(right));
            relations!($right: gt |left, right| left.above(right), le |left, right| !left.above(right));
        }
    )*};
}

macro_rules! assignments {
    ($right:ty: $($operator:ident::$method:ident $step:ident),*) => {$(
        impl $operator<$right> for Int {
            #[inline(always)]
            fn $method(&mut self, right: $right) {
                *self = (*self).$step(right).stored();
            }
        }
    )*};
    ($($right:ty),*) => {$(
        assignments!($right: AddAssign::add_assign add, SubAssign::sub_assign sub);
        assignments!($right: MulAssign::mul_assign mul, DivAssign::div_assign div);
    )*};
}

arithmetic!(Real: (Real, Real), (Real, Acc<Real>), (Acc<Real>, Real), (Acc<Real>, Acc<Real>));
integer!((Int, Int), (Int, Acc<Int>), (Acc<Int>, Int), (Acc<Int>, Acc<Int>));
integer!((Int, i64), (i64, Int), (Acc<Int>, i64), (i64, Acc<Int>));
assignments!(Int, Acc<Int>, i64);
