//! Every sample prints its expected page.

use relict_tests::samples;

#[test]
fn samples_print_their_pages() {
    let samples = samples::all();
    assert!(!samples.is_empty());
    let wrong = samples.iter().filter_map(|sample| {
        Some(format!("{}: {}", sample.name(), sample.judge(&sample.run(&[]))?))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
