//! Divides a box among parts by their weights.

/// These are the left, top, right and bottom edges.
pub(super) type Bounds = [f64; 4];

#[inline]
pub(super) fn sides([left, top, right, bottom]: Bounds) -> [f64; 2] {
    [right - left, bottom - top]
}

/// Cuts a share off the start of a box, across (0) or down (1).
#[inline]
fn cut(rest: &mut Bounds, axis: usize, weight: f64, of: f64) -> Bounds {
    let mut first = *rest;
    let [start, end] = [rest[axis], rest[axis + 2]];
    let at = if weight < of { end.min(start + (end - start) * (weight / of)) } else { end };
    first[axis + 2] = at;
    rest[axis] = at;
    first
}

/// Gives each part a slice of a box, in proportion to its weight. The last part that has weight takes what is
/// left.
pub(super) fn slice<T>(mut rest: Bounds, axis: usize, parts: &mut [(f64, Bounds, T)]) {
    let mut left = parts.iter().map(|part| part.0).sum::<f64>();
    let last = parts.iter().rposition(|part| part.0 > 0.0);
    for (index, (weight, bounds, _)) in parts.iter_mut().enumerate() {
        let of = if Some(index) == last { *weight } else { left.max(f64::MIN_POSITIVE) };
        *bounds = cut(&mut rest, axis, *weight, of);
        left -= *weight;
    }
}

/// Gives each part a box that is near to a square. A row along the shorter side grows for as long as its
/// worst part gets nearer to one.
pub(super) fn squarify<T>(mut rest: Bounds, mut parts: &mut [(f64, Bounds, T)]) {
    if let [a, b] = parts {
        if b.0 > a.0 {
            std::mem::swap(a, b);
        }
    } else {
        parts.sort_by(|a, b| b.0.total_cmp(&a.0));
    }
    let mut left: f64 = parts.iter().map(|part| part.0).sum();
    while let Some(largest) = parts.first().map(|part| part.0) {
        let [width, height] = sides(rest);
        let axis = usize::from(height > width);
        let shape = width.min(height) / width.max(height);
        // This measures how far the worst part of a row is from a square.
        let worst = |sum: f64, least: f64| {
            let square = sum / left * sum / shape;
            (largest / square).max(square / least)
        };
        let mut sum = largest;
        let mut count = 1;
        while let Some(&(next, ..)) = parts.get(count)
            && (left <= 0.0
                || !shape.is_normal()
                || worst(sum + next, next) <= worst(sum, parts[count - 1].0))
        {
            sum += next;
            count += 1;
        }
        let row;
        (row, parts) = parts.split_at_mut(count);
        let is_last = parts.first().is_none_or(|next| next.0 == 0.0);
        slice(cut(&mut rest, axis, sum, if is_last { sum } else { left }), 1 - axis, row);
        left -= sum;
    }
}
