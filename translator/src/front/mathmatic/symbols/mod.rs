//! The storage of a problem's variables.
//!
//! Most are plain. Those of a lettered area overlay one another if the area has several users. A
//! COMPUTER section that rewrites itself lies in one area, the [`Memory`], with all that it can
//! address. Every array has an unused element 0, so that its subscripts are the source's.

mod plan;

use std::collections::HashMap;

use relict_runtime::mathmatic::{FIRST_ADDRESS, FIRST_EXIT};

use super::ast::{self, Address, Base, Body, Name, Problem};
use super::library;
use crate::diagnostic::Findings;
use crate::ir::{Area, AreaId, Expr, Place, Preset, Program, Role, Type, VarId};
use plan::{Declared, Key, Plan};

#[derive(Debug, Default)]
pub struct Symbols {
    variables: HashMap<Key, (VarId, Vec<u32>)>,
    /// Each area that a section addresses, as an array, and its size.
    areas: HashMap<char, (VarId, u32)>,
    directory: Vec<VarId>,
    pub memory: Option<Memory>,
}

#[derive(Debug)]
pub struct Memory {
    /// All of it, from the runtime's first address.
    pub view: VarId,
    area: AreaId,
    /// For each section that it holds, the address of the first ST word. The code follows those.
    pub sections: HashMap<usize, i64>,
}

/// A position in an overlaid area, in values.
type Cell = (AreaId, u32);

impl Symbols {
    /// `rewriting` are the positions of the sections that rewrite themselves.
    pub fn new(
        problem: &Problem,
        rewriting: &[usize],
        program: &mut Program,
        findings: &mut Findings,
    ) -> Symbols {
        let plan = Plan::new(problem, findings);
        let mut layout = Layout { plan: &plan, program, starts: HashMap::new(), entries: None };
        let memory = (!rewriting.is_empty()).then(|| layout.memory(problem, rewriting));
        if let Some(memory) = &memory
            && address(layout.program.areas[memory.area].size) > FIRST_EXIT
        {
            let span = problem.sections[rewriting[0]].header.span;
            findings.error(span, "the COMPUTER sections do not fit into four-digit addresses");
        }
        layout.overlays();

        let mut symbols = Symbols { memory, ..Symbols::default() };
        for (key, declared) in &plan.variables {
            let variable = layout.variable(key, declared, problem);
            symbols.variables.insert(key.clone(), (variable, declared.shape.clone()));
        }
        for (&letter, &size) in plan.areas.iter().filter(|(at, _)| plan.addressed.contains(at)) {
            let sole = layout.sole_array(letter).map(|key| symbols.variables[key].0);
            symbols.areas.insert(letter, (sole.unwrap_or_else(|| layout.view(letter, size)), size));
        }
        for (position, entry) in (0..).zip(&problem.directory) {
            symbols.directory.extend(match entry {
                ast::Expr::Variable(variable) => symbols.simple(&variable.name),
                ast::Expr::Number(value) => Some(layout.constant(position, *value)),
                _ => None,
            });
        }
        symbols
    }

    pub fn simple(&self, name: &Name) -> Option<VarId> {
        self.variables.get(&Key::Simple(name.text.clone())).map(|&(variable, _)| variable)
    }

    pub fn array(&self, name: &Name) -> Option<(VarId, &[u32])> {
        self.variables
            .get(&Key::Array(name.text.clone()))
            .map(|(array, shape)| (*array, &shape[..]))
    }

    /// The array that stands for a storage area, provided that it has the word `address`.
    pub fn area(&self, address: Address) -> Result<VarId, String> {
        let Base::Storage(letter) = address.base else {
            return Err("this must be an address in a storage area".into());
        };
        match self.areas.get(&letter) {
            Some(&(array, size)) if address.word < 2 * size => Ok(array),
            Some((_, size)) => Err(format!(
                "this reaches word {} of STORAGE {letter}, which has only {} words",
                address.word,
                2 * size
            )),
            None => Err(format!("no sentence has a STORAGE {letter}")),
        }
    }

    /// The value of which a DIRECTORY or storage address names a word.
    pub fn value(&self, address: Address) -> Result<Place, String> {
        let position = address.word / 2;
        if address.base != Base::Directory {
            return Ok(Place::element(self.area(address)?, Expr::int(i64::from(position) + 1)));
        }
        let entry = self.directory.get(position as usize).map(|&variable| variable.into());
        entry.ok_or_else(|| format!("the DIRECTORY has no entry W{:02}", position + 1))
    }

    /// Where in the memory a DIRECTORY or storage address lies.
    pub fn locate(&self, word: Address, program: &Program) -> Result<i64, String> {
        let place = self.value(word)?;
        let Role::Static { offset, .. } = program.variables[place.variable].role else {
            return Err("this word has no address".into());
        };
        let within = if place.index.is_some() { word.word + 2 } else { word.word % 2 };
        Ok(address(offset) + i64::from(within))
    }
}

fn address(cell: u32) -> i64 {
    FIRST_ADDRESS + 2 * i64::from(cell)
}

struct Layout<'a> {
    plan: &'a Plan,
    program: &'a mut Program,
    /// Where each lettered area that is overlaid begins.
    starts: HashMap<char, Cell>,
    /// Where the DIRECTORY begins, if it lies in the memory.
    entries: Option<Cell>,
}

