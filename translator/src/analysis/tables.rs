//! Arrays of labels that are preset and never changed, so that a subscript tells the label.

use std::collections::{BTreeMap, HashMap};

use super::effects::Effects;
use crate::ir::{Const, Exit, Expr, LabelId, Place, Program, Role, VarId, Variable};
use crate::options::Storage;

/// The labels of one array, by their subscripts.
pub type Table = BTreeMap<i64, LabelId>;

/// All such arrays of a program.
pub struct Tables(HashMap<VarId, Table>);

impl Tables {
    /// In core there are none, as a neighbour's subscript can reach any word.
    pub fn of(program: &Program, effects: &Effects, storage: Storage) -> Tables {
        let steady = |&(id, variable): &(VarId, &Variable)| {
            matches!(variable.role, Role::Static { area, .. } if !program.areas[area].overlaid)
                && storage == Storage::Plain
                && !effects.written.contains(id)
        };
        let tables = program.variables.iter_enumerated().filter(steady);
        Tables(tables.filter_map(|(id, variable)| Some((id, labels(variable)?))).collect())
    }

    /// The subscript and the table, if `label` is an element of one.
    pub fn chosen<'a>(&self, label: &'a Expr) -> Option<(&'a Expr, &Table)> {
        let Expr::Load(Place { variable, index: Some(subscript) }) = label else { return None };
        let table = self.0.get(variable).filter(|_| !matches!(**subscript, Expr::Call(_)))?;
        Some((subscript, table))
    }

    /// Makes each jump with a constant subscript a jump to that label.
    pub fn fold_jumps(&self, program: &mut Program) {
        for block in program.routines.iter_mut().flat_map(|routine| &mut routine.blocks) {
            if let Exit::Jump(label) = &mut block.exit
                && let Some((Expr::Const(Const::Int(index)), table)) = self.chosen(label)
                && let Some(&known) = table.get(index)
            {
                *label = Const::Label(known).into();
            }
        }
    }
}

fn labels(variable: &Variable) -> Option<Table> {
    let mut table = Table::new();
    for preset in &variable.presets {
        for (index, value) in (i64::from(preset.first)..).zip(&preset.values) {
            let Const::Label(label) = value else { return None };
            table.insert(index, *label);
        }
    }
    (!table.is_empty()).then_some(table)
}
