//! Shares the words that control reaches out among routines.
//!
//! A routine begins at the start or at the target of a TSX, and has all that it reaches before any
//! other does, callers coming first. A jump into a caller is a return, which the caller catches.
//! A jump that no caller would catch makes its target the entry of one more routine. No routine
//! calls one that is in progress, so Rust's stack stays as shallow as the program's text.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use indexmap::IndexSet;

use super::flow::{Flow, Node};

#[derive(Debug, Default)]
pub struct Routine {
    /// Its words.
    pub body: BTreeSet<u16>,
    /// The routines that it calls, by TSX or by a jump.
    pub callees: BTreeSet<u16>,
    /// Where it may send control, besides its return points.
    pub escapes: BTreeSet<u16>,
    /// The return points of the calls of it.
    pub return_points: BTreeSet<u16>,
    /// Those of the outermost calls that lead to it.
    pub outermost_points: BTreeSet<u16>,
    /// A TSX within it leads to another routine that is in progress, whose returns are then lost.
    pub strays: bool,
    /// The job starts with it.
    pub is_outermost: bool,
    /// The words of other routines that it leads to.
    exits: BTreeSet<u16>,
}

/// The routines by their entries.
pub type Routines = BTreeMap<u16, Routine>;

pub fn partition(flow: &Flow, start: u16) -> Routines {
    let mut entries = BTreeSet::from([start]);
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(location) = pending.pop() {
        if seen.insert(location) {
            let callees = flow.callees(location);
            entries.extend(&callees);
            pending.extend(callees.into_iter().chain(flow.successors(location)));
        }
    }
    loop {
        let mut routines = share(flow, start, &entries);
        let callees_first = link(flow, start, &mut routines);
        let known = entries.len();
        entries.extend(&routines[&start].escapes);
        if entries.len() == known {
            callees_first.into_iter().rev().for_each(|entry| announce(flow, entry, &mut routines));
            return routines;
        }
    }
}

fn share(flow: &Flow, start: u16, entries: &BTreeSet<u16>) -> Routines {
    let (mut routines, mut owned) = (Routines::new(), entries.clone());
    let mut queue = VecDeque::from([start]);
    while let Some(entry) = queue.pop_front() {
        if routines.contains_key(&entry) {
            continue;
        }
        let mut routine =
            Routine { body: [entry].into(), is_outermost: entry == start, ..Routine::default() };
        let mut pending = vec![entry];
        while let Some(location) = pending.pop() {
            routine.exits.extend(flow.callees(location));
            for next in flow.successors(location) {
                let shared = matches!(flow.node(next), Node::EndJob);
                if (owned.insert(next) || shared) && routine.body.insert(next) {
                    pending.push(next);
                } else if !routine.body.contains(&next) {
                    routine.exits.insert(next);
                }
            }
        }
        queue.extend(routine.exits.intersection(entries));
        routines.insert(entry, routine);
    }
    routines
}

/// Walks depth first, so that an exit to a routine in progress is seen not to be a call. Gives the
/// entries, callees first.
fn link(flow: &Flow, start: u16, routines: &mut Routines) -> IndexSet<u16> {
    let exits =
        |routines: &Routines, entry: u16| Vec::from_iter(routines[&entry].exits.iter().copied());
    let (mut begun, mut finished) = (BTreeSet::from([start]), IndexSet::new());
    let mut path = vec![(start, exits(routines, start))];
    while let Some((entry, unvisited)) = path.last_mut() {
        match unvisited.pop() {
            Some(exit) if routines.contains_key(&exit) && begun.insert(exit) => {
                path.push((exit, exits(routines, exit)))
            }
            Some(_) => {}
            None => {
                summarise(flow, *entry, routines, &finished);
                finished.insert(*entry);
                path.pop();
            }
        }
    }
    finished
}

fn summarise(flow: &Flow, entry: u16, routines: &mut Routines, finished: &IndexSet<u16>) {
    let Some(mut routine) = routines.remove(&entry) else { return };
    (routine.callees, routine.escapes) =
        routine.exits.iter().partition(|exit| finished.contains(*exit));
    for callee in routine.callees.iter().filter_map(|callee| routines.get(callee)) {
        routine.escapes.extend(&callee.escapes);
        routine.strays |= callee.strays;
    }
    routine.escapes.retain(|escape| !routine.body.contains(escape));
    let called: Vec<u16> = routine.body.iter().flat_map(|&call| flow.callees(call)).collect();
    routine.strays |= called.iter().any(|callee| *callee != entry && !finished.contains(callee));
    routines.insert(entry, routine);
}

/// Tells the routines that `entry` calls where it waits for them.
fn announce(flow: &Flow, entry: u16, routines: &mut Routines) {
    let Some(caller) = routines.remove(&entry) else { return };
    let mut points = BTreeMap::<u16, BTreeSet<u16>>::new();
    for &call in &caller.body {
        for callee in flow.callees(call) {
            points.entry(callee).or_default().extend(flow.return_points(call));
        }
    }
    for entry in &caller.callees {
        let Some(callee) = routines.get_mut(entry) else { continue };
        // A routine that is jumped to returns to whoever called the jumper.
        let points = points.get(entry).unwrap_or(&caller.return_points);
        callee.return_points.extend(points);
        callee.outermost_points.extend(if caller.return_points.is_empty() {
            points
        } else {
            &caller.outermost_points
        });
    }
    routines.insert(entry, caller);
}
