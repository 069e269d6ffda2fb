//! Statements, and the jumps among them.

use indexmap::IndexSet;

use super::Lowering;
use crate::front::fortran::Version;
use crate::front::fortran::ast::{self, BodyKind, ExprKind, Indicator, Kind, Label, Mode, Motion};
use crate::front::fortran::library::{self, *};
use crate::front::fortran::slip::{Fallible, slip, slip_with_help};
use crate::front::fortran::symbols::HOST;
use crate::front::fortran::typed::{Typed, floating};
use crate::ir::{Binary, BlockId, Builtin, Call, Const, Exit, Expr, LabelId, Relation, Type};

impl Lowering<'_, '_> {
    pub fn statement(&mut self, kind: &Kind) -> Fallible {
        let body = &self.symbols.unit.bodies[self.state.body];
        if body.kind == BodyKind::BlockData
            && kind.is_executable()
            && !matches!(kind, Kind::End { .. })
        {
            return slip(self.code.span, "BLOCK DATA may only declare");
        }
        match kind {
            Kind::Assign(target, value) => self.assignment(target, value)?,
            Kind::AssignLabel(label, variable) => {
                self.owner(*label)?;
                self.store(variable, Typed::new(Expr::int(label.number.into()), Mode::Typeless))?;
            }
            Kind::GoTo(label) => {
                let target = self.target(*label)?;
                self.code.exit(Exit::Goto(target));
            }
            Kind::ComputedGoTo(labels, index) => {
                let on = self.integer(index)?.expr;
                let message = format!("the index of this GO TO is not from 1 to {}", labels.len());
                self.switch(on, (1..).zip(labels.iter().copied()).collect(), message)?;
            }
            Kind::AssignedGoTo(variable, labels) => self.assigned_go_to(variable, labels)?,
            Kind::ArithmeticIf(value, labels) => self.arithmetic_if(value, labels)?,
            Kind::LogicalIf(condition, action) => {
                let (condition, after) =
                    (self.stored(condition, Mode::Logical)?, self.code.block());
                self.code.unless(condition, after);
                self.statement(action)?;
                self.code.enter(after);
            }
            Kind::Test(indicator, [on, off]) => {
                let condition = self.indicator(indicator)?;
                let (then, otherwise) = (self.target(*on)?, self.target(*off)?);
                self.branch(condition, then, otherwise);
            }
            Kind::SenseLight(number) => self.obey(&SENSE_LIGHT, number)?,
            Kind::Do(label, range) => self.open_loop(*label, range)?,
            Kind::Pause(text) => {
                self.code.call(Call::builtin(&PAUSE, vec![Const::Str(text.clone()).into()]))
            }
            Kind::Stop => self.code.exit(Exit::Halt),
            Kind::Call(name, args) => self.call_statement(name, args)?,
            Kind::Return(None) | Kind::End { .. } => self.code.exit(Exit::Return(None)),
            Kind::Return(Some(position)) => self.return_to_label(position)?,
            Kind::Transmit(transmit) => self.transmit(transmit)?,
            Kind::Move(Motion::Rewind, unit) => self.obey(&REWIND, unit)?,
            Kind::Move(Motion::Backspace, unit) => self.obey(&BACKSPACE, unit)?,
            Kind::Move(Motion::EndFile, unit) => self.obey(&END_FILE, unit)?,
            Kind::Format { text, .. } => self.check_format(text)?,
            _ => {}
        }
        Ok(())
    }

    pub fn obey(&mut self, builtin: &'static Builtin, number: &ast::Expr) -> Fallible {
        let number = self.integer(number)?.expr;
        self.code.call(Call::builtin(builtin, vec![number.into()]));
        Ok(())
    }

    /// A slip in a format that nothing uses could do no harm.
    fn check_format(&mut self, text: &str) -> Fallible {
        let Some(message) = library::slip_in(text, self.version()) else { return Ok(()) };
        let label = self.symbols.unit.bodies[self.state.body].statements[self.state.position].label;
        if label
            .is_some_and(|it| self.surveys.iter().any(|all| all.formats.contains_key(&it.number)))
        {
            return slip(self.code.span, message);
        }
        self.findings.warning(self.code.span, message);
        Ok(())
    }

