//! Addresses in the programmer's own symbols.

use std::collections::HashMap;

use relict_runtime::sap::orders::{ADDRESS, DECREMENT};

use super::builtins::{ADDRESS_IN, DECREMENT_IN};
use super::lower::Lowering;
use crate::assembler::{CORE_WORDS, Symbol};
use crate::ir::{Binary, Const, Expr, Lead, Preset, Role, Type, VarId};

/// A location further than this from any label is given as a number.
const FARTHEST: u16 = 99;

/// The runtime's names for the tags.
const TAGS: [&str; 8] = ["IR0", "IR1", "IR2", "IR3", "IR4", "IR5", "IR6", "IR7"];

/// The runtime's names for the units, each with its address and the number of its kind.
const UNITS: [(&str, u16, u16); 7] = [
    ("BCD_TAPE", 0o200, 10),
    ("BINARY_TAPE", 0o220, 10),
    ("LOGICAL_DRUM", 0o300, 8),
    ("CARD_READER", 0o321, 0),
    ("IO_DELAY", 0o333, 0),
    ("CARD_PUNCH", 0o341, 0),
    ("PRINTER", 0o361, 0),
];

/// The two fields of a word that can be operands.
#[derive(Debug, Clone, Copy)]
pub enum Field {
    Address,
    Decrement,
}

impl Field {
    pub fn bits(self) -> u64 {
        [ADDRESS, DECREMENT][self as usize]
    }
}

impl Lowering<'_> {
    /// A location, by the label at or before it.
    pub fn location(&mut self, location: u16) -> Expr {
        match self.label_before(location) {
            Some(label) => self.reckoned(&label, location),
            None => Const::Octal(location.into()).into(),
        }
    }

    /// A location as a single name or number, which can be a pattern.
    pub fn plain_location(&mut self, location: u16) -> Const {
        match self.label_before(location) {
            Some(label) => Const::Named(self.constant(&Symbol {
                name: self.spelt(location),
                value: location,
                ..label
            })),
            None => Const::Octal(location.into()),
        }
    }

    /// A location in words.
    pub fn spelt(&self, location: u16) -> String {
        match self.label_before(location) {
            Some(label) if label.value == location => label.name,
            Some(label) => format!("{}+{}", label.name, location - label.value),
            None => format!("word {location:05o}"),
        }
    }

    /// A field of the word at `location`: as it was written, or else as it has been planted.
    pub fn field(&mut self, location: u16, field: Field) -> Expr {
        if self.flow.varying(location) & field.bits() != 0 {
            let builtin = [&ADDRESS_IN, &DECREMENT_IN][field as usize];
            return Expr::builtin(builtin, vec![self.location(location).into()]);
        }
        let word = self.flow.memory.word(location);
        let value = [word.address(), word.decrement()][field as usize];
        let Some(line) = self.flow.memory.cells.get(&location).and_then(|cell| cell.line) else {
            return Const::Octal(value.into()).into();
        };
        let text = line.card.subfields().into_iter().nth(2 * field as usize).unwrap_or_default().0;
        match &line.bases[field as usize] {
            Some(base) => self.reckoned(base, value),
            None if text.starts_with('*') && text != "**" => self.location(value),
            None if text.starts_with('-') => Expr::int(signed(value.into())),
            None => Expr::int(value.into()),
        }
    }

    /// The address of the word at `location`, less the index registers that it names.
    pub fn indexed_address(&mut self, location: u16) -> Expr {
        let address = self.field(location, Field::Address);
        match self.flow.memory.word(location).tag() {
            0 => address,
            _ => Expr::binary(Binary::Subtract(Lead::Left), address, self.tag(location)),
        }
    }

    /// The address of an order that selects a unit.
    pub fn unit(&mut self, location: u16) -> Expr {
        let word = self.flow.memory.word(location);
        let fixed = word.tag() == 0 && self.flow.varying(location) == 0;
        let holds = |unit: &&(&str, u16, u16)| {
            fixed && (unit.1..=unit.1 + unit.2).contains(&word.address())
        };
        match UNITS.iter().find(holds) {
            Some(&(name, first, _)) => {
                plus(Const::Symbol(name).into(), (word.address() - first).into())
            }
            None => self.indexed_address(location),
        }
    }

    pub fn tag(&self, location: u16) -> Expr {
        Const::Symbol(TAGS[usize::from(self.flow.memory.word(location).tag())]).into()
    }

    fn label_before(&self, location: u16) -> Option<Symbol> {
        let near = self.flow.memory.labels.range(location.saturating_sub(FARTHEST)..=location);
        near.map(|(_, &label)| label.clone()).next_back()
    }

    fn reckoned(&mut self, base: &Symbol, value: u16) -> Expr {
        plus(
            Const::Named(self.constant(base)).into(),
            signed(i64::from(value) - i64::from(base.value)),
        )
    }

    fn constant(&mut self, Symbol { name, value, is_label, .. }: &Symbol) -> VarId {
        let program = &mut self.program;
        *self.constants.entry((name.clone(), *value)).or_insert_with(|| {
            let clashes = TAGS.contains(&name.trim_matches(|it: char| !it.is_alphanumeric()));
            let name = if clashes { format!("{name} word") } else { name.clone() };
            let constant = program.variable("", &name, Type::Int, Role::Temporary);
            let value =
                if *is_label { Const::Octal((*value).into()) } else { Const::Int((*value).into()) };
            program.variables[constant].presets = vec![Preset { first: 0, values: vec![value] }];
            constant
        })
    }

    /// Declares the symbols in the order of the source, each with its card's comment.
    pub fn declare_symbols(&mut self) {
        for assembly in &self.job.assemblies {
            let lines = assembly
                .lines
                .iter()
                .filter(|line| !line.card.inserted && !self.flow.memory.is_code(line.location));
            let comments: HashMap<_, _> =
                lines.map(|line| (line.card.symbol_span(), line.comment())).collect();
            for symbol in assembly.symbols.iter() {
                let comment = comments.get(&symbol.span).filter(|comment| !comment.is_empty());
                let constant = self.constant(symbol);
                self.program.variables[constant].remarks = comment.cloned().into_iter().collect();
            }
        }
    }
}

fn plus(base: Expr, offset: i64) -> Expr {
    match offset {
        0 => base,
        ..0 => Expr::binary(Binary::Subtract(Lead::Left), base, Expr::int(-offset)),
        _ => Expr::binary(Binary::Add(Lead::Left), base, Expr::int(offset)),
    }
}

/// The number nearest to zero that is the same address.
fn signed(value: i64) -> i64 {
    (value + CORE_WORDS / 2).rem_euclid(CORE_WORDS) - CORE_WORDS / 2
}
