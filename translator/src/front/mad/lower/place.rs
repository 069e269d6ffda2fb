//! Variables, elements and blocks.

use super::Lowering;
use super::call::Actual;
use crate::front::mad::ast::{self, ExprKind, Name};
use crate::front::mad::library::{AS_INTEGER, ELEMENT, ELEMENT_N};
use crate::front::mad::symbols::Dummy;
use crate::front::mad::token::{Fallible, Reported};
use crate::ir::{Arg, Const, Exit, Expr, Place, Role, Type, VarId};

/// Consecutive elements of one array, by their linear subscripts.
pub struct Block {
    pub array: VarId,
    pub first: Expr,
    pub last: Expr,
}

/// How an array's several subscripts become one.
#[derive(Clone)]
pub struct Shape {
    /// The dimension vector, from its count of dimensions on.
    pub dimensions: Place,
    /// The number of its subscription routine, or 0.
    pub subscription: Expr,
}

impl Lowering<'_> {
    /// An internal function sees the dummies of the external one around it too.
    pub fn dummy(&self, name: &str) -> Option<Dummy> {
        [self.body, 0]
            .into_iter()
            .find_map(|body| self.symbols.scopes[body].dummies.get(name))
            .copied()
    }

    pub fn variable(&self, name: &str) -> Option<VarId> {
        self.dummy(name)
            .map(|dummy| dummy.value)
            .or_else(|| self.symbols.variables.get(name).copied())
    }

    pub fn place(&mut self, expr: &ast::Expr) -> Fallible<Place> {
        let (name, subscripts) = match &expr.kind {
            ExprKind::Designator(name, subscripts) => (name, subscripts),
            ExprKind::Invalid => return Err(Reported),
            _ => return self.error(expr.span, "a variable is needed here"),
        };
        let Some(variable) = self.variable(&name.text) else {
            return self.error(
                name.span,
                format!("{} is a label, and a variable is needed here", name.text),
            );
        };
        match &subscripts[..] {
            [] => Ok(variable.into()),
            [linear] => Ok(Place::element(variable, self.integer(linear)?)),
            _ => Ok(Place::element(variable, self.linear_subscript(name, variable, subscripts)?)),
        }
    }

    pub fn shape(&self, array: &str) -> Option<Shape> {
        if let Some(dummy) = self.dummy(array) {
            return Some(Shape {
                dimensions: dummy.dimensions.into(),
                subscription: dummy.subscription.into(),
            });
        }
        let (vector, start) = self.symbols.matrices.get(array)?;
        let number =
            self.symbols.subscriptions.get(&(vector.text.clone(), *start)).copied().unwrap_or(0);
        let start = i64::from(*start) + number.signum();
        let dimensions = Place {
            variable: self.variable(&vector.text)?,
            index: (start > 0).then(|| Box::new(Expr::int(start))),
        };
        Some(Shape { dimensions, subscription: Expr::int(number) })
    }

    fn linear_subscript(
        &mut self,
        name: &Name,
        array: VarId,
        subscripts: &[ast::Expr],
    ) -> Fallible<Expr> {
        let Some(shape) = self.shape(&name.text) else {
            if self.symbols.survey.incomplete {
                return Err(Reported);
            }
            let message = format!(
                "{} has {} subscripts here, but no DIMENSION gives it a dimension vector",
                name.text,
                subscripts.len()
            );
            return self.error(name.span, message);
        };
        let lower = if subscripts.len() == 2 { Self::integer } else { Self::unconverted_subscript };
        let values = self.right_to_left(&subscripts.iter().collect::<Vec<_>>(), lower)?;
        let args = [Arg::Place(shape.dimensions.clone())]
            .into_iter()
            .chain(values.iter().cloned().map(Arg::Value));
        let standard =
            Expr::builtin(if values.len() == 2 { &ELEMENT } else { &ELEMENT_N }, args.collect());
        let routines = &self.context.linker.subscriptions;
        if routines.is_empty() || shape.subscription == Expr::int(0) {
            return Ok(standard);
        }

        let matrix = Actual { shape: Some(shape.clone()), ..Actual::new(Arg::Place(array.into())) };
        let actuals: Vec<Actual> = [matrix]
            .into_iter()
            .chain(values.into_iter().map(|value| Actual::new(value.into())))
            .collect();
        if let Expr::Const(Const::Int(number)) = shape.subscription {
            let message = format!(
                "the subscription routine of {} cannot take {} subscripts",
                name.text,
                subscripts.len()
            );
            let called =
                self.call_function(routines[number as usize - 1], &actuals, Some(Type::Int));
            return called.ok().flatten().map_or_else(|| self.error(name.span, message), Ok);
        }
        // Only the caller knows a dummy's routine.
        let index = self.temporary("subscript", Type::Int);
        let cases: Vec<_> = (1..)
            .zip(routines)
            .map(|(number, _)| (Const::Int(number), self.code.block()))
            .collect();
        let (default, after) = (self.code.block(), self.code.block());
        self.code.exit(Exit::Switch { on: shape.subscription, cases: cases.clone(), default });
        for ((_, case), &routine) in cases.into_iter().zip(routines) {
            self.code.resume(case);
            match self.call_function(routine, &actuals, Some(Type::Int)) {
                Ok(Some(value)) => self.code.assign(index, value),
                _ => self.code.exit(Exit::fault(format!(
                    "the subscription routine of {} cannot take these subscripts",
                    name.text
                ))),
            }
            self.code.exit(Exit::Goto(after));
        }
        self.code.resume(default);
        self.code.assign(index, self.as_integer(standard));
        self.code.enter(after);
        Ok(index.into())
    }

    /// The original took any word for an integer when there were more than two (MAD manual, 2.2.4).
    fn unconverted_subscript(&mut self, expr: &ast::Expr) -> Fallible<Expr> {
        let value = self.value(expr)?;
        if self.mode(&value) == Type::Int {
            Ok(value)
        } else {
            self.error(expr.span, "each of three or more subscripts must be an integer")
        }
    }

    /// A linear subscript as a word, with which arithmetic can be done.
    pub fn as_integer(&self, subscript: Expr) -> Expr {
        if self.mode(&subscript) == Type::Int {
            subscript
        } else {
            Expr::builtin(&AS_INTEGER, vec![subscript.into()])
        }
    }

    /// The ends may have different names if they lie in one area.
    pub fn block(&mut self, first: &ast::Expr, last: &ast::Expr) -> Fallible<Block> {
        let mut start = self.place(first)?;
        if self.has_calls(last) {
            start = self.fix_subscript(start);
        }
        let end = self.place(last)?;
        let index = |place: Place| place.index.map_or(Expr::int(0), |index| *index);
        let (array, other) = (start.variable, end.variable);
        let last = match (self.program.variables[array].role, self.program.variables[other].role) {
            _ if array == other => index(end),
            (Role::Static { area, offset }, Role::Static { area: same, offset: further })
                if area == same =>
            {
                let distance = Expr::int(i64::from(further) - i64::from(offset));
                Expr::binary(
                    crate::ir::Binary::Add(crate::ir::Lead::Left),
                    self.as_integer(index(end)),
                    distance,
                )
            }
            _ => {
                let [one, other] =
                    [array, other].map(|variable| &self.program.variables[variable].name);
                return self.error(
                    last.span,
                    format!("a block that begins in {one} cannot end in {other}"),
                );
            }
        };
        let variable = &mut self.program.variables[array];
        if variable.role != Role::Parameter {
            variable.length.get_or_insert(1);
        }
        Ok(Block { array, first: index(start), last })
    }
}
