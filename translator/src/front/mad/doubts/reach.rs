//! Statements that nothing can reach, which have usually lost their labels.

use std::collections::HashSet;

use crate::diagnostic::Findings;
use crate::front::mad::ast::{Action, Body, Statement};

/// Reports each statement without a label that follows one from which control never goes on.
pub fn report(body: &Body, findings: &mut Findings) {
    let scope_ends: HashSet<_> = body
        .statements
        .iter()
        .filter_map(|statement| match &statement.action {
            Action::Through(end, _) | Action::ThroughValues(end, ..) => Some(end.key()),
            _ => None,
        })
        .collect();
    for (before, statement) in body.statements.iter().zip(body.statements.iter().skip(1)) {
        let ends_scope = before.label.as_ref().is_some_and(|end| scope_ends.contains(&end.key()));
        if leaves(&before.action) && !ends_scope && needs_label(statement) {
            let finding = findings.warning(statement.span, "nothing can reach this statement");
            finding.help(format!(
                "control never passes line {}: is a label missing here?",
                before.span.line
            ));
        }
    }
}

fn leaves(action: &Action) -> bool {
    matches!(action, Action::Transfer(_) | Action::FunctionReturn(_) | Action::ErrorReturn)
}

fn needs_label(statement: &Statement) -> bool {
    let is_structure = matches!(
        statement.action,
        Action::Continue
            | Action::OrWhenever(_)
            | Action::Otherwise
            | Action::EndOfConditional
            | Action::Entry(_)
            | Action::EndOfFunction
            | Action::EndOfProgram
    );
    statement.label.is_none() && !is_structure
}
