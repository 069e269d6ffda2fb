//! C-10 code that does not rewrite itself, translated order by order with a variable for each
//! register. The runtime's `obey` must give the same results.

use relict_runtime::machine::univac2::Operation;

use super::super::ast::{Address, Base, Code, CodeWord, Operand};
use super::super::library;
use super::Lowering;
use super::input_output::number;
use super::rewriting::{Survey, Use};
use crate::ir::{Arg, Binary, BlockId, Builtin, Const, Exit, Expr, Relation, Type, VarId};

pub fn translate(lowering: &mut Lowering<'_>, name: &str, code: &Code) {
    let survey = &Survey::of(code);
    let blocks = (0..=code.words.len()).map(|at| lowering.code.labelled(&line(at))).collect();
    let mut section = Section { lowering, name, code, survey, blocks, next: 0 };
    section.clear();
    survey.obeyed.iter().for_each(|&at| section.word(at, &code.words[at]));
    section.lowering.code.enter(section.blocks[code.words.len()]);
}

struct Section<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    name: &'a str,
    code: &'a Code,
    survey: &'a Survey,
    /// For each word, and for what follows the last.
    blocks: Vec<BlockId>,
    /// How many orders precede the one after the present.
    next: usize,
}

impl Section<'_, '_> {
    /// A jump takes the right half's address, when both halves have been obeyed.
    fn word(&mut self, position: usize, word: &CodeWord) {
        self.lowering.code.span = word.span;
        self.lowering.code.enter(self.blocks[position]);
        let mut jumps: Option<Expr> = None;
        for (next, order) in (2 * position + 1..).zip(&word.orders) {
            self.next = next;
            let Some(operation) = order.operation.filter(|&it| it != Operation::Skip) else {
                continue;
            };
            if let Some(condition) = self.jump_condition(operation) {
                let earlier = jumps.into_iter();
                jumps = Some(
                    earlier.fold(condition, |own, other| Expr::binary(Binary::Or, other, own)),
                );
                continue;
            }
            jumps = jumps.map(|condition| self.kept(condition, "JUMPS").into());
            let address =
                if let Operand::Word(address) = order.operand { Some(address) } else { None };
            match (Use::of(operation), address) {
                (Use::Load(_), Some(address)) => self.load_order(operation, address),
                (Use::Store(_), Some(address)) => self.store_order(operation, address),
                (used, _) => self.other_order(operation, address.filter(|_| used == Use::Block)),
            }
        }
        match jumps.zip(self.target(word.orders[1].operand)) {
            Some((Expr::Const(Const::Bool(true)), to)) => self.lowering.code.exit(Exit::Goto(to)),
            Some((condition, target)) => self.lowering.code.when(condition, target),
            None => {}
        }
    }

    fn jump_condition(&mut self, operation: Operation) -> Option<Expr> {
        let relation = match operation {
            Operation::Jump => return Some(Const::Bool(true).into()),
            Operation::JumpIfEqual => Relation::Equal,
            Operation::JumpIfGreater => Relation::Greater,
            _ => return None,
        };
        Some(Expr::compare(relation, self.get("A"), self.get("L")))
    }

    fn target(&self, operand: Operand) -> Option<BlockId> {
        match operand {
            Operand::Word(address) => self.blocks.get(address.word as usize).copied(),
            Operand::Exit(number) => {
                let exit = self.code.exits.iter().find(|exit| exit.number == number)?;
                exit.sentence().map(|sentence| self.lowering.block(sentence))
            }
            Operand::Literal => None,
        }
    }

