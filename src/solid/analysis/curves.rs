//! A smooth curve for each edge of the simplified wireframe.

use super::rim::{Rank, Rim};
use super::wireframe::SAME_POINT;
use crate::numeric::cubic::slopes;
use crate::numeric::spline::{Spline, Waypoint};
use crate::numeric::{V3, greatest, spaced};

/// An edge that has moved is drawn through points about this many least lengths apart. Closer ones
/// would keep the small kinks that merging leaves.
const POINT_SPACING: f64 = 1.0;
/// Its knots are then thinned, as far as keeps it within this share of the least length.
const FIT_SHARE: f64 = 1e-3;

/// An edge of up to this many least lengths is made straight, unless that moves it by more than
/// [`MOST_STRAIGHTENING`] of one. A mesher gives a line one element, and a curve at least two.
const LONGEST_STRAIGHTENED: f64 = 2.5;
const MOST_STRAIGHTENING: f64 = 0.6;
/// A cutting edge, or one of the clamped face, must keep closer to its place.
const MOST_STRAIGHTENING_IF_RANKED: f64 = 0.09;

/// `least_length` is that of an edge, in mm.
pub fn curve_of(rim: &Rim, least_length: f64) -> Spline {
    let shape = &rim.shape;
    let chord = shape.end() - shape.start();
    let direction = chord.normalize();
    let off_chord = |point: &V3| (point - shape.start()).cross(&direction).norm();

    let is_short = shape.length() < LONGEST_STRAIGHTENED * least_length;
    let allowed = match rim.rank {
        Rank::Ordinary => MOST_STRAIGHTENING * least_length,
        Rank::Cutting | Rank::Clamp => MOST_STRAIGHTENING_IF_RANKED * least_length,
    };
    if is_short && greatest(shape.points.iter().map(off_chord)) < allowed {
        return Spline::straight(shape.start(), shape.end());
    }

    let mut pairs = rim.samples.iter().zip(&shape.points);
    let is_in_place = pairs.all(|(sample, point)| (sample.point - point).norm() < SAME_POINT);
    match &rim.exact {
        Some(exact) if is_in_place => exact.clone(),
        _ => redrawn(rim, least_length),
    }
}

fn redrawn(rim: &Rim, least_length: f64) -> Spline {
    /// A cubic needs four points.
    const FEWEST_PIECES: usize = 3;

    let length = rim.shape.length();
    let pieces = (length / (POINT_SPACING * least_length)).round() as usize;
    let places: Vec<f64> = spaced(0.0, length, pieces.max(FEWEST_PIECES)).collect();
    let points: Vec<V3> = places.iter().map(|&along| rim.shape.at(along)).collect();

    let waypoints: Vec<Waypoint> = slopes(&places, &points)
        .into_iter()
        .zip(points)
        .map(|(slope, point)| Waypoint {
            point,
            tangent: slope.normalize(),
        })
        .collect();
    Spline::fit(&waypoints, FIT_SHARE * least_length)
}
