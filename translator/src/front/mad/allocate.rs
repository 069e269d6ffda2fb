//! Gives a module's variables their storage, in the order that MIT's compiler was measured to use.
//!
//! Upward from a routine's start lie its EQUIVALENCE groups, its label vectors, and the rest in the
//! order of their BCD names. ERASABLE and PROGRAM COMMON lie at the top of core.

use indexmap::IndexMap;
use relict_runtime::machine::ibm7090::bcd;

use super::ast::{Body, Declaration, Dimension, Fixed, Module, ModuleKind, Name};
use super::preset;
use super::symbols::Symbols;
use crate::diagnostic::Findings;
use crate::front::overlay::Overlay;
use crate::ir::{Area, AreaId, Program, Role};
use crate::limits;
use crate::options::Dialect;
use crate::source::Span;

/// The areas that all modules share.
#[derive(Debug)]
pub struct Commons {
    dialect: Dialect,
    /// For ERASABLE and for PROGRAM COMMON. Under CTSS the first serves both.
    areas: [Option<AreaId>; 2],
}

/// What is known of a variable before it is placed.
#[derive(Debug, Default)]
struct Need {
    span: Span,
    size: u32,
    is_array: bool,
    is_label: bool,
    place: Option<Role>,
}

impl Commons {
    pub fn new(dialect: Dialect) -> Commons {
        Commons { dialect, areas: [None; 2] }
    }

    fn area(&mut self, number: usize, program: &mut Program) -> AreaId {
        *self.areas[number].get_or_insert_with(|| {
            program.areas.push(Area { size: 0, overlaid: true, at_top: true })
        })
    }
}

/// Makes the variables of a module.
pub fn allocate(
    module: &Module,
    symbols: &mut Symbols,
    commons: &mut Commons,
    program: &mut Program,
    findings: &mut Findings,
) {
    reject_dummies(module, findings);
    let needs = needs(module, symbols);
    let mut allocator = Allocator { overlay: Overlay::new(needs.len()), needs, program, findings };
    for declaration in &module.declarations {
        if let Declaration::Equivalence(group) = declaration {
            group.iter().skip(1).for_each(|member| allocator.equate(&group[0], member));
        }
    }
    allocator.place_shared(module, commons);
    allocator.place_own();

    let scope = symbols.scopes[0].name.clone();
    for (name, need) in allocator.needs {
        let Some(role) = need.place else { continue };
        let variable = program.variable(&scope, &name, symbols.mode(&name), role);
        program.variables[variable].length = (need.is_array || need.size > 1).then_some(need.size);
        let subscripted =
            symbols.survey.names.get(&name).is_some_and(|mention| mention.beyond_first);
        if subscripted
            && module.kind != ModuleKind::Fragment
            && !need.is_label
            && !symbols.reserved.contains(&name)
            && !symbols.survey.incomplete
        {
            let finding =
                findings.warning(need.span, format!("{name} is subscripted, but has no DIMENSION"));
            finding.help(format!("a function would be written with a point: {name}.(...)"));
        }
        symbols.variables.insert(name, variable);
    }
}

/// A dummy has no storage of its own to share or to preset (MAD manual, 6.1).
fn reject_dummies(module: &Module, findings: &mut Findings) {
    for declaration in &module.declarations {
        let (keyword, places): (_, Vec<&Fixed>) = match declaration {
            Declaration::Equivalence(group) => ("EQUIVALENCE", group.iter().collect()),
            Declaration::Common(all) => {
                ("PROGRAM COMMON", all.iter().map(|it| &it.array).collect())
            }
            Declaration::Erasable(all) => ("ERASABLE", all.iter().map(|it| &it.array).collect()),
            Declaration::Values { first, .. } => ("VECTOR VALUES", vec![first]),
            _ => continue,
        };
        for Fixed { name, .. } in places {
            let is_meant = |(number, body): (usize, &Body)| {
                let last = body.statements.last().map_or(body.span, |statement| statement.span);
                let is_within = name.span.file == body.span.file
                    && (body.span.line..=last.line).contains(&name.span.line);
                (number == 0 || is_within)
                    && body.dummies.iter().any(|it| it.name.text == name.text)
            };
            if module.bodies.iter().enumerate().any(is_meant) {
                let message = format!("{} is a dummy, and cannot be in {keyword}", name.text);
                findings.error(name.span, message);
            }
        }
    }
}

