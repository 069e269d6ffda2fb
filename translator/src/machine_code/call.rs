//! Calls of routines and of the library. Every argument of a compiled routine is a pointer.

use super::Side;
use super::expr::When;
use super::library::{self, First};
use super::place::Address;
use super::routine::Coder;
use super::storage::UNBOUNDED;
use crate::ir::{Arg, Builtin, Call, Callee, Const, Expr, Form, Pass, RoutineId, Type, VarId};

impl Coder<'_, '_> {
    /// Makes a call, and leaves any result in the accumulator.
    pub fn call(&mut self, call: &Call) {
        let entry = match call.callee {
            Callee::Builtin(builtin)
                if matches!(builtin.form, Form::Method | Form::CheckedMethod) =>
            {
                return self.register_order(builtin, &call.args);
            }
            Callee::Builtin(builtin) if builtin.name == library::IDLE => return,
            Callee::Builtin(builtin) => self.prepare_builtin(builtin, &call.args),
            Callee::Routine(id) => self.prepare_routine(id, &call.args),
        };
        entry.into_iter().for_each(|entry| self.order("TSX", format!("{entry},4")));
    }

    /// Calls a routine of the library by its own name.
    pub fn call_entry(&mut self, name: &str, args: &[Arg]) {
        let entry = self.prepare_entry(name, args, &[]);
        entry.into_iter().for_each(|entry| self.order("TSX", format!("{entry},4")));
    }

    /// Goes on in another routine, which returns to the caller of this one.
    pub fn hand_over(&mut self, callee: RoutineId, args: &[Arg]) {
        let entry = self.prepare_routine(callee, args);
        self.order("LXA", format!("{},4", self.return_point));
        self.order("TRA", entry.unwrap_or("1,4".into()));
    }

    /// Jumps according to whether a call of a pure builtin ends in a fault.
    pub fn jump_on_fault(&mut self, when: When, call: &Expr, target: &str) {
        let Expr::Call(call) = call else { return self.unsupported("this test for a fault") };
        let Callee::Builtin(builtin) = call.callee else { return };
        let Some(entry) = self.prepare_builtin(builtin, &call.args) else { return };
        let after = self.new_label();
        let (failed, passed) =
            if when == When::True { (target, &*after) } else { (&*after, target) };
        self.order("AXT", "*+5,1");
        self.order("SXA", ".CATCH,1");
        self.order("TSX", format!("{entry},4"));
        for target in [passed, failed] {
            self.order("STZ", ".CATCH");
            self.order("TRA", target);
        }
        self.label(after);
    }

    /// Sets up the arguments, and gives the symbol to go to, unless the call can be left out.
    fn prepare_routine(&mut self, id: RoutineId, args: &[Arg]) -> Option<String> {
        let routine = &self.program.routines[id];
        if self.side == Side::Library {
            let name = routine.name.trim_end_matches('.');
            if routine.missing {
                return self.prepare_entry(name, args, &[]);
            }
            if !library::is_needed(name, |builtin| self.compiler.used.contains(builtin)) {
                return None;
            }
        }
        let given = args.iter().zip(&routine.params);
        let pointers = given.map(|(arg, &param)| self.lend(arg, param)).collect();
        Some(self.bind(self.side, id, pointers))
    }

    fn prepare_builtin(&mut self, builtin: &Builtin, args: &[Arg]) -> Option<String> {
        let rest = builtin.params.iter().position(|&pass| pass == Pass::Rest);
        let (args, rest) = args.split_at(rest.unwrap_or(args.len()));
        self.prepare_entry(&library::entry(builtin.name), args, rest)
    }

    /// The values in `rest` go as one array, whose element 0 counts them.
    fn prepare_entry(&mut self, name: &str, args: &[Arg], rest: &[Arg]) -> Option<String> {
        if let Some((symbol, first)) = library::primitive(name) {
            self.load_registers(first, args);
            return Some(symbol.into());
        }
        let Some(id) = self.compiler.library_routine(name) else {
            self.unsupported(&format!("the library routine {name}"));
            return None;
        };
        let library = &self.compiler.library.program;
        let params = &library.routines[id].params;
        let mut pointers = Vec::new();
        for arg in args {
            pointers.push(Some(self.show(arg)));
            let next = params.get(pointers.len());
            if next.is_some_and(|&next| library.variables[next].name == library::MODE) {
                let mode = Expr::int(mode_number(self.program.type_of(&value_of(arg))));
                pointers.push(Some(self.show(&mode.into())));
            }
        }
        if !rest.is_empty() {
            pointers.push(Some(self.gather(rest)));
        }
        let entry = self.bind(Side::Library, id, pointers);
        self.blame();
        Some(entry)
    }

