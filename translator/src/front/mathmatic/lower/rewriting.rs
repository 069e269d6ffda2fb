//! COMPUTER sections that rewrite themselves. They are loaded into memory and obeyed there.

use std::collections::{BTreeMap, BTreeSet};

use relict_runtime::machine::univac2::Operation;
use relict_runtime::mathmatic::FIRST_EXIT;

use super::super::ast::{Address, Base, Code, CodeWord, Operand, Order};
use super::super::library;
use super::Lowering;
use super::input_output::number;
use crate::ir::{Arg, Const, Exit};

/// What can be told of a section's words before it runs.
#[derive(Debug, Default)]
pub struct Survey {
    /// Those that control can reach without passing a changed one.
    pub obeyed: BTreeSet<usize>,
    /// Those that these orders store into.
    pub changed: BTreeSet<usize>,
    /// It may obey a word that it has changed, or it computes with its own addresses.
    pub rewrites: bool,
}

/// How an operation uses the words at its address.
#[derive(PartialEq, Eq)]
pub enum Use {
    None,
    Jump,
    Load(usize),
    Store(usize),
    Block,
}

impl Use {
    pub fn of(operation: Operation) -> Use {
        use Operation::*;
        match operation {
            Skip | Keep | AddX | Shift(..) | Stop => Use::None,
            ReadForward(_) | ReadBackward(_) | Rewind(_) => Use::None,
            Jump | JumpIfEqual | JumpIfGreater => Use::Jump,
            Bring | LoadL | LoadF | Extract | Add | Subtract | TypeOut => Use::Load(1),
            Multiply | MultiplyNegative | MultiplyLong | Divide => Use::Load(1),
            LoadWords(count) => Use::Load(count),
            Hold | Clear | StoreX | StoreF | PlantReturn | TypeIn => Use::Store(1),
            StoreWords(count) => Use::Store(count),
            Unload | UnloadAndReadForward(_) | UnloadAndReadBackward(_) | Write(_) => Use::Block,
        }
    }
}

impl Survey {
    pub fn of(code: &Code) -> Survey {
        let mut survey = Survey::default();
        let mut pending = vec![0];
        while let Some(position) = pending.pop() {
            let Some(word) = code.words.get(position) else { continue };
            if survey.changed.contains(&position) || !survey.obeyed.insert(position) {
                survey.rewrites |= survey.changed.contains(&position);
                continue;
            }
            let operations = word.orders.iter().filter_map(|order| order.operation);
            let mut ends =
                operations.clone().map(|it| matches!(it, Operation::Jump | Operation::Stop));
            pending.extend((!ends.any(|ends| ends)).then_some(position + 1));
            if operations.map(Use::of).any(|used| used == Use::Jump) {
                match word.orders[1].operand {
                    Operand::Word(Address { base: Base::Section, word, .. }) => {
                        pending.push(word as usize);
                    }
                    Operand::Word(_) => survey.rewrites = true,
                    Operand::Literal | Operand::Exit(_) => {}
                }
            }
            word.orders.iter().for_each(|order| survey.data(order, code));
        }
        survey.rewrites |= !survey.obeyed.is_disjoint(&survey.changed);
        survey.obeyed = &survey.obeyed - &survey.changed;
        survey
    }

    fn data(&mut self, order: &Order, code: &Code) {
        let (Some(operation), Operand::Word(address)) = (order.operation, order.operand) else {
            return;
        };
        let (first, used) = (address.word as usize, Use::of(operation));
        self.rewrites |= operation == Operation::PlantReturn;
        match (address.base, &used) {
            (Base::Section, Use::Load(count) | Use::Store(count)) => {
                self.rewrites |= code.words.iter().skip(first).take(*count).any(is_relocated);
                if used == Use::Store(*count) {
                    self.changed.extend(first..first + count);
                }
            }
            (Base::Section | Base::Private, Use::Block) => self.rewrites = true,
            _ => {}
        }
    }
}

pub fn is_relocated(word: &CodeWord) -> bool {
    word.orders.iter().any(|order| !matches!(order.operand, Operand::Literal))
}

impl Lowering<'_> {
    /// Puts a section's words into memory, each with its symbolic addresses made into four digits.
    pub(super) fn load_into_memory(&mut self, code: &Code, memory: Arg, private: i64) {
        let mut args = vec![memory, number(private + i64::from(code.private))];
        for word in &code.words {
            let halves = word.orders.iter().map(|order| self.relocated(order, code, private));
            args.push(Const::Str(halves.collect()).into());
        }
        self.call(&library::LOAD, args);
    }

    pub(super) fn obey(&mut self, code: &Code, memory: Arg, private: i64) {
        let first = private + i64::from(code.private);
        let mut args = vec![memory, number(first), number(first + code.words.len() as i64)];
        // Of two exits with one number the first counts.
        let exits = code.exits.iter().rev().filter_map(|it| Some((it.number, it.sentence()?)));
        let exits: BTreeMap<_, _> = exits.collect();
        if exits.is_empty() {
            return self.call(&library::OBEY, args);
        }
        args.extend(exits.keys().map(|&exit| number(exit)));
        let (on, default) = (self.result(&library::OBEY, args).into(), self.code.block());
        let case = |(exit, to): (u32, _)| (Const::Int(exit.into()), self.block(to));
        let cases = exits.into_iter().map(case).collect();
        self.code.exit_to(Exit::Switch { on, cases, default }, default);
    }

    fn relocated(&mut self, order: &Order, code: &Code, private: i64) -> String {
        let address = match order.operand {
            Operand::Literal => return order.text.clone(),
            Operand::Exit(number) => FIRST_EXIT + i64::from(number),
            Operand::Word(address) => match address.base {
                Base::Private => private + i64::from(address.word),
                Base::Section => private + i64::from(code.private + address.word),
                _ => self.symbols.locate(address, self.program).unwrap_or_default(),
            },
        };
        format!("{}{address:04}", order.text.chars().take(2).collect::<String>())
    }
}