/// The size of every variable. Notes the matrices too.
fn needs(module: &Module, symbols: &mut Symbols) -> IndexMap<String, Need> {
    fn reach<'a>(needs: &'a mut IndexMap<String, Need>, name: &Name, last: u32) -> &'a mut Need {
        let need =
            needs.entry(name.text.clone()).or_insert(Need { span: name.span, ..Need::default() });
        need.size = need.size.max(last.saturating_add(1));
        need
    }
    let mut needs = IndexMap::new();
    for declaration in &module.declarations {
        match declaration {
            Declaration::Dimension(arrays)
            | Declaration::Common(arrays)
            | Declaration::Erasable(arrays) => {
                for Dimension { array, vector } in arrays {
                    reach(&mut needs, &array.name, array.key().1);
                    if let Some(vector) = vector {
                        reach(&mut needs, &vector.name, vector.key().1).is_array = true;
                        symbols
                            .matrices
                            .insert(array.name.text.clone(), (vector.name.clone(), vector.key().1));
                    }
                }
            }
            Declaration::Equivalence(group) => {
                group.iter().for_each(|member| _ = reach(&mut needs, &member.name, 0))
            }
            Declaration::Values { first, last, values, .. } => {
                let words = values.iter().map(preset::word_count).sum::<usize>() as u32;
                reach(
                    &mut needs,
                    &first.name,
                    last.map_or(first.key().1 + words - 1, |last| last.max(first.key().1)),
                );
            }
            _ => {}
        }
    }
    symbols.reserved.extend(needs.keys().cloned());
    for name in symbols
        .format_variables
        .iter()
        .filter(|name| !symbols.scopes[0].dummies.contains_key(&name.text))
    {
        reach(&mut needs, name, 0);
    }
    for ((name, subscript), label) in &symbols.labels {
        let subscripted = symbols.survey.names.get(name).is_some_and(|mention| mention.subscripted);
        if label.written.subscript.is_some() || subscripted || needs.contains_key(name) {
            reach(&mut needs, &label.written.name, *subscript).is_label = true;
        }
    }
    for (name, mention) in &symbols.survey.names {
        if needs.contains_key(name) || !symbols.labels.contains_key(&(name.clone(), 0)) {
            let name = Name { text: name.clone(), span: mention.span };
            reach(&mut needs, &name, 0).is_array |= mention.subscripted || mention.as_format;
        }
    }
    needs
}

struct Allocator<'a> {
    needs: IndexMap<String, Need>,
    overlay: Overlay,
    program: &'a mut Program,
    findings: &'a mut Findings,
}

impl Allocator<'_> {
    fn number(&self, name: &Name) -> usize {
        self.needs.get_index_of(&name.text).unwrap_or_default()
    }

    fn equate(&mut self, one: &Fixed, other: &Fixed) {
        let element = |fixed: &Fixed| (self.number(&fixed.name), i64::from(fixed.key().1));
        let (first, second) = (element(one), element(other));
        if !self.overlay.join(first, second) {
            self.findings.error(
                other.name.span,
                format!("an earlier EQUIVALENCE has put {one} and {other} in different words"),
            );
        }
    }

    /// Each ERASABLE declaration starts afresh, and each PROGRAM COMMON goes on (MAD manual, 3.4, 3.5).
    fn place_shared(&mut self, module: &Module, commons: &mut Commons) {
        let mut erasable = 0;
        for declaration in &module.declarations {
            if let Declaration::Erasable(names) = declaration {
                let area = commons.area(0, self.program);
                erasable = self.place_in_turn(names, area, 0).max(erasable);
            }
        }
        let (number, mut next) =
            if commons.dialect == Dialect::Ctss { (0, erasable) } else { (1, 0) };
        for declaration in &module.declarations {
            if let Declaration::Common(names) = declaration {
                let area = commons.area(number, self.program);
                next = self.place_in_turn(names, area, next);
            }
        }
    }

    /// Gives the offset after the last.
    fn place_in_turn(&mut self, names: &[Dimension], area: AreaId, mut next: i64) -> i64 {
        for Dimension { array, .. } in names {
            let number = self.number(&array.name);
            let size = i64::from(self.needs[number].size);
            match self.needs[number].place {
                Some(Role::Static { offset, .. }) => next = next.max(i64::from(offset) + size),
                _ => {
                    self.place_group(number, area, next);
                    next += size;
                }
            }
        }
        next
    }

    fn place_own(&mut self) {
        let mut order: Vec<usize> = (0..self.needs.len()).collect();
        let alone = |number| self.overlay.group(number).nth(1).is_none();
        let code = |number| {
            self.needs
                .get_index(number)
                .and_then(|(name, _)| bcd::pack(name))
                .map(|word| word.bits())
        };
        order.sort_by_cached_key(|&number| {
            (alone(number), !self.needs[number].is_label, code(number))
        });
        for number in order {
            if self.needs[number].place.is_none() {
                let overlaid = self.overlay.group(number).nth(1).is_some();
                let area = self.program.areas.push(Area { size: 0, overlaid, at_top: false });
                let before =
                    self.overlay.group(number).map(|(_, distance)| -distance).max().unwrap_or(0);
                self.place_group(number, area, before);
            }
        }
    }

    /// Puts a variable at `offset`, and with it all that is equivalent to it.
    fn place_group(&mut self, number: usize, area: AreaId, offset: i64) {
        for (member, distance) in self.overlay.group(number) {
            let Some((name, need)) = self.needs.get_index_mut(member) else { continue };
            let (start, end) = (offset + distance, offset + distance + i64::from(need.size));
            let fits = start >= 0 && end as u64 <= limits::ARRAY_LENGTH;
            if start < 0 {
                self.findings.error(
                    need.span,
                    format!("EQUIVALENCE puts {name} before the start of common storage"),
                );
            } else if !fits {
                self.findings.error(
                    need.span,
                    format!("{name} ends beyond the limit of {} words", limits::ARRAY_LENGTH),
                );
            }
            need.place = Some(Role::Static { area, offset: if fits { start as u32 } else { 0 } });
            let size = &mut self.program.areas[area].size;
            *size = (*size).max(if fits { end as u32 } else { 1 });
        }
    }
}
