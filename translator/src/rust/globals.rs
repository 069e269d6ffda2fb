//! What all the functions of a module share. An item is named and written when it is first used.

use std::collections::HashMap;

use index_vec::IndexVec;
use indexmap::IndexMap;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use relict_runtime::flow::LINES_PER_FILE;

use super::constant::{bare, octal, type_name, widened, zero};
use super::names::{Case, Namespace};
use super::print::{Remarks, blank};
use crate::analysis::{Analysis, Home, View};
use crate::ir::{FunctionId, LabelId, Program, RoutineId, Type, VarId};
use crate::source::{Source, Span};

/// The names that generated functions use for themselves.
const RESERVED: &[&str] = &[
    "core",
    "core_before",
    "stop",
    "fault_at",
    "numbered_fault_at",
    "outcome",
    "run",
    "default",
    "new_core",
    "main",
];

/// The module under construction.
pub struct Globals<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis,
    pub remarks: Remarks,
    /// The names of functions, which no local variable may hide.
    pub functions: Namespace,
    sources: &'a [Source],
    routines: IndexVec<RoutineId, Ident>,
    constant_names: Namespace,
    constants: IndexMap<Key, (Ident, TokenStream)>,
    field_names: Namespace,
    fields: HashMap<VarId, Ident>,
}

/// What a `const` item stands for. Items of one kind are written together.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Key {
    File(u32),
    Label(LabelId),
    Function(FunctionId),
    Table(VarId),
    /// The routines that lay COMMON out alike share their views of it.
    View(String, Type, View),
}

