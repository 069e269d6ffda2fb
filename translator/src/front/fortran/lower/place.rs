//! Variables and elements, and assignment to them.

use super::Lowering;
use crate::front::fortran::ast::{self, ExprKind, Heading, Mode};
use crate::front::fortran::library::{ELEMENT, ELEMENT3, WITH_FLD};
use crate::front::fortran::slip::{Fallible, counted, slip, slip_with_help};
use crate::front::fortran::symbols::Class;
use crate::front::fortran::typed::Typed;
use crate::front::fortran::{Version, allocate};
use crate::ir::{Arg, Binary, Call, Expr, Lead, Place, Type};

/// A subscript as a part that varies and a constant.
struct Linear(Option<Expr>, i64);

impl Lowering<'_, '_> {
    pub fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> Fallible {
        let mut typed = self.value(value)?;
        if self.state.is_boolean {
            typed = typed.recast(Mode::Typeless);
        }
        self.store(target, typed)
    }

    pub fn store(&mut self, target: &ast::Expr, value: Typed) -> Fallible {
        let target = self.expanded(target)?;
        let span = target.span;
        if let Some(("FLD", [first, length, word])) = target.reference()
            && self.version() == Version::Five
            && !self.is_array("FLD")
        {
            let args = [
                self.integer(first)?.expr,
                self.integer(length)?.expr,
                self.value(word)?.word(Mode::Integer, word.span)?,
                value.word(Mode::Integer, span)?,
            ];
            return self.deeper(1, span, |this| {
                this.store(word, Typed::call(&WITH_FLD, args, Mode::Typeless))
            });
        }
        let (place, mode) = self.place_to_set(&target)?;
        self.code.assign(place, value.convert(mode, self.version(), span)?.expr);
        Ok(())
    }

    pub fn is_array(&self, name: &str) -> bool {
        self.symbols.get(self.state.body, name).is_some_and(|symbol| !symbol.bounds.is_empty())
    }

    /// The symbol of an array that is named without subscripts.
    pub fn whole_array(&mut self, expr: &ast::Expr) -> Option<usize> {
        let name = expr.name().filter(|&name| self.state.formals.iter().all(|it| it.0 != name))?;
        self.symbols.find(self.state.body, name).filter(|&id| !self.symbols[id].bounds.is_empty())
    }

    /// A variable or an element that the statement may change.
    pub fn place_to_set(&mut self, expr: &ast::Expr) -> Fallible<(Place, Mode)> {
        let expr = self.expanded(expr)?;
        let (id, place, mode) = self.place(&expr)?;
        self.shared.unset.insert(id, None);
        Ok((place, mode))
    }

    pub fn load(&mut self, expr: &ast::Expr) -> Fallible<Typed> {
        let (id, place, mode) = self.place(expr)?;
        self.shared.unset.entry(id).or_insert(Some(expr.span));
        Ok(Typed::new(Expr::Load(place), mode))
    }

    /// An array without subscripts is its first element.
    fn place(&mut self, expr: &ast::Expr) -> Fallible<(usize, Place, Mode)> {
        let Some((name, subscripts)) = expr.reference() else {
            return slip(expr.span, "a variable or an element of an array should come here");
        };
        let id = self.symbols.meet(self.state.body, name, expr.span);
        let id = self.result(id);
        let symbol = &self.symbols[id];
        let rank = symbol.bounds.len();
        if matches!(expr.kind, ExprKind::Apply(..)) && rank == 0 {
            let help = "an array needs a DIMENSION, and a statement function comes before all that is carried out";
            return slip_with_help(expr.span, format!("{name} is not an array"), help);
        } else if !symbol.class.has_storage() {
            return slip(
                expr.span,
                format!("{name} is {}, and not a variable", symbol.class.noun()),
            );
        } else if subscripts.len() > 1 && subscripts.len() != rank {
            return slip(expr.span, format!("{name} takes {}", counted(rank, "subscript")));
        }
        let index = (!subscripts.is_empty()).then(|| self.index(id, subscripts)).transpose()?;
        let variable = allocate::variable(self.symbols, id, self.program);
        Ok((id, Place { variable, index: index.map(Box::new) }, self.symbols.mode(id)))
    }

    /// The entries of a function that have one mode share the variable for their value.
    pub fn result(&self, id: usize) -> usize {
        let own = &self.symbols[id];
        if !matches!(own.class, Class::Result) {
            return id;
        }
        let headings = self.symbols.unit.bodies[own.body].headings();
        let mut results =
            headings.filter_map(|heading| self.symbols.find(own.body, &heading.name.text));
        results.find(|&other| self.symbols.mode(other) == self.symbols.mode(id)).unwrap_or(id)
    }

