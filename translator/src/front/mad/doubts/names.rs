//! Variables that are never set, or never used. MAD needs no declarations, so a misspelt name is
//! simply another variable.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::Evidence;
use crate::diagnostic::Findings;
use crate::front::mad::ast::{Action, Body, Declaration, Expr, ExprKind, Item, Module, Name};
use crate::front::mad::keyword::Keyword;
use crate::front::mad::library::FUNCTIONS;
use crate::front::mad::link::Function;
use crate::front::mad::symbols::Symbols;
use crate::front::spelling;
use crate::ir::Role;
use crate::source::Span;

/// The letters that are taken for digits, and those digits.
const LOOKALIKES: [(char, char); 2] = [('O', '0'), ('I', '1')];

/// What one mention does with a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Set,
    /// It takes a value that may be of no interest, or is lent to what might set or read it.
    Unclear,
}

#[derive(Debug)]
struct Mention {
    how: Use,
    span: Span,
    statement: Span,
}

/// The mentions of each name, apart from those in declarations.
type Mentions<'a> = IndexMap<&'a str, Vec<Mention>>;

pub fn report(module: usize, evidence: Evidence, findings: &mut Findings) {
    let (symbols, module) = (&evidence.symbols[module], &evidence.modules[module]);
    let mut walker = Walker::new(module, symbols, evidence, Depth::IntoCallees);
    module.bodies.iter().for_each(|body| walker.body(body));
    let (mentions, declared) = (walker.mentions, declared(module));
    let dummies = symbols.scopes.iter().flat_map(|scope| scope.dummies.keys());
    let known: Vec<&str> = (symbols.variables.keys().chain(dummies).map(String::as_str))
        .chain(declared.iter().copied())
        .collect();
    let is_unset = |name: &str| {
        mentions.get(name).is_some_and(|uses| uses.iter().all(|used| used.how == Use::Read))
            && is_private(name, symbols, evidence)
    };

    for (&name, uses) in mentions.iter().filter(|(name, _)| is_private(name, symbols, evidence)) {
        let is_lone =
            !declared.contains(name) && uses.iter().all(|used| used.statement == uses[0].statement);
        if !is_lone && !is_unset(name) {
            continue;
        }
        let others = || known.iter().copied().filter(|&other| other != name);
        let twin = others().find(|other| as_digits(other) == as_digits(name));
        // Of two that look alike, the one that is never set is the one to report.
        let is_stray = is_lone && twin.is_some_and(|twin| !is_unset(twin));
        let unused = is_lone
            && uses.len() == 1
            && uses[0].how == Use::Set
            && !others().any(|other| is_unset(other) && is_near(name, other));
        let message = if is_unset(name) && symbols.survey.data_reads == 0 {
            format!("{name} is read, but never set")
        } else if uses.len() == 1 && (unused || is_stray) {
            format!("{name} is used only once")
        } else if is_stray && uses[0].how != Use::Unclear {
            format!("{name} is used only in this statement")
        } else {
            continue;
        };
        let finding = findings.warning(uses[0].span, message);
        let number = Some(as_digits(name)).filter(|digits| digits.parse::<u32>().is_ok());
        if let Some(meant) = twin.map(String::from).or(number) {
            finding.help(format!("was {meant} meant, with {}?", difference(name, &meant)));
        } else if let Some(near) = others().filter(|other| is_near(name, other)).min() {
            finding.help(format!("was {near} meant?"));
        }
    }
}

/// Every short name is one slip away from many others.
fn is_near(name: &str, other: &str) -> bool {
    as_digits(name) == as_digits(other) || (name.len() > 2 && spelling::distance(name, other) == 1)
}

fn as_digits(name: &str) -> String {
    let digit = |char| LOOKALIKES.iter().find(|pair| pair.0 == char).map_or(char, |pair| pair.1);
    name.chars().map(digit).collect()
}

/// The first character in which two names that look alike differ, in words.
fn difference(written: &str, meant: &str) -> String {
    let spelt = |char: char| {
        format!("the {} {char}", if char.is_ascii_digit() { "digit" } else { "letter" })
    };
    let pair = written.chars().zip(meant.chars()).find(|(written, meant)| written != meant);
    pair.map_or(String::new(), |(written, meant)| {
        format!("{} for {}", spelt(meant), spelt(written))
    })
}

/// Whether only statements that name the variable can give it a value.
fn is_private(name: &str, symbols: &Symbols, evidence: Evidence) -> bool {
    let program = evidence.program;
    symbols.variables.get(name).map(|&id| &program.variables[id]).is_some_and(|variable| {
        let alone =
            matches!(variable.role, Role::Static { area, .. } if !program.areas[area].overlaid);
        alone && variable.presets.is_empty()
    })
}

/// The names that a declaration mentions, and those that an operator's sequence does.
fn declared(module: &Module) -> HashSet<&str> {
    let names = module.declarations.iter().flat_map(|declaration| -> Vec<&Name> {
        match declaration {
            Declaration::Mode(_, names) => names.iter().map(|declared| &declared.name).collect(),
            Declaration::Dimension(arrays) => (arrays.iter())
                .flat_map(|array| [&array.array].into_iter().chain(&array.vector))
                .map(|fixed| &fixed.name)
                .collect(),
            Declaration::FormatVariable(names) => names.iter().collect(),
            _ => Vec::new(),
        }
    });
    names.map(|name| &*name.text).collect()
}

