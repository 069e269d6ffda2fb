//! Characters that EMA lacks.

use relict_runtime::ema::named_code;

use super::expression::FUNCTIONS;
use crate::diagnostic::Findings;
use crate::front::ema::layout::{self, Line};
use crate::front::ema::token::Cursor;

/// Checks the instruction on `line`, which begins with `code`.
pub fn check_code(line: &Line<'_>, code: &str, findings: &mut Findings) {
    check_text(line, code, findings);
    if layout::quotation(code).is_some() {
        return;
    }
    // As the letter O, this would begin a product of indices.
    for (at, slashed) in code.match_indices(['Ø', 'ø']) {
        let mut rest = Cursor::new(&code[at + slashed.len()..], line.span);
        if let (Some((name, _)), Some(_)) = (rest.word(FUNCTIONS), rest.open()) {
            let finding = findings.error(line.span_at(at), "Ø is the letter O, and not φ");
            finding.help(format!("write φ{name} or %{name}"));
        }
    }
}

/// Checks the line that follows a `CAPTION` or `PRINTLINE`.
pub fn check_caption(line: &Line<'_>, findings: &mut Findings) {
    check_text(line, line.text.split(layout::is_bar).next().unwrap_or_default(), findings);
}

/// `text` is the start of `line`.
fn check_text(line: &Line<'_>, text: &str, findings: &mut Findings) {
    let is_lacking = |character: char| {
        !character.is_ascii_alphanumeric()
            && !matches!(character, ' ' | '≈')
            && named_code(character.encode_utf8(&mut [0; 4])).is_none()
    };
    if let Some((at, character)) = text.char_indices().find(|&(_, it)| is_lacking(it)) {
        findings.lacking(line.span_at(at), "ICL 1900", character);
    }
}
