//! A lifted program prints what the old one did.

use relict::{Source, Translator};
use relict_tests::{Folder, samples};

use super::{LANGUAGE_II, PAGE_II, deck, plain, run_all, trimmed};

fn lifted(text: &str) -> (Translator, Source) {
    plain("lifted.f5", &Translator::lift(Source::new("old.f2", text)).unwrap().0)
}

#[test]
fn the_pages_are_the_same() {
    let wide = "D:THIRD = 1./3.; D:ROOT = SQRTF(THIRD*6.); I:Z = SQRTF((-4.,0.))*(0.,1.)
        ; PRINT 1, ROOT, Z; 1:FORMAT (F19.15, 2F5.1)";
    let olds = samples::all().into_iter().filter(|it| it.name().ends_with(".f2"));
    let olds: [_; 4] = olds.collect::<Vec<_>>().try_into().unwrap();
    let [one, two, three, four] = olds.each_ref().map(|sample| {
        let data = sample.companion("data");
        lifted(&(sample.text() + if data.is_empty() { "" } else { "*     DATA\n" } + &data))
    });
    let [language, wide, news @ ..] =
        run_all([lifted(LANGUAGE_II), lifted(&deck(wide)), one, two, three, four]);
    // The 704 made 1.5**2. a little less than 2.25.
    assert_eq!(trimmed(language.exits(0)), trimmed(&PAGE_II.replace("2.2", "2.3")));
    assert_eq!(wide.exits(0), " 1.414213562373095 -2.0  0.0\n");
    for (old, new) in olds.iter().zip(&news) {
        assert_eq!(old.judge(new), None, "{}", old.name());
    }
}

#[test]
fn the_command_lists_each_change_with_its_reason() {
    let old = "C     KEPT\n      X = 1.\n    5 N = I*J/XFIXF(X)\n      END (2,2,2,2,2)\n";
    let folder = Folder::with([("old.f2", old), ("drum.f2", "      READ DRUM 1, 0, X\n")]);
    let outcome = folder.relict("lift old.f2", "");
    assert_eq!(outcome.exits(0), "C     KEPT\n      X = 1.\n    5 N = I/IFIX(X)*J\n      END\n");
    assert_eq!(
        outcome.errors,
        "old.f2:3: XFIXF becomes IFIX: FORTRAN V has its own names for the functions\n\
         old.f2:3: integer factors are put in a new order: the 704's compiler took them in that order\n\
         old.f2:4: END loses its list: those were options of the 704's compiler\n"
    );
    let refused = folder.relict("lift drum.f2", "");
    assert_eq!(refused.exits(1), "");
    assert!(refused.errors.contains("FORTRAN V has no drum statements"));
}
