//! Reading, changing and lending a variable, in each of its possible homes.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::function::Writer;
use super::precedence::Code;
use crate::analysis::{Home, Passing};
use crate::ir::{Expr, Place, VarId};

/// What Rust has for a variable.
enum Shape {
    /// A place expression.
    Scalar(Code),
    /// An `Array`, a `Slice` or a `SliceMut`.
    Vector(TokenStream),
    Address(TokenStream),
}

impl Writer<'_, '_> {
    /// Whether Rust's own `=` can set it.
    pub fn is_simple(&self, place: &Place) -> bool {
        !self.plan.in_core(place.variable) && !self.is_vector(place.variable)
    }

    pub fn load(&mut self, place: &Place) -> Code {
        match (self.shape(place.variable), &place.index) {
            (Shape::Scalar(variable), _) => variable,
            (Shape::Vector(vector), _) => {
                let index = self.index(place);
                Code::checked(quote!(#vector.get(#index)))
            }
            (Shape::Address(address), None) => {
                let core = self.core();
                Code::word(quote!(#core.load(#address)))
            }
            (Shape::Address(address), Some(_)) => {
                let (core, index) = (self.core(), self.index(place));
                Code::checked(quote!(#core.get(#address, #index)))
            }
        }
    }

    pub fn assignment(&mut self, place: &Place, value: &Expr) -> TokenStream {
        self.compound(place, value).unwrap_or_else(|| {
            let value = self.value(value);
            self.store(place, value)
        })
    }

    /// The statement that stores a value.
    pub fn store(&mut self, place: &Place, value: Code) -> TokenStream {
        let id = place.variable;
        match (self.shape(id), &place.index) {
            _ if self.awaited.contains(&id) => self.settle(value).into_token_stream(),
            _ if self.undeclared.remove(&id) => {
                let (binding, value) = (self.binding(id, 1), self.settle(value));
                quote!(#binding = #value;)
            }
            (Shape::Scalar(variable), _) => {
                let value = self.settle(value);
                quote!(#variable = #value;)
            }
            (Shape::Vector(vector), _) => {
                self.mutated.insert(id);
                let (index, at) = (self.index(place), self.at());
                quote!(#vector.set(#index, #value) #at?;)
            }
            (Shape::Address(address), None) => {
                let (core, value) = (self.core(), self.settle(value));
                quote!(#core.store(#address, #value);)
            }
            (Shape::Address(address), Some(_)) => {
                let (core, index, at) = (self.core(), self.index(place), self.at());
                quote!(#core.set(#address, #index, #value) #at?;)
            }
        }
    }

    /// The `let` of a local, which takes the place of so many of its assignments.
    pub fn binding(&mut self, id: VarId, assignments: usize) -> TokenStream {
        let again =
            self.locals.borrowed.contains(&id) || self.locals.assignments[&id] > assignments;
        let (mutable, name) = (again.then(|| quote!(mut)), self.name(id));
        let remarks = self.globals.remarks.lines(&self.program.variables[id].remarks);
        quote!(#remarks let #mutable #name)
    }

    /// The place and what follows it, for reading. `core` is the core to read.
    pub fn lend(
        &mut self,
        place: &Place,
        core: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let is_slice = matches!(
            self.plan.home(place.variable),
            Home::Constant | Home::Parameter(Passing::Slice)
        );
        match (self.shape(place.variable), self.offset(place)) {
            (Shape::Scalar(variable), _) => quote!(&#variable),
            (Shape::Vector(vector), None) if is_slice => vector,
            (Shape::Vector(vector), None) => quote!(#vector.slice()),
            (Shape::Vector(vector), Some(offset)) => quote!(#vector.tail(#offset)),
            (Shape::Address(_), _) => {
                let (core, address) = (core(self), self.address(place));
                quote!(#core.slice(#address))
            }
        }
    }

    /// The place and what follows it, for changing.
    pub fn lend_mut(&mut self, place: &Place) -> TokenStream {
        match (self.shape(place.variable), self.offset(place)) {
            (Shape::Scalar(variable), _) => quote!(&mut #variable),
            (Shape::Vector(vector), offset) => {
                self.mutated.insert(place.variable);
                offset.map_or_else(
                    || quote!(#vector.slice_mut()),
                    |offset| quote!(#vector.tail_mut(#offset)),
                )
            }
            (Shape::Address(_), _) => {
                let (core, address) = (self.core(), self.address(place));
                quote!(#core.slice_mut(#address))
            }
        }
    }

    /// A `&mut` to the one word of a place that is not in core.
    pub fn reference(&mut self, place: &Place) -> TokenStream {
        match self.shape(place.variable) {
            Shape::Vector(vector) => {
                self.mutated.insert(place.variable);
                let (index, at) = (self.index(place), self.at());
                quote!(#vector.get_mut(#index) #at?)
            }
            _ if self.plan.home(place.variable) == Home::Parameter(Passing::Mut) => {
                self.name(place.variable).into_token_stream()
            }
            _ => self.lend_mut(place),
        }
    }

    /// The address of a place in core.
    pub fn address(&mut self, place: &Place) -> TokenStream {
        let address = self.path(place.variable);
        if place.index.is_none() {
            return address;
        }
        let (index, at) = (self.index(place), self.at());
        quote!(#address.element(#index) #at?)
    }

    fn index(&mut self, place: &Place) -> Code {
        self.subscript(place.index.as_deref().unwrap_or(&Expr::int(0)))
    }

    fn offset(&mut self, place: &Place) -> Option<Code> {
        let index = self.subscript(place.index.as_deref()?);
        Some(self.settle(index))
    }

    fn is_vector(&self, variable: VarId) -> bool {
        self.program.variables[variable].length.is_some()
            || matches!(
                self.plan.home(variable),
                Home::Parameter(Passing::Slice | Passing::SliceMut)
            )
    }

    fn shape(&mut self, variable: VarId) -> Shape {
        let path = self.path(variable);
        match self.plan.home(variable) {
            _ if self.plan.in_core(variable) => Shape::Address(path),
            _ if self.is_vector(variable) => Shape::Vector(path),
            Home::Parameter(Passing::Mut) => Shape::Scalar(Code::word(path).prefixed(quote!(*))),
            _ => Shape::Scalar(Code::word(path)),
        }
    }

    fn path(&mut self, variable: VarId) -> TokenStream {
        match self.plan.home(variable) {
            Home::Field | Home::Parameter(Passing::Bound) => self.globals.field(variable),
            Home::Constant => self.globals.steady(variable),
            Home::Core => self.globals.view(variable),
            Home::Local | Home::Parameter(_) => self.name(variable).into_token_stream(),
        }
    }
}
