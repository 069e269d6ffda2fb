//! What each word does with control, and where that is likely to go.

use std::collections::{BTreeMap, BTreeSet};

use relict_runtime::sap::System;
use relict_runtime::sap::orders::{ADDRESS, Action, DECREMENT, Instruction, Order};

use super::changes::{self, Change};
use super::memory::{Memory, after, order_of};
use crate::assembler::{CORE_WORDS, Kind};

/// The most words by which a return is taken to pass its TSX.
const LONGEST_SEQUENCE: u16 = 24;
/// The most places that are guessed for one jump.
const MOST_GUESSES: usize = 64;
/// The deepest nest of routines whose returns are followed.
const DEEPEST_CALL: usize = 64;
/// The most words by which a copy is taken to follow its select.
const LONGEST_COPY_LOOP: i64 = 24;
/// The address of IOD, which selects nothing.
const IO_DELAY: u16 = 0o333;

/// What control meets at a location.
#[derive(Debug, Clone)]
pub enum Node {
    /// An order whose operation is fixed, and where it may transfer.
    Order(&'static Order, Option<Target>),
    /// A TSX to a routine of the Bell system.
    SystemCall(System),
    EndJob,
    /// A word for the interpreter, and where that may hand back.
    Interpreted(Reason, Vec<u16>),
}

/// Why a word is interpreted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Rewritten,
    /// ETM.
    Trapping,
    /// It is no order, or is an entry of the system that is reached other than by TSX.
    Foreign,
}

/// Where a transfer goes.
#[derive(Debug, Clone)]
pub enum Target {
    Fixed(u16),
    /// So many words after the TSX that set the index register.
    Return(u16),
    /// To one of these, which are all that the text shows to be planted.
    Planted(Vec<u16>),
    /// Anywhere, but likely to one of these.
    Computed(Vec<u16>),
}

/// How a routine can be left.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
struct Returns {
    /// The tag and the address of each return.
    linked: BTreeSet<(u8, u16)>,
    computed: bool,
}

pub struct Flow<'a> {
    pub memory: &'a Memory<'a>,
    changes: BTreeMap<u16, Change>,
    /// The instructions whose locations the program holds as data.
    mentioned: BTreeSet<u16>,
    returns: BTreeMap<u16, Returns>,
}

impl Target {
    pub fn places(&self) -> &[u16] {
        match self {
            Target::Fixed(place) => std::slice::from_ref(place),
            Target::Return(_) => &[],
            Target::Planted(places) | Target::Computed(places) => places,
        }
    }
}

