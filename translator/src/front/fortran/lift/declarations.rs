//! The declarations that FORTRAN V needs and FORTRAN II did without.

use std::cmp::Reverse;

use super::{Lifter, cards, names};
use crate::front::fortran::allocate::{self, Sharing};
use crate::front::fortran::ast::{Kind, Mark, Mode, Statement};
use crate::front::fortran::slip::reported;
use crate::front::fortran::symbols::HOST;

impl Lifter<'_, '_> {
    /// Gives the floating names on double and complex cards their modes.
    pub fn widen(&mut self, statements: &[Statement]) {
        for statement in statements {
            let mode = match statement.mark {
                Mark::Double => Mode::Double,
                Mark::Complex => Mode::Complex,
                _ => continue,
            };
            let mut found: Vec<(&str, bool)> = Vec::new();
            if let Kind::Declare(_, declarators, _) = &statement.kind {
                found.extend(declarators.iter().map(|it| (&*it.name.text, false)));
            }
            statement.kind.walk(&mut |expr| {
                found.extend(
                    expr.reference().map(|it| (it.0, self.symbols.is_compound(HOST, expr))),
                );
            });
            for (name, is_function) in
                found.into_iter().filter(|it| names::successor(it.0).is_none())
            {
                let old = if is_function {
                    self.symbols.function_mode(HOST, name)
                } else {
                    self.symbols.mode_of(HOST, name)
                };
                if old != Mode::Real {
                    continue;
                }
                self.widened.insert(name.into(), mode);
                if !is_function {
                    let id = self.symbols.meet(HOST, name, statement.span);
                    self.symbols[id].declared = Some(mode);
                    self.types.insert(self.names.own(name), mode);
                }
            }
        }
    }

    /// The list that gives COMMON its old layout, if the old list would not.
    pub fn new_common(&mut self) -> Option<Vec<String>> {
        let mut members =
            reported(Sharing::of(&mut self.symbols), self.findings)?.blocks.swap_remove("")?;
        let statements = self.symbols.unit.bodies[HOST].statements.iter();
        let lists = statements
            .filter_map(|it| if let Kind::Common(list) = &it.kind { Some(list) } else { None });
        let old: Vec<_> = lists.flatten().map(|(_, member)| member).collect();
        let is_listed = |id: usize| old.iter().any(|it| it.name.text == self.symbols[id].name);
        members.sort_by_cached_key(|&(id, offset)| {
            (offset, !is_listed(id), Reverse(allocate::words(&self.symbols, id)))
        });
        let (mut list, mut end, mut is_same) = (Vec::new(), 0, true);
        for (id, offset) in members {
            if offset > end {
                let gap = self.names.like("GAP", &format!("gap {}", list.len()));
                list.push(format!("{gap}({})", offset - end));
                (end, is_same) = (offset, false);
            }
            if offset == end {
                let name = &self.symbols[id].name;
                is_same &= old.get(list.len()).is_some_and(|it| it.name.text == *name);
                let has_bounds =
                    old.iter().any(|it| it.name.text == *name && !it.bounds.is_empty());
                let declarator = allocate::declarator(&self.symbols[id]);
                list.push(
                    self.names.own(name) + if has_bounds { &declarator[name.len()..] } else { "" },
                );
                end += allocate::words(&self.symbols, id);
            }
        }
        (!is_same || list.len() < old.len()).then_some(list)
    }

    /// What takes the place of a COMMON statement. The first has the whole list.
    pub fn reordered_common(&mut self, list: Option<Vec<String>>) -> Vec<String> {
        self.change(
            "COMMON is put in a new order",
            "FORTRAN II put first whatever is in an EQUIVALENCE",
        );
        list.into_iter().map(|list| format!("COMMON {}", list.join(", "))).collect()
    }

    pub fn type_statements(&self) -> String {
        let statement = |mode| {
            let names: Vec<&str> =
                self.types.iter().filter(|it| *it.1 == mode).map(|it| &**it.0).collect();
            (!names.is_empty())
                .then(|| cards::punched(None, &format!("{mode} {}", names.join(", "))))
        };
        [Mode::Integer, Mode::Real, Mode::Double, Mode::Complex]
            .into_iter()
            .filter_map(statement)
            .collect()
    }

    pub fn data_statements(&self) -> String {
        let statement = |(digits, name)| cards::punched(None, &format!("DATA {name} /O{digits}/"));
        self.octals.iter().map(statement).collect()
    }
}
