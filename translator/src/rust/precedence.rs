//! Rust expressions that know where they need parentheses, and what they still need done.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// How tightly an expression holds together, loosest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Or,
    And,
    Compare,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Prefix,
    Postfix,
}

/// A Rust expression.
#[derive(Debug, Clone)]
pub struct Code {
    tokens: TokenStream,
    precedence: Precedence,
    /// Its value is still in the accumulator.
    pub accumulated: bool,
    /// Its value may carry a fault, so only `at` makes a word of it.
    pub checked: bool,
}

impl Code {
    /// A plain word, written so that a method can follow.
    pub fn word(tokens: TokenStream) -> Code {
        Code { tokens, precedence: Precedence::Postfix, accumulated: false, checked: false }
    }

    /// The same, but a fault may take its place.
    pub fn checked(tokens: TokenStream) -> Code {
        Code { checked: true, ..Code::word(tokens) }
    }

    pub fn prefixed(self, operator: TokenStream) -> Code {
        let operand = self.operand(Precedence::Postfix);
        Code { tokens: quote!(#operator #operand), precedence: Precedence::Prefix, ..self }
    }

    /// `suffix` begins with a point.
    pub fn suffixed(self, suffix: TokenStream) -> Code {
        let receiver = self.operand(Precedence::Postfix);
        Code { tokens: quote!(#receiver #suffix), precedence: Precedence::Postfix, ..self }
    }

    pub fn infix(self, operator: TokenStream, precedence: Precedence, right: &Code) -> Code {
        let (least_left, least_right) = match precedence {
            Precedence::Or | Precedence::And => (precedence, precedence),
            Precedence::Compare => (Precedence::BitOr, Precedence::BitOr),
            Precedence::Sum => (precedence, Precedence::Product),
            Precedence::Product => (precedence, Precedence::Prefix),
            // Few readers know how the bit operators bind.
            _ if self.precedence == precedence => (precedence, Precedence::Prefix),
            _ => (Precedence::Prefix, Precedence::Prefix),
        };
        let checked = self.checked || right.checked;
        let (left, right) = (self.operand(least_left), right.operand(least_right));
        Code { tokens: quote!(#left #operator #right), precedence, accumulated: false, checked }
    }

    fn operand(&self, least: Precedence) -> TokenStream {
        let tokens = &self.tokens;
        if self.precedence >= least { tokens.clone() } else { quote!((#tokens)) }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}
