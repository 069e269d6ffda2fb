//! The names of one module: their modes, and what they stand for.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::ast::{
    Action, Body, Declaration, Declared, Expr, ExprKind, Fixed, Module, ModuleKind, Name, mode_name,
};
use super::looser;
use super::survey::Survey;
use crate::diagnostic::Findings;
use crate::ir::{Const, LabelId, Program, Role, RoutineId, Type, VarId};
use crate::source::Span;

/// A label's name and subscript.
pub type LabelKey = (String, u32);

#[derive(Debug, Default)]
pub struct Symbols {
    pub survey: Survey,
    /// One for each body.
    pub scopes: Vec<Scope>,
    pub entries: IndexMap<String, Entry>,
    pub labels: IndexMap<LabelKey, Label>,
    /// The variables that are not dummies, label vectors among them.
    pub variables: IndexMap<String, VarId>,
    /// For a matrix, its dimension vector and the element at which that starts.
    pub matrices: HashMap<String, (Name, u32)>,
    /// The elements of dimension vectors that name a subscription routine, with its number.
    pub subscriptions: HashMap<(String, u32), i64>,
    /// The words of the constants that a function could change.
    pub literals: HashMap<Const, VarId>,
    pub format_variables: Vec<Name>,
    /// The names that are dimensioned, preset or overlaid.
    pub reserved: HashSet<String>,
    predicates: HashSet<String>,
    normal_mode: Option<Type>,
    /// By name, and by whether that is written with a point.
    modes: HashMap<(String, bool), Type>,
}

/// What belongs to one body.
#[derive(Debug)]
pub struct Scope {
    pub name: String,
    pub dummies: IndexMap<String, Dummy>,
    /// The hidden argument for ERROR RETURN.
    pub error_label: VarId,
    pub return_point: VarId,
}

/// An argument brings its dimension vector, and the number of its subscription routine.
#[derive(Debug, Clone, Copy)]
pub struct Dummy {
    pub value: VarId,
    pub dimensions: VarId,
    pub subscription: VarId,
}

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub routine: RoutineId,
    pub body: usize,
    pub span: Span,
}

#[derive(Debug)]
pub struct Label {
    pub written: Fixed,
    pub body: usize,
    /// It has one once it is used as a value.
    pub id: Option<LabelId>,
}

impl Scope {
    /// The dummies, then what is hidden behind each, then the label for ERROR RETURN.
    pub fn params(&self) -> Vec<VarId> {
        let each = |part: fn(&Dummy) -> VarId| self.dummies.values().map(part);
        let hidden = each(|dummy| dummy.dimensions).chain(each(|dummy| dummy.subscription));
        each(|dummy| dummy.value).chain(hidden).chain([self.error_label]).collect()
    }

    /// A scope whose dummies have the given names and modes.
    pub fn new(
        name: &str,
        dummies: impl IntoIterator<Item = (String, Type)>,
        program: &mut Program,
    ) -> Scope {
        let hidden = |program: &mut Program, own: &str, ty| {
            program.variable(name, own, ty, Role::OptionalParameter)
        };
        let dummies = dummies.into_iter().map(|(own, ty)| {
            let value = program.variable(name, &own, ty, Role::Parameter);
            let dimensions = hidden(program, &format!("{own} dimensions"), Type::Int);
            let subscription = hidden(program, &format!("{own} subscription"), Type::Int);
            (own, Dummy { value, dimensions, subscription })
        });
        Scope {
            name: name.into(),
            dummies: dummies.collect(),
            error_label: hidden(program, "on error", Type::Label),
            return_point: program.variable(
                name,
                &format!("{name} return"),
                Type::Int,
                Role::Temporary,
            ),
        }
    }
}

impl Symbols {
    /// Gathers all but the storage, and declares the module's routines.
    pub fn declare(module: &Module, program: &mut Program, findings: &mut Findings) -> Symbols {
        let mut symbols = Symbols { survey: Survey::of(module), ..Symbols::default() };
        symbols.predicates = looser::predicates(module).into_iter().map(String::from).collect();
        symbols.declare_labels(module, findings);
        symbols.declare_modes(module, findings);
        for (number, body) in module.bodies.iter().enumerate() {
            let is_function = number > 0 || module.kind == ModuleKind::External;
            let name = if is_function {
                symbols.declare_entries(body, number, program, findings)
            } else {
                "main".into()
            };
            symbols.declare_scope(&name, body, program, findings);
        }
        symbols
    }

    /// The mode of a variable.
    pub fn mode(&self, name: &str) -> Type {
        self.modes.get(&(name.into(), false)).copied().unwrap_or(self.normal_mode())
    }

    /// The mode of a function's value. Its declaration may lack the point.
    pub fn result_mode(&self, name: &str) -> Type {
        let declared = |pointed| self.modes.get(&(name.into(), pointed)).copied();
        declared(true)
            .or(declared(false).filter(|mode| !matches!(mode, Type::Function | Type::Label)))
            .unwrap_or(self.normal_mode())
    }

    /// The entry of an internal function that has no declared mode, and gives only Boolean values.
    pub fn undeclared_predicate(&self, name: &str) -> Option<Span> {
        let entry = self.entries.get(name).filter(|_| self.predicates.contains(name))?;
        let declared = [true, false].into_iter().any(|pointed| {
            self.modes.get(&(name.into(), pointed)).is_some_and(|&mode| mode != Type::Label)
        });
        (!declared && self.normal_mode() != Type::Bool).then_some(entry.span)
    }

