//! The distance between convex bodies, by the method of Gilbert, Johnson and Keerthi.
//!
//! The gap between two convex bodies is the distance from the origin to the set of differences
//! of their points, which is convex too. The method keeps a simplex (a point, edge, triangle or
//! tetrahedron) inside that set, and moves it toward the origin one corner at a time.

use super::V3;

/// The search ends once its lower bound is this close to the distance, in mm. A curved body is
/// only approached step by step, so a finer value costs steps; a coarser one understates gaps.
const TOLERANCE: f64 = 1e-4;

/// A simplex this close to the origin, in mm, touches it. Any closer, and the direction toward
/// the origin would be mostly rounding.
const TOUCHING: f64 = 1e-9;

/// The most steps of a search. Ending early only makes the lower bound less tight.
const MOST_STEPS: usize = 100;

/// A proven lower bound on the distance from the origin to a convex set. It is within
/// [`TOLERANCE`] of the truth in ordinary cases, and 0 where the set may hold the origin.
///
/// `farthest` gives the set's farthest point along a unit direction.
///
/// It is written here so that it returns a separating plane's distance, and not the simplex's: a
/// search that stalls then errs toward collision.
pub fn clearance(farthest: impl Fn(V3) -> V3) -> f64 {
    let mut simplex = Simplex::point(farthest(V3::x()));
    let mut lower_bound = 0.0_f64;

    for _ in 0..MOST_STEPS {
        let distance = simplex.nearest.norm();
        if distance < TOUCHING {
            break;
        }

        // The whole set lies beyond the plane through this corner, square to the line of sight.
        let corner = farthest(-simplex.nearest / distance);
        lower_bound = lower_bound.max(corner.dot(&simplex.nearest) / distance);
        if distance - lower_bound < TOLERANCE {
            break;
        }

        simplex = simplex.advanced(corner);
    }
    lower_bound
}

/// Up to four points of the set, and the point between them that is nearest the origin.
struct Simplex {
    /// Only the first `count` are in use.
    corners: [V3; 4],
    count: usize,
    nearest: V3,
}

impl Simplex {
    fn point(corner: V3) -> Self {
        Self {
            corners: [corner; 4],
            count: 1,
            nearest: corner,
        }
    }

    /// Of the simplices that `new` makes with some of these corners, the one nearest the origin.
    fn advanced(&self, new: V3) -> Self {
        let mut best = Self::point(new);

        // Each bit of a choice keeps one of the first three corners.
        for choice in 1..1 << self.count.min(3) {
            let mut corners = [new; 4];
            let mut kept = 0;
            for corner in (0..3).filter(|corner| choice >> corner & 1 == 1) {
                corners[kept] = self.corners[corner];
                kept += 1;
            }

            if let Some(nearest) = projected_origin(new, &corners[..kept])
                && nearest.norm_squared() < best.nearest.norm_squared()
            {
                best = Self {
                    corners,
                    count: kept + 1,
                    nearest,
                };
            }
        }
        best
    }
}

/// The origin's projection on the simplex of `apex` and up to three others, if it falls inside.
///
/// The weights come from Cramer's rule. Those of a flat simplex may be wrong, or not numbers at
/// all, but any that pass the test still give a point of the set.
fn projected_origin(apex: V3, others: &[V3]) -> Option<V3> {
    let edge = |corner: usize| others.get(corner).map_or(V3::zeros(), |other| other - apex);
    let [a, b, c] = [0, 1, 2].map(edge);

    let weights = match others.len() {
        1 => V3::x() * (-apex.dot(&a) / a.norm_squared()),
        2 => {
            let normal = a.cross(&b);
            let areas = [b.cross(&apex), apex.cross(&a)].map(|area| area.dot(&normal));
            V3::new(areas[0], areas[1], 0.0) / normal.norm_squared()
        }
        _ => {
            let faces = [b.cross(&c), c.cross(&a), a.cross(&b)];
            V3::from(faces.map(|face| -apex.dot(&face))) / a.dot(&faces[0])
        }
    };

    let inside = weights.iter().all(|&weight| weight >= 0.0) && weights.sum() <= 1.0;
    inside.then(|| apex + a * weights.x + b * weights.y + c * weights.z)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::lattice;

    fn centres() -> impl Iterator<Item = V3> {
        (0..200).map(|i| (lattice(i) - V3::repeat(0.5)) * 8.0)
    }

    fn assert_tight_lower_bound(found: f64, truth: f64) {
        assert!(found <= truth.max(0.0) + 1e-12, "{found} for {truth}");
        assert!(found >= truth - 2e-4, "{found} for {truth}");
    }

    #[test]
    fn balls_match_their_closed_form() {
        for centre in centres() {
            let found = clearance(|direction| centre + 2.0 * direction.normalize());
            assert_tight_lower_bound(found, centre.norm() - 2.0);
        }
    }

    #[test]
    fn cubes_match_their_closed_form() {
        for centre in centres() {
            let found = clearance(|direction| centre + direction.map(f64::signum));
            assert_tight_lower_bound(found, centre.map(|c| (c.abs() - 1.0).max(0.0)).norm());
        }
    }
}
