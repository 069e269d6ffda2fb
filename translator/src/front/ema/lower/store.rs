//! The variables of the IR.

use std::collections::{BTreeMap, BTreeSet};

use super::super::ast::{Entry, INDEX_STORES, Mode, Name, PI};
use super::super::symbols::{SegmentId, Set, Symbols, Table};
use super::Lowering;
use super::paths::{Point, label_base};
use crate::ir::{Area, AreaId, Builder, Const, Preset, Program, Role, RoutineId, Type, VarId};

const PI_DIGITS: &str = "3.14159265359";

#[derive(Debug, Default)]
pub struct Store {
    /// The indices and special variables that the program mentions.
    pub mentioned: BTreeSet<Name>,
    names: BTreeMap<Name, VarId>,
    changes_pi: bool,
    main: Option<AreaId>,
    /// A letter without a set is one that a routine on its own expects of its caller.
    sets: BTreeMap<(char, Option<(u32, u32)>), VarId>,
    tables: BTreeMap<(SegmentId, usize), VarId>,
    /// The routine that takes the indices and special variables from a dump.
    pub restorer: Option<RoutineId>,
    /// For each `LOOP`, its value, step, end and count.
    pub loops: BTreeMap<Point, [VarId; 4]>,
}

impl Store {
    /// Whether some routine on its own uses this set, and leaves it to its caller.
    pub fn expects(&self, letter: char) -> bool {
        self.sets.contains_key(&(letter, None))
    }

    pub fn new(symbols: &Symbols<'_>, program: &mut Program) -> Store {
        let mut store = Store::default();
        for uses in symbols.statements().map(|statement| &statement.uses) {
            store.mentioned.extend(&uses.names);
            store.changes_pi |= uses.changed.contains(&Name::plain(PI));
        }
        for name in store.mentioned.clone() {
            store.name(program, name);
        }
        store
    }

    fn name(&mut self, program: &mut Program, name: Name) -> VarId {
        *self.names.entry(name).or_insert_with(|| {
            let ty = if name.is_index() { Type::Int } else { Type::Real };
            let variable = program.plain("", &name.to_string(), ty, None);
            if name == Name::plain(PI) {
                program.variables[variable]
                    .presets
                    .push(Preset { first: 0, values: vec![Const::Real(PI_DIGITS.into())] });
            }
            variable
        })
    }
}

impl Lowering<'_> {
    pub(super) fn name(&mut self, name: Name) -> VarId {
        self.store.name(&mut self.program, name)
    }

    /// π is put right at each change of chapter, and by `PRESERVE` and `RESTORE` (1.2.2).
    pub(super) fn reset_pi(&mut self, code: &mut Builder) {
        if self.store.changes_pi {
            code.assign(self.name(Name::plain(PI)), Const::Real(PI_DIGITS.into()));
        }
    }

    /// The main variables that have `letter` at `point`.
    pub(super) fn set(&mut self, point: Point, letter: char) -> VarId {
        let set = self.paths.copies.list[point.copy].layouts[point.at].sets.get(&letter);
        let key = (letter, set.map(|set| (set.offset, set.length)));
        if let Some(&variable) = self.store.sets.get(&key) {
            return variable;
        }
        let name = if letter == INDEX_STORES { "INDEX STORES".into() } else { letter.to_string() };
        let variable = match set {
            Some(&Set { offset, length, directive: (segment, at) }) => {
                let segment = self.paths.symbols.segments[segment].segment;
                let variable = self.view(&segment.name.to_string(), &name, offset, length);
                self.program.variables[variable]
                    .remarks
                    .clone_from(&segment.statements[at].remarks);
                variable
            }
            None => {
                self.program.plain("SET", &name, Type::Real, Some(self.paths.symbols.main.max(1)))
            }
        };
        self.store.sets.insert(key, variable);
        variable
    }

    /// All the main variables as one set.
    pub(super) fn main_variables(&mut self) -> VarId {
        const KEY: (char, Option<(u32, u32)>) = ('M', None);
        if !self.store.sets.contains_key(&KEY) {
            let variable = self.view("", "MAIN", 0, self.paths.symbols.main.max(1));
            self.store.sets.insert(KEY, variable);
        }
        self.store.sets[&KEY]
    }

    fn view(&mut self, scope: &str, name: &str, offset: u32, length: u32) -> VarId {
        let whole = Area { size: self.paths.symbols.main.max(1), overlaid: true, at_top: false };
        let area = *self.store.main.get_or_insert_with(|| self.program.areas.push(whole));
        let variable =
            self.program.variable(scope, name, Type::Real, Role::Static { area, offset });
        self.program.variables[variable].length = Some(length);
        variable
    }

    pub(super) fn table(&mut self, segment: SegmentId, table: &Table<'_>) -> VarId {
        *self.store.tables.entry((segment, table.first)).or_insert_with(|| {
            let values = table.entries.iter().map(|entry| match entry {
                Entry::Constant(digits) => Const::Real(digits.clone()),
                Entry::Integer(constant) => constant.clone(),
                Entry::Label(label) => Const::Int(label_base(segment) + i64::from(label.number)),
            });
            let segment = self.paths.symbols.segments[segment].segment;
            let first = &segment.statements[table.first];
            let name = first
                .labels
                .first()
                .map_or("TABLE".into(), |label| format!("TABLE {}", label.number));
            let ty = if table.mode == Mode::Integer { Type::Int } else { Type::Real };
            let variable = self.program.plain(
                &segment.name.to_string(),
                &name,
                ty,
                Some(table.entries.len() as u32),
            );
            self.program.variables[variable]
                .presets
                .push(Preset { first: 0, values: values.collect() });
            self.program.variables[variable].remarks.clone_from(&first.remarks);
            variable
        })
    }
}
