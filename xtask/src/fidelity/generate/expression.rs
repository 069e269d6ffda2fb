//! Expressions. Every operation is in parentheses, as both back ends share the parser.

use super::{INTEGER_ARRAY, INTEGERS, Mode, REAL_ARRAY, REALS, Writer};

const ARITHMETIC: &[&str] = &["+", "+", "-", "-", "*", "/"];
const RELATIONS: &[&str] = &[".L.", ".LE.", ".E.", ".NE.", ".G.", ".GE."];
const CONNECTIVES: &[&str] = &[".AND.", ".AND.", ".OR.", ".OR.", ".EXOR.", ".THEN.", ".EQV."];
/// The functions that take any argument, and those that have an error return.
const TOTAL: &[&str] = &["SIN.", "COS.", "ATAN.", "TANH.", "INT."];
const PARTIAL: &[&str] = &["SQRT.", "LOG.", "EXP.", "TAN.", "COT.", "ASIN.", "ACOS."];

impl Writer {
    /// An expression of exactly this mode, with operators up to `depth` deep.
    pub(super) fn expression(&mut self, mode: Mode, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.operand(mode) };
        match self.random.u8(..20) {
            0..3 => self.operand(mode),
            3 => format!("(-{})", self.expression(mode, depth)),
            4 => format!("(.ABS. {})", self.expression(mode, depth)),
            5 | 6 if self.likes.library => self.library_call(mode, depth),
            7 | 8 => self.call(mode, depth).unwrap_or_else(|| self.operand(mode)),
            9..12 if mode == Mode::Integer => self.bit_operation(depth),
            _ => {
                let other = if mode == Mode::Real && self.one_in(3) { Mode::Integer } else { mode };
                let mut operands = [mode, other].map(|mode| self.expression(mode, depth));
                self.random.shuffle(&mut operands);
                format!("({} {} {})", operands[0], self.pick(ARITHMETIC), operands[1])
            }
        }
    }

    pub(super) fn any_expression(&mut self, depth: u8) -> String {
        let mode = self.mode();
        self.expression(mode, depth)
    }

    pub(super) fn condition(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth == 0 { 5 } else { 9 }) {
            0 => "B".into(),
            1..5 => {
                let [left, right] = [depth, 1].map(|depth| self.any_expression(depth));
                format!("({left} {} {right})", self.pick(RELATIONS))
            }
            5 => format!("(.NOT. {})", self.condition(depth - 1)),
            _ => {
                let [left, right] = [(); 2].map(|()| self.condition(depth - 1));
                format!("({left} {} {right})", self.pick(CONNECTIVES))
            }
        }
    }

    /// A scalar or an element.
    pub(super) fn variable(&mut self, mode: Mode) -> String {
        let is_dummy = self.scope.has_dummies && self.random.bool();
        let name = match (mode, is_dummy, self.one_in(4)) {
            (Mode::Integer, true, _) => "DI",
            (Mode::Real, true, false) => "DX",
            (Mode::Integer, false, false) => self.pick(&INTEGERS),
            (Mode::Real, false, false) => self.pick(&REALS),
            (Mode::Real, true, true) => return format!("DA({})", self.subscript()),
            (Mode::Integer, false, true) => {
                return format!("{INTEGER_ARRAY}({})", self.subscript());
            }
            (Mode::Real, false, true) if self.one_in(4) => {
                let column = self.subscript();
                return format!("{REAL_ARRAY}({}, {column})", self.random.u8(1..3));
            }
            (Mode::Real, false, true) => return format!("{REAL_ARRAY}({})", self.subscript()),
        };
        name.into()
    }

    pub(super) fn any_variable(&mut self) -> String {
        let mode = self.mode();
        self.variable(mode)
    }

    /// From 0 to 3, unless the program strays.
    pub(super) fn subscript(&mut self) -> String {
        match self.random.u8(..8) {
            0 if self.likes.strays => format!("{} .A. 9", self.operand(Mode::Integer)),
            0..3 => self.random.u8(..4).to_string(),
            3 => format!("({} .A. 3)*.9", self.operand(Mode::Integer)),
            depth => format!("{} .A. 3", self.expression(Mode::Integer, depth / 7)),
        }
    }

    fn operand(&mut self, mode: Mode) -> String {
        if !self.one_in(3) {
            return self.variable(mode);
        }
        let constant = self.constant(mode);
        if constant.starts_with('-') { format!("({constant})") } else { constant }
    }

    fn bit_operation(&mut self, depth: u8) -> String {
        let left = self.expression(Mode::Integer, depth);
        match self.pick(&[".A.", ".V.", ".EX.", ".LS.", ".RS.", ".N."]) {
            ".N." => format!("(.N. {left})"),
            shift @ (".LS." | ".RS.") if self.random.bool() => {
                format!("({left} {shift} {})", self.random.u8(..40))
            }
            operator => format!("({left} {operator} {})", self.expression(Mode::Integer, depth)),
        }
    }

    fn library_call(&mut self, mode: Mode, depth: u8) -> String {
        let ([i, j], [x, y]) = (
            [depth, 0].map(|depth| self.expression(Mode::Integer, depth)),
            [depth, 0].map(|depth| self.expression(Mode::Real, depth)),
        );
        match (mode, self.random.u8(..12)) {
            (Mode::Integer, 0..6) => {
                format!("{}({i}, {j})", self.pick(&["XMOD.", "XDIM.", "XMAX0.", "XMIN0."]))
            }
            (Mode::Integer, 6..8) => format!("XINT.({x})"),
            (Mode::Integer, 8) => format!("XMAX1.({x}, {y})"),
            (Mode::Integer, _) => format!("({i} .P. XMOD.({j}, 9))"),
            (Mode::Real, 0..3) => format!("{}({x})", self.pick(TOTAL)),
            (Mode::Real, 3..7) => format!("{}({x}, {})", self.pick(PARTIAL), self.way_out()),
            (Mode::Real, 7) => {
                format!("{}({x}, {y})", self.pick(&["MOD.", "DIM.", "MAX1.", "MIN1."]))
            }
            (Mode::Real, 8) => format!("{}({i}, {j})", self.pick(&["MAX0.", "MIN0."])),
            (Mode::Real, 9) => format!("({x} .P. XMOD.({j}, 4))"),
            (Mode::Real, 10) => format!("((.ABS. {x}) .P. SIN.({y}))"),
            (Mode::Real, _) => self.pick(&["RANNO.(0)", "SQRT.(.ABS. X)"]).into(),
        }
    }

    /// A call of one of the program's functions, which may change any of its arguments.
    pub(super) fn call(&mut self, mode: Mode, depth: u8) -> Option<String> {
        if mode == Mode::Real && self.scope.has_dummies && self.one_in(3) {
            return Some(format!("DF.({})", self.expression(mode, depth)));
        }
        let callable = self.scope.callable.iter().filter(|name| Mode::of_function(name) == mode);
        let name = *self.random.choice(callable.collect::<Vec<_>>())?;
        let [integer, real] = [Mode::Integer, Mode::Real].map(|own| {
            let mode = if self.aliases() && self.random.bool() { self.mode() } else { own };
            let depth = if self.random.bool() { 0 } else { depth };
            // A function that changed a constant such as 7 would change the program's subscripts.
            match self.expression(mode, depth) {
                text if !text.starts_with(|it: char| it.is_ascii_digit() || it == '.') => text,
                _ if mode == Mode::Integer => "101".into(),
                _ => "1.25".into(),
            }
        });
        let array = match self.random.u8(..4) {
            0 if self.scope.has_dummies => "DA".into(),
            1 if self.aliases() => INTEGER_ARRAY.into(),
            2 => format!("{REAL_ARRAY}({})", self.subscript()),
            _ => REAL_ARRAY.to_string(),
        };
        let label =
            if self.scope.has_dummies && self.one_in(3) { "DL".into() } else { self.label() };
        let own = if self.scope.has_dummies { "DF." } else { "XL." };
        let function = self.pick(&["ATAN.", "INT.", own, own]);
        Some(format!("{name}({integer}, {real}, {array}, {label}, {function})"))
    }
}
