//! How an entry can come to use its dummies.
//!
//! A dummy that is only compared with zero is a switch. A number's sign is the same bit in both
//! modes, so its mode is of no account, and a constant given for it may rule out the use of others.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use crate::ir::{
    Binary, Block, BlockId, Const, Event, Exit, Expr, Node, Place, Program, Relation, Role,
    Routine, Unary, VarId,
};

/// What can be reached from one entry.
#[derive(Debug)]
pub struct Paths {
    starts: Vec<BlockId>,
    steps: HashMap<BlockId, Step>,
}

/// The dummies that are used on some way through a function.
#[derive(Debug, Default)]
pub struct Uses {
    /// Those that are its value as they stand. That is how a word is given another mode.
    pub returned: HashSet<VarId>,
    pub switches: HashSet<VarId>,
    pub others: HashSet<VarId>,
}

#[derive(Debug)]
struct Step {
    returned: Vec<VarId>,
    others: Vec<VarId>,
    /// If this holds of the dummy and zero, control takes the first way on, and otherwise the second.
    test: Option<(VarId, Relation)>,
    ways_on: Vec<BlockId>,
}

impl Paths {
    /// Control begins at `entry`, or at a label that is a value.
    pub fn new(entry: BlockId, body: &Routine, program: &Program) -> Paths {
        let starts: Vec<_> = body.landings.iter().map(|&(_, block)| block).chain([entry]).collect();
        let reached = body.reachable(starts.iter().copied());
        let blocks = body.blocks.iter_enumerated().filter(|&(id, _)| reached[id]);
        let steps =
            blocks.map(|(id, block)| (id, Step::new(block, &body.params, program))).collect();
        Paths { starts, steps }
    }

    /// The uses in a call that gives some dummies numbers of known signs.
    pub fn uses(&self, signs: impl IntoIterator<Item = (VarId, Ordering)>) -> Uses {
        let all = self.follow(&HashMap::new());
        self.follow(&signs.into_iter().filter(|(dummy, _)| !all.others.contains(dummy)).collect())
    }

    fn follow(&self, signs: &HashMap<VarId, Ordering>) -> Uses {
        let (mut uses, mut seen, mut pending) =
            (Uses::default(), HashSet::new(), self.starts.clone());
        while let Some(block) = pending.pop() {
            let Some(step) = self.steps.get(&block).filter(|_| seen.insert(block)) else {
                continue;
            };
            uses.returned.extend(&step.returned);
            uses.others.extend(&step.others);
            uses.switches.extend(step.test.map(|(dummy, _)| dummy));
            match step.test.and_then(|(dummy, relation)| Some(holds(relation, *signs.get(&dummy)?)))
            {
                Some(holds) => pending.push(step.ways_on[usize::from(!holds)]),
                None => pending.extend(&step.ways_on),
            }
        }
        uses
    }
}

impl Step {
    fn new(block: &Block, dummies: &[VarId], program: &Program) -> Step {
        let test = test_of(&block.exit, program).filter(|(variable, _)| dummies.contains(variable));
        let (mut returned, mut others) = (Vec::new(), Vec::new());
        for node in block.nodes() {
            let used = match node {
                Node::Exit(_) if test.is_some() => continue,
                Node::Exit(Exit::Return(Some(Expr::Load(Place { index: None, .. })))) => {
                    &mut returned
                }
                _ => &mut others,
            };
            node.walk(&mut |event| match event {
                Event::Access(place, _) if dummies.contains(&place.variable) => {
                    used.push(place.variable)
                }
                _ => {}
            });
        }
        Step { returned, others, test, ways_on: block.exit.successors().to_vec() }
    }
}

/// How a constant number compares with zero.
pub fn sign_of(value: &Expr, program: &Program) -> Option<Ordering> {
    match value {
        Expr::Const(Const::Int(number)) => Some(number.cmp(&0)),
        Expr::Const(Const::Real(digits)) => digits.parse::<f64>().ok()?.partial_cmp(&0.0),
        Expr::Unary(Unary::Negate, operand) => sign_of(operand, program).map(Ordering::reverse),
        Expr::Load(place) if program.variables[place.variable].role == Role::Literal => {
            let constant = program.variables[place.variable].presets.first()?.values.first()?;
            sign_of(&constant.clone().into(), program)
        }
        _ => None,
    }
}

fn test_of(exit: &Exit, program: &Program) -> Option<(VarId, Relation)> {
    let Exit::Branch { condition: Expr::Binary(Binary::Compare(relation), left, right), .. } = exit
    else {
        return None;
    };
    let Expr::Load(Place { variable, index: None, .. }) = &**left else { return None };
    sign_of(right, program)?.is_eq().then_some((*variable, *relation))
}

fn holds(relation: Relation, sign: Ordering) -> bool {
    match relation {
        Relation::Less => sign.is_lt(),
        Relation::LessOrEqual => sign.is_le(),
        Relation::Equal => sign.is_eq(),
        Relation::NotEqual => sign.is_ne(),
        Relation::Greater => sign.is_gt(),
        Relation::GreaterOrEqual => sign.is_ge(),
    }
}
