//! Writes tangles in MAD.

use super::{Argument, FUEL, Module, Name, Place, Statement, Tangle};
use crate::mad_cards;

pub fn program(tangles: &[Tangle]) -> String {
    let mut deck = Deck(String::new());
    deck.cards(&[
        "NORMAL MODE IS INTEGER",
        "PROGRAM COMMON FUEL",
        "DIMENSION STACK(400)",
        "SET LIST TO STACK",
    ]);
    for number in 0..tangles.len() {
        let (end, first) = (format!("END{number}"), function(number, 0, 0));
        deck.cards(&[
            &format!("DIMENSION A{number}(7)"),
            &format!("FUEL = {FUEL}"),
            &format!("PRINT FORMAT $I5*$, {first}(1 + 0, 2 + 0, A{number}, {end})"),
        ]);
        deck.card(&end, "CONTINUE");
    }
    deck.cards(&["END OF PROGRAM"]);
    for (number, tangle) in tangles.iter().enumerate() {
        tangle
            .modules
            .iter()
            .enumerate()
            .for_each(|(own, module)| deck.module(tangle, number, own, module));
    }
    deck.0
}

struct Deck(String);

impl Deck {
    fn card(&mut self, label: &str, text: &str) {
        self.0 += &mad_cards(label, text);
    }

    fn cards(&mut self, texts: &[&str]) {
        texts.iter().for_each(|text| self.card("", text));
    }

    fn module(&mut self, tangle: &Tangle, number: usize, own: usize, module: &Module) {
        self.cards(&[
            "EXTERNAL FUNCTION (D00, D01, D02)",
            "NORMAL MODE IS INTEGER",
            "DIMENSION A0(7), A1(7)",
        ]);
        self.card(
            "",
            if module.common { "PROGRAM COMMON FUEL, X1, A1" } else { "PROGRAM COMMON FUEL" },
        );
        if module.equivalence {
            self.card("", "EQUIVALENCE (X0, A0(2))");
        }
        for (body, statements) in module.bodies.iter().enumerate() {
            if body > 0 {
                self.card("", &format!("INTERNAL FUNCTION (D{body}0, D{body}1, D{body}2)"));
            }
            self.card("", &format!("ENTRY TO {}", function(number, own, body)));
            for (line, statement) in statements.iter().enumerate() {
                self.card(&format!("L{body}X{line}"), "CONTINUE");
                self.statement(tangle, number, (body, line), statement);
            }
            if body > 0 {
                self.card("", "END OF FUNCTION");
            }
        }
        self.card("", "END OF FUNCTION");
    }

    fn statement(
        &mut self,
        tangle: &Tangle,
        number: usize,
        (body, line): (usize, usize),
        statement: &Statement,
    ) {
        let label = |line: usize| format!("L{body}X{line}");
        if matches!(
            statement,
            Statement::Branch(..) | Statement::Switch(..) | Statement::Call { .. }
        ) {
            self.cards(&["FUEL = FUEL - 1", "WHENEVER FUEL .L. 0, FUNCTION RETURN 0"]);
        }
        let text = match statement {
            Statement::Assign(to, one, other) => {
                format!("{to} = ({one} + 3*{other} + 1) .A. 1777K")
            }
            Statement::Print(value) => format!("PRINT FORMAT $I5*$, {value}"),
            Statement::Branch(value, to) => {
                format!("WHENEVER {value} .A. 1 .E. 1, TRANSFER TO {}", label(*to))
            }
            Statement::Switch(value, to) => {
                self.card(
                    "",
                    &format!("VECTOR VALUES S{body}X{line} = {}, {}", label(to[0]), label(to[1])),
                );
                format!("TRANSFER TO S{body}X{line}({value} .A. 1)")
            }
            Statement::Call { result, module, body, args: [one, other, array], on_error } => {
                let on_error = on_error.map_or(String::new(), |line| format!(", {}", label(line)));
                let call = format!(
                    "{result} = {}({one}, {other}, {array}{on_error})",
                    function(number, *module, *body)
                );
                if tangle.recursive {
                    return self.cards(&["SAVE RETURN", &call, "RESTORE RETURN"]);
                }
                call
            }
            Statement::Fail(value) => format!("WHENEVER {value} .A. 3 .E. 0, ERROR RETURN"),
            Statement::Return(value) => format!("FUNCTION RETURN {value}"),
        };
        self.card("", &text);
    }
}

fn function(tangle: usize, module: usize, body: usize) -> String {
    format!("F{tangle}M{module}{body}.")
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Name::Scalar(number) => write!(f, "X{number}"),
            Name::Array(number) => write!(f, "A{number}"),
            Name::Dummy(body, position) => write!(f, "D{body}{position}"),
            Name::Constant(value) => write!(f, "{value}"),
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.0)?;
        self.1.map_or(Ok(()), |subscript| write!(f, "({subscript} .A. 3)"))
    }
}

impl std::fmt::Display for Argument {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Argument::Address(place) => write!(f, "{place}"),
            Argument::Copy(place) => write!(f, "{place} + 0"),
        }
    }
}
