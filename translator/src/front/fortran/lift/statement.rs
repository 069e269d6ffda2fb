//! Writes statements as FORTRAN V.

use super::Lifter;
use crate::front::fortran::ast::{
    BodyKind, Declarator, Device, Expr, Format, Indicator, Item, Kind, Label, Mark, Motion, Range,
    Statement, Transmit,
};
use crate::front::fortran::slip::{Fallible, slip_with_help};

/// The units that FORTRAN V keeps for the reader and the printer, and how far a tape is moved from them.
const READER: i64 = 5;
const PRINTER: i64 = 6;
const MOVED: i64 = 20;

impl Lifter<'_, '_> {
    /// The statements that take the place of one.
    pub fn statement(&mut self, statement: &Statement) -> Fallible<Vec<String>> {
        match statement.mark {
            Mark::None => {}
            Mark::Functions => self.change(
                "the F card becomes EXTERNAL",
                "that names routines as arguments in FORTRAN V",
            ),
            Mark::Boolean => {
                self.change(
                    "the Boolean card's operators become functions",
                    "FORTRAN V has AND, OR and COMPL for them",
                );
                self.doubt(
                    "the masks may need new values",
                    "the 1108 has other bits for integers, signs and characters",
                );
            }
            Mark::Double | Mark::Complex => {
                self.change(
                    "the mark in column 1 becomes a type statement",
                    "in FORTRAN V a type belongs to a name",
                );
            }
        }
        let text = match &statement.kind {
            Kind::Heading(kind, heading) => {
                let word = if *kind == BodyKind::Subroutine { "SUBROUTINE" } else { "FUNCTION" };
                let dummies: Vec<String> =
                    heading.dummies.iter().map(|it| self.own(&it.text)).collect();
                format!("{word} {}{}", self.own(&heading.name.text), bracketed(&dummies.join(", ")))
            }
            Kind::End { has_options } => {
                if *has_options {
                    self.change("END loses its list", "those were options of the 704's compiler");
                }
                "END".into()
            }
            Kind::Declare(_, declarators, _) => {
                format!("DIMENSION {}", self.declarators(declarators.iter()))
            }
            Kind::Common(members) => {
                format!("COMMON {}", self.declarators(members.iter().map(|it| &it.1)))
            }
            Kind::Equivalence(lists) => {
                let lists: Vec<String> = lists.iter().map(|list| self.equivalence(list)).collect();
                format!("EQUIVALENCE {}", lists.join(", "))
            }
            Kind::External(names) => {
                let names: Vec<String> = names.iter().map(|it| self.variable(&it.text)).collect();
                format!("EXTERNAL {}", names.join(", "))
            }
            Kind::Format { text, .. } => self.format(text, statement.label),
            Kind::Frequency => {
                self.change("FREQUENCY is dropped", "it only advised the 704's compiler");
                return Ok(statement.label.iter().map(|_| "CONTINUE".into()).collect());
            }
            Kind::Test(indicator, labels) => return Ok(self.test(indicator, *labels)),
            Kind::Transmit(transmit) => self.transmit(transmit)?,
            other => self.action(other),
        };
        Ok(vec![text])
    }

