//! One program in many layouts must give the same Rust.

use relict::Source;

use super::{cards, said, translator};

/// The label, the mark and the statement of each card.
const PROGRAM: [(&str, char, &str); 10] = [
    ("", 'R', "SUMS THE CARDS"),
    ("", ' ', "INTEGER N, REST"),
    ("AGAIN", ' ', "READ FORMAT $I5*$, N"),
    ("", ' ', "REST = REST +"),
    ("", '1', "N"),
    ("", ' ', "THROUGH ROW, FOR N = 1, 1, N .G. 2"),
    ("ROW", ' ', "PRINT FORMAT $2I5*$, N, REST"),
    ("", 'R', "READ ON"),
    ("", ' ', "W'R REST .L. 99, T'O AGAIN"),
    ("", ' ', "END OF PROGRAM"),
];

/// Writes a line from its number, its label, its mark and its statement.
type Layout = fn(usize, &str, char, &str) -> String;

fn rust(card: Layout) -> String {
    let lines =
        (1..).zip(PROGRAM).map(|(at, (label, mark, text))| card(at, label, mark, text) + "\n");
    let source = String::from_iter(lines);
    let translation = translator().translate([Source::new("sum.mad", &source)]);
    let translation = translation.unwrap_or_else(|rejected| panic!("{source}\n{rejected}"));
    assert_eq!(translation.warnings(), [], "{source}");
    translation.module().to_owned()
}

fn card(label: &str, mark: char, text: &str) -> String {
    let blank = if mark == 'R' { " " } else { "" };
    format!("{label:10}{mark}{blank}{text}")
}

#[test]
fn layouts_are_recognised_without_an_option() {
    let layouts: [(&str, Layout); 9] = [
        ("numbered", |at, label, mark, text| format!("{:72}SUM{at:04}0", card(label, mark, text))),
        ("indented", |_, label, mark, text| format!("      {}", card(label, mark, text))),
        ("indented and numbered", |at, label, mark, text| {
            format!("  {:78}{at:05}0", card(label, mark, text))
        }),
        ("tabs", |_, label, mark, text| match mark {
            ' ' => format!("{label}\t{text}"),
            'R' => format!("\t:R {text}"),
            _ => format!("\t:{mark}{text}"),
        }),
        ("marks among the statements", |_, label, mark, text| match mark {
            ' ' => format!("{label:13}{text}"),
            _ => format!("{:12}{mark} {text}", ""),
        }),
        ("column 13", |_, label, mark, text| format!("{label:10}{mark} {text}")),
        ("moved left", |_, label, mark, text| format!("{label:6}{mark} {text}")),
        ("no columns", |_, label, mark, text| format!("{label}{mark} {text}").trim().into()),
        ("small letters", |_, label, mark, text| match mark {
            'R' => card(label, mark, text),
            _ => card(label, mark, text).to_lowercase(),
        }),
    ];
    let expected = rust(|_, label, mark, text| card(label, mark, text));
    assert!(expected.contains("// SUMS THE CARDS") && expected.contains("// READ ON"));
    for (name, layout) in layouts {
        assert_eq!(rust(layout), expected, "{name}");
    }
}

#[test]
fn text_past_column_72_is_reported_unless_it_numbers_the_card() {
    let program = |tail: &str| {
        let long = format!("{:11}{:>61}{tail}\n", "", "X = 1.");
        said(&[&(cards("X = 2.") + &long + &cards("PRINT RESULTS X; END OF PROGRAM"))])
    };
    assert_eq!(program("SUM00020"), [""; 0]);
    let lost = "2: this text lies past column 72, and is ignored \
                (carry the statement over to a card with a digit in column 11)";
    assert_eq!(program("5 + X"), [lost]);
}

#[test]
fn a_read_that_starts_in_column_11_is_reported() {
    let source =
        format!("{}{:10}REWIND TAPE 3\n{}", cards("CONTINUE"), "", cards("END OF PROGRAM"));
    assert_eq!(said(&[&source]), ["2: the R in column 11 makes a remark of this statement"]);
}
