//! COMPILER sections: the ARITH-MATIC operations (appendix, part II).

use relict_runtime::machine::univac2::Operation;
use relict_runtime::mathmatic::Editing;
use relict_runtime::mathmatic::tape::Grouping;

use super::super::ast::{Action, Address, Base, Body, Condition, Expr, Limit, Run, Step, Then};
use super::super::layout::Line;
use super::super::library;
use super::Parsed;
use super::sections::{Field, Reader};
use crate::ir::{Binary, Builtin, Lead, Relation};

/// The call words of the functions of one argument, with their names in equations.
const FUNCTIONS: [(&str, &str); 9] = [
    ("TS0", "SIN"),
    ("TC0", "COS"),
    ("TT0", "TAN"),
    ("TAT", "ARCTAN"),
    ("HS0", "SINH"),
    ("HC0", "COSH"),
    ("HT0", "TANH"),
    ("EXP", "EXP"),
    ("SQR", "SQR"),
];

pub fn parse(lines: &[Line], reader: &mut Reader<'_>) -> Body {
    let mut steps: Vec<Step> = Vec::new();
    let mut rejected = false;
    let idle = |text: &str| {
        ["", "000000000000"].contains(&text)
            || ["BEGINLOOP", "END LOOP"].iter().any(|mark| text.starts_with(mark))
    };
    for line in lines.iter().filter(|line| !idle(&line.text)) {
        let parsed = reader.word(line).and_then(|word| match steps.last_mut() {
            _ if !word.is_exit() => {
                let action = Operands { word: &word, reader }.action()?;
                steps.push(Step { action, exits: Vec::new(), span: word.span });
                Ok(())
            }
            Some(step) => reader.exit(&word).map(|exit| step.exits.push(exit)),
            None if rejected => Ok(()),
            None => reader.reject(word.span, "this exit follows no operation"),
        });
        rejected |= parsed.is_err();
    }
    Body::Compiler(steps)
}

/// The fields of an operation's word. Their positions count from 0.
struct Operands<'a, 'b> {
    word: &'a Field,
    reader: &'a mut Reader<'b>,
}

impl Operands<'_, '_> {
    fn action(&mut self) -> Parsed<Action> {
        let call_word = self.word.part(0..3).text;
        if let Some(value) = self.mathematical(&call_word)? {
            return Ok(Action::Assign(self.address(9)?, value));
        }
        Ok(match call_word.as_str() {
            "AAL" => Action::Count(self.addresses()?, Limit::Below),
            "ATL" => Action::Count(self.addresses()?, Limit::UpTo),
            "AGL" => Action::Count(self.addresses()?, Limit::NotPassed),
            "ALL" => Action::Count(self.addresses()?, Limit::Above),
            "QU0" => self.test(Relation::Equal, |value| value)?,
            "QT0" => self.test(Relation::Greater, |value| value)?,
            "QUA" => self.test(Relation::Equal, Expr::abs)?,
            "QTA" => self.test(Relation::Greater, Expr::abs)?,
            "U00" => Action::Jump,
            "JTC" => Action::Call,
            "R00" => Action::Return,
            "GMM" => Action::Move(self.run(3, 6)?, self.address(9)?),
            "GTO" => Action::PrintOut(self.up_to_three()?),
            "GTI" => Action::TypeIn(self.up_to_three()?),
            "GWS" => Action::Stop,
            "SBI" => Action::Fetch(self.addresses()?),
            "SBO" => Action::Store(self.addresses()?),
            _ => self.input_output(&call_word)?,
        })
    }

    fn mathematical(&mut self, call_word: &str) -> Parsed<Option<Expr>> {
        let named = FUNCTIONS.iter().find(|(word, _)| *word == call_word);
        if let Some(function) = named.and_then(|(_, name)| library::prefix(name)) {
            return Ok(Some(Expr::Function(function, vec![self.value(3)?])));
        }
        let call =
            |function: &'static Builtin, args: [Expr; 2]| Expr::Function(function, args.into());
        Ok(Some(match call_word {
            "AA0" => Expr::binary(Binary::Add(Lead::Left), self.value(3)?, self.value(6)?),
            "AS0" => Expr::binary(Binary::Subtract(Lead::Left), self.value(3)?, self.value(6)?),
            "AM0" => Expr::binary(Binary::Multiply, self.value(3)?, self.value(6)?),
            "AD0" => Expr::binary(Binary::Divide, self.value(3)?, self.value(6)?),
            "ANI" | "AN1" => self.value(3)?.negated(),
            "APN" => call(&library::INTPOW, [self.value(3)?, self.value(6)?]),
            "GPN" => call(&library::POWER, [self.value(3)?, Expr::Count(self.order()?)]),
            "RNA" => call(&library::ROOT, [self.value(6)?, self.value(3)?]),
            "GRN" => {
                let args = vec![self.value(3)?, Expr::Count(1), Expr::Count(self.order()?)];
                Expr::Function(&library::FRACTIONAL_POWER, args)
            }
            "X+A" => call(&library::ANTILOG, [self.value(3)?, self.value(6)?]),
            "LAU" => {
                let log = Expr::Function(&library::LOG, vec![self.value(3)?]);
                Expr::binary(Binary::Divide, log, self.value(6)?)
            }
            _ => return Ok(None),
        }))
    }

