//! An assembly as binary cards (training manual, chapter XI).
//!
//! Row 9 of an absolute card holds the number of words in its decrement, their location in its
//! address, and then the check sum. Up to 22 words follow. A transfer card has no words.

use relict_runtime::device::tape::ibm::binary_frames;
use relict_runtime::machine::ibm704::card::{self, Image};
use relict_runtime::machine::ibm704::{Registers, Word};

use super::{Assembly, Kind, wrapped};

const WORDS_PER_CARD: usize = 22;
const CARD_COLUMNS: usize = 80;

/// Marks the first byte of a card in a file.
const CARD_START: u8 = 0x80;

/// The cards, in the order in which the assembler punched them.
pub fn punched_cards(assembly: &Assembly) -> Vec<Image> {
    let mut punch = Punch::default();
    for line in &assembly.lines {
        line.placed().for_each(|(location, word)| punch.word(location, word));
        match line.kind {
            Kind::Origin => punch.flush(),
            Kind::FullCards | Kind::AbsoluteCards => {
                punch.flush();
                punch.full = line.kind == Kind::FullCards;
            }
            Kind::Transfer => {
                punch.flush();
                punch.card(&[line.location.into()]);
            }
            _ => {}
        }
    }
    punch.cards
}

/// Cards as the simulators read them: two bytes to a column, each with six rows and odd parity.
pub fn column_binary(cards: &[Image]) -> Vec<u8> {
    let bytes = |image: &Image| {
        let holes = |column| if column < card::COLUMNS { card::column(image, column) } else { 0 };
        let three =
            |first: usize| (first..first + 3).fold(0, |bits, it| bits << 12 | u64::from(holes(it)));
        let words: Vec<Word> = (0..CARD_COLUMNS).step_by(3).map(three).map(Word::new).collect();
        let mut bytes = binary_frames(&words);
        bytes.truncate(2 * CARD_COLUMNS);
        bytes[0] |= CARD_START;
        bytes
    };
    cards.iter().flat_map(bytes).collect()
}

#[derive(Default)]
struct Punch {
    cards: Vec<Image>,
    full: bool,
    first: u16,
    words: Vec<u64>,
}

impl Punch {
    fn word(&mut self, location: u16, word: u64) {
        let room = if self.full { card::WORDS } else { WORDS_PER_CARD };
        if self.words.len() == room
            || location != wrapped(i64::from(self.first) + self.words.len() as i64)
        {
            self.flush();
        }
        if self.words.is_empty() {
            self.first = location;
        }
        self.words.push(word);
    }

    fn flush(&mut self) {
        let mut words = std::mem::take(&mut self.words);
        if words.is_empty() {
            return;
        }
        if !self.full {
            let control = (words.len() as u64) << 18 | u64::from(self.first);
            let mut sum = Registers::new();
            words.iter().chain([&control]).for_each(|&word| sum.acl(Word::new(word)));
            words.splice(0..0, [control, sum.slw().bits()]);
        }
        self.card(&words);
    }

    fn card(&mut self, words: &[u64]) {
        self.cards
            .push(std::array::from_fn(|half| Word::new(words.get(half).copied().unwrap_or(0))));
    }
}
