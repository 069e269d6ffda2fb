//! From a format's characters to its terms.

use super::{Field, Format, GREATEST_COUNT, Letters, Number, Syntax, Term};

const DEEPEST_GROUP: usize = 100;
const ONCE: Number = Number::Fixed(1);

/// The rest of a sentence that begins with the format.
type Parsed<T = ()> = Result<T, String>;

impl Format {
    /// Parses the ASCII `characters`, taking hardly more of them than the format has.
    pub(crate) fn parse(characters: impl Iterator<Item = u8>, syntax: Syntax) -> Format {
        let format = Format {
            text: Vec::with_capacity(64),
            terms: Vec::with_capacity(8),
            ..Format::default()
        };
        let mut parser =
            Parser { characters, syntax, format, position: 0, groups: Vec::new(), scale: None };
        let last = parser.terms().map_or_else(Term::Bad, |()| Term::End);
        let Parser { mut format, groups, .. } = parser;
        for group in groups {
            format.terms[group.open].1 = Term::Open(format.terms.len());
        }
        format.terms.push((ONCE, last));
        format
    }
}

struct Parser<I> {
    characters: I,
    syntax: Syntax,
    format: Format,
    position: usize,
    groups: Vec<Group>,
    /// A scale factor that waits for its field or group.
    scale: Option<Number>,
}

/// A group whose end has not been met.
struct Group {
    open: usize,
    scale: Option<Number>,
}

impl<I: Iterator<Item = u8>> Parser<I> {
    fn terms(&mut self) -> Parsed {
        self.format.is_bracketed = self.peek() == Some(b'(');
        if self.syntax.is_fortran && !self.format.is_bracketed {
            return Err("does not begin with a (".into());
        }
        loop {
            if !self.syntax.is_fortran && self.take(b'*') {
                return if self.groups.is_empty() { Ok(()) } else { Err("lacks a )".into()) };
            } else if self.take(b')') {
                if self.close()? {
                    return Ok(());
                }
            } else if !self.take(b',') {
                self.term()?;
            }
        }
    }

    /// Ends a group, and says whether that ends the format.
    fn close(&mut self) -> Parsed<bool> {
        let group = self.groups.pop().ok_or("has a ) without a (")?;
        self.format.terms.push((ONCE, Term::Close));
        self.format.terms[group.open].1 = Term::Open(self.format.terms.len());
        if group.open == 0 && self.format.is_bracketed {
            self.format.is_bracketed =
                self.syntax.is_fortran || !matches!(self.peek(), Some(b',' | b'/'));
            if self.format.is_bracketed {
                self.unwrap_whole();
                return Ok(true);
            }
        }
        if self.groups.len() == usize::from(self.format.is_bracketed) {
            self.format.restart = group.open;
        }
        Ok(false)
    }

    /// The parentheses round a whole format are not a group: a restart may land inside them.
    fn unwrap_whole(&mut self) {
        self.format.terms.pop();
        self.format.terms[0] = (Number::Fixed(0), Term::NextRecord);
    }

    fn term(&mut self) -> Parsed {
        let mut modifiers = Letters::default();
        let mut count = None;
        let is_fortran = self.syntax.is_fortran;
        let letter = loop {
            if count.is_none() {
                count = self.signed_number()?;
            }
            let letter =
                self.peek().ok_or(if is_fortran { "lacks a )" } else { "has no * at its end" })?;
            self.position += 1;
            if !self.syntax.modifiers.contains(&letter) {
                break letter;
            }
            modifiers.add(letter);
        };
        let term = match letter {
            _ if self.syntax.fields.contains(&letter) => self.field(letter, modifiers)?,
            _ if modifiers != Letters::default() => return Err(self.misplaced(letter)),
            b'P' if is_fortran && let Some(Number::Fixed(scale)) = count.take() => {
                Term::Scale(scale)
            }
            b'\'' | b'"' if is_fortran => self.quoted(letter)?,
            b'P' if count.is_some() => {
                self.scale = count;
                return Ok(());
            }
            b'H' => self.text(count.take())?,
            b'S' if !is_fortran => Term::Skip(self.width(letter)?),
            b'X' => Term::Skip(count.take().unwrap_or(ONCE)),
            b'T' => Term::Column(self.width(letter)?),
            b'/' => Term::NextRecord,
            b'(' => self.open()?,
            _ => return Err(self.misplaced(letter)),
        };
        self.format.terms.push((count.unwrap_or(ONCE), term));
        Ok(())
    }

