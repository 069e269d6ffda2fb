//! Run-time faults: labels 0 and 100, late overflow and the post-mortem (4.8).

use std::collections::VecDeque;

use super::Io;
use super::output::{begins_line, ends_line};
use super::style::{Number, styled};
use crate::flow::{Cause, Failure, Label, Result, Stop, Subscript, Value};
use crate::machine::icl1900::{Int, OVERFLOW, Real};

/// How many trace entries a post-mortem shows (4.12).
const REMEMBERED: usize = 50;

#[derive(Debug, Default)]
pub(super) struct Faults {
    /// The fault that is being dealt with.
    caught: Option<Box<Failure>>,
    /// The number of a `FAULT` instruction that is on its way.
    private: Option<i64>,
    /// What the last fault that went to a label puts in T′.
    indication: i64,
    /// The line of an overflow that has not been reported.
    overflow: Option<u32>,
    trace: VecDeque<&'static str>,
    post_mortem: Vec<String>,
}

impl Faults {
    pub fn remember(&mut self, item: &'static str) {
        if self.trace.len() == REMEMBERED {
            self.trace.pop_front();
        }
        self.trace.push_back(item);
    }

    fn resume(&mut self) -> Stop {
        self.caught.take().map_or(Stop::End, Stop::Fault)
    }
}

impl Io<'_> {
    /// `FAULT`.
    pub fn fault(&mut self, number: impl Subscript) -> Result {
        let number = *self.faults.private.insert(number.index()?);
        let message = format!("the program obeyed FAULT {number}");
        Err(u32::try_from(number).map_or(Stop::fault(&message), |n| Stop::numbered(n, &message)))
    }

    /// The value for an assignment on `line` whose overflow is to be found late, as on the machine:
    /// at the next input, output, function, or change of routine or chapter (4.8.1).
    #[inline]
    pub fn unchecked(
        &mut self,
        x: impl Value<Stored = Real>,
        line: impl Into<i64>,
    ) -> Result<Real> {
        match x.settle() {
            Err(Cause::Numbered(34, _)) => {
                self.faults.overflow.get_or_insert(line.into() as u32);
                Ok(Real::OVERFLOWED)
            }
            other => Ok(other?),
        }
    }

    /// Reports an overflow that [`unchecked`](Self::unchecked) let pass.
    #[inline]
    pub fn test_overflow(&mut self) -> Result {
        self.faults.overflow.take().map_or(Ok(()), |line| Err(Stop::from(OVERFLOW).on(line)))
    }

    /// Whether `stop` is a fault of the program, which is then kept for one of the next three.
    pub fn recovers(&mut self, stop: &Stop) -> bool {
        self.faults.caught = match stop {
            Stop::Fault(failure) if !failure.host => Some(failure.clone()),
            _ => None,
        };
        self.faults.overflow = None;
        self.faults.caught.is_some()
    }

    /// Where the fault goes in a chapter with these labels 0 and 100. One that the chapter lacks
    /// is the default label. A fault that goes to neither is raised again.
    pub fn trap(&mut self, label_0: Label, label_100: Label) -> Result<Label> {
        let number = self.faults.caught.as_ref().and_then(|failure| failure.number);
        let (label, indication) = match (self.faults.private.take(), number) {
            (Some(number), _) => (label_100, number),
            (None, Some(32)) => (label_0, self.terminator.into()),
            (None, Some(number @ 33..=37)) => (label_100, number.into()),
            _ => (Label::default(), 0),
        };
        if label == Label::default() || self.levels.is_in_called_chapter() {
            return Err(self.faults.resume());
        }
        self.faults.indication = indication;
        Ok(label)
    }

    /// What the last [`trap`](Self::trap) puts in T′.
    pub fn indication(&mut self) -> Int {
        Int::wrapping(self.faults.indication)
    }

    /// Adds an index or a variable to the post-mortem. One that overflowed shows as asterisks.
    pub fn show<N: Number>(&mut self, name: &str, value: impl Value<Stored = N>) -> &mut Self {
        let text = value.settle().map_or(" *****".into(), |value| styled(value, N::STYLE));
        self.faults.post_mortem.push(format!("{name:2} ={text}"));
        self
    }

    /// Prints the post-mortem on the console, and raises the fault again.
    pub fn post_mortem(&mut self) -> Result {
        self.end_lines();
        let mut lines = std::mem::take(&mut self.faults.post_mortem);
        let mut traced = String::new();
        for &item in &self.faults.trace {
            traced.push(if begins_line(item) { '\n' } else { ' ' });
            traced.push_str(item);
            traced.extend(ends_line(item).then_some('\n'));
        }
        lines.extend(traced.lines().map(|line| line.trim().into()));
        for line in lines.iter().filter(|line| !line.is_empty()) {
            self.devices.console_line(line)?;
        }
        Err(self.faults.resume())
    }
}
