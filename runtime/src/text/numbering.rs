//! Sequence numbers in columns 73 to 80, beside text that has no columns of its own.

/// Columns 73 to 80, counted from 0.
const FIELD: std::ops::Range<usize> = 72..80;
/// No table has so many blanks between its columns.
const WIDE_GAP: usize = 24;

/// A last word that lies within columns 73 to 80 and ends in a digit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tail<'a> {
    /// What comes before it, without trailing blanks.
    pub text: &'a str,
    word: &'a str,
    gap: usize,
}

impl<'a> Tail<'a> {
    /// The tail of `line`, if it has one.
    pub fn of(line: &'a str) -> Option<Tail<'a>> {
        let line = line.trim_end();
        let (before, field) = line.split_at(line.char_indices().nth(FIELD.start)?.0);
        let (text, word) = (before.trim_end(), field.trim_start_matches(' '));
        let gap = line.len() - text.len() - word.len();
        let fits = field.len() == FIELD.len() || (field.len() < FIELD.len() && gap > 0);
        let is_word = word.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let is_number = word.ends_with(|last: char| last.is_ascii_digit());
        (fits && is_word && is_number).then_some(Tail { text, word, gap })
    }

    /// Whether it is spelt and set apart as only a sequence number is: `0010`, `ORBIT010`.
    pub fn is_sequence_number(&self) -> bool {
        let digits = self.word.bytes().rev().take_while(u8::is_ascii_digit).count();
        let spelt = digits >= 3 && !self.word.starts_with(|first| matches!(first, '1'..='9'));
        let before = self.text.trim_end_matches(|character| character != ' ');
        let earlier_gap = before.len() - before.trim_end().len();
        spelt && self.gap > earlier_gap.max(1)
    }
}

/// Takes the sequence numbers off lines of data, as they come.
#[derive(Debug, Default)]
pub struct Numbering {
    /// An earlier line had what could only be a sequence number.
    seen: bool,
}

impl Numbering {
    /// `line` without its sequence number. An error is the rest of a sentence about the line.
    pub fn strip<'a>(&mut self, line: &'a str) -> Result<&'a str, String> {
        let Some(tail) = Tail::of(line) else { return Ok(line) };
        self.seen |= tail.is_sequence_number();
        match self.seen {
            true => Ok(tail.text),
            false if tail.gap < WIDE_GAP => Ok(line),
            false => Err(format!(
                "has {} far out in columns 73-80; move it left if it is data, or give it leading \
                 zeros if it is a sequence number",
                tail.word
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sequence_number_is_dropped_and_a_datum_is_kept() {
        let strip = |line: &str| Numbering::default().strip(line).map(String::from);
        for number in ["00000010", "0010", "DATA0010", "    D010"] {
            assert_eq!(strip(&format!("{:72}{number}", "1.5  2")).unwrap(), "1.5  2");
        }
        for table in ["       125".repeat(8), "0125    ".repeat(10), "12345678".repeat(10)] {
            assert_eq!(strip(&table).unwrap(), table);
        }
        assert!(strip(&format!("1.5{:>77}", 10)).unwrap_err().starts_with("has 10 far out"));
    }

    #[test]
    fn a_full_card_of_a_numbered_deck_loses_its_number() {
        let (mut numbering, full) = (Numbering::default(), "12345678".repeat(9));
        numbering.strip(&format!("{:72}00000010", "1")).unwrap();
        assert_eq!(numbering.strip(&format!("{full}00000020")).unwrap(), full);
    }
}
