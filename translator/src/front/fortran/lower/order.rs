//! The order in which FORTRAN II works through a chain of operands that has no parentheses.
//!
//! The compiler tried to alternate multiplications and divisions, as each leaves its result where
//! the other needs it, and to begin with whatever was in a register already.

use crate::front::fortran::ast::{Expr, ExprKind, Term};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Chain {
    Sum,
    Product,
}

/// The positions of the terms, in the order in which they are used. A compound operand is anything
/// but a variable, an element or a constant.
pub fn reordered(chain: Chain, terms: &[Term], is_compound: impl Fn(&Expr) -> bool) -> Vec<usize> {
    let mut order =
        if chain == Chain::Sum { (0..terms.len()).collect() } else { alternated(terms) };
    let is_product = chain == Chain::Product;
    let starts_in_mq = is_product && order.get(1).is_some_and(|&second| !terms[second].is_inverse);
    if let Some(leftmost) = terms.iter().position(|term| is_compound(&term.expr))
        && !(is_product && terms[leftmost].is_inverse)
        && ends_in_mq(&terms[leftmost].expr) == starts_in_mq
        && let Some(place) = order.iter().position(|&position| position == leftmost)
    {
        order.swap(0, place);
    }
    order
}

fn alternated(terms: &[Term]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..terms.len()).collect();
    for place in 1..order.len() {
        let is_wanted = |&position: &usize| terms[position].is_inverse == (place % 2 == 1);
        let Some(distance) = order[place..].iter().position(is_wanted) else { break };
        order.swap(place, place + distance);
    }
    if let [_, .., one, other] = order[..]
        && !terms[one].is_inverse
        && !terms[other].is_inverse
    {
        order.rotate_right(1);
    }
    order
}

/// Whether the last operation is a division.
fn ends_in_mq(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Brackets(inner) => ends_in_mq(inner),
        ExprKind::Product(terms) => {
            alternated(terms).last().is_some_and(|&last| terms[last].is_inverse)
        }
        _ => false,
    }
}
