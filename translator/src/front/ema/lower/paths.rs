//! Where each statement can lead, and to which labels each index can have been set.

use std::collections::{BTreeMap, BTreeSet};

use super::super::ast::{Destination, Entry, Kind, Link, Name, SegmentName, Statement, Variable};
use super::super::library as lib;
use super::super::symbols::{Contents, SegmentId, Symbols};
use super::copies::{Copies, CopyId};

/// A statement of a copy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub copy: CopyId,
    pub at: usize,
}

/// The number and the text of a run-time fault.
pub type Failure = (u32, String);

/// A label that an index can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Held {
    Written(SegmentId, u32),
    /// Any label of a chapter that has this segment.
    Computed(SegmentId),
}

/// Where a label can be kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holder {
    Index(Name),
    /// Any variable or index store.
    Store,
    Tables,
}

#[derive(Debug)]
pub struct Paths<'a> {
    pub symbols: &'a Symbols<'a>,
    pub copies: Copies<'a>,
    held: BTreeMap<Holder, BTreeSet<Held>>,
}

/// What an index holds when it is set to label 0 of `segment`. Other labels follow on.
pub fn label_base(segment: SegmentId) -> i64 {
    1000 * (i64::from(segment.raw()) + 1)
}

impl Point {
    pub fn next(self) -> Point {
        Point { at: self.at + 1, ..self }
    }
}

impl<'a> Paths<'a> {
    pub fn new(symbols: &'a Symbols<'a>) -> Paths<'a> {
        Paths { symbols, copies: Copies::new(symbols), held: held_labels(symbols) }
    }

    pub fn contents(&self, copy: CopyId) -> &'a Contents<'a> {
        &self.symbols.segments[self.copies.list[copy].segment]
    }

    pub fn statement(&self, point: Point) -> &'a Statement {
        &self.contents(point.copy).segment.statements[point.at]
    }

    pub fn kind(&self, point: Point) -> &'a Kind {
        &self.statement(point).kind
    }

    /// The first instruction of a copy, and how that is called.
    pub fn root(&self, copy: CopyId) -> (Link, Point) {
        let contents = self.contents(copy);
        let link = if contents.segment.name.is_chapter() { Link::Down } else { Link::Jumpdown };
        (link, Point { copy, at: contents.start() })
    }

    /// The copy that is a chapter itself.
    pub fn chapter(&self, chapter: SegmentId) -> Result<CopyId, Failure> {
        let looped = || {
            (14, format!("the VARIABLES directives of {} form a loop", self.symbols.name(chapter)))
        };
        self.copies.find(Some(chapter), chapter).ok_or_else(looped)
    }

    /// Labels 0 and 100 of the chapter that holds `copy`.
    pub fn traps(&self, copy: CopyId) -> [Option<Point>; 2] {
        let chapter = self.copies.list[copy].chapter;
        [0, 100].map(|label| self.labelled(chapter, chapter?, label))
    }

    fn labelled(
        &self,
        chapter: Option<SegmentId>,
        segment: SegmentId,
        label: u32,
    ) -> Option<Point> {
        let at = *self.symbols.segments[segment].labels.get(&label)?;
        Some(Point { copy: self.copies.find(chapter, segment)?, at })
    }

    /// The point that a destination other than an index names.
    pub fn named(&self, from: CopyId, destination: Destination) -> Result<Point, Failure> {
        let (symbols, copy) = (self.symbols, &self.copies.list[from]);
        let lost = |what: &str| (12, format!("{what} is not given"));
        match destination {
            Destination::Label(label) => self
                .labelled(copy.chapter, copy.segment, label.number)
                .ok_or_else(|| lost("the label")),
            Destination::Routine(number, label) => {
                let name = SegmentName::Routine(number);
                let entry = symbols.find(name).and_then(|routine| match label {
                    Some(label) => self.labelled(copy.chapter, routine, label.number),
                    None => Some(self.root(self.copies.find(copy.chapter, routine)?).1),
                });
                entry.ok_or_else(|| lost(&name.to_string()))
            }
            Destination::Chapter(chapter, label) => {
                let here = symbols.name(copy.chapter.unwrap_or(copy.segment));
                let (segment, at) = symbols.chapter_label(chapter.within(here), label)?;
                Ok(Point { copy: self.chapter(segment)?, at })
            }
            Destination::Index(index) => {
                Err((12, format!("{index} is not set to a label of this chapter")))
            }
        }
    }

    /// The labels in reach of `from` to which `index` can have been set, by their values in it.
    pub fn held_by(&self, from: CopyId, index: Name) -> BTreeMap<i64, Point> {
        let chapter = self.copies.list[from].chapter;
        let labels = self.held_here(from, index).flat_map(|held| match (held, chapter) {
            (Held::Written(segment, label), _) => vec![(segment, label)],
            (Held::Computed(_), Some(chapter)) => self.symbols.segments[chapter]
                .labels
                .keys()
                .map(|&label| (chapter, label))
                .collect(),
            (Held::Computed(_), None) => Vec::new(),
        });
        let point = |(segment, label)| {
            Some((label_base(segment) + i64::from(label), self.labelled(chapter, segment, label)?))
        };
        labels.filter_map(point).collect()
    }

    /// Whether `index` can have been set to a label whose number was worked out.
    pub fn is_computed(&self, from: CopyId, index: Name) -> bool {
        self.held_here(from, index).any(|held| matches!(held, Held::Computed(_)))
    }

    fn held_here(&self, from: CopyId, index: Name) -> impl Iterator<Item = Held> {
        let chapter = self.copies.list[from].chapter;
        self.held.get(&Holder::Index(index)).into_iter().flatten().copied().filter(move |held| {
            let (Held::Written(segment, _) | Held::Computed(segment)) = *held;
            self.copies.find(chapter, segment).is_some()
        })
    }

    /// The labels of instructions among those that `index` can hold.
    pub fn switched_to(&self, from: CopyId, index: Name) -> BTreeMap<i64, Point> {
        let mut labels = self.held_by(from, index);
        labels.retain(|_, &mut point| !matches!(self.kind(point), Kind::Table(_)));
        labels
    }

    /// Every point to which a jump or a call can go.
    pub fn targets(&self, from: CopyId, destination: Destination) -> Vec<Point> {
        match destination {
            Destination::Index(index) => self.switched_to(from, index).into_values().collect(),
            _ => self.named(from, destination).into_iter().collect(),
        }
    }

    /// What can be obeyed next at the same level, so that a call is passed over.
    pub fn successors(&self, point: Point) -> Vec<Point> {
        let partner = || Point { at: self.contents(point.copy).partners[&point.at], ..point };
        match self.kind(point) {
            Kind::Jump(destination, condition) => {
                let onward = condition.is_some().then(|| point.next());
                self.targets(point.copy, *destination).into_iter().chain(onward).collect()
            }
            Kind::Loop(_) | Kind::Repeat => vec![point.next(), partner().next()],
            Kind::Return(_) | Kind::Table(_) | Kind::End | Kind::Close => Vec::new(),
            kind if kind.calls(lib::FAULT) => Vec::new(),
            _ => vec![point.next()],
        }
    }

    /// The statements of its own copy that `entry` leads to at the same level.
    pub fn region(&self, entry: Point) -> BTreeSet<usize> {
        let within =
            |point| self.successors(point).into_iter().filter(|next| next.copy == entry.copy);
        reach([entry], within).into_iter().map(|point| point.at).collect()
    }
}

