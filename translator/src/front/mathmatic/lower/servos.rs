//! The servo of each input and output sentence (chapter II).

use std::collections::HashMap;

use relict_runtime::mathmatic::Editing;

use super::super::ast::{Kind, Problem};
use crate::diagnostic::Findings;

/// One of the ten servos holds the running program.
const MOST_SERVOS: usize = 9;

/// A sentence that names no servo gets the lowest that no other has.
pub fn assign(problem: &Problem, findings: &mut Findings) -> HashMap<usize, i64> {
    let named = problem.sentences.iter().flat_map(|sentence| match &sentence.kind {
        Kind::Read(transfer, _) | Kind::Write(transfer, _) => Vec::from_iter(transfer.servo),
        Kind::Section(call) => call.servos.clone(),
        _ => Vec::new(),
    });
    let named: Vec<i64> = named.collect();
    let mut free = (1..=MOST_SERVOS as i64 + 1).filter(|servo| !named.contains(servo)).peekable();
    let (mut servos, mut printing) = (HashMap::new(), None);
    let mut crowded = Vec::new();
    for (position, sentence) in problem.sentences.iter().enumerate() {
        let (transfer, editing) = match &sentence.kind {
            Kind::Read(transfer, _) => (transfer, Editing::Unedited),
            Kind::Write(transfer, editing) => (transfer, *editing),
            _ => continue,
        };
        match transfer.servo.or_else(|| free.next().filter(|_| free.peek().is_some())) {
            Some(servo) => {
                servos.insert(position, servo);
                printing = if editing == Editing::Unedited { printing } else { Some(servo) };
            }
            None => crowded.push((position, editing)),
        }
    }
    // The original asked the operator which servo to use twice. Edited outputs can always share.
    for (position, editing) in crowded {
        let span = problem.sentences[position].span;
        let message = format!("all {MOST_SERVOS} servos are in use");
        match printing.filter(|_| editing != Editing::Unedited) {
            Some(servo) => {
                findings.warning(span, format!("{message}, so this shares servo {servo}"))
            }
            None => findings.error(span, message).help("let sentences share a SERVO"),
        };
        servos.insert(position, printing.unwrap_or_default());
    }
    servos
}
