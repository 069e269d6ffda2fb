//! The fields of a card: the symbol in columns 1-6, the operation in 8-10, and the variable field
//! from 12 to the first blank.

use relict_runtime::machine::ibm704::bcd;
use relict_runtime::text::capital;

use crate::source::Span;

const COLUMNS: usize = 72;
const OPERATION: usize = 7;
const VARIABLE: usize = 11;
const TAB_STOP: usize = 8;
const FAP_VARIABLE: usize = 15;

/// Columns 1 to 72 of a card, in capitals.
#[derive(Debug, Clone)]
pub struct Card {
    columns: Vec<char>,
    /// Where each column is in the line, if that has tabs.
    positions: Vec<u32>,
    /// Where the variable field begins.
    variable: usize,
    /// The whole card.
    pub span: Span,
    /// Where the variable field runs on past the end of the card.
    pub overrun: Option<Span>,
    /// It comes from the library, and `span` is that of its LIB card.
    pub inserted: bool,
}

impl Card {
    /// A tab goes on to the next field, and after that as in an editor.
    pub fn new(text: &str, file: u32, line: u32) -> Card {
        let mut columns = Vec::with_capacity(COLUMNS);
        let (mut positions, has_tabs) = (Vec::new(), text.contains('\t'));
        for (position, character) in (1..).zip(text.chars()) {
            let stop = [OPERATION, VARIABLE].into_iter().find(|&stop| stop > columns.len());
            match character {
                '\t' => {
                    let further = (columns.len() + 1).next_multiple_of(TAB_STOP);
                    columns.resize(stop.unwrap_or(further), ' ');
                }
                _ => columns.push(capital(character)),
            }
            positions.resize(if has_tabs { columns.len() } else { 0 }, position);
        }
        let overrun = overrun(&columns).then_some(Span { file, line, column: 73, width: 1 });
        columns.resize(COLUMNS, ' ');
        let width = columns.iter().rposition(|&it| it != ' ').map_or(1, |last| last as u32 + 1);
        let span = Span { file, line, column: 1, width };
        Card { columns, positions, variable: VARIABLE, span, overrun, inserted: false }
    }

    /// A card as the 7090's assembler laid it out, with room for longer operations: the variable
    /// field begins in column 16. It may be of any length.
    pub fn fap(text: &str, line: u32) -> Card {
        let mut columns: Vec<char> = text.chars().collect();
        columns.resize(columns.len().max(FAP_VARIABLE), ' ');
        let span = Span { line, ..Span::default() };
        Card {
            columns,
            positions: Vec::new(),
            variable: FAP_VARIABLE,
            span,
            overrun: None,
            inserted: false,
        }
    }

    /// All of it, without trailing blanks.
    pub fn text(&self) -> String {
        self.columns(0..self.columns.len()).trim_end().into()
    }

    /// The location field, in which blanks do not count.
    pub fn symbol(&self) -> String {
        self.columns(0..OPERATION - 1).replace(' ', "")
    }

    /// Column 1, which a HED card makes the heading.
    pub fn heading(&self) -> Option<char> {
        Some(self.columns[0]).filter(|character| !matches!(character, ' ' | '0'))
    }

    pub fn operation(&self) -> String {
        self.columns(OPERATION..self.variable - 1).trim_end().into()
    }

    /// Whether columns 7 and 11, which part the fields, are blank.
    pub fn is_aligned(&self) -> bool {
        self.columns[OPERATION - 1] == ' ' && self.columns[self.variable - 1] == ' '
    }

    pub fn variable(&self) -> String {
        self.columns[self.variable..].iter().take_while(|&&character| character != ' ').collect()
    }

    /// Everything from column 12 on.
    pub fn rest(&self) -> String {
        self.columns(self.variable..self.columns.len())
    }

    /// What follows the variable field.
    pub fn comment(&self) -> String {
        self.rest().trim_start_matches(|character| character != ' ').trim().into()
    }

    /// The blank that ends the variable field, if the field looks as though it goes on after that.
    pub fn stray_blank(&self) -> Option<Span> {
        let length = self.variable().chars().count();
        let end = self.variable + length;
        let goes_on = match self.columns.get(end.checked_sub(1)?..)? {
            [',', ' ', next, ..] => *next != ' ',
            [_, ' ', '+' | '-', ' ', next, ..] => next.is_ascii_digit(),
            _ => false,
        };
        (length > 0 && goes_on).then(|| self.character_span(length))
    }

    /// The text of a REM card, or of one with a star in column 1.
    pub fn remark(&self) -> String {
        let start = if self.columns[0] == '*' { 1 } else { self.variable };
        self.columns(start..self.columns.len()).trim_end().into()
    }

    /// The subfields of the variable field, each with its place.
    pub fn subfields(&self) -> Vec<(String, Span)> {
        let mut column = self.variable;
        let subfield = |text: &str| {
            let (start, width) = (column, text.chars().count());
            column += width + 1;
            (text.to_string(), self.part(start, width))
        };
        self.variable().split(',').map(subfield).collect()
    }

    pub fn symbol_span(&self) -> Span {
        self.part(0, OPERATION - 1)
    }

    pub fn operation_span(&self) -> Span {
        self.part(OPERATION, 3)
    }

    pub fn variable_span(&self) -> Span {
        self.part(self.variable, self.variable().chars().count())
    }

    /// The character that is `offset` columns into the variable field.
    pub fn character_span(&self, offset: usize) -> Span {
        self.part(self.variable + offset, 1)
    }

    /// The first character before the comment that could not have been punched, with its place.
    pub fn first_lacking(&self) -> Option<(Span, char)> {
        let end = match &*self.operation() {
            _ if self.columns[0] == '*' => 0,
            "REM" => 0,
            _ => self.variable + self.variable().chars().count(),
        };
        let column = self.columns[..end].iter().position(|&it| bcd::encode(it).is_none())?;
        Some((self.part(column, 1), self.columns[column]))
    }

    /// The same card with a blank location field.
    pub fn without_symbol(&self) -> Card {
        let mut card = self.clone();
        card.columns[..OPERATION - 1].fill(' ');
        card
    }

    fn part(&self, start: usize, width: usize) -> Span {
        if self.inserted {
            return self.span;
        }
        let column = self.positions.get(start).copied().unwrap_or(start as u32 + 1);
        Span { column, width: width as u32, ..self.span }
    }

    fn columns(&self, range: std::ops::Range<usize>) -> String {
        self.columns[range].iter().collect()
    }
}

/// Whether the variable field goes on past column 72, with something other than a sequence number.
fn overrun(columns: &[char]) -> bool {
    let Some((card, rest)) = columns.split_at_checked(COLUMNS) else { return false };
    let rest = String::from_iter(rest);
    let rest = rest.trim_end();
    let is_number = rest.len() == 8 && rest.chars().all(|it| it.is_ascii_alphanumeric());
    !card[VARIABLE..].contains(&' ') && rest.starts_with(|it| it != ' ') && !is_number
}
