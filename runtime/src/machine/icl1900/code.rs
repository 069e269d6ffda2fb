//! The six-bit internal code, and the code of five-track paper tape.

/// The characters of the internal code, in the order of their values.
pub(crate) const INTERNAL: [char; 64] = [
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ':', ';', '<', '=', '>', '?', ' ', '!', '"',
    '#', '£', '%', '&', '\'', '(', ')', '*', '+', ',', '-', '.', '/', '@', 'A', 'B', 'C', 'D', 'E',
    'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X',
    'Y', 'Z', '[', '$', ']', '↑', '←',
];

// The table is in the EMA manual, 4.3.4. A NUL stands for a row that prints nothing.
const FIGURES: &str = "\x0012*4()78#=-≈\n ,0>≥3→56/%9+\0.'\0\0";
const LETTERS: &str = "\0ABCDEFGHIJKLMNOPQRSTUVWXYZ\0.?£\0";

pub(crate) const LINE_FEED: u8 = 13;
pub(crate) const CARRIAGE_RETURN: u8 = 30;
pub(crate) const ERASE: u8 = 31;

/// Which of its two characters a row of five-track tape means. The value is the row that says so.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Shift {
    #[default]
    Figures = 0,
    Letters = 27,
}

impl Shift {
    /// The shift and the row of `character`, in this shift if it is in both.
    pub fn row_of(self, character: char) -> Option<(Shift, u8)> {
        [self, Shift::Figures, Shift::Letters].into_iter().find_map(|shift| {
            let row = shift.characters().chars().position(|own| own == character && own != '\0')?;
            Some((shift, row as u8))
        })
    }

    /// Follows one row as a teleprinter does, and gives what that prints.
    pub fn print(&mut self, row: u8) -> Option<char> {
        let named = [Shift::Figures, Shift::Letters].into_iter().find(|&shift| shift as u8 == row);
        *self = named.unwrap_or(*self);
        self.characters().chars().nth(row.into()).filter(|&character| character != '\0')
    }

    fn characters(self) -> &'static str {
        match self {
            Shift::Figures => FIGURES,
            Shift::Letters => LETTERS,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_are_complete_and_in_step() {
        assert_eq!([FIGURES, LETTERS].map(|table| table.chars().count()), [32, 32]);
        assert_eq!(INTERNAL[0o41], 'A');
        let rows = ['0', '9', '\'', 'Z', '.'].map(|c| Shift::Letters.row_of(c).unwrap());
        let (figures, letters) = (Shift::Figures, Shift::Letters);
        assert_eq!(
            rows,
            [(figures, 16), (figures, 25), (figures, 29), (letters, 26), (letters, 28)]
        );
    }
}
