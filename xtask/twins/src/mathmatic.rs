//! Twins of `bench/mathmatic/`: the same sums in bare `rust_decimal`.

use rust_decimal::Decimal;

pub fn quadrature(rounds: i64) {
    let (half, width, four) = (Decimal::new(5, 1), Decimal::new(1, 3), Decimal::from(4));
    let mut area = Decimal::ZERO;
    for _ in 0..rounds {
        let (shift, mut sum) = (Decimal::ONE + area / Decimal::ONE_HUNDRED, Decimal::ZERO);
        for i in 1..=1000 {
            let x = (Decimal::from(i) - half) * width;
            sum += four / (shift + x * x);
        }
        area = sum * width;
    }
    println!("{area}");
}

pub fn smoothing(rounds: i64) {
    let (scale, beside, own) = (Decimal::new(37, 4), Decimal::new(3, 1), Decimal::new(4, 1));
    let mut a = [Decimal::ZERO; 101];
    for _ in 0..rounds {
        for (i, element) in a.iter_mut().enumerate().skip(1) {
            *element = Decimal::from(i) * Decimal::from(i) * scale;
        }
        for _ in 0..10 {
            for i in 2..100 {
                a[i] = beside * (a[i - 1] + a[i + 1]) + own * a[i];
            }
        }
    }
    println!("{}", a[50]);
}
