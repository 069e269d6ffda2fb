//! The table of mnemonics.

use std::collections::HashMap;

use relict_runtime::sap::orders::ORDERS;

use super::Kind;

/// Bits S, 1 and 2. NTR is the Bell system's, and `***` marks an operation that is planted later.
const PREFIXES: [&[&str]; 8] = [
    &["PZE", "", "***"],
    &["PON", "NTR"],
    &["PTW"],
    &["PTH"],
    &["MZE", "FOR"],
    &["MON", "FVE"],
    &["MTW", "SIX"],
    &["MTH", "SVN"],
];

/// The 704's mnemonics that are another order with all or part of its address supplied.
const EXTENDED: &[(&str, u64)] = &[
    ("PSE", 0o076000000000),
    ("MSE", 0o476000000000),
    ("CFF", 0o076000000030),
    ("CAC", 0o470000000000),
    ("RTD", 0o076200000200),
    ("RTB", 0o076200000220),
    ("RDR", 0o076200000300),
    ("RCD", 0o076200000321),
    ("RPR", 0o076200000361),
    ("WTV", 0o076600000030),
    ("WTD", 0o076600000200),
    ("WTB", 0o076600000220),
    ("WDR", 0o076600000300),
    ("WTS", 0o076600000320),
    ("IOD", 0o076600000333),
    ("WPU", 0o076600000341),
    ("WPR", 0o076600000361),
];

/// A machine's mnemonics. Another machine's orders are added with [`Operations::define`].
#[derive(Debug, Clone, Default)]
pub struct Operations(HashMap<String, Kind>);

impl Operations {
    pub fn ibm704() -> Operations {
        let mut table = Operations::default();
        for (prefix, names) in (0..).zip(PREFIXES) {
            table.0.extend(names.iter().map(|&name| (name.into(), Kind::Prefixed(prefix << 33))));
        }
        let orders = ORDERS.iter().map(|order| (order.name, order.bits));
        orders.chain(EXTENDED.iter().copied()).for_each(|(name, bits)| table.define(name, bits));
        table
    }

    /// Adds an order, or replaces one. The variable field is ored into `bits`.
    pub fn define(&mut self, name: &str, bits: u64) {
        self.0.insert(name.to_ascii_uppercase(), Kind::Instruction(bits));
    }

    /// The machine operations, with their bits.
    pub fn instructions(&self) -> Vec<(String, u64)> {
        let bits = |(name, kind): (&String, &Kind)| match kind {
            Kind::Instruction(bits) => Some((name.clone(), *bits)),
            _ => None,
        };
        self.0.iter().filter_map(bits).collect()
    }

    pub fn get(&self, name: &str) -> Option<Kind> {
        self.0.get(name).copied()
    }
}
