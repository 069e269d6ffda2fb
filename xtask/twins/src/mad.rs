//! Twins of `bench/mad/`.

use std::io::{self, BufWriter, Write};

const MODULUS: i64 = 999_983;

pub fn ackermann_recursion(rounds: i64) {
    fn ackermann(m: i64, n: i64, calls: &mut i64) -> i64 {
        *calls += 1;
        if m == 0 {
            return n + 1;
        }
        let inner = if n == 0 { 1 } else { ackermann(m, n - 1, calls) };
        ackermann(m - 1, inner, calls)
    }

    let (mut check, mut value, mut calls) = (1, 0, 0);
    for _ in 0..rounds {
        calls = 0;
        value = ackermann(2, 60 + check % 16, &mut calls);
        check = (31 * check + value + calls) % MODULUS;
    }
    println!("{check} {value} {calls}");
}

pub fn function_table(rounds: i64) {
    let (mut check, mut values) = (1, [0.; 6]);
    for _ in 0..rounds {
        let start = 0.05 + check as f64 / 50_000_000.;
        for i in 0..200 {
            let x = start + 0.0237 * f64::from(i);
            values = [x.sqrt(), x.sin(), x.cos(), x.atan(), (-x).exp(), x.ln()];
            for value in values {
                check = 3 * check + (33_554_432. * value.abs()) as i64;
            }
            check %= MODULUS;
        }
    }
    values.iter().for_each(|value| println!("{value}"));
}

pub fn matrix_product(rounds: i64) {
    const N: usize = 20;
    let [mut a, mut b, mut c] = [[[0_f64; N]; N]; 3];
    for (i, j) in (0..N).flat_map(|i| (0..N).map(move |j| (i, j))) {
        let (row, column) = (i as f64 + 1., j as f64 + 1.);
        a[i][j] = (row - column + 0.3) / (row + column);
        b[i][j] = 1. / (row + 2. * column) - 0.04;
    }
    let (mut check, mut total) = (1, 0.);
    for _ in 0..rounds {
        for i in 0..N {
            for j in 0..N {
                c[i][j] = (0..N).map(|k| a[i][k] * b[k][j]).sum();
            }
        }
        total = c.as_flattened().iter().map(|element| element.abs()).sum();
        check = (31 * check + (65536. * total) as i64) % MODULUS;
        let changed = check as usize % (N * N);
        a.as_flattened_mut()[changed] = check as f64 / 999_983. - 0.5;
        b.as_flattened_mut()[N * N - 1 - changed] = 0.1 - check as f64 / 4_999_915.;
    }
    println!("{total}");
}

pub fn orbit_integration(rounds: i64) {
    let (mut check, mut x, mut y, h) = (1, 0_f64, 0_f64, 0.01);
    for _ in 0..rounds {
        let (mut u, mut v) = (0.05, 0.9 + check as f64 / 4_000_000.);
        (x, y) = (1., 0.);
        for _ in 0..1000 {
            x += 0.5 * h * u;
            y += 0.5 * h * v;
            let square = x * x + y * y;
            let pull = h / (square * square.sqrt());
            u -= pull * x;
            v -= pull * y;
            x += 0.5 * h * u;
            y += 0.5 * h * v;
        }
        let size = x.abs() + y.abs() + u.abs() + v.abs();
        check = (31 * check + (4_194_304. * size) as i64) % MODULUS;
    }
    println!("{x} {y}");
}

pub fn prime_sieve(rounds: i64) {
    let (mut check, mut count, mut prime) = (1, 0, [false; 8201]);
    for _ in 0..rounds {
        let top = 8000 + check as usize % 200;
        prime[2..=top].fill(true);
        let mut sum = 0;
        count = 0;
        for i in 2..=top {
            if prime[i] {
                count += 1;
                sum += i as i64;
                let mut j = i + i;
                while j <= top {
                    prime[j] = false;
                    j += i;
                }
            }
        }
        check = (31 * check + sum + count) % MODULUS;
    }
    println!("{check} {count}");
}

pub fn printed_table(lines: i64) -> io::Result<()> {
    let mut page = BufWriter::new(io::stdout().lock());
    for i in 1..=lines {
        let n = i % 1000 + 1;
        let x = n as f64 / 8.;
        writeln!(page, " LINE{i:10}{:10}{x:12.3}{:14.4}{:14.4}", n * n, x * x, 1000. / x)?;
    }
    page.flush()
}
