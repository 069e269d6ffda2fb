//! What programs written for later compilers take for granted, where MIT's compiler would have
//! refused it and so no old program can mean anything else.

use std::collections::HashSet;

use super::ast::{Action, Body, Declaration, Expr, ExprKind, Module};

/// The labels that can be taken to belong to each body that has them: those that are only ever
/// named by a THROUGH or a TRANSFER TO of such a body.
pub fn local_labels(module: &Module) -> HashSet<&str> {
    let mut local: HashSet<&str> = module.bodies.iter().flat_map(plain_labels).collect();
    for body in &module.bodies {
        let own: HashSet<&str> = plain_labels(body).collect();
        for action in actions(body) {
            match action {
                Action::Transfer(Expr { kind: ExprKind::Designator(name, subscripts), .. })
                    if subscripts.is_empty() && own.contains(&*name.text) => {}
                _ => action.exprs().into_iter().for_each(|expr| strike_names(expr, &mut local)),
            }
        }
        for label in body.statements.iter().flat_map(|statement| &statement.label) {
            if label.subscript.is_some() {
                local.remove(&*label.name.text);
            }
        }
    }
    for declaration in &module.declarations {
        if let Declaration::Values { values, .. } = declaration {
            values.iter().for_each(|value| strike_names(value, &mut local));
        }
    }
    local
}

/// The entries of the internal functions that give only Boolean values.
pub fn predicates(module: &Module) -> HashSet<&str> {
    let mut found = HashSet::new();
    loop {
        let gives_truths = |body: &&Body| {
            let mut values = actions(body).filter_map(|action| match action {
                Action::FunctionReturn(value) => Some(value),
                _ => None,
            });
            let is_truth = |value: &Option<Expr>| {
                value.as_ref().is_some_and(|value| {
                    value.is_plainly_boolean() || callee(value).is_some_and(|it| found.contains(it))
                })
            };
            values.next().is_some_and(is_truth) && values.all(is_truth)
        };
        let entries = module.bodies[1..].iter().filter(gives_truths).flat_map(Body::entries);
        let now: HashSet<&str> = entries.map(|name| &*name.text).collect();
        if now.len() == found.len() {
            return found;
        }
        found = now;
    }
}

fn callee(value: &Expr) -> Option<&str> {
    let ExprKind::Call(callee, _) = &value.kind else { return None };
    let ExprKind::FunctionName(name) = &callee.kind else { return None };
    Some(&name.text)
}

fn actions(body: &Body) -> impl Iterator<Item = &Action> {
    body.statements.iter().flat_map(|statement| statement.action.chain())
}

fn plain_labels(body: &Body) -> impl Iterator<Item = &str> {
    let labels = body.statements.iter().flat_map(|statement| &statement.label);
    labels.filter(|label| label.subscript.is_none()).map(|label| &*label.name.text)
}

fn strike_names(expr: &Expr, names: &mut HashSet<&str>) {
    if let ExprKind::Designator(name, _) = &expr.kind {
        names.remove(&*name.text);
    }
    expr.children().into_iter().for_each(|child| strike_names(child, names));
}
