//! Which of its language's assumptions a program relies on.
//!
//! Each line of a table in `assumptions/` is some triggers, a tab and a sentence. A trigger is the
//! name of a builtin, `always`, `floating` for any floating operator, `fix`, `shift` or `core`.

use std::collections::{BTreeSet, HashMap};

use crate::analysis::Plan;
use crate::ir::{Binary, Callee, Event, Expr, Node, Program, Type, Unary};
use crate::source::Span;

/// The table of each library, by its module.
const TABLES: &[(&str, &str)] = &[
    ("mad", include_str!("assumptions/mad.tsv")),
    ("ema", include_str!("assumptions/ema.tsv")),
    ("mathmatic", include_str!("assumptions/mathmatic.tsv")),
    ("fortran2", include_str!("assumptions/fortran2.tsv")),
    ("fortran5", include_str!("assumptions/fortran5.tsv")),
    ("sap", include_str!("assumptions/sap.tsv")),
];

/// An assumption, and the lines that bring it in.
pub struct Reliance {
    pub text: &'static str,
    pub places: Vec<Span>,
}

/// It must be asked before the routines are made into trees.
pub fn relied_on(program: &Program, plan: &Plan) -> Vec<Reliance> {
    let mut found: HashMap<&str, BTreeSet<Span>> = HashMap::from([("always", BTreeSet::new())]);
    if plan.needs.iter().any(|needs| needs.core) {
        found.insert("core", BTreeSet::new());
    }
    for block in program.routines.iter().flat_map(|routine| &routine.blocks) {
        let spans = block.statements.iter().map(|statement| statement.span).chain([block.span]);
        for (node, Span { file, line, .. }) in block.nodes().zip(spans) {
            for trigger in triggers(program, node) {
                found.entry(trigger).or_default().insert(Span { file, line, ..Span::default() });
            }
        }
    }
    let tables = TABLES.iter().filter(|&&(module, _)| module == program.library.module);
    let rows = tables.flat_map(|(_, table)| table.lines()).filter_map(|row| row.split_once('\t'));
    rows.filter_map(|(triggers, text)| {
        let met: Vec<_> = triggers.split(' ').filter_map(|trigger| found.get(trigger)).collect();
        let places: BTreeSet<Span> = met.iter().copied().flatten().copied().collect();
        (!met.is_empty()).then(|| Reliance { text, places: places.into_iter().collect() })
    })
    .collect()
}

fn triggers(program: &Program, node: Node) -> Vec<&'static str> {
    let mut triggers = Vec::new();
    node.walk(&mut |event| {
        if let Event::Call(call) = event
            && let Callee::Builtin(builtin) = call.callee
        {
            triggers.push(builtin.name);
        }
    });
    let mut pending = node.exprs();
    while let Some(expr) = pending.pop() {
        pending.extend(expr.children());
        triggers.extend(match expr {
            Expr::Unary(Unary::Fix, _) => Some("fix"),
            Expr::Binary(Binary::ShiftLeft | Binary::ShiftRight, ..) => Some("shift"),
            Expr::Binary(op, ..) if op.is_arithmetic() && program.type_of(expr) == Type::Real => {
                Some("floating")
            }
            _ => None,
        });
    }
    triggers
}
