//! Statements of input and output.

use relict::Dialect;

use super::{Cards, INTEGER_ARRAY, INTEGERS, Mode, REAL_ARRAY, Writer};

impl Writer {
    /// Lets a program go on after bad data or the end of a file, as most do.
    pub(super) fn conditions(&mut self) {
        if self.dialect == Dialect::Ctss && !self.one_in(10) {
            self.add("EXECUTE IOHSIZ.(1)");
        }
        let reads = self.likes.tapes || self.likes.cards != Cards::None;
        if (reads || self.likes.formats) && !self.one_in(8) {
            self.add("EXECUTE SETERR.(LOUT)");
        }
        if reads && !self.one_in(8) {
            self.add("EXECUTE SETEOF.(LOUT)");
        }
    }

    pub(super) fn transmit(&mut self) {
        let text = match (self.random.u8(..10), &self.likes.cards) {
            (0..4, _) if self.likes.formats => {
                let verb =
                    self.pick(&["PUNCH", "PRINT ON LINE", "PRINT", "PRINT", "PRINT", "PRINT"]);
                format!("{verb} FORMAT {}", self.format_and_list())
            }
            (4..7, Cards::Formatted(fields)) => {
                let fields = fields.clone();
                let list: Vec<String> = fields.iter().map(|it| self.variable(it.mode())).collect();
                let terms: Vec<String> = fields.iter().map(ToString::to_string).collect();
                let verb = if self.one_in(8) { "LOOK AT" } else { "READ" };
                self.target(format!("{verb} FORMAT ${}*$, {}", terms.join(","), list.join(", ")));
                octal(&list.join(", "))
            }
            (4..7, Cards::Named) => self.pick(&["READ DATA", "READ AND PRINT DATA"]).into(),
            (2..8, _) if self.likes.tapes => return self.use_tape(),
            (5.., _) if self.likes.results => {
                let notation = self.pick(&["", "", "", "OCTAL ", "BCD "]);
                format!("PRINT {notation}RESULTS {}, B", self.list())
            }
            _ => octal(&[(); 2].map(|()| self.any_expression(3)).join(", ")),
        };
        self.target(text);
    }

    fn use_tape(&mut self) {
        let (unit, is_binary) =
            self.pick(&[(2, true), (3, false), (2, true), (3, false), (3, true)]);
        let text = if is_binary {
            format!("WRITE BINARY TAPE {unit}, {}", self.list())
        } else {
            format!("WRITE BCD TAPE {unit}, $4K12*$, {}", self.list())
        };
        self.target(text);
        for _ in 0..self.random.u8(..3) {
            let order = self.pick(&[
                "REWIND",
                "REWIND",
                "END OF FILE",
                "BACKSPACE RECORD OF",
                "BACKSPACE RECORD OF",
                "BACKSPACE FILE OF",
            ]);
            self.target(format!("{order} TAPE {unit}"));
        }
        let list = if self.one_in(3) { self.array_block() } else { self.any_variable() };
        match self.random.u8(..4) {
            0 => return,
            _ if is_binary => self.target(format!("READ BINARY TAPE {unit}, {list}")),
            _ => self.target(format!("READ BCD TAPE {unit}, $4K12*$, {list}")),
        }
        self.target(octal(&list));
    }

    /// Declares a format, and gives its name with a list that mostly suits it.
    fn format_and_list(&mut self) -> String {
        let (name, fields) = (self.new_name("F"), self.fields());
        let format = self.format(&fields);
        if format.contains('\'') {
            let source = self.pick(&INTEGERS);
            self.add("FORMAT VARIABLE WIDE");
            self.target(format!("WIDE = {source} .A. 7"));
        }
        self.add(format!("VECTOR VALUES {name} = ${format}$"));
        let mut list: Vec<String> = fields.iter().map(|it| self.expression(it.mode(), 1)).collect();
        match self.random.u8(..6) {
            0 => list.push(self.array_block()),
            1 => list.push(self.list()),
            2 => drop(list.pop()),
            _ => {}
        }
        [name].into_iter().chain(list).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn list(&mut self) -> String {
        let item = |_| if self.one_in(4) { self.array_block() } else { self.any_expression(1) };
        [0, 1].map(item).join(", ")
    }

    pub(super) fn array_block(&mut self) -> String {
        let array = if self.mode() == Mode::Integer { INTEGER_ARRAY } else { REAL_ARRAY };
        format!("{array}({})...{array}({})", self.subscript(), self.random.u8(..8))
    }
}

/// Prints every bit of a list.
fn octal(list: &str) -> String {
    format!("PRINT FORMAT $9K13*$, {list}")
}
