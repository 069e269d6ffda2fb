//! The second pass: the variable fields of instructions, and of END, TCD and DEF cards.

use super::symbols::{Context, Value};
use super::{Assembly, Kind, Line, Symbols};
use crate::diagnostic::Findings;

pub fn fill(assembly: &mut Assembly, findings: &mut Findings) {
    let Assembly { lines, symbols, start } = assembly;
    for line in lines {
        let operation = line.card.operation();
        match line.kind {
            Kind::Instruction(bits) | Kind::Prefixed(bits) => {
                let [address, tag, decrement] = subfields(line, symbols, findings);
                let [a, t, d] = [address.value, tag.value % 8, decrement.value].map(u64::from);
                line.words = vec![bits | d << 18 | t << 15 | a];
                line.bases = [address.base, decrement.base];
            }
            Kind::Transfer => {
                line.location = subfields(line, symbols, findings)[0].value;
                *start = Some(line.location).filter(|_| !line.card.variable().is_empty());
            }
            Kind::Definition if operation == "DEF" => {
                line.location = subfields(line, symbols, findings)[0].value;
                symbols.spare = Some(line.location);
            }
            _ => {}
        }
    }
}

/// The address, the tag and the decrement. One with an undefined symbol is zero.
fn subfields(line: &Line, symbols: &mut Symbols, findings: &mut Findings) -> [Value; 3] {
    let mut subfields = line.card.subfields().into_iter();
    let values = std::array::from_fn(|_| {
        let Some((text, span)) = subfields.next() else { return Value::default() };
        let context = Context { location: line.location, heading: line.heading, span };
        symbols.evaluate(&text, context).unwrap_or_else(|name| {
            let finding = findings.error(span, format!("the symbol {name} is not defined"));
            if line.card.inserted {
                finding.help("the library routine needs it: reserve it with BSS");
            }
            Value::default()
        })
    });
    if let Some((_, span)) = subfields.find(|(text, _)| !text.is_empty()) {
        findings.warning(span, "what follows the decrement is ignored");
    }
    values
}
