//! The operations of C-10 code, as on the UNIVAC I. Those that the UNIVAC II added are not known.

use super::Word;
use super::code;
use super::word::digits;

/// What the first two characters of an order ask for. `m` is the word at its address, and A, X,
/// L, F, V, Y and I are registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    /// `00`, and the breakpoint `,`.
    Skip,
    /// `B`: m to A and X.
    Bring,
    /// `L`: m to L and X.
    LoadL,
    /// `F`: m to F.
    LoadF,
    /// `H`: A to m.
    Hold,
    /// `C`: A to m, and zero to A.
    Clear,
    /// `J`: X to m.
    StoreX,
    /// `G`: F to m.
    StoreF,
    /// `K`: A to L, and zero to A.
    Keep,
    /// `E`: the characters of m that F selects to A.
    Extract,
    /// `A`: m to X, and A + X to A.
    Add,
    /// `S`: -m to X, and A + X to A.
    Subtract,
    /// `X`: A + X to A.
    AddX,
    /// `M`: m to X, and L × X to A, rounded.
    Multiply,
    /// `N`: -m to X, and L × X to A, rounded.
    MultiplyNegative,
    /// `P`: L × m to A and X.
    MultiplyLong,
    /// `D`: m / L to A, rounded, and to X.
    Divide,
    /// `U`.
    Jump,
    /// `Q`: jump if A = L.
    JumpIfEqual,
    /// `T`: jump if A > L.
    JumpIfGreater,
    /// `R`: a jump to the next word to m.
    PlantReturn,
    /// `V` and `Y`: two or ten words from m on to the register of that size.
    LoadWords(usize),
    /// `W` and `Z`: the reverse.
    StoreWords(usize),
    /// `.n`, `;n`, `-n` and `0n`: A is moved by n places.
    Shift(Shift, usize),
    /// `1n`: the next block of servo n to I.
    ReadForward(i64),
    /// `2n`: the previous block of servo n to I.
    ReadBackward(i64),
    /// `30` and `40`: I to the block at m.
    Unload,
    /// `3n`: `30`, then `1n`.
    UnloadAndReadForward(i64),
    /// `4n`: `30`, then `2n`.
    UnloadAndReadBackward(i64),
    /// `5n` and `7n`: the block at m to servo n.
    Write(i64),
    /// `6n` and `8n`.
    Rewind(i64),
    /// `10`: a word from the console to m.
    TypeIn,
    /// `50`: m to the console.
    TypeOut,
    /// `90`.
    Stop,
}

/// Which way a shift goes, and whether the sign goes with the digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shift {
    /// `;n`.
    Left,
    /// `.n`.
    Right,
    /// `0n`.
    DigitsLeft,
    /// `-n`.
    DigitsRight,
}

impl Operation {
    /// The operation that these two characters name, if it is known.
    pub fn decode(first: char, second: char) -> Option<Operation> {
        use Operation::*;
        let count = second.to_digit(10).map(|count| count as usize);
        Some(match (first, second) {
            ('0', '0') | (',', '0'..='9') => Skip,
            ('B', '0') => Bring,
            ('L', '0') => LoadL,
            ('F', '0') => LoadF,
            ('H', '0') => Hold,
            ('C', '0') => Clear,
            ('J', '0') => StoreX,
            ('G', '0') => StoreF,
            ('K', '0') => Keep,
            ('E', '0') => Extract,
            ('A', '0' | '-') => Add,
            ('S', '0' | '-') => Subtract,
            ('X', '0' | '-') => AddX,
            ('M', '0') => Multiply,
            ('N', '0') => MultiplyNegative,
            ('P', '0') => MultiplyLong,
            ('D', '0' | '-') => Divide,
            ('U', '0') => Jump,
            // The digit names a breakpoint switch, and none is set.
            ('Q', '0'..='9') => JumpIfEqual,
            ('T', '0'..='9') => JumpIfGreater,
            ('R', '0') => PlantReturn,
            ('V', '0') => LoadWords(2),
            ('W', '0') => StoreWords(2),
            ('Y', '0') => LoadWords(10),
            ('Z', '0') => StoreWords(10),
            (';', '1'..='9') => Shift(self::Shift::Left, count?),
            ('.', '1'..='9') => Shift(self::Shift::Right, count?),
            ('0', '1'..='9') => Shift(self::Shift::DigitsLeft, count?),
            ('-', '1'..='9') => Shift(self::Shift::DigitsRight, count?),
            ('1', '0') => TypeIn,
            ('3' | '4', '0') => Unload,
            ('5', '0') => TypeOut,
            ('9', '0') => Stop,
            ('1', _) => ReadForward(Operation::servo(second)?),
            ('2', _) => ReadBackward(Operation::servo(second)?),
            ('3', _) => UnloadAndReadForward(Operation::servo(second)?),
            ('4', _) => UnloadAndReadBackward(Operation::servo(second)?),
            ('5' | '7', _) => Write(Operation::servo(second)?),
            ('6' | '8', _) => Rewind(Operation::servo(second)?),
            _ => return None,
        })
    }

    /// The number of the servo that a character names: 1 to 9, and 10 for the minus sign.
    pub fn servo(name: char) -> Option<i64> {
        match name {
            '-' => Some(10),
            '1'..='9' => name.to_digit(10).map(i64::from),
            _ => None,
        }
    }

    /// The word that `R` stores in order to return to `address`.
    pub(crate) fn return_to(address: i64) -> Word {
        let mut word = Word::from_number(address);
        word.0[6] = const { code::encode('U').expect("U is a character") };
        word
    }
}

/// Half a word, taken as an order.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Order {
    pub operation: Option<Operation>,
    pub address: Option<i64>,
}

impl Word {
    pub(crate) fn orders(self) -> [Order; 2] {
        [&self.0[..6], &self.0[6..]].map(|half| Order {
            operation: Operation::decode(code::character(half[0]), code::character(half[1])),
            address: digits(&half[2..]),
        })
    }
}
