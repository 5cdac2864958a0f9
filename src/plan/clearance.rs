//! Proofs that a moving wheel stays clear of a convex body, such as a stretch of the bar or the chuck.
//!
//! The body is round, or does not turn with the bar, so that turn does not matter. A wheel's convex hull then moves in
//! a straight line and sweeps a convex space, whose distance from the body has a proven lower
//! bound. Only a swivel spoils that. It is charged the farthest that it can swing the wheel, and
//! the stroke is halved until that charge is small.

use crate::envelope::{Motion, Stroke};
use crate::numeric::convex::clearance;
use crate::numeric::{V2, V3};
use crate::wheel::{Element, Outline, Part, farthest_of};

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

/// A box whose sides lie along the tool frame's axes, before any turn of the bar.
#[derive(Clone, Copy, Debug)]
pub struct Cuboid {
    pub low: V3,
    pub high: V3,
}

/// A convex body that stands still.
pub trait Obstacle: Copy {
    /// Its farthest point against a unit direction.
    fn farthest_against(self, direction: V3) -> V3;
}

/// A round body on a wheel's axis that moves with the wheel, such as another wheel of its pack.
#[derive(Clone, Debug)]
pub struct Rider {
    /// What messages call it.
    pub name: String,
    /// Its outline, in its own meridian plane.
    pub elements: Vec<Element>,
    /// From the wheel's reference point to its own, in mm along the wheel's axis.
    pub shift: f64,
    /// Its h runs against the wheel's.
    pub reversed: bool,
    /// Its greatest radius, in mm.
    pub radius: f64,
    /// No point of it is farther than this from the wheel's reference point, in mm.
    pub reach: f64,
}

impl Rider {
    /// As [`gap`], for this body over a stroke of the wheel.
    pub fn gap(&self, stroke: Stroke, obstacle: impl Obstacle) -> f64 {
        let hull = Hull {
            elements: &self.elements,
            parts: Parts::All,
            shift: self.shift,
            reversed: self.reversed,
            reach: self.reach,
        };
        hull.gap(stroke, obstacle, MOST_HALVINGS)
    }
}

/// A lower bound on the gap between an obstacle and a wheel over a whole stroke, in mm. It is 0 if
/// they may touch.
pub fn gap(wheel: &Outline, stroke: Stroke, obstacle: impl Obstacle) -> f64 {
    Hull::of(wheel, Parts::All).gap(stroke, obstacle, MOST_HALVINGS)
}

/// Whether a whole motion is proven to miss a frustum. A path is charged the farthest that it can
/// carry the wheel from each of its chords.
pub fn misses(wheel: &Outline, motion: &Motion, frustum: Frustum) -> bool {
    let hull = Hull::of(wheel, Parts::All);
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
    Hull::of(wheel, Parts::Hub).gap(stroke, frustum, MOST_HALVINGS)
}

/// The convex hull of a wheel, of a part of it, or of a [`Rider`].
struct Hull<'a> {
    elements: &'a [Element],
    parts: Parts,
    shift: f64,
    reversed: bool,
    reach: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Parts {
    All,
    Hub,
}

impl<'a> Hull<'a> {
    fn of(wheel: &'a Outline, parts: Parts) -> Self {
        Self {
            elements: &wheel.elements,
            parts,
            shift: 0.0,
            reversed: false,
            reach: wheel.reach(),
        }
    }

    fn gap(&self, stroke: Stroke, obstacle: impl Obstacle, halvings_left: u32) -> f64 {
        let unswivelled = self.gap_without_swivel(stroke, obstacle);
        let swing = stroke.swivel().abs() / 2.0 * self.reach;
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

        let first_gap = self.gap(first_half, obstacle, halvings_left - 1);
        if first_gap == 0.0 {
            return 0.0;
        }
        first_gap.min(self.gap(second_half, obstacle, halvings_left - 1))
    }

    /// The gap if the wheel's axis kept the direction that it has in the middle of the stroke.
    fn gap_without_swivel(&self, stroke: Stroke, obstacle: impl Obstacle) -> f64 {
        let middle = stroke.at(0.5);
        let axis = middle.axis();
        let half_travel = stroke.travel() / 2.0;

        // The gap is the distance from the origin to the set of all differences between a swept
        // point and a point of the obstacle. That set is given by its farthest point each way.
        clearance(|direction| {
            let direction = direction.normalize();
            let stroke_end = middle.at + half_travel * half_travel.dot(&direction).signum();
            stroke_end + self.farthest(axis, direction) - obstacle.farthest_against(direction)
        })
    }

    /// The hull's farthest point along a unit direction, from the wheel's reference point.
    fn farthest(&self, axis: V3, direction: V3) -> V3 {
        let elements = self.elements.iter();
        let chosen =
            elements.filter(|element| self.parts == Parts::All || element.part == Part::Hub);
        let own_axis = if self.reversed { -axis } else { axis };
        axis * self.shift + farthest_of(chosen, own_axis, direction)
    }
}

impl Obstacle for Frustum {
    /// It lies on one of the two rims.
    fn farthest_against(self, direction: V3) -> V3 {
        let outward = -direction.xy().try_normalize(ALONG_AXIS).unwrap_or_default();
        let [a, b] = self.map(|rim| (outward * rim.y).push(rim.x));
        if a.dot(&direction) < b.dot(&direction) {
            a
        } else {
            b
        }
    }
}

impl Obstacle for Cuboid {
    fn farthest_against(self, direction: V3) -> V3 {
        V3::from_fn(|axis, _| {
            if direction[axis] > 0.0 {
                self.low[axis]
            } else {
                self.high[axis]
            }
        })
    }
}