impl<'a> Layout<'a> {
    fn memory(&mut self, problem: &Problem, rewriting: &[usize]) -> Memory {
        let area = self.overlaid();
        self.entries = Some(self.extend(area, problem.directory.len() as u32));
        let listed = self.plan.variables.iter().filter(|(key, _)| entry(problem, key).is_some());
        let homes = listed.filter_map(|(_, declared)| declared.home).map(|(letter, _)| letter);
        let addressed = rewriting.iter().flat_map(|&at| problem.sections[at].letters.clone());
        let letters: Vec<char> = homes.chain(addressed).collect();
        for (&letter, &size) in self.plan.areas.iter().filter(|(at, _)| letters.contains(at)) {
            let start = self.extend(area, size);
            self.starts.insert(letter, start);
        }
        let mut sections = HashMap::new();
        for &position in rewriting {
            if let Body::Computer(code) = &problem.sections[position].body {
                // The word after the code stays free, as control leaves by reaching it.
                let words = code.private + code.words.len() as u32 + 1;
                sections.insert(position, address(self.extend(area, words.div_ceil(2)).1));
            }
        }
        let size = self.program.areas[area].size;
        Memory { view: self.make("MEMORY", Some((area, 1)), Some(size - 1)), area, sections }
    }

    /// Gives an overlaid area to each lettered one that needs it and is not in the memory.
    fn overlays(&mut self) {
        for (&letter, &size) in &self.plan.areas {
            let residents: Vec<&Declared> = self.residents(letter).map(|(_, it)| it).collect();
            let mut offsets: Vec<_> = residents.iter().map(|resident| resident.home).collect();
            offsets.sort();
            let shared = offsets.windows(2).any(|pair| pair[0] == pair[1])
                || (residents.len() > 1 && residents.iter().any(|it| !it.shape.is_empty()));
            let viewed = self.plan.addressed.contains(&letter)
                && !residents.is_empty()
                && self.sole_array(letter).is_none();
            if (shared || viewed) && !self.starts.contains_key(&letter) {
                let area = self.overlaid();
                let start = self.extend(area, size);
                self.starts.insert(letter, start);
            }
        }
    }

    /// The array that is the whole of an area, if one is.
    fn sole_array(&self, letter: char) -> Option<&'a Key> {
        match self.residents(letter).collect::<Vec<_>>()[..] {
            [(key @ Key::Array(_), array)] if array.count == self.plan.areas[&letter] => Some(key),
            _ => None,
        }
    }

    fn residents(&self, letter: char) -> impl Iterator<Item = (&'a Key, &'a Declared)> + use<'a> {
        self.plan.variables.iter().filter(move |(_, it)| it.home.is_some_and(|at| at.0 == letter))
    }

    fn variable(&mut self, key: &Key, declared: &Declared, problem: &Problem) -> VarId {
        let cell = match declared.home {
            Some((letter, offset)) => beyond(self.starts.get(&letter).copied(), offset),
            None => entry(problem, key).and_then(|position| beyond(self.entries, position)),
        };
        match key {
            Key::Simple(name) => self.make(name, cell, None),
            Key::Array(name) => self.make(name, cell, Some(declared.count)),
        }
    }

    fn view(&mut self, letter: char, size: u32) -> VarId {
        self.make(&format!("STORAGE {letter}"), self.starts.get(&letter).copied(), Some(size))
    }

    /// A section can change a constant of the DIRECTORY.
    fn constant(&mut self, position: u32, value: relict_runtime::machine::univac2::Real) -> VarId {
        let name = format!("W{:02}", position + 1);
        let constant = match beyond(self.entries, position) {
            None => self.program.variable("DIRECTORY", &name, Type::Real, Role::Literal),
            cell => self.make(&name, cell, None),
        };
        let preset = Preset { first: 0, values: vec![library::real(value)] };
        self.program.variables[constant].presets.push(preset);
        constant
    }

    /// A simple variable at `cell`, or an array of `count` values whose element 1 is there.
    fn make(&mut self, name: &str, cell: Option<Cell>, count: Option<u32>) -> VarId {
        let length = count.map(|count| count + 1);
        let Some((area, offset)) = cell else {
            return self.program.plain("", name, Type::Real, length);
        };
        let role = Role::Static { area, offset: offset - u32::from(count.is_some()) };
        let variable = self.program.variable("", name, Type::Real, role);
        self.program.variables[variable].length = length;
        variable
    }

    /// A new area, with room for the element 0 of an array at its start.
    fn overlaid(&mut self) -> AreaId {
        self.program.areas.push(Area { size: 1, overlaid: true, at_top: false })
    }

    fn extend(&mut self, area: AreaId, values: u32) -> Cell {
        self.program.areas[area].size += values;
        (area, self.program.areas[area].size - values)
    }
}

fn beyond(start: Option<Cell>, values: u32) -> Option<Cell> {
    start.map(|(area, offset)| (area, offset + values))
}

/// The position of a variable in the DIRECTORY.
fn entry(problem: &Problem, key: &Key) -> Option<u32> {
    let Key::Simple(name) = key else { return None };
    let names =
        |entry: &ast::Expr| matches!(entry, ast::Expr::Variable(it) if it.name.text == *name);
    problem.directory.iter().position(names).map(|position| position as u32)
}
