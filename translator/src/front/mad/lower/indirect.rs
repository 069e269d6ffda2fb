//! Calls through a dummy or a variable that holds a function's name.
//!
//! Each goes to a routine that switches over all the functions used as values. The analyses drop
//! those that cannot get there.

use super::Lowering;
use super::call::Actual;
use super::place::Shape;
use crate::front::mad::ast::{self, ExprKind, mode_name};
use crate::front::mad::symbols::Scope;
use crate::front::mad::token::{Fallible, Reported};
use crate::ir::{Arg, Call, Const, Exit, Expr, Role, RoutineId, Type, VarId};

/// The calls that can share a switch.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signature {
    holder: VarId,
    modes: Vec<Type>,
    result: Option<Type>,
}

impl Lowering<'_> {
    pub fn call_indirectly(
        &mut self,
        callee: &ast::Expr,
        actuals: Vec<Actual>,
        result: Option<Type>,
    ) -> Fallible<Option<Expr>> {
        let (ExprKind::FunctionName(name) | ExprKind::Designator(name, _)) = &callee.kind else {
            return Err(Reported);
        };
        let function = self.value(callee)?;
        if self.mode(&function) != Type::Function {
            return self.error(
                callee.span,
                format!(
                    "{} is of {}, so it cannot be called",
                    name.text,
                    mode_name(self.mode(&function))
                ),
            );
        }
        let modes = actuals.iter().map(|actual| self.mode(&actual.value())).collect();
        let signature =
            Signature { holder: self.variable(&name.text).ok_or(Reported)?, modes, result };
        let routine = match self.helpers.dispatchers.get(&signature) {
            Some(&routine) => routine,
            None => self.dispatcher(&name.text, &signature),
        };
        self.helpers.dispatchers.insert(signature, routine);
        let args =
            [function.into()].into_iter().chain(self.bind(&actuals, actuals.len())).collect();
        Ok(self.make_call(Call::routine(routine, args, result)))
    }

    fn dispatcher(&mut self, holder: &str, signature: &Signature) -> RoutineId {
        let name = format!("call {holder}");
        let dummies =
            (1..).zip(&signature.modes).map(|(number, &mode)| (format!("argument {number}"), mode));
        let scope = Scope::new(&name, dummies, self.program);
        let function = self.program.variable(&name, holder, Type::Function, Role::Parameter);
        let actuals: Vec<Actual> = scope
            .dummies
            .values()
            .map(|dummy| Actual {
                shape: Some(Shape {
                    dimensions: dummy.dimensions.into(),
                    subscription: dummy.subscription.into(),
                }),
                ..Actual::new(Arg::Place(dummy.value.into()))
            })
            .collect();
        let params = [function].into_iter().chain(scope.params()).collect();
        self.helper(&name, params, signature.result, |this| {
            let (switch, default) = (this.code.block(), this.code.block());
            this.code.exit(Exit::Goto(switch));
            let mut cases = Vec::new();
            for (&target, &id) in &this.context.linker.values {
                let case = this.code.block();
                this.code.resume(case);
                if let Ok(value) = this.call_function(target, &actuals, signature.result) {
                    this.code.exit(Exit::Return(value));
                    cases.push((Const::Function(id), case));
                }
            }
            this.code.resume(switch);
            this.code.exit_to(Exit::Switch { on: function.into(), cases, default }, default);
            this.code.exit(Exit::fault(format!(
                "{holder} does not hold the name of a function that takes these arguments"
            )));
        })
    }
}
