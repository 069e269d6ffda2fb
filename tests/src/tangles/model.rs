//! Runs tangles as the machine did: every word is static, and a dummy keeps its address.

use std::collections::HashMap;

use super::{Argument, FUEL, Name, Place, Statement, Tangle};

/// What the program prints.
pub fn run(tangles: &[Tangle]) -> Vec<i64> {
    let mut machine = Machine::default();
    for (number, tangle) in tangles.iter().enumerate() {
        machine.fuel = FUEL;
        let args = [0, 1, 2].map(|position| (Owner::Main(number, position), 0));
        machine.words.extend([(args[0], 1), (args[1], 2)]);
        let result = machine.call(Frame { tangle, number, module: 0, body: 0 }, args);
        machine.printed.extend(result);
    }
    machine.printed
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Main(usize, usize),
    Common,
    Module(usize, usize, Name),
    /// The tangle, module, body, line and position of an argument.
    Call([usize; 5]),
}

type Address = (Owner, i64);

#[derive(Clone, Copy)]
struct Frame<'a> {
    tangle: &'a Tangle,
    number: usize,
    module: usize,
    body: usize,
}

#[derive(Default)]
struct Machine {
    words: HashMap<Address, i64>,
    bindings: HashMap<Owner, Address>,
    fuel: i64,
    printed: Vec<i64>,
}

impl Machine {
    /// The function's value, or nothing after ERROR RETURN.
    fn call(&mut self, frame: Frame, args: [Address; 3]) -> Option<i64> {
        for (position, address) in args.into_iter().enumerate() {
            self.bindings.insert(
                Owner::Module(frame.number, frame.module, Name::Dummy(frame.body, position)),
                address,
            );
        }
        let mut next = 0;
        loop {
            let (line, statement) =
                (next, &frame.tangle.modules[frame.module].bodies[frame.body][next]);
            next += 1;
            if matches!(
                statement,
                Statement::Branch(..) | Statement::Switch(..) | Statement::Call { .. }
            ) {
                self.fuel -= 1;
                if self.fuel < 0 {
                    return Some(0);
                }
            }
            match *statement {
                Statement::Assign(to, one, other) => {
                    self.store(
                        frame,
                        to,
                        (self.load(frame, one) + 3 * self.load(frame, other) + 1) & 0o1777,
                    );
                }
                Statement::Print(value) => self.printed.push(self.load(frame, value)),
                Statement::Branch(value, to) if self.load(frame, value) & 1 == 1 => next = to,
                Statement::Switch(value, to) => next = to[self.load(frame, value) as usize & 1],
                Statement::Call { result, module, body, args, on_error } => {
                    let args = [0, 1, 2]
                        .map(|position| self.argument(frame, args[position], line, position));
                    match self.call(Frame { module, body, ..frame }, args) {
                        Some(value) => self.store(frame, Place(result, None), value),
                        None => next = on_error.expect("a call that can fail has a label"),
                    }
                }
                Statement::Fail(value) if self.load(frame, value) & 3 == 0 => return None,
                Statement::Return(value) => return Some(self.load(frame, value)),
                Statement::Branch(..) | Statement::Fail(_) => {}
            }
        }
    }

    fn argument(
        &mut self,
        frame: Frame,
        argument: Argument,
        line: usize,
        position: usize,
    ) -> Address {
        match argument {
            Argument::Address(place) => self.address(frame, place),
            Argument::Copy(place) => {
                let word =
                    (Owner::Call([frame.number, frame.module, frame.body, line, position]), 0);
                self.words.insert(word, self.load(frame, place));
                word
            }
        }
    }

    fn address(&self, frame: Frame, Place(name, subscript): Place) -> Address {
        let (module, own) = (&frame.tangle.modules[frame.module], |name| {
            Owner::Module(frame.number, frame.module, name)
        });
        let (owner, offset) = match name {
            Name::Scalar(0) if module.equivalence => (own(Name::Array(0)), 2),
            Name::Scalar(1) if module.common => (Owner::Common, 0),
            Name::Array(1) if module.common => (Owner::Common, 1),
            Name::Dummy(..) => self.bindings[&own(name)],
            _ => (own(name), 0),
        };
        (
            owner,
            offset + subscript.map_or(0, |subscript| self.load(frame, Place(subscript, None)) & 3),
        )
    }

    fn load(&self, frame: Frame, place: Place) -> i64 {
        let address = self.address(frame, place);
        let loaded =
            if let Owner::Module(_, _, Name::Constant(value)) = address.0 { value } else { 0 };
        self.words.get(&address).copied().unwrap_or(loaded)
    }

    fn store(&mut self, frame: Frame, place: Place, value: i64) {
        self.words.insert(self.address(frame, place), value);
    }
}
