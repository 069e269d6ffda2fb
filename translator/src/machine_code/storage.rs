//! Words for variables and constants.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use relict_runtime::machine::ibm7090::{Word, bcd};
use relict_runtime::mad;

use super::deck::{Line, Section};
use super::{Compiler, Side, library};
use crate::assembler::Assembly;
use crate::ir::{AreaId, Const, Role, VarId, Variable};
use crate::options::Storage;
use crate::source::Span;

const SIGN: u64 = 1 << 35;

/// What stands for the bounds in a pointer that may reach any word.
pub const UNBOUNDED: &str = "0";
/// The same for a pointer that may reach only one.
const SINGLE: &str = "1";

impl Compiler<'_> {
    /// Places all the user's areas, in the order of the original's. Gives the lowest at the top.
    pub(super) fn place_areas(&mut self) -> i64 {
        let program = &self.user.program;
        let mut top = i64::from(program.library.core.1) + 1;
        for (id, area) in program.areas.iter_enumerated() {
            if area.at_top {
                top -= i64::from(area.size);
                self.deck.add(Section::Common, Line::new("", "ORG", top.max(0)));
            }
            let section = if area.at_top { Section::Common } else { Section::Variables };
            self.place_area(Side::User, id, section);
        }
        top
    }

    /// The names and the addresses of the user's variables.
    pub(super) fn extents(&self, assembly: &Assembly) -> Vec<(String, Range<usize>)> {
        let program = &self.user.program;
        let values: HashMap<&str, u16> =
            assembly.symbols.iter().map(|symbol| (&*symbol.name, symbol.value)).collect();
        let extent = |variable: &Variable| {
            let Role::Static { area, offset } = variable.role else { return None };
            let start = *values.get(&*self.areas[&(Side::User, area)])?;
            let end = usize::from(start) + (program.areas[area].size - offset) as usize;
            let length = variable.length.unwrap_or(1) as usize;
            Some((format!("{} of {}", variable.name, variable.scope), end - length..end))
        };
        program.variables.iter().filter_map(extent).collect()
    }

    /// Gives the symbol of the area's lowest word.
    fn place_area(&mut self, side: Side, id: AreaId, section: Section) -> String {
        if let Some(symbol) = self.areas.get(&(side, id)) {
            return symbol.clone();
        }
        let program = &self.unit(side).program;
        let size = program.areas[id].size;
        let (mut words, mut name) = (BTreeMap::new(), None);
        for variable in &program.variables {
            let Role::Static { area, offset } = variable.role else { continue };
            if area == id {
                name.get_or_insert(&variable.name);
                for preset in &variable.presets {
                    for (index, value) in (offset + preset.first..size).zip(&preset.values) {
                        words.insert(size - 1 - index, self.bits(value, Span::default()));
                    }
                }
            }
        }
        let name = name.map_or("", String::as_str);
        let symbol = self.deck.symbol(&if size == 1 { name.into() } else { format!("Z{name}") });
        let mut lines = Vec::new();
        let mut next = 0;
        for (place, word) in words {
            lines.extend((place > next).then(|| Line::new("", "BSS", place - next)));
            lines.push(Line::new("", "OCT", format!("{word:012o}")));
            next = place + 1;
        }
        lines.extend((next < size || size == 0).then(|| Line::new("", "BSS", size - next)));
        lines[0].symbol.clone_from(&symbol);
        lines.into_iter().for_each(|line| self.deck.add(section, line));
        self.areas.insert((side, id), symbol.clone());
        symbol
    }

    /// The symbol of a variable's element 0, or of the pointer that a parameter holds.
    pub(super) fn variable(&mut self, side: Side, id: VarId) -> String {
        if let Some(symbol) = self.variables.get(&(side, id)) {
            return symbol.clone();
        }
        let program = &self.unit(side).program;
        let variable = &program.variables[id];
        let provided = library::provided(&variable.name).filter(|_| side == Side::Library);
        let symbol = match (variable.role, provided) {
            (Role::Static { .. }, Some(symbol)) => symbol.into(),
            (Role::Static { area, offset }, None) => {
                let start = self.place_area(side, area, Section::Working);
                match program.areas[area].size {
                    0 | 1 => start,
                    size => {
                        let symbol = self.deck.symbol(&variable.name);
                        let origin = format!("{start}+{}", size - 1 - offset);
                        self.deck.add(Section::Synonyms, Line::new(&symbol, "SYN", origin));
                        symbol
                    }
                }
            }
            _ => match variable.presets.last().and_then(|preset| preset.values.first()) {
                Some(value) => {
                    let word = format!("{:012o}", self.bits(value, Span::default()));
                    let symbol = self.deck.symbol(&variable.name);
                    self.deck.add(Section::Working, Line::new(&symbol, "OCT", word));
                    symbol
                }
                None => self.deck.reserve(&variable.name, 1),
            },
        };
        self.variables.insert((side, id), symbol.clone());
        symbol
    }

    /// Whether the subscripts of a unit's own variables are checked.
    pub(super) fn checks(&self, side: Side) -> bool {
        side == Side::User && self.storage == Storage::Plain
    }

    /// The bounds in a pointer to a variable that is not a parameter.
    pub(super) fn bounds(&mut self, side: Side, id: VarId) -> String {
        let program = &self.unit(side).program;
        match program.variables[id].role {
            Role::Static { area, .. } if self.checks(side) && program.areas[area].size > 1 => {
                let start = self.place_area(side, area, Section::Working);
                self.deck.bounds(&start, program.areas[area].size)
            }
            _ => self.one_word(side).into(),
        }
    }

    /// The bounds in a pointer to a word that stands alone.
    pub(super) fn one_word(&self, side: Side) -> &'static str {
        if self.checks(side) { SINGLE } else { UNBOUNDED }
    }

    /// The word of a constant. Labels and functions are numbered as in a native run.
    pub(super) fn bits(&mut self, constant: &Const, span: Span) -> u64 {
        let bits = match constant {
            Const::Int(value) => Some(value.unsigned_abs() | if *value < 0 { SIGN } else { 0 }),
            Const::Real(digits) => mad::constant(digits).map(|real| Word::from(real).bits()),
            Const::Text(text) => bcd::pack(text).map(Word::bits),
            Const::Octal(bits) => Some(*bits),
            Const::Bool(value) => Some(u64::from(*value)),
            Const::Label(label) => Some(label.index() as u64 + 1),
            Const::Function(function) => Some(function.index() as u64 + 1),
            Const::Zero(_) => Some(0),
            Const::Recast(_, inner) => Some(self.bits(inner, span)),
            Const::Symbol(path) => library::constant(path),
            Const::Wide(..) | Const::Named(_) | Const::Str(_) | Const::FreeCore => None,
        };
        bits.unwrap_or_else(|| {
            self.findings.error(span, format!("the IBM 7090 has no word for {constant:?}"));
            0
        })
    }

    /// The symbol of a pointer to a string: its length, and then its characters.
    pub(super) fn string(&mut self, text: &str, span: Span) -> String {
        if let Some(odd) = text.chars().find(|&character| bcd::encode(character).is_none()) {
            self.findings.error(span, format!("the IBM 7090 has no character {odd:?}"));
        }
        let table = self.deck.table([text.len() as u64].into_iter().chain(packed(text)).collect());
        self.deck.pointer(&table, UNBOUNDED)
    }

    /// The symbol of a pointer to the text of a fault, which ends with a star.
    pub(super) fn message(&mut self, text: &str) -> String {
        let known = |character| bcd::encode(character).is_some() && character != '*';
        let text = text.to_ascii_uppercase().replace(|character| !known(character), " ") + "*";
        let table = self.deck.table(packed(&text).collect());
        self.deck.pointer(&table, UNBOUNDED)
    }
}

fn packed(text: &str) -> impl Iterator<Item = u64> {
    (0..bcd::word_count(text)).map(|index| bcd::word_of(text, index).map_or(0, Word::bits))
}
