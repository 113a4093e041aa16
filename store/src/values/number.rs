//! What counts as a number in a cell, an attribute or a query.

/// Reads a finite number, with a point for its decimals. Digits with a leading zero are an id, and no number.
#[inline]
pub fn number(text: &str) -> Option<f64> {
    short_decimal(text.as_bytes()).or_else(|| any_number(text))
}

/// Reads numbers such as `95` and `0.874` quickly, since a tree may have millions. Both sides of the division are
/// exact, so it rounds as parsing does.
#[inline]
fn short_decimal(text: &[u8]) -> Option<f64> {
    const POWERS: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
    if text.len() > POWERS.len() || !matches!(text, [b'1'..=b'9', ..] | [b'0'] | [b'0', b'.', ..]) {
        return None;
    }
    let mut digits = 0u32;
    let mut decimals = None;
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + u32::from(byte - b'0'),
            b'.' if decimals.is_none() => decimals = Some(text.len() - 1 - at),
            _ => return None,
        }
    }
    Some(f64::from(digits) / POWERS[decimals.unwrap_or(0)])
}

fn any_number(text: &str) -> Option<f64> {
    let is_id = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    fast_float2::parse::<f64, _>(text).ok().filter(|number| number.is_finite() && !is_id)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_way_to_a_number_agrees_with_parsing() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let text: String = (0..rng.usize(..10))
                .filter_map(|_| rng.choice(*b"00123456789..-e"))
                .map(char::from)
                .collect();
            assert_eq!(number(&text), any_number(&text), "{text}");
        }
    }
}
