//! Which variables a problem defines, and where in its lettered storage areas they lie.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use relict_runtime::mathmatic::Editing;

use super::super::ast::{Expr, Items, Kind, Name, Problem, Sentence, Transfer, Values};
use crate::diagnostic::Findings;

/// The values in a block, which is the least that an input or output sentence reserves.
const BLOCK: u32 = 30;
/// The UNIVAC II's 1700 words.
const MOST_STORAGE: u32 = 850;

/// A simple variable and an array may have one name.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Simple(String),
    Array(String),
}

#[derive(Debug, Default)]
pub struct Declared {
    /// Empty for a simple variable.
    pub shape: Vec<u32>,
    /// The most values that any sentence moves.
    pub count: u32,
    /// Its area, and how many values precede it there.
    pub home: Option<(char, u32)>,
}

#[derive(Debug, Default)]
pub struct Plan {
    pub variables: IndexMap<Key, Declared>,
    /// The size of each area, in values.
    pub areas: BTreeMap<char, u32>,
    /// The areas that sections address.
    pub addressed: Vec<char>,
}

impl Plan {
    pub fn new(problem: &Problem, findings: &mut Findings) -> Plan {
        let addressed = problem.sections.iter().flat_map(|it| it.letters.clone()).collect();
        let mut plan = Plan { addressed, ..Plan::default() };
        // Outputs come last, since they only take in variables that have no place yet.
        let is_output = |sentence: &&Sentence| matches!(sentence.kind, Kind::Write(..));
        let (outputs, others): (Vec<_>, Vec<_>) = problem.sentences.iter().partition(is_output);
        let mut fits = true;
        for sentence in others.into_iter().chain(outputs) {
            plan.sentence(&sentence.kind, findings);
            if fits && plan.total() > MOST_STORAGE {
                let message = format!("the storage areas exceed {} words", 2 * MOST_STORAGE);
                findings.error(sentence.span, message).help("let sentences share a STORAGE");
                fits = false;
            }
        }
        for entry in &problem.directory {
            if let Expr::Variable(variable) = entry {
                plan.entry(&variable.name, findings);
            }
        }
        plan
    }

    fn sentence(&mut self, kind: &Kind, findings: &mut Findings) {
        match kind {
            Kind::Equation(left, _) if left.subscripts.is_empty() => self.define([&left.name]),
            Kind::TypeIn(names) => self.define(names),
            Kind::Vary(Values::Steps(steps), _) => self.define(steps.iter().map(|it| &it.variable)),
            Kind::Vary(Values::Lists(lists), _) => self.define(lists.iter().map(|it| &it.0)),
            Kind::Contain(transfer) => self.input(transfer, findings),
            Kind::Read(transfer, _) => {
                self.reserve_block(transfer.storage);
                self.input(transfer, findings);
            }
            Kind::Write(transfer, editing) => {
                self.reserve_block(transfer.storage);
                self.output(transfer, *editing, findings);
            }
            Kind::Section(call) => call.areas.iter().for_each(|&(at, size)| self.reserve(at, size)),
            _ => {}
        }
    }

    fn define<'a>(&mut self, names: impl IntoIterator<Item = &'a Name>) {
        for name in names {
            self.variables.entry(Key::Simple(name.text.clone())).or_default().count = 1;
        }
    }

    fn entry(&mut self, name: &Name, findings: &mut Findings) {
        let known = |key: fn(String) -> Key| self.variables.contains_key(&key(name.text.clone()));
        if known(Key::Array) && !known(Key::Simple) {
            let message = format!("{} is an array, and a DIRECTORY entry is one value", name.text);
            findings.error(name.span, message).help("give it a STORAGE, and address that");
        }
        self.define([name]);
    }

    fn input(&mut self, transfer: &Transfer, findings: &mut Findings) {
        for (name, key, offset) in self.declare(&transfer.items) {
            let Some(letter) = transfer.storage else { continue };
            if self.settle(&key, letter, offset) != (letter, offset) {
                let message = format!("{} has another place in storage already", name.text);
                findings.warning(name.span, message).help("it keeps that place");
            }
        }
    }

    fn output(&mut self, transfer: &Transfer, editing: Editing, findings: &mut Findings) {
        // The letter of a short edited item names only its edit block (chapter II). Where listed
        // variables lie matters only to a section.
        let is_list = matches!(transfer.items, Items::List(_));
        let storage = transfer.storage.filter(|letter| {
            (editing == Editing::Unedited || transfer.items.count() > 15)
                && (!is_list || self.addressed.contains(letter))
        });
        if is_list && storage.is_none() {
            return;
        } else if let Items::Array(name, ..) = &transfer.items
            && let Some(array) = self.variables.get(&Key::Array(name.text.clone()))
            && array.count < transfer.items.count()
        {
            let message = format!("this is more of {} than another sentence declares", name.text);
            findings.warning(name.span, message);
        }
        for (_, key, offset) in self.declare(&transfer.items) {
            if let Some(letter) = storage {
                self.settle(&key, letter, offset);
            }
        }
    }

    /// Gives each variable of a sentence with its position there. An array's first shape holds.
    fn declare<'a>(&mut self, items: &'a Items) -> Vec<(&'a Name, Key, u32)> {
        match items {
            Items::List(names) => {
                self.define(names);
                let placed =
                    |(name, at): (&'a Name, u32)| (name, Key::Simple(name.text.clone()), at);
                names.iter().zip(0..).map(placed).collect()
            }
            Items::Array(name, shape, _) => {
                let key = Key::Array(name.text.clone());
                let array = self.variables.entry(key.clone()).or_default();
                if array.shape.is_empty() {
                    array.shape.clone_from(shape);
                }
                array.count = array.count.max(items.count());
                if let (Some((letter, _)), count) = (array.home, array.count) {
                    self.reserve(letter, count);
                }
                vec![(name, key, 0)]
            }
        }
    }

    /// Gives a variable this place unless it has one, and returns its place.
    fn settle(&mut self, key: &Key, letter: char, offset: u32) -> (char, u32) {
        let variable = &mut self.variables[key];
        let (home, count) = (*variable.home.get_or_insert((letter, offset)), variable.count);
        self.reserve(letter, offset + count);
        home
    }

    fn reserve_block(&mut self, letter: Option<char>) {
        if let Some(letter) = letter.filter(|letter| self.addressed.contains(letter)) {
            self.reserve(letter, BLOCK);
        }
    }

    fn reserve(&mut self, letter: char, size: u32) {
        let reserved = self.areas.entry(letter).or_default();
        *reserved = size.max(*reserved);
    }

    fn total(&self) -> u32 {
        let unplaced = self.variables.values().filter(|it| it.home.is_none() && it.count > 1);
        self.areas.values().sum::<u32>() + unplaced.map(|array| array.count).sum::<u32>()
    }
}
