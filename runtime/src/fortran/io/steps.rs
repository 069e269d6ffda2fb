//! The items of an input or output list.

use super::units::Direction;
use super::{Io, Statement, free, misplaced, namelist};
use crate::flow::{Subscript, Value};
use crate::fortran::system::{Datum, Item};
use crate::storage::{Vector, VectorMut};

impl Io<'_> {
    /// Writes a value.
    pub fn put(&mut self, value: impl Value<Stored: Item>) -> &mut Self {
        self.step(|statement, units| statement.put(Datum::of(value.settle()?), units))
    }

    /// Writes the first `count` elements of an array.
    pub fn put_all(&mut self, count: impl Subscript, array: impl Vector<Item: Item>) -> &mut Self {
        self.step(|statement, units| {
            (0..count.index()?).try_for_each(|at| statement.put(Datum::of(array.load(at)?), units))
        })
    }

    /// Reads a variable.
    pub fn get(&mut self, variable: impl VectorMut<Item: Item>) -> &mut Self {
        self.get_at(0, variable)
    }

    /// Reads the element `index` of an array.
    pub fn get_at<T: Item>(
        &mut self,
        index: impl Subscript,
        mut array: impl VectorMut<Item = T>,
    ) -> &mut Self {
        self.step(|statement, units| {
            Ok(array.store(index.index()?, T::from_bits(statement.get(T::KIND, units)?))?)
        })
    }

    /// Reads the first `count` elements of an array.
    pub fn get_all<T: Item>(
        &mut self,
        count: impl Subscript,
        mut array: impl VectorMut<Item = T>,
    ) -> &mut Self {
        self.step(|statement, units| {
            for index in 0..count.index()? {
                array.store(index, T::from_bits(statement.get(T::KIND, units)?))?;
            }
            Ok(())
        })
    }

    /// Stands for the format in a statement that reads or writes the NAMELIST `group`.
    pub fn namelist(&mut self, group: &str) -> &mut Self {
        self.step(|statement, units| {
            *statement = match *statement {
                Statement::Opened(Direction::In, channel) => {
                    Statement::ReadGroup(namelist::Group::read(group, channel, units)?)
                }
                Statement::Opened(Direction::Out, channel) => {
                    Statement::WriteFree(free::Writer::of_group(group, channel))
                }
                _ => return Err(misplaced()),
            };
            Ok(())
        })
    }

    /// Begins the values of a member of the NAMELIST that is being written.
    pub fn name(&mut self, name: &str) -> &mut Self {
        self.step(|statement, units| match statement {
            Statement::WriteFree(writer) => writer.name(name, units),
            _ => Err(misplaced()),
        })
    }

    /// Reads what the cards give for a member of the NAMELIST, `declared` as `X` or as `A(2,3)`.
    pub fn get_named<T: Item>(
        &mut self,
        declared: &str,
        mut member: impl VectorMut<Item = T>,
    ) -> &mut Self {
        self.step(|statement, units| {
            let Statement::ReadGroup(group) = statement else { return Err(misplaced()) };
            for (index, bits) in group.values(declared, T::KIND, units.system)? {
                member.store(index, T::from_bits(bits))?;
            }
            Ok(())
        })
    }
}
