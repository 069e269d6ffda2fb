//! Twins of `bench/fortran5/`.

const N: usize = 30;

pub fn elimination(rounds: i64) {
    let (mut rows, mut x) = ([[0.; N + 1]; N], [0.; N]);
    for _ in 0..rounds {
        for (i, row) in rows.iter_mut().enumerate() {
            for (j, element) in row[..N].iter_mut().enumerate() {
                *element = 1. / (i + 2 * j + 3) as f64;
            }
            row[i] += 2.;
            row[N] = i as f64 + 1. + x[0];
        }
        solve(&mut rows, &mut x);
    }
    println!("{} {}", x[0], x[N - 1]);
}

fn solve(a: &mut [[f64; N + 1]; N], x: &mut [f64; N]) {
    for k in 0..N - 1 {
        let (above, below) = a.split_at_mut(k + 1);
        for row in below {
            let factor = row[k] / above[k][k];
            for j in k + 1..N + 1 {
                row[j] -= factor * above[k][j];
            }
        }
    }
    for i in (0..N).rev() {
        x[i] = (i + 1..N).fold(a[i][N], |rest, j| rest - a[i][j] * x[j]) / a[i][i];
    }
}

pub fn shell_sort(rounds: i64) {
    let (mut seed, mut check, mut keys) = (1_i64, 1, [0; 2000]);
    for _ in 0..rounds {
        for key in &mut keys {
            seed = (1021 * seed + 1) % 999_983;
            *key = seed;
        }
        let mut gap = 1000;
        while gap > 0 {
            for i in gap..keys.len() {
                let (held, mut j) = (keys[i], i);
                while j >= gap && keys[j - gap] > held {
                    keys[j] = keys[j - gap];
                    j -= gap;
                }
                keys[j] = held;
            }
            gap /= 2;
        }
        check = keys.iter().step_by(100).fold(check, |check, key| (31 * check + key) % 999_983);
    }
    println!("{check}");
}
