//! The first values that DATA gives to variables.

use std::collections::BTreeMap;

use super::Version;
use super::allocate::{self, position, storable, title};
use super::ast::{DataSet, Expr, Item, Kind, Mode, Range};
use super::slip::{Fallible, counted, reported, slip};
use super::symbols::Symbols;
use super::typed::{self, floating, negation_of};
use crate::diagnostic::Findings;
use crate::ir::{Const, Preset, Program, Role, Type, VarId};
use crate::source::Span;

/// The most steps in the lists of one unit: four times the words that an 1108 could have.
const MOST: usize = 1 << 20;

/// A value that is repeated this often is written once.
const LONG_RUN: usize = 16;

pub fn preset(symbols: &mut Symbols, program: &mut Program, findings: &mut Findings) {
    let unit = symbols.unit;
    let mut setter = Setter { symbols, program, body: 0, steps: 0, values: BTreeMap::new() };
    for (number, body) in unit.bodies.iter().enumerate() {
        setter.body = number;
        for statement in &body.statements {
            if let Kind::Data(sets) | Kind::Declare(_, _, sets) = &statement.kind {
                sets.iter().for_each(|set| _ = reported(setter.set(set, findings), findings));
            }
        }
    }
    for (variable, values) in setter.values {
        setter.program.variables[variable].presets = runs(values.into_iter().collect());
    }
}

struct Setter<'s, 'a> {
    symbols: &'s mut Symbols<'a>,
    program: &'s mut Program,
    body: usize,
    steps: usize,
    values: BTreeMap<VarId, BTreeMap<u32, Const>>,
}

/// A symbol, and the place of one of its elements.
type Element = (usize, u32);

impl Setter<'_, '_> {
    fn set(&mut self, set: &DataSet, findings: &mut Findings) -> Fallible {
        let mut elements = Vec::new();
        self.list(&set.items, &mut Vec::new(), &mut elements)?;
        let mut elements = elements.into_iter();
        for (count, value) in &set.values {
            let (constant, mode) = signed(value)?;
            for _ in 0..*count {
                let mut words = match &constant {
                    Const::Text(text) => typed::words(text).into_iter(),
                    other => vec![other.clone()].into_iter(),
                };
                while let Some(word) = words.next() {
                    let Some(element) = elements.next() else {
                        return slip(value.span, "the list has no variable left for this value");
                    };
                    self.store(element, (word, mode), &mut words, value.span)?;
                }
            }
        }
        if let Some(&(id, _)) = elements.as_slice().first() {
            let (left, name) = (counted(elements.len(), "element"), &self.symbols[id].name);
            findings
                .warning(set.span, format!("the values run out in {name}, and leave {left} zero"));
        }
        Ok(())
    }

    fn store(
        &mut self,
        (id, index): Element,
        (constant, mode): (Const, Mode),
        rest: &mut impl Iterator<Item = Const>,
        span: Span,
    ) -> Fallible {
        let wanted = self.symbols.mode(id);
        let variable = allocate::variable(self.symbols, id, self.program);
        if mode == Mode::Typeless && wanted.is_wide() {
            let filler =
                if let Const::Text(_) = constant { Const::Text(" ".into()) } else { Const::Int(0) };
            let words = [constant, rest.next().unwrap_or(filler)];
            let view = self.words_of(variable);
            self.values.entry(view).or_default().extend((2 * index..).zip(words));
            return Ok(());
        }
        let Some(value) = converted(constant, mode, wanted) else {
            let name = &self.symbols[id].name;
            return slip(
                span,
                format!("{name} is {wanted}, and cannot be given this {mode} value"),
            );
        };
        self.values.entry(variable).or_default().insert(index, value);
        Ok(())
    }

    /// A view of a variable of two-word elements, by which it can be given text.
    fn words_of(&mut self, wide: VarId) -> VarId {
        let own = self.program.variables[wide].clone();
        let name = format!("words of {}", own.name);
        let is_view = |it: &&VarId| {
            (&self.program.variables[**it].name, self.program.variables[**it].role)
                == (&name, own.role)
        };
        if let Some(&view) = self.values.keys().find(is_view) {
            return view;
        }
        if let Role::Static { area, .. } = own.role {
            self.program.areas[area].overlaid = true;
        }
        let view = self.program.variable(&own.scope, &name, Type::Int, own.role);
        self.program.variables[view].length = Some(2 * own.length.unwrap_or(1));
        view
    }