    fn action(&mut self, kind: &Kind) -> String {
        let is_boolean = self.mark == Mark::Boolean;
        match kind {
            Kind::Assign(target, value) => {
                let (target, value) = (self.expression(target), self.expression(value));
                let is_typeless = ["AND(", "OR(", "COMPL("].iter().any(|it| value.starts_with(it));
                if is_boolean && !is_typeless {
                    format!("{target} = BOOL({value})")
                } else {
                    format!("{target} = {value}")
                }
            }
            Kind::AssignLabel(label, variable) => {
                format!("ASSIGN {} TO {}", label.number, self.subscript(variable))
            }
            Kind::GoTo(label) => format!("GO TO {}", label.number),
            Kind::ComputedGoTo(all, index) => {
                format!("GO TO ({}), {}", labels(all), self.subscript(index))
            }
            Kind::AssignedGoTo(variable, all) => {
                format!("GO TO {}{}", self.subscript(variable), bracketed(&labels(all)))
            }
            // A word of ones would pass for minus zero.
            Kind::ArithmeticIf(word, all) if is_boolean => {
                let word = self.expression(word);
                format!("IF (FLD(0,18,{word}) + FLD(18,18,{word})) {}", labels(all))
            }
            Kind::ArithmeticIf(value, all) => {
                format!("IF ({}) {}", self.expression(value), labels(all))
            }
            Kind::SenseLight(number) => {
                self.change(
                    "SENSE LIGHT becomes CALL SLITE",
                    "the 1108's library keeps the lights",
                );
                format!("CALL SLITE ({})", self.subscript(number))
            }
            Kind::Do(label, range) => format!("DO {} {}", label.number, self.range(range)),
            Kind::Pause(digits) => format!("PAUSE {digits}"),
            Kind::Stop => "STOP".into(),
            Kind::Call(name, args) => {
                format!("CALL {}{}", self.own(&name.text), bracketed(&self.list(args)))
            }
            Kind::Return(_) => "RETURN".into(),
            Kind::Move(motion, unit) => {
                let word = match motion {
                    Motion::Rewind => "REWIND",
                    Motion::Backspace => "BACKSPACE",
                    Motion::EndFile => "END FILE",
                };
                format!("{word} {}", self.tape(unit))
            }
            _ => "CONTINUE".into(),
        }
    }

