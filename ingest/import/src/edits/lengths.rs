//! Sums of branch lengths, as they would come out on paper.

/// Adds two lengths. The sum is `None` only if both are.
pub fn join_lengths(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(decimal_sum)
}

/// Adds two numbers as decimals, so that 0.1 and 0.2 make 0.3. Numbers of more than 15 digits are added as they are.
pub fn decimal_sum(a: f64, b: f64) -> f64 {
    let scale = scale_for(a.abs().max(b.abs()), 15);
    let units = |value: f64| Some((value * scale).round()).filter(|units| units / scale == value);
    units(a).zip(units(b)).map_or(a + b, |(a, b)| (a + b) / scale)
}

/// Rounds a length that was worked out from sums as large as `largest`, and so has only 12 good digits of that size.
pub fn without_noise(length: f64, largest: f64) -> f64 {
    let scale = scale_for(largest, 12);
    if largest * scale < 1e11 { length } else { (length * scale).round() / scale }
}

/// Returns the power of ten that gives a value so many digits before the point. Powers beyond 10²² are not exact.
fn scale_for(value: f64, digits: i32) -> f64 {
    10f64.powi((f64::from(digits - 1) - value.log10().floor()).clamp(0.0, 22.0) as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_decimals_add_up_as_their_digits_do() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let [a, b] = [(); 2].map(|()| rng.i64(-999_999..999_999_999));
            let exponent = rng.i32(-20..3);
            let read = |digits: i64| format!("{digits}e{exponent}").parse::<f64>().unwrap();
            assert_eq!(decimal_sum(read(a), read(b)), read(a + b), "{a} + {b}, times 1e{exponent}");
        }
    }

    #[test]
    fn long_numbers_keep_all_their_digits() {
        for (a, b) in [(1.0 / 3.0, 0.25), (1e300, 1e299), (1e-300, 3e-300), (1.0, 1e-17), (0.0, 0.0)] {
            assert_eq!(decimal_sum(a, b), a + b);
        }
        assert_eq!(without_noise(0.1 + 0.2, 1.0), 0.3);
        assert_eq!(without_noise(3e-40, 1e-39), 3e-40);
    }
}
