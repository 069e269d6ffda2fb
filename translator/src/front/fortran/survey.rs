//! What must be known of the statements to come before one can be lowered.

use std::collections::{HashMap, HashSet};

use super::Version;
use super::ast::{
    Body, Device, Expr, ExprKind, Format, Item, Kind, Motion, Statement, Transmit, Unit,
};
use crate::diagnostic::Findings;

/// The facts about one body. A position is that of a statement within it.
#[derive(Debug, Default)]
pub struct Survey<'a> {
    pub labels: HashMap<u32, (usize, &'a Statement)>,
    /// The position of the last DO that ends at each label.
    pub last_do: HashMap<u32, usize>,
    /// The labels that ASSIGN gives to each variable.
    pub assigned: Vec<(Option<&'a str>, u32)>,
    /// The formats that some statement uses, and whether any reads with them.
    pub formats: HashMap<u32, bool>,
    /// The names that could stand alone in a list of input or output.
    pub listed: HashSet<&'a str>,
    /// The positions of the statements that surely change each scalar.
    set: HashMap<&'a str, Vec<usize>>,
    /// The positions of those that give it to a routine.
    lent: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Survey<'a> {
    pub fn of(
        body: &'a Body,
        is_array: impl Fn(&str) -> bool,
        findings: &mut Findings,
    ) -> Survey<'a> {
        let mut survey = Survey::default();
        for (position, statement) in body.statements.iter().enumerate() {
            if let Some(label) = statement.label
                && let Some((_, first)) = survey.labels.insert(label.number, (position, statement))
            {
                let message =
                    format!("line {} has the label {} too", first.span.line, label.number);
                findings.error(label.span, message);
            }
            let (mut set, mut lent) = (Vec::new(), Vec::new());
            match statement.action() {
                Kind::Assign(target, _) => set.push(target),
                Kind::AssignLabel(label, variable) => {
                    survey.assigned.push((variable.name(), label.number));
                    set.push(variable);
                }
                Kind::Do(label, range) => {
                    survey.last_do.insert(label.number, position);
                    set.push(&range.index);
                }
                Kind::Define(all) => survey.listed.extend(all.iter().filter_map(|it| it.1.name())),
                Kind::Call(_, args) => lent.extend(args),
                Kind::Transmit(transmit) => {
                    if let Some(Format::Label(label)) = transmit.format {
                        *survey.formats.entry(label.number).or_default() |= transmit.is_input;
                    }
                    set_by(&transmit.items, transmit.is_input, &mut set);
                    for item in &transmit.items {
                        item.walk(&mut |expr| survey.listed.extend(expr.name()));
                    }
                }
                _ => {}
            }
            statement.kind.walk(&mut |expr| match &expr.kind {
                ExprKind::Apply(name, args) if !is_array(&name.text) => lent.extend(args),
                _ => {}
            });
            for (names, positions) in [(set, &mut survey.set), (lent, &mut survey.lent)] {
                let names = names.into_iter().filter_map(Expr::name);
                names.for_each(|name| positions.entry(name).or_default().push(position));
            }
        }
        survey
    }

    pub fn sets(&self, name: &str) -> bool {
        self.set.contains_key(name)
    }

    /// Whether a statement from one position to another could change a variable by its name.
    pub fn may_change(&self, name: &str, first: usize, last: usize) -> bool {
        [&self.set, &self.lent].into_iter().filter_map(|all| all.get(name)).any(|positions| {
            positions.get(positions.partition_point(|&it| it < first)).is_some_and(|&it| it <= last)
        })
    }
}

fn set_by<'a>(items: &'a [Item], is_input: bool, set: &mut Vec<&'a Expr>) {
    for item in items {
        match item {
            Item::Single(expr) => set.extend(is_input.then_some(expr)),
            Item::Loop(items, range) => {
                set.push(&range.index);
                set_by(items, is_input, set);
            }
        }
    }
}

/// The facts about a whole program. A unit whose number is not a constant is `None`.
#[derive(Debug, Default)]
pub struct Usage {
    /// It tests for overflow or for a divide check.
    pub watches: bool,
    read: HashSet<Option<i64>>,
    written: HashSet<Option<i64>>,
    wound_back: HashSet<Option<i64>>,
}

impl Usage {
    pub fn of(units: &[Unit], version: Version) -> Usage {
        use super::ast::Indicator::{Accumulator, DivideCheck, Quotient};
        let mut usage = Usage::default();
        let bodies = units.iter().flat_map(|unit| &unit.bodies);
        for statement in bodies.flat_map(|body| &body.statements) {
            match statement.action() {
                Kind::Test(Accumulator | Quotient | DivideCheck, _) => usage.watches = true,
                Kind::Call(name, _) if version == Version::Five => {
                    usage.watches |= matches!(&*name.text, "OVERFL" | "DVCHK");
                }
                Kind::Move(Motion::Rewind | Motion::Backspace, unit) => {
                    usage.wound_back.insert(unit.constant());
                }
                Kind::Transmit(transmit) => {
                    if let Transmit {
                        device: Device::Unit(unit), format: Some(_), is_input, ..
                    } = &**transmit
                    {
                        if *is_input { &mut usage.read } else { &mut usage.written }
                            .insert(unit.constant());
                    }
                }
                _ => {}
            }
        }
        usage
    }

    /// Whether the program reads back the lines that it writes on a unit, if that can be told.
    pub fn reads_back(&self, unit: Option<i64>) -> Option<bool> {
        if !may_hold(&self.read, unit) || !may_hold(&self.wound_back, unit) {
            return Some(false);
        }
        (unit.is_some() && self.read.contains(&unit)).then_some(true)
    }

    /// The unit that stands for the card reader: the only one that is read, and is neither written
    /// nor wound back.
    pub fn input_tape(&self) -> Option<i64> {
        let is_input =
            |unit: &&Option<i64>| !self.written.contains(unit) && !self.wound_back.contains(unit);
        match self.read.iter().filter(is_input).collect::<Vec<_>>()[..] {
            [only] => *only,
            _ => None,
        }
    }
}

fn may_hold(units: &HashSet<Option<i64>>, unit: Option<i64>) -> bool {
    units.contains(&unit) || units.contains(&None) || (unit.is_none() && !units.is_empty())
}
