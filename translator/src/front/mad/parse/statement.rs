//! Executable statements.

use super::{Parsed, Parser};
use crate::front::mad::ast::{Action, Expr, ExprKind};
use crate::front::mad::keyword::{self, KEYWORDS, Keyword};
use crate::front::mad::layout::Char;
use crate::front::mad::token::{Fallible, Reported};
use crate::front::spelling;

/// The instructions that follow a MODE STRUCTURE.
type Sequence<'a> = Option<&'a [Vec<Char>]>;

impl Parser<'_> {
    /// After an error, gives what keeps the structure around the statement whole.
    pub fn statement(&mut self, sequence: Sequence) -> Parsed {
        let keyword = keyword::find(self.scan.rest()).map(|(_, keyword)| keyword);
        let compound = !self.scan.outermost().any(|char| char == ',');
        let invalid = Expr::new(ExprKind::Invalid, self.scan.span());
        let parsed = self.any_statement(sequence).and_then(|parsed| self.end().map(|()| parsed));
        parsed.unwrap_or_else(|Reported| match keyword {
            Some(Keyword::Whenever) if compound => Parsed::Action(Action::Whenever(invalid)),
            Some(Keyword::OrWhenever) => Parsed::Action(Action::OrWhenever(invalid)),
            Some(Keyword::EndOfConditional) => Parsed::Action(Action::EndOfConditional),
            Some(Keyword::EndOfFunction) => Parsed::Action(Action::EndOfFunction),
            Some(Keyword::EndOfProgram) => Parsed::Action(Action::EndOfProgram),
            Some(Keyword::ExternalFunction) => Parsed::ExternalFunction(Vec::new()),
            _ => Parsed::Action(Action::Execute(invalid)),
        })
    }

    fn end(&mut self) -> Fallible {
        match self.scan.peek() {
            None => Ok(()),
            Some(')') => Err(self
                .scan
                .findings
                .error(self.scan.span(), "this parenthesis was never opened")
                .into()),
            Some(_) => Err(self.scan.expected("the end of the statement")),
        }
    }

    fn any_statement(&mut self, sequence: Sequence) -> Fallible<Parsed> {
        let Some((words, keyword)) = keyword::find(self.scan.rest()) else {
            return self.unnamed().map(Parsed::Action);
        };
        self.scan.skip(words);
        let action = match keyword {
            Keyword::Continue => Action::Continue,
            Keyword::Execute => Action::Execute(self.call()?),
            Keyword::TransferTo => Action::Transfer(self.expression()?),
            Keyword::Whenever => self.whenever()?,
            Keyword::OrWhenever => Action::OrWhenever(self.expression()?),
            Keyword::Otherwise => Action::Otherwise,
            Keyword::EndOfConditional => Action::EndOfConditional,
            Keyword::Through => self.through()?,
            Keyword::Pause => Action::Pause(self.scan.take_while(char::is_ascii_digit)),
            Keyword::EndOfProgram => Action::EndOfProgram,
            Keyword::EntryTo => {
                Action::Entry(self.scan.name().inspect(|_| _ = self.scan.eat("."))?)
            }
            Keyword::FunctionReturn => Action::FunctionReturn(
                (!self.scan.is_done()).then(|| self.expression()).transpose()?,
            ),
            Keyword::ErrorReturn => Action::ErrorReturn,
            Keyword::EndOfFunction => Action::EndOfFunction,
            Keyword::PrintComment => Action::Comment(self.scan.string()?),
            Keyword::ReadData | Keyword::ReadAndPrintData => Action::ReadData(keyword),
            Keyword::Rewind
            | Keyword::Unload
            | Keyword::EndOfFile
            | Keyword::BackspaceRecord
            | Keyword::BackspaceFile => self.tape(keyword)?,
            Keyword::SetList => Action::SetList(self.expression()?),
            Keyword::SaveData => Action::SaveData(self.items()?),
            Keyword::RestoreData => Action::RestoreData(self.items()?),
            Keyword::SaveReturn => Action::SaveReturn,
            Keyword::RestoreReturn => Action::RestoreReturn,
            Keyword::PrintResults | Keyword::PrintBcdResults | Keyword::PrintOctalResults => {
                Action::Transmit { keyword, unit: None, format: None, items: self.items()? }
            }
            Keyword::Print
            | Keyword::PrintOnLine
            | Keyword::Punch
            | Keyword::Read
            | Keyword::LookAt => {
                let format = self.expression()?;
                self.transmit(keyword, None, Some(format))?
            }
            Keyword::ReadBcdTape | Keyword::WriteBcdTape => {
                let unit = self.expression()?;
                let format = self.scan.expect(",").and_then(|()| self.expression())?;
                self.transmit(keyword, Some(unit), Some(format))?
            }
            Keyword::ReadBinaryTape | Keyword::WriteBinaryTape => {
                let unit = self.expression()?;
                self.transmit(keyword, Some(unit), None)?
            }
            Keyword::ModeStructure => return self.mode_structure(sequence).map(Parsed::Structure),
            _ => return self.declaration(keyword),
        };
        Ok(Parsed::Action(action))
    }

    /// A substitution, or a call or a defined operator that stands alone.
    fn unnamed(&mut self) -> Fallible<Action> {
        if self.scan.is_done() {
            return Ok(Action::Continue);
        }
        let start: String = self.scan.rest().take_while(char::is_ascii_alphanumeric).collect();
        let shape: Vec<char> =
            self.scan.outermost().filter(|char| matches!(char, '=' | ',' | '.' | '\'')).collect();
        if start.len() > 6 && (shape.first() != Some(&'=') || likely_keyword(&start).is_some()) {
            return Err(self.unknown(&start));
        }
        let span = self.scan.span_of_rest();
        let first = self.expression()?;
        if self.scan.eat("=") {
            return Ok(Action::Substitute(first, self.expression()?));
        }
        match &first.kind {
            ExprKind::FunctionName(_) | ExprKind::Call(..) => Ok(Action::Execute(called(first))),
            ExprKind::Unary(..) | ExprKind::Binary(..) if self.scan.is_done() => {
                Ok(Action::Execute(first))
            }
            _ if self.scan.is_done() => {
                Err(self.scan.findings.error(span, "this is not a statement of MAD").into())
            }
            _ => Err(self.scan.expected("`=`")),
        }
    }

    fn unknown(&mut self, start: &str) -> Reported {
        let finding =
            self.scan.findings.error(self.scan.span_of_rest(), "this is not a statement of MAD");
        if let Some(words) = likely_keyword(start) {
            finding.help(format!("was {words} meant?"));
        }
        Reported
    }

    fn call(&mut self) -> Fallible<Expr> {
        let expr = self.expression()?;
        if !matches!(expr.kind, ExprKind::FunctionName(_) | ExprKind::Call(..)) {
            let message = "EXECUTE needs a function's name, with its point";
            return Err(self.scan.findings.error(expr.span, message).into());
        }
        Ok(called(expr))
    }

    fn whenever(&mut self) -> Fallible<Action> {
        let condition = self.expression()?;
        if !self.scan.eat(",") {
            return Ok(Action::Whenever(condition));
        }
        if self.scan.is_done() {
            return Err(self.scan.expected("a statement"));
        }
        let span = self.scan.span_of_rest();
        match self.nested(|this| this.any_statement(None))? {
            Parsed::Action(action) if can_be_conditional(&action) => {
                Ok(Action::SimpleConditional(condition, Box::new(action)))
            }
            _ => Err(self
                .scan
                .findings
                .error(span, "this statement cannot follow the comma of a WHENEVER")
                .into()),
        }
    }

    fn through(&mut self) -> Fallible<Action> {
        let end = self.fixed()?;
        self.scan.expect(",")?;
        if self.scan.eat("FOR VALUES OF") {
            let variable = self.expression()?;
            self.scan.expect("=")?;
            return Ok(Action::ThroughValues(end, variable, self.list(Self::expression)?));
        }
        self.scan.expect("FOR")?;
        Ok(Action::Through(end, Box::new(self.iteration()?)))
    }

    fn tape(&mut self, keyword: Keyword) -> Fallible<Action> {
        let unit = self.expression()?;
        let at_load_point =
            keyword == Keyword::BackspaceFile && self.scan.eat(", IF LOAD POINT TRANSFER TO");
        Ok(Action::Tape(keyword, unit, at_load_point.then(|| self.expression()).transpose()?))
    }

    fn transmit(
        &mut self,
        keyword: Keyword,
        unit: Option<Expr>,
        format: Option<Expr>,
    ) -> Fallible<Action> {
        let items =
            if self.scan.eat(",") && !self.scan.is_done() { self.items()? } else { Vec::new() };
        Ok(Action::Transmit { keyword, unit, format, items })
    }
}

/// A function's name alone is a call without arguments.
fn called(expr: Expr) -> Expr {
    match expr.kind {
        ExprKind::FunctionName(_) => {
            Expr::new(ExprKind::Call(Box::new(expr.clone()), Vec::new()), expr.span)
        }
        _ => expr,
    }
}

fn can_be_conditional(action: &Action) -> bool {
    use Action::*;
    !matches!(
        action,
        Whenever(_)
            | OrWhenever(_)
            | Otherwise
            | EndOfConditional
            | Through(..)
            | ThroughValues(..)
            | Entry(_)
            | EndOfFunction
            | EndOfProgram
    )
}

/// The keyword that some letters nearly begin with.
fn likely_keyword(letters: &str) -> Option<&'static str> {
    let distance = |words: &str| {
        let keyword: String = keyword::letters(words).collect();
        let lengths = keyword.len() - 2..=keyword.len() + 1;
        lengths
            .filter_map(|length| Some(spelling::distance(letters.get(..length)?, &keyword)))
            .min()
    };
    let near = KEYWORDS.iter().filter_map(|&(words, _)| Some((distance(words)?, words)));
    near.filter(|&(distance, _)| distance <= 2).min().map(|(_, words)| words)
}
