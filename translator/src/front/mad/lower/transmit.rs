//! Input and output lists (MAD manual, 5), each as one chain of the library's steps.
//!
//! A list goes left to right, and each item is sent before the next is computed. So the chain is
//! suspended wherever an item needs statements of its own.

use super::Lowering;
use super::place::Block;
use crate::front::mad::ast::{self, ExprKind, Item};
use crate::front::mad::keyword::Keyword;
use crate::front::mad::library::*;
use crate::front::mad::preset;
use crate::front::mad::token::Fallible;
use crate::ir::{Arg, Builtin, Call, Const, Expr, Invoke, Place, Preset, Role, Type, VarId};

/// The name under which PRINT RESULTS shows what has none.
const UNNAMED: &str = "...";

/// The steps of a statement that have not been written yet.
pub struct Chain {
    direction: Direction,
    steps: Vec<Call>,
    /// The format variables that its format may use.
    variables: Vec<(String, VarId)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    In,
    Out,
    Results,
}

impl Lowering<'_> {
    pub fn transmit(
        &mut self,
        keyword: Keyword,
        unit: Option<&ast::Expr>,
        format: Option<&ast::Expr>,
        items: &[Item],
    ) -> Fallible {
        let (start, direction, mut end) = match keyword {
            Keyword::Print => (&PRINT, Direction::Out, &END_OUTPUT),
            Keyword::PrintOnLine => (&PRINT_ON_LINE, Direction::Out, &END_OUTPUT),
            Keyword::Punch => (&PUNCH, Direction::Out, &END_OUTPUT),
            Keyword::WriteBcdTape => (&WRITE_TAPE, Direction::Out, &END_TAPE_OUTPUT),
            Keyword::WriteBinaryTape => (&WRITE_BINARY, Direction::Out, &END_TAPE_OUTPUT),
            Keyword::Read => (&READ, Direction::In, &END_INPUT),
            Keyword::LookAt => (&LOOK_AT, Direction::In, &END_INPUT),
            Keyword::ReadBcdTape => (&READ_TAPE, Direction::In, &END_INPUT),
            Keyword::ReadBinaryTape => (&READ_BINARY, Direction::In, &END_INPUT),
            _ => (&RESULTS, Direction::Results, &END_OUTPUT),
        };
        let unit = unit.map(|unit| self.integer(unit)).transpose()?;
        let mut format = format.map(|format| self.format(format)).transpose()?;
        let text = format.as_ref().map_or(Some(String::new()), |format| self.steady_text(format));
        // A read replaces the text of the format's H fields.
        let mut kept = None;
        if let (Direction::In, Some(Arg::Place(place))) = (direction, &mut format)
            && text.as_ref().is_none_or(|text| text.contains('H'))
        {
            *place = self.fix_subscript(place.clone());
            (end, kept) = (&END_KEEPING, Some(Arg::Place(place.clone())));
        }
        let notation = match keyword {
            Keyword::PrintResults => Some("Notation::Decimal"),
            Keyword::PrintOctalResults => Some("Notation::Octal"),
            Keyword::PrintBcdResults => Some("Notation::Bcd"),
            _ => None,
        };

        self.state.chain = Some(Chain {
            direction,
            steps: Vec::new(),
            variables: self.format_variables(text.as_deref()),
        });
        self.step(
            start,
            unit.map(Arg::Value)
                .into_iter()
                .chain(format)
                .chain(notation.map(|name| Const::Symbol(name).into())),
        );
        self.send_variables(None);
        let sent = self.send_all(items, direction);
        let steps = self.state.chain.take().map(|chain| chain.steps).unwrap_or_default();
        self.code.invoke(Invoke { steps, ..Call::builtin(end, kept.into_iter().collect()).into() });
        sent
    }

    pub fn move_tape(
        &mut self,
        keyword: Keyword,
        unit: &ast::Expr,
        at_load_point: Option<&ast::Expr>,
    ) -> Fallible {
        let builtin = match keyword {
            Keyword::Rewind => &REWIND,
            Keyword::Unload => &UNLOAD,
            Keyword::EndOfFile => &END_FILE,
            Keyword::BackspaceRecord => &BACKSPACE_RECORD,
            _ => &BACKSPACE_FILE,
        };
        let call = Call::builtin(builtin, vec![self.integer(unit)?.into()]);
        let Some(label) = at_load_point else {
            self.code.call(call);
            return Ok(());
        };
        let after = self.code.block();
        self.make_call(call).into_iter().for_each(|was_there| self.code.unless(was_there, after));
        self.transfer(label)?;
        self.code.enter(after);
        Ok(())
    }

    /// The dimension vector by which the library names an array's elements and finds them.
    pub fn standard_dimensions(&self, array: VarId) -> Arg {
        let shape = self.shape(&self.program.variables[array].name);
        let is_own = self.program.variables[array].role != Role::Parameter;
        match shape.filter(|shape| {
            is_own && shape.subscription == Expr::int(0) && shape.dimensions.variable != array
        }) {
            Some(shape) => Arg::Place(shape.dimensions),
            None => Const::Symbol("mad::NO_DIMENSIONS").into(),
        }
    }

    fn format(&mut self, format: &ast::Expr) -> Fallible<Arg> {
        let ExprKind::Constant(text @ Const::Text(_)) = &format.kind else {
            return self.place(format).map(Arg::Place);
        };
        let values = preset::words(text);
        let array = self.program.plain(
            &self.code.routine.name,
            "FORMAT",
            Type::Int,
            Some(values.len() as u32),
        );
        self.program.variables[array].presets.push(Preset { first: 0, values });
        Ok(Arg::Place(array.into()))
    }

    /// All the text of a format's array, if nothing but a read of its H fields can change it.
    fn steady_text(&self, format: &Arg) -> Option<String> {
        let variable = &self.program.variables[format.place()?.variable];
        let Role::Static { area, .. } = variable.role else { return None };
        let named = self.symbols.survey.names.get(&variable.name);
        let changeable =
            named.is_some_and(|mention| mention.as_value || self.symbols.survey.data_reads > 0);
        let text =
            |value: &Const| if let Const::Text(text) = value { Some(text.clone()) } else { None };
        let text = variable
            .presets
            .iter()
            .flat_map(|preset| &preset.values)
            .map(text)
            .collect::<Option<String>>();
        text.filter(|_| !changeable && !self.program.areas[area].overlaid)
    }

    fn format_variables(&self, text: Option<&str>) -> Vec<(String, VarId)> {
        let text = text.map(|text| text.replace(' ', ""));
        let used = self.symbols.format_variables.iter().map(|name| &name.text);
        let used = used
            .filter(|name| text.as_ref().is_none_or(|text| text.contains(&format!("'{name}'"))));
        used.filter_map(|name| Some((name.clone(), self.variable(name)?))).collect()
    }

    fn step(&mut self, builtin: &'static Builtin, args: impl IntoIterator<Item = Arg>) {
        if let Some(chain) = &mut self.state.chain {
            chain.steps.push(Call::builtin(builtin, args.into_iter().collect()));
        }
    }

    /// Tells the library the present values of the format variables, or of just one.
    fn send_variables(&mut self, only: Option<VarId>) {
        let variables =
            self.state.chain.as_ref().map(|chain| chain.variables.clone()).unwrap_or_default();
        for (name, variable) in
            variables.into_iter().filter(|&(_, variable)| only.is_none_or(|only| only == variable))
        {
            let value = self
                .convert(variable.into(), Type::Int)
                .unwrap_or_else(|| self.reinterpret(variable.into(), Type::Int));
            self.step(&VARIABLE, [Const::Str(name).into(), value.into()]);
        }
    }

    /// Writes the steps so far, so that other statements can follow them.
    fn suspend(&mut self) {
        let Some(chain) = self.state.chain.as_mut().filter(|chain| !chain.steps.is_empty()) else {
            return;
        };
        let check = Call::builtin(
            if chain.direction == Direction::In { &SUSPEND_INPUT } else { &SUSPEND_OUTPUT },
            Vec::new(),
        );
        self.code.invoke(Invoke { steps: std::mem::take(&mut chain.steps), ..check.into() });
    }

    fn send_all(&mut self, items: &[Item], direction: Direction) -> Fallible {
        let sent: Vec<Fallible> = items.iter().map(|item| self.send(item, direction)).collect();
        sent.into_iter().collect()
    }

    fn send(&mut self, item: &Item, direction: Direction) -> Fallible {
        let interrupts = matches!(item, Item::Iterated(..))
            || item.exprs().into_iter().any(|expr| self.has_calls(expr));
        if interrupts {
            self.suspend();
        }
        let (builtin, args) = match item {
            Item::Iterated(iteration, items) => {
                let (repetition, begun) = self.begin_iteration("list", iteration);
                self.send_variables(None);
                let sent = self.send_all(items, direction);
                self.suspend();
                self.end_iteration(repetition);
                self.send_variables(None);
                return begun.and(sent);
            }
            Item::Block(first, last) => {
                self.block(first, last).map(|block| self.block_step(block, direction))?
            }
            Item::Single(expr) => self.single_step(expr, direction)?,
        };
        if interrupts {
            self.send_variables(None);
        }
        let read = args
            .last()
            .and_then(Arg::place)
            .map(|place| place.variable)
            .filter(|_| direction == Direction::In);
        self.step(builtin, args);
        read.into_iter().for_each(|variable| self.send_variables(Some(variable)));
        Ok(())
    }

    fn single_step(
        &mut self,
        expr: &ast::Expr,
        direction: Direction,
    ) -> Fallible<(&'static Builtin, Vec<Arg>)> {
        let value = if direction == Direction::In {
            Expr::Load(self.place(expr)?)
        } else {
            self.value(expr)?
        };
        let named =
            |variable: VarId| matches!(self.program.variables[variable].role, Role::Static { .. });
        Ok(match (direction, value) {
            (Direction::In, Expr::Load(Place { variable, index: Some(index) })) => {
                (&GET_AT, vec![Arg::Value(*index), Arg::Place(variable.into())])
            }
            (Direction::In, Expr::Load(place)) => (&GET, vec![Arg::Place(place)]),
            (Direction::Results, Expr::Load(Place { variable, index })) if named(variable) => {
                match index {
                    Some(index) => (
                        &SHOW_AT,
                        vec![
                            self.shown_name(variable),
                            Arg::Value(*index),
                            Arg::Place(variable.into()),
                            self.standard_dimensions(variable),
                        ],
                    ),
                    None => (&SHOW, vec![self.shown_name(variable), variable.into()]),
                }
            }
            (Direction::Results, value) => {
                (&SHOW, vec![Const::Str(UNNAMED.into()).into(), value.into()])
            }
            (_, value) => (&PUT, vec![value.into()]),
        })
    }

    fn block_step(
        &self,
        Block { array, first, last }: Block,
        direction: Direction,
    ) -> (&'static Builtin, Vec<Arg>) {
        let block = [first.into(), last.into(), Arg::Place(array.into())];
        match direction {
            Direction::In => (&GET_BLOCK, block.into()),
            Direction::Out => (&PUT_BLOCK, block.into()),
            Direction::Results => (
                &SHOW_BLOCK,
                [self.shown_name(array)]
                    .into_iter()
                    .chain(block)
                    .chain([self.standard_dimensions(array)])
                    .collect(),
            ),
        }
    }

    /// A dummy's name is not shown (MAD manual, 5.1.2).
    fn shown_name(&self, variable: VarId) -> Arg {
        let variable = &self.program.variables[variable];
        Const::Str(if variable.role == Role::Parameter {
            UNNAMED.into()
        } else {
            variable.name.clone()
        })
        .into()
    }
}
