//! How a module's statements use its names and constants.

use indexmap::{IndexMap, IndexSet};

use super::ast::{Action, Body, Declaration, Expr, ExprKind, Item, Module, Name};
use super::library::{self, FUNCTIONS};
use crate::ir::Const;
use crate::source::Span;

/// The uses of all that is not a dummy, in the order of the source.
#[derive(Debug, Default)]
pub struct Survey {
    /// The variables and labels.
    pub names: IndexMap<String, Mention>,
    /// The functions, called or not.
    pub functions: IndexMap<String, FunctionUse>,
    /// The constants whose addresses are given away.
    pub arguments: IndexSet<Const>,
    /// The number of READ DATA statements.
    pub data_reads: usize,
    /// Some statement could not be parsed, so there may be more.
    pub incomplete: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Mention {
    pub span: Span,
    pub subscripted: bool,
    /// It has a subscript other than the constant 0.
    pub beyond_first: bool,
    pub as_format: bool,
    /// It is used other than as a format, and so may be changed.
    pub as_value: bool,
}

#[derive(Debug, Clone, Default)]
pub struct FunctionUse {
    pub span: Span,
    /// The most addresses that a call gives it. A block has two.
    pub addresses: usize,
    pub as_value: bool,
    /// What the library's function of this name takes, if some call gives it something else.
    pub misfit: Option<&'static str>,
}

impl Survey {
    pub fn of(module: &Module) -> Survey {
        let mut survey = Survey::default();
        for body in &module.bodies {
            let mut walker = Walker { survey: &mut survey, module, body };
            body.statements
                .iter()
                .flat_map(|statement| statement.action.chain())
                .for_each(|action| walker.action(action));
        }
        for declaration in &module.declarations {
            let Declaration::Values { values, .. } = declaration else { continue };
            let body = &Body::default();
            values
                .iter()
                .for_each(|value| Walker { survey: &mut survey, module, body }.expr(value));
        }
        survey
    }
}

struct Walker<'a> {
    survey: &'a mut Survey,
    module: &'a Module,
    body: &'a Body,
}

impl Walker<'_> {
    fn action(&mut self, action: &Action) {
        action.exprs().into_iter().for_each(|expr| self.expr(expr));
        match action {
            Action::ReadData(_) => self.survey.data_reads += 1,
            Action::Transmit { format: Some(format), .. } => match &format.kind {
                ExprKind::Designator(name, subscripts) => {
                    self.mention(name).into_iter().for_each(|mention| mention.as_format = true);
                    subscripts.iter().for_each(|subscript| self.expr(subscript));
                }
                _ => self.expr(format),
            },
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Designator(name, subscripts) => {
                if let Some(mention) = self.mention(name) {
                    mention.as_value = true;
                    mention.subscripted |= !subscripts.is_empty();
                    mention.beyond_first |= (subscripts.iter()).any(|subscript| {
                        !matches!(subscript.kind, ExprKind::Constant(Const::Int(0)))
                    });
                }
            }
            ExprKind::FunctionName(name) => {
                self.function(name).into_iter().for_each(|function| function.as_value = true)
            }
            ExprKind::Call(callee, args) => return self.call(callee, args),
            ExprKind::Unary(operator, _) | ExprKind::Binary(operator, ..) => {
                if self.module.defines(operator) {
                    expr.children().into_iter().for_each(|operand| self.argument(operand));
                }
            }
            ExprKind::Constant(_) => {}
            ExprKind::Invalid => self.survey.incomplete = true,
        }
        expr.children().into_iter().for_each(|child| self.expr(child));
    }

    fn call(&mut self, callee: &Expr, args: &[Item]) {
        let exprs: Vec<&Expr> = args.iter().flat_map(Item::exprs).collect();
        match &callee.kind {
            ExprKind::FunctionName(name) => {
                let misfit = library::find(&name.text).and_then(|number| {
                    FUNCTIONS[number].1.misfit(args, |name| self.is_label(name))
                });
                if let Some(function) = self.function(name) {
                    function.addresses = function.addresses.max(exprs.len());
                    function.misfit = function.misfit.or(misfit);
                }
            }
            _ => self.expr(callee),
        }
        for expr in exprs {
            self.argument(expr);
            self.expr(expr);
        }
    }

    fn argument(&mut self, expr: &Expr) {
        if let ExprKind::Constant(constant) = &expr.kind {
            self.survey.arguments.insert(constant.clone());
        }
    }

    fn is_label(&self, name: &Name) -> bool {
        let statements = self.module.bodies.iter().flat_map(|body| &body.statements);
        statements.flat_map(|statement| &statement.label).any(|label| label.name.text == name.text)
    }

    fn is_dummy(&self, name: &Name) -> bool {
        let outer = &self.module.bodies[0].dummies;
        self.body.dummies.iter().chain(outer).any(|dummy| dummy.name.text == name.text)
    }

    fn mention(&mut self, name: &Name) -> Option<&mut Mention> {
        let first = Mention { span: name.span, ..Mention::default() };
        (!self.is_dummy(name)).then(|| self.survey.names.entry(name.text.clone()).or_insert(first))
    }

    fn function(&mut self, name: &Name) -> Option<&mut FunctionUse> {
        let first = FunctionUse { span: name.span, ..FunctionUse::default() };
        (!self.is_dummy(name))
            .then(|| self.survey.functions.entry(name.text.clone()).or_insert(first))
    }
}
