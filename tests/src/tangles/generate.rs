//! Makes tangles.

use fastrand::Rng;

use super::{Argument, Module, Name, Place, Statement, Tangle};

pub fn tangle(random: &mut Rng) -> Tangle {
    let recursive = random.u8(..5) == 0;
    let shape: Vec<usize> = (0..random.usize(1..4)).map(|_| random.usize(1..3)).collect();
    // Unless some tangles are sparse, every variable ends up in core and nothing is tested.
    let daring = random.u8(1..12);
    let modules = shape.iter().enumerate().map(|(module, &bodies)| {
        let (equivalence, common) = (random.u8(..40) < daring, random.u8(..30) < daring);
        let body = |body| {
            Writer {
                length: random.usize(3..12),
                random,
                recursive,
                daring,
                shape: &shape,
                module,
                body,
            }
            .statements()
        };
        Module { equivalence, common, bodies: (0..bodies).map(body).collect() }
    });
    Tangle { recursive, modules: modules.collect() }
}

struct Writer<'a> {
    random: &'a mut Rng,
    recursive: bool,
    /// How often, out of 20, something is done that may need an address.
    daring: u8,
    /// The number of bodies of each module.
    shape: &'a [usize],
    module: usize,
    body: usize,
    length: usize,
}

impl Writer<'_> {
    fn statements(mut self) -> Vec<Statement> {
        let mut statements: Vec<Statement> = (1..self.length).map(|_| self.statement()).collect();
        statements.push(Statement::Return(self.operand()));
        statements
    }

    fn statement(&mut self) -> Statement {
        match self.random.u8(..20) {
            0..6 => Statement::Assign(self.target(), self.operand(), self.operand()),
            6..9 => Statement::Branch(self.operand(), self.label()),
            9 => Statement::Switch(self.operand(), [self.label(), self.label()]),
            10..15 => self.call().unwrap_or_else(|| Statement::Print(self.operand())),
            15 if !self.recursive => Statement::Fail(self.operand()),
            _ => Statement::Print(self.operand()),
        }
    }

    fn call(&mut self) -> Option<Statement> {
        let internal = (1..self.shape[self.module]).map(|body| (self.module, body));
        let visible = (0..self.shape.len()).map(|module| (module, 0)).chain(internal);
        let callable: Vec<_> =
            visible.filter(|&callee| self.recursive || callee > (self.module, self.body)).collect();
        let (module, body) = self.random.choice(callable)?;
        let array = match self.array() {
            array @ Name::Array(_) if self.random.bool() => Place(array, Some(self.scalar())),
            array => Place(array, None),
        };
        let args = [self.argument(), self.argument(), Argument::Address(array)];
        let on_error = (!self.recursive).then(|| self.label());
        Some(Statement::Call { result: self.target_name(), module, body, args, on_error })
    }

    fn argument(&mut self) -> Argument {
        let place = self.operand();
        if self.random.u8(..4) == 0 { Argument::Copy(place) } else { Argument::Address(place) }
    }

    fn label(&mut self) -> usize {
        self.random.usize(..self.length)
    }

    fn dares(&mut self) -> bool {
        self.random.u8(..20) < self.daring
    }

    fn operand(&mut self) -> Place {
        match self.random.u8(..8) {
            0 => Place(Name::Constant(self.random.i64(100..103)), None),
            1 | 2 => Place(self.array(), Some(self.scalar())),
            _ => Place(self.scalar(), None),
        }
    }

    fn target(&mut self) -> Place {
        if self.dares() {
            Place(self.array(), Some(self.scalar()))
        } else {
            Place(self.target_name(), None)
        }
    }

    fn target_name(&mut self) -> Name {
        if self.dares() { self.scalar() } else { Name::Scalar(self.random.usize(..4)) }
    }

    fn scalar(&mut self) -> Name {
        if self.random.bool() {
            Name::Scalar(self.random.usize(..4))
        } else {
            Name::Dummy(self.owner(), self.random.usize(..2))
        }
    }

    fn array(&mut self) -> Name {
        if self.random.bool() {
            Name::Array(self.random.usize(..2))
        } else {
            Name::Dummy(self.owner(), 2)
        }
    }

    /// An internal function may use the dummies of the external one.
    fn owner(&mut self) -> usize {
        if self.dares() { 0 } else { self.body }
    }
}
