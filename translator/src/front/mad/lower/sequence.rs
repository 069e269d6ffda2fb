//! Operators that a program defines by sequences of the 7090's orders.
//!
//! The original walked a sequence at each use, and took short cuts for results that were still in a
//! register. Here each becomes a routine, made of the orders met with both operands in storage. One
//! that needs more of the machine than its two registers is left for the user to supply.

use super::Lowering;
use super::orders::{self, AC, Kind, MQ, NONE, ORDERING, Registers, TRAP};
use crate::front::mad::ast::{self, ModeStructure, Operation, Order, Sequence};
use crate::front::mad::token::Fallible;
use crate::ir::{
    Arg, BlockId, Call, Const, Exit, Expr, Place, Relation, Role, RoutineId, Type, VarId,
};
use crate::source::Span;

/// The order that cannot be translated, and why.
struct Obstacle<'a>(&'a Order, &'static str);

/// What a sequence works with.
struct Frame {
    left: Option<VarId>,
    right: VarId,
    scratch: VarId,
    registers: VarId,
    filled: Registers,
    /// The start of each order, and of what follows the last.
    blocks: Vec<BlockId>,
}

impl<'a> Lowering<'a> {
    pub fn is_defined(&self, operator: &str) -> bool {
        self.context.module.defines(operator)
    }

