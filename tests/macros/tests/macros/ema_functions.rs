//! EMA's chapters and routines, called from Rust.

use relict_macro_tests::ema::{Store, plain};

use crate::mad_functions::assert_fault;

#[test]
fn variables_go_in_and_out() {
    assert_eq!(plain::polar(3.0, 0.0), Ok((3.0, 0.0)));
    let mut unit = [0.0; 2];
    assert_eq!(plain::normalise(&[0.0, -2.0], &mut unit, 2), Ok(2.0));
    assert_eq!(unit, [0.0, -1.0]);
    assert_eq!(plain::normalise(&[0.0], &mut unit, 1).unwrap_err().number(), Some(36));
    assert_fault(plain::normalise(&[1.0], &mut unit, 2), "A(1) lies outside");
}

#[test]
fn end_returns_to_rust() {
    let mut k = 5;
    plain::collatz(&mut k).unwrap();
    assert_eq!(k, 16);
    assert_fault(plain::collatz(&mut (1 << 23)), "does not fit an integer word of the ICL 1900");
}

#[test]
fn a_struct_keeps_the_main_variables_and_the_page() {
    let mut store = Store::new();
    store.load(&[1.0, 3.0, 5.0]).unwrap();
    assert_eq!(store.root(), Ok(3.0));
    assert_fault(store.load(&[0.0; 4]), "needs 4 words, but its array has 3");

    let mut a = [-9.0, 0.0];
    // More faults than there are levels of DOWN.
    for _ in 0..5 {
        assert_eq!(store.invert(0.0, &mut a).unwrap_err().number(), Some(36));
    }
    store.invert(4.0, &mut a).unwrap();
    assert_eq!((a, store.root()), ([-9.0, 0.25], Ok(-1.0)));
    assert_eq!(store.finish().unwrap().page().trim(), "3.0");
}

#[test]
fn only_the_first_call_of_a_chapter_allocates() {
    let mut store = Store::new();
    let mut call = || {
        store.invert(2.0, &mut [0.0; 3]).unwrap();
        assert_eq!(store.invert_matrix(4.0), Ok(0.25));
    };
    call();
    assert_eq!(allocation_counter::measure(|| (0..100).for_each(|_| call())).count_total, 0);
}
