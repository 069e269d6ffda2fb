//! The table of symbols, and the expressions that use it.

use indexmap::IndexMap;

use super::wrapped;
use crate::diagnostic::Findings;
use crate::source::Span;

/// The characters of a word, which is all of a symbol or a number that the assembler keeps.
const LONGEST: usize = 6;

/// A defined symbol.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Symbol {
    /// With its heading, if it has one: `P$LOOP`.
    pub name: String,
    pub value: u16,
    /// It names a place in core, and was not defined by EQU or SYN.
    pub is_label: bool,
    pub span: Span,
}

/// The symbols of an assembly, in the order of their definitions.
#[derive(Debug, Clone, Default)]
pub struct Symbols {
    defined: IndexMap<String, Symbol>,
    predefined: Vec<(String, u16)>,
    /// After a DEF card, the location that the next undefined symbol is given.
    pub(super) spare: Option<u16>,
}

/// Where an expression stands.
#[derive(Debug, Clone, Copy)]
pub struct Context {
    pub location: u16,
    pub heading: Option<char>,
    pub span: Span,
}

/// The result of an expression.
#[derive(Debug, Default)]
pub struct Value {
    pub value: u16,
    /// The first symbol that is a whole term, and is added.
    pub base: Option<Symbol>,
}

impl Symbols {
    pub(super) fn new(predefined: &[(&str, u16)]) -> Symbols {
        let predefined = predefined.iter().map(|&(name, value)| (name.into(), value)).collect();
        Symbols { predefined, ..Symbols::default() }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Symbol> {
        self.defined.values()
    }

    /// Of two definitions the first stays.
    pub(super) fn define(&mut self, symbol: Symbol, findings: &mut Findings) {
        let Symbol { name, value, span, .. } = symbol.clone();
        let Some(earlier) = self.defined.get(&key(&name)) else {
            self.defined.insert(key(&name), symbol);
            return;
        };
        let twice = format!("the symbol {name} is also defined on line {}", earlier.span.line);
        match earlier.value == value {
            true => findings.warning(span, format!("{twice}, with the same value")),
            false => findings.error(span, twice),
        };
    }

    /// Evaluates sums of products and quotients, modulo 32768. The error is an undefined symbol.
    pub(super) fn evaluate(&mut self, text: &str, context: Context) -> Result<Value, String> {
        let (mut sum, mut term, mut base) = (0_i64, 0_i64, None);
        let (mut operator, mut rest) = ('+', text);
        loop {
            // Where an operand is due, a star is the location.
            let star = usize::from(rest.starts_with('*'));
            let end = rest[star..].find(['+', '-', '*', '/']).map_or(rest.len(), |end| end + star);
            let (value, symbol) = self.operand(&rest[..end], context)?;
            let next = rest[end..].chars().next();
            match operator {
                '*' => term = term * value % (1 << 35),
                '/' => term = term.checked_div(value).unwrap_or(term),
                '-' => (sum, term) = (sum + term, -value),
                _ => (sum, term) = (sum + term, value),
            }
            if operator == '+' && !matches!(next, Some('*' | '/')) {
                base = base.or(symbol);
            }
            let Some(next) = next else { return Ok(Value { value: wrapped(sum + term), base }) };
            (operator, rest) = (next, &rest[end + 1..]);
        }
    }

    fn operand(&mut self, text: &str, context: Context) -> Result<(i64, Option<Symbol>), String> {
        if text == "*" {
            return Ok((context.location.into(), None));
        }
        let (heading, text) = match text.rsplit_once('$') {
            Some((heading, text)) => (heading.chars().last().filter(|&it| it != '0'), text),
            None => (context.heading, text),
        };
        if let Some(number) = number(text) {
            return Ok((number, None));
        }
        let symbol = self.find(headed(text, heading), text, context.span)?;
        Ok((symbol.value.into(), Some(symbol)))
    }

    fn find(&mut self, name: String, unheaded: &str, span: Span) -> Result<Symbol, String> {
        if let Some(symbol) = self.defined.get(&key(&name)) {
            return Ok(symbol.clone());
        }
        let predefined = self.predefined.iter().find(|known| known.0 == unheaded);
        let value = match (predefined, &mut self.spare) {
            (Some(&(_, value)), _) => return Ok(Symbol { name, value, is_label: false, span }),
            (None, Some(spare)) => std::mem::replace(spare, wrapped(i64::from(*spare) + 1)),
            (None, None) => return Err(name),
        };
        let symbol = Symbol { name, value, is_label: true, span };
        self.defined.insert(key(&symbol.name), symbol.clone());
        Ok(symbol)
    }
}

/// The value of digits. None at all are zero.
pub(super) fn number(text: &str) -> Option<i64> {
    let digits = text.chars().map(|character| character.to_digit(10));
    digits.rev().zip(0..).try_fold(0, |sum, (digit, place)| {
        Some(sum + i64::from(digit?) * if place < LONGEST { 10_i64.pow(place as u32) } else { 0 })
    })
}

/// A symbol of six characters takes no heading.
pub(super) fn headed(name: &str, heading: Option<char>) -> String {
    match heading.filter(|_| name.trim_start_matches('0').chars().count() < LONGEST) {
        Some(heading) => format!("{heading}${name}"),
        None => name.into(),
    }
}

/// The word in which the assembler held a symbol: filled with zeros on the left, and with the
/// heading in the first place. So `0A` is `A`, and `P$ABCDE` is `PABCDE`.
fn key(name: &str) -> String {
    let (heading, name) = name.split_once('$').unwrap_or(("", name));
    let name = name.trim_start_matches('0');
    format!("{heading}{name:0>width$}", width = LONGEST.saturating_sub(heading.len()))
}
