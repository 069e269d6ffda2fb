//! A routine as a Rust function: its signature, its local variables and its body.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::constant::type_name;
use super::flow::Enclosure;
use super::globals::Globals;
use super::lints::allowances;
use super::names::{Case, Namespace, snake_case};
use super::scope::{declared_where_set, fleeting};
use crate::analysis::{Body, Flow, Home, Locals, Passing, Plan};
use crate::ir::{Count, Program, Routine, RoutineId, VarId};
use crate::source::Span;

/// The function for a routine, after the one that counts its calls if it has one.
pub fn functions(
    globals: &mut Globals,
    id: RoutineId,
    body: &Body,
    visibility: &TokenStream,
) -> Vec<TokenStream> {
    let routine = &globals.program.routines[id];
    let (name, remarks) = (globals.routine(id), globals.remarks.lines(&routine.remarks));
    let allowed = |flow| allowances(globals.program, &globals.analysis.plan, id, flow);
    let (allowed, guard_allowed) = (allowed(&body.flow), allowed(&[]));
    if !globals.analysis.plan.guarded[id] {
        let function = Writer::new(globals, id, &body.locals).function(&name, body);
        return vec![quote!(#remarks #allowed #visibility #function)];
    }
    let inner = globals.functions.claim(&format!("{} body", routine.name), "");
    let guard = Writer::new(globals, id, &body.locals).guard(&name, &inner);
    let function = Writer::new(globals, id, &body.locals).function(&inner, body);
    vec![quote!(#remarks #guard_allowed #visibility #guard), quote!(#allowed #function)]
}

/// Writes one function, and notes what it uses so that the signature can raise no warning.
pub struct Writer<'g, 'a> {
    pub globals: &'g mut Globals<'a>,
    pub program: &'a Program,
    pub plan: &'a Plan,
    pub id: RoutineId,
    pub routine: &'a Routine,
    pub locals: &'g Locals,
    /// The source of what is being written.
    pub span: Span,
    /// The locals that get their `let` where they are first set, and have not got it yet.
    pub undeclared: HashSet<VarId>,
    /// The locals that get the value of the branch which is being written.
    pub awaited: HashSet<VarId>,
    /// The parameters of which a method that changes them is called.
    pub mutated: HashSet<VarId>,
    pub enclosures: Vec<Enclosure>,
    pub labels: Namespace,
    /// The statement needs a copy of core to read while it changes the real one.
    pub copies_core: bool,
    namespace: Namespace,
    names: HashMap<VarId, Ident>,
    uses_io: bool,
    uses_core: bool,
}

impl<'g, 'a> Writer<'g, 'a> {
    pub fn new(globals: &'g mut Globals<'a>, id: RoutineId, locals: &'g Locals) -> Writer<'g, 'a> {
        let (program, plan) = (globals.program, &globals.analysis.plan);
        let routine = &program.routines[id];
        Writer {
            globals,
            program,
            plan,
            id,
            routine,
            locals,
            span: routine.span,
            undeclared: HashSet::new(),
            awaited: HashSet::new(),
            mutated: HashSet::new(),
            enclosures: Vec::new(),
            labels: Namespace::new(Case::Lower, &[]),
            copies_core: false,
            namespace: Namespace::new(Case::Lower, &[]),
            names: HashMap::new(),
            uses_io: false,
            uses_core: false,
        }
    }

    pub fn io(&mut self) -> TokenStream {
        self.uses_io = true;
        format_ident!("{}", self.program.io_name).into_token_stream()
    }

    pub fn core(&mut self) -> TokenStream {
        self.uses_core = true;
        quote!(core)
    }

    /// `.at(line)`.
    pub fn at(&mut self) -> TokenStream {
        let line = self.globals.line(self.span);
        quote!(.at(#line))
    }

    /// The name of a local variable or a parameter.
    pub fn name(&mut self, variable: VarId) -> Ident {
        let name = &self.program.variables[variable].name;
        if self.plan.home(variable) == Home::Local && !self.locals.read.contains(&variable) {
            return format_ident!("_{}", snake_case(name));
        }
        self.own_name(variable)
    }

    /// The pattern of a `for` loop. It takes its variable's name, unless that would hide something.
    pub fn counter(&mut self, count: &Count, body: &[Flow]) -> TokenStream {
        if !self.locals.read.contains(&count.counter) {
            return quote!(_);
        }
        if body.iter().all(|flow| flow.mentions(count.variable) == 0) {
            let name = self.own_name(count.variable);
            self.names.insert(count.counter, name);
        }
        self.name(count.counter).into_token_stream()
    }

    fn own_name(&mut self, variable: VarId) -> Ident {
        let name = &self.program.variables[variable].name;
        let claim = || self.namespace.claim_within(&self.globals.functions, name);
        self.names.entry(variable).or_insert_with(claim).clone()
    }

    fn function(mut self, name: &Ident, body: &Body) -> TokenStream {
        let (plan, mut opening) = (self.plan, TokenStream::new());
        for &param in self.routine.params.iter().filter(|&&param| plan.in_state(param)) {
            let (field, name) = (self.globals.field(param), self.name(param));
            opening.extend(quote!(#field = #name;));
        }
        self.undeclared = declared_where_set(self.program, body);
        let fleeting = fleeting(self.program, body);
        if !fleeting.is_empty() {
            let value = self.namespace.claim_within(&self.globals.functions, "value");
            self.names.extend(fleeting.into_iter().map(|variable| (variable, value.clone())));
        }
        let mut early: Vec<VarId> =
            self.locals.all.iter().copied().filter(|v| !self.undeclared.contains(v)).collect();
        early.sort_unstable();
        early.into_iter().for_each(|variable| opening.extend(self.declaration(variable)));
        let statements = self.body(&body.flow);
        let signature = self.signature(name);
        quote!(#signature { #opening #statements })
    }

    fn declaration(&mut self, id: VarId) -> TokenStream {
        let (variable, locals) = (&self.program.variables[id], self.locals);
        let (name, ty) = (self.name(id), type_name(variable.ty));
        let remarks = self.globals.remarks.lines(&variable.remarks);
        if !locals.preset.contains(&id) {
            let mutable = (locals.borrowed.contains(&id) || locals.reassigned.contains(&id))
                .then(|| quote!(mut));
            return quote!(#remarks let #mutable #name: #ty;);
        }
        let mutable = (locals.borrowed.contains(&id) || locals.assignments.contains_key(&id))
            .then(|| quote!(mut));
        let ty = variable.length.map(|_| quote!(: Array<#ty>));
        let value = self.globals.initial_value(variable);
        quote!(#remarks let #mutable #name #ty = #value;)
    }

    /// A function that calls `inner`, and makes sure that it is to return where it was called.
    fn guard(mut self, name: &Ident, inner: &Ident) -> TokenStream {
        let needs = self.plan.needs[self.id];
        let mut args: Vec<TokenStream> = needs.io.then(|| self.io()).into_iter().collect();
        args.extend(needs.core.then(|| self.core()));
        args.extend(
            self.routine.params.iter().map(|&param| self.name(param)).map(|name| quote!(#name)),
        );
        let [depth, result] = ["depth", "result"]
            .map(|name| self.namespace.claim_within(&self.globals.functions, name));
        let (at, text) = (self.at(), &self.routine.name);
        let (keep, point) = match self.routine.return_point.map(|point| self.globals.field(point)) {
            Some(field) => {
                (quote!(#field = Int::checked(#depth).unwrap_or_default();), quote!(#field.into()))
            }
            None => (quote!(), quote!(#depth)),
        };
        let signature = self.signature(name);
        quote! {
            #signature {
                let #depth = self.calls.enter() #at?;
                #keep
                let #result = self.#inner(#(#args),*);
                self.calls.leave(#text, #point, #result) #at
            }
        }
    }

    pub fn signature(&mut self, name: &Ident) -> TokenStream {
        let needs = self.plan.needs[self.id];
        let io = format_ident!("{}{}", if self.uses_io { "" } else { "_" }, self.program.io_name);
        let core = if self.uses_core { quote!(core) } else { quote!(_core) };
        let mut params = Vec::new();
        params.extend(needs.state.then(|| quote!(&mut self)));
        params.extend(needs.io.then(|| quote!(#io: &mut Io)));
        params.extend(needs.core.then(|| quote!(#core: &mut Core)));
        for &param in &self.routine.params {
            let used = self.names.contains_key(&param);
            let name = self.name(param);
            let name = if used { name } else { format_ident!("_{name}") };
            let mutable = self.mutated.contains(&param).then(|| quote!(mut));
            let ty = type_name(self.program.variables[param].ty);
            let ty = match self.plan.home(param) {
                Home::Parameter(Passing::Mut) => quote!(&mut #ty),
                Home::Parameter(Passing::Slice) => quote!(Slice<#ty>),
                Home::Parameter(Passing::SliceMut) => quote!(SliceMut<#ty>),
                Home::Parameter(Passing::Address | Passing::Bound) => quote!(Address<#ty>),
                _ => ty,
            };
            params.push(quote!(#mutable #name: #ty));
        }
        let result = self.routine.result.map(type_name).map(|ty| quote!(<#ty>));
        quote!(fn #name(#(#params),*) -> Result #result)
    }
}