impl<'a> Flow<'a> {
    pub fn of(memory: &'a Memory<'a>) -> Flow<'a> {
        let (changes, mentioned) = (changes::find(memory), mentioned(memory));
        let mut flow = Flow { memory, changes, mentioned, returns: BTreeMap::new() };
        let calls = memory.code().filter(|code| matches!(code.2.action, Action::Call));
        let entries: BTreeSet<u16> = calls.flat_map(|call| flow.called(call.0)).collect();
        for _ in 0..DEEPEST_CALL {
            let mut grown = false;
            for &entry in entries.iter().rev() {
                let returns = flow.returns_from(entry);
                grown |= flow.returns.insert(entry, returns.clone()) != Some(returns);
            }
            if !grown {
                break;
            }
        }
        flow
    }

    /// The bits of a word that the program is seen to change.
    pub fn varying(&self, location: u16) -> u64 {
        self.changes.get(&location).map_or(0, |change| change.bits)
    }

    pub fn node(&self, location: u16) -> Node {
        let (word, varying) = (self.memory.word(location), self.varying(location));
        let operands = if word.has_decrement() { ADDRESS | DECREMENT } else { ADDRESS };
        if varying & !operands != 0 || (word.is_sense() && (varying != 0 || word.tag() != 0)) {
            return Node::Interpreted(Reason::Rewritten, self.after_rewritten(location));
        }
        let order = match (self.memory.system(location), order_of(word)) {
            (Some(System::Endjob), _) => return Node::EndJob,
            (None, Some(order)) => order,
            _ => return Node::Interpreted(Reason::Foreign, Vec::new()),
        };
        match (order.action, self.memory.system(word.address())) {
            (Action::Trap, _) => {
                let ends = self.memory.code().filter(|code| code.2.name == "ltm");
                Node::Interpreted(
                    Reason::Trapping,
                    self.nearest(location, ends.map(|end| after(end.0, 1))),
                )
            }
            (Action::Call, Some(routine)) if varying == 0 => Node::SystemCall(routine),
            _ => Node::Order(order, transfers(word, order).then(|| self.target(location, order))),
        }
    }

    /// Where control goes from `location` without entering a routine, or after one returns.
    pub fn successors(&self, location: u16) -> Vec<u16> {
        match self.node(location) {
            Node::Order(..) if !self.callees(location).is_empty() => self.return_points(location),
            Node::Order(Order { action: Action::Copy(_), .. }, _) if self.is_writing(location) => {
                vec![after(location, 1)]
            }
            Node::Order(order, target) => {
                let onward =
                    (1..=ways_on(self.memory.word(location), order)).map(|n| after(location, n));
                onward.chain(target.iter().flat_map(Target::places).copied()).collect()
            }
            Node::SystemCall(System::Endjob) | Node::EndJob => Vec::new(),
            Node::SystemCall(routine) => vec![after(location, 1 + routine.parameters())],
            Node::Interpreted(_, places) => places,
        }
    }

    /// The routines that the word at `location` calls. A TSX to code that never returns is a jump.
    pub fn callees(&self, location: u16) -> Vec<u16> {
        let called = self.called(location);
        let comes_back =
            |entry| self.returns.get(entry).is_some_and(|it| *it != Returns::default());
        if called.iter().any(comes_back) { called } else { Vec::new() }
    }

    /// Where the TSX at `call` is returned to.
    pub fn return_points(&self, call: u16) -> Vec<u16> {
        let (tag, mut points) = (self.memory.word(call).tag(), BTreeSet::new());
        let first_instruction =
            (1..=LONGEST_SEQUENCE).map(|n| after(call, n)).find(|&at| self.memory.is_code(at));
        for returns in self.called(call).iter().filter_map(|entry| self.returns.get(entry)) {
            let linked = returns.linked.iter().filter(|link| link.0 & tag != 0);
            let linked: Vec<u16> = linked.map(|link| after(call, link.1)).collect();
            let (code, data): (Vec<u16>, Vec<u16>) =
                linked.iter().partition(|&&at| self.memory.is_code(at));
            points.extend(first_instruction.filter(|_| returns.computed || !data.is_empty()));
            points.extend(code);
        }
        points.into_iter().collect()
    }

    /// Whether the last select in the text before the copy at `location` is for writing.
    pub fn is_writing(&self, location: u16) -> bool {
        let earlier = (1..=LONGEST_COPY_LOOP).map(|back| self.memory.word(after(location, -back)));
        let orders = earlier.filter(|word| word.address() != IO_DELAY).filter_map(order_of);
        orders.map(|order| order.name).find(|name| matches!(*name, "rds" | "wrs")) == Some("wrs")
    }

    /// The first words of the loops that `location` lies within, judged by backward transfers.
    pub fn enclosing_loops(&self, location: u16) -> impl Iterator<Item = u16> {
        let later = self
            .memory
            .code()
            .filter(move |&(at, word, order)| at > location && transfers(word, order));
        later
            .filter(|code| !matches!(code.2.action, Action::Call))
            .map(|code| code.1.address())
            .filter(move |&head| head <= location)
    }

    fn called(&self, location: u16) -> Vec<u16> {
        match self.node(location) {
            Node::Order(Order { action: Action::Call, .. }, Some(target)) => target.places().into(),
            _ => Vec::new(),
        }
    }

    fn returns_from(&self, entry: u16) -> Returns {
        let (mut returns, mut seen, mut pending) =
            (Returns::default(), BTreeSet::new(), vec![entry]);
        while let Some(location) = pending.pop() {
            if !seen.insert(location) {
                continue;
            }
            let tag = self.memory.word(location).tag();
            match self.node(location) {
                Node::Order(Order { action: Action::Call, .. }, Some(target)) => {
                    // An inner routine may return for the outer one, by another register.
                    let inner = target.places().iter().filter_map(|entry| self.returns.get(entry));
                    returns
                        .linked
                        .extend(inner.flat_map(|it| &it.linked).filter(|link| link.0 & tag == 0));
                    pending.extend(self.return_points(location));
                    continue;
                }
                Node::Order(_, Some(Target::Return(offset))) => {
                    _ = returns.linked.insert((tag, offset))
                }
                Node::Order(_, Some(Target::Computed(_))) => {
                    returns.computed |= self.varying(location) & ADDRESS != 0
                }
                Node::Interpreted(Reason::Rewritten, places) => {
                    returns.computed |= places.is_empty()
                }
                _ => {}
            }
            pending.extend(self.successors(location));
        }
        returns
    }

    fn target(&self, location: u16, order: &Order) -> Target {
        let word = self.memory.word(location);
        let (address, indexed) = (word.address(), word.tag() != 0 && is_indexable(order));
        match self.changes.get(&location).filter(|change| change.bits & ADDRESS != 0) {
            Some(change) => {
                let seen =
                    change.addresses.iter().copied().chain(Some(address).filter(|&it| it != 0));
                match (indexed, change.open) {
                    (true, _) => Target::Computed(
                        self.nearest(location, seen.flat_map(|base| self.table(location, base))),
                    ),
                    (false, true) => Target::Computed(
                        self.nearest(location, seen.chain(self.mentioned.iter().copied())),
                    ),
                    (false, false) => Target::Planted(self.executable(seen)),
                }
            }
            None if !indexed => Target::Fixed(address),
            None if after(address, LONGEST_SEQUENCE) <= 2 * LONGEST_SEQUENCE => {
                Target::Return(address)
            }
            None => Target::Computed(self.nearest(location, self.table(location, address))),
        }
    }

    /// The words round `base` that an indexed transfer at `location` is likely to reach: a run of
    /// transfers, or all that lies between the two.
    fn table(&self, location: u16, base: u16) -> impl Iterator<Item = u16> {
        let is_entry = move |at: &u16| {
            let word = self.memory.word(*at);
            *at != location
                && order_of(word)
                    .is_some_and(|order| transfers(word, order) && ways_on(word, order) == 0)
        };
        let run = move |step: i64| {
            (1..CORE_WORDS).map(move |n| after(base, n * step)).take_while(is_entry)
        };
        let near =
            usize::from(base.wrapping_sub(location)) <= MOST_GUESSES && run(-1).next().is_none();
        let between = (location + 1..base).filter(move |_| near);
        run(-1)
            .chain(run(1))
            .chain(between)
            .chain([base].into_iter().filter(move |&it| it != location))
    }

    fn after_rewritten(&self, location: u16) -> Vec<u16> {
        let change = self.changes.get(&location);
        let (initial, mut places) = (self.memory.word(location), vec![after(location, 1)]);
        for &form in change.iter().flat_map(|change| &change.forms).chain([&initial]) {
            let Some(order) = order_of(form) else { continue };
            places.extend((2..=ways_on(form, order)).map(|n| after(location, n)));
            if form.has_decrement() || (transfers(form, order) && form.tag() == 0) {
                places.push(form.address());
                places.extend(change.iter().flat_map(|change| &change.addresses));
            }
        }
        places.extend(initial.is_sense().then(|| after(location, 2)));
        self.executable(places.into_iter())
    }

    /// Those of `places` that hold code and lie nearest to `location`.
    fn nearest(&self, location: u16, places: impl Iterator<Item = u16>) -> Vec<u16> {
        let mut places = self.executable(places);
        places.sort_by_key(|place| place.abs_diff(location));
        places.truncate(MOST_GUESSES);
        places.sort_unstable();
        places
    }

    fn executable(&self, places: impl Iterator<Item = u16>) -> Vec<u16> {
        let holds_code = |&place: &u16| {
            let stored = self.changes.get(&place).is_some_and(|change| !change.forms.is_empty());
            let written =
                self.memory.is_code(place) || self.memory.system(place) == Some(System::Endjob);
            written
                || (stored
                    && self.memory.is_code(after(place, -1))
                    && self.memory.is_code(after(place, 1)))
        };
        places.filter(holds_code).collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// Whether an order's tag changes its address.
pub fn is_indexable(order: &Order) -> bool {
    use Action::{Call, Count, Increment, LoadIndex, Place, StoreIndex};
    !matches!(order.action, Call | Count(_) | Increment | LoadIndex(_) | Place(_) | StoreIndex)
}

/// Without a tag, TIX and TXH never transfer, and TNX and TXL always do.
fn transfers(word: Instruction, order: &Order) -> bool {
    use Action::{Branch, Call, Count, Increment, Transfer, TrapTransfer};
    match order.action {
        Count(_) => word.tag() != 0 || matches!(order.name, "tnx" | "txl"),
        action => matches!(action, Branch(_) | Call | Increment | Transfer | TrapTransfer),
    }
}

/// How many of the words after an order it can go on to.
pub fn ways_on(word: Instruction, order: &Order) -> u16 {
    match order.action {
        Action::Compare(_) | Action::Copy(_) => 3,
        Action::Skip(_) | Action::SkipUnit(..) => 2,
        Action::Count(_) if word.tag() == 0 && transfers(word, order) => 0,
        Action::Transfer
        | Action::TrapTransfer
        | Action::Increment
        | Action::Call
        | Action::Halt => 0,
        _ => 1,
    }
}

/// The addresses in constants and in instructions that are loaded as data, and the returns of
/// the linkage `CLA *`, `TRA ROUTINE`.
fn mentioned(memory: &Memory) -> BTreeSet<u16> {
    let cells = memory.cells.values();
    let constants = cells
        .filter(|cell| matches!(cell.line, Some(line) if matches!(line.kind, Kind::Prefixed(_))));
    let mut places: BTreeSet<u16> = constants.map(|cell| cell.word.address()).collect();
    for (location, word, order) in memory.code() {
        let source = word.address();
        if matches!(order.name, "cla" | "cal" | "ldq" | "add") && memory.is_code(source) {
            places.insert(if source == location {
                after(location, 2)
            } else {
                memory.word(source).address()
            });
        }
    }
    places.retain(|&place| place != 0 && memory.is_code(place));
    places
}
