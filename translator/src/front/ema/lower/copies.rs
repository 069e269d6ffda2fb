//! Each chapter has its own copy of the routines that it calls (2.1.1). Copies that would behave
//! alike are made only once.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, define_index_type};

use super::super::ast::{Destination, Entry, Kind, Link, Statement};
use super::super::symbols::{Layout, SegmentId, Symbols};

define_index_type! {
    /// Names a [`Copy`].
    pub struct CopyId = u32;
}

/// A chapter, or a routine as it is in some chapters.
#[derive(Debug)]
pub struct Copy {
    pub segment: SegmentId,
    /// The first of those chapters. A routine that Rust calls has none.
    pub chapter: Option<SegmentId>,
    /// The sets at each statement.
    pub layouts: Vec<Layout>,
}

#[derive(Debug)]
pub struct Copies<'a> {
    symbols: &'a Symbols<'a>,
    pub list: IndexVec<CopyId, Copy>,
    by_chapter: BTreeMap<(Option<SegmentId>, SegmentId), CopyId>,
}

/// All that a copy depends on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Context {
    Chapter(Option<SegmentId>),
    /// The offsets of the sets that it uses, and where its own sets begin.
    Sets(Vec<Option<u32>>, Option<u32>),
}

impl<'a> Copies<'a> {
    pub fn new(symbols: &'a Symbols<'a>) -> Copies<'a> {
        let alone =
            symbols.segments.indices().filter(|&segment| !symbols.name(segment).is_chapter());
        let alone = alone.filter(|_| symbols.start().is_none()).map(|routine| (None, routine));
        let within = symbols.chapters().flat_map(|chapter| {
            let routines = symbols.segments[chapter].routines.iter().copied();
            routines.chain([chapter]).map(move |segment| (Some(chapter), segment))
        });
        let (mut list, mut by_chapter, mut by_context) =
            (IndexVec::new(), BTreeMap::new(), BTreeMap::new());
        for (chapter, segment) in alone.chain(within) {
            let Some(layouts) = symbols.layouts(segment, chapter) else { continue };
            let made = by_context.entry((segment, context(symbols, segment, chapter)));
            by_chapter.insert(
                (chapter, segment),
                *made.or_insert_with(|| list.push(Copy { segment, chapter, layouts })),
            );
        }
        Copies { symbols, list, by_chapter }
    }

    /// The copy of `segment` in `chapter`. A chapter whose `VARIABLES` form a loop has none.
    pub fn find(&self, chapter: Option<SegmentId>, segment: SegmentId) -> Option<CopyId> {
        self.by_chapter.get(&(chapter, segment)).copied()
    }

    pub fn name(&self, copy: CopyId) -> String {
        let Copy { segment, chapter, .. } = self.list[copy];
        let name = self.symbols.name(segment);
        match chapter
            .filter(|_| self.list.iter().filter(|other| other.segment == segment).count() > 1)
        {
            Some(chapter) => format!("{name} IN {}", self.symbols.name(chapter)),
            None => name.to_string(),
        }
    }
}

fn context(symbols: &Symbols<'_>, segment: SegmentId, chapter: Option<SegmentId>) -> Context {
    let members = [&segment].into_iter().chain(&symbols.segments[segment].routines);
    let statements: Vec<&Statement> =
        members.flat_map(|&member| &symbols.segments[member].segment.statements).collect();
    let contents = chapter.map(|chapter| &symbols.segments[chapter]);
    let has_traps = contents
        .is_some_and(|contents| [0, 100].iter().any(|label| contents.labels.contains_key(label)));
    if chapter == Some(segment)
        || has_traps
        || statements.iter().any(|statement| needs_chapter(&statement.kind))
    {
        return Context::Chapter(chapter);
    }
    let Layout { sets, free } =
        contents.and_then(|contents| contents.closing.clone()).unwrap_or_default();
    let letters: BTreeSet<char> =
        statements.iter().flat_map(|statement| &statement.uses.sets).map(|used| used.0).collect();
    let has_sets = statements.iter().any(|statement| matches!(statement.kind, Kind::Set { .. }));
    Context::Sets(
        letters.iter().map(|letter| sets.get(letter).map(|set| set.offset)).collect(),
        has_sets.then_some(free),
    )
}

/// Whether a statement can involve a label of the chapter, or a label can lead to it from there.
fn needs_chapter(kind: &Kind) -> bool {
    matches!(kind, Kind::SetLabel(..) | Kind::ComputeLabel(..) | Kind::Return(Link::Down))
        || matches!(kind, Kind::Table(entries) if entries.iter().any(|entry| matches!(entry, Entry::Label(_))))
        || matches!(kind.destination(), Some(Destination::Index(_) | Destination::Chapter(..)))
}
