//! FORTRAN's formats and free data, which a program reads from its cards. MAD's are tried in the
//! runtime's own tests.

use std::process::Command;

use relict::{Source, Translator};
use relict_tests::Outcome;

use super::{mutate, random};
use crate::batch::Batch;
use crate::library::rounds;

const SOURCE: &str = "
      INTEGER FORM(13)
      DOUBLE PRECISION D
      COMPLEX C
      LOGICAL L
      DIMENSION V(3)
      NAMELIST /G/ I, V, L
      READ (5,1) FORM
    1 FORMAT (13A6)
      READ (5,FORM,ERR=2) I, X, D, C, L, K
    2 WRITE (6,FORM) I, X, D, C, L, K
      READ (5,3,ERR=4) I, X, D
    3 FORMAT ( )
    4 READ (5,G)
      WRITE (6,G)
      END";

const CARDS: &str = "\
(I4,1PE9.2,D9.1,0P2(F5.1,1X),L2,T40,O4,'AB',2HXY/G9.2,A3)
  12 -1.50E+3  2.5D-30  1.5  -2.   T    17

7, 2.5 1D3
 $G I=3, V(2)=2*1.5, L=T $END
";

#[test]
fn no_format_or_card_panics() {
    let translation = Translator::new().translate([Source::new("a.f5", SOURCE)]).unwrap();
    let folder = Batch(vec![(SOURCE.into(), translation)]).build();
    let (random, mut program) = (&mut random(0), Command::new(folder.path("main")));
    program.env("PROGRAM", "0").arg("--max-lines=500");
    assert!(Outcome::of(&mut program, CARDS).exits(0).contains("$END"));
    for cards in (0..rounds(300)).map(|_| mutate::mutant(CARDS, CARDS, random)) {
        let Outcome { status, errors, .. } = Outcome::of(&mut program, &cards);
        assert!(matches!(status, Some(0 | 3)), "{cards}{errors}");
    }

    let misplaced = Outcome::of(&mut program, CARDS.replace("\n  12", "\n12  ")).errors;
    assert!(misplaced.contains("integer in columns 1-4, which count as zeros"), "{misplaced}");

    // The same program shows what becomes of a sequence number beside free data.
    let numbered = CARDS.replace("7, 2.5 1D3", &format!("{:72}00000040\n2.5 1D3", "7"));
    let numbered = numbered.replace("I=3,", &format!("I=3,{:64}00000060\n", ""));
    assert_eq!(Outcome::of(&mut program, numbered), Outcome::of(&mut program, CARDS));
}