    /// The block that begins at a label of this body.
    pub fn block(&mut self, label: u32) -> BlockId {
        *self
            .state
            .blocks
            .entry(label)
            .or_insert_with(|| self.code.labelled(&format!("label {label}")))
    }

    /// The body that has a label, which must be one that control can go to.
    fn owner(&self, Label { number, span }: Label) -> Fallible<usize> {
        let found = |body: usize| Some((body, self.surveys[body].labels.get(&number)?.1));
        match found(self.state.body).or_else(|| found(HOST)) {
            Some((_, statement)) if matches!(statement.kind, Kind::Format { .. }) => {
                slip(span, format!("statement {number} is a FORMAT, and control cannot go there"))
            }
            Some((body, _)) => Ok(body),
            None => slip(span, format!("no statement has the label {number}")),
        }
    }

    pub fn label_value(&mut self, label: Label) -> Fallible<LabelId> {
        let key = (self.owner(label)?, label.number);
        let new = || self.program.labels.push(format!("label {}", label.number));
        Ok(*self.shared.labels.entry(key).or_insert_with(new))
    }

    /// Where a jump to a label goes.
    pub fn target(&mut self, label: Label) -> Fallible<BlockId> {
        if self.owner(label)? == self.state.body {
            return Ok(self.next_round(label).unwrap_or_else(|| self.block(label.number)));
        }
        let exit = Exit::Jump(Const::Label(self.label_value(label)?).into());
        Ok(self.leaving(exit))
    }

    /// A block that does nothing but leave.
    fn leaving(&mut self, exit: Exit) -> BlockId {
        let block = self.code.block();
        self.code.routine.blocks[block].exit = exit;
        block
    }

    fn branch(&mut self, condition: Expr, then: BlockId, otherwise: BlockId) {
        let same = Exit::Goto(then);
        self.code.exit(if then == otherwise {
            same
        } else {
            Exit::Branch { condition, then, otherwise }
        });
    }

    fn switch(&mut self, on: Expr, labels: Vec<(i64, Label)>, otherwise: String) -> Fallible {
        let cases = labels.into_iter().map(|(value, it)| Ok((Const::Int(value), self.target(it)?)));
        let cases = cases.collect::<Fallible<_>>()?;
        let default = self.leaving(Exit::fault(otherwise));
        self.code.exit(Exit::Switch { on, cases, default });
        Ok(())
    }

    /// The variable holds the label's number. The machines paid no heed to the list.
    fn assigned_go_to(&mut self, variable: &ast::Expr, listed: &[Label]) -> Fallible {
        let assigned = &self.surveys[self.state.body].assigned;
        let name = variable.name();
        let is_known = !listed.is_empty() || assigned.iter().any(|it| it.0 == name);
        let own = assigned.iter().filter(|it| it.0 == name || !is_known).map(|it| it.1);
        listed.iter().try_for_each(|&label| self.owner(label).map(drop))?;
        let numbers: IndexSet<u32> = listed.iter().map(|label| label.number).chain(own).collect();
        let name = name.unwrap_or_default();
        if assigned.is_empty() && listed.is_empty() {
            return slip(variable.span, format!("no ASSIGN gives {name} a label to go to"));
        }
        let labels = numbers.into_iter().map(|number| Label { number, span: variable.span });
        let labels =
            labels.filter(|&it| self.owner(it).is_ok()).map(|it| (it.number.into(), it)).collect();
        let on = self.value(variable)?.word(Mode::Integer, variable.span)?;
        self.switch(
            on,
            labels,
            format!("{name} has not been assigned a label that this GO TO can take"),
        )
    }