    fn field(&mut self, letter: u8, modifiers: Letters) -> Parsed<Term> {
        let width = self.width(letter)?;
        let decimals = if self.take(b'.') { self.number()? } else { None };
        let decimals = decimals.unwrap_or(Number::Fixed(0));
        Ok(Term::Field(Field { letter, modifiers, width, decimals, scale: self.take_scale() }))
    }

    fn text(&mut self, count: Option<Number>) -> Parsed<Term> {
        let Some(Number::Fixed(length @ 0..)) = count else {
            return Err(format!("has no count before the H at character {}", self.position));
        };
        let start = self.position;
        self.position += length as usize;
        if self.character(self.position - 1).is_none() {
            return Err(format!("ends within its {length}H field"));
        }
        Ok(Term::Text(start..self.position))
    }

    /// Two quotes stand for one, so they end one term and begin the next.
    fn quoted(&mut self, quote: u8) -> Parsed<Term> {
        let start = self.position;
        while self.character(self.position).ok_or("ends within quotes")? != quote {
            self.position += 1;
        }
        self.position += 1;
        let doubled = self.character(self.position) == Some(quote);
        Ok(Term::Text(start..self.position - usize::from(!doubled)))
    }

    fn open(&mut self) -> Parsed<Term> {
        if self.groups.len() == DEEPEST_GROUP {
            return Err(format!("has groups more than {DEEPEST_GROUP} deep"));
        }
        let scale = self.take_scale();
        self.groups.push(Group { open: self.format.terms.len(), scale });
        Ok(Term::Open(0))
    }

    fn take_scale(&mut self) -> Option<Number> {
        self.scale.take().or_else(|| self.groups.last()?.scale.clone())
    }

    fn width(&mut self, letter: u8) -> Parsed<Number> {
        let place = self.position;
        self.number()?.ok_or_else(|| {
            format!("has no width after the {} at character {place}", char::from(letter))
        })
    }

    fn signed_number(&mut self) -> Parsed<Option<Number>> {
        let Some(sign @ (b'+' | b'-')) = self.peek() else { return self.number() };
        self.position += 1;
        let misplaced = self.misplaced(sign);
        match (self.number()?, self.peek()) {
            (Some(Number::Fixed(value)), Some(b'P')) => {
                Ok(Some(Number::Fixed(if sign == b'-' { -value } else { value })))
            }
            _ => Err(misplaced),
        }
    }

    fn number(&mut self) -> Parsed<Option<Number>> {
        if !self.syntax.is_fortran && self.take(b'\'') {
            return self.variable().map(Some);
        }
        let mut value = None;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            self.position += 1;
            value = Some(value.unwrap_or(0) * 10 + i64::from(digit - b'0'));
            if value > Some(GREATEST_COUNT) {
                return Err(format!("has a number above {GREATEST_COUNT}"));
            }
        }
        Ok(value.map(Number::Fixed))
    }

    fn variable(&mut self) -> Parsed<Number> {
        let mut name = String::new();
        while let Some(character) = self.peek().filter(u8::is_ascii_alphanumeric) {
            self.position += 1;
            name.push(character.into());
        }
        match self.take(b'\'') {
            true => Ok(Number::Variable(name.into())),
            false => Err(format!("has no ' after '{name}")),
        }
    }

    fn misplaced(&self, character: u8) -> String {
        format!("has a stray {} at character {}", char::from(character), self.position)
    }

    fn take(&mut self, wanted: u8) -> bool {
        let found = self.peek() == Some(wanted);
        self.position += usize::from(found);
        found
    }

    /// The next character that is not a blank.
    fn peek(&mut self) -> Option<u8> {
        while self.character(self.position)? == b' ' {
            self.position += 1;
        }
        self.character(self.position)
    }

    fn character(&mut self, position: usize) -> Option<u8> {
        while self.format.text.len() <= position {
            self.format.text.push(self.characters.next()?);
        }
        Some(self.format.text[position])
    }
}