    fn declarators<'d>(&mut self, declarators: impl Iterator<Item = &'d Declarator>) -> String {
        let written = declarators.map(|it| self.subscripted(&it.name.text, &it.bounds));
        written.collect::<Vec<_>>().join(", ")
    }

    fn equivalence(&mut self, list: &[Expr]) -> String {
        let written =
            list.iter().filter_map(Expr::reference).map(|(name, at)| self.subscripted(name, at));
        format!("({})", written.collect::<Vec<_>>().join(", "))
    }

    fn subscripted(&mut self, name: &str, subscripts: &[Expr]) -> String {
        let subscripts: Vec<String> = subscripts.iter().map(|it| self.subscript(it)).collect();
        self.own(name) + bracketed(&subscripts.join(",")).trim_start()
    }

    fn range(&mut self, Range { index, first, last, step }: &Range) -> String {
        let limits: Vec<String> =
            [first, last].into_iter().chain(step).map(|it| self.subscript(it)).collect();
        format!("{} = {}", self.subscript(index), limits.join(", "))
    }

    fn test(&mut self, indicator: &Indicator, [on, off]: [Label; 2]) -> Vec<String> {
        let (routine, number) = match indicator {
            Indicator::Light(number) => ("SLITET", Some(number)),
            Indicator::Switch(number) => ("SSWTCH", Some(number)),
            Indicator::DivideCheck => ("DVCHK", None),
            Indicator::Accumulator | Indicator::Quotient => {
                self.doubt(
                    "this test may go the other way",
                    "the 1108 has one indicator for both overflows, and none for integers",
                );
                ("OVERFL", None)
            }
        };
        self.change(
            format!("the IF becomes CALL {routine} and a GO TO"),
            "the 1108's library keeps the indicators",
        );
        let answer = self.names.like("KSENSE", "answer of a test");
        let number = number.map(|number| self.subscript(number) + ", ").unwrap_or_default();
        vec![
            format!("CALL {routine} ({number}{answer})"),
            format!("GO TO ({}), {answer}", labels(&[on, off])),
        ]
    }

    /// The end of a format wrote no empty line, and in FORTRAN V it does.
    fn format(&mut self, text: &str, label: Option<Label>) -> String {
        let is_output = label.is_some_and(|it| self.survey.formats.get(&it.number) == Some(&false));
        let shorter = text
            .strip_suffix(')')
            .and_then(|it| it.trim_end().strip_suffix('/'))
            .filter(|_| is_output)
            .map(|rest| match rest.trim_end() {
                "(" => "(1X)".into(),
                _ => format!("{rest})"),
            });
        // A slash that was part of an H field leaves a format without its parenthesis.
        let is_sound = |it: &String| {
            crate::front::fortran::library::slip_in(it, self.symbols.version).is_none()
        };
        let Some(shorter) = shorter.filter(is_sound) else { return format!("FORMAT {text}") };
        self.change("the format loses its last slash", "in FORTRAN V that would add a blank line");
        format!("FORMAT {shorter}")
    }

    fn transmit(&mut self, transmit: &Transmit) -> Fallible<String> {
        let format = transmit.format.as_ref().map(|format| match format {
            Format::Label(label) => label.number.to_string(),
            Format::Named(array) => self.expression(array),
        });
        let (items, word) =
            (self.items(&transmit.items), if transmit.is_input { "READ" } else { "WRITE" });
        let word = match &transmit.device {
            Device::Reader => word,
            Device::Printer => "PRINT",
            Device::Punch => "PUNCH",
            Device::Unit(unit) => {
                self.change(
                    format!("the tape statement becomes {word} with a unit in parentheses"),
                    "that is its form in FORTRAN V",
                );
                let control = match format {
                    Some(format) => {
                        format!("{},{format}", self.formatted_unit(unit, transmit.is_input))
                    }
                    None => self.tape(unit),
                };
                return Ok(format!("{word} ({control}) {items}"));
            }
            Device::Drum { .. } | Device::Storage { .. } => {
                return slip_with_help(
                    self.span,
                    "FORTRAN V has no drum statements",
                    "keep these words in an array",
                );
            }
        };
        let comma = if items.is_empty() { "" } else { ", " };
        Ok(format!("{word} {}{comma}{items}", format.unwrap_or_default()))
    }

    fn items(&mut self, items: &[Item]) -> String {
        let written = items.iter().map(|item| match item {
            Item::Single(expr) => self.expression(expr),
            Item::Loop(items, range) => format!("({}, {})", self.items(items), self.range(range)),
        });
        written.collect::<Vec<_>>().join(", ")
    }

    fn formatted_unit(&mut self, unit: &Expr, is_input: bool) -> String {
        let Some(number) = unit.constant() else {
            self.doubt(
                "the unit's variable may need a new value",
                "in FORTRAN V unit 5 is the reader and unit 6 the printer",
            );
            return self.subscript(unit);
        };
        let (new, why) = match self.usage.reads_back(Some(number)) {
            _ if is_input && self.usage.input_tape() == Some(number) => {
                (READER, "that is FORTRAN V's card reader")
            }
            Some(false) if !is_input => (PRINTER, "that is FORTRAN V's printer"),
            None if !is_input && [6, 9].contains(&number) => {
                (PRINTER, "that is FORTRAN V's printer")
            }
            _ => return self.tape(unit),
        };
        if new != number {
            self.change(format!("tape {number} becomes unit {new}"), why);
        }
        new.to_string()
    }

    /// A unit that stays a tape.
    fn tape(&mut self, unit: &Expr) -> String {
        let Some(number @ (READER | PRINTER)) = unit.constant() else {
            return self.subscript(unit);
        };
        let new = number + MOVED;
        self.change(
            format!("tape {number} becomes unit {new}"),
            "units 5 and 6 are FORTRAN V's reader and printer",
        );
        new.to_string()
    }
}

fn labels(labels: &[Label]) -> String {
    labels.iter().map(|label| label.number.to_string()).collect::<Vec<_>>().join(", ")
}

/// A blank and a list in parentheses, unless it is empty.
fn bracketed(list: &str) -> String {
    if list.is_empty() { String::new() } else { format!(" ({list})") }
}
