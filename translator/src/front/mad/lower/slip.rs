//! Calls of SLIP's primitives.

use super::Lowering;
use super::call::{Actual, Unsuited};
use crate::front::mad::library::{LIBRARY, NEWBOT};
use crate::ir::{Arg, Builtin, Expr, Pass, Place, Type};

impl Lowering<'_> {
    pub fn primitive_arguments(&mut self, builtin: &Builtin, actuals: &[Actual]) -> Vec<Arg> {
        match builtin.params {
            [Pass::Address | Pass::Read] => vec![Arg::Place(self.word_of(&actuals[0]))],
            params => self.words(actuals, params.iter().map(|_| Type::Int)),
        }
    }

    /// Calls a primitive whose value replaces its last argument.
    pub fn update(
        &mut self,
        builtin: &'static Builtin,
        actuals: &[Actual],
        mode: Option<Type>,
    ) -> Option<Expr> {
        let value = Expr::builtin(builtin, self.primitive_arguments(builtin, actuals));
        let value = self.hold(builtin.name, value);
        if let Arg::Place(place) = &actuals[builtin.params.len() - 1].arg {
            let own = self.program.variables[place.variable].ty;
            self.code.assign(place.clone(), self.reinterpret(value.clone(), own));
        }
        mode.map(|mode| self.reinterpret(value, mode))
    }

    /// MANY. gives the list, and takes each datum as it is when its turn comes.
    pub fn many(
        &mut self,
        list: &Actual,
        data: &[Actual],
        mode: Option<Type>,
    ) -> Result<Option<Expr>, Unsuited> {
        let newbot = self.context.linker.resolve(self.symbols, NEWBOT);
        let newbot = newbot.ok_or_else(|| Unsuited(format!("MANY. needs {NEWBOT}.")))?;
        let list = self.hold("list", list.value());
        for datum in data {
            let actuals = [datum.value(), list.clone()].map(|word| Actual::new(word.into()));
            self.call_function(newbot, &actuals, None)?;
        }
        Ok(mode.map(|mode| self.reinterpret(list, mode)))
    }

    /// The address at which free storage ends. Every module has its storage by now.
    pub fn start_of_common(&self) -> Arg {
        let common = self.program.areas.iter().filter(|area| area.at_top);
        let size: i64 = common.map(|area| i64::from(area.size)).sum();
        Expr::int(i64::from(LIBRARY.core.1) + 1 - size).into()
    }

    /// The word that an argument is in. A computed one is put in a word of its own.
    fn word_of(&mut self, actual: &Actual) -> Place {
        if let Arg::Place(place) = &actual.arg {
            return place.clone();
        }
        let mode = self.mode(&actual.value());
        let word = self.program.plain(&self.code.routine.name, "argument", mode, None);
        self.code.assign(word, actual.value());
        word.into()
    }
}
