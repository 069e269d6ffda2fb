//! Input and output statements, each as one chain of the library's steps.
//!
//! A list goes left to right, and each item is sent before the next is computed. So the chain is
//! suspended wherever an item needs statements of its own.

use super::Lowering;
use crate::front::fortran::ast::{
    self, Device, ExprKind, Format, Item, Kind, Label, Mode, Name, Transmit,
};
use crate::front::fortran::library::*;
use crate::front::fortran::slip::{Fallible, slip};
use crate::front::fortran::symbols::{Class, HOST};
use crate::front::fortran::{Version, allocate, typed};
use crate::ir::{Arg, BlockId, Builtin, Call, Const, Invoke, Place, Preset, Type};

/// How the items of a list are sent.
#[derive(Clone, Copy)]
struct Way {
    is_input: bool,
    /// Where the list is left when END= or ERR= catches something.
    escape: Option<BlockId>,
}

impl Lowering<'_, '_> {
    pub fn transmit(&mut self, transmit: &Transmit) -> Fallible {
        let Transmit { is_input, on_end, on_error, .. } = *transmit;
        self.state.steps.clear();
        self.state.is_boolean = false;
        // What the first steps need is computed before any of them is taken.
        let (start, args, words) = self.start(transmit)?;
        let (format, kept) = self.format(transmit)?;
        self.step(start, args);
        let exits = [(on_end, &CATCH_END, &MET_END), (on_error, &CATCH_ERROR, &MET_ERROR)];
        exits.iter().filter(|exit| exit.0.is_some()).for_each(|exit| self.step(exit.1, []));
        self.state.steps.extend(format);

        let has_loops = transmit.items.iter().any(|item| matches!(item, Item::Loop(..)));
        let escape = (has_loops && on_end.or(on_error).is_some()).then(|| self.code.block());
        self.send_all(&transmit.items, Way { is_input, escape })?;
        if let Some(escape) = escape {
            self.suspend(None);
            self.code.enter(escape);
        }
        let end = match (words, kept) {
            (Some(words), _) => Call::builtin(&END_INTO, vec![Arg::Place(words)]),
            (_, Some(format)) => Call::builtin(&END_KEEPING, vec![Arg::Place(format)]),
            _ => Call::builtin(&END, Vec::new()),
        };
        self.code.invoke(Invoke { steps: std::mem::take(&mut self.state.steps), ..end.into() });
        for (label, _, test) in exits {
            let Some(label) = label else { continue };
            let (met, target) =
                (self.made(Call::builtin(test, Vec::new()), Type::Bool), self.target(label)?);
            self.code.when(met, target);
        }
        Ok(())
    }

    /// The first step, its arguments, and where ENCODE stores its characters.
    fn start(
        &mut self,
        transmit: &Transmit,
    ) -> Fallible<(&'static Builtin, Vec<Arg>, Option<Place>)> {
        let (builtin, numbers) = match (&transmit.device, transmit.is_input) {
            (Device::Reader, _) => (&READ_CARDS, vec![]),
            (Device::Printer, _) => (&PRINT, vec![]),
            (Device::Punch, _) => (&PUNCH, vec![]),
            (Device::Unit(unit), true) if transmit.format.is_none() => (&READ_BINARY, vec![unit]),
            (Device::Unit(unit), false) if transmit.format.is_none() => (&WRITE_BINARY, vec![unit]),
            (Device::Unit(unit), true) => (&READ, vec![unit]),
            (Device::Unit(unit), false) => (self.writer(unit), vec![unit]),
            (Device::Drum { number, address }, true) => (&READ_DRUM, vec![number, address]),
            (Device::Drum { number, address }, false) => (&WRITE_DRUM, vec![number, address]),
            (Device::Storage { length, words }, is_input) => {
                let (length, words) =
                    (self.integer(length)?.expr.into(), self.steady_place(words)?);
                return Ok(match is_input {
                    true => (&DECODE, vec![length, Arg::Place(words)], None),
                    false => (&ENCODE, vec![length], Some(words)),
                });
            }
        };
        let args = numbers.into_iter().map(|number| Ok(self.integer(number)?.expr.into()));
        Ok((builtin, args.collect::<Fallible<_>>()?, None))
    }

