//! The methods of the runtime's `Cpu`.

use std::collections::HashMap;
use std::sync::LazyLock;

use relict_runtime::sap::orders::{Action, ORDERS, Order};

use crate::ir::{Builtin, Form, Pass, Type};

/// Every argument is an address, a count or a name, written as it stands.
const PLAIN: &[Pass] = &[Pass::Subscript; 5];
const WITH_LIST: &[Pass] = &[Pass::Subscript, Pass::Rest];

const fn sure(name: &'static str) -> Builtin {
    Builtin::new(name, Form::Sure, PLAIN)
}

const fn fallible(name: &'static str) -> Builtin {
    Builtin::new(name, Form::Io, PLAIN)
}

pub static ADDRESS_IN: Builtin = Builtin::new("address_in", Form::Pure, PLAIN).giving(Type::Int);
pub static DECREMENT_IN: Builtin =
    Builtin::new("decrement_in", Form::Pure, PLAIN).giving(Type::Int);
pub static FIXED_POINT: Builtin = Builtin::new("fixed_point", Form::Pure, PLAIN).giving(Type::Int);
pub static GUARDED: Builtin = Builtin::new("guarded", Form::Step, PLAIN);
pub static WRITING: Builtin = Builtin::new("writing", Form::Step, PLAIN);

pub static GO_TO: Builtin = sure("go_to");
pub static IS_AT: Builtin = sure("is_at").giving(Type::Bool);
pub static LOCATION: Builtin = sure("location").giving(Type::Int);
pub static INTERPRET: Builtin = Builtin::new("interpret", Form::Io, &[Pass::Rest]);
pub static OBEY: Builtin = Builtin::new("obey", Form::Io, WITH_LIST);
pub static RESUME_AT: Builtin = fallible("resume_at");
pub static HALT: Builtin = fallible("halt");

pub static LOAD: Builtin = Builtin::new("load", Form::Sure, WITH_LIST);
pub static LOAD_TEXT: Builtin = sure("load_text");
pub static RELY_ON: Builtin = sure("rely_on");

pub static OUTPUT: Builtin = fallible("output");
pub static XINPUT: Builtin = fallible("xinput");
pub static XPRINT: Builtin = fallible("xprint");
pub static ENDJOB: Builtin = fallible("endjob");
pub static WRITE_BLOCK: Builtin = fallible("write_block");
pub static DUMP_AT: Builtin = sure("dump_at");
pub static DUMP_AT_END: Builtin = sure("dump_at_end");
pub static SNAPSHOT: Builtin = fallible("snapshot");

/// For each order, the method of `Cpu` and that of `Guarded`.
static METHODS: LazyLock<HashMap<&str, [Builtin; 2]>> = LazyLock::new(|| {
    let methods = |Order { name, action, .. }: &Order| match action {
        Action::Select(_) => [fallible(name), fallible(name)],
        Action::Copy(_) => [0, 1].map(|_| fallible(name).giving(Type::Library("Copied"))),
        Action::Compare(_) => [sure(name).giving(Type::Library("Ordering")), fallible(name)],
        Action::Skip(_)
        | Action::SkipUnit(..)
        | Action::Divide(_)
        | Action::Branch(_)
        | Action::Count(_) => [sure(name).giving(Type::Bool), fallible(name)],
        _ => [sure(name), fallible(name)],
    };
    ORDERS.iter().map(|order| (order.name, methods(order))).collect()
});

pub fn method(order: &Order) -> &'static Builtin {
    &METHODS[order.name][0]
}

pub fn guarded_method(order: &Order) -> &'static Builtin {
    &METHODS[order.name][1]
}
