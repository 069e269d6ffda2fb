//! The labels that the library may be keeping for its conditions, at one point of a routine.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::LabelId;

/// A condition that is not mentioned has what it had when the routine was called.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Kept(BTreeMap<&'static str, Choices>);

#[derive(Debug, Clone, PartialEq)]
struct Choices {
    labels: BTreeSet<LabelId>,
    inherited: bool,
}

static UNCHANGED: Choices = Choices { labels: BTreeSet::new(), inherited: true };

impl Kept {
    /// The labels that have been given since the routine was called.
    pub fn labels(&self, condition: &str) -> impl Iterator<Item = LabelId> {
        self.choices(condition).labels.iter().copied()
    }

    /// Whether the condition may still have the label that it had then.
    pub fn may_be_inherited(&self, condition: &str) -> bool {
        self.choices(condition).inherited
    }

    pub fn replace(&mut self, condition: &'static str, labels: impl Iterator<Item = LabelId>) {
        self.0.insert(condition, Choices { labels: labels.collect(), inherited: false });
    }

    /// What is kept in a routine that is called from here, given that in its own terms.
    pub fn then(&self, within: &Kept) -> Kept {
        let mut after = self.clone();
        for (&condition, given) in &within.0 {
            let mut choices = given.clone();
            if given.inherited {
                choices.inherited = self.may_be_inherited(condition);
                choices.labels.extend(self.labels(condition));
            }
            after.0.insert(condition, choices);
        }
        after
    }

    /// Allows all that `other` does, and tells whether that is more.
    pub fn merge(&mut self, other: &Kept) -> bool {
        for &condition in other.0.keys() {
            self.0.entry(condition).or_insert_with(|| UNCHANGED.clone());
        }
        let mut grown = false;
        for (condition, own) in &mut self.0 {
            let more = other.choices(condition);
            grown |= more.inherited && !own.inherited || !more.labels.is_subset(&own.labels);
            own.inherited |= more.inherited;
            own.labels.extend(&more.labels);
        }
        grown
    }

    /// As [`Kept::merge`], for a point that may not have been reached yet.
    pub fn merge_into(point: &mut Option<Kept>, other: &Kept) -> bool {
        match point {
            Some(kept) => kept.merge(other),
            None => point.replace(other.clone()).is_none(),
        }
    }

    fn choices(&self, condition: &str) -> &Choices {
        self.0.get(condition).unwrap_or(&UNCHANGED)
    }
}