    fn input_output(&mut self, call_word: &str) -> Parsed<Action> {
        use {Editing::*, Grouping::*};
        let (editing, grouping) = match call_word {
            "GMI" => return Ok(Action::Read(self.servo(5)?, self.run(9, 6)?)),
            "QZ0" => return Ok(Action::IfSentinel(self.servo(6)?, self.then(7)?)),
            "CLO" => return Ok(Action::CloseInput(self.servo(5)?, self.then(4)?)),
            "FIL" => {
                let forms = [('1', Unedited), ('2', Edit), ('3', Unedited), ('4', Uniprinter)];
                return Ok(Action::CloseOutput(self.servo(5)?, self.choice(11, &forms)?));
            }
            "GTH" => return self.blocks(),
            "GMO" => (self.choice(4, &[('H', Unedited), ('L', Unedited)])?, Item),
            "GMN" => (self.choice(4, &[('H', Unedited), ('L', Unedited)])?, Array),
            "GMS" => (Edit, Item),
            "GMT" => (Convert, Item),
            "GMU" => (Uniprinter, Item),
            "GAS" => (Edit, Array),
            "GAT" => (Convert, Array),
            "GAU" => (Uniprinter, Array),
            _ => {
                let hint = if call_word.ends_with('O') { "; is its O the digit 0?" } else { "" };
                let message = format!("`{call_word}` is not an ARITH-MATIC call word{hint}");
                return self.reader.reject(self.word.part(0..3).span, message);
            }
        };
        Ok(Action::Write(self.servo(5)?, self.run(9, 6)?, editing, grouping))
    }

    fn blocks(&mut self) -> Parsed<Action> {
        let (servo, count) = (self.servo(4)?, self.digits(6)?);
        let operation = match (self.word.character(3), self.word.character(5)) {
            ('S', 'F') => return Ok(Action::Blocks(Operation::ReadForward(servo), count, None)),
            ('S', 'B') => return Ok(Action::Blocks(Operation::ReadBackward(servo), count, None)),
            ('R', 'F') => Operation::ReadForward(servo),
            ('R', 'B') if count == 1 => Operation::ReadBackward(servo),
            ('W', 'F') => Operation::Write(servo),
            _ => {
                let message = "GTH reads, writes or skips forward, skips backward, or reads one \
                               block backward; no other form of it is known";
                return self.reader.reject(self.word.span, message);
            }
        };
        Ok(Action::Blocks(operation, count, Some(self.address(9)?)))
    }

    fn test(&mut self, relation: Relation, side: fn(Expr) -> Expr) -> Parsed<Action> {
        let (left, right) = (side(self.value(3)?), side(self.value(6)?));
        Ok(Action::Test(Condition { left, relation, right }))
    }

    fn addresses(&mut self) -> Parsed<[Address; 3]> {
        Ok([self.address(3)?, self.address(6)?, self.address(9)?])
    }

    fn up_to_three(&mut self) -> Parsed<Vec<Address>> {
        let given = |at: &usize| *at == 3 || self.word.part(*at..at + 3).text != "000";
        [3, 6, 9].into_iter().filter(given).map(|at| self.address(at)).collect()
    }

    fn value(&mut self, at: usize) -> Parsed<Expr> {
        self.address(at).map(Expr::Cell)
    }

    fn address(&mut self, at: usize) -> Parsed<Address> {
        let Field { text, span } = self.word.part(at..at + 3);
        let (base, word) = match (self.word.character(at), self.word.part(at + 1..at + 3).number())
        {
            ('W', Some(entry @ 1..)) => (Base::Directory, 2 * (entry - 1)),
            (letter @ ('A'..='V' | 'X'..='Z'), Some(word)) if word % 2 == 0 => {
                self.reader.letters.push(letter);
                (Base::Storage(letter), word)
            }
            _ => {
                let message = format!(
                    "`{text}` is neither a DIRECTORY entry, from W01, nor an even word of a \
                     storage area, as T04"
                );
                return self.reader.reject(span, message);
            }
        };
        Ok(Address { base, word, span })
    }

    fn run(&mut self, address: usize, size: usize) -> Parsed<Run> {
        let words = self.digits(size)?;
        if words == 0 || words % 2 != 0 {
            let span = self.word.part(size..size + 3).span;
            return self.reader.reject(span, "an item has an even number of words, and at least 2");
        }
        Ok(Run { first: self.address(address)?, count: words / 2 })
    }

    /// The exponent of GPN, or the order of GRN's root.
    fn order(&mut self) -> Parsed<i64> {
        match self.digits(6)? {
            order @ 2.. => Ok(order.into()),
            _ => self.reader.reject(self.word.part(6..9).span, "this must be from 002 to 999"),
        }
    }

    fn digits(&mut self, at: usize) -> Parsed<u32> {
        let field = self.word.part(at..at + 3);
        field
            .number()
            .map_or_else(|| self.reader.reject(field.span, "this must be three digits"), Ok)
    }

    fn servo(&mut self, at: usize) -> Parsed<i64> {
        let (servo, span) = (self.word.character(at), self.word.part(at..at + 1).span);
        Operation::servo(servo)
            .map_or_else(|| self.reader.reject(span, "a servo is 1 to 9 or -"), Ok)
    }

    fn then(&mut self, at: usize) -> Parsed<Then> {
        self.choice(at, &[('0', Then::Stay), ('R', Then::Stay), ('W', Then::Rewind)])
    }

    fn choice<T: Copy>(&mut self, at: usize, choices: &[(char, T)]) -> Parsed<T> {
        if let Some(&(_, chosen)) = choices.iter().find(|it| it.0 == self.word.character(at)) {
            return Ok(chosen);
        }
        let allowed: Vec<String> = choices.iter().map(|choice| choice.0.into()).collect();
        let message = format!("this character must be one of {}", allowed.join(", "));
        self.reader.reject(self.word.part(at..at + 1).span, message)
    }
}
