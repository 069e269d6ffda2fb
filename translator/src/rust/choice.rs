//! `if`, `match`, and the `match` that catches a jump or a fault.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::constant::bare;
use super::flow::Position;
use super::function::Writer;
use super::precedence::{Code, Precedence};
use crate::analysis::Flow;
use crate::ir::{Callee, Catch, Const, Expr, Invoke, Statement, StatementKind};

impl Writer<'_, '_> {
    /// An `if` with its chain of `else if`.
    pub fn branches(&mut self, mut flow: &Flow, position: Position) -> TokenStream {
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

    pub fn attempt(&mut self, invoke: &Invoke, catches: &[(Catch, Vec<Flow>)]) -> TokenStream {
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

    pub fn switch(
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
    pub fn scrutinee(&mut self, on: &Expr, constants: &[Const]) -> Code {
        let value = self.word(on);
        match constants.first() {
            Some(Const::Int(_)) => Code::word(quote!(i64::from(#value))),
            Some(Const::Str(_)) => value.suffixed(quote!(.as_str())),
            _ => value,
        }
    }

    pub fn pattern(&mut self, constants: &[Const]) -> TokenStream {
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
            tokens.pop_if(|last| matches!(last, TokenTree::Punct(end) if end.as_char() == ';'));
            return tokens.into_iter().collect();
        }
        let body = self.flows_at(body, position);
        quote!({ #body })
    }
}
