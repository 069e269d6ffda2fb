//! `INT STEP` (3.1). The manual says only that the method is Runge and Kutta's, of the fourth
//! order. Assumed: the classical formula, with the starting values in G and the sum of slopes in H.

use super::Io;
use crate::ema::prelude::{Address, Core};
use crate::flow::{Label, Result, Stop, Value};
use crate::machine::icl1900::{Int, Real};

const STAGES: u8 = 4;

#[derive(Debug, Default)]
pub(super) struct Step {
    /// How many more times the auxiliary sequence is to be obeyed.
    stages_left: u8,
    equations: i64,
    start: Real,
    length: Real,
    point: Option<Label>,
}

impl Io<'_> {
    /// Begins a step of length `h` from `x`, for `n` equations.
    pub fn int_step(&mut self, n: Int, x: Real, h: Real) -> Result {
        if n < 1 || h == Real::ZERO {
            return Err(Stop::numbered(
                7,
                "INT STEP needs an N above zero and an H other than zero",
            ));
        }
        let equations = n.into();
        self.step = Step { stages_left: STAGES, equations, start: x, length: h, point: None };
        Ok(())
    }

    /// Moves Y on by the slopes that the auxiliary sequence has put in F, and gives the new X.
    pub fn runge_kutta(
        &mut self,
        core: &mut Core,
        f: Address<Real>,
        g: Address<Real>,
        h: Address<Real>,
        y: Address<Real>,
    ) -> Result<Real> {
        let step = &mut self.step;
        let stage = STAGES - step.stages_left;
        step.stages_left = step.stages_left.saturating_sub(1);
        let advance = if stage < 2 { step.length * Real::HALF } else { step.length };
        for equation in 1..=step.equations {
            let [f, g, h, y] = [f, g, h, y].map(|set| set.element(equation).0);
            let (slope, g, h, y): (Real, _, _, _) = (core.load(f?), g?, h?, y?);
            let (origin, sum): (Real, Real) = match stage {
                0 => (core.load(y), slope),
                1 | 2 => (core.load(g), core.load(h) + (slope + slope)),
                _ => (core.load(g), core.load(h) + slope),
            };
            let mean = if stage < 3 { slope } else { sum / Real::whole(6) };
            core.store(g, origin);
            core.store(h, sum);
            core.store(y, (origin + advance * mean).settle()?);
        }
        Ok((step.start + advance).settle()?)
    }

    /// Whether the step needs the auxiliary sequence again.
    pub fn is_stepping(&mut self) -> bool {
        self.step.stages_left > 0
    }

    /// Enters an auxiliary sequence that is not a Rust call, and is to return to `point`.
    pub fn aux_seq_from(&mut self, point: Label) {
        self.step.point = Some(point);
    }

    /// `END AUX SEQ` in such a sequence: gives the point to go on from.
    pub fn aux_seq_point(&mut self) -> Result<Label> {
        self.step
            .point
            .take()
            .ok_or_else(|| Stop::numbered(12, "END AUX SEQ has no INT STEP to match"))
    }
}
