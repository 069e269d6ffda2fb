//! Declarations (MAD manual, 3), and the heads of function definitions.

use super::precedence::Arity;
use super::{Parsed, Parser};
use crate::front::mad::ast::{Declaration, Declared, Dimension, Expr, ExprKind, Fixed};
use crate::front::mad::keyword::{self, Keyword};
use crate::front::mad::token::Fallible;
use crate::ir::Type;

impl Parser<'_> {
    /// What follows a keyword that begins no executable statement.
    pub fn declaration(&mut self, keyword: Keyword) -> Fallible<Parsed> {
        let declaration = match keyword {
            Keyword::ExternalFunction => return self.dummies().map(Parsed::ExternalFunction),
            Keyword::InternalFunction => return self.internal_function(),
            Keyword::InsertFile => return self.file_name().map(Parsed::InsertFile),
            Keyword::DefineUnary => return self.define(Arity::Unary),
            Keyword::DefineBinary => return self.define(Arity::Binary),
            Keyword::Equivalence => {
                let groups = self.list(|this| this.parenthesised(|this| this.list(Self::fixed)))?;
                return Ok(Parsed::Declarations(
                    groups.into_iter().map(Declaration::Equivalence).collect(),
                ));
            }
            Keyword::NormalMode => self.normal_mode()?,
            Keyword::Dimension => Declaration::Dimension(self.list(Self::required_dimension)?),
            Keyword::ProgramCommon => Declaration::Common(self.list(Self::dimension)?),
            Keyword::Erasable => Declaration::Erasable(self.list(Self::dimension)?),
            Keyword::FormatVariable => {
                Declaration::FormatVariable(self.list(|this| this.scan.name())?)
            }
            Keyword::VectorValues => self.vector_values()?,
            _ => {
                let mode = self.mode(keyword)?;
                return self.mode_declaration(mode);
            }
        };
        Ok(Parsed::Declarations(vec![declaration]))
    }

    fn mode(&mut self, keyword: Keyword) -> Fallible<Type> {
        match keyword {
            Keyword::FloatingPoint => Ok(Type::Real),
            Keyword::Integer => Ok(Type::Int),
            Keyword::Boolean => Ok(Type::Bool),
            Keyword::FunctionName => Ok(Type::Function),
            Keyword::StatementLabel => Ok(Type::Label),
            Keyword::ModeNumber => self.scan.mode_number(),
            _ => Err(self.scan.expected("a mode")),
        }
    }

    fn normal_mode(&mut self) -> Fallible<Declaration> {
        let start = self.scan.span();
        let (words, keyword) =
            keyword::find(self.scan.rest()).ok_or_else(|| self.scan.expected("a mode"))?;
        self.scan.skip(words);
        Ok(Declaration::NormalMode(self.mode(keyword)?, self.scan.since(start)))
    }

    /// Later compilers let a mode declaration give dimensions too.
    fn mode_declaration(&mut self, mode: Type) -> Fallible<Parsed> {
        let mut dimensions = Vec::new();
        let names = self.list(|this| {
            let dimension = this.dimension()?;
            let declared =
                Declared { name: dimension.array.name.clone(), is_function: this.scan.eat(".") };
            dimensions.extend(dimension.array.subscript.is_some().then_some(dimension));
            Ok(declared)
        })?;
        Ok(Parsed::Declarations(vec![
            Declaration::Mode(mode, names),
            Declaration::Dimension(dimensions),
        ]))
    }

    fn required_dimension(&mut self) -> Fallible<Dimension> {
        let dimension = self.dimension()?;
        if dimension.array.subscript.is_none() {
            return Err(self.scan.expected(&format!(
                "the greatest subscript of {}, in parentheses,",
                dimension.array
            )));
        }
        Ok(dimension)
    }

    fn dimension(&mut self) -> Fallible<Dimension> {
        let name = self.scan.name()?;
        if !self.scan.sees("(") {
            return Ok(Dimension { array: Fixed { name, subscript: None }, vector: None });
        }
        self.parenthesised(|this| {
            let array = Fixed { name, subscript: Some(this.scan.whole()?) };
            let more = this.scan.eat(",");
            if this.scan.sees("*") || (more && this.scan.sees_constant()) {
                let message = "a matrix is declared by its greatest linear subscript and its dimension vector";
                let finding = this.scan.findings.error(this.scan.span(), message);
                return Err(finding.help("for 3 rows of 4: DIMENSION A(12, D) and VECTOR VALUES D = 2, 1, 4").into());
            }
            Ok(Dimension { array, vector: more.then(|| this.fixed()).transpose()? })
        })
    }

    fn vector_values(&mut self) -> Fallible<Declaration> {
        let first = self.fixed()?;
        let last = self.eat_ellipsis().then(|| self.fixed()).transpose()?;
        if let Some(last) = last.as_ref().filter(|last| last.name.text != first.name.text) {
            let message = format!("a range that begins in {} must end there", first.name.text);
            return Err(self.scan.findings.error(last.name.span, message).into());
        }
        self.scan.expect("=")?;
        let values = self.list(Self::preset)?;
        let last = last.map(|last| last.subscript.unwrap_or(0));
        Ok(Declaration::Values { first, last, values, remarks: Vec::new() })
    }

    fn preset(&mut self) -> Fallible<Expr> {
        let value = self.expression()?;
        let is_constant = |expr: &Expr| matches!(expr.kind, ExprKind::Constant(_));
        match &value.kind {
            ExprKind::Constant(_) | ExprKind::FunctionName(_) => Ok(value),
            ExprKind::Unary(sign, operand) if sign == "-" && is_constant(operand) => Ok(value),
            ExprKind::Designator(_, subscripts)
                if subscripts.len() < 2 && subscripts.iter().all(is_constant) =>
            {
                Ok(value)
            }
            _ => Err(self
                .scan
                .findings
                .error(value.span, "VECTOR VALUES takes constants only")
                .into()),
        }
    }

    fn internal_function(&mut self) -> Fallible<Parsed> {
        if self.scan.is_done() || self.scan.sees("(") {
            return Ok(Parsed::InternalFunction {
                dummies: self.dummies()?,
                entry: None,
                value: None,
            });
        }
        let entry = self.scan.name()?;
        self.scan.expect(".")?;
        let dummies = self.dummies()?;
        let value = self.scan.eat("=").then(|| self.expression()).transpose()?;
        Ok(Parsed::InternalFunction { dummies, entry: Some(entry), value })
    }

    fn dummies(&mut self) -> Fallible<Vec<Declared>> {
        if self.scan.eat("()") || !self.scan.sees("(") {
            return Ok(Vec::new());
        }
        self.parenthesised(|this| {
            this.list(|this| {
                Ok(Declared { name: this.scan.name()?, is_function: this.scan.eat(".") })
            })
        })
    }

    fn file_name(&mut self) -> Fallible<String> {
        let name = self
            .scan
            .take_while(|&char| char.is_ascii_alphanumeric() || matches!(char, '.' | '-' | '_'));
        if name.is_empty() { Err(self.scan.expected("a file's name")) } else { Ok(name) }
    }
}