    /// Each installation chose its own tape for the off-line printer. In FORTRAN II it is taken to
    /// be any that the program does not read back.
    fn writer(&self, unit: &ast::Expr) -> &'static Builtin {
        match (self.version(), self.context.usage.reads_back(unit.constant())) {
            (Version::Two, Some(false)) => &WRITE_LISTING,
            (Version::Two, Some(true)) => &WRITE_TAPE,
            _ => &WRITE,
        }
    }

    /// A place whose subscript the list cannot change.
    fn steady_place(&mut self, expr: &ast::Expr) -> Fallible<Place> {
        let (Place { variable, index }, _) = self.place_to_set(expr)?;
        Ok(Place { variable, index: index.map(|index| self.copied("start", *index).into()) })
    }

    /// The steps that give the format, and where that is kept if the statement could change it.
    fn format(&mut self, transmit: &Transmit) -> Fallible<(Vec<Call>, Option<Place>)> {
        let place = match &transmit.format {
            None => return Ok((Vec::new(), None)),
            Some(Format::Label(label)) => match self.labelled_format(*label)? {
                Ok(place) => place,
                Err(text) => {
                    return Ok((vec![Call::builtin(&FORMAT, vec![Const::Str(text).into()])], None));
                }
            },
            Some(Format::Named(named)) => {
                let symbol = named.name().and_then(|name| self.symbols.get(self.state.body, name));
                if let Some(symbol) = symbol
                    && let Class::Namelist(members) = symbol.class
                {
                    if !transmit.items.is_empty() {
                        return slip(named.span, "a statement with a NAMELIST has no list");
                    }
                    return Ok((
                        self.namelist(&symbol.name.clone(), members, transmit.is_input)?,
                        None,
                    ));
                }
                if named.name().is_some_and(|name| !self.is_array(name)) {
                    return slip(named.span, "a format is a label, an array or a NAMELIST");
                }
                self.steady_place(named)?
            }
        };
        let step = Call::builtin(&FORMAT_IN, vec![Arg::Place(place.clone())]);
        Ok((vec![step], transmit.is_input.then_some(place)))
    }

    /// The words of a format whose H fields a READ can replace, or else its text.
    fn labelled_format(
        &mut self,
        Label { number, span }: Label,
    ) -> Fallible<Result<Place, String>> {
        let found = |body: usize| Some((body, self.surveys[body].labels.get(&number)?.1));
        let Some((body, statement)) = found(self.state.body).or_else(|| found(HOST)) else {
            return slip(span, format!("there is no FORMAT {number}"));
        };
        let Kind::Format { text, has_text } = &statement.kind else {
            return slip(span, format!("statement {number} is not a FORMAT"));
        };
        if !has_text
            || !self.surveys.iter().any(|survey| survey.formats.get(&number) == Some(&true))
        {
            return Ok(Err(text.clone()));
        }
        typed::check_characters(text, self.version(), statement.span)?;
        let array = self.shared.formats.entry((body, number)).or_insert_with(|| {
            let (name, values) = (format!("format {number}"), typed::words(text));
            let array = self.program.plain(
                &self.code.routine.name,
                &name,
                Type::Int,
                Some(values.len() as u32),
            );
            self.program.variables[array].presets.push(Preset { first: 0, values });
            array
        });
        Ok(Ok((*array).into()))
    }

    fn namelist(&mut self, group: &str, members: &[Name], is_input: bool) -> Fallible<Vec<Call>> {
        let text = |text: &str| Arg::from(Const::Str(text.into()));
        self.step(&NAMELIST, [text(group)]);
        for Name { text: name, span } in members {
            let member = ast::Expr { kind: ExprKind::Name(name.clone()), span: *span };
            let array = self.whole_array(&member).map(|id| &self.symbols[id]);
            if array.is_some_and(|it| it.bounds.iter().any(|bound| bound.constant().is_none())) {
                return slip(
                    *span,
                    format!("{name} is in a NAMELIST, so its dimensions must be constants"),
                );
            }
            let declared = array.map(allocate::declarator);
            if !is_input {
                self.step(&NAME, [text(name)]);
                self.send(&member, false)?;
                continue;
            }
            let (place, _) = self.place_to_set(&member)?;
            let builtin = if declared.is_some() { &GET_NAMED } else { &GET_NAMED_VARIABLE };
            self.step(builtin, [text(declared.as_ref().unwrap_or(name)), Arg::Place(place)]);
        }
        Ok(std::mem::take(&mut self.state.steps))
    }

    fn step(&mut self, builtin: &'static Builtin, args: impl IntoIterator<Item = Arg>) {
        self.state.steps.push(Call::builtin(builtin, args.into_iter().collect()));
    }

    /// Writes the steps so far, so that other statements can follow them.
    fn suspend(&mut self, escape: Option<BlockId>) {
        let steps = std::mem::take(&mut self.state.steps);
        match escape {
            _ if steps.is_empty() => {}
            None => self.code.invoke(Invoke { steps, ..Call::builtin(&CHECK, Vec::new()).into() }),
            Some(escape) => {
                let goes_on = self.temporary("goes on", Type::Bool);
                let call = Call { ty: Some(Type::Bool), ..Call::builtin(&GOES_ON, Vec::new()) };
                self.code.invoke(Invoke { steps, call, result: Some(goes_on.into()) });
                self.code.unless(goes_on.into(), escape);
            }
        }
    }

    fn send_all(&mut self, items: &[Item], way: Way) -> Fallible {
        for item in items {
            match item {
                Item::Single(expr) => {
                    if self.needs_statements(expr) {
                        self.suspend(way.escape);
                    }
                    self.send(expr, way.is_input)?;
                }
                Item::Loop(items, range) => {
                    self.suspend(way.escape);
                    let begun = self.begin_loop("list", range, self.state.position)?;
                    self.deeper(4, range.index.span, |this| this.send_all(items, way))?;
                    self.suspend(way.escape);
                    self.end_loop(begun);
                }
            }
        }
        Ok(())
    }

    fn needs_statements(&self, expr: &ast::Expr) -> bool {
        let mut needs = false;
        expr.walk(&mut |part| {
            let symbol =
                part.reference().and_then(|(name, _)| self.symbols.get(self.state.body, name));
            needs |= match part.kind {
                ExprKind::Apply(..) => symbol.is_none_or(|symbol| symbol.bounds.is_empty()),
                ExprKind::Name(_) => symbol.is_some_and(|symbol| !symbol.class.has_storage()),
                ExprKind::Sum(_) | ExprKind::Product(_) => self.context.usage.watches,
                ExprKind::Power(..) => true,
                _ => false,
            }
        });
        needs
    }

    fn send(&mut self, expr: &ast::Expr, is_input: bool) -> Fallible {
        let expr = &*self.expanded(expr)?;
        if let Some(array) = self.whole_array(expr) {
            if self.version() == Version::Two {
                let message = format!("{} goes first element first", self.symbols[array].name);
                let help = "later systems did so; the library of 1959 went the other way";
                self.findings.warning(expr.span, message).help(help);
            }
            let builtin = if is_input { &GET_ALL } else { &PUT_ALL };
            let (length, (place, _)) = (self.length(array)?, self.place_to_set(expr)?);
            self.step(builtin, [length.into(), Arg::Place(place)]);
        } else if is_input {
            match self.place_to_set(expr)?.0 {
                Place { variable, index: Some(index) } => {
                    self.step(&GET_AT, [Arg::Value(*index), Arg::Place(variable.into())]);
                }
                place => self.step(&GET, [Arg::Place(place)]),
            }
        } else if let ExprKind::Text(text) = &expr.kind {
            typed::check_characters(text, self.version(), expr.span)?;
            typed::words(text).into_iter().for_each(|word| self.step(&PUT, [word.into()]));
        } else {
            let value = self.value(expr)?;
            let mode = value.mode.max(Mode::Integer);
            self.step(&PUT, [value.convert(mode, self.version(), expr.span)?.expr.into()]);
        }
        Ok(())
    }
}