    fn gather(&mut self, args: &[Arg]) -> String {
        let list = self.compiler.deck.reserve("list", args.len() + 1);
        let values = [Expr::int(args.len() as i64)].into_iter().chain(args.iter().map(value_of));
        for (index, value) in values.enumerate() {
            self.load(&value);
            self.order("STO", format!("{list}-{index}"));
        }
        self.compiler.deck.pointer(&list, UNBOUNDED)
    }

    /// The arguments of a routine of the monitor.
    fn load_registers(&mut self, first: First, args: &[Arg]) {
        let mut given = args.iter().filter(|arg| **arg != Arg::Missing);
        let Some(arg) = given.next() else { return };
        let others: Vec<Address> = given.map(|arg| self.stored(&value_of(arg))).collect();
        let ready = match (first, others.get(1)) {
            (First::Pointer, _) => Some(Address::Direct(self.show(arg))),
            (First::Value, Some(_)) => Some(self.stored(&value_of(arg))),
            (First::Value, None) => None,
        };
        if let Some(third) = others.get(1) {
            self.apply("CLA", third);
            self.order("STO", ".THIRD");
        }
        match ready {
            Some(address) => self.apply("CLA", &address),
            None => self.word(&value_of(arg)),
        }
        others.iter().take(1).for_each(|second| self.apply("LDQ", second));
    }

    /// A pointer for the library, which changes no value that it is given and keeps none.
    fn show(&mut self, arg: &Arg) -> String {
        let address = match arg {
            Arg::Place(place) => return self.pointer(place),
            Arg::Value(Expr::Const(Const::Str(text))) => {
                return self.compiler.string(text, self.span);
            }
            _ => self.stored(&value_of(arg)),
        };
        match address {
            Address::Indirect(parameter) => parameter,
            Address::Direct(field) => self.point_to(&field),
        }
    }

    /// A pointer for a parameter, which keeps it after the call and may change what it points to.
    fn lend(&mut self, arg: &Arg, param: VarId) -> Option<String> {
        let changed = self.compiler.unit(self.side).effects.written.contains(param);
        let word = match arg {
            Arg::Missing if self.side == Side::Library => return None,
            Arg::Missing => {
                self.order("STZ", ".NONE");
                ".NONE".into()
            }
            Arg::Value(value) if self.side == Side::User => {
                if matches!(value, Expr::Const(_)) && !changed {
                    return Some(self.show(arg));
                }
                let word = self.compiler.deck.reserve("argument", 1);
                self.load(value);
                self.order("STO", &word);
                word
            }
            _ => return Some(self.show(arg)),
        };
        Some(self.point_to(&word))
    }

    fn point_to(&mut self, word: &str) -> String {
        let bounds = self.compiler.one_word(self.side);
        self.compiler.deck.pointer(word, bounds)
    }

    /// Gives a routine its pointers. In a recursive call they may be its own, in another order.
    fn bind(&mut self, side: Side, id: RoutineId, mut pointers: Vec<Option<String>>) -> String {
        let params = self.compiler.unit(side).program.routines[id].params.iter().skip(2);
        let params: Vec<String> = params.map(|&it| self.compiler.variable(side, it)).collect();
        for (position, pointer) in pointers.iter_mut().enumerate() {
            let Some(pointer) = pointer else { continue };
            if params.iter().position(|it| it == pointer).is_some_and(|own| own + 2 != position) {
                self.order("CLA", &pointer);
                *pointer = self.set_aside();
            }
        }
        for (pointer, param) in pointers.iter().skip(2).zip(&params) {
            if let Some(pointer) = pointer.as_ref().filter(|&pointer| pointer != param) {
                self.order("CLA", pointer);
                self.order("STO", param);
            }
        }
        for (load, pointer) in ["CLA", "LDQ"].into_iter().zip(pointers) {
            pointer.into_iter().for_each(|pointer| self.order(load, pointer));
        }
        self.compiler.routine(side, id)
    }
}

pub fn value_of(arg: &Arg) -> Expr {
    match arg {
        Arg::Value(value) => value.clone(),
        Arg::Place(place) => Expr::Load(place.clone()),
        Arg::Missing => Const::Zero(Type::Word).into(),
    }
}

fn mode_number(ty: Type) -> i64 {
    match ty {
        Type::Real => 0,
        Type::Int => 1,
        Type::Bool => 2,
        Type::Label | Type::Function => 3,
        Type::Word | Type::Library(_) | Type::Wide(_) => 4,
    }
}
