//! Compares the numbers on two pages.

/// Whether `page` ends with the numbers of `twin`, each to within a relative `tolerance`.
pub fn ends_with(page: &str, twin: &str, tolerance: f64) -> bool {
    let (page, twin) = (numbers(page), numbers(twin));
    let close = |(one, other): (&f64, &f64)| (one - other).abs() <= tolerance * other.abs();
    (1..=page.len()).contains(&twin.len()) && page.iter().rev().zip(twin.iter().rev()).all(close)
}

fn numbers(page: &str) -> Vec<f64> {
    page.split_whitespace().filter_map(|word| floating(word).or(word.parse().ok())).collect()
}

/// Twelve octal digits are a floating word of the 7090.
fn floating(word: &str) -> Option<f64> {
    let bits = u64::from_str_radix(word, 8).ok().filter(|_| word.len() == 12)?;
    let magnitude = (bits % (1 << 27)) as f64 * 2_f64.powi((bits >> 27 & 0xff) as i32 - 155);
    Some(if bits >> 35 == 1 { -magnitude } else { magnitude })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_numbers_count_and_each_must_be_close() {
        let page = "5 ROUNDS, CHECK 268098  600400000000 +1.25";
        assert!(ends_with(page, "-0.5 1.25", 0.) && ends_with(page, "-0.5001 1.25", 1e-3));
        assert!(!ends_with(page, "-0.5001 1.25", 1e-5) && !ends_with(page, "-0.5", 1e-3));
        assert!(!ends_with(page, "", 1.) && !ends_with("", "1", 1.));
    }
}
