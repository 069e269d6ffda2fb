//! Sorts statements into modules, and those of a module into its bodies.

use super::Parsed;
use super::precedence::Precedences;
use crate::diagnostic::Findings;
use crate::front::mad::ast::{
    Action, Body, Declaration, Declared, Fixed, Module, ModuleKind, Statement,
};
use crate::source::Span;

/// The modules of one source.
#[derive(Default)]
pub struct Assembler {
    pub precedences: Precedences,
    finished: Vec<Module>,
    /// The module that is being read, after any main program that it has interrupted.
    open: Vec<Module>,
    /// The internal function that is being read.
    internal: Option<Body>,
    /// Remarks that wait for a statement which will appear in the Rust.
    remarks: Vec<String>,
    last: Span,
}

impl Assembler {
    pub fn add_remarks(&mut self, remarks: Vec<String>) {
        self.remarks.extend(remarks);
    }

    pub fn add(
        &mut self,
        parsed: Parsed,
        label: Option<Fixed>,
        remarks: Vec<String>,
        span: Span,
        findings: &mut Findings,
    ) {
        self.last = span;
        let own_remarks = remarks.len();
        self.remarks.extend(remarks);
        let head = |this: &mut Self, dummies: Vec<Declared>| Body {
            span,
            remarks: std::mem::take(&mut this.remarks),
            dummies,
            statements: Vec::new(),
        };
        if self.open.is_empty() && !matches!(parsed, Parsed::ExternalFunction(_)) {
            let body = head(self, Vec::new());
            self.open.push(new_module(ModuleKind::Fragment, body));
        }
        match parsed {
            Parsed::Action(action) => return self.add_action(action, label, span, findings),
            Parsed::Declarations(mut declarations) => {
                if let [Declaration::Values { remarks, .. }] = &mut declarations[..] {
                    *remarks =
                        self.remarks.split_off(self.remarks.len().saturating_sub(own_remarks));
                }
                if let Some(module) = self.open.last_mut() {
                    module.declarations.append(&mut declarations);
                }
            }
            Parsed::Structure(structure) => {
                if let Some(module) = self.open.last_mut() {
                    module.structures.push(structure);
                }
            }
            Parsed::InsertFile(_) => {}
            Parsed::ExternalFunction(dummies) => {
                let body = head(self, dummies);
                self.begin_external(body, findings);
            }
            Parsed::InternalFunction { dummies, entry, value } => {
                self.close_internal(findings);
                self.add_label(label, span, findings);
                self.internal = Some(head(self, dummies));
                let ending =
                    value.map(|value| [Action::FunctionReturn(Some(value)), Action::EndOfFunction]);
                for action in
                    entry.map(Action::Entry).into_iter().chain(ending.into_iter().flatten())
                {
                    self.add_action(action, None, span, findings);
                }
                return;
            }
        }
        self.add_label(label, span, findings);
    }

    pub fn finish(mut self, findings: &mut Findings) -> Vec<Module> {
        self.close_internal(findings);
        while let Some(module) = self.open.pop() {
            match module.kind {
                ModuleKind::Main => {
                    _ = findings
                        .error(self.last, "the program has no END OF PROGRAM after this statement")
                }
                ModuleKind::External => {
                    _ = findings
                        .error(module.bodies[0].span, "this function has no END OF FUNCTION")
                }
                ModuleKind::Fragment => {}
            }
            self.finished.push(module);
        }
        if let Some(last) = self.finished.last_mut() {
            last.bodies[0].remarks.append(&mut self.remarks);
        }
        self.finished
    }

    fn add_label(&mut self, label: Option<Fixed>, span: Span, findings: &mut Findings) {
        if label.is_some() {
            self.add_action(Action::Continue, label, span, findings);
        }
    }

    /// Declarations just before EXTERNAL FUNCTION belong to it.
    fn begin_external(&mut self, mut body: Body, findings: &mut Findings) {
        self.close_internal(findings);
        match self.open.last_mut() {
            Some(module) if module.kind == ModuleKind::Fragment => {
                body.remarks.splice(0..0, module.bodies[0].remarks.drain(..));
                (module.kind, module.bodies[0]) = (ModuleKind::External, body);
            }
            _ => {
                if let Some(unended) =
                    self.open.pop_if(|module| module.kind == ModuleKind::External)
                {
                    findings.error(unended.bodies[0].span, "this function has no END OF FUNCTION");
                    self.finished.push(unended);
                }
                self.open.push(new_module(ModuleKind::External, body));
            }
        }
    }

    fn add_action(
        &mut self,
        action: Action,
        label: Option<Fixed>,
        span: Span,
        findings: &mut Findings,
    ) {
        if let Action::EndOfProgram = action {
            self.close_internal(findings);
        }
        let Some(module) = self.open.last_mut() else { return };
        let (ends_function, ends_program) =
            (matches!(action, Action::EndOfFunction), matches!(action, Action::EndOfProgram));
        if self.internal.is_none()
            && module.kind == ModuleKind::Fragment
            && !matches!(action, Action::Continue)
        {
            module.kind = ModuleKind::Main;
        }
        let body = self.internal.as_mut().unwrap_or(&mut module.bodies[0]);
        // Control seldom reaches the end of a body, and the Rust has only what it reaches.
        if ends_function || ends_program {
            body.remarks.append(&mut self.remarks);
        }
        body.statements.push(Statement {
            label,
            remarks: std::mem::take(&mut self.remarks),
            action,
            span,
        });

        match module.kind {
            _ if ends_function && self.internal.is_some() => {
                module.bodies.extend(self.internal.take())
            }
            ModuleKind::Main if ends_function => {
                _ = findings.error(span, "there is no function here to end")
            }
            ModuleKind::External if ends_program => {
                findings.error(span, "an external function ends with END OF FUNCTION");
                self.close_module();
            }
            _ if ends_function || ends_program => self.close_module(),
            _ => {}
        }
    }

    fn close_internal(&mut self, findings: &mut Findings) {
        if let Some(body) = self.internal.take() {
            findings
                .error(body.span, "this function has no END OF FUNCTION")
                .help("internal functions do not nest");
            if let Some(module) = self.open.last_mut() {
                module.bodies.push(body);
            }
        }
    }

    fn close_module(&mut self) {
        self.finished.extend(self.open.pop());
        if self.open.is_empty() {
            self.precedences = Precedences::default();
        }
    }
}

fn new_module(kind: ModuleKind, body: Body) -> Module {
    Module {
        kind,
        bodies: vec![body],
        declarations: Vec::new(),
        structures: Vec::new(),
        bundled: false,
    }
}
