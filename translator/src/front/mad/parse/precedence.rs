//! The hierarchy of operators (MAD manual, 2.9.2), to which a module may add its own.

use std::cmp::Ordering;
use std::collections::HashMap;

/// Where an operator stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arity {
    Unary,
    Binary,
}

/// The unary and the binary operators of each level, loosest first.
const LEVELS: &[(&[&str], &[&str])] = &[
    (&[], &["="]),
    (&[], &[".EQV."]),
    (&[], &[".THEN."]),
    (&[], &[".OR.", ".EXOR."]),
    (&[], &[".AND."]),
    (&[".NOT."], &[]),
    (&[], &[".L.", ".LE.", ".E.", ".NE.", ".G.", ".GE."]),
    (&[], &["+", "-"]),
    (&[], &["*", "/"]),
    (&["-"], &[]),
    (&[], &[".P."]),
    (&[], &[".V.", ".EX."]),
    (&[], &[".A."]),
    (&[".ABS.", "+", ".N."], &[".LS.", ".RS."]),
];

/// The level of each operator. A higher one binds more tightly.
#[derive(Debug)]
pub struct Precedences(HashMap<(String, Arity), usize>);

impl Default for Precedences {
    fn default() -> Precedences {
        let mut levels = HashMap::new();
        for (level, (unary, binary)) in LEVELS.iter().enumerate() {
            levels.extend(unary.iter().map(|&name| ((name.into(), Arity::Unary), level)));
            levels.extend(binary.iter().map(|&name| ((name.into(), Arity::Binary), level)));
        }
        Precedences(levels)
    }
}

impl Precedences {
    pub fn empty() -> Precedences {
        Precedences(HashMap::new())
    }

    pub fn level(&self, operator: &str, arity: Arity) -> Option<usize> {
        self.0.get(&(operator.into(), arity)).copied()
    }

    /// Puts an operator on the level of `other`, or on a new one beside it. Tells if that is known.
    pub fn define(&mut self, operator: String, arity: Arity, side: Ordering, other: &str) -> bool {
        let either = [arity, Arity::Binary, Arity::Unary]
            .into_iter()
            .find_map(|arity| self.level(other, arity));
        let Some(level) = either.map(|level| level + usize::from(side.is_gt())) else {
            return false;
        };
        if side.is_ne() {
            self.0.values_mut().filter(|above| **above >= level).for_each(|above| *above += 1);
        }
        self.0.insert((operator, arity), level);
        true
    }
}
