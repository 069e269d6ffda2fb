//! The items of an input or output list (5.3).

use super::mode::Mode;
use super::results::{Matrix, NAMELESS, Results, element_name};
use super::statements::{Statement, misplaced};
use super::unit::Units;
use super::{Attempt, Dialect, Io};
use crate::flow::{Cause, Stop, Subscript, Value};
use crate::machine::ibm7090::{Int, Word};
use crate::storage::{Vector, VectorMut};

/// 32 times the words in core. Under `--storage core` no array's end stops a wild block.
const LONGEST_BLOCK: u64 = 1 << 20;

impl Io<'_> {
    /// Gives the present value of a FORMAT VARIABLE.
    pub fn variable(&mut self, name: &str, value: impl Value<Stored = Int>) -> &mut Self {
        self.step(|statement, _| {
            let value = value.settle()?.into();
            match statement {
                Statement::Write(write) => write.walk.set_variable(name, value),
                Statement::Read(read) => read.walk.set_variable(name, value),
                _ => {}
            }
            Ok(())
        })
    }

    /// Writes a value.
    pub fn put(&mut self, value: impl Value<Stored: Into<Word>>) -> &mut Self {
        self.step(|statement, units| statement.put(value.settle()?.into(), units))
    }

    /// Writes the elements `from` to `to` of an array.
    pub fn put_block(
        &mut self,
        from: impl Subscript,
        to: impl Subscript,
        array: impl Vector<Item: Into<Word>>,
    ) -> &mut Self {
        self.step(|statement, units| {
            let mut block = statement.block(from.index()?, to.index()?, units)?;
            block.try_for_each(|index| statement.put(array.load(index)?.into(), units))
        })
    }

    /// Reads a variable.
    pub fn get(&mut self, variable: impl VectorMut<Item: From<Word>>) -> &mut Self {
        self.get_at(0, variable)
    }

    /// Reads the element `index` of an array.
    pub fn get_at(
        &mut self,
        index: impl Subscript,
        array: impl VectorMut<Item: From<Word>>,
    ) -> &mut Self {
        self.get_block(index, index, array)
    }

    /// Reads the elements `from` to `to` of an array.
    pub fn get_block(
        &mut self,
        from: impl Subscript,
        to: impl Subscript,
        mut array: impl VectorMut<Item: From<Word>>,
    ) -> &mut Self {
        self.step(|statement, units| {
            let store = &mut |index, word: Word| array.store(index, word.into());
            statement.get_block(from.index()?, to.index()?, store, units)
        })
    }

    /// Shows a value in PRINT RESULTS. The name of an expression is `...`.
    pub fn show<T: Mode>(&mut self, name: &str, value: impl Value<Stored = T>) -> &mut Self {
        self.result(|results, units| {
            Ok(results.item(name, value.settle()?.into(), T::KIND, units)?)
        })
    }

    /// Shows the element `index` of an array in PRINT RESULTS.
    pub fn show_at<T: Mode>(
        &mut self,
        name: &str,
        index: impl Subscript,
        array: impl Vector<Item = T>,
        dimensions: impl Vector<Item = Int>,
    ) -> &mut Self {
        self.result(|results, units| {
            let index = index.index()?;
            let name = element_name(name, index, matrix(&dimensions));
            Ok(results.item(&name, array.load(index)?.into(), T::KIND, units)?)
        })
    }

    /// Shows the elements `from` to `to` of an array in PRINT RESULTS.
    pub fn show_block<T: Mode>(
        &mut self,
        name: &str,
        from: impl Subscript,
        to: impl Subscript,
        array: impl Vector<Item = T>,
        dimensions: impl Vector<Item = Int>,
    ) -> &mut Self {
        self.result(|results, units| {
            let (from, to, matrix) = (from.index()?, to.index()?, matrix(&dimensions));
            let words = block(from, to)?.map(|index| array.load(index).map(T::into));
            let words = words.collect::<Result<Vec<Word>, _>>()?;
            let heading = match name {
                NAMELESS => name.into(),
                _ => [from, to].map(|index| element_name(name, index, matrix)).join("..."),
            };
            Ok(results.block(&heading, &words, T::KIND, matrix.map(|it| it.columns), units)?)
        })
    }

    fn result(&mut self, show: impl Fn(&mut Results, &mut Units<'_>) -> Attempt) -> &mut Self {
        self.step(|statement, units| match statement {
            Statement::Results(results) => show(results, units),
            _ => Err(misplaced()),
        })
    }
}

impl Statement {
    fn get_block(
        &mut self,
        from: i64,
        to: i64,
        store: &mut dyn FnMut(i64, Word) -> Result<(), Cause>,
        units: &mut Units<'_>,
    ) -> Attempt {
        for index in self.block(from, to, units)? {
            if let Some(word) = self.get(units)? {
                store(index, word)?;
            }
        }
        Ok(())
    }

    /// On an Illinois binary tape a block goes from its highest element down (5.3).
    fn block(
        &self,
        from: i64,
        to: i64,
        units: &Units<'_>,
    ) -> Attempt<impl Iterator<Item = i64> + use<>> {
        let is_binary = matches!(self, Statement::WriteBinary(_) | Statement::ReadBinary(_));
        match units.dialect() {
            Dialect::Illinois if is_binary => block(from.max(to), from.min(to)),
            _ => block(from, to),
        }
    }
}

/// The subscripts of a block, which may run backward.
fn block(from: i64, to: i64) -> Attempt<impl Iterator<Item = i64>> {
    let span = from.abs_diff(to);
    if span >= LONGEST_BLOCK {
        let message = format!("the block from element {from} to {to} is longer than any array");
        return Err(Stop::fault(message).into());
    }
    let step = if to < from { -1 } else { 1 };
    Ok((0..=span as i64).map(move |count| from + count * step))
}

/// The shape of an array that has two dimensions.
fn matrix(dimensions: &impl Vector<Item = Int>) -> Option<Matrix> {
    match [0, 1, 2].map(|index| dimensions.load(index).map(i64::from)) {
        [Ok(2), Ok(base), Ok(columns @ 1..)] => {
            Some(Matrix { base, columns: columns.try_into().ok()? })
        }
        _ => None,
    }
}
