//! Addresses of variables and elements. Arrays descend, so an index register subscripts them.

use super::Side;
use super::routine::Coder;
use crate::assembler::wrapped;
use crate::ir::{Const, Expr, Place, Role, Type, Unary};

/// The variable field of an order.
#[derive(Debug, Clone, PartialEq)]
pub enum Address {
    Direct(String),
    /// The word there holds the address.
    Indirect(String),
}

impl Coder<'_, '_> {
    pub fn apply(&mut self, operation: &str, address: &Address) {
        match address {
            Address::Direct(field) => self.order(operation, field),
            Address::Indirect(field) => self.order(&format!("{operation}*"), field),
        }
    }

    /// Where a value lies, if no code is needed to find it. A truth value must be made 0 or 1.
    pub fn plain(&mut self, expr: &Expr) -> Option<Address> {
        match expr {
            Expr::Const(Const::FreeCore) => Some(Address::Direct(".FREE".into())),
            Expr::Const(constant) => {
                let bits = self.compiler.bits(constant, self.span);
                Some(Address::Direct(self.compiler.deck.literal(bits)))
            }
            _ if self.program.type_of(expr) == Type::Bool => None,
            Expr::Load(place) => self.fixed(place),
            Expr::Unary(Unary::Reinterpret(_), inner) => self.plain(inner),
            _ => None,
        }
    }

    /// Where a value lies, after any code that puts it there.
    pub fn stored(&mut self, expr: &Expr) -> Address {
        self.plain(expr).unwrap_or_else(|| {
            self.load(expr);
            Address::Direct(self.set_aside())
        })
    }

    /// Stores the accumulator in a spare word.
    pub fn set_aside(&mut self) -> String {
        let spill = self.spill();
        self.store_at(&Address::Direct(spill.clone()));
        spill
    }

    /// The address of a place, if no code is needed to find it.
    pub fn fixed(&mut self, place: &Place) -> Option<Address> {
        let index = match place.index.as_deref() {
            None => 0,
            Some(Expr::Const(Const::Int(index))) => *index,
            Some(_) => return None,
        };
        let symbol = self.compiler.variable(self.side, place.variable);
        match self.program.variables[place.variable].role {
            Role::Parameter => (index == 0).then_some(Address::Indirect(symbol)),
            _ if index == 0 => Some(Address::Direct(symbol)),
            Role::Static { area, offset } => {
                let inside = (0..self.program.areas[area].size.into())
                    .contains(&(index + i64::from(offset)));
                let field = format!("{symbol}-{}", wrapped(index));
                (inside || !self.compiler.checks(self.side)).then_some(Address::Direct(field))
            }
            _ => None,
        }
    }

    /// The address of a place. Finding it may use the accumulator, the MQ and index 1.
    pub fn address(&mut self, place: &Place) -> Address {
        if let Some(address) = self.fixed(place) {
            return address;
        }
        let Some(index) = place.index.as_deref().filter(|_| self.is_unchecked(place)) else {
            self.find_element(place);
            return Address::Direct("0,1".into());
        };
        match (self.side, self.plain(index)) {
            (Side::Library, Some(Address::Direct(index))) => {
                self.order("LXA", format!("{index},1"));
            }
            (side, _) => {
                self.load(index);
                if side == Side::User {
                    self.order("ADD", ".BIAS");
                }
                self.order("PAX", "0,1");
            }
        }
        Address::Direct(format!("{},1", self.compiler.variable(self.side, place.variable)))
    }

    /// The symbol of a word that points to a place.
    pub fn pointer(&mut self, place: &Place) -> String {
        match self.fixed(place) {
            Some(Address::Indirect(parameter)) => parameter,
            Some(Address::Direct(field)) => {
                let bounds = self.compiler.bounds(self.side, place.variable);
                self.compiler.deck.pointer(&field, &bounds)
            }
            None => {
                self.find_element(place);
                self.set_aside()
            }
        }
    }

    fn is_unchecked(&self, place: &Place) -> bool {
        let role = self.program.variables[place.variable].role;
        role != Role::Parameter && !self.compiler.checks(self.side)
    }

    /// Has the monitor check a subscript, and leave the element's pointer in the accumulator.
    fn find_element(&mut self, place: &Place) {
        let array = self.pointer(&place.variable.into());
        self.load(place.index.as_deref().unwrap_or(&Expr::int(0)));
        self.order("LDQ", array);
        self.order("TSX", ".ELEM,4");
    }

    pub fn assign(&mut self, place: &Place, value: &Expr) {
        if let Expr::Const(Const::Int(0) | Const::Bool(false) | Const::Zero(_)) = value {
            let address = self.address(place);
            return self.apply("STZ", &address);
        }
        let Some(value) = self.plain(value) else {
            self.load(value);
            return self.store(place);
        };
        let address = self.address(place);
        self.apply("CLA", &value);
        self.apply("STO", &address);
    }

    /// Stores the accumulator in a place.
    pub fn store(&mut self, place: &Place) {
        if let Some(address) = self.fixed(place) {
            return self.store_at(&address);
        }
        let simple = place.index.as_deref().and_then(|index| self.plain(index)).is_some();
        if simple && self.is_unchecked(place) {
            self.exchange();
            let address = self.address(place);
            return self.apply("STQ", &address);
        }
        let value = self.set_aside();
        let address = self.address(place);
        self.order("CLA", value);
        self.apply("STO", &address);
    }

    fn store_at(&mut self, address: &Address) {
        let operation = if self.retract("XCA") { "STQ" } else { "STO" };
        self.apply(operation, address);
    }

    /// Moves the accumulator to the MQ.
    pub fn exchange(&mut self) {
        if !self.retract("XCA") {
            self.order("XCA", "");
        }
    }
}
