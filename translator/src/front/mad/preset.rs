//! The values with which a module's words are loaded: VECTOR VALUES, label vectors and constants.

use relict_runtime::machine::ibm7090::{Word, bcd};

use super::ast::{Declaration, Expr, ExprKind, Fixed, Module, mode_name};
use super::link::Linker;
use super::symbols::{Symbols, mode_of};
use super::token::Fallible;
use crate::diagnostic::Findings;
use crate::ir::{Const, Preset, Program, Role, Type};

const SIGN: u64 = 1 << 35;

/// A range may be as long as the machine's core.
const LONGEST_RANGE: u32 = 1 << 15;

/// Presets all of a module's variables.
pub fn preset(
    module: &Module,
    symbols: &mut Symbols,
    linker: &mut Linker,
    program: &mut Program,
    findings: &mut Findings,
) {
    let mut loader = Loader { symbols, linker, program, findings };
    for declaration in &module.declarations {
        if let Declaration::Values { first, last, values, remarks } = declaration {
            let _ = loader.vector_values(first, *last, values, remarks);
        }
    }
    for key in symbols.labels.keys().cloned().collect::<Vec<_>>() {
        if let Some(&vector) = symbols.variables.get(&key.0)
            && let Some(label) = symbols.label_value(&key, program)
        {
            program.variables[vector].presets.push(Preset { first: key.1, values: vec![label] });
        }
    }
    for constant in &symbols.survey.arguments {
        let values = words(constant);
        let literal = program.variable(
            &symbols.scopes[0].name,
            &constant.literal_name(),
            constant.ty(),
            Role::Literal,
        );
        if values.len() == 1 {
            program.variables[literal].presets.push(Preset { first: 0, values });
            symbols.literals.insert(constant.clone(), literal);
        }
    }
}

/// The number of words that one of the values takes.
pub fn word_count(value: &Expr) -> usize {
    match &value.kind {
        ExprKind::Constant(constant) => words(constant).len(),
        ExprKind::Unary(_, operand) => word_count(operand),
        _ => 1,
    }
}

/// A string takes a word for every six characters.
pub fn words(constant: &Const) -> Vec<Const> {
    match constant {
        Const::Text(text) if text.len() > Const::TEXT_WIDTH => {
            let chunks = text.as_bytes().chunks(Const::TEXT_WIDTH);
            chunks.map(|chunk| Const::Text(String::from_utf8_lossy(chunk).into())).collect()
        }
        Const::Recast(mode, inner) => {
            words(inner).into_iter().map(|word| Const::Recast(*mode, Box::new(word))).collect()
        }
        _ => vec![constant.clone()],
    }
}

/// The word with its sign changed.
fn negated(constant: &Const) -> Const {
    match constant {
        Const::Int(0) => Const::Octal(SIGN),
        Const::Int(value) => Const::Int(-value),
        Const::Real(digits) => Const::Real(format!("-{digits}")),
        Const::Octal(bits) => Const::Octal(bits ^ SIGN),
        Const::Text(text) => Const::Octal(bcd::pack(text).map_or(0, Word::bits) ^ SIGN),
        Const::Recast(mode, inner) => Const::Recast(*mode, Box::new(negated(inner))),
        other => other.clone(),
    }
}

struct Loader<'a> {
    symbols: &'a mut Symbols,
    linker: &'a mut Linker,
    program: &'a mut Program,
    findings: &'a mut Findings,
}

impl Loader<'_> {
    fn vector_values(
        &mut self,
        first: &Fixed,
        last: Option<u32>,
        given: &[Expr],
        remarks: &[String],
    ) -> Fallible {
        let (name, mut start) = first.key();
        let mode = given.last().map_or(Type::Int, mode_of);
        let mut values = Vec::new();
        for value in given {
            match &value.kind {
                // The program finds the routine by its number, and never reads this word (MAD manual, 12.1.2).
                ExprKind::FunctionName(routine) if mode == Type::Int && values.is_empty() => {
                    let number = self.linker.subscription(self.symbols, &routine.text);
                    self.symbols.subscriptions.insert(first.key(), number);
                    values.push(Const::Int(0));
                }
                _ if mode_of(value) != mode => {
                    let message = format!(
                        "this value is of {}, but the last is of {}",
                        mode_name(mode_of(value)),
                        mode_name(mode)
                    );
                    return Err(self.findings.error(value.span, message).into());
                }
                _ => values.extend(self.value(value)?),
            }
        }
        if let Some(last) = last {
            if values.len() > 1 || start.abs_diff(last) >= LONGEST_RANGE {
                let message = format!(
                    "a range takes one value of one word, for at most {LONGEST_RANGE} elements"
                );
                return Err(self.findings.error(first.name.span, message).into());
            }
            values = vec![values[0].clone(); start.abs_diff(last) as usize + 1];
            start = start.min(last);
        }
        let variable = &mut self.program.variables[self.symbols.variables[&name]];
        variable.presets.push(Preset { first: start, values });
        variable.remarks.extend_from_slice(remarks);
        Ok(())
    }

    fn value(&mut self, value: &Expr) -> Fallible<Vec<Const>> {
        match &value.kind {
            ExprKind::Constant(constant) => Ok(words(constant)),
            ExprKind::Unary(_, operand) => {
                let mut words = self.value(operand)?;
                words[0] = negated(&words[0]);
                Ok(words)
            }
            ExprKind::FunctionName(name) => match self.linker.value(self.symbols, &name.text) {
                Some(function) => Ok(vec![function]),
                None => Err(self
                    .findings
                    .error(name.span, format!("the dummy {}. is not a constant", name.text))
                    .into()),
            },
            ExprKind::Designator(name, subscripts) => {
                let subscript = match subscripts.first().map(|subscript| &subscript.kind) {
                    Some(ExprKind::Constant(Const::Int(subscript))) => {
                        u32::try_from(*subscript).ok()
                    }
                    other => other.is_none().then_some(0),
                };
                let label = subscript.and_then(|subscript| {
                    self.symbols.label_value(&(name.text.clone(), subscript), self.program)
                });
                let message =
                    format!("{} is neither a constant nor the label of a statement", name.text);
                label
                    .map(|label| vec![label])
                    .ok_or_else(|| self.findings.error(value.span, message).into())
            }
            _ => Err(self.findings.error(value.span, "VECTOR VALUES takes constants only").into()),
        }
    }
}
