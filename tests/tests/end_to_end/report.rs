//! `relict translate --report`.

use relict_tests::Folder;

const SOURCE: &str = "          R </PRE><SCRIPT>ALERT(1)</SCRIPT> & \u{202e}
           READ FORMAT $F5.2*$, X
           WHENEVER X .L. 0.
               Y = 0.
           OR WHENEVER X .L. 1.
               Y = TAN.(X)
           END OF CONDITIONAL
           PRINT RESULTS Y, X, UNSET
           END OF PROGRAM
";

/// The Rust that is lit together with a line of the source.
fn counterpart(page: &str, line: u32) -> Vec<&str> {
    let (rust, key) =
        (page.split("aria-label=\"Rust\"").nth(1).unwrap(), format!("\"line-0-{line}\">"));
    rust.lines()
        .filter_map(|span| Some(span.split_once(&key)?.1.strip_suffix("</span>")?.trim()))
        .collect()
}

#[test]
fn a_report_pairs_statements_and_keeps_text_as_text() {
    let folder = Folder::with([("a&b.mad", SOURCE)]);
    assert_eq!(folder.relict("translate a&b.mad --report new/page.html", "").exits(0), "");
    let page = folder.read("new/page.html");

    assert_eq!(counterpart(&page, 4), ["y = real!(0.);"]);
    assert_eq!(counterpart(&page, 5), ["} else if x &lt; real!(1.) {"]);
    assert_eq!(counterpart(&page, 6), ["y = mad::tan(x).at(6)?;"]);
    assert!(page.contains("&lt;/PRE&gt;&lt;SCRIPT&gt;ALERT(1)&lt;/SCRIPT&gt; &amp; \\u{202e}"));
    assert!(!page.contains("<SCRIPT") && !page.contains("a&b") && !page.contains("src="));

    let notes = page.split("<footer>").nth(1).unwrap();
    assert!(notes.contains("line 8</a>: UNSET"), "{notes}");
    assert!(notes.contains("It is taken to be 0. <a href=\"#line-0-6\">"), "{notes}");
    assert!(!notes.contains("shift count"), "{notes}");
}

#[test]
fn a_report_replaces_only_a_report() {
    let folder = Folder::with([("a.mad", SOURCE), ("mine.html", "<!DOCTYPE html>\n<p>Mine")]);
    for _ in 0..2 {
        folder.relict("translate a.mad --report page.html", "").exits(0);
    }
    for (name, text) in [("a.mad", SOURCE), ("mine.html", "<!DOCTYPE html>\n<p>Mine")] {
        folder.relict(&format!("translate a.mad --report {name}"), "").exits(2);
        assert_eq!(folder.read(name), text);
    }
}
