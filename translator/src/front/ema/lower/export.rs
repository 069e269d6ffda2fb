//! The callers that stand for Rust. Each sets some variables, enters a chapter or a routine, and
//! takes some variables back.

use super::super::ast::{INDEX_STORES, Name, PI};
use super::super::library as lib;
use super::Lowering;
use super::frame::{Driver, describe};
use super::paths::Point;
use super::plan::Entrance;
use crate::diagnostic::Findings;
use crate::export::{Declaration, Named, Request};
use crate::ir::{
    Argument, Builder, Call, Const, Datum, Exit, Export, Expr, LabelId, Role, Type, VarId,
};
use crate::source::Span;

/// What the callers of one program share.
struct Common {
    driver: Option<Driver>,
    /// Where `END` goes.
    end: LabelId,
    /// Whether the program description has been obeyed.
    described: VarId,
}

/// A caller under construction.
struct Caller {
    code: Builder,
    entry: Point,
    arguments: Vec<Argument>,
    /// The parameters to be set at the end, each with the variable that it takes.
    taken: Vec<(VarId, VarId)>,
}

impl Lowering<'_> {
    pub(super) fn export(
        &mut self,
        request: &Request,
        driver: Option<Driver>,
        findings: &mut Findings,
    ) {
        let end = self.program.labels.push("END".into());
        for block in self.program.routines.iter_mut().flat_map(|routine| &mut routine.blocks) {
            if block.exit == Exit::Halt {
                block.exit = Exit::Jump(Const::Label(end).into());
            }
        }
        let described = self.program.plain("", "described", Type::Bool, None);
        let common = Common { driver, end, described };
        for (position, declaration) in request.declarations.iter().enumerate() {
            let subject = &declaration.subject;
            let name = |root: &Entrance| self.paths.contents(root.1.copy).segment.name.to_string();
            let Some(&root) = self.plan.roots.iter().find(|root| name(root) == *subject) else {
                findings.error(Span::default(), format!("there is no {subject}"));
                continue;
            };
            match self.caller(declaration, root, &common) {
                Ok(export) => {
                    self.program.exports.push(Export { declaration: Some(position), ..export });
                }
                Err(message) => {
                    let span = self.paths.contents(root.1.copy).segment.span;
                    findings.error(span, format!("in `fn {}`, {message}", declaration.name));
                }
            }
        }
    }

    fn caller(
        &mut self,
        declaration: &Declaration,
        root: Entrance,
        common: &Common,
    ) -> Result<Export, String> {
        let span = self.paths.contents(root.1.copy).segment.span;
        let code = Builder::new(&format!("{} for rust", declaration.name), span);
        let mut caller = Caller { code, entry: root.1, arguments: Vec::new(), taken: Vec::new() };
        self.begin_call(&mut caller.code, common);
        for input in &declaration.inputs {
            self.give(&mut caller, input)?;
        }
        let mut results = Vec::new();
        for output in &declaration.outputs {
            let (param, variable) = self.scalar(&mut caller, output)?;
            caller.taken.push((param, variable));
            results.push(param);
        }

        let Caller { mut code, arguments, taken, .. } = caller;
        self.enter_root(&mut code, root, common.driver.clone());
        let after = code.block();
        code.enter(after);
        code.routine.landings.push((common.end, after));
        taken.into_iter().for_each(|(param, variable)| code.assign(param, variable));
        Ok(Export {
            subject: declaration.subject.clone(),
            declaration: None,
            routine: self.program.routines.push(code.routine),
            arguments,
            results,
            exits: Vec::new(),
        })
    }

    fn begin_call(&mut self, code: &mut Builder, common: &Common) {
        if self.plan.described {
            let after = code.block();
            code.when(Expr::from(common.described), after);
            describe(code, &self.paths.symbols.job.description);
            code.assign(common.described, Const::Bool(true));
            code.enter(after);
        }
        if self.plan.has_loop || !self.plan.counted.is_empty() {
            code.call(Call::builtin(lib::CLEAR_ALL_LEVELS, Vec::new()));
        }
        self.reset_pi(code);
    }

    fn give(&mut self, caller: &mut Caller, input: &Named) -> Result<(), String> {
        let variable = if input.face.is_array() {
            self.array(caller, input)?
        } else {
            let (param, variable) = self.scalar(caller, input)?;
            caller.code.assign(variable, param);
            caller.taken.extend(input.face.is_mutable().then_some((param, variable)));
            param
        };
        let (name, face) = (input.name.clone(), Some(input.face));
        caller.arguments.push(Argument::Datum(Datum { name, variable, face, matrix: None }));
        Ok(())
    }

    /// A new parameter for an index or a special variable, and that variable.
    fn scalar(&mut self, caller: &mut Caller, named: &Named) -> Result<(VarId, VarId), String> {
        let (letter, primed) =
            named.name.strip_suffix("_prime").map_or((&*named.name, false), |l| (l, true));
        let name = Name { letter: letter_of(letter).ok_or_else(|| misspelt(named))?, primed };
        if !self.store.mentioned.contains(&name) {
            return Err(format!("`{}` stands for {name}, which the source never uses", named.name));
        }
        let variable = self.name(name);
        let ty = self.program.variables[variable].ty;
        check_type(named, ty)?;
        let param = self.program.variable("", &named.name, ty, Role::Parameter);
        caller.code.routine.params.push(param);
        Ok((param, variable))
    }

    /// A set that a routine expects of its caller becomes a parameter. Any other is in core.
    fn array(&mut self, caller: &mut Caller, named: &Named) -> Result<VarId, String> {
        let letter = letter_of(named.name.strip_suffix("_set").unwrap_or(&named.name));
        let letter = letter.filter(|&l| l != INDEX_STORES).ok_or_else(|| misspelt(named))?;
        let layouts = &self.paths.copies.list[caller.entry.copy].layouts;
        let laid_out =
            (caller.entry.at..layouts.len()).find(|&at| layouts[at].sets.contains_key(&letter));
        if laid_out.is_none() && !self.store.expects(letter) {
            return Err(format!("`{}` stands for a set {letter}, and there is none", named.name));
        }
        check_type(named, Type::Real)?;
        let set =
            self.set(Point { at: laid_out.unwrap_or(caller.entry.at), ..caller.entry }, letter);
        if caller
            .arguments
            .iter()
            .any(|other| matches!(other, Argument::Datum(d) if d.variable == set))
        {
            return Err(format!("the set {letter} is given twice"));
        }
        if laid_out.is_none() {
            let variable = &mut self.program.variables[set];
            (variable.role, variable.length) = (Role::Parameter, None);
            caller.code.routine.params.push(set);
        } else {
            // Rust copies the elements, and this tells the analyses that the call uses them.
            let first = self.program.variable("", "first", Type::Real, Role::Temporary);
            caller.code.assign(first, set);
        }
        Ok(set)
    }
}

fn letter_of(name: &str) -> Option<char> {
    match name.as_bytes() {
        b"pi" => Some(PI),
        [letter @ b'a'..=b'z'] => Some(letter.to_ascii_uppercase().into()),
        _ => None,
    }
}

fn misspelt(named: &Named) -> String {
    let spellings = if named.face.is_array() { "`a` or `a_set`" } else { "`x`, `x_prime` or `pi`" };
    format!("`{}` does not spell a variable, as {spellings} would", named.name)
}

fn check_type(named: &Named, ty: Type) -> Result<(), String> {
    let (kind, element) = if ty == Type::Int { ("an index", "i64") } else { ("floating", "f64") };
    if named.element == element {
        return Ok(());
    }
    Err(format!("`{}` is {kind}, so it needs `{element}` and not `{}`", named.name, named.element))
}
