//! Solves EQUIVALENCE declarations: which variables share storage, and how they lie within it.

/// Variables, known by number, that are being joined into groups.
#[derive(Debug)]
pub struct Overlay {
    /// For each variable its group, and how far its element 0 lies beyond that of the group's first.
    positions: Vec<(usize, i64)>,
    members: Vec<Vec<usize>>,
}

impl Overlay {
    /// `count` variables, each in a group of its own.
    pub fn new(count: usize) -> Overlay {
        Overlay {
            positions: (0..count).map(|own| (own, 0)).collect(),
            members: (0..count).map(|own| vec![own]).collect(),
        }
    }

    /// Makes two elements, each a variable and a subscript, one. Tells whether that is possible.
    pub fn join(&mut self, one: (usize, i64), other: (usize, i64)) -> bool {
        let place = |(variable, subscript): (usize, i64)| {
            let (group, offset) = self.positions[variable];
            (group, offset + subscript)
        };
        let mut places = [place(one), place(other)];
        places.sort_by_key(|&(group, _)| self.members[group].len());
        let [(small, from), (large, to)] = places;
        if small == large {
            return from == to;
        }
        for member in std::mem::take(&mut self.members[small]) {
            self.positions[member] = (large, self.positions[member].1 + to - from);
            self.members[large].push(member);
        }
        true
    }

    /// The members of a variable's group, each with its distance from that variable.
    pub fn group(&self, variable: usize) -> impl Iterator<Item = (usize, i64)> {
        let (group, own) = self.positions[variable];
        self.members[group].iter().map(move |&member| (member, self.positions[member].1 - own))
    }
}
