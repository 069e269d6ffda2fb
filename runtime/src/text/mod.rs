//! The one place where text enters, for sources and for data.
//!
//! Listings are typed in with whatever editor is at hand. What an editor adds or substitutes is
//! undone here; case and tabs mean something to some languages, and are left to them.

mod characters;
mod lines;
mod numbering;

pub use characters::{capital, expand_tabs};
pub use lines::{Line, Lines};
pub use numbering::{Numbering, Tail};

/// What [`decode`] gives for a line that holds only a page break, and so is not a blank card.
pub const PAGE_BREAK: &str = "\x0c";

/// The text of a file, with a line feed after every line. Lines keep their numbers.
///
/// The file may be UTF-8, UTF-16 or Windows-1252, with any kind of line end, or 80-character
/// records with none. Byte-order marks, form feeds beside text and a final Ctrl-Z are dropped.
/// Non-breaking spaces and typographic quotes, dashes and ellipses become their ASCII forms.
///
/// So is what follows a Ctrl-Z that begins a line in the last 128 bytes: CP/M left the rest of a
/// file's last record as it found it.
pub fn decode(bytes: &[u8]) -> String {
    let last_record = bytes.len().saturating_sub(128 + 1);
    let end = bytes[last_record..].windows(2).position(|pair| pair == b"\n\x1a");
    let bytes = end.map_or(bytes, |end| &bytes[..=last_record + end]);
    let mut text = String::with_capacity(bytes.len() + 1);
    let mut written = 0;
    // A slice cannot fail to be read.
    for line in Lines::unbounded(bytes).map_while(Result::ok) {
        text.extend((written + 1..line.number).flat_map(|_| [PAGE_BREAK, "\n"]));
        text.push_str(&line.text);
        text.push('\n');
        written = line.number;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "A = 'X' - 1\n\n\tb Ø\n";

    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn every_spelling_gives_the_clean_text() {
        let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
        let spellings = [
            CLEAN.into(),
            CLEAN.trim_end().into(),
            CLEAN.replace('\n', "\r").into(),
            format!("{CLEAN}\x1a").into(),
            format!("{CLEAN}\x1aLEFT\r\nOVER\0").into(),
            format!("{}\x1a", CLEAN.trim_end()).into(),
            "A\u{a0}= ‘X’ − 1\n\n\x0c\tb Ø\n".into(),
            b"A\xa0= \x91X\x92 \x96 1\n\n\tb \xd8\n".to_vec(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            marked.into(),
        ];
        for bytes in spellings {
            assert_eq!(decode(&bytes), CLEAN, "{bytes:?}");
        }
    }

    #[test]
    fn the_symbols_of_other_languages_are_kept() {
        assert_eq!(decode("π ≠ A′ X²".as_bytes()), "π ≠ A′ X²\n");
    }

    #[test]
    fn records_without_line_ends_become_lines() {
        let (first, second) = (format!("{:80}", "A"), format!("{:>80}", "B"));
        for end in ["", "\r\n"] {
            let file = format!("{first}{second}{end}");
            assert_eq!(decode(file.as_bytes()), format!("{first}\n{second}\n"));
        }
        let running = format!("{}1.25", "12345 ".repeat(26));
        assert_eq!(decode(running.as_bytes()), format!("{running}\n"));
    }

    #[test]
    fn a_page_break_is_not_a_line_of_data() {
        let lines: Vec<Line> = Lines::new(&b"1\n\x0c\n\n2"[..]).map(Result::unwrap).collect();
        let seen: Vec<_> = lines.iter().map(|line| (line.number, line.text.as_str())).collect();
        assert_eq!(seen, [(1, "1"), (3, ""), (4, "2")]);
        assert_eq!(decode(b"1\n\x0c\n\n2"), format!("1\n{PAGE_BREAK}\n\n2\n"));
    }

    #[test]
    fn a_line_is_given_before_more_is_read() {
        struct Typist(Option<&'static [u8]>);
        impl std::io::Read for Typist {
            fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
                self.0.take().expect("the next line was asked for too soon").read(buffer)
            }
        }
        for typed in [&b"\n"[..], b"A\n", b"HELLO\r"] {
            let line = Lines::new(Typist(Some(typed))).next().unwrap().unwrap();
            assert_eq!(line.text.as_bytes(), typed.trim_ascii_end());
        }
    }

    #[test]
    fn an_endless_line_is_refused() {
        assert!(Lines::new(std::io::repeat(b'A')).next().unwrap().is_err());
    }
}
