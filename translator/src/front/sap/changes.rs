//! Which parts of which words the program stores into, as far as its text shows.
//!
//! STA and its like say so themselves. A store of a whole instruction is traced back to what was
//! loaded: if that is one instruction of the same operation plus some numbers, only the address
//! and the decrement are taken to change.

use std::collections::{BTreeMap, BTreeSet};

use relict_runtime::sap::orders::{ADDRESS, Action, DECREMENT, Instruction, Order, WHOLE};

use super::memory::{Cell, Memory, after, order_of};
use crate::assembler::Kind;

/// How many orders before a store are looked at.
const LONGEST_TRACE: i64 = 12;

/// What the program does to one word.
#[derive(Debug, Default)]
pub struct Change {
    /// The bits that vary.
    pub bits: u64,
    /// The instructions that are seen to be stored in it.
    pub forms: Vec<Instruction>,
    /// The addresses that are seen to be planted in it.
    pub addresses: Vec<u16>,
    /// Others are planted too.
    pub open: bool,
}

/// What was in a register when it was stored.
#[derive(Debug, Default)]
struct Sum {
    /// The locations of the words that were loaded and added.
    added: Vec<u16>,
    /// Those of the words that were subtracted.
    subtracted: Vec<u16>,
    /// Something else went into it.
    partial: bool,
}

pub fn find(memory: &Memory) -> BTreeMap<u16, Change> {
    let stores: Vec<_> = memory
        .code()
        .filter_map(|(at, word, order)| Some((at, word, order, stored_bits(word, order)?)))
        .collect();
    let planted =
        stores.iter().filter(|store| store.3 & ADDRESS != 0).map(|store| store.1.address());
    let tracer = Tracer { memory, planted: planted.collect() };
    let mut changes = BTreeMap::<u16, Change>::new();
    for &(at, word, order, bits) in stores.iter().filter(|store| !tracer.planted.contains(&store.0))
    {
        let change = changes.entry(word.address()).or_default();
        match bits {
            WHOLE => tracer.whole_word(change, word.address(), tracer.stored(at, order)),
            ADDRESS => {
                let sum = tracer.stored(at, order);
                tracer.address(change, &sum);
            }
            _ => change.bits |= bits,
        }
    }
    for (&location, cell) in &memory.cells {
        let bits =
            left_to_be_planted(cell) & !changes.get(&location).map_or(0, |change| change.bits);
        if bits != 0 {
            let change = changes.entry(location).or_default();
            change.bits |= bits;
            change.open |= bits & ADDRESS != 0;
        }
    }
    changes
}

/// The fields that are written `**`, which a store through an index register may fill.
fn left_to_be_planted(cell: &Cell) -> u64 {
    let Some(line) = cell.line.filter(|line| line.kind != Kind::Text) else { return 0 };
    let is_order = matches!(line.kind, Kind::Instruction(_)) && !cell.word.has_decrement();
    let fields =
        [if cell.word.is_sense() { 0 } else { ADDRESS }, 0, if is_order { 0 } else { DECREMENT }];
    let subfields = line.card.subfields().into_iter().zip(fields);
    subfields.filter(|((text, _), _)| text == "**").map(|(_, bits)| bits).sum()
}

/// The bits that an order changes in the very word that it names.
fn stored_bits(word: Instruction, order: &Order) -> Option<u64> {
    match order.action {
        Action::StoreIndex => Some(DECREMENT),
        Action::Store(bits, _) if word.tag() == 0 => Some(bits),
        _ => None,
    }
}

struct Tracer<'a> {
    memory: &'a Memory<'a>,
    /// The words whose addresses may not be those that were loaded.
    planted: BTreeSet<u16>,
}

impl Tracer<'_> {
    fn whole_word(&self, change: &mut Change, location: u16, sum: Sum) {
        let initial = self.memory.word(location);
        let is_form = |term: &&u16| {
            let word = self.memory.word(**term);
            **term == location || (word.operation() != 0 && order_of(word).is_some())
        };
        let forms: Vec<_> =
            sum.added.iter().filter(is_form).map(|&term| self.memory.word(term)).collect();
        let alike = |form: Instruction| {
            (form.operation(), form.tag()) == (initial.operation(), initial.tag())
        };
        let same_operation = matches!(forms[..], [form] if alike(form))
            && !sum.subtracted.iter().any(|term| is_form(&term));
        change.bits |= match same_operation && self.memory.is_code(location) {
            true if initial.has_decrement() => DECREMENT,
            true => 0,
            false => WHOLE,
        };
        change.forms.extend(forms);
        self.address(change, &sum);
    }

    fn address(&self, change: &mut Change, sum: &Sum) {
        change.bits |= ADDRESS;
        match sum.added[..] {
            [source]
                if !sum.partial && sum.subtracted.is_empty() && !self.planted.contains(&source) =>
            {
                change.addresses.push(self.memory.word(source).address());
            }
            _ => change.open = true,
        }
    }

    /// Follows the straight line of orders back from the store at `location`.
    fn stored(&self, location: u16, store: &Order) -> Sum {
        let mut sum = Sum::default();
        let from_mq = store.name == "stq";
        let traced = from_mq || matches!(store.name, "sto" | "slw" | "sta");
        for at in (1..=LONGEST_TRACE).map(|back| after(location, -back)).take_while(|_| traced) {
            let word = self.memory.word(at);
            let Some(order) = order_of(word) else { break };
            let (terms, is_load) = match (order.name, from_mq) {
                ("ldq", true) | ("cla" | "cal", false) => (&mut sum.added, true),
                ("add" | "adm" | "acl" | "ora", false) => (&mut sum.added, false),
                ("sub" | "sbm", false) => (&mut sum.subtracted, false),
                ("ldq", false) | ("cla" | "cal", true) => continue,
                _ if leaves_registers(order) => continue,
                _ => break,
            };
            match word.tag() == 0 && !self.planted.contains(&at) {
                true => terms.push(word.address()),
                false => sum.partial = true,
            }
            if is_load {
                return sum;
            }
        }
        Sum { partial: true, ..sum }
    }
}

fn leaves_registers(order: &Order) -> bool {
    use Action::{Branch, Count, LoadIndex, Pass, Store, StoreIndex};
    matches!(order.action, Pass | Store(..) | LoadIndex(_) | StoreIndex | Branch(_) | Count(_))
        || matches!(order.name, "pax" | "pdx")
}
