//! A statement's way through its format.

use std::ops::Range;

use super::{Field, Format, GREATEST_COUNT, Number, Term};

/// More terms between two items than any page could need.
const LONGEST_IDLE: u32 = 100_000;

/// What a format asks for next.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Step {
    /// The next item of the list.
    Field(Field),
    /// These characters of the format's text.
    Text(Range<usize>),
    /// So many columns passed over.
    Skip(usize),
    /// A move to this column, counted from 1.
    Column(usize),
    /// A new line or card.
    NextRecord,
    /// The format has ended. If the list has not, [`Walk::restart`] comes next.
    End,
}

/// A place in a format. An error is a sentence about the format.
#[derive(Debug, Default)]
pub(crate) struct Walk {
    pub(crate) format: Format,
    /// A scale factor stays in force until the next, as in FORTRAN.
    pub(crate) keeps_scale: bool,
    variables: Vec<(String, i64)>,
    term: usize,
    /// How many more times the present term is used, once it has begun.
    uses_left: Option<usize>,
    /// The first term of each group in progress, and how many more rounds it makes.
    groups: Vec<(usize, usize)>,
    scale: i64,
    idle: u32,
    met_field: bool,
}

impl Walk {
    pub(crate) fn new(format: Format) -> Walk {
        Walk { format, ..Walk::default() }
    }

    /// Gives the present value of a variable that the format may name.
    pub(crate) fn set_variable(&mut self, name: &str, value: i64) {
        match self.variables.iter_mut().find(|variable| variable.0 == name) {
            Some(variable) => variable.1 = value,
            None => self.variables.push((name.into(), value)),
        }
    }

    pub(crate) fn step(&mut self) -> Result<Step, String> {
        self.advance().map_err(|complaint| self.format.complain(&complaint))
    }

    /// Goes back to the last outermost group, or to the start if there is none.
    pub(crate) fn restart(&mut self) -> Result<(), String> {
        if !std::mem::take(&mut self.met_field) {
            return Err(self.format.complain("has no field for the next item of the list"));
        }
        (self.term, self.uses_left) = (self.format.restart, None);
        Ok(())
    }

    fn advance(&mut self) -> Result<Step, String> {
        while self.idle < LONGEST_IDLE {
            self.idle += 1;
            if let Some(step) = self.visit()? {
                return Ok(step);
            }
        }
        Err(format!("goes through {LONGEST_IDLE} terms without a field for the list"))
    }

    fn visit(&mut self) -> Result<Option<Step>, String> {
        let (count, term) = &self.format.terms[self.term];
        let uses = self.uses_left.take().map_or_else(|| self.size(count), Ok)?;
        let step = match term {
            Term::End => return Ok(Some(Step::End)),
            Term::Bad(complaint) => return Err(complaint.clone()),
            &Term::Open(after) => {
                self.open(uses, after);
                return Ok(None);
            }
            Term::Close => {
                self.close();
                return Ok(None);
            }
            &Term::Scale(scale) => {
                self.scale = scale;
                None
            }
            _ if uses == 0 => None,
            Term::Field(field) => {
                let field = self.resolve(field)?;
                (self.scale, self.idle, self.met_field) = (field.scale, 0, true);
                Some(Step::Field(field))
            }
            Term::Text(range) => Some(Step::Text(range.clone())),
            Term::Skip(columns) => Some(Step::Skip(self.size(columns)?)),
            Term::Column(column) => Some(Step::Column(self.size(column)?)),
            Term::NextRecord => Some(Step::NextRecord),
        };
        match uses {
            0 | 1 => self.term += 1,
            _ => self.uses_left = Some(uses - 1),
        }
        Ok(step)
    }

    fn open(&mut self, rounds: usize, after: usize) {
        self.term = if rounds == 0 { after } else { self.term + 1 };
        if rounds > 0 {
            self.groups.push((self.term, rounds - 1));
        }
    }

    fn close(&mut self) {
        self.term += 1;
        if let Some((first, rounds @ 1..)) = self.groups.pop() {
            self.groups.push((first, rounds - 1));
            self.term = first;
        }
    }

    fn resolve(&self, field: &Field<Number, Option<Number>>) -> Result<Field, String> {
        let scale = match &field.scale {
            Some(scale) => self.value(scale, -GREATEST_COUNT)?,
            None if self.keeps_scale => self.scale,
            None => 0,
        };
        let (width, decimals) = (self.size(&field.width)?, self.size(&field.decimals)?);
        Ok(Field { letter: field.letter, modifiers: field.modifiers, width, decimals, scale })
    }

    fn size(&self, number: &Number) -> Result<usize, String> {
        self.value(number, 0).map(|value| value as usize)
    }

    fn value(&self, number: &Number, least: i64) -> Result<i64, String> {
        let name = match number {
            Number::Fixed(value) => return Ok(*value),
            Number::Variable(name) => &**name,
        };
        match self.variables.iter().find(|variable| variable.0 == name) {
            Some(&(_, value)) if (least..=GREATEST_COUNT).contains(&value) => Ok(value),
            Some((_, value)) => Err(format!(
                "needs {name} to be from {least} to {GREATEST_COUNT}, and it is {value}"
            )),
            None => Err(format!("names {name}, which is not a format variable")),
        }
    }
}
