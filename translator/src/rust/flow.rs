//! Statements, loops and branches.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Lifetime;

use super::constant::{bare, reinterpreted, zero};
use super::function::Writer;
use super::precedence::{Code, Precedence};
use crate::analysis::{Flow, Target};
use crate::ir::{
    BlockId, Callee, Catch, Const, Count, Exit, Expr, Invoke, Statement, StatementKind,
};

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
        let origin = self.globals.remarks.origin(flow.span());
        let code = self.unmarked(flow, position);
        quote!(#origin #code)
    }

    fn unmarked(&mut self, flow: &Flow, position: Position) -> TokenStream {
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

    /// An `if` with its chain of `else if`.
    fn branches(&mut self, mut flow: &Flow, position: Position) -> TokenStream {
        let mut chain = TokenStream::new();
        while let Flow::If { condition, span, then, otherwise } = flow {
            self.span = *span;
            let (mut test, mut then) = (self.word(condition), &then[..]);
            while let ([], [Flow::If { condition, span, then: inner, otherwise }]) =
                (&otherwise[..], then)
                && otherwise.is_empty()
            {
                self.span = *span;
                (test, then) =
                    (test.infix(quote!(&&), Precedence::And, &self.word(condition)), inner);
            }
            let origin = (!chain.is_empty()).then(|| self.globals.remarks.origin_above(*span));
            let then = self.flows_at(then, position);
            chain.extend(quote!(if #test { #origin #then }));
            match &otherwise[..] {
                [] => break,
                [next @ Flow::If { .. }] => flow = next,
                last => {
                    let last = self.flows_at(last, position);
                    return quote!(#chain else { #last });
                }
            }
            chain.extend(quote!(else));
        }
        chain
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
        let caught = quote!(match #result { #arms outcome => #value });
        let gives = match invoke.call.callee {
            Callee::Routine(routine) => self.program.routines[routine].result,
            Callee::Builtin(builtin) => builtin.result.or(invoke.call.ty),
        };
        if gives.is_none() && invoke.result.is_none() && !copies_core {
            return caught;
        }
        self.finish(invoke, Code::word(caught))
    }

    fn switch(
        &mut self,
        on: &Expr,
        arms: &[(Vec<Const>, Vec<Flow>)],
        position: Position,
    ) -> TokenStream {
        let value = self.scrutinee(on, arms.first().map_or(&[], |(constants, _)| constants));
        if let [(constants, body), (_, others)] = arms
            && others.is_empty()
        {
            let (pattern, body) = (self.pattern(constants), self.flows_at(body, position));
            return quote!(if matches!(#value, #pattern) { #body });
        }
        let mut written = TokenStream::new();
        for (constants, body) in arms {
            let (pattern, body) = (self.pattern(constants), self.arm(body, position));
            written.extend(quote!(#pattern => #body,));
        }
        quote!(match #value { #written })
    }

    /// A value in the form in which it can be matched with `constants`.
    fn scrutinee(&mut self, on: &Expr, constants: &[Const]) -> Code {
        let value = self.word(on);
        match constants.first() {
            Some(Const::Int(_)) => Code::word(quote!(i64::from(#value))),
            Some(Const::Str(_)) => value.suffixed(quote!(.as_str())),
            _ => value,
        }
    }

    fn pattern(&mut self, constants: &[Const]) -> TokenStream {
        let run = |one: &Const, next: &Const| matches!((one, next), (Const::Int(a), Const::Int(b)) if a + 1 == *b);
        let patterns = constants.chunk_by(run).flat_map(|run| match run {
            [Const::Int(first), _, .., Const::Int(last)] => {
                let (first, last) = (bare(*first), bare(*last));
                vec![quote!(#first..=#last)]
            }
            _ => run.iter().map(|constant| self.case(constant)).collect(),
        });
        if constants.is_empty() { quote!(_) } else { quote!(#(#patterns)|*) }
    }

    fn case(&mut self, constant: &Const) -> TokenStream {
        match constant {
            Const::Int(value) => bare(*value),
            _ => self.globals.constant(constant),
        }
    }

    fn arm(&mut self, body: &[Flow], position: Position) -> TokenStream {
        if let [only @ (Flow::Break(_) | Flow::Continue(_) | Flow::Leave(..))] = body {
            let last = position == Position::Last;
            return if last { self.unmarked(only, position) } else { self.jump(only) };
        }
        if let [Flow::Statement(only @ Statement { kind: StatementKind::Assign(place, _), .. })] =
            body
            && !self.undeclared.contains(&place.variable)
        {
            let mut tokens: Vec<TokenTree> = self.statement(only).into_iter().collect();
            tokens.pop();
            return tokens.into_iter().collect();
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
                if call.ty == result && self.gives_result(call) =>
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
                    Some(number) => quote!(numbered_fault_at(#line, #number, #message)),
                    None => quote!(fault_at(#line, #message)),
                }
            }
            _ => quote!(Ok(())),
        }
    }
}
