//! Statements. A jump may go to any of them, into loops and conditionals too.

use super::{Line, Mode, Scope, Writer};

const SPEND: &str = "FUEL = FUEL - 1";

impl Writer {
    /// The statements of a routine, which end by running on into what is added next.
    pub(super) fn body(&mut self, scope: Scope, length: usize) {
        self.scope = Scope { labels: 1 + length * usize::from(self.likes.jumps) / 16, ..scope };
        let first = self.lines.len();
        self.block(length, 2);
        let (again, way_out) = (self.label(), self.way_out());
        self.labelled(way_out, SPEND);
        self.add(format!("WHENEVER FUEL .G. 25, TRANSFER TO {again}"));

        let mut targets: Vec<usize> = (first..self.lines.len()).collect();
        targets.retain(|&line| self.lines[line].is_target);
        self.random.shuffle(&mut targets);
        for number in 0..self.scope.labels {
            let label = format!("{}{number}", self.scope.prefix);
            match targets.pop() {
                Some(line) => self.lines[line].label = label,
                None => self.labelled(label, "CONTINUE"),
            }
        }
    }

    pub(super) fn label(&mut self) -> String {
        format!("{}{}", self.scope.prefix, self.random.usize(..self.scope.labels))
    }

    /// A label to which a jump needs no fuel.
    pub(super) fn way_out(&self) -> String {
        format!("{}OUT", self.scope.prefix)
    }

    /// Adds a statement that may be given a label.
    pub(super) fn target(&mut self, text: impl Into<String>) {
        self.lines.push(Line { label: String::new(), text: text.into(), is_target: true });
    }

    fn labelled(&mut self, label: String, text: &str) {
        self.lines.push(Line { label, text: text.into(), is_target: false });
    }

    fn block(&mut self, length: usize, depth: u8) {
        (0..length).for_each(|_| self.statement(depth));
    }

    fn inner_block(&mut self, depth: u8) {
        let length = self.random.usize(1..3);
        self.block(length, depth - 1);
    }

    fn statement(&mut self, depth: u8) {
        if self.random.u8(..24) < self.likes.jumps {
            return self.jump();
        }
        let text = match self.random.u8(..20) {
            0 | 1 if depth > 0 => return self.conditional(depth),
            2 | 3 if depth > 0 => return self.iteration(depth),
            4 => format!("B = {}", self.condition(2)),
            5 => format!("WHENEVER {}, {}", self.condition(1), self.assignment()),
            6 | 7 => {
                let mode = self.mode();
                let call = self.call(mode, 1).filter(|call| !call.starts_with("DF."));
                call.map_or_else(|| self.assignment(), |call| format!("EXECUTE {call}"))
            }
            8..14 => return self.transmit(),
            14 | 15 if self.likes.lists => self.list_statement(),
            _ => self.assignment(),
        };
        self.target(text);
    }

    fn assignment(&mut self) -> String {
        let mode = self.mode();
        let given = if self.one_in(4) { self.mode() } else { mode };
        format!("{} = {}", self.variable(mode), self.expression(given, 3))
    }

    fn list_statement(&mut self) -> String {
        let (variable, block) = (self.any_variable(), self.array_block());
        match self.random.u8(..4) {
            0 => format!("EXECUTE ZERO.({variable}, {block})"),
            1 => format!("EXECUTE SPRAY.({}, {variable}, {block})", self.any_variable()),
            _ => {
                let saved = self.list();
                self.target(format!("SAVE DATA {saved}"));
                format!("RESTORE DATA {variable}")
            }
        }
    }

    fn jump(&mut self) {
        let [one, other] = [(); 2].map(|()| self.label());
        let destination = match self.random.u8(..8) {
            0 if self.scope.has_dummies => "DL".into(),
            1 | 2 => {
                let vector = self.new_name("S");
                self.add(format!("VECTOR VALUES {vector} = {one}, {other}"));
                if self.random.bool() {
                    let (condition, third) = (self.condition(0), self.label());
                    self.target(format!("WHENEVER {condition}, {vector}(1) = {third}"));
                }
                format!("{vector}({} .A. 1)", self.expression(Mode::Integer, 1))
            }
            _ => one,
        };
        self.target(SPEND);
        let condition = self.condition(1);
        self.add(format!("WHENEVER FUEL .G. 0 .AND. {condition}, TRANSFER TO {destination}"));
    }

    fn conditional(&mut self, depth: u8) {
        let condition = self.condition(1);
        self.target(format!("WHENEVER {condition}"));
        self.inner_block(depth);
        if self.one_in(3) {
            let condition = self.condition(1);
            self.add(format!("OR WHENEVER {condition}"));
            self.inner_block(depth);
        }
        if self.random.bool() {
            self.add("OTHERWISE");
            self.inner_block(depth);
        }
        self.add("END OF CONDITIONAL");
    }

    fn iteration(&mut self, depth: u8) {
        let (end, mode) = (self.new_name("T"), self.mode());
        let variable = self.variable(mode);
        let [first, step] = [(); 2].map(|()| self.expression(mode, 1));
        let rule = match self.random.u8(..4) {
            0 => format!("VALUES OF {variable} = {first}, {step}"),
            1 => format!("{variable} = {first}, {step}, FUEL .L. 0 .OR. {}", self.condition(1)),
            _ => format!("{variable} = -1, 1, FUEL .L. 0 .OR. {variable} .G. 2"),
        };
        self.target(format!("THROUGH {end}, FOR {rule}"));
        self.inner_block(depth);
        self.labelled(end, SPEND);
    }
}