impl<'a> Globals<'a> {
    pub fn new(program: &'a Program, analysis: &'a Analysis, sources: &'a [Source]) -> Globals<'a> {
        let mut functions = Namespace::new(Case::Lower, &[RESERVED, &[program.io_name]].concat());
        let routines =
            program.routines.iter().map(|routine| functions.claim(&routine.name, "")).collect();
        Globals {
            program,
            analysis,
            remarks: Remarks::default(),
            functions,
            sources,
            routines,
            constant_names: Namespace::new(Case::Upper, &["program"]),
            constants: IndexMap::new(),
            field_names: Namespace::new(Case::Lower, &["calls"]),
            fields: HashMap::new(),
        }
    }

    pub fn routine(&self, routine: RoutineId) -> Ident {
        self.routines[routine].clone()
    }

    /// The argument of `at`.
    pub fn line(&mut self, span: Span) -> TokenStream {
        let line = bare(span.line.into());
        if span.file == 0 {
            return line;
        }
        let name = self.sources.get(span.file as usize).map_or("", Source::file_name);
        let start = bare((span.file * LINES_PER_FILE).into());
        let file = self.declare(
            Key::File(span.file),
            name,
            "",
            |_, name| quote!(const #name: u32 = #start;),
        );
        quote!(#file + #line)
    }

    pub fn label(&mut self, label: LabelId) -> TokenStream {
        let number = Literal::usize_unsuffixed(label.index() + 1);
        let item = |_: &mut Self, name: &Ident| quote!(const #name: Label = Label(#number););
        self.declare(Key::Label(label), &self.program.labels[label], "label", item)
    }

    pub fn function(&mut self, function: FunctionId) -> TokenStream {
        let number = Literal::usize_unsuffixed(function.index() + 1);
        let item = |_: &mut Self, name: &Ident| quote!(const #name: Function = Function(#number););
        self.declare(Key::Function(function), &self.program.functions[function], "function", item)
    }

    /// The constant that holds a variable which nothing changes.
    pub fn steady(&mut self, id: VarId) -> TokenStream {
        let variable = &self.program.variables[id];
        self.declare(Key::Table(id), &variable.name, &variable.scope, |this, name| {
            let (ty, text) = (type_name(variable.ty), &variable.name);
            let remarks = this.remarks.lines(&variable.remarks);
            if variable.length.is_some() {
                let table = this.table(variable);
                quote!(#remarks const #name: Slice<#ty> = Slice::new(#text, #table);)
            } else {
                let value = this.initial_value(variable);
                quote!(#remarks const #name: #ty = #value;)
            }
        })
    }

    /// The constant that holds the address of a variable in core.
    pub fn view(&mut self, id: VarId) -> TokenStream {
        let (variable, view) = (&self.program.variables[id], &self.analysis.layout.views[&id]);
        let key = Key::View(variable.name.clone(), variable.ty, view.clone());
        self.declare(key, &variable.name, &variable.scope, |this, name| {
            let (ty, text, origin) =
                (type_name(variable.ty), &variable.name, octal(view.origin.into()));
            let address =
                match view.reach.as_ref().map(|reach| (bare(*reach.start()), bare(*reach.end()))) {
                    Some((least, greatest)) => {
                        quote!(Address::new(#text, #origin, #least..=#greatest))
                    }
                    None => quote!(Address::unchecked(#text, #origin)),
                };
            let remarks = this.remarks.lines(&variable.remarks);
            let wide = widened(variable.ty);
            quote!(#remarks const #name: Address<#ty> = #address #wide;)
        })
    }

    pub fn field(&mut self, id: VarId) -> TokenStream {
        let variable = &self.program.variables[id];
        let name = self
            .fields
            .entry(id)
            .or_insert_with(|| self.field_names.claim(&variable.name, &variable.scope));
        quote!(self.#name)
    }

    fn declare(
        &mut self,
        key: Key,
        name: &str,
        scope: &str,
        item: impl FnOnce(&mut Self, &Ident) -> TokenStream,
    ) -> TokenStream {
        if let Some((name, _)) = self.constants.get(&key) {
            return name.to_token_stream();
        }
        let name = self.constant_names.claim(name, scope);
        let item = item(self, &name);
        self.constants.insert(key, (name.clone(), item));
        name.into_token_stream()
    }

    /// The `const` items that have been used, in groups.
    pub fn constants(&self) -> Vec<TokenStream> {
        let rank = |key: &Key| match key {
            Key::File(file) => (0, *file as usize),
            Key::Label(label) => (1, label.index()),
            Key::Function(function) => (1, self.program.labels.len() + function.index()),
            Key::Table(variable) => (2, variable.index()),
            Key::View(_, _, view) => (3, view.origin as usize),
        };
        let mut items: Vec<_> =
            self.constants.iter().map(|(key, (_, item))| (rank(key), item)).collect();
        items.sort_by_key(|&(rank, _)| rank);
        let groups = items.chunk_by(|one, other| one.0.0 == other.0.0);
        groups.map(|group| group.iter().map(|&(_, item)| item.clone()).collect()).collect()
    }

    /// The function that makes core as it is when the program has been loaded.
    pub fn new_core(&mut self, visibility: &TokenStream) -> TokenStream {
        let mut presets = Vec::new();
        for (id, variable) in self.program.variables.iter_enumerated() {
            for preset in
                variable.presets.iter().filter(|_| self.analysis.plan.home(id) == Home::Core)
            {
                let (view, first, values) =
                    (self.view(id), bare(preset.first.into()), self.list(&preset.values));
                presets.push(quote!(core.preset(#view, #first, #values);));
            }
        }
        let size = octal(self.analysis.layout.size.into());
        let body = match presets[..] {
            [] => quote!(Core::new(#size)),
            _ => quote!(let mut core = Core::new(#size); #(#presets)* core),
        };
        quote! {
            #[doc = " The words of the variables that are overlaid, or whose addresses matter."]
            #visibility fn new_core() -> Core { #body }
        }
    }

    /// The `State` type, with the fields that `methods` have used.
    pub fn state(&mut self, visibility: &TokenStream, methods: &[TokenStream]) -> TokenStream {
        let mut used: Vec<(VarId, Ident)> = self.fields.drain().collect();
        used.sort_by_key(|&(id, _)| id);
        let (mut fields, mut values, mut all_zero) = (Vec::new(), Vec::new(), true);
        for (id, name) in used {
            let variable = &self.program.variables[id];
            let (ty, remarks) =
                (type_name(variable.ty), self.remarks.attributes(&variable.remarks));
            let (ty, value) = match (self.analysis.plan.home(id), variable.length) {
                (Home::Parameter(_), _) => (quote!(Address<#ty>), quote!(Address::default())),
                (_, Some(_)) => (quote!(Array<#ty>), self.initial_value(variable)),
                (_, None) => (ty, self.initial_value(variable)),
            };
            all_zero &= value.to_string() == zero(variable.ty).to_string()
                || self.analysis.plan.home(id) != Home::Field;
            fields.push(quote!(#remarks #name: #ty));
            values.push(quote!(#name: #value));
        }
        if self.analysis.plan.guarded.iter().any(|&guarded| guarded) {
            fields.push(quote!(calls: Calls));
            values.push(quote!(calls: Calls::default()));
        }
        let blank = blank();
        let (derived, written) = match all_zero {
            true => (quote!(#[derive(Default)]), quote!()),
            false => {
                let default = quote!(fn default() -> State { State { #(#values),* } });
                (quote!(), quote!(impl Default for State { #default } #blank))
            }
        };
        let (first, rest) = (methods.first(), methods.iter().skip(1));
        quote! {
            #[doc = " The variables whose values outlast a call."]
            #derived
            #visibility struct State { #(#fields),* }
            #blank
            #written
            impl State { #first #(#blank #rest)* }
        }
    }
}
