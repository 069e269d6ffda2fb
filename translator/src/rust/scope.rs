//! Finds the local variables whose `let` can stand where they are first set.

use std::collections::{HashMap, HashSet};

use crate::analysis::{Body, Flow};
use crate::ir::{Access, Event, Node, Place, Program, Role, StatementKind, VarId};

/// The variables that are first mentioned by being set, and not after the list of statements ends.
pub fn declared_where_set(program: &Program, body: &Body) -> HashSet<VarId> {
    let mut scopes = Scopes { program, first: HashMap::new(), open: Vec::new() };
    scopes.list(&body.flow);
    let set_first = |variable: &VarId| matches!(scopes.first.get(variable), Some(Some(_)));
    body.locals
        .all
        .iter()
        .copied()
        .filter(|v| !body.locals.preset.contains(v) && set_first(v))
        .collect()
}

/// The variable whose `let` could take the value of a branch, and the number of arms that give it.
pub fn result_of(flow: &Flow) -> Option<(VarId, usize)> {
    let outcome = matches!(flow, Flow::If { .. } | Flow::Match { .. }).then(|| flow.outcome())?;
    outcome.filter(|&(variable, ways)| ways > 1 && flow.mentions(variable) == ways)
}

/// The temporaries that only carry a result to the very next statement, which stores it. They can
/// all have one name.
pub fn fleeting(program: &Program, body: &Body) -> Vec<VarId> {
    let (mut carried, mut mentions) = (Vec::new(), HashMap::<VarId, usize>::new());
    let mut lists = vec![&body.flow[..]];
    while let Some(list) = lists.pop() {
        for flow in list {
            lists.extend(flow.bodies());
            flow.walk(&mut |event| {
                if let Event::Access(place, _) = event {
                    *mentions.entry(place.variable).or_default() += 1;
                }
            });
        }
        for pair in list.windows(2) {
            if let [Flow::Statement(first), Flow::Statement(second)] = pair
                && let Some(Place { variable, index: None }) = Node::Statement(&first.kind).target()
                && matches!(&second.kind, StatementKind::Assign(_, value) if *value == (*variable).into())
                && program.variables[*variable].role == Role::Temporary
            {
                carried.push(*variable);
            }
        }
    }
    carried.retain(|variable| mentions[variable] == 2 && body.locals.all.contains(variable));
    carried
}

struct Scopes<'a> {
    program: &'a Program,
    /// For each variable seen, the list in which it was first set, while that holds all its uses.
    first: HashMap<VarId, Option<usize>>,
    /// For each list so far, whether the walk is still within it.
    open: Vec<bool>,
}

impl Scopes<'_> {
    fn list(&mut self, flows: &[Flow]) {
        let list = self.open.len();
        self.open.push(true);
        for flow in flows {
            let mut note = |event: Event| {
                let Event::Access(place, access) = event else { return };
                // A catch stands before the `let` is complete, and only a temporary is never in one.
                let temporary = self.program.variables[place.variable].role == Role::Temporary;
                let declares =
                    access == Access::Assign && (temporary || matches!(flow, Flow::Statement(_)));
                let first = self.first.entry(place.variable).or_insert(declares.then_some(list));
                *first = first.filter(|&list| self.open[list]);
            };
            flow.walk(&mut note);
            if let Some((variable, _)) =
                result_of(flow).filter(|(v, _)| !self.first.contains_key(v))
            {
                self.first.insert(variable, Some(list));
            }
            flow.bodies().into_iter().for_each(|inner| self.list(inner));
        }
        self.open[list] = false;
    }
}
