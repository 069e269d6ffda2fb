//! Cards to modules. A statement with an error is reported and left out, and parsing goes on.

mod assemble;
mod declaration;
mod define;
mod expression;
mod precedence;
mod statement;

use super::ast::{Action, Declaration, Declared, Expr, Fixed, ModeStructure, Module, Name};
use super::layout::{self, Card, Setting};
use super::token::{Fallible, Scanner};
use crate::front::Input;
use crate::limits;
use crate::source::Span;
use assemble::Assembler;
use precedence::Precedences;

/// What one statement turned out to be.
enum Parsed {
    Action(Action),
    Declarations(Vec<Declaration>),
    Structure(ModeStructure),
    ExternalFunction(Vec<Declared>),
    /// It may name its entry, and then give its value too.
    InternalFunction {
        dummies: Vec<Declared>,
        entry: Option<Name>,
        value: Option<Expr>,
    },
    InsertFile(String),
}

/// The parser of one statement.
struct Parser<'a> {
    scan: Scanner<'a>,
    precedences: &'a mut Precedences,
    /// How many constructs the parser is within.
    depth: usize,
}

/// What one source holds.
pub struct Contents {
    pub modules: Vec<Module>,
    /// The cards behind them.
    pub data: String,
    /// The files that it has inserted.
    pub inserted: Vec<u32>,
}

pub fn parse(input: &mut Input, file: u32) -> Contents {
    let mut assembler = Assembler::default();
    let mut insertions = Insertions { files: vec![file], all: Vec::new() };
    let data = read(input, file, &mut assembler, &mut insertions);
    let mut modules = assembler.finish(input.findings);
    let bundled = input.sources[file as usize].is_bundled();
    modules.iter_mut().for_each(|module| module.bundled = bundled);
    Contents { modules, data, inserted: insertions.all }
}

/// The files that are being read, and all that have been inserted.
struct Insertions {
    files: Vec<u32>,
    all: Vec<u32>,
}

fn read(input: &mut Input, file: u32, assembler: &mut Assembler, open: &mut Insertions) -> String {
    let setting = if input.inline && file == 0 { Setting::Inline } else { Setting::File };
    let deck = layout::read(&input.sources[file as usize], file, setting, input.findings);
    for card in deck.cards {
        let label = label(&card, input).unwrap_or(None);
        let scan = Scanner::new(&card.text, input.findings);
        let span = if scan.is_done() {
            label.as_ref().map(|label| label.name.span).unwrap_or_default()
        } else {
            scan.span_of_rest()
        };
        let mut parser = Parser { scan, precedences: &mut assembler.precedences, depth: 0 };
        match parser.statement(card.sequence.as_deref()) {
            Parsed::InsertFile(name) => {
                assembler.add(
                    Parsed::Declarations(Vec::new()),
                    label,
                    card.remarks,
                    span,
                    input.findings,
                );
                if let Some(inserted) = find(input, &name, span, open) {
                    open.files.push(inserted);
                    read(input, inserted, assembler, open);
                    open.files.pop();
                }
            }
            parsed => assembler.add(parsed, label, card.remarks, span, input.findings),
        }
    }
    assembler.add_remarks(deck.closing_remarks);
    deck.data
}

fn label(card: &Card, input: &mut Input) -> Fallible<Option<Fixed>> {
    let scan = Scanner::new(&card.label, input.findings);
    let mut parser = Parser { scan, precedences: &mut Precedences::empty(), depth: 0 };
    if parser.scan.is_done() {
        return Ok(None);
    }
    let label = parser.fixed()?;
    if !parser.scan.is_done() {
        let finding = parser.scan.findings.error(
            parser.scan.span_of_rest(),
            "a label is a name, with or without a constant subscript",
        );
        return Err(finding.help("a statement starts in column 12 or later").into());
    }
    Ok(Some(label))
}

/// The number of the file that an INSERT FILE names.
fn find(input: &mut Input, name: &str, span: Span, open: &mut Insertions) -> Option<u32> {
    let wanted = format!("{name}.mad");
    let found = (input.finder)(input.sources[span.file as usize].name(), &wanted);
    let given =
        || input.sources.iter().find(|source| source.name().eq_ignore_ascii_case(&wanted)).cloned();
    let Some(mut source) = found.or_else(given) else {
        let finding = input.findings.error(span, format!("the file {name} cannot be found"));
        finding.help(format!(
            "it should lie beside this one, as {}.mad",
            name.to_lowercase().replace('.', "_")
        ));
        return None;
    };
    layout::fit_tabs(&mut source);
    let known = input.sources.iter().position(|other| *other == source);
    let file = known.unwrap_or(input.sources.len()) as u32;
    if open.files.contains(&file) {
        input.findings.error(span, format!("the file {name} would be inserted within itself"));
        return None;
    }
    open.all.push(file);
    if open.all.len() > limits::FILES || file as usize >= limits::FILES {
        input.findings.error(span, format!("a program may have at most {} files", limits::FILES));
        return None;
    }
    input.sources.extend(known.is_none().then_some(source));
    let bytes = open.all.iter().map(|&file| input.sources[file as usize].text().len());
    if bytes.sum::<usize>() > limits::SOURCE_BYTES {
        input.findings.error(span, limits::too_much_source());
        return None;
    }
    Some(file)
}

impl Parser<'_> {
    /// One or more of something, with commas between.
    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Fallible<T>) -> Fallible<Vec<T>> {
        let mut elements = vec![element(self)?];
        while self.scan.eat(",") {
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    /// What stands between parentheses, the first of which has been read at `open`.
    fn closed<T>(
        &mut self,
        open: Span,
        inner: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        let inner = self.nested(inner)?;
        if self.scan.is_done() {
            return Err(self.scan.findings.error(open, "this parenthesis is never closed").into());
        }
        self.scan.expect(")").map(|()| inner)
    }

    fn parenthesised<T>(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        let open = self.scan.span();
        self.scan.expect("(")?;
        self.closed(open, inner)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        self.check_depth(self.depth)?;
        self.depth += 1;
        let inner = inner(self);
        self.depth -= 1;
        inner
    }

    fn check_depth(&mut self, depth: usize) -> Fallible {
        if depth < limits::EXPRESSION_DEPTH {
            return Ok(());
        }
        let message = format!(
            "this statement is more than {} operators or parentheses deep",
            limits::EXPRESSION_DEPTH
        );
        Err(self.scan.findings.error(self.scan.span(), message).into())
    }

    fn fixed(&mut self) -> Fallible<Fixed> {
        let name = self.scan.name()?;
        let subscript = self.scan.sees("(").then(|| self.parenthesised(|this| this.scan.whole()));
        Ok(Fixed { name, subscript: subscript.transpose()? })
    }
}
