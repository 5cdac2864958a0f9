//! Proofs that a moving wheel stays clear of a round body, such as the bar or the chuck.
//!
//! The body is round, so the turn of the bar does not matter. A wheel's convex hull then moves in
//! a straight line and sweeps a convex space, whose distance from a frustum has a proven lower
//! bound. Only a swivel spoils that. It is charged the farthest that it can swing the wheel, and
//! the stroke is halved until that charge is small.

use crate::envelope::{Motion, Stroke};
use crate::numeric::convex::clearance;
use crate::numeric::{V2, V3};
use crate::wheel::{Outline, Part, farthest_of};

/// A swivel is halved until its swing is below this share of the gap, or below [`SMALL_SWING_MM`].
/// Larger values understate the gap, so that clear moves are refused; smaller ones cost time.
const SMALL_SWING_SHARE: f64 = 0.2;
const SMALL_SWING_MM: f64 = 0.005;

/// The most times that a swivel is halved. This bounds the work, and the result is still a lower
/// bound. It brings a quarter turn of a 200 mm wheel down to [`SMALL_SWING_MM`].
const MOST_HALVINGS: u32 = 14;

/// A path has many chords, each of which swivels little, and is halved only this often.
const CHORD_HALVINGS: u32 = 1;

/// A unit vector with less than this across the tool's axis lies along it, to within rounding.
const ALONG_AXIS: f64 = 1e-15;

/// A stretch of a round body on the tool's axis, between two points `(z, radius)`.
pub type Frustum = [V2; 2];

/// A lower bound on the gap between a frustum and a wheel over a whole stroke, in mm. It is 0 if
/// they may touch.
pub fn gap(wheel: &Outline, stroke: Stroke, frustum: Frustum) -> f64 {
    let hull = Hull {
        wheel,
        parts: Parts::All,
    };
    hull.gap(stroke, frustum, MOST_HALVINGS)
}

/// Whether a whole motion is proven to miss a frustum. A path is charged the farthest that it can
/// carry the wheel from each of its chords.
pub fn misses(wheel: &Outline, motion: &Motion, frustum: Frustum) -> bool {
    let hull = Hull {
        wheel,
        parts: Parts::All,
    };
    let halvings = if motion.even().is_some() {
        MOST_HALVINGS
    } else {
        CHORD_HALVINGS
    };
    let mut chords = motion.chords().into_iter();
    chords.all(|chord| {
        hull.gap(chord.stroke, frustum, halvings) > chord.bow + chord.swivel_bow * wheel.reach()
    })
}

/// As [`gap`], for the hub alone. The wheel must have one.
pub fn hub_gap(wheel: &Outline, stroke: Stroke, frustum: Frustum) -> f64 {
    let hull = Hull {
        wheel,
        parts: Parts::Hub,
    };
    hull.gap(stroke, frustum, MOST_HALVINGS)
}

/// The convex hull of a wheel, or of a part of it.
struct Hull<'a> {
    wheel: &'a Outline,
    parts: Parts,
}

#[derive(Clone, Copy, PartialEq)]
enum Parts {
    All,
    Hub,
}

impl Hull<'_> {
    fn gap(&self, stroke: Stroke, frustum: Frustum, halvings_left: u32) -> f64 {
        let unswivelled = self.gap_without_swivel(stroke, frustum);
        let swing = stroke.swivel().abs() / 2.0 * self.wheel.reach();
        let small_swing = (SMALL_SWING_SHARE * unswivelled).max(SMALL_SWING_MM);
        if swing <= small_swing || halvings_left == 0 {
            return (unswivelled - swing).max(0.0);
        }

        let middle = stroke.at(0.5);
        let first_half = Stroke {
            to: middle,
            ..stroke
        };
        let second_half = Stroke {
            from: middle,
            ..stroke
        };

        let first_gap = self.gap(first_half, frustum, halvings_left - 1);
        if first_gap == 0.0 {
            return 0.0;
        }
        first_gap.min(self.gap(second_half, frustum, halvings_left - 1))
    }

    /// The gap if the wheel's axis kept the direction that it has in the middle of the stroke.
    fn gap_without_swivel(&self, stroke: Stroke, frustum: Frustum) -> f64 {
        let middle = stroke.at(0.5);
        let axis = middle.axis();
        let half_travel = stroke.travel() / 2.0;

        // The gap is the distance from the origin to the set of all differences between a swept
        // point and a point of the frustum. That set is given by its farthest point each way.
        clearance(|direction| {
            let direction = direction.normalize();
            let stroke_end = middle.at + half_travel * half_travel.dot(&direction).signum();
            stroke_end + self.farthest(axis, direction) - farthest_against(frustum, direction)
        })
    }

    /// The hull's farthest point along a unit direction, from the wheel's reference point.
    fn farthest(&self, axis: V3, direction: V3) -> V3 {
        let elements = self.wheel.elements.iter();
        let chosen =
            elements.filter(|element| self.parts == Parts::All || element.part == Part::Hub);
        farthest_of(chosen, axis, direction)
    }
}

/// The frustum's farthest point against a unit direction. It lies on one of the two rims.
fn farthest_against(frustum: Frustum, direction: V3) -> V3 {
    let outward = -direction.xy().try_normalize(ALONG_AXIS).unwrap_or_default();
    let [a, b] = frustum.map(|rim| (outward * rim.y).push(rim.x));
    if a.dot(&direction) < b.dot(&direction) {
        a
    } else {
        b
    }
}
