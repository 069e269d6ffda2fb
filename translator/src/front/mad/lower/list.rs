//! The statements that save and restore (MAD manual, 7), and others that go through a list.

use super::Lowering;
use super::place::Block;
use crate::front::mad::ast::{self, Item};
use crate::front::mad::library::{RESTORE, SAVE, SET_LIST};
use crate::front::mad::token::Fallible;
use crate::ir::{Arg, Binary, Call, Const, Exit, Expr, Lead, Place, Relation, Type};

/// What is done for each word of a list.
type Visit<'v, 'a> = dyn Fn(&mut Lowering<'a>, Expr) + 'v;

impl<'a> Lowering<'a> {
    pub fn set_list(&mut self, first: &ast::Expr) -> Fallible {
        let first = self.place(first)?;
        self.call_library(&SET_LIST, [Arg::Place(first)]);
        Ok(())
    }

    pub fn save_data(&mut self, items: &[Item]) -> Fallible {
        self.each_word(items, Self::value, &|this, value| this.call_library(&SAVE, [value.into()]))
    }

    pub fn restore_data(&mut self, items: &[Item]) -> Fallible {
        self.each_place(items, &Self::restore)
    }

    pub fn save_return(&mut self) -> Fallible {
        self.require_function("SAVE RETURN")?;
        self.call_library(&SAVE, [self.symbols.scopes[self.body].return_point.into()]);
        Ok(())
    }

    pub fn restore_return(&mut self) -> Fallible {
        self.require_function("RESTORE RETURN")?;
        self.restore(self.symbols.scopes[self.body].return_point.into());
        Ok(())
    }

    /// ZERO. and SPRAY.
    pub fn fill(&mut self, value: Option<&ast::Expr>, items: &[Item]) -> Fallible {
        let value = value
            .map(|value| self.value(value))
            .transpose()?
            .map(|value| self.hold("filler", value));
        self.each_place(items, &|this, place| {
            let mode = this.program.variables[place.variable].ty;
            let word = value
                .clone()
                .map_or(Const::Zero(mode).into(), |value| this.reinterpret(value, mode));
            this.code.assign(place, word);
        })
    }

    fn restore(&mut self, place: Place) {
        let ty = Some(self.program.variables[place.variable].ty);
        let value = self.make_call(Call { ty, ..Call::builtin(&RESTORE, Vec::new()) });
        value.into_iter().for_each(|value| self.code.assign(place.clone(), value));
    }

    fn each_place(&mut self, items: &[Item], visit: &dyn Fn(&mut Self, Place)) -> Fallible {
        let load = |this: &mut Self, expr: &ast::Expr| this.place(expr).map(Expr::Load);
        self.each_word(items, load, &|this, word| {
            if let Expr::Load(place) = word {
                visit(this, place);
            }
        })
    }

    fn each_word(
        &mut self,
        items: &[Item],
        lower: fn(&mut Self, &ast::Expr) -> Fallible<Expr>,
        visit: &Visit<'_, 'a>,
    ) -> Fallible {
        items.iter().try_for_each(|item| match item {
            Item::Single(expr) => lower(self, expr).map(|word| visit(self, word)),
            Item::Block(first, last) => {
                self.block(first, last).map(|block| self.each_element(block, visit))
            }
            Item::Iterated(iteration, items) => {
                let (repetition, begun) = self.begin_iteration("list", iteration);
                let visited = self.each_word(items, lower, visit);
                self.end_iteration(repetition);
                begun.and(visited)
            }
        })
    }

    /// A block runs backward if its last subscript is the lesser.
    fn each_element(&mut self, Block { array, first, last }: Block, visit: &Visit<'_, 'a>) {
        let index = self.temporary("element", Type::Int);
        let known = match (&first, &last) {
            (Expr::Const(Const::Int(first)), Expr::Const(Const::Int(last))) => {
                Some(Const::Bool(first < last).into())
            }
            _ => None,
        };
        self.code.assign(index, self.as_integer(first));
        let last = self.hold("last", self.as_integer(last));
        let [again, back, after] =
            [self.code.labelled("block"), self.code.block(), self.code.block()];
        self.code.enter(again);
        visit(self, Expr::Load(Place::element(array, index.into())));
        self.code.when(Expr::compare(Relation::Equal, index.into(), last.clone()), after);
        self.code.unless(known.unwrap_or(Expr::compare(Relation::Less, index.into(), last)), back);
        for (op, next) in [(Binary::Add(Lead::Left), back), (Binary::Subtract(Lead::Left), after)] {
            self.code.assign(index, Expr::binary(op, index.into(), Expr::int(1)));
            self.code.exit_to(Exit::Goto(again), next);
        }
    }
}
