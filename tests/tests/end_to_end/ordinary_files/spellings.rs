//! A text as editors, word processors and card readers leave it.

/// A way to write a text down, which should not change what it means.
pub struct Spelling {
    pub name: &'static str,
    pub write: fn(&str) -> Vec<u8>,
}

const fn spelling(name: &'static str, write: fn(&str) -> Vec<u8>) -> Spelling {
    Spelling { name, write }
}

/// Those that serve for sources and for data, and leave each line its number.
pub const OF_ANY_TEXT: &[Spelling] = &[
    spelling("byte-order mark", |text| format!("\u{feff}{text}").into()),
    spelling("UTF-16 from Notepad", |text| {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }),
    spelling("bare UTF-16BE", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    spelling("Windows-1252", windows_1252),
    spelling("CRLF", |text| text.replace('\n', "\r\n").into()),
    spelling("CR", |text| text.replace('\n', "\r").into()),
    spelling("no final newline", |text| text.strip_suffix('\n').unwrap_or(text).into()),
    spelling("trailing blanks", |text| each_line(text, |_, line| format!("{line}   \n"))),
    spelling("Ctrl-Z", |text| format!("{text}\x1a").into()),
    spelling("form feeds before lines", |text| {
        each_line(text, |n, line| {
            format!("{}{line}\n", if n % 7 == 0 && !line.is_empty() { "\x0c" } else { "" })
        })
    }),
    spelling("small letters", |text| text.to_ascii_lowercase().into()),
    spelling("non-breaking spaces", |text| text.replace(' ', "\u{a0}").into()),
    spelling("typography", |text| text.replace('-', "−").replace('\'', "’").into()),
    spelling("dashes", |text| text.replace('-', "–").into()),
    spelling("slashed O", |text| text.replace('O', "Ø").into()),
    spelling("records", records),
    spelling("records and a newline", |text| {
        [records(text).strip_suffix(b"\n").unwrap_or(&records(text)), b"\n"].concat()
    }),
    spelling("sequence numbers", |text| {
        each_line(text, |n, line| numbered(line, format!("{n:07}0")))
    }),
    spelling("named sequence numbers", |text| {
        each_line(text, |n, line| numbered(line, format!("DECK{n:04}")))
    }),
];

/// Those that would move the fields of a data card.
pub const OF_SOURCES: &[Spelling] = &[
    spelling("indented by 1", |text| each_line(text, |_, line| format!(" {line}\n"))),
    spelling("indented by 4", |text| each_line(text, |_, line| format!("    {line}\n"))),
    spelling("indented by 20", |text| each_line(text, |_, line| format!("{:20}{line}\n", ""))),
    spelling("indented by a tab", |text| each_line(text, |_, line| format!("\t{line}\n"))),
    spelling("indented and numbered", |text| {
        each_line(text, |n, line| format!("   {}", numbered(line, format!("{n:07}0"))))
    }),
    spelling("short sequence numbers", |text| {
        each_line(text, |n, line| numbered(line, format!("{n:8}")))
    }),
    spelling("leading tabs of 8", |text| each_line(text, |_, line| leading_tabs(line, 8))),
    spelling("leading tabs of 4", |text| each_line(text, |_, line| leading_tabs(line, 4))),
];

/// Joins what `write` makes of each line and its number.
pub fn each_line(text: &str, write: impl Fn(usize, &str) -> String) -> Vec<u8> {
    (1..).zip(text.lines()).map(|(number, line)| write(number, line)).collect::<String>().into()
}

fn records(text: &str) -> Vec<u8> {
    let fits = text.lines().all(|line| line.chars().count() <= 80);
    if fits { each_line(text, |_, line| format!("{line:80}")) } else { text.into() }
}

fn numbered(line: &str, number: String) -> String {
    if line.is_empty() || line.chars().count() > 72 {
        format!("{line}\n")
    } else {
        format!("{line:72}{number}\n")
    }
}

fn leading_tabs(line: &str, stop: usize) -> String {
    let tabs = (line.len() - line.trim_start().len()) / stop;
    format!("{}{}\n", "\t".repeat(tabs), &line[tabs * stop..])
}

/// With a non-breaking space, a dash and a quote for their plain forms.
fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        ' ' => Some(0xa0),
        '-' => Some(0x96),
        '\'' => Some(0x92),
        _ => u8::try_from(character).ok(),
    };
    text.chars().map(byte).collect::<Option<_>>().unwrap_or_else(|| text.into())
}
