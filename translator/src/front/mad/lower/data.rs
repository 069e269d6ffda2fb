//! READ DATA (MAD manual, 5.1.1), which finds a variable by the name on a card.

use super::Lowering;
use crate::front::mad::keyword::Keyword;
use crate::front::mad::library::{
    NEXT_DATUM, READ_AND_PRINT_DATA, READ_DATA, STORE_DATUM, UNKNOWN_DATUM,
};
use crate::ir::{Arg, Call, Const, Exit, Type};

impl Lowering<'_> {
    /// A module with several such statements has one routine for them all.
    pub fn read_data(&mut self, keyword: Keyword) {
        self.call_library(
            if keyword == Keyword::ReadData { &READ_DATA } else { &READ_AND_PRINT_DATA },
            [],
        );
        if self.symbols.survey.data_reads == 1 {
            return self.store_data();
        }
        let known = self.helpers.data_reader;
        let routine =
            known.unwrap_or_else(|| self.helper("store data", Vec::new(), None, Self::store_data));
        self.helpers.data_reader = Some(routine);
        self.code.call(Call::routine(routine, Vec::new(), None));
    }

    fn store_data(&mut self) {
        let [next, unknown, end] =
            [self.code.labelled("data"), self.code.block(), self.code.block()];
        let mut cases = Vec::new();
        self.code.exit(Exit::Goto(next));
        for (name, variable) in self.symbols.variables.clone() {
            if matches!(self.program.variables[variable].ty, Type::Int | Type::Real | Type::Bool) {
                let case = self.code.block();
                self.code.resume(case);
                self.call_library(
                    &STORE_DATUM,
                    [Arg::Place(variable.into()), self.standard_dimensions(variable)],
                );
                self.code.exit(Exit::Goto(next));
                cases.push((Const::Str(name), case));
            }
        }
        cases.push((Const::Str(String::new()), end));
        self.code.resume(next);
        if let Some(name) = self.make_call(Call::builtin(&NEXT_DATUM, Vec::new())) {
            self.code.exit_to(Exit::Switch { on: name, cases, default: unknown }, unknown);
        }
        self.call_library(&UNKNOWN_DATUM, []);
        self.code.exit_to(Exit::Goto(next), end);
    }
}
