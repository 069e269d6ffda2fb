//! The input-output sentences, and the tape orders of machine code.

use std::collections::VecDeque;

use super::blocks::{BLOCK, Block, Grouping};
use super::edit::Editing;
use super::servo::{Reader, Servo, State};
use crate::Devices;
use crate::flow::{Result, Stop, Subscript};
use crate::machine::univac2::Real;
use crate::storage::{Vector, VectorMut};

/// Servos 1 to 9, and the one called `-`, which is 10 here.
const SERVOS: usize = 10;

/// A program's servos and console.
#[derive(Debug)]
pub struct Io<'a> {
    pub(super) devices: &'a mut Devices,
    /// What is left of the line last typed.
    pub(super) typed: VecDeque<String>,
    servos: [State; SERVOS],
    reader: Reader,
    /// What is left of the item that [`Io::read`] began.
    item: Result<VecDeque<Real>>,
    /// The register I.
    block: Block,
}

crate::job::runs_main!(Io);

impl<'a> Io<'a> {
    /// Every tape is at its beginning.
    pub fn new(devices: &'a mut Devices) -> Io<'a> {
        Io {
            devices,
            typed: VecDeque::new(),
            servos: Default::default(),
            reader: Reader::default(),
            item: Ok(VecDeque::new()),
            block: Block::default(),
        }
    }

    /// `IF SENTINEL`: whether one stands in place of the next item of `count` values. If so it is
    /// passed, and the next read begins the next set.
    pub fn sentinel(&mut self, servo: impl Subscript, count: impl Subscript) -> Result<bool> {
        self.servo(servo)?.pass_sentinel(size(count)?, Grouping::Item)
    }

    /// `READ`: begins an item of `count` values, for [`take`](Io::take) and [`done`](Io::done).
    pub fn read(&mut self, servo: impl Subscript, count: impl Subscript) -> &mut Self {
        let item = size(count).and_then(|count| self.servo(servo)?.read(count, Grouping::Item));
        self.item = item.map(VecDeque::from);
        self
    }

    /// Gives the item's next value to a variable.
    pub fn take(&mut self, variable: impl VectorMut<Item = Real>) -> &mut Self {
        if let Ok(item) = &mut self.item
            && let Err(stop) = scatter(item.pop_front(), variable)
        {
            self.item = Err(stop);
        }
        self
    }

    /// Ends a `READ`.
    pub fn done(&mut self) -> Result {
        std::mem::replace(&mut self.item, Ok(VecDeque::new())).map(drop)
    }

    /// `READ-ITEM`.
    pub fn read_item(
        &mut self,
        servo: impl Subscript,
        count: impl Subscript,
        array: impl VectorMut<Item = Real>,
    ) -> Result {
        scatter(self.servo(servo)?.read(size(count)?, Grouping::Item)?, array)
    }

    /// `READ-ARRAY`. A sentinel right after the array is passed.
    pub fn read_array(
        &mut self,
        servo: impl Subscript,
        count: impl Subscript,
        array: impl VectorMut<Item = Real>,
    ) -> Result {
        scatter(self.servo(servo)?.read(size(count)?, Grouping::Array)?, array)
    }

    /// `CLOSE-INPUT`: drops the rest of the block.
    pub fn close_input(&mut self, servo: impl Subscript) -> Result {
        self.servo(servo).map(|mut servo| servo.close_input())
    }

    /// `AND REWIND`.
    pub fn rewind(&mut self, servo: impl Subscript) -> Result {
        self.servo(servo)?.rewind()
    }

    /// `WRITE`.
    pub fn write(&mut self, servo: impl Subscript, editing: Editing, values: &[Real]) -> Result {
        let edited = self.edit(editing, values)?;
        self.servo(servo)?.write(&edited, Grouping::Item, editing)
    }

    /// `WRITE-ITEM`.
    pub fn write_item(
        &mut self,
        servo: impl Subscript,
        editing: Editing,
        count: impl Subscript,
        array: impl Vector<Item = Real>,
    ) -> Result {
        self.write(servo, editing, &gather(size(count)?, &array)?)
    }

    /// `WRITE-ARRAY`.
    pub fn write_array(
        &mut self,
        servo: impl Subscript,
        editing: Editing,
        count: impl Subscript,
        array: impl Vector<Item = Real>,
    ) -> Result {
        let edited = self.edit(editing, &gather(size(count)?, &array)?)?;
        self.servo(servo)?.write(&edited, Grouping::Array, editing)
    }

    /// `CLOSE-OUTPUT` of a sentence that writes with `editing`.
    pub fn close_output(&mut self, servo: impl Subscript, editing: Editing) -> Result {
        self.servo(servo)?.close_output(editing)
    }

    /// `STOP`: ends each output that has no sentinel yet.
    pub fn stop(&mut self) -> Result {
        for servo in 1..=SERVOS {
            if let Some(editing) = self.servos[servo - 1].open() {
                self.close_output(servo as i64, editing)?;
            }
        }
        self.devices.console_line("END OF RUN")
    }

    /// The order `1n`: the next block to the register I.
    pub fn read_forward(&mut self, servo: impl Subscript) -> Result {
        self.block = self.servo(servo)?.read_block()?;
        Ok(())
    }

    /// The order `2n`: the previous block to the register I.
    pub fn read_backward(&mut self, servo: impl Subscript) -> Result {
        self.block = self.servo(servo)?.read_block_backward()?;
        Ok(())
    }

    /// The order `30`: the register I to sixty words of memory.
    pub fn unload(&mut self, memory: impl VectorMut<Item = Real>) -> Result {
        scatter(self.block, memory)
    }

    /// The order `5n`: sixty words of memory to a tape.
    pub fn write_block(
        &mut self,
        servo: impl Subscript,
        memory: impl Vector<Item = Real>,
    ) -> Result {
        let mut block = Block::default();
        block.copy_from_slice(&gather(BLOCK, &memory)?);
        self.servo(servo)?.write_block(&block)
    }

    fn edit(&mut self, editing: Editing, values: &[Real]) -> Result<Vec<Real>> {
        let edit = |&value: &Real| match editing.apply(value) {
            Some(edited) => Ok(edited),
            None => {
                let notice = format!("EXPONENT TOO LARGE TO EDIT: {value}");
                self.devices.console_line(&notice).map(|()| value)
            }
        };
        values.iter().map(edit).collect()
    }

    fn servo(&mut self, servo: impl Subscript) -> Result<Servo<'_>> {
        let unit = servo.index()?;
        let state =
            usize::try_from(unit).ok().and_then(|at| self.servos.get_mut(at.wrapping_sub(1)));
        let state = state.ok_or_else(|| Stop::fault(format!("there is no servo {unit}")))?;
        Ok(Servo { unit: unit as u32, state, devices: self.devices, reader: &mut self.reader })
    }
}

fn size(count: impl Subscript) -> Result<usize> {
    match count.index()? {
        count @ 1..10_000 => Ok(count as usize),
        count => Err(Stop::fault(format!("an item cannot have {count} values"))),
    }
}

fn gather(count: usize, array: &impl Vector<Item = Real>) -> Result<Vec<Real>> {
    (0..).take(count).map(|index| Ok(array.load(index)?)).collect()
}

fn scatter(
    values: impl IntoIterator<Item = Real>,
    mut array: impl VectorMut<Item = Real>,
) -> Result {
    (0..).zip(values).try_for_each(|(index, value)| Ok(array.store(index, value)?))
}
