//! Calls, references to functions, and their arguments.

use super::Lowering;
use crate::front::fortran::ast::{self, ExprKind, Indicator, Kind, Label, Mode, Name};
use crate::front::fortran::intrinsic::{self, Intrinsic};
use crate::front::fortran::library::SENSE_LIGHT;
use crate::front::fortran::link::{Target, mode_of};
use crate::front::fortran::slip::{Fallible, counted, slip};
use crate::front::fortran::symbols::Class;
use crate::front::fortran::typed::{self, Typed};
use crate::front::fortran::{Version, allocate};
use crate::ir::{Arg, Call, Const, Exit, Expr, Preset, Role, RoutineId, Type};
use crate::source::Span;

/// An argument, and its mode if a dummy of another mode would be a slip.
struct Actual {
    arg: Arg,
    mode: Option<Mode>,
    span: Span,
}

impl Lowering<'_, '_> {
    /// A constant that is an argument has one word for the whole unit, which the routine can change.
    pub fn pool_constants(&mut self) {
        let mut given: Vec<&ast::Expr> = Vec::new();
        for (number, body) in self.symbols.unit.bodies.iter().enumerate() {
            for statement in &body.statements {
                if let Kind::Call(_, args) = statement.action() {
                    given.extend(args);
                }
                statement.kind.walk(&mut |expr| {
                    if let ExprKind::Apply(name, args) = &expr.kind
                        && args.iter().any(|arg| arg.name().is_none())
                        && self.symbols.get(number, &name.text).is_none_or(|symbol| {
                            symbol.bounds.is_empty()
                                && matches!(symbol.class, Class::Variable | Class::External)
                        })
                        && intrinsic::named(&name.text, self.context.version).is_none()
                    {
                        given.extend(args);
                    }
                });
            }
        }
        for arg in given
            .into_iter()
            .filter(|it| matches!(it.kind, ExprKind::Integer(_) | ExprKind::Real(_)))
        {
            let Ok(Some((constant, mode))) = typed::constant(arg, self.version()) else { continue };
            self.shared.literals.entry(constant.clone()).or_insert_with(|| {
                let literal =
                    self.program.variable("", &constant.literal_name(), mode.ty(), Role::Literal);
                self.program.variables[literal]
                    .presets
                    .push(Preset { first: 0, values: vec![constant] });
                literal
            });
        }
    }

    pub fn function(&mut self, name: &Name, args: &[ast::Expr]) -> Fallible<Typed> {
        let is_index = std::mem::take(&mut self.state.is_index);
        let value = self.reference(name, args);
        self.state.is_index = is_index;
        value
    }

    fn reference(&mut self, name: &Name, args: &[ast::Expr]) -> Fallible<Typed> {
        let (body, text) = (self.state.body, &name.text);
        let mut mode = self.symbols.function_mode(body, text);
        let id = self.symbols.find(body, text);
        let found = match id.map(|id| (id, self.symbols[id].class)) {
            Some((id, Class::Formula(_))) => return self.formula(id, name, args),
            Some((_, class @ Class::Namelist(_))) => {
                return slip(name.span, format!("{text} is {}, and not a function", class.noun()));
            }
            _ if self.dummy_routine(name).is_some() => None,
            _ => self.linker.find(self.context.number, text),
        };
        match (found, intrinsic::named(text, self.version())) {
            (Some(Target::Intrinsic(intrinsic)), _) => {
                return self.intrinsic(intrinsic, name, args);
            }
            // A subroutine does not hide the function of its name.
            (Some(Target::Routine(own)), Some(intrinsic))
                if self.program.routines[own].result.is_none() =>
            {
                return self.intrinsic(intrinsic, name, args);
            }
            _ => {}
        }
        if let Some(internal) = self.linker.internal(self.context.number, text) {
            mode = self.program.routines[internal].result.and_then(mode_of).unwrap_or(mode);
        }
        let call = self.call(name, args, Some(mode))?;
        Ok(Typed::new(self.made(call, mode.ty()), mode))
    }

    fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        name: &Name,
        args: &[ast::Expr],
    ) -> Fallible<Typed> {
        let values = args.iter().map(|arg| self.value(arg)).collect::<Fallible<Vec<_>>>()?;
        for (value, arg) in values.iter().zip(args) {
            if self.version() == Version::Two
                && ![intrinsic.takes, Mode::Typeless].contains(&value.mode)
            {
                self.unconverted(arg.span, value.mode, &name.text, intrinsic.takes);
            }
        }
        intrinsic.apply(name, values, self.version())
    }

    fn unconverted(&mut self, span: Span, given: Mode, taker: &str, taken: Mode) {
        let message = format!("this is {given}, and {taker} takes its bits as {taken}");
        self.findings.warning(span, message);
    }

    fn formula(&mut self, id: usize, name: &Name, args: &[ast::Expr]) -> Fallible<Typed> {
        let Some(&routine) = self.shared.formulas.get(&id) else {
            return slip(
                name.span,
                format!("{} is used before its definition is complete", name.text),
            );
        };
        self.check_count(routine, name, args.len())?;
        let mut values = Vec::new();
        for (arg, param) in args.iter().zip(self.program.routines[routine].params.clone()) {
            let wanted = mode_of(self.program.variables[param].ty).unwrap_or(Mode::Real);
            let value = self.value(arg)?;
            values.push(Arg::Value(match self.version() {
                Version::Five => value.convert(wanted, Version::Five, arg.span)?.expr,
                Version::Two => {
                    if ![wanted, Mode::Typeless].contains(&value.mode) {
                        self.unconverted(arg.span, value.mode, &name.text, wanted);
                    }
                    value.word(wanted, arg.span)?
                }
            }));
        }
        let mode = self.symbols.function_mode(self.state.body, &name.text);
        Ok(Typed::new(self.made(Call::routine(routine, values, None), mode.ty()), mode))
    }

    pub fn call_statement(&mut self, name: &Name, args: &[ast::Expr]) -> Fallible {
        let is_given = self.dummy_routine(name).is_some()
            || matches!(
                self.linker.find(self.context.number, &name.text),
                Some(Target::Routine(_))
            );
        let is_five = self.version() == Version::Five;
        match (&*name.text, args) {
            _ if is_given => {}
            ("EXIT", _) => {
                self.code.exit(Exit::Halt);
                return Ok(());
            }
            ("SLITE", [light]) if is_five => return self.obey(&SENSE_LIGHT, light),
            ("SLITET", [light, it]) if is_five => {
                return self.report(&Indicator::Light(light.clone()), it);
            }
            ("SSWTCH", [switch, it]) if is_five => {
                return self.report(&Indicator::Switch(switch.clone()), it);
            }
            ("OVERFL", [it]) if is_five => return self.report(&Indicator::Accumulator, it),
            ("DVCHK", [it]) if is_five => return self.report(&Indicator::DivideCheck, it),
            _ => {}
        }
        let call = self.call(name, args, None)?;
        self.code.call(call);
        Ok(())
    }

    /// Sets a variable to 1 if an indicator is on, and otherwise to 2.
    fn report(&mut self, indicator: &Indicator, variable: &ast::Expr) -> Fallible {
        let (is_on, off, after) =
            (self.indicator(indicator)?, self.code.block(), self.code.block());
        self.code.unless(is_on, off);
        self.store(variable, Typed::new(Expr::int(1), Mode::Typeless))?;
        self.code.exit_to(Exit::Goto(after), off);
        self.store(variable, Typed::new(Expr::int(2), Mode::Typeless))?;
        self.code.enter(after);
        Ok(())
    }

    fn dummy_routine(&self, name: &Name) -> Option<usize> {
        let dummy = self.symbols.called_dummy(self.state.body, &name.text);
        dummy.filter(|&id| matches!(self.symbols[id].class, Class::External))
    }

    fn call(&mut self, name: &Name, args: &[ast::Expr], result: Option<Mode>) -> Fallible<Call> {
        let actuals = args.iter().map(|arg| self.actual(arg)).collect::<Fallible<Vec<_>>>()?;
        let types: Vec<Type> = actuals.iter().map(|actual| self.type_of(&actual.arg)).collect();
        let args = |actuals: Vec<Actual>| actuals.into_iter().map(|actual| actual.arg);
        if let Some(dummy) = self.dummy_routine(name) {
            let holder = allocate::variable(self.symbols, dummy, self.program);
            let routine = self.linker.dispatcher((holder, name), (&types, result), self.program);
            return Ok(Call::routine(
                routine,
                [holder.into()].into_iter().chain(args(actuals)).collect(),
                None,
            ));
        }
        let routine = match self.linker.find(self.context.number, &name.text) {
            Some(Target::Routine(routine)) => routine,
            _ => self.linker.supply(name, (&types, result), self.program, self.findings),
        };
        let called = &self.program.routines[routine];
        if called.missing {
            let args =
                args(actuals).chain(std::iter::repeat(Arg::Missing)).take(called.params.len());
            return Ok(Call::routine(routine, args.collect(), None));
        }
        match (result, called.result.and_then(mode_of)) {
            (Some(_), None) => {
                return slip(name.span, format!("{} is a SUBROUTINE, and has no value", name.text));
            }
            (Some(taken), Some(given)) if taken != given => {
                let message =
                    format!("{} is {given}, and here its bits are taken as {taken}", name.text);
                self.findings.warning(name.span, message);
            }
            _ => {}
        }
        self.check_count(routine, name, actuals.len())?;
        for ((actual, ty), param) in
            actuals.iter().zip(types).zip(self.program.routines[routine].params.clone())
        {
            let wanted = self.program.variables[param].ty;
            if (ty == Type::Label) != (wanted == Type::Label) {
                let kind = if wanted == Type::Label { "a label, such as $10," } else { "no label" };
                return slip(actual.span, format!("{} takes {kind} here", name.text));
            } else if let Some((given, wanted)) =
                actual.mode.zip(mode_of(wanted)).filter(|(a, b)| a != b)
            {
                self.unconverted(actual.span, given, &name.text, wanted);
            }
        }
        Ok(Call::routine(routine, args(actuals).collect(), None))
    }

    fn check_count(&self, routine: RoutineId, name: &Name, given: usize) -> Fallible {
        let wanted = self.program.routines[routine].params.len();
        if given == wanted {
            return Ok(());
        }
        slip(
            name.span,
            format!("{} takes {}, and is given {given}", name.text, counted(wanted, "argument")),
        )
    }

    fn type_of(&self, arg: &Arg) -> Type {
        match arg {
            Arg::Value(value) => self.program.type_of(value),
            Arg::Place(place) => self.program.variables[place.variable].ty,
            Arg::Missing => Type::Word,
        }
    }

    fn actual(&mut self, expr: &ast::Expr) -> Fallible<Actual> {
        let expr = &*self.expanded(expr)?;
        let span = expr.span;
        let modeless = |arg| Ok(Actual { arg, mode: None, span });
        let is_formal = self.state.formals.iter().any(|formal| Some(&*formal.0) == expr.name());
        match &expr.kind {
            _ if is_formal => {}
            &ExprKind::Label(number) => {
                return modeless(Const::Label(self.label_value(Label { number, span })?).into());
            }
            ExprKind::Text(text)
                if text.len() > Const::TEXT_WIDTH || self.version() == Version::Two =>
            {
                return modeless(self.text(text, span)?);
            }
            ExprKind::Name(text) if let Some(routine) = self.routine_value(text, span) => {
                return modeless(routine);
            }
            _ if expr
                .reference()
                .is_some_and(|(name, _)| expr.name().is_some() || self.is_array(name)) =>
            {
                // An array is often lent as room for values of another mode.
                let is_scalar = self.whole_array(expr).is_none();
                let (place, mode) = self.place_to_set(expr)?;
                return Ok(Actual {
                    arg: Arg::Place(place),
                    mode: is_scalar.then_some(mode),
                    span,
                });
            }
            _ => {}
        }
        let Typed { expr: value, mode, .. } = self.value(expr)?;
        let arg = match value {
            Expr::Load(place)
                if !matches!(expr.kind, ExprKind::Brackets(_)) && self.is_literal(&place) =>
            {
                Arg::Place(place)
            }
            value => Arg::Value(value),
        };
        Ok(Actual { arg, mode: (mode != Mode::Typeless).then_some(mode), span })
    }

    fn is_literal(&self, place: &crate::ir::Place) -> bool {
        self.program.variables[place.variable].role == Role::Literal
    }

    /// Text as an array. FORTRAN II put a word of ones after it.
    fn text(&mut self, text: &str, span: Span) -> Fallible<Arg> {
        typed::check_characters(text, self.version(), span)?;
        let mut values = typed::words(text);
        values.extend((self.version() == Version::Two).then_some(Const::Octal((1 << 36) - 1)));
        let array = self.program.plain(
            &self.code.routine.name,
            "text",
            Type::Int,
            Some(values.len() as u32),
        );
        self.program.variables[array].presets.push(Preset { first: 0, values });
        Ok(Arg::Place(array.into()))
    }

    /// The argument for a name, if it is a routine's.
    fn routine_value(&mut self, text: &str, span: Span) -> Option<Arg> {
        let unit = self.context.number;
        match self.symbols.find(self.state.body, text).map(|id| (id, &self.symbols[id])) {
            Some((id, symbol)) if matches!(symbol.class, Class::External) && symbol.is_dummy => {
                return Some(Arg::Place(allocate::variable(self.symbols, id, self.program).into()));
            }
            Some((_, symbol)) if matches!(symbol.class, Class::External) => {}
            None if self.linker.internal(unit, text).is_some() => {}
            _ => return None,
        }
        let old = || intrinsic::named(&format!("{text}F"), Version::Two).map(Target::Intrinsic);
        let found = self
            .linker
            .find(unit, text)
            .or_else(|| old().filter(|_| self.version() == Version::Two));
        let target = found.unwrap_or_else(|| {
            let name = Name { text: text.into(), span };
            Target::Routine(self.linker.supply(&name, (&[], None), self.program, self.findings))
        });
        Some(self.linker.value(text, target, self.program).into())
    }
}
