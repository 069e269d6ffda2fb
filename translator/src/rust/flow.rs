//! Statements, loops and jumps.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::function::Writer;
use super::precedence::Code;
use super::scope::result_of;
use crate::analysis::{Flow, Target};
use crate::ir::{BlockId, Const, Count, Expr, Invoke, Statement, StatementKind};

/// A loop or a labelled block that is being written.
pub struct Enclosure {
    target: Target,
    /// It gets one when a jump needs it.
    label: Option<Lifetime>,
}

/// Where a piece stands in its function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Within,
    /// Nothing follows it, so it needs no `return`.
    Last,
}

impl Writer<'_, '_> {
    /// The statements with which a function ends. The last one's value is the function's.
    pub fn body(&mut self, flows: &[Flow]) -> TokenStream {
        let Some((last, rest)) = flows.split_last() else { return TokenStream::new() };
        let (rest, last) = (self.flows(rest), self.flow(last, Position::Last));
        quote!(#rest #last)
    }

    fn flows(&mut self, flows: &[Flow]) -> TokenStream {
        flows.iter().map(|flow| self.flow(flow, Position::Within)).collect()
    }

    pub fn flows_at(&mut self, flows: &[Flow], position: Position) -> TokenStream {
        if position == Position::Last { self.body(flows) } else { self.flows(flows) }
    }

    fn flow(&mut self, flow: &Flow, position: Position) -> TokenStream {
        let origin = self.globals.remarks.origin(flow.span());
        let Some((variable, ways)) = result_of(flow).filter(|(v, _)| self.undeclared.remove(v))
        else {
            let code = self.unmarked(flow, position);
            return quote!(#origin #code);
        };
        self.awaited.insert(variable);
        let (binding, value) =
            (self.binding(variable, ways), self.unmarked(flow, Position::Within));
        self.awaited.remove(&variable);
        quote!(#origin #binding = #value;)
    }

    pub fn unmarked(&mut self, flow: &Flow, position: Position) -> TokenStream {
        match flow {
            Flow::Statement(statement) => self.statement(statement),
            Flow::If { .. } => self.branches(flow, position),
            Flow::Match { on, span, arms } => {
                self.span = *span;
                self.switch(on, arms, position)
            }
            Flow::Leave(exit, span) if position == Position::Last => {
                self.span = *span;
                self.outcome(exit)
            }
            Flow::Try { invoke, span, catches } => {
                self.span = *span;
                self.attempt(invoke, catches)
            }
            Flow::Loop { header, condition: None, body, .. }
                if let [Flow::Match { on, span, arms }] = &body[..]
                    && let [(constants, body), (_, others)] = &arms[..]
                    && matches!(others[..], [Flow::Break(Target::Loop(ended))] if ended == *header) =>
            {
                self.span = *span;
                let (value, pattern) = (self.scrutinee(on, constants), self.pattern(constants));
                let (label, body) = self.enclosed(Target::Loop(*header), body);
                quote!(#label while let #pattern = #value { #body })
            }
            Flow::Loop { header, condition, body, .. } => {
                let condition = condition.as_ref().map(|(condition, span)| {
                    self.span = *span;
                    self.word(condition)
                });
                let (label, body) = self.enclosed(Target::Loop(*header), body);
                match condition {
                    Some(condition) => quote!(#label while #condition { #body }),
                    None => quote!(#label loop { #body }),
                }
            }
            Flow::For { header, count, body } => {
                let (values, counter) = (self.values(count), self.counter(count, body));
                let (label, body) = self.enclosed(Target::Loop(*header), body);
                quote!(#label for #counter in #values { #body })
            }
            Flow::Block { end, body } => {
                let (label, body) = self.enclosed(Target::Block(*end), body);
                quote!(#label { #body })
            }
            Flow::Break(_) | Flow::Continue(_) | Flow::Leave(..) => {
                let jump = self.jump(flow);
                quote!(#jump;)
            }
        }
    }

    /// What a `for` loop runs over.
    fn values(&mut self, count: &Count) -> Code {
        self.span = count.first_span;
        let (first, last) = (self.word(&count.first), self.subscript(&count.last));
        let (toward, unit) = if count.upward { (quote!(up_to), 1) } else { (quote!(down_to), -1) };
        let step = (*self.folded(&count.step) != Expr::int(unit)).then(|| self.word(&count.step));
        let step = step.map(|step| quote!(.by(#step)));
        let enters = match (&count.first, &count.last) {
            (Expr::Const(Const::Int(first)), Expr::Const(Const::Int(last))) => {
                first == last || (first < last) == count.upward
            }
            _ => false,
        };
        let once = (count.at_least_once && !enters).then(|| quote!(.at_least_once()));
        first.suffixed(quote!(.#toward(#last) #step #once))
    }

    pub fn statement(&mut self, statement: &Statement) -> TokenStream {
        self.span = statement.span;
        match &statement.kind {
            StatementKind::Remark(text) => self.globals.remarks.lines([text]),
            StatementKind::Assign(place, value) => self.assignment(place, value),
            StatementKind::Invoke(invoke) => {
                let value = self.invocation(invoke);
                self.finish(invoke, value)
            }
        }
    }

    /// The statement that makes a call and keeps its result.
    pub fn finish(&mut self, invoke: &Invoke, value: Code) -> TokenStream {
        let copy =
            std::mem::take(&mut self.copies_core).then(|| quote!(let core_before = core.clone();));
        let statement = match &invoke.result {
            Some(place) => self.store(place, value),
            None => {
                let value = self.settle(value);
                quote!(#value;)
            }
        };
        quote!(#copy #statement)
    }

    /// The label, with its colon, and the statements.
    fn enclosed(&mut self, target: Target, body: &[Flow]) -> (Option<TokenStream>, TokenStream) {
        self.enclosures.push(Enclosure { target, label: None });
        let body = self.flows(body);
        let label = self.enclosures.pop().and_then(|enclosure| enclosure.label);
        (label.map(|label| quote!(#label:)), body)
    }

    pub fn jump(&mut self, flow: &Flow) -> TokenStream {
        let (keyword, target) = match flow {
            Flow::Break(target) => (quote!(break), *target),
            Flow::Continue(header) => (quote!(continue), Target::Loop(*header)),
            Flow::Leave(exit, span) => {
                self.span = *span;
                let outcome = self.outcome(exit);
                return quote!(return #outcome);
            }
            _ => return self.flow(flow, Position::Within),
        };
        let innermost = self.enclosures.last().is_some_and(|enclosure| enclosure.target == target);
        let label = match target {
            Target::Loop(_) if innermost => None,
            Target::Loop(block) | Target::Block(block) => self.label(target, block),
        };
        quote!(#keyword #label)
    }

    fn label(&mut self, target: Target, block: BlockId) -> Option<Lifetime> {
        let enclosure = self.enclosures.iter_mut().rfind(|enclosure| enclosure.target == target)?;
        let label = enclosure.label.get_or_insert_with(|| {
            let unnamed = if target == Target::Loop(block) { "repeat" } else { "done" };
            let name = self
                .labels
                .claim(self.routine.blocks[block].name.as_deref().unwrap_or(unnamed), "");
            Lifetime::new(&format!("'{name}"), Span::call_site())
        });
        Some(label.clone())
    }
}
