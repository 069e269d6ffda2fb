//! Decides which subroutines are called and which code is driven, and which levels are counted.

use std::collections::{BTreeMap, BTreeSet};

use super::super::ast::{Description, Destination, Kind, Link};
use super::super::library as lib;
use super::copies::CopyId;
use super::paths::{Paths, Point, reach};

/// A way into a subroutine.
pub type Entrance = (Link, Point);

/// Where the loop can enter driven code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Arrival {
    At(Point),
    /// On the return from a recorded call.
    After(Point),
}

#[derive(Debug, Default)]
pub struct Plan {
    /// The first instruction of chapter 0.
    pub start: Option<Point>,
    /// Without a chapter 0, the start of every chapter and routine, for Rust to call.
    pub roots: Vec<Entrance>,
    pub called: BTreeSet<Entrance>,
    pub driven: BTreeMap<CopyId, Driven>,
    /// The calls whose return point the library records.
    pub recorded: BTreeSet<Point>,
    /// The links whose level the library must know even for a call of a routine.
    pub counted: BTreeSet<Link>,
    /// One routine with one entry is not all that is driven, so the loop is needed.
    pub has_loop: bool,
    pub described: bool,
}

#[derive(Debug, Default)]
pub struct Driven {
    pub region: BTreeSet<usize>,
    pub entries: BTreeSet<Arrival>,
}

struct Planner<'a> {
    paths: &'a Paths<'a>,
    /// The entrances to which each call can go.
    calls: BTreeMap<Point, Vec<Entrance>>,
    /// The calls that each subroutine makes, if nothing else keeps it from being called.
    callable: BTreeMap<Entrance, Vec<Point>>,
    plan: Plan,
}

impl Plan {
    pub fn new(paths: &Paths<'_>) -> Plan {
        let (symbols, copies) = (paths.symbols, &paths.copies.list);
        let mut plan =
            Plan { described: is_described(&symbols.job.description), ..Plan::default() };
        match symbols.start() {
            Some(chapter) => {
                plan.start = paths.chapter(chapter).ok().map(|copy| paths.root(copy).1)
            }
            None => {
                let own = copies
                    .iter_enumerated()
                    .filter(|(_, copy)| copy.chapter.is_none_or(|chapter| chapter == copy.segment));
                plan.roots = own.map(|(copy, _)| paths.root(copy)).collect();
            }
        }
        let mut planner =
            Planner { paths, calls: BTreeMap::new(), callable: BTreeMap::new(), plan };
        planner.find_calls();
        planner.find_callable();
        planner.find_driven();
        planner.find_called();
        planner.plan
    }

    /// Whether a root needs a routine around it that gives the description or starts the loop.
    pub fn is_wrapped(&self, root: Entrance) -> bool {
        self.described || !self.called.contains(&root)
    }
}

fn is_described(description: &Description) -> bool {
    let Description { name, depth, jumpdown_depth, dumps, auxiliary, .. } = description;
    name.is_some() || auxiliary.is_some() || depth.or(*jumpdown_depth).or(*dumps).is_some()
}

fn changes_level(kind: &Kind) -> bool {
    kind.calls(lib::UP_LEVEL) || kind.calls(lib::CLEAR_LEVEL)
}