/// `starts`, and all that `onward` leads to from them.
pub fn reach<T: Ord + Copy, I: IntoIterator<Item = T>>(
    starts: impl IntoIterator<Item = T>,
    mut onward: impl FnMut(T) -> I,
) -> BTreeSet<T> {
    let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(starts));
    while let Some(next) = pending.pop() {
        if seen.insert(next) {
            pending.extend(onward(next));
        }
    }
    seen
}

/// A label stays one when it is copied, but not through arithmetic (1.3.2).
fn held_labels(symbols: &Symbols<'_>) -> BTreeMap<Holder, BTreeSet<Held>> {
    let holder = |variable: &Variable| match *variable {
        Variable::Simple(name) if name.is_index() => Holder::Index(name),
        _ => Holder::Store,
    };
    let mut settings: Vec<(Holder, Held)> = Vec::new();
    let mut copies: BTreeSet<(Holder, Holder)> = BTreeSet::new();
    for (segment, contents) in symbols.segments.iter_enumerated() {
        let written = |entry: &Entry| match entry {
            Entry::Label(label) => Some(Held::Written(segment, label.number)),
            _ => None,
        };
        for statement in &contents.segment.statements {
            match &statement.kind {
                Kind::SetLabel(index, label) => {
                    settings.push((Holder::Index(*index), Held::Written(segment, label.number)))
                }
                Kind::ComputeLabel(index, _) => {
                    settings.push((Holder::Index(*index), Held::Computed(segment)))
                }
                Kind::Table(entries) => settings
                    .extend(entries.iter().filter_map(written).map(|held| (Holder::Tables, held))),
                Kind::FromTable { target, table: Destination::Label(label), .. } => {
                    let entries = contents
                        .table(contents.labels[&label.number])
                        .into_iter()
                        .flat_map(|table| table.entries);
                    settings.extend(entries.filter_map(written).map(|held| (holder(target), held)));
                }
                Kind::FromTable { target, .. } => {
                    _ = copies.insert((Holder::Tables, holder(target)))
                }
                Kind::Assign(target, value) => {
                    copies.extend(value.as_variable().map(|from| (holder(from), holder(target))))
                }
                Kind::PreserveIndices(first, _) => {
                    copies.extend(first.four().map(|index| (Holder::Index(index), Holder::Store)))
                }
                Kind::RestoreIndices(first, _) => {
                    copies.extend(first.four().map(|index| (Holder::Store, Holder::Index(index))))
                }
                _ => {}
            }
        }
    }
    let mut held: BTreeMap<Holder, BTreeSet<Held>> = BTreeMap::new();
    for (first, label) in settings {
        let onward =
            |from: Holder| copies.iter().filter(move |copy| copy.0 == from).map(|copy| copy.1);
        reach([first], onward)
            .into_iter()
            .for_each(|holder| _ = held.entry(holder).or_default().insert(label));
    }
    held
}
