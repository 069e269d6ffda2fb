//! Lays out storage: COMMON blocks, EQUIVALENCE groups, and variables that stand alone.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::Version;
use super::ast::{Expr, Kind, Name};
use super::slip::{Fallible, counted, reported, slip};
use super::symbols::{Class, Symbol, Symbols};
use crate::diagnostic::Findings;
use crate::front::overlay::Overlay;
use crate::ir::{Area, AreaId, Program, Role, Type, VarId};
use crate::limits::{ARRAY_LENGTH, CORE_WORDS};
use crate::source::Span;

/// The area of each COMMON block. Blank COMMON has an empty name.
pub type Commons = HashMap<String, AreaId>;

/// Variables that share an area, each with the distance of its first word from the area's.
type Members = Vec<(usize, i64)>;

/// Gives a variable to each array, dummy and overlaid scalar of a unit.
pub fn allocate(
    symbols: &mut Symbols,
    commons: &mut Commons,
    program: &mut Program,
    findings: &mut Findings,
) {
    let checked =
        symbols.all.iter().map(|symbol| reported(check_bounds(symbol, symbols), findings));
    if checked.filter(Option::is_none).count() > 0 {
        return;
    }
    let Some(Sharing { blocks, groups }) = reported(Sharing::of(symbols), findings) else { return };
    let blocks = blocks.into_iter().map(|(name, members)| (Some(name), members));
    for (name, members) in blocks.chain(groups.into_iter().map(|members| (None, members))) {
        let size =
            members.iter().map(|&(id, offset)| offset + words(symbols, id)).max().unwrap_or(0);
        if size as u64 > CORE_WORDS {
            let Symbol { name, span, .. } = &symbols[members[0].0];
            findings
                .error(*span, format!("the storage of {name} has more than {CORE_WORDS} words"));
            continue;
        }
        let mut new =
            || program.areas.push(Area { size: 0, overlaid: true, at_top: name == Some("") });
        let area = name.map(|name| *commons.entry(name.into()).or_insert_with(&mut new));
        let area = area.unwrap_or_else(new);
        program.areas[area].size = program.areas[area].size.max(size as u32);
        for (id, offset) in members {
            let variable =
                create(symbols, id, Role::Static { area, offset: offset as u32 }, program);
            program.variables[variable].length = length(&symbols[id]);
        }
    }
    for id in 0..symbols.all.len() {
        if symbols[id].is_dummy || !symbols[id].bounds.is_empty() {
            variable(symbols, id, program);
        }
    }
}

/// The variable of a symbol. One that stands alone gets it when it is first wanted.
pub fn variable(symbols: &mut Symbols, id: usize, program: &mut Program) -> VarId {
    let symbol = &symbols[id];
    if let Some(variable) = symbol.variable {
        return variable;
    } else if symbol.is_dummy {
        return create(symbols, id, Role::Parameter, program);
    }
    let scope = &symbols.unit.bodies[symbol.body].heading.name.text;
    let name = if matches!(symbol.class, Class::Result) { "result".into() } else { title(symbol) };
    let variable = program.plain(scope, &name, symbols.mode(id).ty(), length(symbol));
    *symbols[id].variable.insert(variable)
}

fn create(symbols: &mut Symbols, id: usize, role: Role, program: &mut Program) -> VarId {
    let symbol = &symbols[id];
    let scope = &symbols.unit.bodies[symbol.body].heading.name.text;
    let ty = if symbol.class.has_storage() { symbols.mode(id).ty() } else { Type::Function };
    let variable = program.variable(scope, &title(symbol), ty, role);
    *symbols[id].variable.insert(variable)
}

/// What a fault calls a variable.
pub fn title(symbol: &Symbol) -> String {
    if symbol.is_dummy { symbol.name.clone() } else { declarator(symbol).replace('(', " (") }
}

/// A name with its dimensions, as in `A(3,4)`.
pub fn declarator(symbol: &Symbol) -> String {
    let bounds: Vec<String> = constant_bounds(symbol).map(|bound| bound.to_string()).collect();
    if bounds.is_empty() {
        return symbol.name.clone();
    }
    format!("{}({})", symbol.name, bounds.join(","))
}

