//! Calls that do not agree with their functions. No word is converted on its way in or out.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::Evidence;
use super::uses::Paths;
use crate::diagnostic::Findings;
use crate::front::mad::ast::mode_name;
use crate::front::mad::library::FUNCTIONS;
use crate::front::mad::link::Function;
use crate::ir::{BlockId, Program, Routine, RoutineId, Type, VarId};
use crate::source::Span;

/// What lowering has seen of the calls, and of the functions.
#[derive(Debug, Default)]
pub struct Calls {
    pub sites: Vec<Site>,
    entries: HashMap<RoutineId, Paths>,
}

/// One call of a function by its name.
#[derive(Debug)]
pub struct Site {
    pub module: usize,
    pub name: String,
    pub span: Span,
    pub function: Function,
    pub arguments: Vec<Argument>,
    /// The mode in which its value is taken, if it is.
    pub result: Option<Type>,
}

#[derive(Debug)]
pub struct Argument {
    pub span: Span,
    /// There is none for a word that suits every mode, or that the program sees in several.
    pub mode: Option<Type>,
    /// How it compares with zero, if it is a constant.
    pub sign: Option<Ordering>,
}

/// What a function expects.
struct Signature {
    /// The mode of each dummy that it uses.
    dummies: Vec<Option<Type>>,
    result: Option<Type>,
}

impl Calls {
    /// Notes what can be reached from an entry of `body`, or from a label that is a value.
    pub fn note_entry(
        &mut self,
        entry: RoutineId,
        block: BlockId,
        body: &Routine,
        program: &Program,
    ) {
        self.entries.insert(entry, Paths::new(block, body, program));
    }
}

pub fn report(site: &Site, evidence: Evidence, findings: &mut Findings) {
    let Some(signature) = signature(site, evidence) else { return };
    let name = &site.name;
    if let Some(message) = miscount(site, &signature) {
        findings.warning(site.span, message);
        return;
    }
    for (number, (argument, &wanted)) in (1..).zip(site.arguments.iter().zip(&signature.dummies)) {
        if let Some((given, wanted)) = clash(argument.mode, wanted) {
            let message =
                format!("argument {number} of {name}. should be of {wanted}, but is of {given}");
            findings.warning(argument.span, message).help("an argument is never converted");
        }
    }
    if let Function::Defined { routine, .. } = site.function
        && site.result.is_some()
        && evidence.program.routines[routine].result.is_none()
    {
        let finding = findings.warning(site.span, format!("{name}. gives no value to use here"));
        finding.help("none of its FUNCTION RETURN statements has an expression");
    }
    // A truth value is the integer 0 or 1.
    let as_taken =
        |mode| if site.result == Some(Type::Int) && mode == Type::Bool { Type::Int } else { mode };
    if let Some((given, taken)) = clash(signature.result.map(as_taken), site.result) {
        let message =
            format!("{name}. gives a value of {given}, which is taken here for one of {taken}");
        let finding = findings.warning(site.span, message);
        finding.help(format!("a value is never converted: declare the mode of {name}."));
    }
}

/// The names of two modes that differ.
fn clash(one: Option<Type>, other: Option<Type>) -> Option<(&'static str, &'static str)> {
    let (one, other) = one.zip(other)?;
    (one != other && one != Type::Word && other != Type::Word)
        .then(|| (mode_name(one), mode_name(other)))
}

fn miscount(site: &Site, signature: &Signature) -> Option<String> {
    let (given, dummies) = (site.arguments.len(), signature.dummies.len());
    let needed = signature.dummies.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    // One more is usual: a label for ERROR RETURN, or a filler such as 0.
    let is_spare = |last: &Argument| matches!(last.mode, None | Some(Type::Label));
    let allowed = (dummies + usize::from(site.arguments.last().is_some_and(is_spare))).max(1);
    let count = if given < needed { needed } else { dummies };
    let plural = if count == 1 { "" } else { "s" };
    (given < needed || given > allowed)
        .then(|| format!("{}. takes {count} argument{plural}, but is given {given}", site.name))
}

fn signature(site: &Site, evidence: Evidence) -> Option<Signature> {
    match site.function {
        Function::Library(number) => {
            let (dummies, result) = FUNCTIONS[number].1.modes(site.arguments.len())?;
            Some(Signature { dummies: dummies.into_iter().map(Some).collect(), result })
        }
        Function::Defined { routine, dummies } => {
            let (program, paths) = (evidence.program, evidence.calls.entries.get(&routine)?);
            let routine = &program.routines[routine];
            let own = &routine.params[..dummies.min(routine.params.len())];
            let given = own.iter().zip(&site.arguments);
            let uses = paths.uses(given.filter_map(|(&dummy, given)| Some((dummy, given.sign?))));
            let is_passed_back =
                |dummy: &VarId| uses.returned.contains(dummy) && !uses.others.contains(dummy);
            let mode = |dummy: &VarId| match uses.others.contains(dummy) {
                true => Some(program.variables[*dummy].ty),
                false => {
                    (is_passed_back(dummy) || uses.switches.contains(dummy)).then_some(Type::Word)
                }
            };
            let dummies = own.iter().map(mode).collect();
            let result = routine.result.filter(|_| !own.iter().any(is_passed_back));
            Some(Signature { dummies, result })
        }
        Function::Missing { .. } => None,
    }
}