    fn load_order(&mut self, operation: Operation, address: Address) {
        use Operation::*;
        let m = self.load(address);
        let minus_m = apply(&library::NEGATIVE, [m.clone()]);
        let [a, l, f] = ["A", "L", "F"].map(|register| self.get(register));
        let (register, value, x) = match operation {
            Bring => ("A", m.clone(), Some(m)),
            LoadL => ("L", m.clone(), Some(m)),
            LoadF => ("F", m, None),
            Extract => ("A", apply(&library::EXTRACT, [a, m, f]), None),
            Add => ("A", apply(&library::ADD, [a, m.clone()]), Some(m)),
            Subtract => ("A", apply(&library::SUBTRACT, [a, m]), Some(minus_m)),
            Multiply => ("A", apply(&library::MULTIPLY, [l, m.clone()]), Some(m)),
            MultiplyNegative => {
                ("A", apply(&library::MULTIPLY, [l, minus_m.clone()]), Some(minus_m))
            }
            MultiplyLong => {
                let low = apply(&library::LOW_PRODUCT, [l.clone(), m.clone()]);
                ("A", apply(&library::HIGH_PRODUCT, [l, m]), Some(low))
            }
            Divide => {
                let unrounded = apply(&library::DIVIDE_UNROUNDED, [m.clone(), l.clone()]);
                ("A", apply(&library::DIVIDE, [m, l]), Some(unrounded))
            }
            LoadWords(count) => return self.load_pairs(count, address),
            _ => return self.lowering.call(&library::PRINT_WORD, vec![m.into()]),
        };
        self.set(register, value);
        if let Some(x) = x.filter(|_| self.is_needed(use_of_x)) {
            self.set("X", x);
        }
    }

    fn store_order(&mut self, operation: Operation, address: Address) {
        let word = match operation {
            Operation::StoreWords(count) => return self.store_pairs(count, address),
            Operation::TypeIn => self.lowering.result(&library::TYPE_WORD, Vec::new()).into(),
            Operation::StoreX => self.get("X"),
            Operation::StoreF => self.get("F"),
            _ => self.get("A"),
        };
        self.store(address, word);
        if operation == Operation::Clear {
            self.clear();
        }
    }

    fn other_order(&mut self, operation: Operation, block: Option<Address>) {
        let a = self.get("A");
        match operation {
            Operation::Keep => {
                self.set("L", a);
                self.clear();
            }
            Operation::AddX => {
                let x = self.get("X");
                self.set("A", apply(&library::ADD, [a, x]));
            }
            Operation::Shift(shift, places) => {
                let args = vec![a.into(), library::shift(shift).into(), number(places as u32)];
                self.set("A", Expr::builtin(&library::SHIFT, args));
            }
            Operation::Stop => self.lowering.stop(),
            _ => self.lowering.tape_order(operation, block),
        }
    }

    fn clear(&mut self) {
        if self.is_needed(use_of_a) {
            self.set("A", Const::Zero(Type::Word).into());
        }
    }

    /// Whether what the present order leaves in a register may be read. Most orders set X, and
    /// many clear A, only by the way.
    fn is_needed(&self, usage: fn(Operation) -> Option<Usage>) -> bool {
        let orders = self.code.words.iter().flat_map(|word| &word.orders);
        let operations = orders.map(|order| order.operation.unwrap_or(Operation::Skip));
        let is_ever_read = operations.clone().any(|it| usage(it) == Some(Usage::Read));
        // A jump in the left half of the present word is still to come.
        let mut ahead = operations.enumerate().skip(self.next.saturating_sub(1) & !1);
        let decided = ahead.find_map(|(at, operation)| match Use::of(operation) {
            Use::Jump => Some(is_ever_read),
            _ => usage(operation).filter(|_| at >= self.next).map(|it| it == Usage::Read),
        });
        decided.unwrap_or(false)
    }

    /// V and Y are kept as values, since they mostly move whole ones.
    fn pairs(&mut self, words: usize, first: Address) -> Vec<(VarId, Address)> {
        let name =
            |pair| if words == 2 { "REGISTER V".into() } else { format!("REGISTER Y{pair}") };
        let register = |pair| self.lowering.helper("", &name(pair), Type::Real);
        (0..words as u32 / 2).map(register).zip((0..).map(|pair| first.plus(2 * pair))).collect()
    }