impl Planner<'_> {
    fn find_calls(&mut self) {
        let paths = self.paths;
        for copy in paths.copies.list.indices() {
            for (at, statement) in paths.contents(copy).segment.statements.iter().enumerate() {
                let Kind::Call(link, destination) = statement.kind else { continue };
                let targets =
                    paths.targets(copy, destination).into_iter().map(|target| (link, target));
                self.calls.insert(Point { copy, at }, targets.collect());
                // Calling these would make a routine of every label of the chapter.
                if matches!(destination, Destination::Index(index) if paths.is_computed(copy, index))
                {
                    self.plan.recorded.insert(Point { copy, at });
                }
            }
        }
    }

    /// A subroutine cannot be called if it makes a call that is recorded, and so on upward.
    fn find_callable(&mut self) {
        let entrances: BTreeSet<Entrance> =
            self.calls.values().flatten().chain(&self.plan.roots).copied().collect();
        self.callable = entrances
            .into_iter()
            .filter_map(|entrance| Some((entrance, self.calls_of(entrance)?)))
            .collect();
        loop {
            let (callable, recorded) = (&mut self.callable, &mut self.plan.recorded);
            let spoilt = self
                .calls
                .iter()
                .filter(|(_, targets)| targets.iter().any(|target| !callable.contains_key(target)));
            recorded.extend(spoilt.map(|(&call, _)| call));
            let before = callable.len();
            callable.retain(|_, calls| !calls.iter().any(|call| recorded.contains(call)));
            if callable.len() == before {
                return;
            }
        }
    }

    /// The calls that a subroutine makes, unless it can be left in some way but its own return.
    fn calls_of(&self, (link, entry): Entrance) -> Option<Vec<Point>> {
        let paths = self.paths;
        let points: Vec<Point> =
            paths.region(entry).into_iter().map(|at| Point { at, ..entry }).collect();
        let stays = |&point: &Point| match paths.kind(point) {
            Kind::Return(own) => *own == link,
            // Nothing would bound the depth of this recursion.
            Kind::Call(Link::Step, _) if link == Link::Step => false,
            kind => {
                !changes_level(kind)
                    && paths.successors(point).iter().all(|next| next.copy == entry.copy)
            }
        };
        let calls = points.iter().copied().filter(|point| self.calls.contains_key(point));
        (points.iter().all(stays) && !self.traps_need(link, entry.copy)).then(|| calls.collect())
    }

    /// Whether label 0 or 100 of the chapter of `copy` needs such a subroutine to be driven.
    ///
    /// Only the loop sends faults there, and a fault ends every call on its way. That does no harm
    /// unless the program then returns from one of them.
    fn traps_need(&self, link: Link, copy: CopyId) -> bool {
        let paths = self.paths;
        let clears = |point| link == Link::Jumpdown && paths.kind(point).calls(lib::CLEAR_LEVEL);
        let onward = |point| if clears(point) { Vec::new() } else { paths.successors(point) };
        let after = reach(paths.traps(copy).into_iter().flatten(), onward);
        let has = |wanted| {
            after
                .iter()
                .any(|&point| matches!(paths.kind(point), Kind::Return(own) if *own == wanted))
        };
        let skips_levels =
            || paths.symbols.statements().any(|statement| statement.kind.calls(lib::UP_LEVEL));
        !after.is_empty()
            && (link == Link::Down || has(link) || link == Link::Jumpdown && skips_levels())
    }

    fn find_driven(&mut self) {
        let paths = self.paths;
        let roots = self
            .plan
            .roots
            .iter()
            .filter(|root| !self.callable.contains_key(root))
            .map(|root| root.1);
        let mut entries: BTreeSet<Point> = roots.collect();
        self.plan.has_loop = !entries.is_empty();
        entries.extend(self.plan.start);
        let points = reach(entries.clone(), |point| {
            let mut onward = paths.successors(point);
            if self.plan.recorded.contains(&point) {
                onward.extend(self.calls[&point].iter().map(|entrance| entrance.1));
            }
            entries.extend(onward.iter().filter(|next| next.copy != point.copy));
            let traps = paths.traps(point.copy).into_iter().flatten();
            entries.extend(traps.clone());
            onward.into_iter().chain(traps)
        });
        self.plan.recorded.retain(|call| points.contains(call));

        let returns = points.iter().filter_map(|&point| match paths.kind(point) {
            Kind::Return(link) => Some((*link, point.copy)),
            _ => None,
        });
        let returns: BTreeSet<(Link, CopyId)> = returns.collect();
        self.plan.has_loop |=
            entries.len() > 1 || entries.iter().any(|entry| paths.traps(entry.copy) != [None; 2]);
        for point in points {
            let from_outside = |&(link, copy): &(Link, CopyId)| {
                copy != point.copy && paths.kind(point).is_call(link)
            };
            let resumes = self.plan.recorded.contains(&point) && returns.iter().any(from_outside);
            let driven = self.plan.driven.entry(point.copy).or_default();
            driven.entries.extend(resumes.then_some(Arrival::After(point)));
            driven.region.insert(point.at);
            driven.entries.extend(entries.contains(&point).then_some(Arrival::At(point)));
        }
    }

    fn find_called(&mut self) {
        let driven =
            self.plan.driven.iter().flat_map(|(&copy, driven)| {
                driven.region.iter().map(move |&at| Point { copy, at })
            });
        let direct = driven
            .filter(|call| !self.plan.recorded.contains(call))
            .filter_map(|call| self.calls.get(&call));
        let roots = self.plan.roots.iter().filter(|root| self.callable.contains_key(root));
        let first: BTreeSet<Entrance> = direct.flatten().chain(roots).copied().collect();
        self.plan.called = reach(first.iter().copied(), |entrance| self.callees(entrance));

        let (symbols, plan) = (self.paths.symbols, &self.plan);
        let description = &symbols.job.description;
        let obeys =
            |test: fn(&Kind) -> bool| symbols.statements().any(|statement| test(&statement.kind));
        let has_traps = plan.driven.keys().any(|&copy| self.paths.traps(copy) != [None; 2]);
        let levels = [
            (
                Link::Jumpdown,
                description.jumpdown_depth.unwrap_or(8),
                obeys(|kind| changes_level(kind) || kind.calls(lib::TEST_LEVEL)),
            ),
            (
                Link::Down,
                description.depth.unwrap_or(3),
                obeys(|kind| matches!(kind, Kind::Preserve | Kind::Restore)),
            ),
        ];
        let counted = levels.into_iter().filter(|&(link, depth, is_seen)| {
            let records = plan.recorded.iter().any(|&call| self.paths.kind(call).is_call(link));
            is_seen || has_traps || records || self.can_exceed(link, depth, &first)
        });
        self.plan.counted = counted.map(|(link, ..)| link).collect();
    }

    fn callees(&self, entrance: Entrance) -> impl Iterator<Item = Entrance> {
        self.callable[&entrance].iter().flat_map(|call| &self.calls[call]).copied()
    }

    /// Whether calls that begin with `first` can go down more than `depth` levels of `link`.
    fn can_exceed(&self, link: Link, depth: i64, first: &BTreeSet<Entrance>) -> bool {
        let of_link = |from: Vec<Entrance>| {
            let passed =
                reach(from, |entrance| self.callees(entrance).filter(move |_| entrance.0 != link));
            passed.into_iter().filter(|entrance| entrance.0 == link).collect::<Vec<_>>()
        };
        let mut level = of_link(first.iter().copied().collect());
        for _ in 0..depth {
            level =
                of_link(level.into_iter().flat_map(|entrance| self.callees(entrance)).collect());
        }
        !level.is_empty()
    }
}
