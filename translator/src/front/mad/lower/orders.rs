//! The 7090's orders that a defined operator may use, as methods of the runtime's `Registers`.

use crate::ir::{Builtin, Form, Pass, Type};

/// A set of the two registers.
pub type Registers = u8;
pub const NONE: Registers = 0;
pub const AC: Registers = 1;
pub const MQ: Registers = 2;
const BOTH: Registers = AC | MQ;

pub struct Order {
    pub mnemonic: &'static str,
    pub kind: Kind,
    pub method: Builtin,
    /// The registers that must hold something before it, and those that do after it.
    pub needs: Registers,
    pub fills: Registers,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It has no address.
    Plain,
    /// It exchanges the registers.
    Exchange,
    Fetch,
    /// It fetches, and may overflow.
    Floating,
    Store,
    Shift,
    /// It jumps if its method's answer is this.
    Jump(bool),
    /// It skips the next order if its method's answer is true.
    Skip,
    /// It skips none, one or two.
    Compare,
}

pub const ORDERING: Type = Type::Library("std::cmp::Ordering");
pub static TRAP: Builtin = Builtin::new("trap", Form::CheckedMethod, &[Pass::Write]);

const fn order(
    mnemonic: &'static str,
    name: &'static str,
    kind: Kind,
    needs: Registers,
    fills: Registers,
) -> Order {
    const fn method(name: &'static str, params: &'static [Pass]) -> Builtin {
        Builtin::new(name, Form::Method, params)
    }
    let method = match kind {
        Kind::Plain | Kind::Exchange => method(name, &[Pass::Write]),
        Kind::Fetch | Kind::Floating => method(name, &[Pass::Write, Pass::Stored]),
        Kind::Shift => method(name, &[Pass::Write, Pass::Subscript]),
        Kind::Store => method(name, &[Pass::Read]).giving(Type::Word),
        Kind::Jump(_) | Kind::Skip => method(name, &[Pass::Read]).giving(Type::Bool),
        Kind::Compare => method(name, &[Pass::Read, Pass::Stored]).giving(ORDERING),
    };
    Order { mnemonic, kind, method, needs, fills }
}

pub fn find(mnemonic: &str) -> Option<&'static Order> {
    ORDERS.iter().find(|order| order.mnemonic == mnemonic)
}

static ORDERS: &[Order] = &[
    order("CLA", "cla", Kind::Fetch, NONE, AC),
    order("CLS", "cls", Kind::Fetch, NONE, AC),
    order("CAL", "cal", Kind::Fetch, NONE, AC),
    order("LDQ", "ldq", Kind::Fetch, NONE, MQ),
    order("ADD", "add", Kind::Fetch, AC, AC),
    order("SUB", "sub", Kind::Fetch, AC, AC),
    order("ADM", "adm", Kind::Fetch, AC, AC),
    order("SBM", "sbm", Kind::Fetch, AC, AC),
    order("ACL", "acl", Kind::Fetch, AC, AC),
    order("ANA", "ana", Kind::Fetch, AC, AC),
    order("ORA", "ora", Kind::Fetch, AC, AC),
    order("ERA", "era", Kind::Fetch, AC, AC),
    order("MPY", "mpy", Kind::Fetch, MQ, BOTH),
    order("MPR", "mpr", Kind::Fetch, MQ, BOTH),
    order("DVP", "dvp", Kind::Fetch, BOTH, BOTH),
    order("FAD", "fad", Kind::Floating, AC, BOTH),
    order("FSB", "fsb", Kind::Floating, AC, BOTH),
    order("UFA", "ufa", Kind::Floating, AC, BOTH),
    order("UFS", "ufs", Kind::Floating, AC, BOTH),
    order("FMP", "fmp", Kind::Floating, MQ, BOTH),
    order("UFM", "ufm", Kind::Floating, MQ, BOTH),
    order("FDP", "fdp", Kind::Floating, AC, BOTH),
    order("STO", "sto", Kind::Store, AC, NONE),
    order("SLW", "slw", Kind::Store, AC, NONE),
    order("STQ", "stq", Kind::Store, MQ, NONE),
    order("ALS", "als", Kind::Shift, AC, AC),
    order("ARS", "ars", Kind::Shift, AC, AC),
    order("RQL", "rql", Kind::Shift, MQ, MQ),
    // A long shift is how the other register is usually filled, so its old bits are taken for zeros.
    order("LRS", "lrs", Kind::Shift, AC, BOTH),
    order("LGR", "lgr", Kind::Shift, AC, BOTH),
    order("LLS", "lls", Kind::Shift, MQ, BOTH),
    order("LGL", "lgl", Kind::Shift, MQ, BOTH),
    order("XCA", "xca", Kind::Exchange, NONE, NONE),
    order("XCL", "xcl", Kind::Exchange, NONE, NONE),
    order("ZAC", "zac", Kind::Plain, NONE, AC),
    order("PXD", "zac", Kind::Plain, NONE, AC),
    order("PXA", "zac", Kind::Plain, NONE, AC),
    order("CLM", "clm", Kind::Plain, NONE, AC),
    order("COM", "com", Kind::Plain, AC, AC),
    order("CHS", "chs", Kind::Plain, AC, AC),
    order("SSP", "ssp", Kind::Plain, AC, AC),
    order("SSM", "ssm", Kind::Plain, AC, AC),
    order("RND", "rnd", Kind::Plain, BOTH, AC),
    order("FRN", "frn", Kind::Plain, BOTH, AC),
    order("TZE", "tze", Kind::Jump(true), AC, NONE),
    order("TNZ", "tze", Kind::Jump(false), AC, NONE),
    order("TPL", "tpl", Kind::Jump(true), AC, NONE),
    order("TMI", "tmi", Kind::Jump(true), AC, NONE),
    order("TQP", "tqp", Kind::Jump(true), MQ, NONE),
    order("TLQ", "tlq", Kind::Jump(true), BOTH, NONE),
    order("LBT", "lbt", Kind::Skip, AC, NONE),
    order("PBT", "pbt", Kind::Skip, AC, NONE),
    order("CAS", "cas", Kind::Compare, AC, NONE),
    order("LAS", "las", Kind::Compare, AC, NONE),
];
