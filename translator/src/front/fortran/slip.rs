//! The error that ends the work on one statement.

use crate::diagnostic::Findings;
use crate::source::Span;

pub type Fallible<T = ()> = Result<T, Box<Slip>>;

#[derive(Debug)]
pub struct Slip {
    span: Span,
    message: String,
    help: Option<String>,
}

pub fn slip<T>(span: Span, message: impl Into<String>) -> Fallible<T> {
    Err(Box::new(Slip { span, message: message.into(), help: None }))
}

pub fn slip_with_help<T>(
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Fallible<T> {
    Err(Box::new(Slip { span, message: message.into(), help: Some(help.into()) }))
}

/// The error for a part of FORTRAN V in a FORTRAN II program.
pub fn too_new<T>(span: Span, construct: &str) -> Fallible<T> {
    let help = "if the program is in FORTRAN IV or V, give --lang fortran5";
    slip_with_help(span, format!("FORTRAN II has no {construct}"), help)
}

/// Gives the result, or reports why there is none.
pub fn reported<T>(result: Fallible<T>, findings: &mut Findings) -> Option<T> {
    let report = |slip: Box<Slip>| {
        let finding = findings.error(slip.span, slip.message);
        slip.help.into_iter().for_each(|help| _ = finding.help(help));
    };
    result.map_err(report).ok()
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
