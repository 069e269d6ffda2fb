//! The instructions for auxiliary variables and matrices, `φ6` to `φ31` (2.2.3 and 3.2.4).

use super::super::ast::{Expr, Kind, Mode, Operand};
use super::super::library as lib;
use super::super::token::Parsed;
use super::Parser;
use super::expression::negated;
use crate::ir::Builtin;

/// The instructions of the form `a = φn (…)`, and the library's arguments after `a`. A `p` or an
/// `x` is written in the instruction, `y` is such an `x` with its sign changed, and `+`, `-` and
/// `0` are the scalars 1, −1 and 0.
const ASSIGNMENTS: &[(i64, &Builtin, &str)] = &[
    (11, lib::ADD_MATRIX, "p+pp"),
    (12, lib::ADD_MATRIX, "p-pp"),
    (13, lib::ADD_MATRIX, "pxpp"),
    (14, lib::ADD_MATRIX, "pypp"),
    (15, lib::COPY_MATRIX, "pp"),
    (16, lib::TRANSPOSE, "ppp"),
    (17, lib::ADD_UNIT, "p+p"),
    (18, lib::ADD_UNIT, "p-p"),
    (19, lib::ADD_UNIT, "pxp"),
    (20, lib::ADD_UNIT, "pyp"),
    (21, lib::ADD_DIAGONAL, "p+pp"),
    (22, lib::ADD_DIAGONAL, "p-pp"),
    (23, lib::ADD_DIAGONAL, "pxpp"),
    (24, lib::ADD_DIAGONAL, "pypp"),
    (26, lib::MULTIPLY, "ppppp"),
    (27, lib::MULTIPLY_BY_TRANSPOSE, "ppppp"),
    (28, lib::DIVIDE_MATRIX, "ppp"),
    (29, lib::UNIT_MATRIX, "xp"),
    (29, lib::UNIT_MATRIX, "+p"),
    (30, lib::DIAGONAL, "pp"),
    (30, lib::UNIT_MATRIX, "0p"),
    (31, lib::DIAGONAL, "pp"),
];

const OTHERS: [&Builtin; 5] = [
    lib::COPY_FROM_AUXILIARY,
    lib::COPY_TO_AUXILIARY,
    lib::PRINT_MATRIX,
    lib::READ_MATRIX,
    lib::DETERMINANT,
];

pub fn uses_auxiliary(kind: &Kind) -> bool {
    ASSIGNMENTS.iter().map(|row| row.1).chain(OTHERS).any(|builtin| kind.calls(builtin))
}

impl Parser {
    /// `φ6` to `φ10`.
    pub(super) fn transfer(&mut self) -> Parsed<Kind> {
        let start = self.cursor.at;
        self.cursor.eat("%");
        match self.cursor.integer() {
            Some(6) => self.copy(lib::COPY_FROM_AUXILIARY),
            Some(7) => self.copy(lib::COPY_TO_AUXILIARY),
            Some(8) => self.library("%8", lib::PRINT_MATRIX, "ppppp"),
            Some(9) => {
                let mut operands = self.operands("%9", "pppp", 10)?.0;
                operands.insert(3, Operand::Value(Expr::integer(0), Mode::Integer));
                Ok(Kind::Library(lib::PRINT_MATRIX, operands, None))
            }
            Some(10) => self.library("%10", lib::READ_MATRIX, "pp"),
            Some(1..=4) => {
                Err(self.cursor.fault(11, start, "%1 to %4 are the tape instructions of 1300 MAC"))
            }
            _ => Err(self.cursor.fault(11, start, "only %6 to %10 can begin an instruction")),
        }
    }

    /// `(a) variable, count`
    fn copy(&mut self, builtin: &'static Builtin) -> Parsed<Kind> {
        let first = Operand::Value(self.within(Parser::real_expression)?, Mode::Integer);
        let (start, variable) = (self.cursor.at, self.target()?);
        if variable.mode() != Mode::Single {
            return Err(self.cursor.fault(
                11,
                start,
                "an index cannot be copied to or from auxiliary variables",
            ));
        }
        self.cursor.expect(",", 11)?;
        let count = Operand::Value(self.real_expression()?, Mode::Integer);
        Ok(Kind::Library(builtin, vec![first, Operand::Variables(variable), count], None))
    }

    pub(super) fn matrix_assignment(&mut self) -> Parsed<Kind> {
        let (left, result) = (self.cursor.at, self.real_expression()?);
        self.cursor.expect("=%", 12)?;
        let (start, number) = (self.cursor.at - 1, self.cursor.integer().unwrap_or(0));
        if number == 25 {
            let target = result
                .as_variable()
                .ok_or_else(|| self.cursor.fault(12, left, "%25 gives its value to a variable"))?;
            self.changes(target);
            return Ok(Kind::Library(
                lib::DETERMINANT,
                self.operands("%25", "pp", 11)?.0,
                Some(target.clone()),
            ));
        }
        let written = self.list(11)?.into_iter().map(|argument| self.require_real(argument, start));
        let mut written = written.collect::<Parsed<Vec<Expr>>>()?.into_iter();
        let fits = |row: &&(i64, &Builtin, &str)| {
            row.0 == number && row.2.matches(char::is_alphabetic).count() == written.len()
        };
        let Some(&(_, builtin, pattern)) = ASSIGNMENTS.iter().find(fits) else {
            return Err(self.cursor.fault(
                11,
                start,
                format!("there is no matrix instruction %{number} with these arguments"),
            ));
        };
        let operands = pattern.chars().filter_map(|part| {
            let value = match part {
                'p' | 'x' => written.next()?,
                'y' => negated(written.next()?),
                scalar => Expr::integer(i64::from(scalar == '+') - i64::from(scalar == '-')),
            };
            Some(Operand::Value(value, if part == 'p' { Mode::Integer } else { Mode::Single }))
        });
        Ok(Kind::Library(
            builtin,
            [Operand::Value(result, Mode::Integer)].into_iter().chain(operands).collect(),
            None,
        ))
    }
}
