//! Statements, loops and branches.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::constant::{bare, reinterpreted, zero};
use super::function::Writer;
use super::precedence::Code;
use crate::analysis::{Flow, Target};
use crate::ir::{BlockId, Catch, Const, Count, Exit, Expr, Invoke, Statement, StatementKind};

/// A loop or a labelled block that is being written.
pub struct Enclosure {
    target: Target,
    /// It gets one when a jump needs it.
    label: Option<Lifetime>,
}

/// Where a piece stands in its function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Position {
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

    fn flows_at(&mut self, flows: &[Flow], position: Position) -> TokenStream {
        if position == Position::Last { self.body(flows) } else { self.flows(flows) }
    }

    fn flow(&mut self, flow: &Flow, position: Position) -> TokenStream {
        match flow {
            Flow::Statement(statement) => self.statement(statement),
            Flow::If { condition, span, then, otherwise } => {
                self.span = *span;
                let (condition, then) = (self.word(condition), self.flows_at(then, position));
                let other = self.flows_at(otherwise, position);
                match otherwise[..] {
                    [] => quote!(if #condition { #then }),
                    [Flow::If { .. }] => quote!(if #condition { #then } else #other),
                    _ => quote!(if #condition { #then } else { #other }),
                }
            }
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

    fn statement(&mut self, statement: &Statement) -> TokenStream {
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
    fn finish(&mut self, invoke: &Invoke, value: Code) -> TokenStream {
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

    fn attempt(&mut self, invoke: &Invoke, catches: &[(Catch, Vec<Flow>)]) -> TokenStream {
        let (result, span) = (self.attempted(invoke), self.span);
        let copies_core = std::mem::take(&mut self.copies_core);
        let mut arms = TokenStream::new();
        for (catch, body) in catches {
            let pattern = match catch {
                Catch::Label(label) => {
                    let label = self.globals.label(*label);
                    quote!(Err(Stop::Jump(#label, _)))
                }
                Catch::Fault => {
                    let io = self.io();
                    quote!(Err(stop) if #io.recovers(&stop))
                }
            };
            let body = self.arm(body, Position::Within);
            arms.extend(quote!(#pattern => #body,));
        }
        (self.span, self.copies_core) = (span, copies_core);
        let value = self.converted(&invoke.call, quote!(outcome));
        self.finish(invoke, Code::word(quote!(match #result { #arms outcome => #value })))
    }

    fn switch(
        &mut self,
        on: &Expr,
        arms: &[(Vec<Const>, Vec<Flow>)],
        position: Position,
    ) -> TokenStream {
        let value = self.word(on);
        let value = match arms.first().and_then(|(constants, _)| constants.first()) {
            Some(Const::Int(_)) => Code::word(quote!(i64::from(#value))),
            Some(Const::Str(_)) => value.suffixed(quote!(.as_str())),
            _ => value,
        };
        let mut written = TokenStream::new();
        for (constants, body) in arms {
            let patterns = constants.iter().map(|constant| match constant {
                Const::Int(value) => bare(*value),
                _ => self.globals.constant(constant),
            });
            let pattern = if constants.is_empty() { quote!(_) } else { quote!(#(#patterns)|*) };
            let body = self.arm(body, position);
            written.extend(quote!(#pattern => #body,));
        }
        quote!(match #value { #written })
    }

    fn arm(&mut self, body: &[Flow], position: Position) -> TokenStream {
        if let [only @ (Flow::Break(_) | Flow::Continue(_) | Flow::Leave(..))] = body {
            return if position == Position::Last { self.body(body) } else { self.jump(only) };
        }
        let body = self.flows_at(body, position);
        quote!({ #body })
    }

    /// The label, with its colon, and the statements.
    fn enclosed(&mut self, target: Target, body: &[Flow]) -> (Option<TokenStream>, TokenStream) {
        self.enclosures.push(Enclosure { target, label: None });
        let body = self.flows(body);
        let label = self.enclosures.pop().and_then(|enclosure| enclosure.label);
        (label.map(|label| quote!(#label:)), body)
    }

    fn jump(&mut self, flow: &Flow) -> TokenStream {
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

    /// What the function gives back when it is left in this way.
    fn outcome(&mut self, exit: &Exit) -> TokenStream {
        match (exit, self.routine.result) {
            (Exit::Return(Some(Expr::Call(call))), result)
                if call
                    .callee
                    .routine()
                    .is_some_and(|callee| self.program.routines[callee].result == result)
                    && call.ty == result =>
            {
                self.attempted(&Invoke::from((**call).clone()))
            }
            (Exit::Return(Some(value)), Some(result)) => {
                let (ty, value) = (self.program.type_of(value), self.value(value));
                if value.checked && ty == result {
                    let at = self.at();
                    let result = value.suffixed(at);
                    return quote!(#result);
                }
                let value = self.settle(value);
                let value = reinterpreted(quote!(#value), ty, result);
                quote!(Ok(#value))
            }
            (Exit::Return(_), Some(result)) => {
                let value = zero(result);
                quote!(Ok(#value))
            }
            (Exit::Halt, _) if self.program.main != Some(self.id) => quote!(Err(Stop::End)),
            (Exit::Jump(label), _) => {
                let (label, line) = (self.word(label), self.globals.line(self.span));
                quote!(Err(Stop::Jump(#label, #line)))
            }
            (Exit::Fault { number, message }, _) => {
                let line = self.globals.line(self.span);
                match number.map(|number| bare(number.into())) {
                    Some(number) => quote!(Err(Stop::numbered(#number, #message).on(#line))),
                    None => quote!(fault_at(#line, #message)),
                }
            }
            _ => quote!(Ok(())),
        }
    }
}
