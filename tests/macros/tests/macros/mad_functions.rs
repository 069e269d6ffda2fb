//! MAD's external functions, called from Rust.

use relict_macro_tests::mad::{Euler, InCore, Library, State, plain};
use relict_runtime::Fault;

#[track_caller]
pub fn assert_fault<T: std::fmt::Debug>(outcome: Result<T, Fault>, words: &str) {
    let fault = outcome.unwrap_err();
    assert!(fault.message().contains(words), "{fault}");
}

#[test]
fn the_arithmetic_is_the_machines() {
    // One third, cut off after 27 bits.
    assert_eq!(plain::ratio(1.0, 3.0).unwrap(), f64::from(0o525252525) / f64::from(1 << 28));
    assert_fault(plain::ratio(1e38, 1e-38), "overflow");
}

#[test]
fn a_value_must_fit_its_word() {
    for value in [1e39, 1e-40, f64::NAN, f64::INFINITY] {
        assert_fault(plain::ratio(value, 1.0), "the argument `a` is");
    }
    assert_fault(plain::halve(&mut (1 << 35), false), "34359738368, which does not fit");
    assert_fault(plain::large(&[0.0, 1e300], 1), "element 1 of the argument `v`");
    assert_fault(plain::midpt(|_| 1e300, 0.0, 1.0, 1), "the value of the closure for F.");
}

#[test]
fn other_ways_out_are_errors() {
    let fault = plain::ratio(1.0, 0.0).unwrap_err();
    let source = include_str!("../../src/mad.rs");
    let line = source.lines().nth(fault.line().unwrap() as usize - 1).unwrap();
    assert_eq!(line.trim(), "WHENEVER B .E. 0., ERROR RETURN");
    assert_eq!(fault.exit(), Some("ERROR RETURN"));

    let mut n = 6;
    plain::halve(&mut n, true).unwrap();
    assert_eq!((plain::halve(&mut n, true).unwrap_err().exit(), n), (Some("ODD"), 3));
    assert_eq!(plain::large(&[], 1).unwrap_err().exit(), None);
}

#[test]
fn slices_of_every_size() {
    for length in [1, 32, 33, 256, 257, 4096, 4097, 32768, 32769] {
        let values: Vec<f64> = (0..length).map(f64::from).collect();
        assert_eq!(plain::where_(&values, length.into()).unwrap(), f64::from(length - 1));
    }
    assert_fault(plain::large(&[1.0, 2.0], 3), "V(2) lies outside");
}

#[test]
fn only_changed_elements_are_written_back_even_after_a_fault() {
    let mut values = [0.1, 0.2, 0.3];
    assert_fault(plain::poke(&mut values, 2, 5.0), "V(3) lies outside");
    assert_eq!(values, [0.1, 0.2, 5.0]);
}

#[test]
fn matrices() {
    let mut square = [[1.0, 2.0, 9.0], [3.0, 4.0, 9.0]];
    plain::flip(&mut square, 2).unwrap();
    assert_eq!(square, [[1.0, 3.0, 9.0], [2.0, 4.0, 9.0]]);
    assert_fault(plain::flip(&mut [vec![1.0], vec![]], 1), "differ in length");

    let cube: Vec<i64> = (0..24).collect();
    assert_eq!(plain::cell(&cube, [2, 3, 4], 2, 2, 3).unwrap(), 12 + 4 + 2);
    assert_fault(plain::cell(&cube, [2, 3, 5], 1, 1, 1), "its shape is [2, 3, 5]");
}

#[test]
fn closures() {
    let mut seen = Vec::new();
    let area = plain::midpt(|x| *seen.push_mut(x) * x, 0.0, 2.0, 2).unwrap();
    assert_eq!((area, seen), (2.5, vec![0.5, 1.5]));
    assert_eq!(plain::wedge(6.0).unwrap(), 3.0);
    let inner = |y: f64| plain::midpt(|x| x * y, 0.0, 2.0, 2).unwrap();
    assert_eq!(plain::midpt(inner, 0.0, 2.0, 2).unwrap(), 4.0);

    let mut y = [1.0, 0.0];
    let circle = |y: &mut [f64], dy: &mut [f64]| dy.copy_from_slice(&[-y[1], y[0], 0.0]);
    Euler::new().step(circle, &mut y, 2, 0.5).unwrap();
    assert_eq!(y, [1.0, 0.5]);
}

#[test]
fn each_struct_remembers_for_itself() {
    let (mut one, mut other) = (State::new(), State::default());
    assert_eq!([one.add(1.0), other.add(10.0), one.add(2.0)], [Ok(1.0), Ok(10.0), Ok(3.0)]);
    one.clear().unwrap();
    assert_eq!(std::thread::spawn(move || one.add(4.0)).join().unwrap(), Ok(4.0));
}

#[test]
fn arguments_in_core() {
    let (mut routines, mut values) = (InCore::new(), [3.0, 0.0]);
    assert_eq!([routines.tally(1.0), routines.tally(2.0)], [Ok(1.0), Ok(3.0)]);
    routines.apply(|x| x * x, &mut values).unwrap();
    assert_eq!(values, [3.0, 9.0]);
    assert_fault(routines.apply(|x| x, &mut [1.0]), "V(1) lies outside");
    assert_fault(routines.apply(|x| x, &mut vec![1.0; 30_000]), "core has no room");
}

#[test]
fn the_library_keeps_its_state_between_calls() {
    let mut library = Library::with_devices(|job| job.input("   1.\n   2.\n")).unwrap();
    let first = library.draw().unwrap();
    assert_ne!(library.draw().unwrap(), first);
    assert_eq!(Library::new().draw().unwrap(), first);
    library.echo().and_then(|()| library.echo()).unwrap();
    assert_fault(library.echo(), "ends the run");
    assert_eq!(library.finish().unwrap().page(), "   1.0\n   2.0\n");
}

#[test]
fn recursion_cannot_overflow_the_callers_stack() {
    let mut library = Library::new();
    library.start(0).unwrap();
    assert_eq!(library.depth(100), Ok(100));
    assert_fault(library.depth(29_000), "megabyte of stack");
    assert_eq!(library.depth(3), Ok(3));
}

#[test]
fn calls_allocate_nothing() {
    let (mut euler, mut state, mut core) = (Euler::new(), State::new(), InCore::new());
    let (mut library, mut long) = (Library::new(), vec![1.0; 5000]);
    library.start(0).unwrap();
    let counted = allocation_counter::measure(|| {
        plain::ratio(1.0, 3.0).unwrap();
        plain::poke(&mut long, 0, 2.0).unwrap();
        plain::flip(&mut [[1.0; 2]; 2], 2).unwrap();
        plain::midpt(f64::sqrt, 0.0, 1.0, 10).unwrap();
        euler.step(|y, dy| dy[0] = y[0], &mut [1.0], 1, 0.1).unwrap();
        state.add(1.0).unwrap();
        core.apply(|x| x, &mut long).unwrap();
        library.draw().unwrap();
        library.depth(5).unwrap();
        relict_macro_tests::ema::plain::normalise(&[3.0, 4.0], &mut [0.0; 2], 2).unwrap();
    });
    assert_eq!(counted.count_total, 0);
}