    pub fn structure(&self, operation: &Operation) -> Option<&'a ModeStructure> {
        self.context.module.structures.iter().rfind(|structure| structure.operation == *operation)
    }

    pub fn defined_operation(
        &mut self,
        operation: &Operation,
        left: Option<Expr>,
        right: Expr,
        source: &ast::Expr,
    ) -> Fallible<Expr> {
        let (result, code) = self.follow(operation);
        let value = match code {
            Ok(structure) => self.call_sequence(operation, structure, left, right),
            Err(other) => {
                let left = left.zip(other.left).map(|(left, mode)| self.reinterpret(left, mode));
                self.built_in(&other.operator, left, self.reinterpret(right, other.right), source)
            }
        };
        let value =
            value.map(|value| self.reinterpret(value.clone(), result.unwrap_or(self.mode(&value))));
        value.map_or_else(|| self.undefined(operation, source.span), Ok)
    }

    pub fn defined_substitution(
        &mut self,
        operation: &Operation,
        place: Place,
        value: Expr,
        span: Span,
    ) -> Fallible {
        match self.follow(operation).1 {
            Ok(structure) => {
                _ = self.call_sequence(operation, structure, Some(Expr::Load(place)), value)
            }
            Err(other) => {
                let converted = other
                    .left
                    .and_then(|mode| self.convert(self.reinterpret(value, other.right), mode));
                let Some(value) = converted.filter(|_| other.operator == "=") else {
                    return self.undefined(operation, span);
                };
                let value = self.reinterpret(value, self.program.variables[place.variable].ty);
                self.code.assign(place, value);
            }
        }
        Ok(())
    }

    fn undefined<T>(&mut self, operation: &Operation, span: Span) -> Fallible<T> {
        self.error(
            span,
            format!(
                "{} is given the same sequence as an operation that has none",
                operation.operator
            ),
        )
    }

    /// The mode of the result, and the structure with the sequence or else the language's own operation.
    fn follow(
        &self,
        operation: &Operation,
    ) -> (Option<Type>, Result<&'a ModeStructure, Operation>) {
        let (mut result, mut operation) = (None, operation.clone());
        for _ in &self.context.module.structures {
            let Some(structure) = self.structure(&operation) else { break };
            result = result.or(structure.result);
            match &structure.code {
                Sequence::Own(_) => return (result, Ok(structure)),
                Sequence::SameAs(other) => operation = other.clone(),
            }
        }
        (result, Err(operation))
    }

    fn call_sequence(
        &mut self,
        operation: &Operation,
        structure: &ModeStructure,
        left: Option<Expr>,
        right: Expr,
    ) -> Option<Expr> {
        let known = self.helpers.operations.get(operation).copied();
        let routine = known.unwrap_or_else(|| self.sequence_routine(operation, structure));
        self.helpers.operations.insert(operation.clone(), routine);
        let args = left.into_iter().chain([right]).map(|operand| self.lend(operand)).collect();
        self.make_call(Call::routine(routine, args, structure.result))
    }

    fn sequence_routine(&mut self, operation: &Operation, structure: &ModeStructure) -> RoutineId {
        let name = format!("operator {}", operation.operator);
        let mut operand = |own, mode| self.program.variable(&name, own, mode, Role::Parameter);
        let (left, right) =
            (operation.left.map(|mode| operand("A", mode)), operand("B", operation.right));
        let result = structure.result.unwrap_or(Type::Word);
        let mut obstacle = None;
        let routine =
            self.helper(&name, left.into_iter().chain([right]).collect(), Some(result), |this| {
                let scratch = this.temporary("T", Type::Word);
                let registers = this.temporary("registers", Type::Library("Registers"));
                let frame =
                    Frame { left, right, scratch, registers, filled: NONE, blocks: Vec::new() };
                let Sequence::Own(lines) = &structure.code else { return };
                obstacle = this.write_sequence(lines, frame).err();
            });
        let Some(Obstacle(order, reason)) = obstacle else { return routine };

        let written = format!("{} {}", order.operation, order.address);
        let message = format!(
            "the sequence of {} cannot be translated: {} {reason}",
            operation.operator,
            written.trim_end()
        );
        self.findings.add(self.context.missing, order.span, message.clone());
        self.program.routines.pop();
        let modes: Vec<Type> = operation.left.into_iter().chain([operation.right]).collect();
        self.program.declare_missing(&name, order.span, &modes, result, message)
    }

    fn write_sequence<'s>(
        &mut self,
        lines: &'s [Order],
        mut frame: Frame,
    ) -> Result<(), Obstacle<'s>> {
        let (produced, out) = walk(lines)?;
        self.code.assign(frame.registers, Const::Zero(Type::Library("Registers")));
        frame.blocks = (0..=produced.len()).map(|_| self.code.block()).collect();
        for (position, order) in produced.iter().enumerate() {
            self.code.span = order.span;
            self.code.enter(frame.blocks[position]);
            self.write_order(order, position, &mut frame)
                .map_err(|reason| Obstacle(order, reason))?;
        }
        self.code.enter(frame.blocks[produced.len()]);
        let Some(out) = out else {
            return produced
                .last()
                .map_or(Ok(()), |last| Err(Obstacle(last, "leaves the routine")));
        };
        let store = match out.address.as_str() {
            "AC" | "ACQ" => orders::find("STO"),
            "LAC" => orders::find("SLW"),
            "MQ" => orders::find("STQ"),
            "Z" => None,
            _ => return Err(Obstacle(out, "names no register")),
        };
        if store.is_some_and(|store| store.needs & !frame.filled != NONE) {
            return Err(Obstacle(out, LEFT_OVER));
        }
        let value = store
            .map(|store| Expr::builtin(&store.method, vec![Arg::Place(frame.registers.into())]));
        self.code.exit(Exit::Return(value));
        Ok(())
    }

    fn write_order(
        &mut self,
        line: &Order,
        position: usize,
        frame: &mut Frame,
    ) -> Result<(), &'static str> {
        let address = line.address.as_str();
        let untagged = address.chars().all(|char| matches!(char, '0' | ','));
        let after = |count: Option<i64>| {
            let target = count
                .and_then(|count| frame.blocks.get(position.checked_add_signed(count as isize)?));
            target.copied().ok_or("jumps out of the sequence")
        };
        let target = after(address.strip_prefix("LOC").and_then(|offset| offset.parse().ok()));
        match line.operation.as_str() {
            "TRA" => self.code.exit(Exit::Goto(target?)),
            "STZ" => self.store_word(address, Const::Zero(Type::Word).into(), frame)?,
            "NOP" => {}
            "AXT" if untagged => {}
            mnemonic => {
                let order = orders::find(mnemonic)
                    .ok_or("needs more of the machine than its arithmetic")?;
                if order.needs & !frame.filled != NONE {
                    return Err(LEFT_OVER);
                }
                let registers = Arg::Place(frame.registers.into());
                let answer = |args: Vec<Arg>| Expr::builtin(&order.method, args);
                match order.kind {
                    Kind::Plain | Kind::Exchange if !untagged => {
                        return Err("uses an index register");
                    }
                    Kind::Plain | Kind::Exchange => {
                        self.call_library(&order.method, [registers.clone()])
                    }
                    Kind::Fetch | Kind::Floating => self.call_library(
                        &order.method,
                        [registers.clone(), self.fetch_word(address, frame)?.into()],
                    ),
                    Kind::Shift => {
                        let count: u8 = if untagged {
                            0
                        } else {
                            address.parse().map_err(|_| "has no plain count")?
                        };
                        self.call_library(
                            &order.method,
                            [registers.clone(), Expr::int(count.into()).into()],
                        );
                    }
                    Kind::Store => {
                        self.store_word(address, answer(vec![registers.clone()]), frame)?
                    }
                    Kind::Jump(true) => self.code.when(answer(vec![registers.clone()]), target?),
                    Kind::Jump(false) => self.code.unless(answer(vec![registers.clone()]), target?),
                    Kind::Skip => self.code.when(answer(vec![registers.clone()]), after(Some(2))?),
                    Kind::Compare => {
                        let ordering = self.temporary("ordering", ORDERING);
                        self.code.assign(
                            ordering,
                            answer(vec![
                                registers.clone(),
                                self.fetch_word(address, frame)?.into(),
                            ]),
                        );
                        for (name, skipped) in
                            [("std::cmp::Ordering::Equal", 1), ("std::cmp::Ordering::Less", 2)]
                        {
                            self.code.when(
                                Expr::compare(
                                    Relation::Equal,
                                    ordering.into(),
                                    Const::Symbol(name).into(),
                                ),
                                after(Some(1 + skipped))?,
                            );
                        }
                    }
                }
                match order.kind {
                    Kind::Floating => self.call_library(&TRAP, [registers]),
                    Kind::Exchange if frame.filled == AC || frame.filled == MQ => {
                        frame.filled ^= AC | MQ
                    }
                    _ => {}
                }
                frame.filled |= order.fills;
            }
        }
        Ok(())
    }

    fn operand(&self, address: &str, frame: &Frame) -> Result<VarId, &'static str> {
        let operand = match address {
            "A" => frame.left,
            "B" => Some(frame.right),
            "T" => Some(frame.scratch),
            _ => self.symbols.variables.get(address).copied(),
        };
        operand.ok_or("has an address that is not an operand, a variable or a literal")
    }

    fn fetch_word(&self, address: &str, frame: &Frame) -> Result<Expr, &'static str> {
        let literal = address.strip_prefix('=').and_then(|digits| match digits.strip_suffix('K') {
            Some(digits) => u64::from_str_radix(digits, 8).ok(),
            None => digits.parse().ok(),
        });
        let value = match literal.filter(|bits| bits >> 36 == 0) {
            Some(bits) => Const::Octal(bits).into(),
            None => self.operand(address, frame)?.into(),
        };
        Ok(self.reinterpret(value, Type::Word))
    }

    fn store_word(&mut self, address: &str, word: Expr, frame: &Frame) -> Result<(), &'static str> {
        let operand = self.operand(address, frame)?;
        self.code.assign(operand, self.reinterpret(word, self.program.variables[operand].ty));
        Ok(())
    }
}

const LEFT_OVER: &str = "uses what earlier code has left in a register";

/// The orders that are produced when no result is in a register, and the OUT that ends them.
fn walk(lines: &[Order]) -> Result<(Vec<&Order>, Option<&Order>), Obstacle<'_>> {
    let (mut produced, mut at) = (Vec::new(), 0);
    for _ in lines {
        let Some(line) = lines.get(at) else { break };
        match line.operation.as_str() {
            "OUT" => return Ok((produced, Some(line))),
            "JMP" => {
                let offset = line
                    .address
                    .rsplit(',')
                    .next()
                    .and_then(|target| target.strip_prefix('*')?.parse().ok());
                let target = offset
                    .and_then(|offset| at.checked_add_signed(offset))
                    .filter(|&target| target < lines.len());
                at = target.ok_or(Obstacle(line, "leads to no line of the sequence"))?;
            }
            _ => {
                produced.push(line);
                at += 1;
            }
        }
    }
    lines.get(at).map_or(Ok((produced, None)), |line| Err(Obstacle(line, "is met again and again")))
}
