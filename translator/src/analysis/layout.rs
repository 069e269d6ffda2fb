//! Gives addresses to the variables that live in core.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use index_vec::{IndexVec, index_vec};

use super::effects::Effects;
use super::storage::{Home, Plan};
use crate::diagnostic::Findings;
use crate::ir::{AreaId, Program, Role, VarId};
use crate::options::Storage;

/// As many as an IBM 7090 had in all.
const ARGUMENT_WORDS: u32 = 1 << 15;

/// Where the variables in core are.
#[derive(Debug, Default)]
pub struct Layout {
    pub views: HashMap<VarId, View>,
    /// The number of words that core must have.
    pub size: u32,
    /// The first address above the routines' variables.
    pub free: u32,
    /// The addresses that are kept for the arguments which Rust gives.
    pub arguments: Range<u32>,
}

/// One variable in core.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct View {
    /// The address of element 0.
    pub origin: u32,
    /// The subscripts that stay within its area, unless any may be used.
    pub reach: Option<RangeInclusive<i64>>,
}

impl Layout {
    pub fn of(
        program: &Program,
        effects: &Effects,
        plan: &Plan,
        storage: Storage,
        findings: &mut Findings,
    ) -> Layout {
        let resident =
            || program.variables.iter_enumerated().filter(|&(id, _)| plan.home(id) == Home::Core);
        let mut used = index_vec![false; program.areas.len()];
        let mut loose = 0;
        for (_, variable) in resident() {
            match variable.role {
                Role::Static { area, .. } => used[area] = true,
                _ => loose += u64::from(variable.ty.words()),
            }
        }
        let areas = || program.areas.iter_enumerated().filter(|&(id, _)| used[id]);
        let needed = areas().map(|(_, area)| u64::from(area.size)).sum::<u64>() + loose;

        let (lowest, highest) = program.library.core;
        let room = u64::from(highest + 1 - lowest);
        let shows = storage == Storage::Core || effects.routines.iter().any(|summary| summary.raw);
        if needed > if shows { room } else { crate::limits::CORE_WORDS } {
            too_large(program, resident().map(|(id, _)| id), needed, room, findings);
            return Layout::default();
        }

        // Where no address shows, core can be as small or as large as its variables need.
        let end = if shows { highest + 1 } else { lowest + needed as u32 };
        let (mut free, mut top) = (lowest, end);
        let mut starts: IndexVec<AreaId, u32> = index_vec![0; program.areas.len()];
        for (id, area) in areas() {
            if area.at_top {
                top -= area.size;
                starts[id] = top;
            } else {
                starts[id] = free;
                free += area.size;
            }
        }
        let mut views = HashMap::new();
        for (id, variable) in resident() {
            let (start, size, offset) = match variable.role {
                Role::Static { area, offset } => (starts[area], program.areas[area].size, offset),
                _ => {
                    let words = variable.ty.words();
                    free += words;
                    (free - words, words, 0)
                }
            };
            let last = i64::from(size) - 1 - i64::from(offset);
            let origin = if program.library.descending {
                i64::from(start) + last
            } else {
                (start + offset).into()
            };
            let reach = (storage == Storage::Plain).then_some(-i64::from(offset)..=last);
            views.insert(id, View { origin: origin as u32, reach });
        }
        let mut given = program.exports.iter().flat_map(|e| &program.routines[e.routine].params);
        let arguments = match (given.any(|&param| plan.in_core(param)), shows) {
            (false, _) => 0..0,
            (true, false) => end..end + ARGUMENT_WORDS,
            (true, true) => free..free.midpoint(top),
        };
        let free = if shows { free.max(arguments.end) } else { free };
        Layout { views, size: end.max(arguments.end), free, arguments }
    }
}

fn too_large(
    program: &Program,
    resident: impl Iterator<Item = VarId>,
    needed: u64,
    room: u64,
    findings: &mut Findings,
) {
    let largest = resident.map(|id| &program.variables[id]).max_by_key(|variable| variable.length);
    let span =
        program.main.or(program.routines.indices().next()).map(|id| program.routines[id].span);
    let message =
        format!("the variables in core need {needed} words, and the machine has room for {room}");
    let finding = findings.error(span.unwrap_or_default(), message);
    if let Some(variable) = largest {
        finding.help(format!(
            "the largest is {}, with {} words",
            variable.name,
            variable.length.unwrap_or(1)
        ));
    }
}