    pub fn normal_mode(&self) -> Type {
        self.normal_mode.unwrap_or(Type::Real)
    }

    /// The value of a label, if the module has it.
    pub fn label_value(&mut self, key: &LabelKey, program: &mut Program) -> Option<Const> {
        let Label { written, id, .. } = self.labels.get_mut(key)?;
        Some(Const::Label(*id.get_or_insert_with(|| program.labels.push(written.to_string()))))
    }

    /// A label that several bodies have is listed for the first.
    fn declare_labels(&mut self, module: &Module, findings: &mut Findings) {
        let local = looser::local_labels(module);
        for (number, body) in module.bodies.iter().enumerate() {
            let mut own = HashMap::new();
            for label in body.statements.iter().flat_map(|statement| &statement.label) {
                let (key, span) = (label.key(), label.name.span);
                let first = self.labels.entry(key.clone());
                let first =
                    first.or_insert(Label { written: label.clone(), body: number, id: None });
                let repeated = own.insert(key, span);
                if repeated.is_none() && first.body == number {
                    continue;
                }
                let line = repeated.unwrap_or(first.written.name.span).line;
                if repeated.is_none() && local.contains(&*label.name.text) {
                    let message = format!("the label {label} is on line {line} too");
                    findings.warning(span, message).help("each function is taken to mean its own");
                } else {
                    findings.error(span, format!("the label {label} is on line {line} already"));
                }
            }
        }
    }

    fn declare_modes(&mut self, module: &Module, findings: &mut Findings) {
        for declaration in &module.declarations {
            match declaration {
                Declaration::NormalMode(mode, span)
                    if *self.normal_mode.get_or_insert(*mode) != *mode =>
                {
                    findings.error(
                        *span,
                        format!("the normal mode is {} already", mode_name(self.normal_mode())),
                    );
                }
                Declaration::Mode(mode, names) => {
                    for Declared { name, is_function } in names {
                        self.set_mode(name, (name.text.clone(), *is_function), *mode, findings);
                    }
                }
                _ => {}
            }
        }
        for declaration in &module.declarations {
            let implied: Vec<(&Name, Type)> = match declaration {
                Declaration::Dimension(arrays)
                | Declaration::Common(arrays)
                | Declaration::Erasable(arrays) => arrays
                    .iter()
                    .filter_map(|array| Some((&array.vector.as_ref()?.name, Type::Int)))
                    .collect(),
                // A subscription routine's name comes first in a vector of integers.
                Declaration::Values { first, values, .. } => {
                    values.last().map(|value| (&first.name, mode_of(value))).into_iter().collect()
                }
                Declaration::FormatVariable(names) => {
                    self.format_variables.extend(names.iter().cloned());
                    Vec::new()
                }
                _ => Vec::new(),
            };
            implied.into_iter().for_each(|(name, mode)| {
                self.set_mode(name, (name.text.clone(), false), mode, findings)
            });
        }
        let labels = self.labels.keys().map(|(name, _)| ((name.clone(), false), Type::Label));
        self.modes.extend(labels.filter(|((name, _), _)| !is_dummy_of(module, name)));
    }

    fn set_mode(&mut self, name: &Name, key: (String, bool), mode: Type, findings: &mut Findings) {
        let known = *self.modes.entry(key).or_insert(mode);
        if known != mode {
            let message = format!(
                "{} is of {}, and cannot be of {} too",
                name.text,
                mode_name(known),
                mode_name(mode)
            );
            findings.error(name.span, message);
        }
    }

    /// Gives the name of the first.
    fn declare_entries(
        &mut self,
        body: &Body,
        number: usize,
        program: &mut Program,
        findings: &mut Findings,
    ) -> String {
        let mut first = None;
        for statement in &body.statements {
            let Action::Entry(name) = &statement.action else { continue };
            if let Some(other) = self.entries.get(&name.text) {
                findings.error(
                    name.span,
                    format!("{}. has an entry on line {} already", name.text, other.span.line),
                );
                continue;
            }
            let routine = program.declare(&format!("{}.", name.text), name.span);
            program.routines[routine].remarks.clone_from(&statement.remarks);
            self.entries
                .insert(name.text.clone(), Entry { routine, body: number, span: name.span });
            first.get_or_insert(name.text.clone());
        }
        if body.entries().next().is_none() && !self.survey.incomplete {
            findings.error(body.span, "this function has no ENTRY TO");
        }
        first.unwrap_or_default()
    }

    fn declare_scope(
        &mut self,
        name: &str,
        body: &Body,
        program: &mut Program,
        findings: &mut Findings,
    ) {
        let mut dummies = IndexMap::new();
        for Declared { name, is_function } in &body.dummies {
            let mode = if *is_function { Type::Function } else { self.mode(&name.text) };
            if dummies.insert(name.text.clone(), mode).is_some() {
                findings.error(name.span, format!("the dummy {} is in this list twice", name.text));
            }
        }
        self.scopes.push(Scope::new(name, dummies, program));
    }
}

fn is_dummy_of(module: &Module, name: &str) -> bool {
    module.bodies.iter().flat_map(|body| &body.dummies).any(|dummy| dummy.name.text == name)
}

/// The mode of a value in VECTOR VALUES.
pub fn mode_of(value: &Expr) -> Type {
    match &value.kind {
        ExprKind::Constant(constant) => constant.ty(),
        ExprKind::Unary(_, operand) => mode_of(operand),
        ExprKind::FunctionName(_) => Type::Function,
        _ => Type::Label,
    }
}
