//! The names of a program in FORTRAN V.

use std::collections::{HashMap, HashSet};

use crate::front::fortran::ast::{Kind, Mark, Unit};
use crate::front::fortran::symbols::HOST;
use crate::front::fortran::{Version, intrinsic};

const LONGEST: usize = 6;

/// What a lifted statement may call, beside the functions that take the old ones' places.
const INDICATORS: [&str; 5] = ["SLITE", "SLITET", "SSWTCH", "OVERFL", "DVCHK"];
const BOOLEAN: [&str; 5] = ["AND", "OR", "COMPL", "BOOL", "FLD"];

#[derive(Debug, Default)]
pub struct Names {
    /// Every name in the old program, and those that have been given out.
    taken: HashSet<String>,
    /// The names of the program's subprograms.
    routines: HashSet<String>,
    /// The library's names that the new program may use.
    reserved: HashSet<&'static str>,
    given: HashMap<String, String>,
}

/// The name in FORTRAN V of a built-in or library function.
pub fn successor(name: &str) -> Option<&'static str> {
    const CHANGED: [(&str, &str); 25] = [
        ("ABS", "ABS"),
        ("XABS", "IABS"),
        ("INT", "AINT"),
        ("XINT", "INT"),
        ("XFIX", "IFIX"),
        ("FLOAT", "FLOAT"),
        ("MOD", "AMOD"),
        ("XMOD", "MOD"),
        ("SIGN", "SIGN"),
        ("XSIGN", "ISIGN"),
        ("DIM", "DIM"),
        ("XDIM", "IDIM"),
        ("MAX0", "AMAX0"),
        ("XMAX0", "MAX0"),
        ("MAX1", "AMAX1"),
        ("XMAX1", "MAX1"),
        ("MIN0", "AMIN0"),
        ("XMIN0", "MIN0"),
        ("MIN1", "AMIN1"),
        ("XMIN1", "MIN1"),
        ("LOG", "ALOG"),
        ("LOG10", "ALOG10"),
        ("SQRT", "SQRT"),
        ("EXP", "EXP"),
        ("ATAN", "ATAN"),
    ];
    let stem = name.strip_suffix('F').filter(|_| intrinsic::named(name, Version::Two).is_some())?;
    let changed = CHANGED.iter().find(|it| it.0 == stem).map(|it| it.1);
    changed.or(["SIN", "COS", "TANH"].into_iter().find(|&it| it == stem))
}

impl Names {
    pub fn of(units: &[Unit]) -> Names {
        let mut names = Names::default();
        names.reserved.insert("ABS");
        for statement in units.iter().flat_map(|unit| &unit.bodies[HOST].statements) {
            let declared: Vec<_> = match &statement.kind {
                Kind::Heading(_, heading) => {
                    names.routines.insert(heading.name.text.clone());
                    heading.dummies.iter().chain([&heading.name]).collect()
                }
                Kind::Declare(_, declarators, _) => declarators.iter().map(|it| &it.name).collect(),
                Kind::Common(members) => members.iter().map(|it| &it.1.name).collect(),
                Kind::External(routines) => routines.iter().collect(),
                Kind::Call(name, _) => vec![name],
                _ => Vec::new(),
            };
            let mut all: Vec<&str> = declared.into_iter().map(|name| &*name.text).collect();
            statement.kind.walk(&mut |expr| all.extend(expr.reference().map(|it| it.0)));
            match &statement.kind {
                Kind::Equivalence(lists) => {
                    all.extend(lists.iter().flatten().filter_map(|it| Some(it.reference()?.0)))
                }
                Kind::Test(..) | Kind::SenseLight(_) => names.reserved.extend(INDICATORS),
                _ if statement.mark == Mark::Boolean => names.reserved.extend(BOOLEAN),
                _ => {}
            }
            names.reserved.extend(all.iter().filter_map(|name| successor(name)));
            names.taken.extend(all.into_iter().map(String::from));
        }
        names
    }

    pub fn is_routine(&self, name: &str) -> bool {
        self.routines.contains(name)
    }

    /// A name of the program's own, which is changed if the library's function of that name is needed.
    pub fn own(&mut self, name: &str) -> String {
        if self.reserved.contains(name) { self.like(name, name) } else { name.into() }
    }

    /// A name that the old program does not have, as like `wanted` as can be. It is the same each
    /// time that it is asked for with one `key`.
    pub fn like(&mut self, wanted: &str, key: &str) -> String {
        if let Some(given) = self.given.get(key) {
            return given.clone();
        }
        let numbered = (0..).map(|number: usize| {
            let suffix = if number == 0 { String::new() } else { number.to_string() };
            wanted
                .chars()
                .take(LONGEST.saturating_sub(suffix.len()).max(1))
                .chain(suffix.chars())
                .collect()
        });
        let is_free = |name: &String| {
            !self.taken.contains(name)
                && !self.reserved.contains(&**name)
                && intrinsic::named(name, Version::Five).is_none()
        };
        let name: String = numbered.into_iter().find(is_free).unwrap_or_default();
        self.taken.insert(name.clone());
        self.given.insert(key.into(), name.clone());
        name
    }
}
