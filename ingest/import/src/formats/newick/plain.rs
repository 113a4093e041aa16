//! The usual label, `name:0.123` and then `,` or `)`, read sixteen bytes at a time. All else is left to the tokens.

use wide::i8x16;

const LANES: usize = 16;
/// This limit is far below the one on names, which is not checked here.
const LONGEST_NAME: usize = 1024;

pub(super) struct Plain {
    pub name_bytes: usize,
    pub length: Option<f64>,
    pub has_decimal_point: bool,
    /// The length of the label, up to the `,` or `)`.
    pub bytes: usize,
}

#[inline(always)]
fn lanes(bytes: &[u8; LANES]) -> i8x16 {
    i8x16::from_array(bytes.map(|byte| byte as i8))
}

#[inline(always)]
fn all(byte: u8) -> i8x16 {
    i8x16::splat(byte as i8)
}

#[inline(always)]
fn ends_label(byte: u8) -> bool {
    (byte == b',') | (byte == b')')
}

/// Reads a label of the usual form. The result is `None` for any other label, and near the end of the text.
#[inline(always)]
pub(super) fn label(text: &[u8]) -> Option<Plain> {
    let name_bytes = name_bytes(text)?;
    if text[name_bytes] != b':' {
        let plain = Plain { name_bytes, length: None, has_decimal_point: false, bytes: name_bytes };
        return ends_label(text[name_bytes]).then_some(plain);
    }
    let rest = &text[name_bytes + 1..];
    let (length, count, has_decimal_point) = decimal(rest.first_chunk()?).or_else(|| any_number(rest))?;
    Some(Plain { name_bytes, length: Some(length), has_decimal_point, bytes: name_bytes + 1 + count })
}

/// Counts the bytes before the first that may have a meaning. Bytes that are not ASCII count as negative, and so end
/// the name too.
#[inline(always)]
fn name_bytes(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    while start < LONGEST_NAME {
        let bytes = lanes(text.get(start..)?.first_chunk()?);
        // Two signs that differ in one bit are found by one comparison.
        let is_either = |a: u8, b: u8| (bytes | all(a ^ b)).simd_eq(all(a | b));
        let signs = is_either(b':', b';') | is_either(b'[', b'{') | bytes.simd_eq(all(b']'));
        match (bytes.simd_lt(all(b'-')) | signs).to_bitmask() {
            0 => start += LANES,
            symbols => return Some(start + symbols.trailing_zeros() as usize),
        }
    }
    None
}

/// Reads digits with at most one point. They and the power of ten are exact in an `f64`, so their quotient is rounded
/// once.
#[inline(always)]
fn decimal(text: &[u8; LANES]) -> Option<(f64, usize, bool)> {
    const POWERS: [f64; LANES] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let bytes = lanes(text);
    let others = (bytes.simd_lt(all(b'0')) | bytes.simd_gt(all(b'9'))).to_bitmask();
    let whole = others.trailing_zeros() as usize;
    let has_point = *text.get(whole)? == b'.';
    let count = if has_point { (others & (others - 1)).trailing_zeros() as usize } else { whole };
    if whole == 0 || !ends_label(*text.get(count)?) {
        return None;
    }
    let digits = count - usize::from(has_point);
    let before_point = (1u128 << (8 * whole)) - 1;
    let packed = u128::from_le_bytes(*text);
    let packed = (packed & before_point | packed >> 8 & !before_point) << (8 * (LANES - digits));
    let number = eight_digits(packed as u64) * 100_000_000 + eight_digits((packed >> 64) as u64);
    Some((number as i64 as f64 / POWERS[digits - whole], count, has_point))
}

/// Reads eight digits, of which the lowest byte is the first. Neighbours are joined into twos, fours and then all
/// eight.
#[inline(always)]
fn eight_digits(packed: u64) -> u64 {
    let join = |parts: u64, factor: u64, bits: u32| parts.wrapping_mul(factor << bits | 1) >> bits;
    let twos = join(packed & 0x0f0f_0f0f_0f0f_0f0f, 10, 8);
    let fours = join(twos & 0x00ff_00ff_00ff_00ff, 100, 16);
    join(fours & 0x0000_ffff_0000_ffff, 10_000, 32)
}

#[inline(never)]
fn any_number(text: &[u8]) -> Option<(f64, usize, bool)> {
    let (number, count) = fast_float2::parse_partial::<f64, _>(text).ok()?;
    (number.is_finite() && ends_label(*text.get(count)?))
        .then(|| (number, count, text[..count].contains(&b'.')))
}
