//! Chains of lines and arcs, and how one is fitted to a chain of points.

use crate::numeric::V2;

/// The most that an arc of a fit may bulge, which is half a turn. Up to there its points lie
/// between the two radii at its ends, which is how they are tested.
const GREATEST_FITTED_BULGE: f64 = 1.0;

/// The start of a line or an arc, which ends at the next vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub at: V2,
    /// The tangent of a quarter of the arc's angle: positive anticlockwise, and 0 for a line.
    pub bulge: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Polyline {
    pub vertices: Vec<Vertex>,
    /// Whether the last vertex leads back to the first.
    pub closed: bool,
}

impl Vertex {
    pub fn straight(at: V2) -> Self {
        Self { at, bulge: 0.0 }
    }

    /// The radius of its arc to a point. It is negative for a clockwise arc.
    pub fn radius_to(self, end: V2) -> f64 {
        (end - self.at).norm() * (1.0 + self.bulge.powi(2)) / (4.0 * self.bulge)
    }

    /// How far a point is from its line or arc to `end`.
    fn distance(self, end: V2, point: V2) -> f64 {
        let chord = end - self.at;
        if self.bulge == 0.0 {
            let along = (point - self.at).dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
            return (point - self.at - chord * along.clamp(0.0, 1.0)).norm();
        }

        let to_centre = (1.0 - self.bulge.powi(2)) / (4.0 * self.bulge);
        let centre = self.at + chord / 2.0 + left_of(chord) * to_centre;
        let [first, last, own] = [self.at, end, point].map(|at| at - centre);
        if self.bulge * first.perp(&own) >= 0.0 && self.bulge * own.perp(&last) >= 0.0 {
            (own.norm() - first.norm()).abs()
        } else {
            (point - self.at).norm().min((point - end).norm())
        }
    }
}

impl Polyline {
    /// Straight lines through some points.
    pub fn through(points: impl IntoIterator<Item = V2>) -> Self {
        Self {
            vertices: points.into_iter().map(Vertex::straight).collect(),
            closed: false,
        }
    }

    pub fn rectangle(low: V2, high: V2) -> Self {
        let corners = [low, V2::new(high.x, low.y), high, V2::new(low.x, high.y)];
        Self {
            closed: true,
            ..Self::through(corners)
        }
    }

    pub fn circle(centre: V2, radius: f64) -> Self {
        let half = |side: f64| Vertex {
            at: centre + V2::x() * side * radius,
            bulge: 1.0,
        };
        Self {
            vertices: vec![half(1.0), half(-1.0)],
            closed: true,
        }
    }

    /// An arc of less than a turn, between two angles in radians.
    pub fn arc(centre: V2, radius: f64, from: f64, to: f64) -> Self {
        let mut arc = Self::through([from, to].map(|angle| centre + radius * heading(angle)));
        arc.vertices[0].bulge = ((to - from) / 4.0).tan();
        arc
    }

    /// Few lines and arcs that pass within `tolerance` of some points, and of the middles of the
    /// chords between them. Each is made as long as it will go, from the first point on.
    pub fn fitted(points: &[V2], tolerance: f64) -> Self {
        let mut vertices = Vec::new();
        let mut rest = points;
        while rest.len() > 1 {
            let (vertex, chords) = longest_fit(rest, tolerance);
            vertices.push(vertex);
            rest = &rest[chords..];
        }
        vertices.extend(rest.first().copied().map(Vertex::straight));
        Self {
            vertices,
            closed: false,
        }
    }

    /// The ring of some chains, each of which ends where the next starts.
    pub fn ring_of(chains: impl IntoIterator<Item = Self>) -> Self {
        let mut vertices = Vec::new();
        for mut chain in chains {
            chain.vertices.pop();
            vertices.append(&mut chain.vertices);
        }
        Self {
            vertices,
            closed: true,
        }
    }
}

/// The line or arc that covers the most chords from the first of two or more points, and how many.
fn longest_fit(points: &[V2], tolerance: f64) -> (Vertex, usize) {
    let mut best = (Vertex::straight(points[0]), 1);
    let mut too_many = points.len();
    while best.1 + 1 < too_many {
        // The count doubles until it fails, and then the gap is halved.
        let chords = (2 * best.1).min((best.1 + too_many) / 2);
        match fit(&points[..=chords], tolerance) {
            Some(vertex) => best = (vertex, chords),
            None => too_many = chords,
        }
    }
    best
}

/// The line between the ends of some points, or else the arc through their middle one, if it fits.
fn fit(points: &[V2], tolerance: f64) -> Option<Vertex> {
    let [first, middle, last] = [0, points.len() / 2, points.len() - 1].map(|i| points[i]);
    let is_close = |vertex: &Vertex| {
        let middles = points.windows(2).map(|chord| (chord[0] + chord[1]) / 2.0);
        let mut all = points.iter().copied().chain(middles);
        all.all(|point| vertex.distance(last, point) <= tolerance)
    };

    // Two chords of an arc turn by half of its angle.
    let [before, after] = [middle - first, last - middle];
    let turn = before.perp(&after).atan2(before.dot(&after));
    let bulges = [0.0, (turn / 2.0).tan()].into_iter();
    bulges
        .filter(|bulge| bulge.abs() <= GREATEST_FITTED_BULGE)
        .map(|bulge| Vertex { at: first, bulge })
        .find(is_close)
}

/// The unit vector at an angle in radians.
pub fn heading(angle: f64) -> V2 {
    V2::new(angle.cos(), angle.sin())
}

/// A vector, turned anticlockwise by a right angle.
pub fn left_of(way: V2) -> V2 {
    V2::new(-way.y, way.x)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_8};

    use super::*;
    use crate::numeric::spaced;

    #[test]
    fn a_quarter_circle_is_one_arc_either_way_round() {
        for sense in [1.0, -1.0] {
            let angles = spaced(0.0, sense * FRAC_PI_2, 200);
            let points = Vec::from_iter(angles.map(|angle| 3.0 * heading(angle)));
            let [start, end] = Polyline::fitted(&points, 1e-4).vertices[..] else {
                panic!("not one arc");
            };
            assert!((start.bulge - sense * FRAC_PI_8.tan()).abs() < 1e-12);
            assert!((start.radius_to(end.at) - sense * 3.0).abs() < 1e-12);
        }
    }

    #[test]
    fn corners_and_a_line_that_doubles_back_are_kept() {
        let points = [[0.0, 0.0], [2.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0]].map(V2::from);
        let fitted = Polyline::fitted(&points, 0.01);
        assert_eq!(fitted.vertices, points.map(Vertex::straight));
    }
}
