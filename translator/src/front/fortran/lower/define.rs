//! DEFINE: a name that stands for an expression, with its arguments in place of its dummies.

use std::borrow::Cow;

use super::Lowering;
use crate::front::fortran::ast::{Expr, ExprKind};
use crate::front::fortran::slip::{Fallible, counted, slip};
use crate::front::fortran::symbols::Class;
use crate::source::Span;

/// The most operands and operators that DEFINEs may add to one statement.
const MOST: usize = 10_000;

impl Lowering<'_, '_> {
    /// What an expression stands for, if it is a reference to a DEFINE.
    pub fn expanded<'e>(&mut self, expr: &'e Expr) -> Fallible<Cow<'e, Expr>> {
        let mut expr = Cow::Borrowed(expr);
        while let Some((name, args)) = expr.reference()
            && self.state.formals.iter().all(|formal| formal.0 != name)
            && let Some(symbol) = self.symbols.get(self.state.body, name)
            && let Class::Define { dummies, body } = symbol.class
        {
            if args.len() != dummies.len() {
                return slip(
                    expr.span,
                    format!("{name} takes {}", counted(dummies.len(), "argument")),
                );
            }
            let mut body = body.clone();
            substitute(&mut body, (dummies, args), expr.span, &mut self.state.expanded);
            if self.state.expanded > MOST {
                let message =
                    format!("{name} is defined by itself, or grows to more than {MOST} parts");
                return slip(expr.span, message);
            }
            expr = Cow::Owned(body);
        }
        Ok(expr)
    }
}

/// What is wrong in the result is shown at `span`, where the DEFINE is used.
fn substitute(expr: &mut Expr, (dummies, args): (&[Expr], &[Expr]), span: Span, size: &mut usize) {
    let given =
        |name: &str| dummies.iter().position(|it| it.name() == Some(name)).map(|at| &args[at]);
    *size += 1;
    if let Some(arg) = expr.name().and_then(given).filter(|_| *size <= MOST) {
        arg.walk(&mut |_| *size += 1);
        return *expr = arg.clone();
    }
    if let ExprKind::Apply(name, _) = &mut expr.kind {
        let text = given(&name.text).and_then(Expr::name).unwrap_or(&name.text).to_owned();
        (name.text, name.span) = (text, span);
    }
    expr.span = span;
    expr.parts_mut().into_iter().for_each(|part| substitute(part, (dummies, args), span, size));
}