    fn arithmetic_if(&mut self, tested: &ast::Expr, labels: &[Label; 3]) -> Fallible {
        let [minus, zero, plus] =
            [self.target(labels[0])?, self.target(labels[1])?, self.target(labels[2])?];
        let value = self.value(tested)?;
        if self.state.is_boolean {
            let word = value.word(Mode::Real, tested.span)?;
            self.branch(Typed::call(&ANY_BIT, [word], Mode::Logical).expr, plus, zero);
            return Ok(());
        }
        // The 704 keeps an integer's carry, so its difference has the sign of a comparison.
        let compares =
            value.mode == Mode::Integer && (minus == plus || self.version() == Version::Two);
        let (left, right) = match (value.expr, value.mode) {
            (Expr::Binary(Binary::Subtract(_), left, right), _)
                if compares && !matches!(*left, Expr::Binary(..)) =>
            {
                (*left, *right)
            }
            (expr, Mode::Integer | Mode::Typeless) => {
                (Typed::new(expr, Mode::Integer).word(Mode::Integer, tested.span)?, Expr::int(0))
            }
            (expr, mode @ (Mode::Real | Mode::Double)) => {
                (expr, floating("0.".into(), mode).into())
            }
            (_, mode) => {
                return slip(
                    tested.span,
                    format!("an IF with three labels cannot test a {mode} value"),
                );
            }
        };
        let (relation, then, otherwise) = match () {
            () if minus == plus => (Relation::Equal, zero, plus),
            () if zero == plus => (Relation::Less, minus, plus),
            () if minus == zero => (Relation::LessOrEqual, minus, plus),
            () => {
                let (left, right) = (self.held("tested", left), self.held("bound", right));
                self.code.when(Expr::compare(Relation::Less, left.clone(), right.clone()), minus);
                self.branch(Expr::compare(Relation::Equal, left, right), zero, plus);
                return Ok(());
            }
        };
        self.branch(Expr::compare(relation, left, right), then, otherwise);
        Ok(())
    }

    /// Tests an indicator, which may put it out.
    pub fn indicator(&mut self, indicator: &Indicator) -> Fallible<Expr> {
        let (builtin, number) = match indicator {
            Indicator::Light(number) => (&LIGHT_WAS_ON, Some(number)),
            Indicator::Switch(number) => (&SWITCH_IS_DOWN, Some(number)),
            Indicator::Accumulator => (&OVERFLOWED, None),
            Indicator::Quotient => (&QUOTIENT_OVERFLOWED, None),
            Indicator::DivideCheck => (&DIVIDE_CHECKED, None),
        };
        let number = number.map(|number| self.integer(number)).transpose()?;
        let args = number.into_iter().map(|number| number.expr.into()).collect();
        Ok(self.made(Call::builtin(builtin, args), Type::Bool))
    }

    /// `RETURN k` counts all the arguments, and not only the labels (1108 manual, 10.4.1).
    fn return_to_label(&mut self, position: &ast::Expr) -> Fallible {
        let entries = self.linker.entries.get(&(self.context.number, self.state.body));
        let params = entries
            .into_iter()
            .flatten()
            .flat_map(|&it| (1..).zip(&self.program.routines[it].params));
        let labels = params.filter(|(_, param)| self.program.variables[**param].ty == Type::Label);
        let labels: IndexSet<(i64, _)> =
            labels.map(|(position, &param)| (position, param)).collect();
        if let ExprKind::Integer(wanted) = position.kind {
            let exit = match labels.iter().find(|label| label.0 == wanted) {
                Some(&(_, param)) => Exit::Jump(param.into()),
                None if wanted == 0 => Exit::fault("RETURN 0 reports an error"),
                None => {
                    let help =
                        "in FORTRAN V the number counts all the arguments, not only the labels";
                    return slip_with_help(
                        position.span,
                        format!("argument {wanted} is not a label"),
                        help,
                    );
                }
            };
            self.code.exit(exit);
            return Ok(());
        }
        let on = self.integer(position)?.expr;
        let case = |(position, param): (i64, crate::ir::VarId)| {
            (Const::Int(position), self.leaving(Exit::Jump(param.into())))
        };
        let cases = labels.into_iter().map(case).collect();
        let default =
            self.leaving(Exit::fault("this RETURN selects an argument that is not a label"));
        self.code.exit(Exit::Switch { on, cases, default });
        Ok(())
    }
}