    /// The place of an element, counted from 0 with the first subscript fastest.
    fn index(&mut self, id: usize, subscripts: &[ast::Expr]) -> Fallible<Expr> {
        let values = subscripts.iter().rev().map(|subscript| self.integer(subscript));
        let values: Vec<Typed> = values.collect::<Fallible<_>>()?;
        let bounds = &self.symbols[id].bounds[..values.len()];
        if matches!(values.len(), 2 | 3) {
            let mut args: Vec<Arg> = values.iter().rev().map(|it| it.expr.clone().into()).collect();
            for bound in &bounds[..bounds.len() - 1] {
                args.push(self.bound(id, bound)?.expr.into());
            }
            let call = Call::builtin(if values.len() == 2 { &ELEMENT } else { &ELEMENT3 }, args);
            return Ok(Expr::Call(Box::new(Call { ty: Some(Type::Library("i64")), ..call })));
        }
        let mut inner: Option<Linear> = None;
        for (value, bound) in values.into_iter().zip(bounds.iter().rev()) {
            let Linear(own, constant) = Linear::of(value);
            let Linear(outer, offset) = match inner {
                Some(inner) => inner.times(self.bound(id, bound)?),
                None => Linear(None, 0),
            };
            let varying = own.into_iter().chain(outer).reduce(add);
            inner = Some(Linear(varying, (constant - 1).saturating_add(offset)));
        }
        let Linear(varying, constant) = inner.unwrap_or(Linear(None, 0));
        let most = if self.version() == Version::Two { 1 << 17 } else { 1 << 35 };
        if constant.unsigned_abs() >= most {
            let title = allocate::title(&self.symbols[id]);
            return slip(subscripts[0].span, format!("this element lies far outside {title}"));
        }
        Ok(Linear(varying, constant).into())
    }

    fn bound(&mut self, array: usize, bound: &ast::Expr) -> Fallible<Typed> {
        let Some(name) = bound.name() else {
            return Ok(Typed::integer(bound.constant().unwrap_or(1)));
        };
        let id = self.symbols.meet(self.symbols[array].body, name, bound.span);
        if self.symbols.mode(id) != Mode::Integer || !self.symbols[id].class.has_storage() {
            return slip(bound.span, format!("{name} is a dimension, so it must be an INTEGER"));
        }
        let own = allocate::variable(self.symbols, id, self.program);
        self.shared.unset.entry(id).or_insert(Some(bound.span));
        if !self.surveys.iter().any(|survey| survey.sets(name)) {
            return Ok(Typed::new(own, Mode::Integer));
        }
        let scope = &self.symbols.unit.bodies[self.symbols[id].body].heading.name.text;
        let new = || self.program.plain(scope, &format!("{name} on entry"), Type::Int, None);
        Ok(Typed::new(*self.shared.dimensions.entry(id).or_insert_with(new), Mode::Integer))
    }

    /// The number of elements in an array.
    pub fn length(&mut self, id: usize) -> Fallible<Expr> {
        let mut length = Linear(None, 1);
        for bound in self.symbols[id].bounds {
            length = length.times(self.bound(id, bound)?);
        }
        Ok(length.into())
    }

    /// An array keeps the dimensions that it had on entry, whatever happens to their variables.
    pub fn keep_dimensions(&mut self, heading: &Heading) {
        let body = self.state.body;
        let mut done = Vec::new();
        for dummy in &heading.dummies {
            let Some(array) = self.symbols.find(body, &dummy.text) else { continue };
            // The last dimension counts only where the whole array is read or written.
            let is_listed = self.surveys.iter().any(|survey| survey.listed.contains(&*dummy.text));
            for bound in self.symbols[array].bounds.iter().rev().skip(usize::from(!is_listed)) {
                let kept = self.bound(array, bound);
                let Some(id) = bound.name().and_then(|name| self.symbols.find(body, name)) else {
                    continue;
                };
                let is_given = heading.dummies.iter().any(|it| it.text == self.symbols[id].name);
                if let Ok(Typed { expr: Expr::Load(kept), .. }) = kept
                    && self.shared.dimensions.contains_key(&id)
                    && (is_given || !self.symbols[id].is_dummy)
                    && !done.contains(&id)
                {
                    let own = allocate::variable(self.symbols, id, self.program);
                    self.code.assign(kept, own);
                    done.push(id);
                }
            }
        }
    }
}

impl Linear {
    fn of(subscript: Typed) -> Linear {
        match (subscript.whole, subscript.expr) {
            (Some(whole), _) => Linear(None, whole),
            (_, Expr::Binary(op @ (Binary::Add(_) | Binary::Subtract(_)), left, right))
                if let Expr::Const(crate::ir::Const::Int(offset)) = *right =>
            {
                Linear(Some(*left), if matches!(op, Binary::Add(_)) { offset } else { -offset })
            }
            (_, expr) => Linear(Some(expr), 0),
        }
    }

    fn times(self, factor: Typed) -> Linear {
        let product = |other| Expr::binary(Binary::Multiply, factor.expr.clone(), other);
        match (factor.whole, self) {
            (Some(1), same) | (_, same @ Linear(None, 0)) => same,
            (Some(whole), Linear(varying, constant)) => {
                Linear(varying.map(product), constant.saturating_mul(whole))
            }
            (None, Linear(None, 1)) => Linear(Some(factor.expr), 0),
            (None, other) => Linear(Some(product(other.into())), 0),
        }
    }
}

impl From<Linear> for Expr {
    fn from(linear: Linear) -> Expr {
        match linear {
            Linear(None, constant) => Expr::int(constant),
            Linear(Some(varying), 0) => varying,
            Linear(Some(varying), constant @ 1..) => add(varying, Expr::int(constant)),
            Linear(Some(varying), constant) => Expr::binary(
                Binary::Subtract(Lead::Left),
                varying,
                Expr::int(constant.saturating_neg()),
            ),
        }
    }
}

fn add(left: Expr, right: Expr) -> Expr {
    Expr::binary(Binary::Add(Lead::Left), left, right)
}
