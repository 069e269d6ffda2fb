//! The 704's orders: the one table from which the assembler, the translator and the interpreter
//! work.
//!
//! ```text
//! type A  |S 1 2|3   decrement   17|18 tag 20|21   address   35|
//! type B  |S 1   operation   11|    |18 tag 20|21   address   35|
//! ```

use std::cmp::Ordering;

use super::operand::{DECREMENT_SHIFT, FIFTEEN_BITS};
use super::{Copied, Cpu, Index, Operand};
use crate::flow::Result;
use crate::machine::ibm704::Word;

/// Bits S, 1 and 2.
pub const PREFIX: u64 = 0o700000000000;
/// Bits 3 to 17.
pub const DECREMENT: u64 = 0o077777000000;
/// Bits 18 to 20.
pub const TAG: u64 = 0o000000700000;
/// Bits 21 to 35.
pub const ADDRESS: u64 = 0o000000077777;
/// All 36 bits.
pub const WHOLE: u64 = Word::BITS;

/// The operation of the sense orders, which their address completes.
const SENSE: u64 = 0o0760;

/// One order.
#[derive(Debug)]
pub struct Order {
    /// The mnemonic in small letters, which is also the name of the method of [`Cpu`].
    pub name: &'static str,
    /// The word, without the parts that a programmer fills in.
    pub bits: u64,
    /// What it does.
    pub action: Action,
}

/// What an order takes, and where control goes after it.
#[derive(Debug, Clone, Copy)]
pub enum Action {
    /// Nothing happens.
    Pass,
    /// Works on the registers, with a word of core or a count.
    Operate(fn(&mut Cpu, Operand)),
    /// Changes these bits of a word.
    Store(u64, fn(&mut Cpu, Operand) -> Result),
    /// Loads an index register from an address that is not indexed.
    LoadIndex(fn(&mut Cpu, Operand, Index)),
    /// SXD.
    StoreIndex,
    /// Moves between the accumulator and an index register.
    Place(fn(&mut Cpu, Index)),
    /// Takes nothing.
    Set(fn(&mut Cpu)),
    /// Takes a unit's number, from 1 to this.
    SetUnit(u16, fn(&mut Cpu, usize)),
    /// May skip the next order.
    Skip(fn(&mut Cpu) -> bool),
    /// The same, by the state of a unit whose number is from 1 to this.
    SkipUnit(u16, fn(&mut Cpu, usize) -> bool),
    /// Skips none, one or two orders.
    Compare(fn(&mut Cpu, Operand) -> Ordering),
    /// Divides, or halts.
    Divide(fn(&mut Cpu, Operand) -> bool),
    /// Selects or moves a unit.
    Select(fn(&mut Cpu, Operand) -> Result),
    /// Copies a word, or skips one or two orders.
    Copy(fn(&mut Cpu, Operand) -> Result<Copied>),
    /// Always transfers.
    Transfer,
    /// TTR, which transfers even in the trapping mode.
    TrapTransfer,
    /// May transfer.
    Branch(fn(&mut Cpu) -> bool),
    /// May transfer, by an index register and the decrement.
    Count(fn(&mut Cpu, Index, Operand) -> bool),
    /// TXI.
    Increment,
    /// TSX.
    Call,
    /// ETM.
    Trap,
    /// HTR and HPR.
    Halt,
}

/// A row is the mnemonic, bits S to 11 in octal, any fixed address, and the action.
macro_rules! orders {
    ($($name:ident $code:literal $(+ $address:literal)? $action:ident $(($($detail:expr)?))?,)*) => {
        /// Every order.
        pub const ORDERS: &[Order] = &[$(Order {
            name: stringify!($name),
            bits: $code << 24 $(| $address)?,
            action: orders!(@ $name $action $(($($detail)?))?),
        }),*];
    };
    (@ $name:ident Store($mask:expr)) => { Action::Store($mask, |cpu, y| cpu.noted().$name(y)) };
    (@ $name:ident Copy()) => { Action::Copy(|cpu, y| cpu.noted().$name(y)) };
    (@ $name:ident LoadIndex()) => { Action::LoadIndex(|cpu, y, tag| cpu.$name(y, tag)) };
    (@ $name:ident Count()) => { Action::Count(|cpu, tag, d| cpu.$name(tag, d)) };
    (@ $name:ident Set()) => { Action::Set(|cpu| cpu.$name()) };
    (@ $name:ident Skip()) => { Action::Skip(|cpu| cpu.$name()) };
    (@ $name:ident Branch()) => { Action::Branch(|cpu| cpu.$name()) };
    (@ $name:ident $action:ident()) => { Action::$action(|cpu, y| cpu.$name(y)) };
    (@ $name:ident $action:ident($most:expr)) => { Action::$action($most, |cpu, n| cpu.$name(n)) };
    (@ $name:ident $action:ident) => { Action::$action };
}