/// Whether to find out what a function does with an argument.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    IntoCallees,
    /// The names of dummies are wanted, and any call is taken to set its arguments.
    Dummies,
}

struct Walker<'a> {
    module: &'a Module,
    symbols: &'a Symbols,
    evidence: Evidence<'a>,
    depth: Depth,
    dummies: HashSet<&'a str>,
    statement: Span,
    mentions: Mentions<'a>,
}

impl<'a> Walker<'a> {
    fn new(module: &'a Module, symbols: &'a Symbols, evidence: Evidence<'a>, depth: Depth) -> Self {
        let (dummies, statement, mentions) = Default::default();
        Walker { module, symbols, evidence, depth, dummies, statement, mentions }
    }

    fn body(&mut self, body: &'a Body) {
        let dummies = body.dummies.iter().chain(&self.module.bodies[0].dummies);
        self.dummies = dummies.map(|dummy| &*dummy.name.text).collect();
        for statement in &body.statements {
            self.statement = statement.span;
            statement.action.chain().for_each(|action| self.action(action));
        }
    }

    fn action(&mut self, action: &'a Action) {
        match action {
            Action::Substitute(target, value) => {
                let is_call = matches!(value.kind, ExprKind::Call(..));
                self.expr(target, if is_call { Use::Unclear } else { Use::Set });
                self.expr(value, Use::Read);
            }
            Action::Through(..) | Action::ThroughValues(..) | Action::SetList(_) => {
                self.first_is_set(action.exprs())
            }
            Action::SaveData(items) | Action::RestoreData(items) => self.items(items, Use::Unclear),
            Action::Transmit { keyword, unit, format, items } => {
                use Keyword::{LookAt, Read, ReadBcdTape, ReadBinaryTape};
                let reads = matches!(keyword, LookAt | Read | ReadBcdTape | ReadBinaryTape);
                unit.iter().chain(format).for_each(|expr| self.expr(expr, Use::Read));
                self.items(items, if reads { Use::Unclear } else { Use::Read });
            }
            _ => action.exprs().into_iter().for_each(|expr| self.expr(expr, Use::Read)),
        }
    }

    fn first_is_set(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        for (position, expr) in exprs.into_iter().enumerate() {
            self.expr(expr, if position == 0 { Use::Unclear } else { Use::Read });
        }
    }

    fn items(&mut self, items: &'a [Item], how: Use) {
        for item in items {
            if let Item::Iterated(iteration, inner) = item {
                self.first_is_set(iteration.exprs());
                self.items(inner, how);
            } else {
                item.exprs().into_iter().for_each(|expr| self.expr(expr, how));
            }
        }
    }

    fn expr(&mut self, expr: &'a Expr, how: Use) {
        let mut inner = Use::Read;
        match &expr.kind {
            ExprKind::Designator(name, _) => self.mention(name, how),
            ExprKind::Call(callee, args) => {
                self.expr(callee, Use::Read);
                for (position, arg) in args.iter().enumerate() {
                    let is_named = matches!(arg.first().kind, ExprKind::Designator(..));
                    let only_read = !is_named || self.only_reads(callee, position);
                    self.items(
                        std::slice::from_ref(arg),
                        if only_read { Use::Read } else { Use::Unclear },
                    );
                }
                return;
            }
            ExprKind::Unary(operator, _) | ExprKind::Binary(operator, ..)
                if self.module.defines(operator) =>
            {
                inner = Use::Unclear
            }
            _ => {}
        }
        expr.children().into_iter().for_each(|child| self.expr(child, inner));
    }

    fn mention(&mut self, name: &'a Name, how: Use) {
        if self.dummies.contains(&*name.text) == (self.depth == Depth::Dummies) {
            let mention = Mention { how, span: name.span, statement: self.statement };
            self.mentions.entry(&name.text).or_default().push(mention);
        }
    }

    /// Whether a function is sure to read an argument, and to leave it as it is.
    fn only_reads(&self, callee: &Expr, position: usize) -> bool {
        let ExprKind::FunctionName(name) = &callee.kind else { return false };
        match self.evidence.linker.resolve(self.symbols, &name.text) {
            _ if self.dummies.contains(&*name.text) => false,
            Some(Function::Library(number)) => FUNCTIONS[number].1.modes(position + 1).is_some(),
            Some(Function::Defined { .. }) if self.depth == Depth::IntoCallees => {
                self.dummy_is_only_read(&name.text, position).unwrap_or(false)
            }
            _ => false,
        }
    }

    fn dummy_is_only_read(&self, function: &str, position: usize) -> Option<bool> {
        let Evidence { modules, symbols, .. } = self.evidence;
        let external = || {
            let exports = |module: &Module| module.exports().any(|name| name.text == function);
            modules.iter().zip(symbols).find(|(module, _)| exports(module))
        };
        let own =
            self.symbols.entries.contains_key(function).then_some((self.module, self.symbols));
        let (module, symbols) = own.or_else(external)?;
        let body = symbols.entries.get(function)?.body;
        let mut walker = Walker::new(module, symbols, self.evidence, Depth::Dummies);
        let bodies = if body == 0 { &module.bodies[..] } else { &module.bodies[body..=body] };
        bodies.iter().for_each(|body| walker.body(body));
        let uses = walker.mentions.get(&*module.bodies[body].dummies.get(position)?.name.text)?;
        Some(uses.iter().all(|used| used.how == Use::Read))
    }
}
