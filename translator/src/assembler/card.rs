//! The fields of a card: the symbol in columns 1-6, the operation in 8-10, and the variable field
//! from 12 to the first blank.

use crate::source::Span;

const COLUMNS: usize = 72;
const OPERATION: usize = 7;
const VARIABLE: usize = 11;
const FAP_VARIABLE: usize = 15;

/// Columns 1 to 72 of a card, in capitals.
#[derive(Debug, Clone)]
pub struct Card {
    columns: Vec<char>,
    /// Where the variable field begins.
    variable: usize,
    /// The whole card.
    pub span: Span,
    /// It comes from the library, and `span` is that of its LIB card.
    pub inserted: bool,
}

impl Card {
    /// A tab goes on to the next field.
    pub fn new(text: &str, file: u32, line: u32) -> Card {
        let mut columns = Vec::with_capacity(COLUMNS);
        for character in text.chars() {
            let stop = [OPERATION, VARIABLE].into_iter().find(|&stop| stop > columns.len());
            match character {
                '\t' => columns.resize(stop.unwrap_or(columns.len() + 1), ' '),
                'Ø' | 'ø' => columns.push('O'),
                _ => columns.push(character.to_ascii_uppercase()),
            }
        }
        columns.resize(COLUMNS, ' ');
        let width = columns.iter().rposition(|&it| it != ' ').map_or(1, |last| last as u32 + 1);
        let span = Span { file, line, column: 1, width };
        Card { columns, variable: VARIABLE, span, inserted: false }
    }

    /// A card as the 7090's assembler laid it out, with room for longer operations: the variable
    /// field begins in column 16. It may be of any length.
    pub fn fap(text: &str, line: u32) -> Card {
        let mut columns: Vec<char> = text.chars().collect();
        columns.resize(columns.len().max(FAP_VARIABLE), ' ');
        let span = Span { line, ..Span::default() };
        Card { columns, variable: FAP_VARIABLE, span, inserted: false }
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
        Span { column: start as u32 + 1, width: width as u32, ..self.span }
    }

    fn columns(&self, range: std::ops::Range<usize>) -> String {
        self.columns[range].iter().collect()
    }
}