fn constant_bounds<'a>(symbol: &Symbol<'a>) -> impl Iterator<Item = i64> + use<'a> {
    symbol.bounds.iter().filter_map(Expr::constant)
}

/// The number of elements in an array that is not a dummy.
pub fn length(symbol: &Symbol) -> Option<u32> {
    constant_bounds(symbol).reduce(i64::saturating_mul).map(|it| it.try_into().unwrap_or(u32::MAX))
}

pub fn words(symbols: &Symbols, id: usize) -> i64 {
    i64::from(length(&symbols[id]).unwrap_or(1)) * i64::from(symbols.mode(id).ty().words())
}

fn check_bounds(symbol: &Symbol, symbols: &Symbols) -> Fallible {
    let name = &symbol.name;
    for bound in symbol.bounds {
        match bound.constant() {
            Some(1..) => {}
            Some(_) => return slip(bound.span, format!("a dimension of {name} is less than 1")),
            None if symbol.is_dummy
                && symbols.version == Version::Five
                && bound.name().is_some() => {}
            None if symbol.is_dummy && symbols.version == Version::Five => {
                return slip(bound.span, "a dimension is a constant or a variable");
            }
            None => {
                let message = "only a dummy array of FORTRAN V can have a dimension that varies";
                return slip(bound.span, format!("{name} needs constant dimensions: {message}"));
            }
        }
    }
    // A subscript is an integer of the machine's.
    let most = if symbols.version == Version::Two { (1 << 17) - 1 } else { ARRAY_LENGTH };
    if length(symbol).is_some_and(|length| u64::from(length) > most) {
        return slip(symbol.span, format!("{name} has more than {most} elements"));
    }
    Ok(())
}

/// The place in its array of an element with constant subscripts. One subscript counts through
/// the whole array.
pub fn position(symbol: &Symbol, subscripts: &[i64], span: Span) -> Fallible<i64> {
    if subscripts.len() > 1 && subscripts.len() != symbol.bounds.len() {
        let wanted = counted(symbol.bounds.len(), "subscript");
        return slip(span, format!("{} takes {wanted}", symbol.name));
    }
    let (mut position, mut stride) = (0_i64, 1);
    for (subscript, bound) in subscripts.iter().zip(constant_bounds(symbol).chain([1])) {
        position = position.saturating_add((subscript - 1).saturating_mul(stride));
        stride *= bound;
    }
    if position.unsigned_abs() > ARRAY_LENGTH {
        return slip(span, format!("this element lies far outside {}", title(symbol)));
    }
    Ok(position)
}

/// The variables of one unit that share storage.
pub struct Sharing<'a> {
    pub blocks: IndexMap<&'a str, Members>,
    /// The EQUIVALENCE groups outside COMMON.
    pub groups: Vec<Members>,
}

