//! The second back end: the IR as code for the IBM 7090.
//!
//! The IR has the old machine's meaning, so it is compiled almost as it stands. [`routine`], [`expr`]
//! and [`call`] write symbolic cards into a [`Deck`], [`storage`] gives variables their words, and
//! the assembler makes an [`Image`] of the cards. A builtin is found by its name in the [`library`],
//! most of which is a second IR program that is compiled in the same way. A routine is compiled
//! only when something calls it.

mod call;
mod deck;
mod expr;
mod image;
pub mod library;
mod link;
mod operations;
mod place;
mod registers;
mod routine;
mod simh;
mod storage;

use std::collections::{HashMap, HashSet, VecDeque};

pub use image::{DriveTable, Image};
pub use simh::Typescript;

use crate::analysis::{self, Effects};
use crate::diagnostic::Findings;
use crate::ir::{AreaId, Callee, Event, LabelId, Program, RoutineId, VarId};
use crate::options::Storage;
use crate::source::Source;
use deck::Deck;

/// A program with the sources that its spans refer to.
pub struct Unit {
    program: Program,
    effects: Effects,
    sources: Vec<Source>,
}

/// Which of the two units something belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    User,
    Library,
}

/// The state of one compilation. Its maps give the symbols of what has been placed so far.
struct Compiler<'a> {
    user: &'a Unit,
    library: &'a Unit,
    storage: Storage,
    /// The names of the builtins that the user's program calls.
    used: HashSet<&'static str>,
    deck: Deck,
    areas: HashMap<(Side, AreaId), String>,
    variables: HashMap<(Side, VarId), String>,
    routines: HashMap<(Side, RoutineId), String>,
    landings: HashMap<LabelId, String>,
    /// The routines that have been called, but not compiled.
    pending: VecDeque<(Side, RoutineId)>,
    findings: &'a mut Findings,
}

impl Unit {
    pub fn new(mut program: Program, sources: Vec<Source>) -> Unit {
        let effects = analysis::simplify(&mut program);
        Unit { program, effects, sources }
    }

    pub fn sources(&self) -> &[Source] {
        &self.sources
    }
}

/// Compiles a complete program, and links it with what it needs of the library.
pub fn compile(
    user: &Unit,
    library: &Unit,
    storage: Storage,
    findings: &mut Findings,
) -> Option<Image> {
    let mut used = HashSet::new();
    for routine in &user.program.routines {
        routine.walk(&mut |event| {
            if let Event::Call(call) = event
                && let Callee::Builtin(builtin) = call.callee
            {
                used.insert(builtin.name);
            }
        });
    }
    let compiler = Compiler {
        user,
        library,
        storage,
        used,
        deck: Deck::default(),
        areas: HashMap::new(),
        variables: HashMap::new(),
        routines: HashMap::new(),
        landings: HashMap::new(),
        pending: VecDeque::new(),
        findings,
    };
    compiler.link()
}

impl<'a> Compiler<'a> {
    fn unit(&self, side: Side) -> &'a Unit {
        match side {
            Side::User => self.user,
            Side::Library => self.library,
        }
    }

    /// The symbol of a routine, which will be compiled in its turn.
    fn routine(&mut self, side: Side, id: RoutineId) -> String {
        let name = &self.unit(side).program.routines[id].name;
        let symbol = self.routines.entry((side, id)).or_insert_with(|| {
            self.pending.push_back((side, id));
            self.deck.symbol(name)
        });
        symbol.clone()
    }

    /// The routine of the library's own program that has this name.
    fn library_routine(&self, name: &str) -> Option<RoutineId> {
        let mut routines = self.library.program.routines.iter();
        let found = routines.position(|it| !it.missing && it.name.trim_end_matches('.') == name);
        found.map(RoutineId::new)
    }
}
