//! Twins of `bench/ema/`.

pub fn relaxation(rounds: i64) {
    let mut hot = 100.;
    for _ in 0..rounds {
        let mut plate = [1_f64; 400];
        plate[..20].fill(hot);
        for _ in 0..50 {
            for row in (20..=360).step_by(20) {
                for k in row + 1..row + 19 {
                    plate[k] = 0.25 * (plate[k - 20] + plate[k - 1] + plate[k + 1] + plate[k + 20]);
                }
            }
        }
        hot = 100. + plate[210];
    }
    println!("{hot}");
}

pub fn spring(rounds: i64) {
    let pull = |x: f64, v: f64| -x - 0.3 * x * x * x - 0.05 * v;
    let (mut x, mut v, h) = (0., 0., 0.01);
    for _ in 0..rounds {
        (x, v) = (1. + 0.1 * x, 0.);
        for _ in 0..1000 {
            let (y, w) = (x + 0.5 * h * v, v + 0.5 * h * pull(x, v));
            x += h * w;
            v += h * pull(y, w);
        }
    }
    println!("{x} {v}");
}