impl<'a> Sharing<'a> {
    pub fn of(symbols: &mut Symbols<'a>) -> Fallible<Sharing<'a>> {
        let (mut listed, mut joins) = (Vec::new(), Vec::new());
        for (body, statements) in symbols.unit.bodies.iter().map(|it| &it.statements).enumerate() {
            for statement in statements {
                if let Kind::Common(members) = &statement.kind {
                    for (block, member) in members {
                        let Name { text, span } = &member.name;
                        listed.push((&**block, storable(symbols, body, text, *span)?, *span));
                    }
                } else if let Kind::Equivalence(lists) = &statement.kind {
                    for list in lists {
                        let words = list.iter().map(|it| Ok((word(symbols, body, it)?, it.span)));
                        joins.push(words.collect::<Fallible<Vec<_>>>()?);
                    }
                }
            }
        }
        let mut overlay = Overlay::new(symbols.all.len());
        for pair in joins.iter().flat_map(|list| list.windows(2)) {
            if !overlay.join(pair[0].0, pair[1].0) {
                let name = &symbols[pair[1].0.0].name;
                return slip(pair[1].1, format!("another EQUIVALENCE puts {name} elsewhere"));
            }
        }
        let mut layout = Layout { symbols, overlay, placed: HashMap::new() };
        let joined: Vec<usize> = joins.iter().flatten().map(|&((id, _), _)| id).collect();
        let blocks = layout.blocks(&listed, &joined)?;
        let groups = joined.iter().filter_map(|&id| layout.group(id, None, 0)).collect();
        Ok(Sharing { blocks, groups })
    }
}

struct Layout<'s, 'a> {
    symbols: &'s Symbols<'a>,
    overlay: Overlay,
    /// The block of each variable that has its place, and that place.
    placed: HashMap<usize, (Option<&'a str>, i64)>,
}

impl<'a> Layout<'_, 'a> {
    fn blocks(
        &mut self,
        listed: &[(&'a str, usize, Span)],
        joined: &[usize],
    ) -> Fallible<IndexMap<&'a str, Members>> {
        let (mut blocks, mut ends) = (IndexMap::<&str, Members>::new(), HashMap::new());
        let symbols = self.symbols;
        // FORTRAN II puts the groups that touch COMMON first, in the order of the EQUIVALENCEs.
        if symbols.version == Version::Two {
            let common: HashSet<usize> = listed.iter().map(|&(_, id, _)| id).collect();
            for &id in joined {
                if !self.placed.contains_key(&id)
                    && self.overlay.group(id).any(|it| common.contains(&it.0))
                {
                    let end = ends.entry("").or_insert(0);
                    let members = self.group(id, Some(""), *end).unwrap_or_default();
                    *end = members
                        .iter()
                        .map(|&(id, at)| at + words(symbols, id))
                        .max()
                        .unwrap_or(*end);
                    blocks.entry("").or_default().extend(members);
                }
            }
        }
        let mut seen = HashSet::new();
        for &(block, id, span) in listed {
            let (name, end) = (&symbols[id].name, ends.entry(block).or_insert(0));
            match self.placed.get(&id) {
                _ if !seen.insert(id) => return slip(span, format!("{name} is in COMMON already")),
                Some(_) if symbols.version == Version::Two => continue,
                Some(&place) if place == (Some(block), *end) => {}
                Some(_) => {
                    return slip(span, format!("an EQUIVALENCE puts {name} elsewhere in COMMON"));
                }
                None => {
                    let start = *end + self.overlay.group(id).map(|it| it.1).min().unwrap_or(0);
                    if start < 0 {
                        let message = "makes COMMON reach back before its first word";
                        return slip(span, format!("the EQUIVALENCE of {name} {message}"));
                    }
                    let members = self.group(id, Some(block), start);
                    blocks.entry(block).or_default().extend(members.into_iter().flatten());
                }
            }
            *end += words(symbols, id);
        }
        Ok(blocks)
    }

    /// Places a variable's group from the word `start` on, unless it has its place.
    fn group(&mut self, id: usize, block: Option<&'a str>, start: i64) -> Option<Members> {
        if self.placed.contains_key(&id) {
            return None;
        }
        let lowest = self.overlay.group(id).map(|(_, distance)| distance).min()?;
        let members: Members =
            self.overlay.group(id).map(|(id, it)| (id, start + it - lowest)).collect();
        self.placed.extend(members.iter().map(|&(id, offset)| (id, (block, offset))));
        Some(members)
    }
}

/// The symbol for a name that must have storage of the unit's own.
pub fn storable(symbols: &mut Symbols, body: usize, name: &str, span: Span) -> Fallible<usize> {
    let id = symbols.meet(body, name, span);
    match &symbols[id] {
        Symbol { is_dummy: true, .. } => {
            slip(span, format!("{name} is a dummy, so its storage is the caller's"))
        }
        Symbol { class, .. } if !class.has_storage() => {
            slip(span, format!("{name} is {}, and has no storage", class.noun()))
        }
        _ => Ok(id),
    }
}

/// The variable that an EQUIVALENCE names, and the word of it that is meant.
fn word(symbols: &mut Symbols, body: usize, element: &Expr) -> Fallible<(usize, i64)> {
    let Some((name, subscripts)) = element.reference() else {
        return slip(element.span, "a variable should come here");
    };
    let id = storable(symbols, body, name, element.span)?;
    let Some(subscripts) = subscripts.iter().map(Expr::constant).collect::<Option<Vec<_>>>() else {
        return slip(element.span, "the subscripts in an EQUIVALENCE are constants");
    };
    let width = i64::from(symbols.mode(id).ty().words());
    Ok((id, position(&symbols[id], &subscripts, element.span)? * width))
}
