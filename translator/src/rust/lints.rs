//! Finds where clippy would object to the source's own logic, which is not ours to change.
//!
//! Such a lint is allowed by name, on the one function that needs it.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::analysis::{Flow, Plan, resemble};
use crate::ir::{
    Binary, Const, Expr, Program, Relation, RoutineId, Statement, StatementKind, Unary,
};

/// Clippy's limit, which counts `self`.
const MOST_ARGUMENTS: usize = 7;

type Lints = BTreeSet<&'static str>;

/// The attribute for a routine's function, if it needs one.
pub fn allowances(program: &Program, plan: &Plan, id: RoutineId, body: &[Flow]) -> TokenStream {
    let (mut lints, needs) = (Lints::new(), plan.needs[id]);
    let hidden = [needs.state, needs.io, needs.core].into_iter().filter(|&needed| needed).count();
    if hidden + program.routines[id].params.len() > MOST_ARGUMENTS {
        lints.insert("too_many_arguments");
    }
    let mut lists = vec![body];
    while let Some(list) = lists.pop() {
        in_sequence(list, &mut lints);
        for flow in list {
            lists.extend(flow.bodies());
            flow.exprs().into_iter().for_each(|expr| in_expr(expr, &mut lints));
            in_branch(flow, &mut lints);
        }
    }
    if lints.is_empty() {
        return TokenStream::new();
    }
    let lints = lints.into_iter().map(|lint| format_ident!("{lint}"));
    quote!(#[allow(#(clippy::#lints,)* reason = "as in the source")])
}

fn in_sequence(list: &[Flow], lints: &mut Lints) {
    let copy = |flow: &Flow| match flow {
        Flow::Statement(Statement {
            kind: StatementKind::Assign(to, Expr::Load(from)), ..
        }) => (to.index.is_none() && from.index.is_none()).then_some((to.variable, from.variable)),
        _ => None,
    };
    let is_remark = |flow: &&Flow| matches!(flow, Flow::Statement(own) if own.is_remark());
    let copies: Vec<_> = list.iter().filter(|flow| !is_remark(flow)).map(copy).collect();
    if copies.windows(3).any(|three| {
        matches!(three, [Some(held), Some(one), Some(other)]
            if held.1 == one.0 && one.1 == other.0 && other.1 == held.0)
    }) {
        lints.insert("manual_swap");
    }
    if copies.windows(2).any(|two| matches!(*two, [Some((a, b)), Some(back)] if back == (b, a))) {
        lints.insert("almost_swapped");
    }
}

fn in_branch(flow: &Flow, lints: &mut Lints) {
    let Flow::If { condition, then, otherwise, .. } = flow else { return };
    let (next_condition, next) = match &otherwise[..] {
        [Flow::If { condition, then, .. }] => (Some(condition), then),
        _ => (None, otherwise),
    };
    if let ([Flow::If { condition: inner, .. }], []) = (&then[..], &otherwise[..]) {
        in_logic(&Expr::binary(Binary::And, condition.clone(), inner.clone()), lints);
    }
    if next_condition == Some(condition) {
        lints.insert("ifs_same_cond");
    }
    if resemble(then, next) {
        lints.insert(if then.is_empty() { "needless_ifs" } else { "if_same_then_else" });
    }
    let sets_truth = |arm: &[Flow]| match arm {
        [Flow::Statement(only)] => {
            matches!(only.kind, StatementKind::Assign(_, Expr::Const(Const::Bool(_))))
        }
        _ => false,
    };
    if sets_truth(then) && sets_truth(otherwise) {
        lints.extend(["needless_bool", "needless_bool_assign"]);
    }
}

fn in_expr(expr: &Expr, lints: &mut Lints) {
    expr.children().for_each(|child| in_expr(child, lints));
    let Expr::Binary(op, left, right) = expr else { return };
    let is_truth = |side: &Expr| matches!(side, Expr::Const(Const::Bool(_)));
    let is_one = |side: &Expr| *side == Expr::int(1);
    let useful_twice =
        matches!(op, Binary::Add(_) | Binary::Multiply | Binary::ShiftLeft | Binary::ShiftRight);
    match (op, &**left, &**right) {
        _ if left == right && !useful_twice => lints.insert("eq_op"),
        (Binary::Compare(_), ..) if is_truth(left) || is_truth(right) => {
            lints.insert("bool_comparison")
        }
        (Binary::Compare(Relation::LessOrEqual), less, more)
        | (Binary::Compare(Relation::GreaterOrEqual), more, less)
            if matches!(less, Expr::Binary(Binary::Add(_), a, b) if is_one(a) || is_one(b))
                || matches!(more, Expr::Binary(Binary::Subtract(_), _, b) if is_one(b)) =>
        {
            lints.insert("int_plus_one")
        }
        (Binary::And | Binary::Or, ..) => in_logic(expr, lints),
        _ => false,
    };
}

/// Looks for two tests of one operand.
fn in_logic(expr: &Expr, lints: &mut Lints) -> bool {
    let (mut tests, mut others, mut pending) = (Vec::new(), Vec::new(), vec![expr]);
    while let Some(part) = pending.pop() {
        match part {
            Expr::Binary(Binary::And | Binary::Or, left, right) => pending.extend([&**left, right]),
            Expr::Binary(Binary::Compare(relation), left, right) => {
                tests.push((relation, left, right))
            }
            Expr::Unary(Unary::Not, operand) => pending.push(operand),
            _ if matches!(part, Expr::Const(_)) || others.contains(&part) => {
                lints.extend(["nonminimal_bool", "overly_complex_bool_expr"]);
            }
            _ => others.push(part),
        }
    }
    let bounds = |relation, limit: &Expr| {
        !matches!(relation, Relation::Equal | Relation::NotEqual) && matches!(limit, Expr::Const(_))
    };
    for (position, &(relation, left, right)) in tests.iter().enumerate() {
        for other in tests[..position].iter().filter(|other| other.1 == left) {
            if other.2 == right {
                lints.extend(["double_comparisons", "nonminimal_bool"]);
            } else if bounds(*relation, right) && bounds(*other.0, other.2) {
                lints.insert("manual_range_contains");
            }
        }
    }
    true
}
