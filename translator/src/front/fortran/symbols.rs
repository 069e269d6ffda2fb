//! What each name of a unit stands for.
//!
//! An internal subprogram has its dummies and what it declares to itself. All else is the host's.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use super::ast::{
    BodyKind, Declarator, Expr, ExprKind, Kind, LABEL_DUMMY, Mark, Mode, Name, Statement, Unit,
};
use super::slip::{Fallible, reported, slip, slip_with_help};
use super::{Version, intrinsic};
use crate::diagnostic::Findings;
use crate::ir::VarId;
use crate::source::Span;

/// The number of the main program or subprogram among the bodies of its unit.
pub const HOST: usize = 0;

/// Each gets its own copy of the statements that it can reach.
const MOST_ENTRIES: usize = 100;

#[derive(Debug)]
pub struct Symbols<'a> {
    pub unit: &'a Unit,
    pub version: Version,
    pub all: Vec<Symbol<'a>>,
    scopes: Vec<HashMap<String, usize>>,
    implicit: [Mode; 26],
}

#[derive(Debug, Clone)]
pub struct Symbol<'a> {
    pub name: String,
    pub span: Span,
    /// The body that it belongs to.
    pub body: usize,
    pub class: Class<'a>,
    pub declared: Option<Mode>,
    pub bounds: &'a [Expr],
    pub is_dummy: bool,
    pub variable: Option<VarId>,
}