orders! {
    cla 0o0500 Operate(), cls 0o0502 Operate(), cal 0o4500 Operate(), ldq 0o0560 Operate(),
    add 0o0400 Operate(), sub 0o0402 Operate(), adm 0o0401 Operate(), sbm 0o4400 Operate(),
    acl 0o0361 Operate(), ana 0o4320 Operate(), ora 0o4501 Operate(), cas 0o0340 Compare(),
    mpy 0o0200 Operate(), mpr 0o4200 Operate(), dvp 0o0221 Operate(), dvh 0o0220 Divide(),
    fad 0o0300 Operate(), fsb 0o0302 Operate(), ufa 0o4300 Operate(), ufs 0o4302 Operate(),
    fmp 0o0260 Operate(), ufm 0o4260 Operate(), fdp 0o0241 Operate(), fdh 0o0240 Divide(),
    als 0o0767 Operate(), ars 0o0771 Operate(), lls 0o0763 Operate(), lrs 0o0765 Operate(),
    lgl 0o4763 Operate(), rql 0o4773 Operate(),

    sto 0o0601 Store(WHOLE), slw 0o0602 Store(WHOLE), stq 0o4600 Store(WHOLE),
    stz 0o0600 Store(WHOLE), ans 0o0320 Store(WHOLE), ors 0o4602 Store(WHOLE),
    stp 0o0630 Store(PREFIX), std 0o0622 Store(DECREMENT), sta 0o0621 Store(ADDRESS),
    slq 0o4620 Store(PREFIX | DECREMENT),

    lxa 0o0534 LoadIndex(), lxd 0o4534 LoadIndex(), sxd 0o4634 StoreIndex,
    pax 0o0734 Place(), pdx 0o4734 Place(), pxd 0o4754 Place(),

    tra 0o0020 Transfer, ttr 0o0021 TrapTransfer, tsx 0o0074 Call, nop 0o0761 Pass,
    htr 0o0000 Halt, hpr 0o0420 Halt,
    tze 0o0100 Branch(), tnz 0o4100 Branch(), tpl 0o0120 Branch(), tmi 0o4120 Branch(),
    tov 0o0140 Branch(), tno 0o4140 Branch(), tqo 0o0161 Branch(), tqp 0o0162 Branch(),
    tlq 0o0040 Branch(),
    txi 0o1000 Increment, tix 0o2000 Count(), tnx 0o6000 Count(), txh 0o3000 Count(),
    txl 0o7000 Count(),

    clm 0o0760 Set(), chs 0o0760 + 0o2 Set(), ssp 0o0760 + 0o3 Set(), ssm 0o4760 + 0o3 Set(),
    com 0o0760 + 0o6 Set(), rnd 0o0760 + 0o10 Set(), etm 0o0760 + 0o7 Trap, ltm 0o4760 + 0o7 Set(),
    lbt 0o0760 + 0o1 Skip(), pbt 0o4760 + 0o1 Skip(), dct 0o0760 + 0o12 Skip(),
    ett 0o4760 + 0o11 Skip(), rtt 0o4760 + 0o12 Skip(), spt 0o0760 + 0o360 Skip(),
    slf 0o0760 + 0o140 Set(), sln 0o0760 + 0o140 SetUnit(4), slt 0o4760 + 0o140 SkipUnit(4),
    swt 0o0760 + 0o160 SkipUnit(6), spu 0o0760 + 0o340 SetUnit(2), spr 0o0760 + 0o360 SetUnit(10),

    rds 0o0762 Select(), wrs 0o0766 Select(), lda 0o0460 Select(),
    bst 0o0764 + 0o200 Select(), wef 0o0770 + 0o200 Select(), rew 0o0772 + 0o200 Select(),
    cpy 0o0700 Copy(), cad 0o4700 Copy(),
}

/// For each value of bits S to 11, the place of the first order that has it.
static BY_OPERATION: [u8; 1 << 12] = {
    let mut places = [u8::MAX; 1 << 12];
    let mut place = ORDERS.len();
    while place > 0 {
        place -= 1;
        places[(ORDERS[place].bits >> 24) as usize] = place as u8;
    }
    places
};

/// A word, seen as an instruction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Instruction(pub u64);

impl Instruction {
    /// Bits 21 to 35.
    #[inline]
    pub fn address(self) -> u16 {
        self.0 as u16 & FIFTEEN_BITS
    }

    /// Bits 18 to 20.
    #[inline]
    pub fn tag(self) -> u8 {
        (self.0 >> 15) as u8 & 7
    }

    /// Bits 3 to 17.
    #[inline]
    pub fn decrement(self) -> u16 {
        (self.0 >> DECREMENT_SHIFT) as u16 & FIFTEEN_BITS
    }

    /// Whether it is of type A, which has a decrement.
    #[inline]
    pub fn has_decrement(self) -> bool {
        self.0 >> 33 & 3 != 0
    }

    /// Whether it is PSE or MSE, whose effective address is part of the operation.
    #[inline]
    pub fn is_sense(self) -> bool {
        self.0 >> 24 & 0o3777 == SENSE
    }

    /// Bits S to 11, without any decrement.
    #[inline]
    pub fn operation(self) -> u64 {
        (if self.has_decrement() { self.0 & PREFIX } else { self.0 }) >> 24
    }

    /// The order's place in [`ORDERS`], given the effective address. `None` if the 704 has none.
    #[inline]
    pub fn decode(self, effective: u16) -> Option<usize> {
        let first = usize::from(BY_OPERATION[self.operation() as usize]);
        if !self.is_sense() {
            return (first < ORDERS.len()).then_some(first);
        }
        let fits = |order: &Order| {
            let unit = effective.wrapping_sub(Instruction(order.bits).address());
            order.bits >> 24 == self.operation()
                && match order.action {
                    Action::SetUnit(most, _) | Action::SkipUnit(most, _) => {
                        (1..=most).contains(&unit)
                    }
                    _ => unit == 0,
                }
        };
        ORDERS[first..].iter().position(fits).map(|place| first + place)
    }
}