    fn load_pairs(&mut self, words: usize, first: Address) {
        for (register, address) in self.pairs(words, first) {
            let value = match is_value(address) {
                true => Expr::Load(self.lowering.cell(address)),
                false => apply(&library::JOIN, [self.load(address), self.load(address.plus(1))]),
            };
            self.lowering.code.assign(register, value);
        }
    }

    fn store_pairs(&mut self, words: usize, first: Address) {
        for (register, address) in self.pairs(words, first) {
            if is_value(address) {
                let place = self.lowering.cell(address);
                self.lowering.code.assign(place, register);
            } else {
                self.store(address, apply(&library::DIGITS, [register.into()]));
                self.store(address.plus(1), apply(&library::EXPONENT, [register.into()]));
            }
        }
    }

    fn load(&mut self, address: Address) -> Expr {
        if let Some(variable) = self.own_word(address) {
            return variable.into();
        } else if address.base == Base::Section {
            return constant(&self.code.words[address.word as usize].text);
        }
        let half = if is_value(address) { &library::DIGITS } else { &library::EXPONENT };
        apply(half, [Expr::Load(self.lowering.cell(address))])
    }

    fn store(&mut self, address: Address, word: Expr) {
        if let Some(variable) = self.own_word(address) {
            return self.lowering.code.assign(variable, word);
        }
        let other = self.load(Address { word: address.word ^ 1, ..address });
        let words = if is_value(address) { [word, other] } else { [other, word] };
        let place = self.lowering.cell(address);
        self.lowering.code.assign(place, apply(&library::JOIN, words));
    }

    /// The variable of an ST word, or of a word of the section that gets changed.
    fn own_word(&mut self, Address { base, word, .. }: Address) -> Option<VarId> {
        let name = match base {
            Base::Private => format!("ST{word:02}"),
            Base::Section if self.survey.changed.contains(&(word as usize)) => line(word as usize),
            _ => return None,
        };
        Some(self.lowering.helper(self.name, &name, Type::Word))
    }

    fn kept(&mut self, condition: Expr, name: &str) -> VarId {
        let kept = self.lowering.temporary(name, Type::Bool);
        self.lowering.code.assign(kept, condition);
        kept
    }

    fn get(&mut self, register: &str) -> Expr {
        self.register(register).into()
    }

    fn set(&mut self, register: &str, value: Expr) {
        let register = self.register(register);
        self.lowering.code.assign(register, value);
    }

    fn register(&mut self, letter: &str) -> VarId {
        self.lowering.helper("", &format!("REGISTER {letter}"), Type::Word)
    }
}

#[derive(PartialEq, Eq)]
enum Usage {
    Read,
    Replaced,
}

fn use_of_x(operation: Operation) -> Option<Usage> {
    use Operation::*;
    match operation {
        StoreX | AddX => Some(Usage::Read),
        Bring | LoadL | Add | Subtract => Some(Usage::Replaced),
        Multiply | MultiplyNegative | MultiplyLong | Divide => Some(Usage::Replaced),
        _ => None,
    }
}

fn use_of_a(operation: Operation) -> Option<Usage> {
    use Operation::*;
    match operation {
        Hold | Clear | Keep | Extract | Add | Subtract | AddX | Shift(..) => Some(Usage::Read),
        JumpIfEqual | JumpIfGreater => Some(Usage::Read),
        Bring | Multiply | MultiplyNegative | MultiplyLong | Divide => Some(Usage::Replaced),
        _ => None,
    }
}

/// Whether a whole value begins at `address`.
fn is_value(address: Address) -> bool {
    matches!(address.base, Base::Directory | Base::Storage(_)) && address.word.is_multiple_of(2)
}

pub fn line(position: usize) -> String {
    format!("M{:03}", position + 1)
}

pub fn constant(text: &str) -> Expr {
    apply(&library::WORD, [Const::Str(text.into()).into()])
}

fn apply<const N: usize>(builtin: &'static Builtin, args: [Expr; N]) -> Expr {
    Expr::builtin(builtin, args.map(Arg::from).into())
}