#[derive(Debug, Clone, Copy)]
pub enum Class<'a> {
    Variable,
    /// The value of the function that is being defined.
    Result,
    /// A routine's name, or a dummy that stands for one.
    External,
    /// A statement function.
    Formula(&'a Statement),
    Define {
        dummies: &'a [Expr],
        body: &'a Expr,
    },
    Namelist(&'a [Name]),
}

impl<'a> Symbols<'a> {
    pub fn declare(unit: &'a Unit, version: Version, findings: &mut Findings) -> Symbols<'a> {
        let is_integer = |letter| (b'I'..=b'N').contains(&(b'A' + letter as u8));
        let implicit =
            std::array::from_fn(|it| if is_integer(it) { Mode::Integer } else { Mode::Real });
        let scopes = vec![HashMap::new(); unit.bodies.len()];
        let mut symbols = Symbols { unit, version, all: Vec::new(), scopes, implicit };
        for (number, body) in unit.bodies.iter().enumerate() {
            reported(symbols.declare_headings(number), findings);
            for statement in &body.statements {
                reported(symbols.obey(number, &statement.kind, findings), findings);
            }
            for statement in body.statements.iter().filter(|it| it.kind.is_executable()) {
                if reported(symbols.take_formula(number, statement), findings) == Some(false) {
                    break;
                }
            }
            body.statements.iter().for_each(|it| symbols.find_called_dummies(number, it));
        }
        symbols
    }

    pub fn find(&self, body: usize, name: &str) -> Option<usize> {
        self.scopes[body].get(name).or_else(|| self.scopes[HOST].get(name)).copied()
    }

    pub fn get(&self, body: usize, name: &str) -> Option<&Symbol<'a>> {
        self.find(body, name).map(|id| &self.all[id])
    }

    /// The symbol for a name, which is a variable of the host's if it is new.
    pub fn meet(&mut self, body: usize, name: &str, span: Span) -> usize {
        self.find(body, name).unwrap_or_else(|| self.own(HOST, name, span))
    }

    pub fn mode(&self, id: usize) -> Mode {
        self.mode_of(self.all[id].body, &self.all[id].name)
    }

    /// The mode of a variable, or of a function whose name is like a variable's.
    pub fn mode_of(&self, body: usize, name: &str) -> Mode {
        let letter = name.bytes().next().map_or(0, |first| first.wrapping_sub(b'A'));
        let implicit = self.implicit.get(usize::from(letter)).copied().unwrap_or(Mode::Real);
        self.get(body, name).and_then(|symbol| symbol.declared).unwrap_or(implicit)
    }

    pub fn function_mode(&self, body: usize, name: &str) -> Mode {
        match self.without_f(name) {
            Some(stem) if stem.starts_with('X') => Mode::Integer,
            Some(_) => Mode::Real,
            None => self.mode_of(body, name),
        }
    }

    /// In FORTRAN II, the rest of a name of four or more characters that ends in F.
    pub fn without_f<'n>(&self, name: &'n str) -> Option<&'n str> {
        name.strip_suffix('F').filter(|stem| self.version == Version::Two && stem.len() >= 3)
    }

    /// The dummy that a reference to a function calls. In FORTRAN II it may have gained an F.
    pub fn called_dummy(&self, body: usize, name: &str) -> Option<usize> {
        let id = self.find(body, name).or_else(|| self.find(body, self.without_f(name)?))?;
        Some(id).filter(|&id| self.all[id].is_dummy && self.all[id].bounds.is_empty())
    }

    /// Whether an operand is anything but a variable, an element or a constant.
    pub fn is_compound(&self, body: usize, operand: &Expr) -> bool {
        match &operand.kind {
            ExprKind::Apply(name, _) => {
                self.get(body, &name.text).is_none_or(|it| it.bounds.is_empty())
            }
            ExprKind::Brackets(_)
            | ExprKind::Sum(_)
            | ExprKind::Product(_)
            | ExprKind::Power(..) => true,
            _ => false,
        }
    }

    fn own(&mut self, body: usize, name: &str, span: Span) -> usize {
        *self.scopes[body].entry(name.into()).or_insert_with(|| {
            self.all.push(Symbol {
                name: name.into(),
                span,
                body,
                class: Class::Variable,
                declared: None,
                bounds: &[],
                is_dummy: false,
                variable: None,
            });
            self.all.len() - 1
        })
    }

    fn declare_headings(&mut self, number: usize) -> Fallible {
        let body = &self.unit.bodies[number];
        for (entry, heading) in body.headings().enumerate() {
            if entry > 0 && matches!(body.kind, BodyKind::Main | BodyKind::BlockData) {
                return slip(
                    heading.name.span,
                    "only a SUBROUTINE or a FUNCTION can have an ENTRY",
                );
            }
            if entry > MOST_ENTRIES {
                return slip(
                    heading.name.span,
                    format!("a subprogram may have {MOST_ENTRIES} entries"),
                );
            }
            if let BodyKind::Function(mode) = body.kind {
                let inherited = self.get(HOST, &heading.name.text).and_then(|it| it.declared);
                let id = self.classify(number, &heading.name, Class::Result)?;
                self.all[id].declared = mode.filter(|_| entry == 0).or(inherited);
            }
            for (position, Name { text, span }) in heading.dummies.iter().enumerate() {
                if text == LABEL_DUMMY {
                    continue;
                }
                let id = self.own(number, text, *span);
                let is_repeated = heading.dummies[..position].iter().any(|it| it.text == *text);
                if is_repeated || matches!(self.all[id].class, Class::Result) {
                    return slip(*span, format!("{text} stands twice in the heading"));
                }
                self.all[id].is_dummy = true;
            }
        }
        Ok(())
    }

    fn obey(&mut self, body: usize, kind: &'a Kind, findings: &mut Findings) -> Fallible {
        match kind {
            Kind::Declare(mode, declarators, _) => {
                for declarator in declarators {
                    let Name { text, span } = &declarator.name;
                    if mode.is_none() && declarator.bounds.is_empty() {
                        return slip(*span, format!("{text} needs its dimensions in parentheses"));
                    }
                    let id = self.dimension(body, declarator, findings)?;
                    match (self.all[id].declared, *mode) {
                        (Some(old), Some(new)) if old != new => {
                            return slip(*span, format!("{text} is already {old}"));
                        }
                        (old, new) => self.all[id].declared = new.or(old),
                    }
                }
            }
            Kind::Common(members) => {
                for (_, declarator) in members {
                    self.dimension(body, declarator, findings)?;
                }
            }
            Kind::External(names) => names
                .iter()
                .try_for_each(|it| self.classify(body, it, Class::External).map(drop))?,
            Kind::Implicit(rules) => {
                for (mode, letters) in rules {
                    letters.clone().for_each(|it| self.implicit[usize::from(it - b'A')] = *mode);
                }
            }
            Kind::Namelist(groups) => {
                for (name, members) in groups {
                    self.classify(body, name, Class::Namelist(members))?;
                }
            }
            Kind::Define(definitions) => {
                for (defined, text) in definitions {
                    let Some((name, dummies)) = definition(defined) else {
                        return slip(defined.span, "DEFINE takes a name, and any dummies' names");
                    };
                    let name = Name { text: name.into(), span: defined.span };
                    self.classify(body, &name, Class::Define { dummies, body: text })?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn dimension(
        &mut self,
        body: usize,
        it: &'a Declarator,
        findings: &mut Findings,
    ) -> Fallible<usize> {
        let Name { text, span } = &it.name;
        let id = self.own(body, text, *span);
        if it.bounds.is_empty() {
            return Ok(id);
        }
        let most = if self.version == Version::Two { 3 } else { 7 };
        if it.bounds.len() > most {
            return slip(
                *span,
                format!("an array of {} has at most {most} dimensions", self.version),
            );
        } else if !self.all[id].bounds.is_empty() {
            return slip(*span, format!("{text} has its dimensions already"));
        } else if !matches!(self.all[id].class, Class::Variable) {
            return slip(*span, format!("{text} is {}, not an array", self.all[id].class.noun()));
        } else if self.without_f(text).is_some() {
            let message = format!("the 704's compiler took {text} for a function, as it ends in F");
            if intrinsic::named(text, self.version).is_some() {
                return slip_with_help(*span, message, "give the array another name");
            }
            findings.warning(*span, message).help("here it is an array");
        }
        self.all[id].bounds = &it.bounds;
        Ok(id)
    }

    fn classify(&mut self, body: usize, name: &Name, class: Class<'a>) -> Fallible<usize> {
        let id = self.own(body, &name.text, name.span);
        let symbol = &mut self.all[id];
        let already = match (symbol.class, class) {
            _ if !symbol.bounds.is_empty() => "an array",
            (Class::Variable | Class::External, Class::External) => "",
            (Class::Variable, _) if symbol.is_dummy => "a dummy",
            (Class::Variable, _) => "",
            (other, _) => other.noun(),
        };
        if !already.is_empty() {
            return slip(name.span, format!("{} is already {already}", name.text));
        }
        symbol.class = class;
        Ok(id)
    }

    /// Takes a statement that looks like an assignment for a statement function, if it is one.
    fn take_formula(&mut self, body: usize, statement: &'a Statement) -> Fallible<bool> {
        let Kind::Assign(target @ Expr { kind: ExprKind::Apply(name, _), .. }, _) = &statement.kind
        else {
            return Ok(false);
        };
        let is_taken = self.get(body, &name.text).is_some_and(|symbol| {
            !symbol.bounds.is_empty()
                || symbol.is_dummy
                || matches!(symbol.class, Class::Define { .. })
        });
        let is_well_named = match self.version {
            Version::Two => self.without_f(&name.text).is_some(),
            Version::Five => name.text != "FLD" && statement.mark == Mark::None,
        };
        if is_taken || !is_well_named || definition(target).is_none() {
            return Ok(false);
        }
        self.classify(body, name, Class::Formula(statement)).map(|_| true)
    }

    fn find_called_dummies(&mut self, body: usize, statement: &'a Statement) {
        let mut called = Vec::new();
        if let Kind::Call(name, _) = statement.action() {
            called.extend(self.called_dummy(body, &name.text));
        }
        statement.kind.walk(&mut |expr| {
            if let ExprKind::Apply(name, _) = &expr.kind
                && intrinsic::named(&name.text, Version::Two)
                    .is_none_or(|_| self.version == Version::Five)
            {
                called.extend(self.called_dummy(body, &name.text));
            }
        });
        called.into_iter().for_each(|id| self.all[id].class = Class::External);
    }
}

/// The name and the dummies on the left of a definition.
pub fn definition(defined: &Expr) -> Option<(&str, &[Expr])> {
    defined.reference().filter(|(_, dummies)| dummies.iter().all(|dummy| dummy.name().is_some()))
}

impl Class<'_> {
    pub fn noun(self) -> &'static str {
        match self {
            Class::Variable => "a variable",
            Class::Result => "the function's value",
            Class::External => "a routine",
            Class::Formula(_) => "a statement function",
            Class::Define { .. } => "a DEFINE",
            Class::Namelist(_) => "a NAMELIST",
        }
    }

    pub fn has_storage(self) -> bool {
        matches!(self, Class::Variable | Class::Result)
    }
}

impl<'a> Index<usize> for Symbols<'a> {
    type Output = Symbol<'a>;

    fn index(&self, id: usize) -> &Symbol<'a> {
        &self.all[id]
    }
}

impl IndexMut<usize> for Symbols<'_> {
    fn index_mut(&mut self, id: usize) -> &mut Self::Output {
        &mut self.all[id]
    }
}
