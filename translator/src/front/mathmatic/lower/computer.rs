//! COMPUTER sections: their checks, and the choice between translating and obeying them.

use super::super::ast::{Base, Body, Code, CodeWord, Operand, Order};
use super::orders::{constant, line};
use super::rewriting::{Survey, Use, is_relocated};
use super::{Lowering, orders};
use crate::ir::{Arg, Type};

impl Lowering<'_> {
    /// Checks each section, and gives its changeable words their first contents.
    pub(super) fn load_sections(&mut self) {
        for (position, section) in self.problem.sections.iter().enumerate() {
            let Body::Computer(code) = &section.body else { continue };
            let survey = Survey::of(code);
            self.check_orders(code, &survey);
            self.code.span = section.header.span;
            if let Some((memory, private)) = self.in_memory(position) {
                self.code.remark(format!("The words of {}.", section.header.text));
                self.load_into_memory(code, memory, private);
                continue;
            }
            for &at in survey.changed.iter().filter(|&&at| at < code.words.len()) {
                let variable = self.helper(&section.header.text, &line(at), Type::Word);
                self.code.assign(variable, constant(&code.words[at].text));
            }
        }
    }

    pub(super) fn computer(&mut self, position: usize, code: &Code) {
        if let Some((memory, private)) = self.in_memory(position) {
            return self.obey(code, memory, private);
        } else if self.findings.has_errors() {
            return;
        }
        orders::translate(self, &self.problem.sections[position].header.text, code);
    }

    /// The memory and the section's first address there, if it rewrites itself.
    fn in_memory(&self, position: usize) -> Option<(Arg, i64)> {
        let memory = self.symbols.memory.as_ref()?;
        Some((Arg::Place(memory.view.into()), *memory.sections.get(&position)?))
    }

    /// A word with a symbolic address is meant to be obeyed, even if that is not in sight.
    fn check_orders(&mut self, code: &Code, survey: &Survey) {
        for (position, word) in code.words.iter().enumerate() {
            let obeyed = survey.obeyed.contains(&position);
            for order in word.orders.iter().filter(|_| obeyed || is_relocated(word)) {
                let mistake =
                    address_mistake(self, order, code).or_else(|| match order.operation {
                        None => Some(format!("`{}` is not a known C-10 order", order.text)),
                        Some(operation) if obeyed => use_mistake(Use::of(operation), order, word),
                        Some(_) => None,
                    });
                if let Some(message) = mistake {
                    self.findings.error(order.span, message);
                }
            }
        }
    }
}

fn address_mistake(lowering: &Lowering<'_>, order: &Order, code: &Code) -> Option<String> {
    let used = order.operation.map(Use::of);
    let more = match used {
        Some(Use::Load(count) | Use::Store(count)) => count as u32 - 1,
        _ => 0,
    };
    let last = match order.operand {
        Operand::Exit(number) if code.exits.iter().all(|exit| exit.number != number) => {
            return Some(format!("no word {number:02}CN follows END OWN"));
        }
        Operand::Literal | Operand::Exit(_) => return None,
        Operand::Word(address) => address.plus(more),
    };
    // A jump may go to the word after the last, and so leave the section.
    let lines = code.words.len() + usize::from(used == Some(Use::Jump));
    match last.base {
        Base::Section => (last.word as usize >= lines)
            .then(|| format!("the section ends at M{:03}", code.words.len())),
        Base::Private => (last.word >= code.private)
            .then(|| format!("{:02}ST needs STORAGE{:05} after END OWN", last.word, last.word + 1)),
        Base::Directory | Base::Storage(_) => lowering.symbols.value(last).err(),
    }
}

fn use_mistake(used: Use, order: &Order, word: &CodeWord) -> Option<String> {
    let operand = if used == Use::Jump { word.orders[1].operand } else { order.operand };
    let needed = match (used, operand) {
        (Use::None, _) | (_, Operand::Word(_)) | (Use::Jump, Operand::Exit(_)) => return None,
        (Use::Jump, _) => "a symbolic address in the right half of its word",
        _ => "the symbolic address of a word",
    };
    Some(format!(
        "`{}` needs {needed}; the original's absolute addresses are not known",
        order.text
    ))
}