    /// Adds the elements of a list, for these values of the indices of its implied DOs.
    fn list<'i>(
        &mut self,
        items: &'i [Item],
        indices: &mut Vec<(Option<&'i str>, i64)>,
        elements: &mut Vec<Element>,
    ) -> Fallible {
        for item in items {
            let value = |expr: &Expr| {
                let index =
                    |name: &str| indices.iter().rfind(|it| it.0 == Some(name)).map(|it| it.1);
                let unknown =
                    || slip(expr.span, "in DATA this must be a constant or a loop's index");
                expr.evaluate(&index).map_or_else(unknown, Ok)
            };
            match item {
                Item::Single(expr) => {
                    let Some((name, subscripts)) = expr.reference() else {
                        return slip(expr.span, "a variable should come here");
                    };
                    let subscripts: Vec<i64> =
                        subscripts.iter().map(value).collect::<Fallible<_>>()?;
                    let id = storable(self.symbols, self.body, name, expr.span)?;
                    let places = self.places(id, &subscripts, expr.span)?;
                    self.count(places.len(), expr.span)?;
                    elements.extend(places.map(|place| (id, place)));
                }
                Item::Loop(items, range) => {
                    let Range { index, first, last, step } = &**range;
                    let (first, last) = (value(first)?, value(last)?);
                    let step = step.as_ref().map_or(Ok(1), value)?;
                    let Some(rounds) = (last - first).checked_div(step) else {
                        return slip(index.span, "the step of this loop is zero");
                    };
                    for round in 0..=rounds.max(0) {
                        indices.push((index.name(), first + round * step));
                        self.list(items, indices, elements)?;
                        indices.pop();
                    }
                }
            }
        }
        Ok(())
    }

    fn places(&self, id: usize, subscripts: &[i64], span: Span) -> Fallible<std::ops::Range<u32>> {
        let symbol = &self.symbols[id];
        match allocate::length(symbol) {
            length if subscripts.is_empty() => Ok(0..length.unwrap_or(1)),
            None => slip(span, format!("{} has no dimensions", symbol.name)),
            Some(length) => match u32::try_from(position(symbol, subscripts, span)?) {
                Ok(place) if place < length => Ok(place..place + 1),
                _ => slip(span, format!("this element lies outside {}", title(symbol))),
            },
        }
    }

    fn count(&mut self, steps: usize, span: Span) -> Fallible {
        self.steps += steps;
        if self.steps > MOST {
            return slip(span, format!("DATA may give a program unit at most {MOST} values"));
        }
        Ok(())
    }
}

fn signed(value: &Expr) -> Fallible<(Const, Mode)> {
    let magnitude = negation_of(value);
    let Some((constant, mode)) = typed::constant(magnitude.unwrap_or(value), Version::Five)? else {
        return slip(value.span, "a constant should come here");
    };
    let minus = |digits: String| digits.strip_prefix('-').map_or(format!("-{digits}"), Into::into);
    let constant = match constant {
        _ if magnitude.is_none() => constant,
        Const::Int(value) => Const::Int(-value),
        Const::Real(digits) => Const::Real(minus(digits)),
        Const::Wide(name, parts) => Const::Wide(name, parts.into_iter().map(minus).collect()),
        Const::Octal(bits) => Const::Octal(bits ^ ((1 << 36) - 1)),
        _ => return slip(value.span, "only a number can have a sign"),
    };
    Ok((constant, mode))
}

/// A number keeps its digits in whatever mode it is given to.
fn converted(constant: Const, from: Mode, to: Mode) -> Option<Const> {
    let digits = match constant {
        _ if from.ty() == to.ty() => return Some(constant),
        Const::Text(_) if to == Mode::Logical => return None,
        _ if from == Mode::Typeless => return Some(Const::Recast(to.ty(), constant.into())),
        Const::Int(value) => format!("{value}."),
        Const::Real(digits) => digits,
        Const::Wide(_, mut parts) if from == Mode::Double => parts.remove(0),
        _ => return None,
    };
    match to {
        Mode::Logical => None,
        Mode::Integer => {
            let value =
                digits.parse::<f64>().ok().filter(|value| value.abs() < (1_i64 << 35) as f64);
            value.map(|value| Const::Int(value as i64))
        }
        Mode::Double => Some(floating(digits, to)),
        _ => relict_runtime::fortran5::literal::real(&digits).map(|_| floating(digits, to)),
    }
}

/// Consecutive elements together. A long run of one value stands alone, or not at all if it is zero.
fn runs(values: Vec<(u32, Const)>) -> Vec<Preset> {
    let is_zero = |value: &Const| match value {
        Const::Real(digits) => digits.bytes().all(|byte| matches!(byte, b'0' | b'.')),
        other => matches!(other, Const::Int(0) | Const::Bool(false)),
    };
    let mut presets: Vec<Preset> = Vec::new();
    let mut follows_long = false;
    for run in values.chunk_by(|one, next| one.0 + 1 == next.0 && one.1 == next.1) {
        let (first, is_long) = (run[0].0, run.len() >= LONG_RUN);
        let values = run.iter().map(|(_, value)| value.clone());
        match presets.last_mut() {
            _ if is_long && is_zero(&run[0].1) => {}
            Some(last)
                if !is_long && !follows_long && last.first + last.values.len() as u32 == first =>
            {
                last.values.extend(values)
            }
            _ => presets.push(Preset { first, values: values.collect() }),
        }
        follows_long = is_long;
    }
    presets
}
