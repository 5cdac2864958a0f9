//! Polygons and chains of points in a plane. A polygon does not repeat its first corner.

use super::V2;
use super::order::greatest_by;

/// Each item with the next, and the last with the first.
pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    let following = ring.iter().copied().cycle().skip(1);
    ring.iter().copied().zip(following)
}

/// Twice the signed area of a polygon. It is positive when the polygon runs anticlockwise.
pub fn double_area(polygon: &[V2]) -> f64 {
    sides(polygon)
        .map(|(a, b)| (a - polygon[0]).perp(&(b - polygon[0])))
        .sum()
}

/// Whether `p` is inside a polygon: a ray from it then crosses an odd number of sides.
pub fn encloses(polygon: &[V2], p: V2) -> bool {
    let crossed = sides(polygon).filter(|&(a, b)| ray_crosses(p, a, b));
    crossed.count() % 2 == 1
}

/// Whether the ray from `p` toward +x crosses the side from `a` to `b`.
fn ray_crosses(p: V2, a: V2, b: V2) -> bool {
    let straddles = (a.y > p.y) != (b.y > p.y);
    straddles && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x)
}

/// The first corner of a side that crosses another side, if any does.
pub fn crosses_itself(polygon: &[V2]) -> Option<usize> {
    let side = |index: usize| [polygon[index], polygon[(index + 1) % polygon.len()]];
    let bottom = |index: usize| side(index)[0].y.min(side(index)[1].y);
    let straddles =
        |[a, b]: [V2; 2], [c, d]: [V2; 2]| (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0;

    // In this order, each side need be tried only against those that start below its top.
    let mut order: Vec<usize> = (0..polygon.len()).collect();
    order.sort_by(|&a, &b| bottom(a).total_cmp(&bottom(b)));
    let crossing = (0..order.len()).find(|&rank| {
        let own = side(order[rank]);
        let top = own[0].y.max(own[1].y);
        let mut abreast = order[rank + 1..]
            .iter()
            .take_while(|&&other| bottom(other) <= top);
        abreast.any(|&other| straddles(own, side(other)) && straddles(side(other), own))
    });
    crossing.map(|rank| order[rank])
}

/// A chain with only enough of its points to pass within `tolerance` of the rest.
///
/// This is Douglas and Peucker's method: keep the point that is farthest from the line between
/// the two ends, and do the same on each side of it.
pub fn thinned(points: &[V2], tolerance: f64) -> Vec<V2> {
    let &[first, .., last] = points else {
        return points.to_vec();
    };

    let direction = (last - first).normalize();
    let off_line = |i: usize| (points[i] - first).perp(&direction).abs();

    match greatest_by(1..points.len() - 1, |&i| off_line(i)) {
        Some(farthest) if off_line(farthest) > tolerance => {
            let mut kept = thinned(&points[..=farthest], tolerance);
            kept.extend_from_slice(&thinned(&points[farthest..], tolerance)[1..]);
            kept
        }
        _ => vec![first, last],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(coordinates: &[[f64; 2]]) -> Vec<V2> {
        coordinates.iter().copied().map(V2::from).collect()
    }

    #[test]
    fn a_notched_square_has_its_area_and_leaves_out_its_notch() {
        let notched = points(&[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [1.0, 1.0], [0.0, 2.0]]);

        assert_eq!(double_area(&notched), 6.0);
        assert!(encloses(&notched, V2::new(0.2, 1.5)));
        assert!(!encloses(&notched, V2::new(1.0, 1.5)));
    }

    #[test]
    fn thinning_keeps_a_corner_and_drops_a_ripple() {
        let chain = points(&[[0.0, 0.0], [1.0, 0.01], [2.0, 0.0], [2.0, 2.0]]);

        assert_eq!(thinned(&chain, 0.1), [chain[0], chain[2], chain[3]]);
        assert_eq!(thinned(&chain, 0.001), chain);
    }
}
