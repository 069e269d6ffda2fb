//! The input of a NAMELIST: `$GROUP A=1.5, B(2)=3, C=2*0.,4. $END`, from column 2 of its cards.

use super::units::{Channel, Units};
use super::{Attempt, System, Trouble, fields, free};
use crate::fortran::system::Kind;

/// The assignments on a group's cards that no member has taken yet.
#[derive(Debug)]
pub(super) struct Group {
    name: String,
    assignments: Vec<Assignment>,
}

#[derive(Debug)]
struct Assignment {
    /// A name, perhaps with subscripts.
    target: String,
    /// Each with the card that it is on.
    values: Vec<(String, String)>,
    place: String,
}

/// Cuts cards into the pieces between commas.
#[derive(Default)]
struct Cutter {
    piece: String,
    depth: usize,
    quoted: bool,
    /// The characters that are left of an H constant.
    counted: usize,
}

impl Group {
    /// Passes over cards until the group begins, and reads it to its end.
    pub fn read(name: &str, channel: Channel, units: &mut Units<'_>) -> Attempt<Group> {
        let mut group = Group { name: name.into(), assignments: Vec::new() };
        let (mut cutter, mut has_begun) = (Cutter::default(), false);
        loop {
            let line = units.read_unnumbered(channel)?;
            let text = String::from_utf8_lossy(&line.text);
            let rest = if has_begun { Some(&*text) } else { after_heading(&text, name) };
            let Some(rest) = rest else { continue };
            has_begun = true;
            for character in rest.chars().chain(['\n']) {
                let Some(piece) = cutter.take(character) else { continue };
                group.add(piece, character, &line.place)?;
                if matches!(character, '$' | '&') {
                    return Ok(group);
                }
            }
        }
    }

    /// The elements that the cards give for a member, each with its subscript.
    pub fn values(
        &mut self,
        declared: &str,
        kind: Kind,
        system: &System,
    ) -> Attempt<Vec<(i64, [u64; 2])>> {
        let (name, bounds) = reference(declared).unwrap_or_default();
        let length: i64 = bounds.iter().product();
        let is_own = |it: &mut Assignment| it.target.split('(').next() == Some(name);
        let mut elements = Vec::new();
        for Assignment { target, values, place } in self.assignments.extract_if(.., is_own) {
            let outside =
                || Trouble::Illegal(format!("{place} gives {target} more than {declared} holds"));
            let subscripts = reference(&target).ok_or_else(outside)?.1;
            let mut index = position(&subscripts, &bounds).ok_or_else(outside)?;
            for (text, place) in &values {
                let repeated =
                    text.split_once('*').and_then(|(n, v)| Some((n.parse::<u32>().ok()?, v)));
                let (count, text) = repeated.unwrap_or((1, text));
                let (bits, end) = (constant(text, kind, system, place)?, index + i64::from(count));
                if end > length {
                    return Err(outside());
                }
                elements.extend((index..end).map(|index| (index, bits)));
                index = end;
            }
        }
        Ok(elements)
    }

    pub fn end(&self) -> Attempt {
        let Some(Assignment { target, place, .. }) = self.assignments.first() else {
            return Ok(());
        };
        Err(Trouble::Illegal(format!(
            "{place} names {target}, which is not in NAMELIST {}",
            self.name
        )))
    }

    fn add(&mut self, piece: String, ended_by: char, place: &str) -> Attempt {
        let place = place.to_owned();
        match self.assignments.last_mut() {
            _ if ended_by == '=' => {
                self.assignments.push(Assignment { target: piece, values: Vec::new(), place });
            }
            _ if piece.is_empty() => {}
            Some(last) => last.values.push((piece, place)),
            None => return Err(Trouble::Illegal(format!("{place} has {piece:?} before any name"))),
        }
        Ok(())
    }
}

impl Cutter {
    /// Gives the piece that `character` ends, if it ends one.
    fn take(&mut self, character: char) -> Option<String> {
        if character != '\n' && (self.counted > 0 || (self.quoted && character != '\'')) {
            self.counted = self.counted.saturating_sub(1);
            self.piece.push(character);
            return None;
        }
        match character {
            '$' | '&' => return Some(std::mem::take(&mut self.piece)),
            ',' | '=' | '\n' if self.depth == 0 && !self.quoted => {
                self.counted = 0;
                return Some(std::mem::take(&mut self.piece));
            }
            ' ' | '\n' => return None,
            '(' => self.depth += 1,
            ')' => self.depth = self.depth.saturating_sub(1),
            '\'' => self.quoted = !self.quoted,
            'H' => {
                self.counted =
                    self.piece.rsplit('*').next().and_then(|n| n.parse().ok()).unwrap_or(0)
            }
            _ => {}
        }
        self.piece.push(character);
        None
    }
}

fn after_heading<'t>(card: &'t str, name: &str) -> Option<&'t str> {
    let rest = card.trim_start().strip_prefix(['$', '&'])?.strip_prefix(name)?;
    (!rest.starts_with(|next: char| next.is_ascii_alphanumeric())).then_some(rest)
}

/// The name and the numbers in `A(2,3)`.
fn reference(text: &str) -> Option<(&str, Vec<i64>)> {
    let Some((name, numbers)) = text.split_once('(') else { return Some((text, Vec::new())) };
    let numbers =
        numbers.strip_suffix(')')?.split(',').map(|it| it.parse::<i32>().ok().map(i64::from));
    Some((name, numbers.collect::<Option<_>>()?))
}

/// One subscript counts through the whole array.
fn position(subscripts: &[i64], bounds: &[i64]) -> Option<i64> {
    match subscripts {
        [] => Some(0),
        [only] => (*only > 0).then_some(only - 1),
        _ if subscripts.len() != bounds.len() => None,
        _ => subscripts.iter().zip(bounds).rev().try_fold(0, |index, (subscript, &bound)| {
            (1..=bound).contains(subscript).then_some(index * bound + subscript - 1)
        }),
    }
}

fn constant(text: &str, kind: Kind, system: &System, place: &str) -> Attempt<[u64; 2]> {
    let quoted = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let counted = text.split_once('H').filter(|(count, _)| count.parse::<u32>().is_ok());
    let characters = quoted.or(counted.map(|(_, characters)| characters));
    let fitting =
        characters.filter(|it| it.len() <= kind.words() * crate::fortran::system::PER_WORD);
    if let Some(bits) = fitting.and_then(|it| fields::packed(it.as_bytes(), system)) {
        return Ok(bits);
    }
    if kind != Kind::Complex {
        return free::value(text.as_bytes(), kind, system, place);
    }
    let pair = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once(','));
    let (real, imaginary) = pair.unwrap_or((text, "0"));
    let part = |text: &str| free::value(text.as_bytes(), Kind::Real, system, place);
    Ok([part(real)?[0], part(imaginary)?[0]])
}
